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

from .cache import file_name
from .targets import Target
from .translation import machine_code


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    gc.disable()
    orders: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            orders.put(line)
        os._exit(0)  # the parent is done or dead, so leave even in the middle of a kernel

    threading.Thread(target=listen, daemon=True).start()
    while True:
        module, name, cpu, features = json.loads(orders.get())
        kernel, target = getattr(importlib.import_module(module), name), Target(cpu, features)
        code = base64.b64encode(machine_code(kernel, target)).decode()
        print(json.dumps([file_name(kernel, target), code]), flush=True)


main()
