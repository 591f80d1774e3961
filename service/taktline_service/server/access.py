"""Tells who a caller is and what it may do, whatever the transport."""

import hashlib
import re
from pathlib import Path

from taktline._connection import TOKEN_PATTERN
from taktline.errors import UnauthenticatedError
from taktline_service.lines.rights import ALL_LINES, EVERYTHING, RIGHTS, Grant, Rights
from taktline_service.lines.validation import is_name
from taktline_service.watched_files import NumberedLines, WatchedFile

MIN_TOKEN_LENGTH = 16
_NAME = re.compile(r"[\w.@-]{1,200}")


class Access:
    def __init__(self, tokens: Path | None, by_certificate: bool, rights: Path | None = None) -> None:
        self._tokens = None if tokens is None else WatchedFile("tokens", "token", tokens, _parse_tokens)
        # A file of its own, since releases 1.0.0 and 1.1.0 must be able to share the token file.
        self._rights = None if rights is None else WatchedFile("rights", "rights", rights, _parse_rights)
        self._by_certificate = by_certificate

    def caller(self, authorization: str | None, certificate_name: str | None) -> str:
        """The token's name, else the name in a verified client certificate, else "" where neither is asked for."""
        if self._by_certificate and not certificate_name:
            raise UnauthenticatedError("this server needs a client certificate with a common or alternative name")
        if self._tokens is None:
            return (certificate_name or "") if self._by_certificate else ""
        scheme, _, token = (authorization or "").partition(" ")
        if scheme.lower() != "bearer":
            raise UnauthenticatedError("this server needs a token, sent as 'authorization: Bearer TOKEN'")
        if (name := self._tokens.entries.get(_digest(token.strip()))) is None:
            raise UnauthenticatedError("the server does not know this token")
        return name

    def rights_of(self, caller: str) -> Rights:
        """All where callers are not told apart, and else only what the rights file gives."""
        if self._tokens is None and not self._by_certificate:
            return Rights(caller, EVERYTHING)
        return Rights(caller, () if self._rights is None else self._rights.entries.get(caller, ()))


def _parse_tokens(path: Path, lines: NumberedLines) -> tuple[dict[bytes, str], list[str]]:
    names: dict[bytes, str] = {}
    faults = []
    for number, line in lines:
        name, _, token = map(str.strip, line.partition(":"))
        if not (_NAME.fullmatch(name) and TOKEN_PATTERN.fullmatch(token)):
            faults.append(f"line {number} of {path} is not NAME:TOKEN")
        elif len(token) < MIN_TOKEN_LENGTH:
            faults.append(f"the token on line {number} of {path} has under {MIN_TOKEN_LENGTH} characters")
        elif names.setdefault(_digest(token), name) != name:
            faults.append(f"the token on line {number} of {path} already has another name")
    return names, faults or ([] if names else [f"{path} holds no token"])


def _parse_rights(path: Path, lines: NumberedLines) -> tuple[dict[str, list[Grant]], list[str]]:
    grants: dict[str, list[Grant]] = {}
    faults = []
    for number, line in lines:
        # From the right, since the name in a certificate may hold a colon.
        caller, *lists = map(str.strip, line.rsplit(":", 2))
        if not caller or len(lists) < 2:
            faults.append(f"line {number} of {path} is not NAME:RIGHTS:LINES, such as anna:read,propose:chassis")
            continue
        rights, names = ([each.strip() for each in text.split(",")] for text in lists)
        if not set(rights) <= RIGHTS.keys():
            faults.append(f"line {number} of {path} has a right that is none of {', '.join(RIGHTS)}")
        elif not all(name == ALL_LINES or is_name(name) for name in names):
            faults.append(f"line {number} of {path} must end in names of lines, or in {ALL_LINES} for all")
        else:
            grants.setdefault(caller, []).extend(Grant(RIGHTS[right], name) for right in rights for name in names)
    return grants, faults


def _digest(token: str) -> bytes:
    # The time to look up a digest says nothing of how near a guess was.
    return hashlib.sha256(token.encode(errors="replace")).digest()
