"""What the PDF files share: a canvas that gives the same bytes on each run, and quick lettering.

reportlab's text and path objects take ten times as long as PDF's own operators, written as text.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFStream
from reportlab.pdfgen.canvas import Canvas

from .lettering import add_fonts, shown

KAPPA = 0.5523  # of the radius: the handles of a Bézier curve that follows a quarter circle
CIRCLE = "%.3f %.3f m" + 4 * (" %.3f" * 6 + " c")
COMPRESSION = 3  # zlib's usual level of 6 takes twice as long, to save a sixth

_lettered: WeakKeyDictionary[Canvas, set[tuple[str, str]]] = WeakKeyDictionary()


@contextmanager
def pdf_canvas(path: Path, **options: Any) -> Iterator[Canvas]:
    """It is saved when the block ends. `invariant` leaves out the time and a random identifier."""
    canvas = Canvas(str(path), invariant=True, pageCompression=True, **options)
    document = _document(canvas)
    yield canvas
    if canvas.getCurrentPageContent():
        canvas.showPage()
    for page in document.Pages.pages:
        page.Contents = page.Contents or _stream(compressed(page.stream))
    add_fonts(document, _lettered.pop(canvas, ()))
    canvas.save()


def compressed(operators: str) -> bytes:
    return zlib.compress(operators.encode(), COMPRESSION)


def add_page(canvas: Canvas, content: bytes, lines: Iterable[tuple[str, str]]) -> None:
    """A whole page, from its `compressed` operators and the texts and fonts that they show."""
    canvas.showPage()
    _document(canvas).Pages.pages[-1].Contents = _stream(content)
    _lettered.setdefault(canvas, set()).update(lines)


def _document(canvas: Any) -> Any:
    return canvas._doc  # reportlab has no public way to a file's fonts or a page's stream


def _stream(content: bytes) -> PDFStream:
    return PDFStream(PDFDictionary({"Filter": "/FlateDecode"}), content)


class Lettering:
    """Operators that show text on a canvas, whose file then gets the letters."""

    def __init__(self, canvas: Canvas) -> None:
        self._lines = _lettered.setdefault(canvas, set())

    def __call__(self, text: str, font: str, size: float) -> str:
        """They set the font, and move on by the width of the text."""
        self._lines.add((text, font))
        return shown(text, font, size)


def ink(colour: Color) -> str:
    """Red, green and blue, for an operator that sets a colour."""
    return _ink(colour.red, colour.green, colour.blue)


@lru_cache(maxsize=256)
def _ink(*shares: float) -> str:
    return " ".join(f"{share:.4f}" for share in shares)


def polyline(coordinates: Sequence[float]) -> str:
    """A path through x, y, x, y, …"""
    return ("%.2f %.2f m" + " %.2f %.2f l" * (len(coordinates) // 2 - 1)) % tuple(coordinates)


def circle(x: float, y: float, radius: float) -> str:
    left, right, low, high, k = x - radius, x + radius, y - radius, y + radius, KAPPA * radius
    return CIRCLE % (
        right, y, right, y + k, x + k, high, x, high, x - k, high, left, y + k, left, y,
        left, y - k, x - k, low, x, low, x + k, low, right, y - k, right, y,
    )  # fmt: skip
