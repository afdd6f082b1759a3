"""Sheets as one PDF: vectors and searchable text, with a bookmark for each sheet."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from reportlab.lib.units import mm

from ... import fonts
from ...lettering import shown
from ...pdf import add_page, circle, compressed, pdf_canvas
from ..drafting.figures import (
    CONDENSED,
    XY,
    Circle,
    Dimension,
    Figure,
    Fill,
    Layer,
    Line,
    Text,
    step,
    text_width,
    unit_vector,
)
from ..drafting.layout import Paper
from ..drafting.sheet import Sheet
from .coordinates import as_array

RANKS = {layer: rank for rank, layer in enumerate(Layer)}
UNITS = 100  # in a millimetre: whole numbers are several times as quick to print


class Page(NamedTuple):
    """A sheet as the PDF holds it. It is small, and owes nothing to the other sheets."""

    number: str
    name: str
    project: str
    paper: Paper
    content: bytes
    lines: frozenset[tuple[str, str]]  # its texts, each with its font


def write_pdf(sheets: Iterable[Sheet], path: Path) -> None:
    write_pages(map(page_of, sheets), path)


def write_pages(pages: Iterable[Page], path: Path) -> None:
    with pdf_canvas(path) as canvas:
        canvas.setCreator("Armatura")
        canvas.setAuthor("")
        canvas.setSubject("")
        for page in pages:
            canvas.setTitle(page.project)
            canvas.setPageSize((page.paper.width * mm, page.paper.height * mm))
            canvas.bookmarkPage(page.number)
            canvas.addOutlineEntry(f"{page.number} {page.name}", page.number)
            add_page(canvas, page.content, page.lines)


def page_of(sheet: Sheet) -> Page:
    plot, block = _Plot(), sheet.title_block
    for view in sheet.views:
        plot.draw(view.figures, view.origin)
    plot.draw((*block.form, *(text for _, text in block.entries)), block.origin)
    content, lines = compressed(plot.operators()), frozenset(plot.lines)
    return Page(sheet.number, sheet.name, sheet.project, sheet.paper, content, lines)


class _Plot:
    """Operators with blanks for their coordinates, and the points that will fill them."""

    def __init__(self) -> None:
        self._forms = [f"{mm / UNITS:.10f} 0 0 {mm / UNITS:.10f} 0 0 cm 1 j"]
        self._points: list[XY] = []
        self.lines: set[tuple[str, str]] = set()

    def operators(self) -> str:
        whole = np.rint(UNITS * as_array(self._points)).astype(int)
        return "\n".join(self._forms) % tuple(whole.ravel().tolist()) + "\n"

    def draw(self, figures: Sequence[Figure], origin: XY) -> None:
        """Fills, then lines layer by layer, then circles, and text over them all."""
        self._forms.append("q 1 0 0 1 %d %d cm")
        self._points.append(origin)
        strokes: dict[Layer, list[Line]] = defaultdict(list)
        circles, texts = [], []
        for figure in figures:
            if type(figure) is Line:
                strokes[figure.layer].append(figure)
            elif type(figure) is Text:
                texts.append(figure)
            elif type(figure) is Circle:
                circles.append(figure)
            elif type(figure) is Dimension:
                strokes[Layer.DIMENSION].append(Line(Layer.DIMENSION, figure.trace))
                texts.append(figure.label)
            else:
                assert isinstance(figure, Fill)
                rings = [(figure.layer, ring, True) for ring in (figure.corners, *figure.holes)]
                self._paths(figure.layer, rings, "f*")
        for layer in sorted(strokes, key=RANKS.__getitem__):
            self._paths(layer, strokes[layer], "S")
        self._circles(circles)
        if texts:
            self._texts(texts)
        self._forms.append("Q")

    def _paths(
        self, layer: Layer, lines: Iterable[tuple[Layer, Sequence[XY], bool]], paint: str
    ) -> None:
        forms, points = self._forms, self._points
        forms.append(_pen(layer))
        for _, corners, closed in lines:
            forms.append(_path(len(corners), closed))
            points += corners
        forms.append(paint)

    def _circles(self, circles: Iterable[Circle]) -> None:
        forms, points, held = self._forms, self._points, None
        for layer, centre, radius, filled in circles:
            if layer is not held:
                forms.append(_pen(held := layer))
            forms.append(_circle(radius, filled))
            points.append(centre)

    def _texts(self, texts: Iterable[Text]) -> None:
        forms, points, held = self._forms, self._points, None
        forms.append("BT")
        for text, (x, y), anchor, angle, height, layer, bold in texts:
            if layer is not held:
                forms.append(_ink(held := layer))
            form, (u, v), line = _text(text, anchor, angle, height, bold)
            forms.append(form)
            points.append((x + u, y + v))
            self.lines.add(line)
        forms.append("ET")


@cache
def _pen(layer: Layer) -> str:
    pen = layer.value
    ink, dashes = " ".join(map(str, pen.ink)), " ".join(f"{UNITS * d:g}" for d in pen.dashes)
    return f"{ink} RG {ink} rg {UNITS * pen.weight:g} w [{dashes}] 0 d"


@cache
def _ink(layer: Layer) -> str:
    return f"{' '.join(map(str, layer.value.ink))} rg"


@lru_cache(maxsize=1024)
def _path(corners: int, closed: bool) -> str:
    return "%d %d m" + " %d %d l" * (corners - 1) + " h" * closed


@lru_cache(maxsize=1024)
def _circle(radius: float, filled: bool) -> str:
    return f"q 1 0 0 1 %d %d cm {circle(0, 0, UNITS * radius)} {'f' if filled else 'S'} Q"


@lru_cache(maxsize=16384)
def _text(
    text: str, anchor: float, angle: float, height: float, bold: bool
) -> tuple[str, XY, tuple[str, str]]:
    """Its operators, where its baseline starts from its anchor, and its entry in `Page.lines`."""
    font = fonts.BOLD if bold else fonts.REGULAR
    start = step((0.0, 0.0), angle, -anchor * text_width(text, height, bold), -height / 2)
    letters = shown(text, font, UNITS * height / fonts.CAP_HEIGHT)
    return f"{_turned(angle)} %d %d Tm {letters}", start, (text, font)


@lru_cache(maxsize=1024)
def _turned(angle: float) -> str:
    cos, sin = unit_vector(angle)
    return " ".join(f"{round(v, 4) + 0.0:g}" for v in (CONDENSED * cos, CONDENSED * sin, -sin, cos))
