"""`taktline lines`."""

import functools
import itertools
import sys
from collections.abc import Callable
from typing import Annotated

import typer

import taktline
from taktline._revisions import based_on
from taktline.errors import (
    AbortedError,
    AlreadyExistsError,
    FailedPreconditionError,
    FieldViolation,
    InvalidInputError,
    NotFoundError,
    PermissionDeniedError,
)
from taktline.files.formats.message_json import message_to_json
from taktline.v1.revisions_pb2 import ListLinesResponse, ListRevisionsResponse, Revision
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.cli.exits import Exit, with_exit_status
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.given_plan import NoSharing, PlanCycleTime, PlanFile
from taktline_service.cli.options.groups import with_option_groups
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import Outputs, PlanOutputs
from taktline_service.cli.options.request import build_check
from taktline_service.cli.options.search import StationCap
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.views.lines import print_lines, print_revision
from taktline_service.cli.views.terminal import say

lines = typer.Typer(no_args_is_help=True, help="Share a line with a team, as revisions that are proposed and approved.")

_MOST = 10**9
Name = Annotated[str, typer.Argument(metavar="NAME", help="The shared line's name.")]
Number = Annotated[int, typer.Argument(metavar="NUMBER", min=1, max=_MOST, help="The revision's number.")]
Note = Annotated[str, typer.Option(metavar="TEXT", help="Why, for the history.")]
Base = Annotated[
    int | None,
    typer.Option(
        min=0, max=_MOST, metavar="NUMBER", help="Refuse unless this revision is the latest; 0 for a new line."
    ),
]
RequestId = Annotated[
    str | None, typer.Option(metavar="KEY", help="Your key for this revision. Repeating it returns the same one.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print protobuf JSON.")]


def _command(name: str) -> Callable[[Callable[..., None]], object]:
    def register(command: Callable[..., None]) -> object:
        @functools.wraps(command)
        def run(**arguments: object) -> None:
            try:
                command(**arguments)
            except (
                AbortedError,
                AlreadyExistsError,
                FailedPreconditionError,
                NotFoundError,
                PermissionDeniedError,
            ) as error:
                # The server has not failed, so the exit status must not blame it.
                say(f"Error: {error}", style="red")
                if isinstance(error, AbortedError):
                    say("`taktline lines history` shows more. `get --revision` fetches one, and --base gives a base.")
                raise typer.Exit(Exit.NO_PLAN if error.reason == "PLAN_NOT_VALID" else Exit.BAD_INPUT) from None

        return lines.command(name)(with_exit_status(with_option_groups(run)))

    return register


@_command("propose")
def propose(
    name: Name,
    source: LineSource,
    takt: TaktOptions,
    connection: Connection,
    plan: PlanFile = None,
    cycle_time: PlanCycleTime = None,
    no_sharing: NoSharing = False,
    stations: StationCap = None,
    note: Note = "",
    base: Base = None,
    request_id: RequestId = None,
    as_json: AsJson = False,
) -> None:
    """Add a line, its settings and its plan as a draft. A file made from a revision has that one as its base."""
    _require_text(name, note, request_id)
    check, options = build_check(source, plan, cycle_time, takt, no_sharing, Outputs(), stations)
    request = SolveRequest(line=check.line, options=options, starting_plan=check.assignment)
    with connection.client() as client:
        revision = client.propose_revision(name, request, note=note, base=base, request_id=request_id)
    if base is None and based_on(request.line, name) is None and revision.number > 1:
        say(
            f"{source.file.name} was not made from a revision of {name}, so it follows revision {revision.number - 1} "
            "whatever that changed. See that it undoes nobody's work.",
            style="yellow",
        )
    _show(revision, as_json)


@_command("approve")
def approve(
    name: Name,
    number: Number,
    connection: Connection,
    effective: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="From when, such as 2027-03-01 or 2027-03-01T06:00. The default is now."),
    ] = None,
    notify: Annotated[
        str | None, typer.Option(metavar="RECEIVER", help="The name of a receiver that the server tells of it.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Approve a revision, for good. A plan that breaks a rule is refused."""
    _require_text(name, effective, notify)
    with connection.client() as client:
        _show(client.approve_revision(name, number, effective=effective, notify=notify), as_json)


@_command("restore")
def restore(
    name: Name,
    number: Number,
    connection: Connection,
    note: Note = "",
    base: Base = None,
    request_id: RequestId = None,
    as_json: AsJson = False,
) -> None:
    """Go back: add a draft with the contents of an earlier revision."""
    _require_text(name, note, request_id)
    with connection.client() as client:
        _show(client.restore_revision(name, number, note=note, base=base, request_id=request_id), as_json)


@_command("get")
def get(
    name: Name,
    outputs: PlanOutputs,
    connection: Connection,
    number: Annotated[
        int | None,
        typer.Option("--revision", min=1, max=_MOST, metavar="NUMBER", help="The default is the one in force now."),
    ] = None,
) -> None:
    """Show a revision, and write its workbook, report or work sheets."""
    _require_text(name)
    if problems := outputs.problems(inputs=[]):
        raise InvalidInputError(problems)
    with connection.client() as client:
        revision = client.get_revision(name, number)
    for path, work_sheets in [*((path, False) for path in outputs.paths or ()), (outputs.work_sheets, True)]:
        if path is not None:
            taktline.write_revision(path, revision, work_sheets=work_sheets)
            say(f"Wrote {path}")
    _show(revision, outputs.as_json)


@_command("history")
def history(
    name: Name,
    connection: Connection,
    limit: Annotated[int | None, typer.Option(min=1, max=_MOST, metavar="N", help="Only the latest N.")] = None,
    as_json: AsJson = False,
) -> None:
    """List a line's revisions, the latest first, with who changed what."""
    _require_text(name)
    with connection.client() as client:
        revisions = list(itertools.islice(client.list_revisions(name), limit))
    if as_json:
        sys.stdout.write(message_to_json(ListRevisionsResponse(revisions=revisions)))
    else:
        for revision in revisions:
            print_revision(revision)


@_command("list")
def list_lines(connection: Connection, as_json: AsJson = False) -> None:
    """List the lines that you may read."""
    with connection.client() as client:
        found = list(client.list_lines())
    if as_json:
        sys.stdout.write(message_to_json(ListLinesResponse(lines=found)))
    else:
        print_lines(found)


def _show(revision: Revision, as_json: bool) -> None:
    if as_json:
        sys.stdout.write(message_to_json(revision))
    else:
        print_revision(revision)


def _require_text(*arguments: str | None) -> None:
    """A shell can pass bytes that no message can hold."""
    for text in filter(None, arguments):
        if text.encode(errors="ignore").decode() != text:
            raise InvalidInputError([FieldViolation("", f"{text!a} is not valid text in this terminal's encoding")])
