"""Make the drawn columns into lengths that run from joint to joint."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from shapely import Polygon

from ...model.building import BASE, Beam, Column, Point, Point3, Slab
from ..finder import Finder
from ..plan import clusters, hull, point3
from .drafts import WallPanel
from .journal import Journal, Remark, sources_of
from .levels import Levels
from .spans import PARALLEL, heights_of, line_of, plumb_depth, reach_of, top_at
from .tolerances import FLOOR_BAND, HEADROOM, SLIVER, STACK_GAP, TOUCH

CUT = Remark("column-cut", "info", "These columns are drawn through several floors, and are cut")
GAP_CLOSED = Remark(
    "column-extended", "info", "These columns stop short of the next member, and are taken to it"
)
DUPLICATE = Remark("duplicate-column", "warning", "Copies or casings are merged into these columns")
PASSES_FLOOR = Remark(
    "column-passes-floor",
    "info",
    "These columns pass a floor that does not touch them, and are not cut at it",
)


class Stop(NamedTuple):
    """A height at which a column may end."""

    level: float
    soffit: float  # the underside of what meets the column there
    joint: bool  # whether anything does


def cut_columns(
    columns: list[Column],
    beams: list[Beam],
    slabs: list[Slab],
    walls: list[WallPanel],
    levels: Levels,
    journal: Journal,
) -> list[Column]:
    """`columns` come in order of trust, which settles duplicates."""
    framing = _Framing(beams, slabs, walls, levels)
    alike: dict[tuple[Polygon, Point, Point], int] = {}  # the first column in each place
    links = [
        (index, alike.setdefault((_shadow(column), column.head[:2], _lean(column)), index))
        for index, column in enumerate(columns)
    ]
    finder = Finder((index, shadow) for (shadow, *_), index in alike.items())
    links += [
        (index, other)
        for (shadow, *_), index in alike.items()
        for other in finder.near(shadow)
        if other > index and _coincide(columns[index], columns[other])
    ]
    lengths = []
    for indices in clusters(len(columns), links):
        stack = [columns[index] for index in indices]
        lengths += _cut_stack(stack, framing.stops(stack), levels, journal)
    for column in lengths:
        if any(column.foot[2] + TOUCH < z < column.head[2] - TOUCH for z in levels.elevations):
            journal.note(PASSES_FLOOR, column)
    return lengths


def centre_at(column: Column, z: float) -> Point3:
    (x, y, bottom), (east, north) = column.foot, _lean(column)
    return point3((x + east * (z - bottom), y + north * (z - bottom)), z)


def _shadow(column: Column) -> Polygon:
    if column.foot[:2] == column.head[:2]:
        return column.footprint
    return hull(column.footprint.union(column.outline_at(column.foot)))


def _coincide(column: Column, other: Column) -> bool:
    """Whether two columns are in the same place in plan."""
    if math.dist(_lean(column), _lean(other)) > PARALLEL:
        return False
    if math.dist(column.head[:2], other.head[:2]) <= TOUCH:
        return True
    first, second = _shadow(column).convex_hull, _shadow(other).convex_hull
    return first.intersection(second).area > min(first.area, second.area) / 2


def _lean(column: Column) -> tuple[float, float]:
    (x, y, bottom), (to_x, to_y, top) = column.foot, column.head
    return (to_x - x) / (top - bottom), (to_y - y) / (top - bottom)


class _Framing:
    """Everything that may meet a column from the side."""

    def __init__(
        self, beams: list[Beam], slabs: list[Slab], walls: list[WallPanel], levels: Levels
    ) -> None:
        self.levels = levels
        reaches = [(beam, reach_of(beam)) for beam in beams if beam.storey != BASE]
        self.beams = Finder(((e, e[1]) for e in reaches), lambda pair: heights_of(pair[0]))
        self.slabs = Finder((slab, slab.outline) for slab in slabs)
        self.walls = Finder((wall.solid, wall.solid.plan) for wall in walls)
        self.framed = {member.storey for member in (*beams, *slabs)}

    def stops(self, stack: list[Column]) -> list[Stop]:
        """Floors first, then the beams between them."""
        soffits: dict[float, float] = {}
        contacts = [contact for column in stack for contact in self._beam_contacts(column)]
        for shadow in dict.fromkeys(map(_shadow, stack)):
            contacts += self._floor_contacts(shadow)
        for level, under in contacts:
            soffits[level] = min(under, soffits.get(level, level))
        stops = [
            Stop(level, soffits.get(level, level), level in soffits or floor not in self.framed)
            for floor, level in enumerate(self.levels.elevations)
        ]
        for level, under in sorted(soffits.items(), reverse=True):
            if all(abs(level - stop.level) > STACK_GAP for stop in stops):
                stops.append(Stop(level, under, True))
        return stops

    def _beam_contacts(self, column: Column) -> Iterator[tuple[float, float]]:
        shadow = _shadow(column)
        upright = column.foot[:2] == column.head[:2]
        between = column.foot[2] - HEADROOM, column.head[2] + HEADROOM
        for beam, reach in self.beams.near(shadow, between=between):
            top = top_at(beam, line_of(beam).station(column.head))
            if upright or column.outline_at(centre_at(column, top)).intersects(reach):
                depth = plumb_depth(beam)
                yield self.levels.joint_height(top, depth), top - depth

    def _floor_contacts(self, shadow: Polygon) -> Iterator[tuple[float, float]]:
        elevations = self.levels.elevations
        for slab in self.slabs.near(shadow, SLIVER):
            yield elevations[slab.storey], slab.top - slab.thickness
        for wall in self.walls.near(shadow, TOUCH):
            yield from ((z, z) for z in elevations if wall.bottom < z < wall.top + FLOOR_BAND)


def _cut_stack(
    stack: list[Column], stops: list[Stop], levels: Levels, journal: Journal
) -> list[Column]:
    ends = _snapped_ends(stack, stops)
    _note_gaps(stack, ends, stops, journal)
    joints = {stop.level for stop in stops if stop.joint}
    heights = sorted(joints.union(*ends))
    lengths: list[Column] = []
    for low, high in pairwise(heights):
        present = (c for c, (foot, head) in zip(stack, ends, strict=True) if foot <= low < head)
        for column in _distinct(present, journal):
            foot, head = centre_at(column, low), centre_at(column, high)
            storey = levels.at_or_above(head[2])
            length = replace(column, id=journal.draft_id(), storey=storey, foot=foot, head=head)
            below = next((each for each in reversed(lengths) if _continues(each, length)), None)
            if below and low not in joints:
                lengths.remove(below)
                length = replace(length, foot=below.foot, source=sources_of(below, length))
            elif below and set(below.source) & set(length.source):
                journal.note_parts(CUT, column.source)
            lengths.append(length)
    return lengths


def _snapped_ends(stack: list[Column], stops: list[Stop]) -> list[tuple[float, float]]:
    """Each column's foot and head, moved to the floor, beam or column end that they nearly meet."""
    lowest = min(column.foot[2] for column in stack)
    loose = [lowest]

    def snapped(z: float) -> float:
        # A column that starts well under a beam is founded there; a head reaches up for one.
        slack = SLIVER if z == lowest else STACK_GAP + TOUCH
        near = [s.level for s in stops if s.soffit - slack <= z <= s.level + STACK_GAP + TOUCH]
        near = near or [end for end in loose if abs(end - z) <= STACK_GAP + TOUCH]
        if not near:
            loose.append(z)
        return min(near, key=lambda level: abs(level - z), default=z)

    heads = [snapped(column.head[2]) for column in stack]
    feet = [snapped(column.foot[2]) for column in stack]
    for index, column in enumerate(stack):
        if column.stands_on and feet[index] > column.foot[2] + STACK_GAP:  # off its footing
            feet[index] = column.foot[2]
    return list(zip(feet, heads, strict=True))


def _note_gaps(
    stack: list[Column], ends: list[tuple[float, float]], stops: list[Stop], journal: Journal
) -> None:
    soffits = {stop.level: stop.soffit for stop in stops}
    for column, (foot, head) in zip(stack, ends, strict=True):
        gaps = column.foot[2] - foot, soffits.get(head, head) - column.head[2]
        if foot >= head:
            journal.drop(column.source, "merged", "a stub within the depth of a floor")
        elif max(gaps) > TOUCH:
            journal.note_parts(GAP_CLOSED, column.source)


def _distinct(columns: Iterable[Column], journal: Journal) -> list[Column]:
    kept: list[Column] = []
    for column in columns:
        twin = next((i for i, other in enumerate(kept) if _coincide(column, other)), None)
        if twin is None:
            kept.append(column)
        else:
            kept[twin] = replace(kept[twin], source=sources_of(kept[twin], column))
            journal.drop(column.source, "merged", "a copy or casing of another column")
            journal.note_parts(DUPLICATE, column.source)
    return kept


def _continues(below: Column, above: Column) -> bool:
    in_line = math.dist(below.head, above.foot) <= TOUCH
    return in_line and (below.section, below.angle) == (above.section, above.angle)
