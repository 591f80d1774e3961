"""A file worker's process. It answers the server's calls one at a time, and ends when the server has gone."""

import contextlib
import gc
import pickle
import sys

from taktline.errors import InvalidInputError
from taktline_service.pipes import take_pipes
from taktline_service.tracebacks import traceback_of
from taktline_service.workers.frames import Frame, Kind, read_frame, write_frame

_MEMORY_BYTES = 2 * 2**30
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # By default, collections take a good part of a large line's check.


def _answer(question: Frame) -> Frame:
    try:
        work, arguments = pickle.loads(question.body)
        return Frame(Kind.ANSWER, pickle.dumps(work(*arguments)))
    except InvalidInputError as error:
        return Frame(Kind.INVALID, pickle.dumps(error.violations))
    except MemoryError:
        sys.exit(1)
    except Exception as error:
        return Frame(Kind.FAILED, traceback_of(error).encode(errors="replace"))


def _limit_memory() -> None:
    if sys.platform != "win32":
        with contextlib.suppress(ImportError, ValueError):  # There are no limits here, or a lower one is in force.
            import resource

            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))


def main() -> None:
    _limit_memory()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from_server, to_server = take_pipes()
    with contextlib.suppress(EOFError, OSError):
        while True:
            write_frame(to_server, _answer(read_frame(from_server)))


if __name__ == "__main__":
    main()
