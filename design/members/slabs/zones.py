"""The rectangles in which top bars and extra bars are laid."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import find_objects, label

from ....model.arrays import Indices, Mask
from ....model.building import Beam, Wall
from ....model.plates.figures import Span
from ...ec2 import punching, slabs
from ..units import MM
from .demands import Head
from .detailing import USUAL_DEPTH
from .raster import Raster

SQUARE = 0.05  # sine: a support this near to square with the bars has a band of its own
SAME_BAND = 0.35  # m: bands whose edges are this near are one
JOIN = 1.0  # m: bars whose zones are this near are run through
NARROWEST = 0.4  # m, so that a zone has two bars
COLUMN_STRIP = 0.25  # of the bay to each side, Figure I.1
WORTH_PARTING = 0.35, 2.0  # of a zone's area, and m², that parting it must save


class Zone(NamedTuple):
    """Where bars are needed, before their anchorage is added."""

    along: Span
    band: Span

    @classmethod
    def around(cls, zones: Sequence["Zone"]) -> "Zone":
        (starts, ends), (lows, highs) = (
            zip(*spans, strict=True) for spans in zip(*zones, strict=True)
        )
        return cls((float(min(starts)), float(max(ends))), (float(min(lows)), float(max(highs))))

    def meets(self, other: "Zone") -> bool:
        (a, b), (c, d) = self, other
        return a[0] < c[1] and c[0] < a[1] and b[0] < d[1] and d[0] < b[1]


def over_supports(raster: Raster, axis: int, hogging: Mask) -> list[Zone]:
    """A band across each beam and wall, as far into each slab as most of its width hogs."""
    zones: list[Zone] = []
    for left, right, band in sorted(_faces(raster, axis)):
        rows = raster.window(axis, (-np.inf, np.inf), band)
        inside, wanted = (mask[rows].swapaxes(0, axis) for mask in (raster.inside, hogging))
        line = raster.lines[axis]
        before, after = line.searchsorted(left), line.searchsorted(right, "right")
        reaches = [
            _reach(inside[:before][::-1], wanted[:before][::-1]),
            _reach(inside[after:], wanted[after:]),
        ]
        if not any(reaches):
            continue
        start = line[before - reaches[0]] if reaches[0] else left
        end = line[after + reaches[1] - 1] if reaches[1] else right
        zone = Zone((float(start), float(end)), band)
        for index, other in enumerate(zones):
            near = start < other.along[1] + JOIN and other.along[0] < end
            if near and max(abs(other.band[0] - band[0]), abs(other.band[1] - band[1])) < SAME_BAND:
                zones[index] = Zone.around([other, zone])
                break
        else:
            zones.append(zone)
    return zones


def _faces(raster: Raster, axis: int) -> Iterator[tuple[float, float, Span]]:
    """Of each support that is square to the axis: its two faces, and its length."""
    for member in raster.deck.supports:
        lines = [(member.start, member.end, member.section.b)] if isinstance(member, Beam) else []
        legs = member.legs if isinstance(member, Wall) else ()
        for start, end, width in (*lines, *((leg.start, leg.end, leg.thickness) for leg in legs)):
            along, across = (sorted((start[a], end[a])) for a in (axis, 1 - axis))
            length = math.dist(start[:2], end[:2])
            if along[1] - along[0] < SQUARE * length and length > NARROWEST:
                yield along[0] - width / 2, along[1] + width / 2, (across[0], across[1])


def _reach(inside: Mask, wanted: Mask) -> int:
    """Squares outward from a face, judged by the middle half of the slab that is there."""
    rows = np.flatnonzero(inside[:2].any(axis=0))
    middle = rows[len(rows) // 4 : len(rows) - len(rows) // 4]
    goes_on = [*(wanted[:, middle].sum(axis=1) * 4 > len(middle)).tolist(), False, False]
    return goes_on.index(False, 1 if goes_on[1] else 0)  # the square at the face may be missed


def over_columns(raster: Raster, axis: int, heads: Sequence[Head], short: Mask) -> list[Zone]:
    """The inner half of each column strip, then the outer quarters. Zones that overlap are one."""
    tiers: tuple[list[Zone], list[Zone]] = [], []
    for head in heads:
        for outer, zone in _column_strip(raster, axis, head, short):
            tier = tiers[outer]
            tier[:] = [other for other in tier if not other.meets(zone)] + [
                Zone.around([zone, *(other for other in tier if other.meets(zone))])
            ]
    return tiers[0] + tiers[1]


def _column_strip(
    raster: Raster, axis: int, head: Head, short: Mask
) -> Iterator[tuple[bool, Zone]]:
    along, across = head.area.centre[axis], head.area.centre[1 - axis]
    punched = head.area.sides.max() / 2 + punching.RATIO_REACH * USUAL_DEPTH * raster.h.max() / MM
    inner = max(slabs.COLUMN_BAND * head.bay, punched)
    outer = max(COLUMN_STRIP * head.bay, inner + NARROWEST)
    half_bay = along - head.bay / 2, along + head.bay / 2
    least = max(slabs.FIXITY_REACH * head.bay, punched)
    for band in ((-inner, inner), (-outer, -inner), (inner, outer)):
        rows = across + band[0], across + band[1]
        window = raster.window(axis, half_bay, rows)
        places = raster.centres[window][short[window]][:, axis]
        if len(places):
            reach = min(places.min(), along - least), max(places.max(), along + least)
            yield bool(band[0] * band[1] > 0), Zone(reach, rows)


def covering(raster: Raster, axis: int, short: Mask) -> Iterator[Zone]:
    """Rectangles over what is left. Patches that nearly touch share one."""
    grown = short.copy()
    for view in (grown, grown.T):  # by one square all round
        view[1:] |= view[:-1]
        view[:-1] |= view[1:]
    labels, _ = label(grown)
    for number, window in enumerate(find_objects(labels), 1):
        squares = np.argwhere(short[window] & (labels[window] == number))
        for part in _parted(squares + [side.start for side in window], raster.step):
            low, high = (raster.centres[tuple(corner)] for corner in (part.min(0), part.max(0)))
            spare = max(raster.step, NARROWEST - (high - low)[1 - axis]) / 2
            band = float(low[1 - axis] - spare), float(high[1 - axis] + spare)
            yield Zone((float(low[axis]), float(high[axis])), band)


def _parted(squares: Indices, step: float) -> Iterator[Indices]:
    """Cut a patch in two wherever the rectangles of the halves are much the smaller."""

    def areas(ordered: Indices) -> Indices:
        sides = np.maximum.accumulate(ordered) - np.minimum.accumulate(ordered) + 1
        return np.asarray(sides.prod(axis=1))

    whole, cuts = int((squares.max(axis=0) - squares.min(axis=0) + 1).prod()), []
    empty, (share, least) = whole - len(squares), WORTH_PARTING
    if empty <= share * whole or empty * step**2 <= least:
        yield squares
        return
    for axis in (0, 1):
        ordered = squares[squares[:, axis].argsort(kind="stable")]
        places = np.flatnonzero(np.diff(ordered[:, axis]))
        totals = areas(ordered)[places] + areas(ordered[::-1])[::-1][places + 1]
        if len(places):
            cuts.append((int(totals.min()), int(places[totals.argmin()]) + 1, ordered))
    total, place, ordered = min(cuts, key=lambda cut: cut[0], default=(whole, 0, squares))
    place = place if total < whole else len(squares) // 2  # a ring has no good first cut
    yield from _parted(ordered[:place], step)
    yield from _parted(ordered[place:], step)
