"""Splits text whose columns are set apart by spaces: lined up, ragged, or with one space between."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from operator import attrgetter
from statistics import multimode
from typing import NamedTuple

from taktline.files.cells.problems import LineFileError, unreadable
from taktline.files.words.titles import known_titles, read_title

_SAMPLE = 500  # a section's first lines, which show its columns
_TOP = 60
_LONGEST_TYPED = 1_000_000
_LONGEST_LINE, _MOST_WORDS = 20_000, 1024
_START, _STOP = attrgetter("start"), attrgetter("stop")
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_RULE = re.compile(r"[-=_+─━═\s]*")
_CAPTION = re.compile(r"#+ ?[^\W\d]+:?\s*")  # as in "# arcs"
_ARC = re.compile(r"\s*\S+(\s+\S+|(\s*(-+>|→)\s*\S+)+)?\s*")
_CODES = re.compile(r"\s*([A-Z]|[A-Za-z]{1,3}\d+)\s+([A-Z]|[A-Za-z]{1,3}\d+)\s*")
_NUMBER = re.compile(r"\d+([.,:]\d+)*")

Cells = tuple[int, list[str]]


class _Text(NamedTuple):
    """A word or several, and where on the screen it starts and stops."""

    start: int
    stop: int
    text: str


class _Line(NamedTuple):
    """`runs` are its words, joined wherever there is only one space between."""

    number: int
    words: list[_Text]
    runs: list[_Text]

    def within(self, span: range | _Text) -> list[_Text]:
        """The words that start there."""
        return self.words[
            bisect_left(self.words, span.start, key=_START) : bisect_left(self.words, span.stop, key=_START)
        ]


def split_at_spaces(text: str) -> Iterator[Cells]:
    """Each line's number and cells. Raises for a line whose cells could belong to other columns."""
    for section in _sections(text):
        sample = [_line(*each) for each in section[:_SAMPLE]]
        top = _header(sample)
        yield from ((line.number, _texts(line.runs)) for line in sample[: top or 0])
        lines = chain(sample[top or 0 :], (_line(*each) for each in islice(section, _SAMPLE, None)))
        yield from _split_section(sample[top or 0 :], lines, has_header=top is not None)


def split_at_tab_stops(text: str) -> list[Cells] | None:
    """Typed text may line its columns up with several tabs. None unless the titles do, and every cell is below one."""
    if "\t\t" not in text[:2000] or len(text) > _LONGEST_TYPED:
        return None
    lines = [(number, line.rstrip()) for number, line in enumerate(re.split(r"\r\n?|\n", text), 1) if line.strip()]
    top = next((at for at, (_, line) in enumerate(lines[:_TOP]) if known_titles(line.split("\t")) >= 2), None)
    if top is None or "\t\t" not in lines[top][1].strip() or '"' in text:
        return None
    for size in (8, 4):
        rows = [(number, _by_tab_stop(line, size)) for number, line in lines[top:]]
        stops = rows[0][1].keys()
        if all(cells.keys() <= stops for _, cells in rows) and not _is_tsv(lines[top:]):
            above = [(number, line.split("\t")) for number, line in lines[:top]]
            return above + [(number, [cells.get(stop, "") for stop in stops]) for number, cells in rows]
    return None


def _is_tsv(lines: list[tuple[int, str]]) -> bool:
    """Whether every cell is below a title already, as with an empty column."""
    filled = [{at for at, cell in enumerate(line.split("\t")) if cell} for _, line in lines]
    return all(cells <= filled[0] for cells in filled)


def _by_tab_stop(line: str, size: int) -> dict[int, str]:
    cells, start = {}, 0
    for cell in line.split("\t"):
        if cell:
            cells[start] = cell
        start = (start + len(cell)) // size * size + size
    return cells


def rough_cells(text: str) -> list[list[list[str]]]:
    """The first lines as wide gaps split them, and as every space does."""
    lines = [_line(0, line) for line in islice(filter(str.strip, text[:30_000].splitlines()), _TOP)]
    return [[_texts(line.runs) for line in lines], [_texts(line.words) for line in lines]]


def _sections(text: str) -> Iterator[list[tuple[int, str]]]:
    """Arcs below the tasks have columns of their own. They start at new titles, or after an empty line."""
    section, is_after_gap = list[tuple[int, str]](), False
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if _RULE.fullmatch(line) or _CAPTION.fullmatch(line):
            is_after_gap = is_after_gap or not line.strip() or line[0] == "#"
            continue
        has_digit = re.search(r"\d", line)
        is_arc = is_after_gap and _ARC.fullmatch(line) and (line.lstrip()[0].isdecimal() or _CODES.fullmatch(line))
        if section and (is_arc or (not has_digit and _are_titles(line))):
            yield section
            section = []
        section.append((number, line))
        is_after_gap = False
    if section:
        yield section


def _are_titles(line: str) -> bool:
    words = line[:200].split()
    return 2 <= known_titles(words) >= len(words) - 1


def _header(lines: list[_Line]) -> int | None:
    """The line that names most kinds of column, or else the one without numbers just above the numbers."""
    senses = [max(known_titles(_texts(line.runs)), known_titles(_texts(line.words))) for line in lines[:_TOP]]
    titled = [at for at, sense in enumerate(senses) if sense >= 2 and not _has_number(lines[at].runs)]
    if titled:
        return max(titled, key=lambda at: (senses[at], len(lines[at].runs)))
    usual = _usual(len(line.runs) for line in lines)
    first = next((at for at, line in enumerate(lines) if len(line.runs) >= usual - 1 and _has_number(line.runs)), 0)
    return first - 1 if first and len(lines[first - 1].words) > 1 else None


def _split_section(sample: list[_Line], lines: Iterable[_Line], *, has_header: bool) -> Iterator[Cells]:
    usual = _usual(len(line.runs) for line in sample[has_header:] or sample)
    typical = [line for at, line in enumerate(sample) if len(line.runs) >= usual or at < has_header]
    columns = _columns(typical, has_header)
    is_wide = usual > 1 or (has_header and len(sample[0].runs) > 1 and len(columns) >= len(sample[0].runs))
    if not is_wide:
        return _by_words(sample, lines, has_header)
    if len(columns) >= max(usual, len(sample[0].runs) * has_header) and _are_lined_up(typical, columns):
        return ((line.number, _by_position(line, columns)) for line in lines)
    return _by_runs(sample, lines, has_header)


def _columns(lines: list[_Line], has_header: bool) -> list[range]:
    """The stretches between the positions that are blank in every line."""
    columns = list[range]()
    for start, stop in sorted({(word.start, word.stop) for line in lines for word in line.words}):
        if columns and start <= columns[-1].stop:
            columns[-1] = range(columns[-1].start, max(stop, columns[-1].stop))
        else:
            columns.append(range(start, stop))
    joined = columns[:1]
    for column in columns[1:]:
        if _is_one_column(joined[-1], column, lines[:_TOP] if len(columns) > _TOP else lines, has_header):
            joined[-1] = range(joined[-1].start, column.stop)
        else:
            joined.append(column)
    return joined


def _is_one_column(left: range, right: range, lines: list[_Line], has_header: bool) -> bool:
    """The spaces within names, lists and titles may line up by chance."""
    if right.start - left.stop > 1:
        return False
    cells = [[line.within(side) for side in (left, right)] for line in lines]
    both = [(first[-1], second[0]) for first, second in cells if first and second]
    if any(second.start - first.stop > 1 for first, second in both):
        return False
    body = cells[has_header:]
    are_numbers = [all(_NUMBER.fullmatch(word.text) for line in body for word in line[at]) for at in (0, 1)]
    if has_header:
        titles = [" ".join(_texts(side)) for side in cells[0]]
        is_one_title = bool(read_title(" ".join(titles)).role) and not are_numbers[0]
        return not all(titles) or titles[1][0] in "([" or not any(are_numbers) or is_one_title
    return not are_numbers[0] or 3 * len(both) < 2 * len(body)


def _are_lined_up(lines: list[_Line], columns: list[range]) -> bool:
    """A few ragged lines may share blanks by chance. Wide gaps bear the columns out, or else straight edges."""
    full = [line.runs for line in lines if len(line.runs) == len(columns)]
    if full and len(full) == len(lines):
        return all(
            run.start in column and run.stop - 1 in column
            for runs in full
            for run, column in zip(runs, columns, strict=True)
        )
    for column in columns:
        cells = [cell for line in lines if (cell := line.within(column))]
        edges = min(len({cell[0].start for cell in cells}), len({cell[-1].stop for cell in cells}))
        if edges > 1 and not all(len(cell) == 1 and _NUMBER.fullmatch(cell[0].text) for cell in cells[1:]):
            return False
    return True


def _by_position(line: _Line, columns: list[range]) -> list[str]:
    def covered(text: _Text) -> range:
        return range(bisect_right(columns, text.start, key=_STOP), bisect_left(columns, text.stop, key=_START))

    def nearest(text: _Text) -> int:
        beside = range(len(columns))[max(0, covered(text).start - 1) :][:2]
        return min(beside, key=lambda at: max(columns[at].start - text.stop, text.start - columns[at].stop))

    cells = [list[str]() for _ in columns]
    for run in line.runs:
        words = line.within(run)
        spans = [covered(word) for word in words]
        is_text = len(line.runs) == 1 and not _NUMBER.fullmatch(words[0].text) and not _has_number(words[1:])
        is_pushed = any(
            span != before and span and columns[span[0]].start != word.start and word.stop != columns[span[0]].stop
            for word, (before, span) in zip(words[1:], pairwise(spans), strict=True)
        )
        if all(len(span) == 1 for span in spans) and not is_text and not is_pushed:
            for word, (at,) in zip(words, spans, strict=True):
                cells[at].append(word.text)
            continue
        at = (covered(run) or [nearest(run)])[0]
        if cells[at] or (at and len(covered(run)) > 1 and len(words) > 1 and _has_number(words)):
            raise _out_of_line(line)
        cells[at].append(run.text)
    return [_unquoted(" ".join(cell)) for cell in cells]


def _by_runs(sample: list[_Line], lines: Iterable[_Line], has_header: bool) -> Iterator[Cells]:
    """Nothing lines up, so a short line is taken to lack its last cells, if the others suit their columns."""
    width = len(sample[0].runs) if has_header else max(len(line.runs) for line in sample)
    full = [line.runs for line in sample[has_header:] if len(line.runs) == width]
    if not full:
        raise _out_of_line(sample[-1])
    numeric = [sum(run.text[0].isdecimal() for run in column) / len(full) for column in zip(*full, strict=True)]
    for line in lines:
        is_task = len(line.runs) > 1 and (numeric[0] < 1 or line.runs[0].text[0].isdecimal())
        if is_task and len(line.runs) < width:
            for run, share in zip(line.runs, numeric, strict=False):
                has_figure = bool(_NUMBER.fullmatch(run.text.split()[-1]))
                if (share == 0 and has_figure) or (share == 1 and not run.text[0].isdecimal()):
                    raise _out_of_line(line)
        yield line.number, _texts(line.runs)


def _by_words(sample: list[_Line], lines: Iterable[_Line], has_header: bool) -> Iterator[Cells]:
    """One space parts both cells and words. A name may have several words, or the last column a list, but not both."""
    titles = _joined(sample[0], names=False) if has_header else []
    roles = [read_title(title).role for title in titles]
    body = [_joined(line, names=False) for line in sample[has_header:]]
    has_names = "name" in roles or any(_are_words(*pair) for cells in body[:-3] for pair in pairwise(cells))
    if titles and body and 3 * sum(len(cells) >= len(titles) for cells in body) < len(body):
        raise _out_of_line(sample[0])
    for line in lines:
        cells = _joined(line, names=False)
        if titles and line is not sample[0]:
            cells = _under_titles(line, cells, roles, has_names)
        is_remark = len(cells) > 2 and not any(re.search(r"\d", cell) for cell in cells) and line is not sample[0]
        is_arrow = not {"->", "-->", "→"}.isdisjoint(cells)
        yield line.number, [line.runs[0].text] if is_arrow or (is_remark and len(line.runs) == 1) else cells


def _under_titles(line: _Line, cells: list[str], roles: list[str], has_names: bool) -> list[str]:
    if has_names and any(map(_NUMBER.fullmatch, cells)):
        cells = cells[:1] + _joined(line._replace(words=line.words[1:]), names=True)
        if len(cells) > len(roles) and _NUMBER.fullmatch(cells[0]):
            raise _out_of_line(line)
    if len(cells) > len(roles) and roles[-1] in ("predecessors", "successors"):
        cells[len(roles) - 1 :] = [" ".join(cells[len(roles) - 1 :])]
    if len(cells) > len(roles) and all(map(_NUMBER.fullmatch, (cells[0], cells[-1]))) and "->" not in cells:
        raise _out_of_line(line)
    return cells


def _joined(line: _Line, *, names: bool) -> list[str]:
    """The words, but with 'Time (s)', '2, 3' and perhaps a name's words kept together."""
    cells = list[str]()
    for before, word in pairwise([None, *line.words]):
        assert word
        goes_on = before and (before.text[-1] in ",;" or word.text[0] in "([")
        if goes_on or (before and names and _are_words(before.text, word.text)):
            cells[-1] += f" {word.text}"
        else:
            cells.append(word.text)
    return [*map(_unquoted, cells)]


def _are_words(*texts: str) -> bool:
    return all(len(text) > 1 and text[0].isalpha() and not re.search(r"\d", text) for text in texts)


def _line(number: int, text: str) -> _Line:
    if len(text) > _LONGEST_LINE or len(text.split()) > _MOST_WORDS:
        text = " ".join(text.split())
        return _Line(number, [_Text(0, len(text), text)], [_Text(0, len(text), text)])
    text = text.expandtabs().replace("\u3000", "  ").replace("\xa0", " ")
    words, runs, extra = list[_Text](), list[_Text](), 0
    for match in _WORD.finditer(text):
        start = match.start() + extra
        if not match[0].isascii():  # East Asian letters are twice as wide
            extra += sum(unicodedata.east_asian_width(letter) in "WF" for letter in match[0])
        words.append(word := _Text(start, match.end() + extra, match[0]))
        if runs and start - runs[-1].stop < 2:
            word = _Text(runs[-1].start, word.stop, f"{runs.pop().text} {word.text}")
        runs.append(word)
    return _Line(number, words, runs)


def _usual(counts: Iterable[int]) -> int:
    return max(multimode(counts))


def _has_number(texts: list[_Text]) -> bool:
    return any(_NUMBER.fullmatch(word) for text in texts for word in text.text.split())


def _texts(texts: list[_Text]) -> list[str]:
    return [_unquoted(text.text) for text in texts]


def _unquoted(text: str) -> str:
    return text[1:-1] if text.count('"') == 2 and text[0] == text[-1] == '"' else text


def _out_of_line(line: _Line) -> LineFileError:
    return unreadable(
        f"row {line.number}: the spaces do not show which column each cell is in: line the columns up, "
        "with two spaces or more between them, or separate the cells with tabs or semicolons"
    )
