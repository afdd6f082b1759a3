"""Footings that are cast as one block, and the loads that stand on each."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import Footing, Material
from ....model.graphs import components
from ...basis import Basis
from .loads import SAME_SEAT, SEAT_HEIGHT, Load, footings_under

TOUCH = 0.02  # m: footings or members that are this near act together
RECTANGULAR = 0.995  # share of its bounding rectangle that a rectangle fills, after rounding
RIGID_OVERHANG = 4.0  # over the depth: up to this a pad bends too little to shift its pressure
SOLID = 0.7  # share of its convex hull that a stem fills, if no part of the pad spans within it
LEAST_SEAT = 0.002  # m²: less contact than this carries nothing


class Stem(NamedTuple):
    """A column or wall, with those that touch it. It punches as one."""

    name: str
    region: BaseGeometry
    loads: tuple[int, ...]


def stems(loads: Sequence[Load]) -> tuple[Stem, ...]:
    if len(loads) == 1:
        return (Stem(loads[0].member.id, loads[0].region, (0,)),)
    return _stems(tuple(loads))


@lru_cache(maxsize=16)  # a footing's form, its factor and its probes all ask
def _stems(loads: tuple[Load, ...]) -> tuple[Stem, ...]:
    regions = np.array([load.region for load in loads], dtype=object)
    labels = components(len(loads), shapely.STRtree(regions).query(regions, "dwithin", TOUCH).T)
    found = []
    for label in range(labels.max(initial=-1) + 1):
        own = np.flatnonzero(labels == label).tolist()
        region = shapely.union_all(regions[own]) if len(own) > 1 else regions[own[0]]
        found.append(Stem(loads[own[0]].member.id, region, tuple(own)))
    return tuple(found)


def main_axes(figure: BaseGeometry) -> Array:
    """(2, 2): unit vectors along the sides of its least rectangle, the first nearer to x."""
    corners = shapely.get_coordinates(figure.minimum_rotated_rectangle)
    dx, dy = corners[1] - corners[0]
    angle = round((math.atan2(dy, dx) + math.pi / 4) % (math.pi / 2) - math.pi / 4, 6)
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def own_weight(material: Material, depth: float, basis: Basis) -> float:
    """Of a footing with its backfill, in kPa."""
    soil = basis.settings.soil
    return basis.unit_weight(material) * depth + soil.unit_weight_kN_m3 * soil.backfill_m


@dataclass(frozen=True, eq=False)
class Block:
    """Its own coordinates start at its centroid and run along `axes`."""

    footings: tuple[Footing, ...]
    outline: Polygon
    loads: tuple[Load, ...] = ()

    @property
    def name(self) -> str:
        return self.footings[0].id

    @property
    def top(self) -> float:
        return self.footings[0].top

    @property
    def depth(self) -> float:
        return self.footings[0].depth

    @cached_property
    def centre(self) -> Array:
        """(3,): the centroid of the underside."""
        return np.array([*self.outline.centroid.coords[0], self.top - self.depth])

    @cached_property
    def axes(self) -> Array:
        return main_axes(self.outline)

    def weight(self, basis: Basis) -> float:
        return own_weight(self.footings[0].material, self.depth, basis)

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.centre[:2]) @ self.axes.T)

    @cached_property
    def plan(self) -> Polygon:
        return shapely.transform(self.outline, self.local)

    @cached_property
    def sides(self) -> Array:
        return np.asarray(np.ptp(shapely.get_coordinates(self.plan), axis=0))

    @property
    def hull(self) -> Array:
        """The corners of its convex hull: a closed ring, anticlockwise."""
        return shapely.get_coordinates(shapely.orient_polygons(self.plan.convex_hull))

    @cached_property
    def stems(self) -> tuple[Stem, ...]:
        return stems(self.loads)

    @cached_property
    def is_pad(self) -> bool:
        """A rectangular pad, which bears on its effective area."""
        rectangular = self.outline.area > RECTANGULAR * self.sides.prod()
        return bool(rectangular) and all(footing.form == "pad" for footing in self.footings)

    @cached_property
    def is_rigid(self) -> bool:
        """A stocky pad under one solid stem: four cantilevers."""
        if not self.is_pad or len(self.stems) != 1:
            return False
        seat = self.stems[0].region
        corners = self.local(shapely.get_coordinates(seat))
        overhang = (self.sides / 2 - np.array([corners.max(axis=0), -corners.min(axis=0)])).max()
        solid = seat.area > SOLID * seat.convex_hull.area
        return bool(solid and overhang <= RIGID_OVERHANG * self.depth)


def blocks(footings: Sequence[Footing], loads: Sequence[Load]) -> list[Block]:
    """A load that stands on none of them is left out: it has no footing yet."""
    found = _cast_together(footings)
    index = {footing.id: i for i, block in enumerate(found) for footing in block.footings}
    carried: dict[int, list[Load]] = defaultdict(list)
    for load in loads:
        under = [i for i in dict.fromkeys(map(index.get, footings_under(load))) if i is not None]
        if not under and any(footings_under(load)):  # on the end of a beam, over a footing
            under = _beneath(load, found)
        seats = {i: load.region.intersection(found[i].outline) for i in under}
        seats = {i: seat for i, seat in seats.items() if seat.area > LEAST_SEAT}
        if len(seats) > 1:
            for i, share in zip(seats, load.shared(list(seats.values())), strict=True):
                carried[i].append(share)
        elif seats:
            [(i, seat)] = seats.items()
            carried[i].append(replace(load, region=seat))
        elif under:  # it overhangs, and reaches the footing through the rest of its member
            i = min(under, key=lambda i: found[i].outline.distance(load.region))
            edge = shapely.shortest_line(found[i].outline, load.region).coords[0]
            seat = shapely.Point(edge).buffer(SAME_SEAT).intersection(found[i].outline)
            carried[i].append(replace(load, region=seat))
    return [replace(block, loads=tuple(carried[i])) for i, block in enumerate(found)]


def _beneath(load: Load, found: Sequence[Block]) -> list[int]:
    near = [
        index
        for index, block in enumerate(found)
        if block.centre[2] <= load.point[2] <= block.top + SEAT_HEIGHT
        and block.outline.dwithin(load.region, SAME_SEAT)
    ]
    return sorted(near, key=lambda index: found[index].outline.area)[:1]


def _as_one(footings: Sequence[Footing]) -> BaseGeometry:
    grown = shapely.union_all([f.outline.buffer(TOUCH, join_style="mitre") for f in footings])
    return grown.buffer(-TOUCH, join_style="mitre").simplify(1e-6)


def _cast_together(footings: Sequence[Footing]) -> list[Block]:
    """Those that touch, with one top, one depth and one concrete."""
    outlines = np.array([footing.outline for footing in footings], dtype=object)

    def alike(first: Footing, second: Footing) -> bool:
        step = max(abs(first.top - second.top), abs(first.depth - second.depth))
        return step < TOUCH / 4 and first.material.fck == second.material.fck

    near = shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH).T
    labels = components(len(footings), [p for p in near if alike(*(footings[i] for i in p))])
    found = []
    for label in range(labels.max(initial=-1) + 1):
        own = [footings[i] for i in np.flatnonzero(labels == label).tolist()]
        whole = _as_one(own) if len(own) > 1 else None
        if isinstance(whole, Polygon):
            found.append(Block(tuple(own), whole))
        else:
            found += [Block((footing,), footing.outline) for footing in own]
    return found
