"""Marks the functions that are compiled. Each is also plain Python, which runs until its machine code is loaded."""

import ctypes
import hashlib
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar, get_type_hints

from .records import Record, c_type

F = TypeVar("F", bound=Callable[..., Any])
P = ParamSpec("P")

SUBROUTINES: dict[Callable[..., Any], bool] = {}  # with whether each is inlined


def inline(function: F) -> F:
    """A hot step, copied into each caller."""
    SUBROUTINES[function] = True
    return function


def subroutine(function: F) -> F:
    """A large or rare step, of which a kernel has one copy."""
    SUBROUTINES[function] = False
    return function


def annotations(function: Callable[..., Any]) -> tuple[list[Any], Any]:
    """Of the parameters, and of the result."""
    hints = get_type_hints(function, include_extras=True)
    result = hints.pop("return")
    return list(hints.values()), result


def globals_used(function: Callable[..., Any]) -> dict[str, Any]:
    known = function.__globals__
    return {name: known[name] for name in function.__code__.co_names if name in known}


def is_subroutine(value: Any) -> bool:
    return callable(value) and value in SUBROUTINES


class Kernel(Generic[P]):
    """An entry point, which takes records and numbers. Compiled, it releases the GIL."""

    def __init__(self, function: Callable[P, None]) -> None:
        self.function, self.name = function, function.__name__
        self._kinds = annotations(function)[0]
        self._native: Callable[..., None] | None = None

    def __call__(self, *arguments: P.args, **named: P.kwargs) -> None:
        if self._native is None:
            self.function(*arguments, **named)
        else:
            self._native(*(each.address if isinstance(each, Record) else each for each in arguments), **named)

    @property
    def loaded(self) -> bool:
        return self._native is not None

    def bind(self, address: int) -> None:
        self._native = ctypes.CFUNCTYPE(None, *map(c_type, self._kinds))(address)

    @cached_property
    def digest(self) -> str:
        """Changes with any code, constant or record that the kernel reaches, in whichever file."""
        facts: list[Any] = []
        reached: list[Any] = [self.function]
        for each in reached:
            if isinstance(each, type):
                facts.append(each.fields)  # type: ignore[attr-defined]
                used = list(each.fields.values())  # type: ignore[attr-defined]
            else:
                code, known = each.__code__, globals_used(each)
                numbers = {name: value for name, value in known.items() if isinstance(value, int | float)}
                facts.append((code.co_code, code.co_consts, code.co_names, numbers, SUBROUTINES.get(each)))
                facts.append(each.__annotations__)
                used = [*known.values(), *each.__annotations__.values()]
            for value in used:
                is_record = isinstance(value, type) and issubclass(value, Record)
                if (is_record or is_subroutine(value)) and value not in reached:
                    reached.append(value)
        return hashlib.sha256(repr(facts).encode()).hexdigest()


def kernel(function: Callable[P, None]) -> Kernel[P]:
    return Kernel(function)
