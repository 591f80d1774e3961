"""What the server and a worker say to each other over their pipes."""

import asyncio
import struct
from enum import IntEnum
from typing import BinaryIO, NamedTuple

_HEADER = struct.Struct("!BQ")


class Kind(IntEnum):
    # To the worker.
    RESUME_FROM = 1  # A Plan for the SOLVE that follows.
    SOLVE = 2  # A SolveRequest.
    EVALUATE = 3  # An EvaluateRequest.
    STOP = 4  # A StopReason, in one byte.
    SEQUENCE = 11  # A SequenceRequest.
    SIMULATE = 12  # A SimulateRequest.
    # From the worker. Each piece of work ends with one of the last three.
    READY = 5
    EVENT = 6  # A SolveResponse or a SimulateResponse.
    ANSWER = 7  # A Result, an Evaluation, a LaunchOrder or a SimulatedOutput.
    INVALID = 8  # Field violations, as JSON.
    FAILED = 9  # A traceback.
    # To a file worker of the HTTP port, which answers with one of those three.
    FILE_WORK = 10  # A function and its arguments.


class Frame(NamedTuple):
    kind: Kind
    body: bytes = b""

    def encode(self) -> bytes:
        return _HEADER.pack(self.kind, len(self.body)) + self.body


def read_frame(stream: BinaryIO) -> Frame:
    """Raises EOFError once the other end has gone."""
    kind, size = _HEADER.unpack(_read_exactly(stream, _HEADER.size))
    return Frame(Kind(kind), _read_exactly(stream, size))


def write_frame(stream: BinaryIO, frame: Frame) -> None:
    stream.write(frame.encode())
    stream.flush()


async def receive_frame(stream: asyncio.StreamReader) -> Frame:
    """Raises EOFError once the other end has gone."""
    kind, size = _HEADER.unpack(await stream.readexactly(_HEADER.size))
    return Frame(Kind(kind), await stream.readexactly(size))


def _read_exactly(stream: BinaryIO, size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data
