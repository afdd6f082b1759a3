"""Hoops and ties along a member, and the bars that they make."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ...model.arrays import Array
from ..bars import RING_TURNS, Bar, Role, Shape, smallest_mandrel
from .units import MM, round_down

DIAMETERS = (8, 10, 12)  # 8 mm is the least that sites use
TAIL = 10  # diameters past a 135° hook, EN 1998-1 5.6.1(2)
RING_OVERLAP, RING_POINTS = 150, 49  # mm, and the points that draw the circle
CLOSEST, PREFERRED_CLOSEST = 50, 70  # mm: closer hoops are hard to concrete, so go up a size first


class Zone(NamedTuple):
    start: float
    end: float
    spacing: int
    wants_thicker: bool = False  # a thicker hoop would let them stand farther apart


def practical_zone(start: float, end: float, by_area: float, by_rule: float) -> Zone:
    """From the widest spacings that the steel needed, and the other rules, allow."""
    widest = min(by_area, by_rule)
    spacing = round_down(widest, 5 if widest < 100 else 10 if widest < 200 else 25)
    return Zone(start, end, max(spacing, CLOSEST), by_area < min(PREFERRED_CLOSEST, by_rule))


def merged(zones: Iterable[Zone]) -> tuple[Zone, ...]:
    """Join neighbours of one spacing. A zone too short for three gaps takes the closer one's."""
    joined: list[Zone] = []
    for zone in zones:
        last = joined[-1] if joined else None
        if last and (
            last.spacing == zone.spacing or _absorbed(last, zone) or _absorbed(zone, last)
        ):
            spacing, thicker = (
                min(last.spacing, zone.spacing),
                last.wants_thicker | zone.wants_thicker,
            )
            joined[-1] = Zone(last.start, zone.end, spacing, thicker)
        else:
            joined.append(zone)
    return tuple(joined)


def _absorbed(short: Zone, other: Zone) -> bool:
    return short.end - short.start < 3 * short.spacing and short.spacing > other.spacing


def widest_spacing(zones: Sequence[Zone], start: float, end: float) -> float:
    """The widest spacing anywhere between two points; infinite if no zone reaches there."""
    return max(
        (z.spacing for z in zones if z.start < end - 1 and z.end > start + 1), default=math.inf
    )


class Bent(NamedTuple):
    """A hoop or tie in the plane of its section. Points are (along b, along h)."""

    role: Role
    shape: Shape
    points: list[tuple[float, float]]


def closed_hoop(
    diameter: int, outside: tuple[float, float], centre: tuple[float, float] = (0.0, 0.0)
) -> Bent:
    width, depth = (round(side) for side in outside)
    y, z, tail = (width - diameter) / 2, (depth - diameter) / 2, TAIL * diameter
    inside = (-y + tail / math.sqrt(2), z - tail / math.sqrt(2))
    corners = [inside, (-y, z), (y, z), (y, -z), (-y, -z), (-y, z), inside]
    legs, bends = (tail, width, depth, width, depth, tail), (smallest_mandrel(diameter),) * 5
    shape = Shape(diameter, legs, (135, 90, 90, 90, 135), bends)
    return Bent("hoop", shape, [(centre[0] + y, centre[1] + z) for y, z in corners])


def cross_tie(diameter: int, plane: int, place: float, extent: tuple[float, float]) -> Bent:
    """Along h (plane 0) or b (1), between the centre lines of the hoop's legs."""
    (low, high), tail, bend = extent, TAIL * diameter, smallest_mandrel(diameter)
    slant = tail / math.sqrt(2)
    toward = place - math.copysign(slant, place)
    points = [(toward, high - slant), (place, high), (place, low), (toward, low + slant)]
    shape = Shape(diameter, (tail, round(high - low + diameter), tail), (135, 135), (bend, bend))
    return Bent("tie", shape, [(z, y) if plane else (y, z) for y, z in points])


def ring(diameter: int, outside: float) -> Bent:
    """A circular hoop whose ends overlap, and hook into the core."""
    radius, tail, bend = (outside - diameter) / 2, TAIL * diameter, smallest_mandrel(diameter)
    half = RING_OVERLAP / radius / 2
    angles = math.pi / 2 + np.linspace(-half, 2 * math.pi + half, RING_POINTS)
    reach = np.array([radius - tail, *[radius] * RING_POINTS, radius - tail])
    angles = np.array([angles[0], *angles, angles[-1]])
    points = list(
        zip((reach * np.cos(angles)).tolist(), (reach * np.sin(angles)).tolist(), strict=True)
    )
    legs, bends = (
        (tail, round(outside), RING_OVERLAP, tail),
        (bend, round(outside) - 2 * diameter, bend),
    )
    return Bent("hoop", Shape(diameter, legs, RING_TURNS, bends), points)


def rectangular_links(
    diameter: int, outside: tuple[float, float], ties: tuple[Sequence[float], Sequence[float]]
) -> list[Bent]:
    """One hoop of the given outside width and depth, with ties along h and along b.

    `ties` gives the places of each kind across the section.
    """
    layer = [closed_hoop(diameter, outside)]
    for plane, (places, side) in enumerate(zip(ties, outside[::-1], strict=True)):
        half = (round(side) - diameter) / 2
        layer += [cross_tie(diameter, plane, place, (-half, half)) for place in places]
    return layer


def hoop_bars(
    member: str,
    zones: Sequence[Zone],
    diameter: int,
    outside: tuple[float, float],
    ties: tuple[Sequence[float], Sequence[float]],
    origin: Array,
    axes: Array,
) -> Iterator[Bar]:
    return along_zones(member, zones, rectangular_links(diameter, outside, ties), origin, axes)


def along_zones(
    member: str, zones: Sequence[Zone], layer: Sequence[Bent], origin: Array, axes: Array
) -> Iterator[Bar]:
    """`origin` is the section's centre where distances are zero, in metres."""
    points = origin + np.array([point for bent in layer for point in bent.points]) @ axes[1:] / MM
    ends = accumulate((len(bent.points) for bent in layer), initial=0)
    parts, along = [slice(*pair) for pair in pairwise(ends)], axes[0] / MM
    heading = tuple(along.tolist())
    for index, zone in enumerate(zones):
        gaps = max(math.ceil((zone.end - zone.start) / zone.spacing - 1e-9), 1)
        # The hoop on a boundary goes with the closer zone.
        first = index > 0 and zones[index - 1].spacing <= zone.spacing
        last = index + 1 < len(zones) and zones[index + 1].spacing < zone.spacing
        if (count := gaps + 1 - first - last) > 0:
            gap = (zone.end - zone.start) / gaps
            paths = points + (zone.start + first * gap) * along
            offsets = _steps(count, gap, heading)
            for (role, shape, _), part in zip(layer, parts, strict=True):
                yield Bar(member, role, shape, paths[part], offsets, zone.spacing)


@lru_cache(maxsize=4096)
def _steps(count: int, gap: float, heading: tuple[float, ...]) -> Array:
    """One array for all the sets that are spaced alike."""
    offsets: Array = np.arange(count)[:, None] * (gap * np.array(heading))
    offsets.flags.writeable = False
    return offsets
