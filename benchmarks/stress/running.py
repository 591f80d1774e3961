"""Puts one kind of question to a case."""

import traceback
from collections.abc import Callable, Iterator
from typing import NamedTuple

from google.protobuf.message import Message

from . import checking, people, solving, trade_off
from .cases import Case


class Question(NamedTuple):
    every: int  # it is put to the cases whose seed is a multiple of this
    request: Callable[[Case], Message]
    faults: Callable[[Case], Iterator[str]]


QUESTIONS = {
    "solve": Question(1, solving.solve_request, solving.solve_faults),
    "check": Question(1, checking.check_request, checking.check_faults),
    "sweep": Question(10, solving.sweep_request, solving.sweep_faults),
    "trade-off": Question(7, trade_off.trade_off_request, trade_off.trade_off_faults),
    "people": Question(4, people.people_request, people.people_faults),
}


def questions_for(case: Case) -> list[str]:
    return [name for name, question in QUESTIONS.items() if case.seed % question.every == 0]


def find_faults(case: Case, question: str) -> list[str]:
    """All cases are valid input, so any exception is a fault."""
    try:
        return list(QUESTIONS[question].faults(case))
    except Exception:
        return [traceback.format_exc()]
