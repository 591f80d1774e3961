"""Puts the commands together."""

from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from taktline_service.cli.exits import with_exit_status
from taktline_service.cli.options.groups import with_option_groups

# Each is a function, or a group of commands, in the module of the same name.
_COMMANDS = (
    "solve",
    "check",
    "diff",
    "sweep",
    "trade-off",
    "save-station",
    "staff",
    "train",
    "sequence",
    "simulate",
    "read",
    "template",
    "serve",
    "jobs",
    "lines",
)
_HELP_FLAGS = ["-h", "--help"]


class _LazyCommands(TyperGroup):
    """Loads a command when it is asked for, so that none waits for another's imports."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        # A mistyped name loads them all, for Typer to suggest the nearest.
        for name in [cmd_name] if cmd_name in _COMMANDS else _COMMANDS:
            if name not in self.commands:
                self.add_command(_load(name), name)
        return self.commands.get(cmd_name)


def _load(name: str) -> Any:
    module = name.replace("-", "_")
    declared = getattr(import_module(f"taktline_service.cli.commands.{module}"), module)
    parent = typer.Typer()
    if isinstance(declared, typer.Typer):
        parent.add_typer(declared, name=name)
    else:
        parent.command(name)(with_exit_status(with_option_groups(declared)))
    command = typer.main.get_group(parent).commands[name]
    _show_switches_bare(command)
    return command


app = typer.Typer(
    name="taktline",
    cls=_LazyCommands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": _HELP_FLAGS},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"taktline {version('taktline')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Balance mixed-model assembly lines, two-sided or one-sided."""


def run() -> None:
    command = typer.main.get_command(app)
    _show_switches_bare(command)
    command()


def _show_switches_bare(command: Any) -> None:
    """Typer's help puts <bool> after a switch, as if it took a value."""
    for parameter in command.get_params(typer.Context(command, help_option_names=_HELP_FLAGS)):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for child in getattr(command, "commands", {}).values():
        _show_switches_bare(child)
