"""The `taktline` command. Each of its commands loads only what it needs."""

import gc
import os
import sys
from importlib.util import find_spec

_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_SDK_MISSING = (
    "Error: a part of Taktline is missing, as after uninstalling taktline-client. To put it back, run"
    " `pip install --force-reinstall --no-deps .` in Taktline's source folder."
)


def main() -> None:
    # Nothing here multiplies matrices, and NumPy would start a spinning thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage, so at the usual 700 the collector only delays the start.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if not ((sdk := find_spec("taktline")) and sdk.origin):
        print(_SDK_MISSING, file=sys.stderr)
        sys.exit(3)
    from taktline_service.cli.app import run

    try:
        run()
    finally:
        gc.freeze()  # or the interpreter walks every module's objects on its way out
