"""The options that leave a question with a server, as a job."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer


def _option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="Job")


@dataclass(frozen=True)
class JobOptions:
    request_id: Annotated[
        str | None, _option("--request-id", "KEY", "Your key for this job. Repeating it returns the same job.")
    ] = None
    labels: Annotated[list[str] | None, _option("--label", "KEY=VALUE", "A label. May be repeated.")] = None
    notify: Annotated[
        str | None, _option("--notify", "RECEIVER", "The name of a receiver that the server tells of the job's end.")
    ] = None
    wait: Annotated[bool, _option("--wait", None, "Follow the job to its end. Writing a file implies it.")] = False


@dataclass(frozen=True)
class AsJob(JobOptions):
    """For the commands that otherwise answer at once."""

    job: Annotated[
        bool, _option("--job", None, "Store the question on a server, and print its job's id. The others imply it.")
    ] = False

    @property
    def wanted(self) -> bool:
        return any(vars(self).values())


def parse_labels(pairs: list[str] | None) -> dict[str, str]:
    labels: dict[str, str] = {}
    for pair in pairs or ():
        key, equals, value = pair.partition("=")
        if not equals or key in labels or not pair.isprintable():
            raise typer.BadParameter(f"{pair!r} must be KEY=VALUE, with a key of its own", param_hint="--label")
        labels[key] = value
    return labels
