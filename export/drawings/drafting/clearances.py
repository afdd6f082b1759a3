"""What a view's labels and leaders take up, to tell whether another would be clear of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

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
    """Of the words, and of the circles that are drawn round them."""
    found: list[Patch] = []
    for figure in figures:
        if type(figure) is Dimension:
            figure = figure.label
        if type(figure) is Text:
            text, (x, y), anchor, angle, height, _, bold = figure
            if angle:
                found.append(patch(figure.corners))
                continue
            width, half = text_width(text, height, bold), height * (0.5 + OVERHANG)
            found.append((x - anchor * width, y - half, x + (1 - anchor) * width, y + half, None))
        elif type(figure) is Circle and not figure.filled:
            _, (x, y), radius, _ = figure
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

    def is_clear(self, patches: Iterable[Patch]) -> bool:
        for own in patches:
            left, bottom, right, top, askew = own
            left, right = left - CLEARANCE, right + CLEARANCE
            bottom, top = bottom - CLEARANCE, top + CLEARANCE
            for other in self.around(left, bottom, right, top):
                if (
                    other[1] < top and bottom < other[3] and other[0] < right and left < other[2]
                ) and (not (askew or other[4]) or _are_near(corners_of(own), corners_of(other))):
                    return False
        return True

    def around(self, left: float, bottom: float, right: float, top: float) -> Sequence[Patch]:
        """All that meet a box, among others, and some of them more than once."""
        patches, cells = self.patches, self._cells
        if len(patches) <= FEW:
            return patches
        if self._indexed < len(patches):
            for each in patches[self._indexed :]:
                for cell in _cells(each[0], each[1], each[2], each[3]):
                    cells[cell].append(each)
            self._indexed = len(patches)
        found: list[Patch] = []
        for cell in _cells(left, bottom, right, top):
            found += cells.get(cell, ())
        return found


def _cells(left: float, bottom: float, right: float, top: float) -> Iterable[tuple[int, int]]:
    first, last = math.floor(left / CELL), math.floor(right / CELL)
    low, high = math.floor(bottom / CELL), math.floor(top / CELL)
    if first == last and low == high:
        return ((first, low),)
    return product(range(first, last + 1), range(low, high + 1))


def _are_near(one: Quad, other: Quad) -> bool:
    """Whether they are within the clearance. Unless they overlap, a side of one parts them."""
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
            if gap > 2 * (CLEARANCE + SQUARE) * math.hypot(u, v):
                return False
            overlap = False
    return overlap or bool(shapely.dwithin(*shapely.polygons(np.array([one, other])), CLEARANCE))


def meet(figure: BaseGeometry, patches: Sequence[Patch]) -> bool:
    """The figure should be prepared. Most labels that meet it have a corner in it."""
    corners = np.array([corners_of(each) for each in patches]).reshape(-1, 4, 2)
    if shapely.intersects_xy(figure, corners[..., 0], corners[..., 1]).any():
        return True
    return bool(shapely.intersects(figure, shapely.polygons(corners)).any())
