"""A compiling process: it answers each line of JSON that names a kernel and a target with a line of machine code."""

import base64
import gc
import importlib
import json
import os
import queue
import signal
import sys
import threading

from taktline_service.pipes import take_pipes

from .cache import file_name
from .targets import Target


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    gc.disable()
    from_parent, to_parent = take_pipes()
    orders: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        for line in from_parent:
            orders.put(line)
        os._exit(0)  # the parent is done or dead, so leave even in the middle of a kernel

    threading.Thread(target=listen, daemon=True).start()
    # Numba loads SciPy where it is installed. No kernel needs it, so it must not delay or fail a compile.
    sys.modules["scipy"] = None  # type: ignore[assignment]
    from .translation import machine_code

    while True:
        module, name, cpu, features = json.loads(orders.get())
        kernel, target = getattr(importlib.import_module(module), name), Target(cpu, features)
        code = base64.b64encode(machine_code(kernel, target)).decode()
        to_parent.write(json.dumps([file_name(kernel, target), code]).encode() + b"\n")
        to_parent.flush()


main()
