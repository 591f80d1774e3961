"""The pipes by which a child process talks to its parent."""

import os
from typing import BinaryIO


def take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """From the parent, and to it. They stop being the standard streams, which libraries use as they load.

    What one prints goes to standard error. On Windows, one that inspects standard input would wait for any read of it.
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipes
