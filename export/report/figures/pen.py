"""Drawing in a panel of a figure, in points from its lower left corner."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas

from ....model.arrays import Array
from ...fonts import CAP_HEIGHT
from ...pdf import circle, ink, polyline
from ..typesetting import style
from ..typesetting.blocks import Block
from ..typesetting.style import LEFT, WIDTH, Style
from ..typesetting.text import Text, Typist, shortened, width, wrap

GUTTER = 12.0  # pt between panels
DASHES = "[3 2]"  # pt

Place: TypeAlias = Array | Sequence[float]


class Key(NamedTuple):
    """An entry of a legend."""

    label: Text
    colour: Color
    mark: str = "line"  # or "dashed", "patch" or "dot"


@dataclass(frozen=True)
class Pen:
    canvas: Canvas
    width: float
    height: float

    @cached_property
    def _typist(self) -> Typist:
        return Typist(self.canvas)

    def line(
        self, points: ArrayLike, colour: Color, weight: float = 0.5, dashed: bool = False
    ) -> None:
        self.lines([points], colour, weight, dashed)

    def lines(
        self, lines: Iterable[ArrayLike], colour: Color, weight: float = 0.5, dashed: bool = False
    ) -> None:
        stroke = f"{ink(colour)} RG {weight} w {' S '.join(map(_path, lines))} S"
        self.canvas.addLiteral(f"{DASHES} 0 d {stroke} [] 0 d" if dashed else stroke)

    def shape(
        self,
        rings: Sequence[ArrayLike],
        fill: Color,
        edge: Color | None = None,
        weight: float = 0.3,
    ) -> None:
        """An outline, and any holes in it."""
        self._paint(" ".join([f"{_path(ring)} h" for ring in rings]), fill, edge, weight)

    def box(self, low: Place, high: Place, fill: Color) -> None:
        (left, bottom), (right, top) = _floats(low), _floats(high)
        path = polyline((left, bottom, right, bottom, right, top, left, top))
        self._paint(f"{path} h", fill, None, 0.0)

    def boxes(self, corners: Array, fill: Color) -> None:
        """Each by two corners, (boxes, 2, 2). As one path they show no seams."""
        low, high = corners.round(2).transpose(1, 0, 2)
        values = np.hstack([low, high - low]).ravel().tolist()
        path = "%.2f %.2f %.2f %.2f re " * len(corners) % tuple(values)
        self.canvas.addLiteral(f"{ink(fill)} rg {path}f")

    def dot(self, at: Place, radius: float, fill: Color, edge: Color | None = None) -> None:
        x, y = _floats(at)
        self._paint(circle(x, y, radius), fill, edge, 0.4)

    @contextmanager
    def within(self, rings: Sequence[ArrayLike]) -> Iterator[None]:
        """Nothing that is drawn meanwhile shows outside an outline, or in its holes."""
        self.canvas.addLiteral(f"q {' '.join(f'{_path(ring)} h' for ring in rings)} W* n")
        yield
        self.canvas.addLiteral("Q")

    @contextmanager
    def moved(self, origin: Place, axes: Sequence[float] = (1, 0, 0, 1)) -> Iterator[None]:
        """Draw from another origin, along axes given as x and y of the first, then the second."""
        numbers = " ".join([f"{number:.5f}" for number in (*axes, *_floats(origin))])
        self.canvas.addLiteral(f"q {numbers} cm")
        yield
        self.canvas.addLiteral("Q")

    def _paint(self, path: str, fill: Color, edge: Color | None, weight: float) -> None:
        painted = f"{ink(edge)} RG {weight} w {path} B*" if edge else f"{path} f*"
        if fill.alpha < 1:
            self.canvas.setFillAlpha(fill.alpha)
        self.canvas.addLiteral(f"{ink(fill)} rg {painted}")
        if fill.alpha < 1:
            self.canvas.setFillAlpha(1)

    def text(
        self,
        at: Place,
        text: Text,
        align: float = 0.5,
        type_: Style = style.LABEL,
        angle: float = 0.0,
    ) -> None:
        """`at` is level with the middle of the capitals. `angle` is in degrees."""
        if angle:
            cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            with self.moved(at, (cos, sin, -sin, cos)):
                self.texts([((0.0, 0.0), text)], align, type_)
        else:
            self.texts([(_floats(at), text)], align, type_)

    def texts(
        self, texts: Iterable[tuple[Place, Text]], align: float = 0.5, type_: Style = style.LABEL
    ) -> None:
        drop = CAP_HEIGHT / 2 * type_.size
        with self._typist as typist:
            for (x, y), text in texts:
                typist.line(x, y - drop, text, type_, align)

    def titled(self, title: Text, type_: Style = style.CAPTION) -> "Pen":
        """Write a title, of up to two lines, and return the pen for the room under it."""
        lines = shortened(title, type_, self.width, 2)
        with self._typist as typist:
            typist.lines(0, self.height, lines, type_)
        return replace(self, height=self.height - len(lines) * type_.leading)

    def legend(self, keys: Sequence[Key], y: float) -> None:
        """In a centred row."""
        steps = [width(key.label, style.LABEL) + 24 for key in keys]
        x = (self.width - sum(steps) + 9) / 2
        for key, step in zip(keys, steps, strict=True):
            if key.mark == "patch":
                self.box((x, y - 3), (x + 12, y + 3), key.colour)
            elif key.mark == "dot":
                self.dot((x + 8, y), 2, key.colour)
            else:
                self.line([(x, y), (x + 12, y)], key.colour, 1.1, key.mark == "dashed")
            self.text((x + 15, y), key.label, 0.0)
            x += step


Panel: TypeAlias = Callable[[Pen], None]


class Scale(NamedTuple):
    """From a figure's own coordinates to the panel's."""

    factor: Array
    shift: Array

    @classmethod
    def fitting(cls, points: ArrayLike, low: Sequence[float], high: Sequence[float]) -> Self:
        """The largest true-to-shape scale that centres the points in a box."""
        least, most = np.min(points, axis=0), np.max(points, axis=0)
        factor = np.full(2, (np.subtract(high, low) / np.maximum(most - least, 1e-9)).min())
        return cls(factor, np.add(low, high) / 2 - factor * (least + most) / 2)

    def __call__(self, points: ArrayLike) -> Array:
        scaled: Array = np.multiply(points, self.factor) + self.shift
        return scaled


class Figure(Block):
    """Panels side by side, above their caption."""

    space_before, space_after = 3.0, 9.0

    def __init__(self, panels: Sequence[Panel], height: float, caption: Text = "") -> None:
        self._panels, self._drawn = panels, height
        self._caption = wrap(caption, style.CAPTION, WIDTH) if caption else []
        self.height = height + len(self._caption) * style.CAPTION.leading + 4 * bool(caption)

    def draw(self, canvas: Canvas, top: float) -> None:
        step = (WIDTH + GUTTER) / len(self._panels)
        for index, panel in enumerate(self._panels):
            pen = Pen(canvas, step - GUTTER, self._drawn)
            with pen.moved((LEFT + index * step, top - self._drawn)):
                canvas.setLineJoin(1)
                panel(pen)
        with Typist(canvas) as typist:
            typist.lines(LEFT, top - self._drawn - 4, self._caption, style.CAPTION)


def _floats(place: Place) -> Sequence[float]:
    return place.tolist() if isinstance(place, np.ndarray) else place


def _path(points: ArrayLike) -> str:
    rows = np.asarray(points, dtype=float)
    coordinates = rows.ravel().tolist()
    if not math.isfinite(sum(coordinates)):
        coordinates = rows[np.isfinite(rows).all(axis=1)].ravel().tolist()
    return polyline(coordinates) if coordinates else ""
