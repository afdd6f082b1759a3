"""Plane geometry that the readers and the assembler share."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from ..model.arrays import Array
from ..model.building import Point, Point3

GRAIN = 1e-5  # m: overlays are snapped to this, so that faces meant to coincide do
DIGITS = 4  # members are set out to 0.1 mm, which hides the noise of units and placements
REMEMBERED = 4096  # figures: floors repeat, so the same overlays are asked for again and again

_NOTHING = shapely.MultiPolygon()


def polygons(figure: BaseGeometry) -> list[Polygon]:
    if isinstance(figure, Polygon):
        return [figure] if figure.area > GRAIN**2 else []
    parts = figure.geoms if isinstance(figure, BaseMultipartGeometry) else ()
    return [polygon for part in parts for polygon in polygons(part)]


def _areal(figure: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that a snapped overlay leaves, or its hidden precision."""
    if not (parts := polygons(figure)):
        return _NOTHING
    return shapely.set_precision(parts[0] if len(parts) == 1 else shapely.multipolygons(parts), 0.0)


def union(figures: Iterable[BaseGeometry]) -> BaseGeometry:
    distinct = tuple(dict.fromkeys(figures))
    return _union(distinct) if distinct else _NOTHING


@lru_cache(maxsize=REMEMBERED)
def _union(figures: tuple[BaseGeometry, ...]) -> BaseGeometry:
    return _areal(shapely.union_all(figures, grid_size=GRAIN))


@lru_cache(maxsize=REMEMBERED)
def less(figure: BaseGeometry, other: BaseGeometry) -> BaseGeometry:
    return _areal(shapely.difference(figure, other, grid_size=GRAIN))


@lru_cache(maxsize=REMEMBERED)
def common(figure: BaseGeometry, other: BaseGeometry) -> BaseGeometry:
    return _areal(shapely.intersection(figure, other, grid_size=GRAIN))


@lru_cache(maxsize=REMEMBERED)
def overlap(figure: BaseGeometry, other: BaseGeometry) -> float:
    """The area that two figures share."""
    return figure.intersection(other).area


@lru_cache(maxsize=REMEMBERED)
def grown(figure: BaseGeometry, by: float) -> BaseGeometry:
    return figure.buffer(by, join_style="mitre")


@lru_cache(maxsize=REMEMBERED)
def is_wider(figure: BaseGeometry, width: float) -> bool:
    """Whether a circle of this diameter fits in it."""
    return not figure.buffer(-width / 2).is_empty


@lru_cache(maxsize=REMEMBERED)
def without_gaps(figure: BaseGeometry, width: float) -> BaseGeometry:
    if _is_convex(figure):
        return figure
    return union([figure, grown(grown(figure, width / 2), -width / 2)])


def _is_convex(figure: BaseGeometry) -> bool:
    return isinstance(figure, Polygon) and figure.convex_hull.area - figure.area < GRAIN**2


def without_slivers(figure: BaseGeometry, width: float) -> BaseGeometry:
    return common(figure, grown(grown(figure, -width / 2), width / 2))


@lru_cache(maxsize=REMEMBERED)
def hull(figure: BaseGeometry) -> Polygon:
    """Empty for a figure with no area."""
    convex = figure.convex_hull
    return convex if isinstance(convex, Polygon) else Polygon()


def cells(lines: BaseGeometry) -> list[Polygon]:
    """The faces between lines that are cut wherever they cross."""
    return polygons(shapely.polygonize([lines]))


@lru_cache(maxsize=REMEMBERED)
def tidy(outline: Polygon) -> Polygon:
    """Without needless corners, and starting from the same one however it was made."""
    simple = outline.normalize().simplify(10 * GRAIN)
    snapped = polygons(shapely.set_precision(simple, 10.0**-DIGITS))
    largest = max(snapped, key=lambda part: part.area, default=outline)
    return polygons(shapely.set_precision(largest, 0.0).normalize())[0]


@lru_cache(maxsize=REMEMBERED)
def spot(point: Point) -> shapely.Point:
    return shapely.Point(point)


def xy(point: shapely.Point) -> Point:
    return point.x, point.y


def point2(point: Sequence[float] | Array) -> Point:
    return round(float(point[0]), DIGITS) + 0.0, round(float(point[1]), DIGITS) + 0.0


def point3(point: Sequence[float] | Array, z: float) -> Point3:
    return *point2(point), round(float(z), DIGITS) + 0.0


def distinct_rows(rows: Array) -> Array:
    """In order. It is `np.unique` along the first axis, at a fifth of the time."""
    ordered = rows[np.lexsort(rows.T[::-1])]
    fresh = np.ones(len(ordered), dtype=bool)
    fresh[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    return np.asarray(ordered[fresh])


def cross(first: Array, second: Array) -> float:
    return float(first[0] * second[1] - first[1] * second[0])


def cross3(first: Array, second: Array) -> Array:
    """For one pair, numpy's own takes ten times as long."""
    (a, b, c), (x, y, z) = first.tolist(), second.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])


def forwards(direction: Array) -> Array:
    """The sense that runs towards +x, or towards +y where the direction is nearer to y."""
    x, y = direction[:2]
    return direction if (x if abs(x) >= abs(y) - GRAIN else y) > 0 else -direction


class Line:
    """A line in plan. A station is a distance along it from its origin.

    It keeps plain floats as well, which for two numbers at a time are much quicker than arrays.
    """

    __slots__ = ("_dx", "_dy", "_x", "_y", "along", "origin")

    def __init__(self, origin: Array, along: Array) -> None:
        self.origin, self.along = origin, along
        self._x, self._y = float(origin[0]), float(origin[1])
        self._dx, self._dy = float(along[0]), float(along[1])

    @classmethod
    def through(cls, start: Sequence[float] | Array, end: Sequence[float] | Array) -> "Line":
        x, y = end[0] - start[0], end[1] - start[1]
        length = math.hypot(x, y)
        return cls(np.array(start[:2], dtype=float), np.array([x / length, y / length]))

    def at(self, station: float) -> Array:
        return np.array(self.place(station))

    def place(self, station: float) -> Point:
        return self._x + station * self._dx, self._y + station * self._dy

    def station(self, point: Sequence[float] | Array) -> float:
        return float((point[0] - self._x) * self._dx + (point[1] - self._y) * self._dy)

    def offset(self, point: Sequence[float] | Array) -> float:
        """Positive to the left."""
        return float((point[1] - self._y) * self._dx - (point[0] - self._x) * self._dy)

    def sine(self, other: "Line") -> float:
        return abs(self._dx * other._dy - self._dy * other._dx)

    def crossing(self, other: "Line") -> float:
        """The station at which a line that is not parallel meets this one."""
        across = (other._x - self._x) * other._dy - (other._y - self._y) * other._dx
        return across / (self._dx * other._dy - self._dy * other._dx)

    def extent(self, figure: BaseGeometry) -> tuple[float, float]:
        stations = ((shapely.get_coordinates(figure) - self.origin) @ self.along).tolist()
        return min(stations), max(stations)

    def strip(self, low: float, high: float, width: float) -> Polygon:
        (a, b), (c, d) = self.place(low), self.place(high)
        x, y = -self._dy * width / 2, self._dx * width / 2
        return _polygon((a - x, b - y), (c - x, d - y), (c + x, d + y), (a + x, b + y))


@lru_cache(maxsize=REMEMBERED)
def _polygon(*corners: Point) -> Polygon:
    return Polygon(corners)


class Box(NamedTuple):
    """The smallest rectangle round a figure."""

    centre: Array
    along: Array  # the direction of the longer side
    length: float
    width: float

    @classmethod
    @lru_cache(maxsize=REMEMBERED)
    def around(cls, figure: BaseGeometry) -> "Box":
        corners = shapely.get_coordinates(shapely.oriented_envelope(figure))[:4]
        short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: math.hypot(*side))
        length = math.hypot(*long)
        return cls(corners.mean(axis=0), forwards(long / length), length, math.hypot(*short))


def clusters(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The groups of the numbers below `count` that the links join, each in order."""
    leaders = list(range(count))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = index = leaders[leaders[index]]
        return index

    for first, second in links:
        leaders[leader(first)] = leader(second)
    groups: dict[int, list[int]] = {}
    for index in range(count):
        groups.setdefault(leader(index), []).append(index)
    return list(groups.values())
