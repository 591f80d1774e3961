"""Guesses the code page of a text that is not Unicode."""

import re
from collections.abc import Sequence

from taktline.files.formats.delimited import header_sense
from taktline.files.words.vocabulary import LISTS, SIDE_WORDS, fold

_LATIN = ("cp1252", "cp1254", "cp1250", "mac_roman", "cp850")
_OTHER = ("gb18030", "cp932", "cp949", "big5", "euc_jp", "cp1251", "koi8_r", "cp866", "cp1253", "cp874")
_DETECTOR_NAMES = {"big5": "big5hkscs", "euc_jp": "euc_jis_2004"}
_SAMPLE = 100_000
_ODD_IN_LATIN = re.compile("[^\0-\x7fäöüßàâçéèêëîïôùûœáíóúñãõğışÄÖÜÀÇÉÈÁÍÓÚÑĞİŞąćęłńśźżčěřšžůőű°º€–—’“”«»±×µØ\xa0]")
_IN_RUNS = re.compile(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}")
_IN_A_WORD = re.compile(rb"[a-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{3}")
_CELL = re.compile(r'[^,;\t|"\r\n]+')


def guess_code_page(data: bytes) -> str:
    """The code page in which the header and the cells make most sense, and among those, the other text."""
    sample = data[:_SAMPLE]
    texts = {page: sample.decode(page, "ignore") for page in (*_LATIN, *_OTHER) if fits(data, page)}
    # A wrong page makes one known title by chance.
    sense = {page: (max(1, header_sense(text)), _has_known_word(text)) for page, text in texts.items()}
    pages = [page for page in texts if sense[page] == max(sense.values())]
    odd = {page: len(_ODD_IN_LATIN.findall(texts[page])) for page in pages if page in _LATIN}
    latin, others = min(odd, key=odd.__getitem__, default=""), [page for page in pages if page in _OTHER]
    # Accented letters stand alone among plain ones, while other scripts come in runs.
    is_in_runs = 2 * sum(map(len, _IN_RUNS.findall(sample))) > len(re.findall(rb"[\x80-\xff]", sample))
    # Big5 breaks its runs with plain bytes, so it shows as odd letters, some side by side, that are in no word.
    is_in_no_word = odd.get(latin, 0) > 1 and re.search(rb"[\x80-\xff]{2}", sample) and not _IN_A_WORD.search(sample)
    if others and (not latin or is_in_runs or is_in_no_word):
        return _likeliest(sample, others)
    return latin


def describe_guess(data: bytes, page: str) -> str:
    """Shows what the guess makes of the text, for the user to tell a wrong one at a glance."""
    examples = [cell.strip()[:30] for cell in dict.fromkeys(_foreign_cells(data[:_SAMPLE].decode(page, "ignore")))]
    return (
        f"The text is not Unicode and was read as {page}, which gives {', '.join(examples[:3]) or 'its names'}. "
        "If that looks wrong, give --encoding."
    )


def fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def _foreign_cells(text: str) -> list[str]:
    return [cell for cell in _CELL.findall(text[:20_000]) if not cell.isascii()]


def _has_known_word(text: str) -> bool:
    """Such as 无 for no predecessor, which may be all that a short file has to go by."""
    words = {fold(cell) for cell in _foreign_cells(text) if cell.strip().isalpha()}
    return any(not word.isascii() and (word in LISTS["nothing"] or word in SIDE_WORDS) for word in words)


def _likeliest(sample: bytes, pages: Sequence[str]) -> str:
    # Capitals in one Cyrillic code page are small letters in another, and the detector knows small ones best.
    capitals = sample.decode("cp1251", "ignore")
    if "cp1251" in pages and "".join(re.findall("[^\0-\x7f]", capitals)).isupper():
        small, as_it_is = _detect(capitals.lower().encode("cp1251", "ignore"), pages), _detect(sample, pages)
        return small[1] if small[1] == "cp1251" and small > as_it_is else as_it_is[1]
    return _detect(sample, pages)[1]


def _detect(sample: bytes, pages: Sequence[str]) -> tuple[float, str]:
    """The confidence, and the likeliest of the pages."""
    import chardet  # slow to load, and seldom needed

    names = [_DETECTOR_NAMES.get(page, page) for page in pages]
    found = chardet.detect(sample, include_encodings=names, no_match_encoding=names[0])
    text = sample.decode(found["encoding"] or names[0], "ignore")
    # It may name a subset or a superset of a page.
    return found["confidence"], max(pages, key=lambda page: sum(map(str.__eq__, sample.decode(page, "ignore"), text)))
