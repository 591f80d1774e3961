"""The `taktline` command. Each of its commands loads only what it needs."""

import gc
import os

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main() -> None:
    # Nothing here multiplies matrices, and NumPy would start a spinning thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage, so at the usual 700 the collector only delays the start.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from taktline_service.cli.app import run

    try:
        run()
    finally:
        gc.freeze()  # or the interpreter walks every module's objects on its way out
