"""Gets the text out of a file."""

import codecs
import re
from pathlib import Path

from taktline.files.cells.problems import unreadable
from taktline.files.formats.code_pages import guess_code_page

MOST_MEBIBYTES = 64

_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1a](?!\Z)")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_MEBIBYTES * 2**20 + 1)
    except OSError as error:
        raise unreadable(f"cannot read {path}: {error.strerror}") from None
    check_size(data, str(path))
    return data


def check_size(data: bytes, name: str) -> None:
    if len(data) > MOST_MEBIBYTES * 2**20:
        raise unreadable(f"{name} is larger than the limit of {MOST_MEBIBYTES} MiB")


def decode(data: bytes, encoding: str = "") -> str:
    encoding = encoding or unicode_encoding(data) or guess_code_page(data)
    try:
        text = data.decode(encoding).lstrip("\ufeff")
        text.encode()  # some codecs give half characters, which no message can hold
    except LookupError:
        raise unreadable(f"--encoding: '{encoding}' is not known: try utf-8, cp1252 or gb18030") from None
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise unreadable(f"row {row} is not {encoding} text: save the file as 'CSV UTF-8'") from None
    # Exports with fields of a fixed width fill them up so.
    text = re.sub(r'(?<!\0)\0++(?=[ ",;|\t\r\n]|$)', "", text) if "\0" in text and not _CONTROL.search(text) else text
    if "\0" in text.rstrip("\0"):
        raise unreadable("the file is neither text nor a workbook: save the table as XLSX or 'CSV UTF-8'")
    return text


def unicode_encoding(data: bytes) -> str:
    """The encoding where the bytes leave no doubt, or else an empty text."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A stray byte in UTF-8 is damage to point at, and no reason to try a code page.
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    return "utf-8" if sound >= 3 * damaged else ""


def decode_leniently(data: bytes) -> str:
    """Decodes formats whose data is all ASCII, but whose comments may be in any encoding."""
    return data.decode(unicode_encoding(data) or "latin-1", "replace").lstrip("\ufeff")
