"""A wall and its bars in the frame of its drawing: right and up on the section, then height."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Role
from ....model.arrays import Array, Mask
from ....model.building import Column, Leg, Wall
from ....model.idealisation.walls import MEET
from ..details.cage import Placed, cage_signature, place
from ..job import Job, fingerprint
from ..wording import Wording


@dataclass(frozen=True, eq=False)
class Setting:
    job: Job
    wall: Wall
    columns: tuple[Column, ...]

    @cached_property
    def turn(self) -> float:
        """Radians: what lays the longest leg level."""
        leg = max(self.wall.legs, key=lambda leg: round(leg.axis.length, 3))
        x, y = np.subtract(leg.end, leg.start)
        return (math.atan2(y, x) + math.pi / 4) % math.pi - math.pi / 4

    @cached_property
    def axes(self) -> Array:
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    @cached_property
    def origin(self) -> Array:
        return np.array([*self.wall.outline.centroid.coords[0], self.wall.bottom])

    @property
    def words(self) -> Wording:
        return self.job.words.of("walls")

    @property
    def height(self) -> float:
        return self.wall.top - self.wall.bottom

    def _local(self, points: Array) -> Array:
        return np.asarray((points - self.origin[:2]) @ self.axes[:2, :2].T)

    @cached_property
    def outline(self) -> BaseGeometry:
        parts = [self.wall.outline, *(column.footprint for column in self.columns)]
        joined = shapely.union_all([part.buffer(MEET, join_style="mitre") for part in parts])
        body = joined.buffer(-MEET, join_style="mitre").simplify(1e-4)
        return shapely.transform(body, self._local)

    @cached_property
    def legs(self) -> list["LegFrame"]:
        return [self._leg(leg) for leg in self.wall.legs]

    def _leg(self, leg: Leg) -> "LegFrame":
        start, end = self._local(np.array([leg.start, leg.end]))
        along = (end - start) / leg.axis.length
        along *= 1 if along @ (1.0, 0.5) > 0 else -1
        middle, reach = (start + end) / 2, self.outline.length
        line = shapely.LineString([middle - reach * along, middle + reach * along])
        pieces = shapely.get_parts(shapely.line_merge(line.intersection(self.outline)))
        own = min(
            pieces, key=shapely.Point(middle).distance, default=shapely.LineString([start, end])
        )
        stations = (shapely.get_coordinates(own) - middle) @ along
        first = middle + stations.min() * along
        return LegFrame(first, along, float(np.ptp(stations)), leg.thickness)

    @cached_property
    def cage(self) -> list[Placed]:
        return place(self.job.bars_of([self.wall.id]), self.origin, self.axes)

    def sets(self, *roles: Role) -> list[Placed]:
        return [placed for placed in self.cage if placed.bar.role in roles]

    def signature(self) -> Hashable:
        corners = sorted(map(fingerprint, shapely.get_coordinates(self.outline)))
        shape = fingerprint([self.height, self.turn]), frozenset(corners)
        cage = cage_signature(self.job.bars_of([self.wall.id]), self.origin, self.axes)
        return shape, self.job.traits(self.wall.id), cage


@dataclass(frozen=True, eq=False)
class LegFrame:
    """A leg from face to face. `u` runs along it, and `v` to its left."""

    start: Array
    along: Array
    length: float
    thickness: float

    @property
    def across(self) -> Array:
        return np.array([-self.along[1], self.along[0]])

    def at(self, u: float, v: float = 0.0) -> Array:
        return np.asarray(self.start + u * self.along + v * self.across)

    def local(self, points: Array) -> Array:
        """(..., 2): u and v of points whose first two coordinates are on the section."""
        return np.asarray((points[..., :2] - self.start) @ np.array([self.along, self.across]).T)

    def holds(self, points: Array) -> Mask:
        u, v = np.moveaxis(self.local(points), -1, 0)
        return np.asarray((np.abs(v) < self.thickness / 2) & (u > 0) & (u < self.length))

    def runs_along(self, placed: Placed) -> bool:
        """Whether the longest straight of a set's bars lies in this leg's plane."""
        path = placed.paths[0]
        runs = np.diff(path, axis=0)
        main = np.linalg.norm(runs, axis=1).argmax()
        in_plane = abs(runs[main, :2] @ self.across) < 0.3 * abs(runs[main, :2] @ self.along)
        return bool(in_plane and self.holds(path[main] + runs[main] / 2))
