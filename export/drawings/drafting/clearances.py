"""What a view's labels and leaders take up, to tell whether another would be clear of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import floor, hypot
from typing import TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from .figures import OVERHANG, XY, Circle, Dimension, Figure, Layer, Line, Text, text_width

CELL = 32.0  # mm: the mesh of the index
FEW = 40  # patches: looking at them all is quicker than keeping an index
CLEARANCE = 0.25  # mm round a label, so that two numbers are not read as one
SQUARE = 1e-9  # mm of round-off, over a side that runs with the paper's edge

Quad: TypeAlias = tuple[XY, ...]  # a parallelogram, which may have no width
# Left, bottom, right and top, then the corners of what lies askew in that box.
Patch: TypeAlias = tuple[float, float, float, float, Quad | None]


def patch(corners: Quad) -> Patch:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = corners
    left, _, _, right = sorted((x0, x1, x2, x3))
    bottom, _, _, top = sorted((y0, y1, y2, y3))
    is_upright = abs(x1 - x0) < SQUARE or abs(y1 - y0) < SQUARE
    return left, bottom, right, top, None if is_upright else corners


def corners_of(patch: Patch) -> Quad:
    left, bottom, right, top, askew = patch
    return askew or ((left, bottom), (right, bottom), (right, top), (left, top))


def lettering_of(figures: Iterable[Figure]) -> list[Patch]:
    """Of the words. A name in a bubble needs no more than the bubble's."""
    found: list[Patch] = []
    bubble: XY | None = None
    for figure in figures:
        if type(figure) is Dimension:
            figure = figure.label
        if type(figure) is Text and figure.at != bubble:
            text, (x, y), anchor, angle, height, _, bold = figure
            if angle:
                found.append(patch(figure.corners))
                continue
            width, half = text_width(text, height, bold), height * (0.5 + OVERHANG)
            found.append((x - anchor * width, y - half, x + (1 - anchor) * width, y + half, None))
        elif type(figure) is Circle and not figure.filled:
            _, bubble, radius, _ = figure
            x, y = bubble
            found.append((x - radius, y - radius, x + radius, y + radius, None))
    return found


def strokes_of(figures: Iterable[Figure]) -> list[Patch]:
    """Of each straight of each leader."""
    found: list[Patch] = []
    for figure in figures:
        if type(figure) is Line and figure.layer is Layer.LEADER and not figure.closed:
            start = figure.corners[0]
            for end in figure.corners[1:]:
                found.append(stroke(start, end))
                start = end
    return found


def stroke(start: XY, end: XY) -> Patch:
    (left, bottom), (right, top) = start, end
    if right < left:
        left, right = right, left
    if top < bottom:
        bottom, top = top, bottom
    is_upright = right - left < SQUARE or top - bottom < SQUARE
    return left, bottom, right, top, None if is_upright else (start, end, end, start)


class Taken:
    """Patches, which are looked up by the cells of a mesh once there are many."""

    def __init__(self, patches: Iterable[Patch] = ()) -> None:
        self.patches = list(patches)  # only ever added to
        self._cells: dict[tuple[int, int], list[Patch]] = defaultdict(list)
        self._indexed = 0

    def is_clear(self, patches: Iterable[Patch], by: float = CLEARANCE) -> bool:
        for own in patches if self.patches else ():
            left, bottom, right, top, askew = own
            left, bottom, right, top = left - by, bottom - by, right + by, top + by
            for other in self.around(left, bottom, right, top):
                if other[1] >= top or bottom >= other[3] or other[0] >= right or left >= other[2]:
                    continue
                if not (askew or other[4]) or _are_near(corners_of(own), corners_of(other), by):
                    return False
        return True

    def around(self, left: float, bottom: float, right: float, top: float) -> Sequence[Patch]:
        """All that meet a box, among others, and some of them more than once."""
        patches, cells = self.patches, self._cells
        if len(patches) <= FEW:
            return patches
        if self._indexed < len(patches):
            self._index()
        first, last = floor(left / CELL), floor(right / CELL)
        low, high = floor(bottom / CELL), floor(top / CELL)
        if first == last and low == high:
            return cells[first, low]
        found: list[Patch] = []
        for column in range(first, last + 1):
            for row in range(low, high + 1):
                found += cells.get((column, row), ())
        return found

    def _index(self) -> None:
        for each in self.patches[self._indexed :]:
            rows = range(floor(each[1] / CELL), floor(each[3] / CELL) + 1)
            for column in range(floor(each[0] / CELL), floor(each[2] / CELL) + 1):
                for row in rows:
                    self._cells[column, row].append(each)
        self._indexed = len(self.patches)


def _are_near(one: Quad, other: Quad, by: float) -> bool:
    """Whether they are within a distance. Unless they overlap, a side of one parts them."""
    (x0, y0), (x1, y1), (x2, y2), _ = one
    (x3, y3), (x4, y4), (x5, y5), _ = other
    sides = (x1 - x0, y1 - y0), (x2 - x1, y2 - y1), (x4 - x3, y4 - y3), (x5 - x4, y5 - y4)
    apart_x, apart_y = x0 + x2 - x3 - x5, y0 + y2 - y3 - y5  # twice that of their centres
    overlap = True
    for u, v in sides:
        gap = abs(u * apart_y - v * apart_x)  # across this side, times twice its length
        for x, y in sides:
            gap -= abs(u * y - v * x)
        if gap > 0:
            if gap > 2 * (by + SQUARE) * hypot(u, v):
                return False
            overlap = False
    return overlap or shapely.Polygon(one).dwithin(shapely.Polygon(other), by)


def straights(lines: Iterable[BaseGeometry]) -> Array:
    """(straights, 2, 2): the ends of each."""
    parts = shapely.get_parts(np.array(list(lines), dtype=object))
    points, part = shapely.get_coordinates(parts, return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[part[:-1] == part[1:]])


class Obstacle:
    """Areas of the building, given in metres, that labels are better kept off."""

    def __init__(self, figure: BaseGeometry, per_metre: float) -> None:
        self._figure = shapely.transform(figure, lambda points: points * per_metre)
        shapely.prepare(self._figure)
        sides = straights(shapely.get_rings(shapely.get_parts(self._figure)))
        self._sides = Taken(stroke(start, end) for start, end in sides.tolist())

    def meets(self, patches: Sequence[Patch]) -> bool:
        if not self._sides.is_clear(patches, SQUARE):
            return True
        # Each is now wholly in it or wholly out of it.
        xs = [(left + right) / 2 for left, _, right, _, _ in patches]
        ys = [(bottom + top) / 2 for _, bottom, _, top, _ in patches]
        return any(shapely.intersects_xy(self._figure, xs, ys).tolist())
