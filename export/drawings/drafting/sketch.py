"""A view being drawn, which keeps its labels clear of one another."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from ....model.arrays import Array
from .clearances import Obstacle, Patch, Quad, Taken, lettering_of, patch, strokes_of
from .figures import (
    OVERSHOOT,
    SMALL,
    XY,
    Box,
    Circle,
    Dimension,
    Figure,
    Fill,
    Layer,
    Line,
    Text,
    View,
    bearing,
    box_around,
    midway,
    readable,
    step,
    text_width,
)
from .gaps import broken

LIFT = 1.6  # mm from a line to the middle of the small text on it
PITCH = 3.0  # mm between lines of small text
TIERS = tuple(side * (LIFT + n * PITCH) for n in range(4) for side in (1, -1))
PATIENCE = 60  # more choices to try for a perfect place, once a passable one is found
ROOMY_LINK = 14.0  # mm: a link this long can lend room to its neighbour's number
SHORTEST_DIMENSION = 5.0  # mm at full size: less is round-off in the model

Label = Sequence[Figure]


class Sketch:
    def __init__(self, scale: int | None = None) -> None:
        self.scale = scale
        self.per_metre = 1000 / (scale or 1)
        self.figures: list[Figure] = []
        self._guides: list[Line] = []
        self._taken, self._leaders = Taken(), Taken()
        self._lettering: list[Patch] = []
        self._extent: tuple[XY, ...] = ()  # of the first so many figures, guides and patches
        self._measured = 0, 0, 0

    def paper(self, metres: Array | Iterable[Sequence[float] | Array]) -> tuple[XY, ...]:
        """Plane points of the building, as points on paper."""
        k, points = self.per_metre, metres.tolist() if isinstance(metres, np.ndarray) else metres
        return tuple([(k * float(x), k * float(y)) for x, y in points])

    def add(self, *figures: Figure) -> None:
        self._add(figures, lettering_of(figures), strokes_of(figures))

    def _add(self, figures: Label, lettering: list[Patch], strokes: list[Patch]) -> None:
        self.figures += figures
        self._lettering += lettering
        self._taken.patches += lettering
        self._leaders.patches += strokes

    def trace(self, other: "Sketch") -> None:
        """Take over the figures and guides of a sketch that has no labels."""
        self.figures += other.figures
        self._guides += other._guides

    def is_vacant(self, centre: XY, radius: float) -> bool:
        """Whether a bubble would be clear of the labels: a cheap way to thin out choices."""
        x, y = centre
        return self._taken.is_clear(((x - radius, y - radius, x + radius, y + radius, None),))

    def reserve(self, corners: Quad) -> None:
        """Keep later labels out of a parallelogram."""
        self._taken.patches.append(patch(corners))

    def line(self, layer: Layer, *corners: XY, closed: bool = False) -> None:
        self.figures.append(line := Line(layer, corners, closed))
        if layer is Layer.LEADER:
            self._leaders.patches += strokes_of((line,))

    def guide(self, layer: Layer, *corners: XY) -> None:
        """A line that will be broken wherever a label lies on it."""
        self._guides.append(Line(layer, corners))

    def outline(self, layer: Layer, geometry: BaseGeometry) -> None:
        """Draw the edges of a geometry that is given in metres."""
        for part in parts_of(geometry):
            if isinstance(part, shapely.Polygon):
                self.figures += [Line(layer, ring, True) for ring in self._rings(part)]
            elif len(set(corners := self.paper(shapely.get_coordinates(part)))) > 1:
                self.figures.append(Line(layer, corners))

    def fill(self, layer: Layer, geometry: BaseGeometry) -> None:
        for part in parts_of(geometry):
            if isinstance(part, shapely.Polygon) and part.area:
                outer, *holes = self._rings(part)
                self.figures.append(Fill(layer, outer, tuple(holes)))

    def place(self, choices: Iterable[Label], avoid: Obstacle | None = None) -> None:
        """Add the first choice that is clear of other labels.

        Prefer one that is also clear of leaders and of what there is to `avoid`, and whose own
        leader crosses no label.
        """
        first: Label = ()
        second_best: Label = ()
        patience = PATIENCE
        for label in choices:
            first = first or label
            if second_best and (not label or (patience := patience - 1) < 0):
                break
            lettering = lettering_of(label)
            if not self._taken.is_clear(lettering):
                continue
            second_best = second_best or label
            if (
                self._leaders.is_clear(lettering)
                and self._taken.is_clear(strokes := strokes_of(label))
                and (avoid is None or not avoid.meets(lettering))
            ):
                return self._add(label, lettering, strokes)
        return self.add(*(second_best or first))

    def dimension(
        self, start: XY, end: XY, offset: float, free_ends: Sequence[int] = (-1, 1)
    ) -> None:
        """Dimension two points.

        A number with no room between them goes past one of the `free_ends` (-1 for the start,
        1 for the end), or else under or over the line.
        """
        length, run = math.dist(start, end), bearing(start, end)
        value = length * (self.scale or 1)
        if value < SHORTEST_DIMENSION:
            return
        text, angle = str(round(round(1000 * value) / 1000)), readable(run)
        middle = step(midway(start, end), run, 0, offset)
        self.place(
            (Dimension(start, end, offset, Text(text, at, 0.5, angle)),)
            for slide, lift in _spots_for_number(length, text_width(text), free_ends)
            for at in [step(step(middle, run, slide), angle, 0, lift)]
        )

    def chain(
        self, points: Sequence[XY], offset: float, skip: Container[int] = (), overhang: bool = True
    ) -> None:
        """Dimension points in a row, but for the links in `skip`. Short links give way.

        With `overhang`, their numbers go past the ends of the chain for choice.
        """
        links = [(n, *link, math.dist(*link)) for n, link in enumerate(pairwise(points))]
        links = [link for link in links if link[3] * (self.scale or 1) >= 1]
        beyond = math.inf if overhang else 0.0
        lengths = [beyond, *[round(link[3], 3) for link in links], beyond]
        for rank in sorted(range(len(links)), key=lengths[1:].__getitem__, reverse=True):
            n, start, end, _ = links[rank]
            if n not in skip:
                sides = (-1, 1) if lengths[rank] >= lengths[rank + 2] else (1, -1)
                free = [side for side in sides if lengths[rank + 1 + side] > ROOMY_LINK]
                self.dimension(start, end, offset, free)

    @property
    def extent(self) -> Box:
        figures, guides, patches = self._measured
        points = list(self._extent)
        for figure in self.figures[figures:] + self._guides[guides:]:
            if type(figure) is not Text:  # words are among the patches
                points += figure.trace if type(figure) is Dimension else figure.corners
        for left, bottom, right, top, _ in self._lettering[patches:]:
            points += (left, bottom), (right, top)
        box = box_around(points)
        self._extent = box[:2], box[2:]
        self._measured = len(self.figures), len(self._guides), len(self._lettering)
        return box

    def view(self) -> View:
        fills: list[Figure] = []  # they go first, so that they hide nothing
        rest: list[Figure] = []
        lines, leader = list(self._guides), Layer.LEADER
        for figure in self.figures:
            if type(figure) is Line and figure.layer is leader and not figure.closed:
                lines.append(figure)
            else:
                (fills if type(figure) is Fill else rest).append(figure)
        figures = (*fills, *broken(lines, self._lettering), *rest)
        return View(tuple(map(_shared, figures)), self.scale, self.extent)

    def _rings(self, polygon: shapely.Polygon) -> list[tuple[XY, ...]]:
        corners = self.paper(shapely.get_coordinates(polygon))
        if not shapely.get_num_interior_rings(polygon):
            return [corners[:-1]] if corners else []
        ends = accumulate(
            shapely.get_num_coordinates(shapely.get_rings(polygon)).tolist(), initial=0
        )
        return [corners[first : last - 1] for first, last in pairwise(ends)]


@lru_cache(maxsize=1 << 16)
def _shared(figure: Figure) -> Figure:
    """The first that was equal to it. Details repeat, so this saves most of a set's memory."""
    return figure


def _spots_for_number(length: float, width: float, free_ends: Sequence[int]) -> Iterator[XY]:
    """Along a dimension line from its middle, and up from it, the best first."""
    spare, aside = (length - width) / 2, length / 2 + width / 2 + 1.0
    for slide in (0.0, spare / 2, -spare / 2) if spare > 0.3 else [e * aside for e in free_ends]:
        yield slide, LIFT
    # Beneath the line, a number that is too long clears the extension lines' tips.
    yield from ((0.0, tier - OVERSHOOT * (spare < 0 and tier < 0)) for tier in TIERS[1:])
    yield from ((side * aside, tier) for tier in TIERS for side in (-1, 1))


def parts_of(geometry: BaseGeometry) -> Iterable[BaseGeometry]:
    is_single = not isinstance(geometry, BaseMultipartGeometry)
    return (geometry,) if is_single else shapely.get_parts(geometry).tolist()


@lru_cache(maxsize=8192)
def bubble_radius(name: str, height: float = SMALL) -> float:
    return max(1.1 * height, text_width(name, height) / 2 + 0.3 * height)


def bubble(name: str, at: XY, layer: Layer, height: float = SMALL, angle: float = 0) -> Label:
    return Circle(layer, at, bubble_radius(name, height)), Text(name, at, 0.5, angle, height, layer)


def callout_width(mark: str, text: str) -> float:
    return 2 * bubble_radius(mark) + 0.8 + text_width(text)


def callout(mark: str, text: str, at: XY, anchor: float = 0.0, angle: float = 0.0) -> Label:
    """A bar mark in its circle, followed by what there is to say of the bar."""
    radius, layer = bubble_radius(mark), Layer.MARK
    start = step(at, angle, -anchor * callout_width(mark, text)) if anchor else at
    centre = step(start, angle, radius)
    return (
        Circle(layer, centre, radius),
        Text(mark, centre, 0.5, angle, SMALL, layer),
        Text(text, step(start, angle, 2 * radius + 0.8), 0.0, angle),
    )


def joint_callout(marks: Sequence[str], text: str, at: XY, anchor: float = 0.0) -> Label:
    """The same for several marks that share their words."""
    radii = [bubble_radius(mark) for mark in marks[:-1]]
    x = at[0] - anchor * (2 * sum(radii) + callout_width(marks[-1], text))
    figures: list[Figure] = []
    for mark, radius in zip(marks, radii, strict=False):
        figures += bubble(mark, (x + radius, at[1]), Layer.MARK)
        x += 2 * radius
    return *figures, *callout(marks[-1], text, (x, at[1]))


@lru_cache(maxsize=256)
def outwards(count: int, pitch: float) -> tuple[float, ...]:
    """Zero, then steps to either side in turn."""
    return 0.0, *(side * n * pitch for n in range(1, count + 1) for side in (1, -1))
