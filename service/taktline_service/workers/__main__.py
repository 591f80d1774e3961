"""The program that a worker runs."""

import signal

from taktline_service.pipes import take_pipes
from taktline_service.workers.processes import STOP_SIGNALS


def main() -> None:
    # A supervisor may signal every process at once, and the server still needs our best plan.
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    pipes = take_pipes()
    # Imported only now, since a library that prints as it loads would write among the frames.
    from taktline_service.workers.work_loop import run

    run(*pipes)


if __name__ == "__main__":
    main()
