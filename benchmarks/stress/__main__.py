"""The stress command. It exits with 1 if it finds a fault."""

import argparse
import faulthandler
import math
import sys
import time
from collections import Counter

from taktline.files.formats.message_json import message_to_json
from taktline_service.solver import warm_up

from .cases import draw_case
from .running import QUESTIONS, find_faults, questions_for


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.stress", description="Looks for faults in random cases."
    )
    parser.add_argument("--seed", type=int, default=0, help="the first case's seed; the others follow on")
    parser.add_argument("--count", type=int, default=1000, help="how many cases")
    parser.add_argument("--seconds", type=float, default=math.inf, help="start no case after this long")
    parser.add_argument("--only", nargs="+", choices=list(QUESTIONS), default=list(QUESTIONS))
    parser.add_argument("--tiny-plants", action="store_true", help="skip all but tiny lines with a plant's terms")
    parser.add_argument("--replay", type=int, metavar="SEED", help="run this one case, and print its requests as JSON")
    parser.add_argument(
        "--verbose", action="store_true", help="name each case first, to find one that ends the process"
    )
    arguments = parser.parse_args()
    replaying = arguments.replay is not None
    seeds = [arguments.replay] if replaying else range(arguments.seed, arguments.seed + arguments.count)
    faulthandler.enable()
    if arguments.only != ["check"]:
        warm_up()
    began, asked, tiny, failed = time.monotonic(), Counter[str](), 0, 0
    for case in map(draw_case, seeds):
        if time.monotonic() - began > arguments.seconds:
            break
        if arguments.tiny_plants and not (case.is_tiny and case.has_plant_terms):
            continue
        for question in filter(arguments.only.__contains__, questions_for(case)):
            about = ", ".join([f"{len(case.request.line.tasks)} tasks", *case.terms])
            title = f"--replay {case.seed} --only {question} ({about})"
            if arguments.verbose:
                print(title, file=sys.stderr)
            if replaying:
                print(message_to_json(QUESTIONS[question].request(case)), flush=True)
            faults = find_faults(case, question)
            for fault in faults:
                print(f"{title}: {fault}", file=sys.stderr)
            asked[question] += 1
            tiny += case.is_tiny
            failed += bool(faults)
    counts = ", ".join(f"{count} {question}" for question, count in asked.items())
    summary = f"{failed} failed of {asked.total()} ({counts}); {tiny} against brute force; up to seed {case.seed}"
    print(f"= {summary}; {time.monotonic() - began:.0f} s", file=sys.stderr)
    return int(failed > 0)


sys.exit(main())
