"""The receivers that the operator has set up, and who may use them. No message quotes a URL or a secret."""

import base64
import re
import ssl
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

from taktline.errors import FieldViolation, InvalidInputError
from taktline_service.watched_files import NumberedLines, WatchedFile

_ALL = "*"
_NAME = re.compile(r"(?!whsec_)[A-Za-z0-9][A-Za-z0-9_-]{0,62}")
_SETTINGS = ("url", "secrets", "callers", "approvals", "ca")
_SECRET_PREFIX, _SECRET_BYTES = "whsec_", range(24, 65)


@dataclass(frozen=True, repr=False)
class Receiver:
    url: SplitResult
    keys: list[bytes]
    callers: list[str]
    approvals: list[str]  # The lines of whose approvals it is always told.
    tls: ssl.SSLContext | None

    def admits(self, caller: str | None) -> bool:
        return caller is not None and not {caller, _ALL}.isdisjoint(self.callers)

    def follows(self, line: str | None) -> bool:
        return line is not None and not {line, _ALL}.isdisjoint(self.approvals)


class Receivers:
    def __init__(self, path: Path | None = None) -> None:
        self._file = None if path is None else WatchedFile("receivers", "receivers", path, _parse)

    @property
    def by_name(self) -> Mapping[str, Receiver]:
        return {} if self._file is None else self._file.entries

    def check(self, caller: str, name: str) -> None:
        """Refuses a name that the caller may not use, and does not let on whether others may."""
        usable = sorted(each for each, receiver in self.by_name.items() if receiver.admits(caller))
        if not name or name in usable:
            return
        fault = f"there is no receiver {name!r} that you may use"
        if not _NAME.fullmatch(name):
            fault = "notify takes the name of a receiver, and never a URL"
        advice = f"choose from {', '.join(usable)}" if usable else "the server's --receivers file gives you none"
        raise InvalidInputError([FieldViolation("notify", f"{fault}; {advice}")])

    def followers_of(self, line: str) -> list[str]:
        """While the file is faulty, also those that it last had: their notices wait until it is mended."""
        known = {} if self._file is None else self._file.entries | self._file.last_sound_entries
        return [name for name, receiver in known.items() if receiver.follows(line)]


class _FaultError(Exception):
    pass


def _parse(path: Path, lines: NumberedLines) -> tuple[dict[str, Receiver], list[str]]:
    numbered = dict(lines)
    try:
        tables = tomllib.loads("\n".join(numbered.get(number + 1, "") for number in range(max(numbered, default=0))))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at (line \d+), column \d+\)$", str(error))
        return {}, [f"{place[1] if place else 'the last line'} of {path} is not valid TOML"]
    receivers, faults = {}, []
    for name, table in tables.items():
        if not (_NAME.fullmatch(name) and isinstance(table, dict)):
            faults.append(f"each receiver in {path} must begin with [NAME], of up to 63 letters, digits, - and _")
            continue
        try:
            receivers[name] = _receiver(table, path.parent)
        except _FaultError as fault:
            faults.append(f"the receiver {name} in {path} {fault}")
    return receivers, faults


def _receiver(table: dict[str, Any], folder: Path) -> Receiver:
    if not table.keys() <= set(_SETTINGS):
        raise _FaultError(f"has a setting that is none of {', '.join(_SETTINGS)}")
    url = _url(table.get("url"))
    secrets, callers, approvals = (_texts(table, name) for name in ("secrets", "callers", "approvals"))
    if not secrets:
        raise _FaultError(f'needs secrets = ["{_SECRET_PREFIX}..."]')
    if not (callers or approvals):
        raise _FaultError(f'needs callers or approvals, such as callers = ["erp"], or ["{_ALL}"] for all')
    return Receiver(url, [_key(secret) for secret in secrets], callers, approvals, _tls(url, table.get("ca"), folder))


def _texts(table: dict[str, Any], name: str) -> list[str]:
    texts = table.get(name, [])
    if not (isinstance(texts, list) and all(isinstance(each, str) for each in texts)):
        raise _FaultError(f'must have its {name} as a list: {name} = ["..."]')
    return texts


def _url(text: object) -> SplitResult:
    with suppress(ValueError):
        if isinstance(text, str) and re.fullmatch(r"https?://[!-~]+", text):
            url = urlsplit(text)
            if url.hostname and url.port != 0 and url.username is None:
                return url
    raise _FaultError('needs url = "https://HOST/PATH" or "http://...", in ASCII, with no user or password')


def _key(secret: str) -> bytes:
    with suppress(ValueError):
        encoded = secret.removeprefix(_SECRET_PREFIX).rstrip("=")
        key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
        if secret.startswith(_SECRET_PREFIX) and len(key) in _SECRET_BYTES:
            return key
    raise _FaultError(
        f"has a secret that is not {_SECRET_PREFIX} and the base64 of {_SECRET_BYTES[0]} to {_SECRET_BYTES[-1]} bytes; "
        f"make one with: echo {_SECRET_PREFIX}$(openssl rand -base64 32)"
    )


def _tls(url: SplitResult, authority: object, folder: Path) -> ssl.SSLContext | None:
    if url.scheme == "http":
        if authority is not None:
            raise _FaultError("has a ca, but its url is not https")
        return None
    try:
        return ssl.create_default_context(cafile=None if authority is None else folder / str(authority))
    except (OSError, ValueError):
        raise _FaultError("has a ca that is not a PEM file which can be read") from None
