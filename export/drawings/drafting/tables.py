"""Running text and tables, as strips that can be stacked or poured into columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from .figures import MEDIUM, SMALL, Box, Figure, Layer, Line, Text, View, shifted, text_width

PADDING = 1.2  # mm inside a cell
LEADING = 1.7  # line pitch over text height
LONGEST_CELL = 12  # lines: a longer cell goes on in another row, so that any row fits a sheet


@dataclass(frozen=True)
class Strip:
    """Figures that hang below y = 0, and are never parted."""

    figures: tuple[Figure, ...]
    height: float
    header: "Strip | None" = None  # repeated where a table goes on in a new column
    keep_with_next: bool = False
    members: tuple[str, ...] = ()  # whose status the sheet takes on

    def kept(self) -> "Strip":
        return replace(self, keep_with_next=True)

    def view(self, width: float) -> View:
        return View(self.figures, None, Box(0, -self.height, width, 0))


def wrap(text: str, width: float, height: float = SMALL, bold: bool = False) -> list[str]:
    """Break a text at spaces, or anywhere in a word that is longer than a line."""
    lines, line, used = [], "", 0.0
    space = text_width(" ", height, bold)
    for word in text.split():
        gap = " " if line else ""
        for piece in (word,) if text_width(word, height, bold) <= width else word:
            length = text_width(piece, height, bold)
            if line and used + space * len(gap) + length > width:
                lines.append(line)
                line, gap, used = "", "", 0.0
            line += gap + piece
            used += space * len(gap) + length
            gap = ""
    return [*lines, line]


def shorten(text: str, width: float, height: float = SMALL, bold: bool = False) -> str:
    """One line of a text, with an ellipsis if some of it is left out."""
    text = " ".join(text.split())
    if text_width(text, height, bold) <= width:
        return text
    room = width - text_width("…", height, bold)
    while text and (length := text_width(text, height, bold)) > room:
        text = text[: min(len(text) - 1, int(len(text) * room / length) + 1)]
    return text + "…"


def paragraph(
    text: str,
    width: float,
    height: float = SMALL,
    layer: Layer = Layer.TEXT,
    bold: bool = False,
    number: str = "",
) -> list[Strip]:
    pitch, indent = LEADING * height, 3.5 * height if number else 0.0
    strips: list[Strip] = []
    for line in wrap(text, width - indent, height, bold):
        pieces = [(line, indent)] if strips or not number else [(number, 0.0), (line, indent)]
        figures = (Text(t, (x, -pitch / 2), 0, 0, height, layer, bold) for t, x in pieces if t)
        strips.append(Strip(tuple(figures), pitch))
    return strips


def heading(text: str, layer: Layer = Layer.TEXT) -> Strip:
    return Strip((Text(text, (0, -6.5), 0, 0, MEDIUM, layer, True),), 10.0, keep_with_next=True)


def stack(strips: Iterable[Strip]) -> list[View]:
    """Strips one under another, from the origin down, each as wide as its figures."""
    views, top = [], 0.0
    for strip in strips:
        right = max([x for figure in strip.figures for x, _ in figure.corners], default=0.0)
        views.append(strip.view(right).moved((0, top)))
        top -= strip.height
    return views


def beside(piles: Sequence[Sequence[Strip]], pitch: float) -> Strip:
    """Piles of strips side by side, as one."""
    views = (view.moved((n * pitch, 0)) for n, pile in enumerate(piles) for view in stack(pile))
    figures = (shifted(figure, view.origin) for view in views for figure in view.figures)
    return Strip(tuple(figures), max(sum(strip.height for strip in pile) for pile in piles))


class Field(NamedTuple):
    title: str
    width: float
    anchor: float = 0.0


class Table:
    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        self.edges = tuple(accumulate((field.width for field in fields), initial=0))
        lines = self._wrap([field.title for field in fields], bold=True)
        figures, height = self._ruled(lines, 0.0, Layer.TEXT, bold=True)
        rule = Line(Layer.RULES, ((0, 0), (self.edges[-1], 0)))
        self.header = Strip((rule, *figures), height, keep_with_next=True)

    def rows(
        self,
        cells: Sequence[str],
        *,
        layer: Layer = Layer.TEXT,
        bold: bool = False,
        least_height: float = 0.0,
        extra: Sequence[Figure] = (),
        members: Sequence[str] = (),
    ) -> list[Strip]:
        """One entry of the table: a single row, unless a cell is very long."""
        lines, strips = self._wrap(cells, bold), []
        for start in range(0, max(map(len, lines)), LONGEST_CELL):
            # Short cells are repeated beside the rest of a long one.
            part = [c[start : start + LONGEST_CELL] if len(c) > LONGEST_CELL else c for c in lines]
            figures, height = self._ruled(part, least_height, layer, bold)
            figures += extra if start == 0 else ()
            strips.append(Strip(tuple(figures), height, self.header, members=tuple(members)))
        return strips

    def _wrap(self, cells: Sequence[str], bold: bool) -> list[list[str]]:
        pairs = zip(cells, self.fields, strict=True)
        return [wrap(cell, field.width - 2 * PADDING, SMALL, bold) for cell, field in pairs]

    def _ruled(
        self, cells: list[list[str]], least_height: float, layer: Layer, bold: bool
    ) -> tuple[list[Figure], float]:
        pitch = LEADING * SMALL
        height = max(least_height, pitch * max(map(len, cells)) + 1.5 * PADDING)
        figures: list[Figure] = list(_rules(self.edges, height))
        for lines, field, left in zip(cells, self.fields, self.edges, strict=False):
            x = left + PADDING + field.anchor * (field.width - 2 * PADDING)
            top = (pitch * (len(lines) - 1) - height) / 2
            figures += [
                Text(line, (x, top - n * pitch), field.anchor, 0.0, SMALL, layer, bold)
                for n, line in enumerate(lines)
                if line
            ]
        return figures, height


@lru_cache(maxsize=256)
def _rules(edges: tuple[float, ...], height: float) -> tuple[Line, ...]:
    """Under a row, and beside its cells."""
    beneath = Line(Layer.RULES, ((0, -height), (edges[-1], -height)))
    return beneath, *[Line(Layer.RULES, ((x, 0), (x, -height))) for x in edges]
