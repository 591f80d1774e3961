"""`taktline serve`. Its flags are made from the fields of `Settings`."""

import inspect
import os
import sys
from typing import Annotated, Any

import typer
from pydantic import ValidationError
from pydantic.fields import FieldInfo

from taktline.errors import FieldViolation, InvalidInputError, ServerError
from taktline_service.cli.exits import Exit
from taktline_service.cli.views.terminal import say
from taktline_service.server.settings import ENV_PREFIX, Settings


def serve(**flags: Any) -> None:
    """Run the server. Each flag can also be set as a variable: --max-waiting is TAKTLINE_MAX_WAITING."""
    settings = _settings({name: value for name, value in flags.items() if value is not None and value is not False})

    # Imported here so that the other commands start without gRPC.
    import asyncio

    from taktline_service.server.lifecycle import run_server
    from taktline_service.server.logs import configure_logs

    configure_logs(settings.log_level)
    status = 0
    with asyncio.Runner() as runner:
        try:
            runner.run(run_server(settings, lambda address, url: typer.echo(f"Listening on {address}\nHTTP on {url}")))
        except ServerError as error:
            say(f"Error: {error}", style="red")
            status = Exit.SERVER_FAILED
        # An ordinary exit would wait for the threads that hold jobs which were handed back, or a dead database.
        sys.stderr.flush()
        os._exit(status)


def _settings(flags: dict[str, Any]) -> Settings:
    try:
        return Settings(**flags)
    except ValidationError as error:
        violations = []
        for problem in error.errors():
            if not problem["loc"]:
                violations.append(FieldViolation("", problem["msg"].removeprefix("Value error, ")))
                continue
            name = str(problem["loc"][0])
            source = _flag(name) if name in flags else ENV_PREFIX + name.upper()
            violations.append(FieldViolation(name, f"{source}: {problem['msg'].removeprefix('Value error, ')}"))
        raise InvalidInputError(violations) from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parameter(name: str, field: FieldInfo) -> inspect.Parameter:
    # A flag left out stays None, so that its variable or its default applies.
    shown = f"{field.default:g}" if isinstance(field.default, float) else field.default
    default = "" if shown is None or field.annotation is bool else f" The default is {shown}."
    option = typer.Option(_flag(name), help=f"{field.description}{default}", show_default=False)
    annotation = Annotated[field.annotation, option]  # type: ignore[name-defined]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


serve.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [_parameter(name, field) for name, field in Settings.model_fields.items()]
)
