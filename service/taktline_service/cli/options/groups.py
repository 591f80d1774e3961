"""Lets commands share options, which Typer can only declare one function at a time."""

import dataclasses
import functools
import inspect
from collections.abc import Callable


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer the fields of each dataclass parameter, and gives the command the filled dataclass."""
    declared = inspect.signature(command, eval_str=True).parameters
    groups = [name for name, parameter in declared.items() if dataclasses.is_dataclass(parameter.annotation)]
    members = {name: inspect.signature(declared[name].annotation).parameters for name in groups}

    @functools.wraps(command)
    def run(**arguments: object) -> None:
        filled = {
            name: declared[name].annotation(**{field: arguments.pop(field) for field in fields})
            for name, fields in members.items()
        }
        command(**filled, **arguments)

    flat = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name in declared
        for parameter in (members[name].values() if name in members else [declared[name]])
    ]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return run
