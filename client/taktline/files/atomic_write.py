"""Puts content on disk, whole or not at all."""

import os
import secrets
import shutil
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path

from taktline.errors import FieldViolation, InvalidInputError


def check_writable(path: Path) -> None:
    """Tries what saving will do, and leaves an existing file as it is."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            path.stat()  # from Python 3.14 on, `exists` hides why a name cannot be used
        if path.exists():
            if not path.is_file():
                raise refusal(path, "it is not a regular file")
            if not os.access(path, os.W_OK):
                raise refusal(path, "it is read-only")
            try:
                os.close(os.open(path, os.O_WRONLY))
            except PermissionError:
                raise refusal(path, "it is locked: close it in the program that has it open") from None
        if not path.parent.is_dir():
            raise refusal(path, f"the folder {path.parent} does not exist")
        trial = _spare_path(path)
        try:
            trial.write_bytes(b"0")  # an empty file fits on a full disk
        finally:
            trial.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(path, error.strerror) from None


def save(path: Path, content: bytes) -> None:
    check_writable(path)
    try:
        _replace(path, content)
    except OSError as error:
        raise refusal(path, error.strerror) from None


def save_somewhere(path: Path, content: bytes) -> None:
    """As `save`, but what cannot go to `path` goes to a new file, which the error names."""
    try:
        save(path, content)
    except InvalidInputError as error:
        field, description = error.violations[0]
        for folder in (path.parent.absolute, Path.cwd, _temporary_folder):
            with suppress(OSError):
                other = _save_as_new(folder() / path.name, content)
                raise InvalidInputError(
                    [FieldViolation(field, f"{description}. Saved it as {other} instead")]
                ) from None
        raise


def create(path: Path, content: bytes) -> None:
    """Raises `FileExistsError` rather than replace a file."""
    path.touch(exist_ok=False)
    try:
        _replace(path, content)
    except BaseException:
        path.unlink()
        raise


def refusal(path: Path | str, reason: str | None) -> InvalidInputError:
    return InvalidInputError([FieldViolation("output", f"cannot write {path}: {reason}")])


def _temporary_folder() -> Path:
    return Path(tempfile.mkdtemp(prefix="taktline-"))


def _save_as_new(path: Path, content: bytes) -> Path:
    names = (path.with_stem(f"{path.stem[:60]}-{number}") for number in count(2))
    while True:
        with suppress(FileExistsError):
            create(other := next(names), content)
            return other


def _replace(path: Path, content: bytes) -> None:
    spare = _spare_path(path)
    try:
        with spare.open("xb") as file:
            if path.exists():
                shutil.copymode(path, spare)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        spare.replace(os.path.realpath(path))
    finally:
        spare.unlink(missing_ok=True)


def _spare_path(path: Path) -> Path:
    """A free name beside the file itself, not beside a link to it: a rename cannot cross file systems."""
    return Path(os.path.realpath(path)).with_name(f".taktline-{secrets.token_hex(8)}.tmp")
