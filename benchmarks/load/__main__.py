"""Runs the load trials on servers and a PostgreSQL of their own. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import sys
from collections.abc import Callable

from benchmarks.load.busy import busy_lookups
from benchmarks.load.floods import floods
from benchmarks.load.overhead import solve_overhead
from benchmarks.load.rolling import rolling_restart
from benchmarks.load.upgrade import rolling_upgrade
from tests.support.postgres import Postgres

TRIALS = ("rolling", "busy", "overhead", "upgrade", "floods")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("--only", choices=TRIALS, help="run one trial")
    parser.add_argument("--seconds", type=int, default=60, help="how long the busy trial lasts (default: 60)")
    parser.add_argument("--older", default="aae2f7e", help="the commit to upgrade from (default: release 1.1.0)")
    arguments = parser.parse_args()
    if not 12 <= arguments.seconds <= 3600:
        parser.error("--seconds must be from 12 to 3600")

    print(f"{os.cpu_count()} CPUs, {platform.machine()}, Python {platform.python_version()}")
    with Postgres() as postgres:
        trials: dict[str, Callable[[], tuple[bool, str]]] = {
            "rolling": lambda: rolling_restart(postgres.new_database()),
            "busy": lambda: busy_lookups(postgres.new_database(), arguments.seconds),
            "overhead": solve_overhead,
            "upgrade": lambda: rolling_upgrade(postgres.new_database(), arguments.older),
            "floods": floods,
        }
        missed = False
        for name in [arguments.only] if arguments.only else TRIALS:
            met, figures = trials[name]()
            print(f"{name}: {'met' if met else 'MISSED'}. {figures}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
