"""The benchmark command."""

import argparse
from pathlib import Path

from taktline_service.solver import warm_up

from . import chassis, parts, peers, quality, rebalancing, rules, scale
from .cases import SETS, read_cases

STUDIES = {
    "chassis": chassis.hybrid_runs,
    "paper": chassis.paper_runs,
    "compiled": chassis.compiled_gain,
    "scale": scale.sizes,
    "threads": scale.threads,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Prints gaps and times.")
    parser.add_argument("folder", type=Path, help="the benchmark lines, laid out as in docs/benchmarks.md")
    names = [*STUDIES, *SETS, *rebalancing.STUDIES]
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument("--match", default="", help="only the cases whose name holds this text")
    parser.add_argument("--every", type=int, default=1, help="only every n-th case")
    parser.add_argument("--seconds", type=float, help="a time limit in place of each set's own")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--peers", action="store_true", help="also run CP-SAT, paper-ga and didppy on each case")
    parser.add_argument("--parts", action="store_true", help="also run the hybrid with some of its methods off")
    parser.add_argument("--rules", action="store_true", help="instead, add plant rules to lines of up to 300 tasks")
    arguments = parser.parse_args()
    files = {name: arguments.folder / each.table for name, each in SETS.items()}
    files |= {name: arguments.folder / file for name, (_, file) in rebalancing.STUDIES.items()}
    for name in set(arguments.only) & files.keys():
        if not files[name].is_file():
            parser.error(f"{files[name]} does not exist")
    warm_up()
    for name in arguments.only:
        if name in STUDIES:
            STUDIES[name]()
            continue
        if name in rebalancing.STUDIES:
            settings = rebalancing.Settings(arguments.seed, arguments.seconds, arguments.match, arguments.every)
            rebalancing.STUDIES[name][0](files[name], settings)
            continue
        cases = read_cases(arguments.folder, name, seed=arguments.seed, seconds=arguments.seconds)
        cases = [case for case in cases if arguments.match in case.name][:: arguments.every]
        if arguments.rules:
            rules.measure(name, cases)
        elif cases:
            ours = quality.measure(name, cases)
            if arguments.peers:
                peers.compare(name, cases, ours)
            if arguments.parts:
                parts.compare(name, cases)


main()
