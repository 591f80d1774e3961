"""The benchmark command."""

import argparse
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from taktline_service.solver import warm_up

from . import chassis, generated, nissan, parts, peers, quality, rebalancing, rules, scale
from .cases import SETS, Case, read_cases
from .verifying import CHECKER_VARIABLE

STUDIES = {
    "chassis": chassis.hybrid_runs,
    "paper": chassis.paper_runs,
    "compiled": chassis.compiled_gain,
    "scale": scale.sizes,
    "threads": scale.threads,
}
FILES = {name: chosen.table for name, chosen in SETS.items()} | {"nissan-area": nissan.FILE}
FILES |= {name: file for name, (_, file) in rebalancing.STUDIES.items()}
NAMES = [*STUDIES, *FILES, "generated"]


def _cases(name: str, arguments: argparse.Namespace) -> list[Case]:
    if name == "generated":
        cases = generated.make_cases(seed=arguments.seed, seconds=arguments.seconds)
    elif name == "nissan-area":
        cases = nissan.read_cases(arguments.folder, seed=arguments.seed, seconds=arguments.seconds)
    else:
        cases = read_cases(arguments.folder, name, seed=arguments.seed, seconds=arguments.seconds)
    if arguments.default_goal:
        for case in cases:
            case.request.options.ClearField("goal")
    return [case for case in cases if arguments.match in case.name][:: arguments.every]


def _measure(name: str, arguments: argparse.Namespace) -> Callable[[], object] | None:
    """Returns how to repeat it in this process, on the same cases."""
    again: Callable[[], object]
    if name in STUDIES:
        again = STUDIES[name]
    elif name in rebalancing.STUDIES:
        settings = rebalancing.Settings(arguments.seed, arguments.seconds, arguments.match, arguments.every)
        again = partial(rebalancing.STUDIES[name][0], arguments.folder / FILES[name], settings)
    elif not (cases := _cases(name, arguments)):
        return None
    elif arguments.rules:
        again = partial(rules.measure, name, [rules.under_rules(case) for case in cases])
    else:
        ours = generated.measure(name, cases) if name == "generated" else quality.measure(name, cases)
        if name == "nissan-area":
            nissan.compare_proofs(cases, ours)
        if arguments.peers:
            peers.compare(name, cases, ours)
        return partial(quality.measure, name, cases)
    again()
    return again


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Prints gaps and times.")
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES)
    parser.add_argument("--match", default="", help="only the cases whose name holds this text")
    parser.add_argument("--every", type=int, default=1, help="only every n-th case")
    parser.add_argument("--seconds", type=float, help="a time limit in place of each set's own")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--default-goal", action="store_true", help="the product's goal in place of each set's own")
    parser.add_argument("--checker", type=Path, metavar="PATH", help="a Python program that must pass each plan too")
    parser.add_argument("--peers", action="store_true", help="also run CP-SAT, paper-ga and didppy on each case")
    parser.add_argument("--parts", nargs="*", choices=parts.WITHOUT, help="also run without each of these, or of all")
    parser.add_argument("--rules", action="store_true", help="instead, add plant rules drawn from a plan")
    arguments = parser.parse_args()
    needed = [arguments.folder / FILES[name] for name in arguments.only if name in FILES]
    for path in filter(None, [*needed, arguments.checker]):
        if not path.is_file():
            parser.error(f"{path} does not exist")
    if arguments.checker:
        os.environ[CHECKER_VARIABLE] = str(arguments.checker.resolve())
    warm_up()
    for name in arguments.only:
        if (again := _measure(name, arguments)) and arguments.parts is not None:
            parts.compare(again, arguments.parts)


main()
