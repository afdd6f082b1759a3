"""What a sheet is made of. Lengths are millimetres on paper, and angles are degrees."""

import math
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ... import fonts

XY: TypeAlias = tuple[float, float]

# Heights of capitals, from the ISO 3098 series.
SMALL, MEDIUM, LARGE = 1.8, 2.5, 3.5
CONDENSED = 0.85  # width factor of all lettering
OVERHANG = 0.25  # of a text's height: room for accents and descenders
TICK = 0.7  # half the run of a dimension's oblique stroke
OVERSHOOT = 1.0  # of an extension line, past its dimension line


class Pen(NamedTuple):
    title: str
    weight: float
    colour: int  # AutoCAD colour index, for the screen
    ink: tuple[float, float, float] = (0.0, 0.0, 0.0)  # for the PDF
    dashes: tuple[float, ...] = ()


class Layer(Enum):
    FRAME = Pen("S-FRAME", 0.5, 7)
    RULES = Pen("S-TABLE", 0.18, 7)
    TEXT = Pen("S-TEXT", 0.18, 7)
    GRID = Pen("S-GRID", 0.13, 8, (0.4, 0.4, 0.4), (7.0, 1.2, 0.6, 1.2))
    GUIDE = Pen("S-GUIDE", 0.13, 8, (0.55, 0.55, 0.55), (1.0, 1.0))
    DIMENSION = Pen("S-DIMENSION", 0.13, 8)
    LEADER = Pen("S-LEADER", 0.13, 7)
    CONCRETE = Pen("S-CONCRETE", 0.25, 7)
    CUT = Pen("S-CONCRETE-CUT", 0.35, 7)
    HIDDEN = Pen("S-CONCRETE-HIDDEN", 0.18, 7, dashes=(2.0, 1.0))
    SOLID = Pen("S-FILL-UPRIGHT", 0.13, 8, (0.45, 0.45, 0.45))
    SHADE = Pen("S-FILL-CONCRETE", 0.13, 254, (0.92, 0.92, 0.92))
    OPENING = Pen("S-OPENING", 0.13, 8, (0.4, 0.4, 0.4))
    BAR = Pen("S-REBAR", 0.5, 150, (0.0, 0.13, 0.45))
    HOOP = Pen("S-REBAR-HOOP", 0.35, 92, (0.0, 0.38, 0.25))
    HOOP_RUN = Pen("S-REBAR-HOOP-RUN", 0.18, 92, (0.0, 0.38, 0.25))
    MARK = Pen("S-REBAR-MARK", 0.18, 7)
    FAILURE = Pen("S-FAILURE", 0.5, 1, (0.8, 0.0, 0.0))
    CAUTION = Pen("S-CAUTION", 0.35, 30, (0.7, 0.35, 0.0))

    __hash__ = object.__hash__  # an Enum's own is written in Python


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> tuple[XY, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def moved(self, by: XY) -> "Box":
        (left, bottom, right, top), (x, y) = self, by
        return Box(left + x, bottom + y, right + x, top + y)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )


def box_around(points: Iterable[XY]) -> Box:
    left = bottom = math.inf
    right = top = -math.inf
    for x, y in points:  # twice as quick as min and max
        if x < left:
            left = x
        if x > right:
            right = x
        if y < bottom:
            bottom = y
        if y > top:
            top = y
    return Box(left, bottom, right, top)


@lru_cache(maxsize=4096)
def unit_vector(angle: float) -> XY:
    return math.cos(math.radians(angle)), math.sin(math.radians(angle))


def step(point: XY, angle: float, along: float, left: float = 0.0) -> XY:
    """Go from a point along a direction, then to the left of it."""
    if not angle:
        return point[0] + along, point[1] + left
    cos, sin = unit_vector(angle)
    return point[0] + along * cos - left * sin, point[1] + along * sin + left * cos


def bearing(start: XY, end: XY) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def midway(start: XY, end: XY) -> XY:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


@lru_cache(maxsize=4096)
def readable(angle: float) -> float:
    """The same direction, turned so that text on it reads from the bottom or the right."""
    return round((angle + 80) % 180 - 80, 6)


@lru_cache(maxsize=65536)
def text_width(text: str, height: float = SMALL, bold: bool = False) -> float:
    font = fonts.BOLD if bold else fonts.REGULAR
    return CONDENSED * fonts.width(text, height / fonts.CAP_HEIGHT, font)


class Line(NamedTuple):
    layer: Layer
    corners: tuple[XY, ...]
    closed: bool = False


class Fill(NamedTuple):
    layer: Layer
    corners: tuple[XY, ...]
    holes: tuple[tuple[XY, ...], ...] = ()


class Circle(NamedTuple):
    layer: Layer
    centre: XY
    radius: float
    filled: bool = False

    @property
    def corners(self) -> tuple[XY, ...]:
        (x, y), r = self.centre, self.radius
        return (x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r)


class Text(NamedTuple):
    """One line. `at` is at half the height of its capitals, and `anchor` of the way along it."""

    text: str
    at: XY
    anchor: float = 0.5  # 0, 0.5 or 1
    angle: float = 0.0
    height: float = SMALL
    layer: Layer = Layer.TEXT
    bold: bool = False

    @property
    def width(self) -> float:
        return text_width(self.text, self.height, self.bold)

    @property
    def corners(self) -> tuple[XY, ...]:
        text, (x, y), anchor, angle, height, _, bold = self
        width, half = text_width(text, height, bold), height * (0.5 + OVERHANG)
        start, end = -anchor * width, (1 - anchor) * width
        if angle:
            cos, sin = unit_vector(angle)
            x0, y0, x1, y1 = x + start * cos, y + start * sin, x + end * cos, y + end * sin
            u, v = half * sin, half * cos
            return (x0 + u, y0 - v), (x1 + u, y1 - v), (x1 - u, y1 + v), (x0 - u, y0 + v)
        left, bottom, right, top = x + start, y - half, x + end, y + half
        return (left, bottom), (right, bottom), (right, top), (left, top)


class Dimension(NamedTuple):
    """The distance between two points. Its line lies `offset` to the left of them."""

    start: XY
    end: XY
    offset: float
    label: Text

    @property
    def trace(self) -> tuple[XY, ...]:
        """Extension lines, ticks and the dimension line, drawn without lifting the pen."""
        start, end, offset, _ = self
        cos, sin = unit_vector(bearing(start, end))
        reach = offset + math.copysign(OVERSHOOT, offset)
        trace: list[XY] = []
        for x, y in (end, start):
            foot = x - offset * sin, y + offset * cos
            trace = [
                (x, y),
                (x - reach * sin, y + reach * cos),
                foot,
                (x - TICK * cos - (offset - TICK) * sin, y - TICK * sin + (offset - TICK) * cos),
                (x + TICK * cos - (offset + TICK) * sin, y + TICK * sin + (offset + TICK) * cos),
                foot,
                *trace[::-1],
            ]
        return tuple(trace)

    @property
    def corners(self) -> tuple[XY, ...]:
        return *self.trace, *self.label.corners


Figure: TypeAlias = Line | Fill | Circle | Text | Dimension


def shifted(figure: Figure, by: XY) -> Figure:
    right, up = by
    if type(figure) is Line:
        layer, corners, closed = figure
        return Line(layer, tuple([(x + right, y + up) for x, y in corners]), closed)
    if type(figure) is Circle:
        layer, (x, y), radius, filled = figure
        return Circle(layer, (x + right, y + up), radius, filled)
    if type(figure) is Text:
        x, y = figure.at
        return Text(figure.text, (x + right, y + up), *figure[2:])
    raise TypeError(f"A {type(figure).__name__} belongs in a view, which is moved whole")


def texts(figures: Iterable[Figure]) -> Iterator[Text]:
    for figure in figures:
        if isinstance(figure, Text):
            yield figure
        elif isinstance(figure, Dimension):
            yield figure.label


class View(NamedTuple):
    """Figures at one scale, about an `origin` on the paper. Tables and notes have no scale."""

    figures: tuple[Figure, ...]
    scale: int | None
    extent: Box  # about the origin
    origin: XY = (0.0, 0.0)

    @property
    def box(self) -> Box:
        _, _, (left, bottom, right, top), (x, y) = self
        return Box(left + x, bottom + y, right + x, top + y)

    def moved(self, by: XY) -> "View":
        figures, scale, extent, (x, y) = self
        return View(figures, scale, extent, (x + by[0], y + by[1]))

    def hung_at(self, left: float, top: float) -> "View":
        return self.moved((left - self.box.left, top - self.box.top))


def box_of(views: Iterable[View]) -> Box:
    corners: list[XY] = []
    for _, _, (left, bottom, right, top), (x, y) in views:
        corners += (left + x, bottom + y), (right + x, top + y)
    return box_around(corners)
