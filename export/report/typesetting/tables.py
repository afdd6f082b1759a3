"""Tables that size their own columns, and break between rows with their headings repeated."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple, Self, TypeAlias

from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas

from . import style
from .blocks import Block, rule, shade
from .style import LEFT, WIDTH, Style
from .text import Rich, Text, Typist, bold, extent, rich, wrap

SIDE, ABOVE = 3.5, 2.0  # pt of padding in a cell
GAP = 8.0  # pt more between a number and the text to its right
WHOLE = 230.0  # pt: a shorter table is never broken
WIDEST_WORD = 0.3 * WIDTH  # a longer one is broken, so that it cannot crush the other columns
MOST_LINES = 12  # a taller row goes on in another, so that it can cross a page
FEWEST_ROWS = 3  # on either side of a page break
ALIGN = {"l": 0.0, "c": 0.5, "r": 1.0}


class Row(NamedTuple):
    cells: Sequence[Text]
    tint: Color | None = None


class Subheading(NamedTuple):
    text: Text


AnyRow: TypeAlias = Row | Subheading | list[Text]


class _SetRow(NamedTuple):
    cells: list[list[Rich]]
    height: float
    tint: Color | None
    is_subheading: bool = False
    ruled: bool = True


class Table(Block):
    space_before, space_after = 3.0, 9.0

    def __init__(
        self,
        columns: Sequence[Text],
        align: str,
        rows: Iterable[AnyRow],
        caption: Text = "",
        continued: Text = "",
        type_: Style = style.CELL,
        shares: Sequence[float] = (),
    ) -> None:
        """`align` has l, c or r for each column. `shares` of the width fix their sizes."""
        given = [Row(row) if isinstance(row, list) else row for row in rows]
        self._type, self._align = type_, [ALIGN[letter] for letter in align]
        self._head_type = type_._replace(colour=style.WHITE)
        body = [row.cells for row in given if isinstance(row, Row)]
        self._insets = [SIDE + GAP * (pair == ("r", "l")) for pair in pairwise(" " + align)]
        room = WIDTH - sum(self._insets) - SIDE * len(align)
        self._widths = [room * share for share in shares] or _widths(columns, body, type_, room)
        self._wrapped: list[dict[Text, list[Rich]]] = [{} for _ in align]  # cells repeat
        self._head = list(self._set(Row(columns, style.NAVY)))
        self._rows = [piece for row in given for piece in self._set(row)]
        self._caption, self._continued = (
            wrap(text, style.CAPTION, WIDTH) if caption else []
            for text in (caption, rich(caption, " ", continued))
        )
        self.height = self._height_of(len(self._rows))

    @property
    def least_height(self) -> float:
        if not self._can_break:
            return self.height
        first = self._height_of(1 + self._rows[0].is_subheading)
        return max(first, min(self._height_of(self._fewest + 1), WHOLE / 2))

    def split(self, room: float) -> tuple[Block, Block] | None:
        if not self._can_break:
            return None
        heights = accumulate((row.height for row in self._rows), initial=self._height_of(0))
        fitting = len(list(takewhile(lambda height: height <= room, heights))) - 1
        count = min(fitting, len(self._rows) - self._fewest)
        count -= self._rows[count - 1].is_subheading
        if count < 1:
            return None
        rest = self._rows[count:]
        if not rest[0].is_subheading:
            rest = [row for row in self._rows[:count] if row.is_subheading][-1:] + rest
        return self._part(self._rows[:count], self._caption), self._part(rest, self._continued)

    def draw(self, canvas: Canvas, top: float) -> None:
        anchors, left = [], LEFT
        for inset, size, align in zip(self._insets, self._widths, self._align, strict=True):
            anchors.append(left + inset + align * size)
            left += inset + size + SIDE
        with Typist(canvas) as typist:
            typist.lines(LEFT, top, self._caption, style.CAPTION)
            top -= self._caption_height
            for index, row in enumerate([*self._head, *self._rows]):
                type_ = self._head_type if index < len(self._head) else self._type
                if row.tint:
                    shade(canvas, top, row.height, row.tint)
                if row.is_subheading:
                    typist.lines(LEFT + SIDE, top - ABOVE, row.cells[0], type_)
                else:
                    for x, align, lines in zip(anchors, self._align, row.cells, strict=True):
                        typist.lines(x, top - ABOVE, lines, type_, align)
                top -= row.height
                if row.ruled:
                    rule(canvas, top)

    @property
    def _fewest(self) -> int:
        """Rows on either side of a page break. A few tall ones may part anywhere."""
        return FEWEST_ROWS if len(self._rows) > 2 * FEWEST_ROWS else 1

    @property
    def _can_break(self) -> bool:
        return self.height > WHOLE and len(self._rows) > 2 * self._fewest

    @property
    def _caption_height(self) -> float:
        return len(self._caption) * style.CAPTION.leading + 3 * bool(self._caption)

    def _height_of(self, count: int) -> float:
        return self._caption_height + sum([row.height for row in self._head + self._rows[:count]])

    def _part(self, rows: list[_SetRow], caption: list[Rich]) -> Self:
        part = copy(self)
        part._rows, part._caption = rows, caption
        part.height = part._height_of(len(rows))
        return part

    def _set(self, row: Row | Subheading) -> Iterator[_SetRow]:
        leading = self._type.leading
        if isinstance(row, Subheading):
            lines = wrap(bold(row.text, style.NAVY), self._type, WIDTH - 2 * SIDE)
            yield _SetRow([lines], len(lines) * leading + 2 * ABOVE, style.MIST, True)
            return
        cells = []
        for cell, size, known in zip(row.cells, self._widths, self._wrapped, strict=True):
            cells.append(known.get(cell) or known.setdefault(cell, wrap(cell, self._type, size)))
        count = max(map(len, cells))
        for first in range(0, count, MOST_LINES):
            piece = [lines[first : first + MOST_LINES] for lines in cells]
            last = first + MOST_LINES >= count
            height = max(map(len, piece)) * leading + 2 * ABOVE * last
            yield _SetRow(piece, height, row.tint, ruled=last)


def _widths(
    columns: Sequence[Text], rows: Sequence[Sequence[Text]], type_: Style, room: float
) -> list[float]:
    """Room goes first to whole words, then to whole cells, then to whole headings."""
    words, cells, headings = [], [], []
    for heading, *column in zip(columns, *rows, strict=True):
        head_word, head_line = extent([heading], type_)
        word, line = extent(set(column), type_)
        words.append(min(max(word, head_word), WIDEST_WORD))
        cells.append(max(words[-1], line))
        headings.append(max(cells[-1], head_line))
    for least, wanted in pairwise(([0.0] * len(words), words, cells, headings)):
        if sum(wanted) > room:
            return _filled(least, wanted, room)
    return [size + (room - sum(headings)) / len(headings) for size in headings]


def _filled(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Share the spare width evenly, so that the columns that want little get all of it."""
    widths, spare = list(least), room - sum(least)
    order = sorted(range(len(widths)), key=lambda i: wanted[i] - least[i])
    for served, index in enumerate(order):
        extra = min(wanted[index] - least[index], spare / (len(order) - served))
        widths[index] += extra
        spare -= extra
    return widths
