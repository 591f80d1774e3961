"""Puts the commands together."""

from typing import Annotated, Any

import typer

from taktline_service.cli.commands.check import check
from taktline_service.cli.commands.jobs import jobs_app
from taktline_service.cli.commands.serve import serve
from taktline_service.cli.commands.solve import solve
from taktline_service.cli.commands.sweep import sweep
from taktline_service.cli.commands.template import template
from taktline_service.cli.exits import with_exit_status
from taktline_service.cli.options.groups import with_option_groups

app = typer.Typer(
    name="taktline",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (solve, check, sweep, template, serve):
    app.command()(with_exit_status(with_option_groups(command)))
app.add_typer(jobs_app, name="jobs")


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
    for parameter in command.params:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for child in getattr(command, "commands", {}).values():
        _show_switches_bare(child)
