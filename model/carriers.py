"""The members of a floor, as things that take its load."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from .building import Beam, Building, Column, Member, Slab, Wall
from .takeoff import net_footprints

TOUCH = 0.005  # m: a panel's edge this near a face rests on it
STEP = 0.4  # m: slabs within about a beam's depth of each other act as one diaphragm


class Carrier(NamedTuple):
    """A beam, a column's head or one leg of a wall, as something that takes floor load."""

    member: Member
    leg: int
    footprint: BaseGeometry
    # The slabs that it can hold have their tops between these heights.
    lowest: float = -math.inf
    highest: float = math.inf


def carriers_of(building: Building) -> Iterator[Carrier]:
    net = net_footprints(building)
    for beam in building.beams:
        top = top_of(beam)
        yield Carrier(beam, 0, net[beam.id], lowest=top - beam.section.h - STEP, highest=top + STEP)
    for wall in building.walls:
        yield from _leg_carriers(wall)
    # Where a landing or a mezzanine cuts a column, each piece holds what is at its own head.
    upper = [column for column in building.columns if _cut_short(column, building)]
    lowest = {column.id: column.foot[2] + STEP for column in upper}
    highest = {column.stands_on: column.foot[2] + STEP for column in upper}
    for column in building.columns:
        limits = lowest.get(column.id, -math.inf), highest.get(column.id, math.inf)
        yield Carrier(column, 0, column.footprint, *limits)


def _cut_short(column: Column, building: Building) -> bool:
    below = building.members.get(column.stands_on or "")
    return isinstance(below, Column) and below.storey == column.storey


def _leg_carriers(wall: Wall) -> Iterator[Carrier]:
    """Where legs meet, the longer has the corner."""
    rest: BaseGeometry = wall.outline
    order = sorted(enumerate(wall.legs), key=lambda pair: -round(pair[1].axis.length, 6))
    for index, leg in order:
        band = leg.axis.buffer(leg.thickness / 2 + TOUCH / 10, cap_style="square")
        yield Carrier(wall, index, rest if index == order[-1][0] else rest.intersection(band))
        rest = rest.difference(band)


def top_of(member: Member) -> float:
    if isinstance(member, Beam):
        return (member.start[2] + member.end[2]) / 2
    if isinstance(member, Column):
        return member.head[2]
    assert isinstance(member, Wall | Slab)
    return member.top


def width_of(carrier: Carrier) -> float:
    member = carrier.member
    if isinstance(member, Wall):
        return member.legs[carrier.leg].thickness
    assert isinstance(member, Beam | Column)
    return member.section.b if isinstance(member, Beam) else max(member.section.b, member.section.h)
