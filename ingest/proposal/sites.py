"""How well a place suits a column that runs through the storeys. One in a wall junction costs 1."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Point
from ..plan import grown, polygons, union
from .runs import Runs
from .tiers import Tier

LONGEST_SPAN = 6.8  # m, as a rule
LONGEST_OVER_A_ROOM = 9.7  # m, to keep a tall room free of columns
HALF_COLUMN = 0.18  # m
NUDGE = 0.09  # m that a column can be moved off its beams' lines
IN_JUNCTION, IN_WALL, AT_AN_EDGE, IN_A_ROOM, IN_THE_WAY = 1.0, 1.3, 2.0, 3.0, 4.0
BLOCKING = 8.0  # in a door, a window or a stair
PASSAGE = 1.1  # m: a column nearer than this to a wall, and not in it, is in the way


class Sites:
    def __init__(self, tiers: Sequence[Tier], regions: Sequence[BaseGeometry]) -> None:
        """`regions` are those of the new frame, by storey."""
        self.tiers, self.regions = tiers, regions
        lowest = min(tier.height for tier in tiers)  # a deep beam must leave headroom
        self.longest = float(np.interp(lowest, (3.2, 4.2), (LONGEST_SPAN, LONGEST_OVER_A_ROOM)))
        # A column runs through every storey under the highest floor that it holds.
        self.reach = [grown(union(regions[index:]), 0.3) for index in range(len(tiers))]
        self.rims = [region.simplify(0.01).boundary for region in regions if region.area]
        self.walls = [Runs(tier.masonry) for tier in tiers]
        self.trees = [shapely.STRtree([run.axis for run in tier.masonry]) for tier in tiers]
        stairs = [grown(tier.stairs, -HALF_COLUMN * 2) for tier in tiers]
        blocked = [p for tier in tiers for p in polygons(tier.openings)]
        self.blocked = shapely.STRtree([*blocked, *polygons(union(stairs))])
        self.corners = shapely.multipoints(shapely.get_coordinates(self.rims))
        self.own = union(tier.uprights for tier in tiers)
        shapely.prepare([*self.reach, self.own])
        self._known: dict[Point, float] = {}

    def cost(self, point: Point) -> float:
        key = round(point[0], 2), round(point[1], 2)
        if key not in self._known:
            self._known[key] = self._cost(shapely.Point(point))
        return self._known[key]

    def on_a_rim(self, point: Point) -> bool:
        return bool(shapely.dwithin(self.rims, shapely.Point(point), 0.3).any())

    def is_corner(self, point: Point) -> bool:
        """Whether the outline of some storey turns there."""
        return bool(shapely.dwithin(self.corners, shapely.Point(point), 0.05))

    def passes(self, point: Point, along: Array) -> bool:
        """Whether a line runs on to both sides of a point, in every storey that reaches it."""
        spots = shapely.points(point + np.outer((0, 1, -1), along) * 0.3)
        inside = shapely.dwithin(np.array(self.regions)[:, None], spots, 0.05)
        return bool((inside.all(axis=1) == inside[:, 0]).all())

    def nudge(self, point: Point, half: float) -> Array:
        """The move that takes a column out of the openings beside it."""
        spot = shapely.Point(point)
        near = self.blocked.geometries.take(self.blocked.query(spot, "dwithin", half))
        aways = -np.diff(shapely.get_coordinates(shapely.shortest_line(spot, near)), axis=0)[::2]
        gaps = np.hypot(*aways.T).clip(1e-6)[:, None]
        moves = aways / gaps * (half - gaps)
        return np.asarray(moves.max(axis=0, initial=0) + moves.min(axis=0, initial=0))

    def _cost(self, spot: shapely.Point) -> float:
        if self.own.dwithin(spot, 0.05):
            return 0.0
        costs = [
            self._in_storey(index, spot)
            for index, reach in enumerate(self.reach)
            if reach.contains(spot)
        ]
        cost = (sum(costs) / len(costs) + min(costs)) / 2 if costs else IN_A_ROOM
        near = self.blocked.geometries.take(self.blocked.query(spot, "dwithin", HALF_COLUMN))
        if len(near):
            clear = float(shapely.distance(near, spot).min())
            cost += float(np.interp(clear, (0.03, NUDGE, HALF_COLUMN), (BLOCKING - 1, 0.8, 0)))
        return cost + IN_THE_WAY * bool(self.own.dwithin(spot, PASSAGE))

    def _in_storey(self, index: int, spot: shapely.Point) -> float:
        walls, tree = self.walls[index], self.trees[index]
        near = tree.query(spot, "dwithin", PASSAGE)
        gaps = shapely.distance(tree.geometries.take(near), spot) - walls.widths[near] / 2
        along = walls.along[near[gaps <= HALF_COLUMN]]
        if len(along):
            return IN_JUNCTION if np.abs(along @ along[0]).min() < 0.9 else IN_WALL
        if self.on_a_rim((spot.x, spot.y)):
            return AT_AN_EDGE
        return IN_THE_WAY if len(near) else IN_A_ROOM
