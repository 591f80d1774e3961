"""Writes SVG. All text and attribute values are escaped here."""

import math
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import TypeVar

from taktline.report.lettering import shorten, text_width, visible
from taktline.report.palette import INK, MUTED, PAPER

T = TypeVar("T")

WIDTH = 900
MARGIN = 12
_FONTS = "Helvetica Neue,Arial,Liberation Sans,sans-serif"
_BOLD = 1.15  # how much wider bold text is in DejaVu Sans, the widest usual stand-in for these fonts


class Canvas:
    def __init__(self, title: str, width: int = WIDTH) -> None:
        self._title = title
        self._width = width
        self._parts: list[str] = []

    def add(self, tag: str, tooltip: str = "", **attributes: str | float) -> None:
        inside = f"<title>{_escaped(tooltip)}</title>" if tooltip else ""
        self._parts.append(f"<{tag}{_attributes(attributes)}>{inside}</{tag}>")

    def rect(self, x: float, y: float, width: float, height: float, fill: str, **more: str | float) -> None:
        self.add("rect", str(more.pop("tooltip", "")), x=x, y=y, width=width, height=height, fill=fill, **more)

    def line(self, points: Iterable[tuple[float, float]], stroke: str, **more: str | float) -> None:
        self.add(
            "polyline", "", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), fill="none", stroke=stroke, **more
        )

    def text(self, x: float, y: float, text: str, size: float = 12, anchor: str = "start", **more: str | float) -> None:
        """Writes a line whose middle is at the height `y`."""
        if text:
            place: dict[str, str | float] = {"x": x, "y": y + size * 0.35, "font_size": size, "text_anchor": anchor}
            self._parts.append(f'<text{_attributes(place | more)} pointer-events="none">{_escaped(text)}</text>')

    def heading(self, keys: Sequence["Key"], detail: str = "") -> float:
        """Writes the title and the legend, and gives the height at which they end."""
        title = shorten(self._title, (self._width - 2 * MARGIN - text_width(detail, 12) - 16) / _BOLD, 15)
        self.text(MARGIN, 18, title, 15, font_weight="bold")
        self.text(self._width - MARGIN, 18, detail, anchor="end", fill=MUTED)
        return self.legend(keys, 42)

    def legend(self, keys: Sequence["Key"], y: float) -> float:
        """Gives the height at which it ends."""
        x = float(MARGIN)
        for label, draw in keys:
            width = 24 + text_width(label, 12) + 14
            if x + width > self._width:
                x, y = MARGIN, y + 20
            draw(self, x, y - 7)
            self.text(x + 24, y, label, fill=MUTED)
            x += width
        return y + 14

    def finish(self, height: float) -> str:
        width, height = self._width, math.ceil(height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            f' role="img" aria-label="{_escaped(self._title)}" font-family="{_FONTS}" fill="{INK}">'
            f'<rect width="{width}" height="{height}" rx="6" fill="{PAPER}"></rect>{"".join(self._parts)}</svg>'
        )


# A legend's entry: its words, and what draws its sample in the 18 by 14 box at (x, y).
Key = tuple[str, Callable[[Canvas, float, float], None]]


def even_parts(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Cuts a long line into parts of like size, each of which fits a printed page."""
    size = math.ceil(len(items) / math.ceil(len(items) / most)) if items else 1
    return [items[start : start + size] for start in range(0, len(items), size)]


def _escaped(text: str) -> str:
    return escape(visible(text))


def _attributes(attributes: dict[str, str | float]) -> str:
    return "".join(
        f' {name.replace("_", "-")}="{_escaped(value) if isinstance(value, str) else f"{round(value, 1):g}"}"'
        for name, value in attributes.items()
    )
