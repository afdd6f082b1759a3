"""What the frame puts on the ground, member by member.

An action is (Fx, Fy, Fz, Mx, My, Mz) on the foundation, in the building's axes, with z upward.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import Beam, Column, Member, Wall
from ....model.sections import area_moments
from ...analysis import Analysis

POINT_SPACING = 0.15  # m between the points that stand for a loaded area
FILLED = 0.999  # share of its least rectangle that an area fills, if it is that rectangle
SAME_SEAT = 0.3  # m: a beam that ends this near to a column, wall or other beam loads its seat
SEAT_HEIGHT = 1.6  # m: how far above or below each other such members may end


@dataclass(frozen=True, eq=False)
class Load:
    """The foot of a column or of a wall's leg, or the ends of beams."""

    member: Member
    region: BaseGeometry
    point: Array  # (3,): what the moments are about
    static: Array  # (cases, 6)
    shaken: Array  # (seismic cases, 6)
    tied: bool = False  # tie beams take its moment, which makes theirs a common foundation

    @property
    def upright(self) -> bool:
        return isinstance(self.member, Column | Wall)

    @cached_property
    def spread(self) -> tuple[Array, Array]:
        """Points (points, 2) in the loaded area, and the area that each stands for."""
        return _spread(self.region)

    def about(self, point: Array) -> "Load":
        arm = self.point - point
        static, shaken = moved(self.static, arm), moved(self.shaken, arm)
        return replace(self, point=point, static=static, shaken=shaken)

    def plus(self, other: "Load") -> "Load":
        other = other.about(self.point)
        return replace(self, static=self.static + other.static, shaken=self.shaken + other.shaken)

    def shared(self, parts: Sequence[BaseGeometry]) -> list["Load"]:
        """What bears on each part of its region, with a stress that varies linearly over them."""
        integrals = np.array([_integrals(part, self.point) for part in parts])
        loads = []
        for part, own in zip(parts, integrals, strict=True):
            share = np.eye(6) * own[0, 0] / integrals[:, 0, 0].sum()
            share[2:5, 2:5] = np.linalg.solve(integrals.sum(axis=0), own)
            static, shaken = self.static @ share, self.shaken @ share
            loads.append(replace(self, region=part, static=static, shaken=shaken))
        return loads


@lru_cache(maxsize=1024)
def _spread(region: BaseGeometry) -> tuple[Array, Array]:
    """A grid over its least rectangle, cut to the region: a load beside it may be off the footing,
    and would be missed in punching at the face."""
    around = region.minimum_rotated_rectangle
    corners = shapely.get_coordinates(around)
    sides = corners[[1, 3]] - corners[0]
    counts = np.ceil(np.linalg.norm(sides, axis=1) / POINT_SPACING).clip(2)
    shares = np.stack(np.meshgrid(*((np.arange(n) + 0.5) / n for n in counts)), axis=-1)
    middles = corners[0] + shares.reshape(-1, 2) @ sides
    if region.area > FILLED * around.area:
        return middles, np.full(len(middles), region.area / len(middles))
    offsets = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)]) / (2 * counts) @ sides
    cells = shapely.polygons(middles[:, None] + offsets)
    parts = shapely.get_parts(shapely.intersection(cells, region))
    parts = parts[shapely.area(parts) > 0]
    centres = shapely.centroid(parts)
    centres = np.where(shapely.covers(parts, centres), centres, shapely.point_on_surface(parts))
    return shapely.get_coordinates(centres), shapely.area(parts)


def footings_under(load: Load) -> tuple[str, ...]:
    """What its member names as its support there."""
    member = load.member
    if isinstance(member, Beam):
        at_end = math.dist(load.point, member.end) < math.dist(load.point, member.start)
        return (member.supports[at_end] or "",)
    if isinstance(member, Column):
        return (member.stands_on or "",)
    return member.stands_on if isinstance(member, Wall) else ()


def _integrals(region: BaseGeometry, about: Array) -> Array:
    """(3, 3): Fz, Mx and My of the stresses 1, y and −x."""
    parts = shapely.get_parts(affinity.translate(region, -about[0], -about[1]))
    area, x, y, xx, yy, xy = np.sum([area_moments(p) for p in parts if p.area > 0], axis=0)
    return np.array([[area, y, -x], [y, yy, -xy], [-x, -xy, xx]])


def moved(actions: Array, arm: Array) -> Array:
    """The same actions (..., 6), about a point from which `arm` leads to theirs."""
    return actions @ transfer(arm)


def transfer(arm: Array) -> Array:
    """(6, 6): the matrix by which actions are `moved`."""
    (x, y, z), matrix = arm.tolist(), np.eye(6)
    matrix[:3, 3:] = (0, z, -y), (-z, 0, x), (y, -x, 0)
    return matrix


def as_points(actions: Array, about: Array, points: Array, areas: Array) -> Array:
    """(cases, points): downward forces, of a linear stress that has the actions' Fz, Mx and My."""
    x, y = (points - about[:2]).T
    shapes = np.array([np.ones_like(x), y, -x])
    forces = shapes * areas
    return np.asarray(-actions[:, 2:5] @ np.linalg.solve(forces @ shapes.T, forces))


@lru_cache(maxsize=1)
def ground_loads(analysis: Analysis) -> tuple[Load, ...]:
    """One for each column and leg that ends on a support of the frame, and for beams elsewhere.

    They come from the members' end forces, which hold the second-order and infill factors that
    the reactions lack.
    """
    ends = list(_ends(analysis))
    loads = [load for load in ends if load.upright]
    seats = np.array([load.region for load in loads], dtype=object)
    levels = np.array([load.point[2] for load in loads])
    for load in (load for load in ends if not load.upright):
        gaps = shapely.distance(seats, shapely.Point(load.point[:2]))
        gaps[np.abs(levels - load.point[2]) > SEAT_HEIGHT] = np.inf
        if gaps.min(initial=np.inf) <= SAME_SEAT:
            loads[gaps.argmin()] = loads[gaps.argmin()].plus(load)
        else:
            loads.append(load)
            seats = np.append(seats, np.array([load.region], dtype=object))
            levels = np.append(levels, load.point[2])
    return tuple(loads)


def _ends(analysis: Analysis) -> Iterator[Load]:
    frame, elements = analysis.frame, analysis.frame.elements
    members = frame.building.members
    framed = np.array([members[name].kind != "footing" for name in elements.members])
    element, end = np.nonzero(np.isin(elements.nodes, frame.supports) & framed[:, None])
    static, shaken = (
        response.in_building_axes(element, end * elements.lengths[element]) * (2 * end - 1)[:, None]
        for response in (analysis.static, analysis.seismic.response)
    )
    points, nodes = elements.points[element, end], elements.nodes[element, end]
    at_node: dict[int, list[int]] = defaultdict(list)
    for index, node in enumerate(nodes.tolist()):
        at_node[node].append(index)
    bedded = {bed.node for bed in frame.beds}
    for support, node in enumerate(frame.supports.tolist()):
        if node not in bedded and (here := at_node[node]):  # loads on the joint itself
            arms = points[here] - frame.nodes[node]
            taken = sum(moved(static[:, i], arm) for i, arm in zip(here, arms, strict=True))
            rest = -analysis.static.reactions[:, support] - taken
            static[:, here[0]] += moved(rest, -arms[0])
    for i, piece in enumerate(element.tolist()):
        member = members[elements.members[piece]]
        region = _seat(member, points[i])
        yield Load(member, region, points[i], static[:, i], shaken[:, i])


def _seat(member: Member, point: Array) -> BaseGeometry:
    place = shapely.Point(point[:2])
    if isinstance(member, Column):
        return member.outline_at(member.foot)
    if isinstance(member, Wall):
        leg = min(member.legs, key=lambda leg: leg.axis.centroid.distance(place))
        return leg.axis.buffer(leg.thickness / 2, cap_style="flat")
    width = member.section.b if isinstance(member, Beam) else SAME_SEAT
    return place.buffer(width / 2, cap_style="square")
