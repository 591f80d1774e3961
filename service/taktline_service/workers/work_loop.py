"""What a worker process does: takes orders from the server, and answers them. It never touches gRPC."""

import json
import os
import sys
import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import BinaryIO, cast

from google.protobuf.message import Message

from taktline.errors import InvalidInputError
from taktline.v1.plan_pb2 import Plan
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest, StopReason
from taktline_service.evaluation import evaluate
from taktline_service.solver import CompileError, Stop, sequence, simulate, solve, warm_up
from taktline_service.tracebacks import traceback_of
from taktline_service.workers.frames import Frame, Kind, read_frame, write_frame
from taktline_service.workers.priority import lower_priority

Work = Callable[[], Message]


def run(from_server: BinaryIO, to_server: BinaryIO) -> None:
    orders: SimpleQueue[Work] = SimpleQueue()
    threading.Thread(target=_take_orders, args=(from_server, to_server, orders), daemon=True).start()
    try:
        warm_up()
    except CompileError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)
    lower_priority()
    write_frame(to_server, Frame(Kind.READY))
    while True:
        write_frame(to_server, _outcome(orders.get()))


def _take_orders(from_server: BinaryIO, to_server: BinaryIO, orders: SimpleQueue[Work]) -> None:
    def report(event: Message) -> None:
        write_frame(to_server, Frame(Kind.EVENT, event.SerializeToString()))

    stop, resume_from = Stop(), None
    try:
        while True:
            kind, body = read_frame(from_server)
            if kind is Kind.RESUME_FROM:
                resume_from = Plan.FromString(body)
            elif kind is Kind.SOLVE:
                # Made here, in the order of the frames, so that a STOP always finds the search it was meant for.
                stop = Stop()
                request = SolveRequest.FromString(body)
                orders.put(partial(solve, request, stop=stop, listener=report, resume_from=resume_from))
                resume_from = None
            elif kind is Kind.EVALUATE:
                orders.put(partial(evaluate, EvaluateRequest.FromString(body)))
            elif kind is Kind.SEQUENCE:
                stop = Stop()
                orders.put(partial(sequence, SequenceRequest.FromString(body), stop=stop))
            elif kind is Kind.SIMULATE:
                stop = Stop()
                orders.put(partial(simulate, SimulateRequest.FromString(body), stop=stop, listener=report))
            elif kind is Kind.STOP:
                stop.request(cast(StopReason, body[0]))
    except (EOFError, ConnectionError):
        os._exit(0)  # The server has gone: leave now, even in the middle of a search.
    except Exception as error:
        print(traceback_of(error), file=sys.stderr, flush=True)
        os._exit(1)


def _outcome(work: Work) -> Frame:
    try:
        return Frame(Kind.ANSWER, work().SerializeToString())
    except InvalidInputError as error:
        return Frame(Kind.INVALID, json.dumps(error.violations).encode())
    except Exception as error:
        return Frame(Kind.FAILED, traceback_of(error).encode(errors="replace"))
