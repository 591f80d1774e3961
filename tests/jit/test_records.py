import numpy as np
import pytest

from taktline_service.jit import Ints, IntTable, Record, inline, kernel

STEP = 1


class Counter(Record):
    table: IntTable
    values: Ints
    count: int = 0


@inline
def bump(counter: Counter) -> None:
    counter.count += STEP


def run(counter: Counter) -> None:
    bump(counter)


TABLE = np.zeros((2, 2), np.int64)


@pytest.mark.parametrize("values", [np.zeros(2), np.zeros(2, np.int32), TABLE, TABLE[:, 0]])
def test_an_array_that_machine_code_would_misread_is_refused(values):
    with pytest.raises(TypeError, match=r"Counter\.values"):
        Counter(table=TABLE, values=values)


def test_an_array_cannot_be_swapped_behind_a_kernel():
    with pytest.raises(AttributeError):
        Counter(table=TABLE, values=TABLE[0]).values = TABLE[1]


def test_a_kernel_runs_as_python_until_it_is_loaded():
    counter = Counter(table=TABLE, values=TABLE[0])
    kernel(run)(counter)
    assert counter.count == 1


def test_a_change_to_a_constant_of_a_callee_outdates_the_machine_code(monkeypatch):
    before = kernel(run).digest
    assert kernel(run).digest == before
    monkeypatch.setitem(globals(), "STEP", 2)
    assert kernel(run).digest != before
