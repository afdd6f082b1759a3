"""Find what each column and wall stands on, and what has no way down to the ground."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import BASE, Beam, Building, Column, Member, Slab, Wall
from ..finder import Finder, Range
from ..plan import DIGITS, REMEMBERED, hull, less, overlap, union, xy
from .foundations import Foundations
from .journal import Journal, Remark
from .levels import Levels
from .spans import heights_of, line_of, top_at
from .tolerances import FLOOR_BAND, HEADROOM, REACH, SLIVER, TOUCH

LONG_OVERHANG = 4.0  # m beyond the frame: more than a balcony
LONGEST_OVERHANG = 8.0  # m: a slab that juts further must rest on something that is not frame

FLOATING = Remark(
    "floating-member",
    "error",
    "Nothing holds up these columns or walls",
    "Carry them down to the foundation, or put a beam under them.",
)
ON_A_SLAB = Remark(
    "planted-on-slab",
    "error",
    "These columns or walls stand on a slab alone, which is not analysed as a transfer member",
    "Put a beam or a column under them.",
)
UNSUPPORTED_BEAM = Remark(
    "unsupported-beam",
    "error",
    "These beams have no support at either end",
    "Extend them to a column, wall or beam, or remove them.",
)
UNSUPPORTED_SLAB = Remark(
    "unsupported-slab",
    "error",
    "These slabs rest on nothing",
    "Masonry does not count: add beams, concrete walls or columns under them.",
)
OVERHANG = Remark(
    "unsupported-slab",
    "error",
    "These slabs reach far beyond the frame",
    "Masonry does not count: add beams, concrete walls or columns under them.",
)
DOUBTFUL_OVERHANG = OVERHANG._replace(code="slab-overhang", severity="warning")
NO_PATH = Remark(
    "no-load-path",
    "error",
    "These members rest only on others that have no way down to the ground",
    "Support those first.",
)
STEPPED = Remark(
    "founded-above-base",
    "warning",
    "These members start above the lowest foundation with no footing drawn, and are fixed there",
    "Check that they stand on the ground.",
)
PLANTED = Remark("planted-member", "warning", "These columns or walls stand on beams")
SET_ASIDE = Remark(
    "set-aside",
    "warning",
    "These elements are no part of the frame, and are left out with their weight",
    "Join them to the frame if they belong to it.",
)


class LoadPath:
    def __init__(self, building: Building, ground: float | None, journal: Journal) -> None:
        self.building, self.ground, self.journal = building, ground, journal
        self.levels = Levels(building.base, building.storeys)
        self.foundations = Foundations(list(building.footings))
        frame = (*building.columns, *building.walls, *building.beams, *building.slabs)
        self.finder = Finder(((member, member.footprint) for member in frame), _heights)
        self.rests_on: dict[str, tuple[str, ...]] = {}
        self.founded = {m.id for m in (*building.footings, *building.beams) if m.storey == BASE}

    def traced(self) -> tuple[Building, set[str]]:
        """The building with `stands_on` filled in, and the members that have no load path."""
        building = self.building
        verticals: list[Column | Wall] = [*building.columns, *building.walls]
        for member in verticals:
            self.rests_on[member.id] = self._stands_on(member)
        for beam in building.beams:
            self.rests_on[beam.id] = tuple(filter(None, beam.supports))
        for slab in building.slabs:
            self.rests_on[slab.id] = self._bearers(slab)
        grounded = self._grounded()
        aside = self._loose(grounded)
        unsupported = building.members.keys() - grounded - aside
        for id in aside:
            self.journal.note_parts(SET_ASIDE, building.members[id].source)
            self.journal.drop(building.members[id].source, "ignored", "not joined to the frame")
        for id in unsupported:
            self._report(building.members[id])
        self._report_overhangs(grounded)
        columns = (c for c in building.columns if c.id not in aside)
        return replace(
            building,
            columns=tuple(replace(c, stands_on=next(iter(self._under(c)), None)) for c in columns),
            walls=tuple(replace(wall, stands_on=self._under(wall)) for wall in building.walls),
            beams=tuple(beam for beam in building.beams if beam.id not in aside),
        ), unsupported

    def _under(self, member: Column | Wall) -> tuple[str, ...]:
        """What floats names itself, since to name nothing would mean that it is founded."""
        return self.rests_on[member.id] or (() if member.id in self.founded else (member.id,))

    def _stands_on(self, member: Column | Wall) -> tuple[str, ...]:
        footprint, foot = _foot(member)
        near = self.finder.near(footprint, TOUCH, (foot - HEADROOM, foot + HEADROOM))
        near = [other for other in near if other is not member]
        lower = [
            other
            for other in near
            if isinstance(other, Column | Wall)
            and bottom_of(other) < foot - TOUCH <= head_of(other)
        ]
        verticals = _by_overlap(lower, footprint)
        if not verticals and (footings := self.foundations.under(footprint, foot)):
            return tuple(f.id for f in footings[: 1 if isinstance(member, Column) else None])
        if verticals and isinstance(member, Column):
            return (verticals[0].id,)
        bare = less(footprint, union(other.footprint for other in verticals))
        beams = [b for b in near if isinstance(b, Beam) and self._carries(b, bare, foot)]
        beams.sort(key=lambda b: (round(b.axis.distance(footprint.centroid), 2), -b.section.h))
        if beams and not verticals:
            self.journal.note(PLANTED, member)
        elif not verticals and self._on_the_ground(member):
            self.founded.add(member.id)
        below: list[Member] = [*verticals, *beams[: 1 if isinstance(member, Column) else None]]
        return tuple(other.id for other in below)

    def _carries(self, beam: Beam, footprint: BaseGeometry, foot: float) -> bool:
        if beam.storey == BASE or footprint.is_empty:
            return False
        top = top_at(beam, line_of(beam).station(xy(footprint.centroid)))
        at_foot = abs(self.levels.joint_height(top, beam.section.h) - foot) <= FLOOR_BAND
        return at_foot and overlap(beam.footprint, footprint) > TOUCH**2

    def _on_the_ground(self, member: Column | Wall) -> bool:
        footprint, foot = _foot(member)
        if foot <= self.building.base + TOUCH:
            return True
        near = self.finder.near(footprint, TOUCH)
        over_a_room = any(head_of(other) < foot - FLOOR_BAND for other in near)
        buried = self.ground is not None and foot <= self.ground + SLIVER and not over_a_room
        if buried or foot <= self.building.base + FLOOR_BAND:
            self.journal.note(STEPPED, member)
            return True
        return False

    def _bearers(self, slab: Slab) -> tuple[str, ...]:
        """What a panel touches. It may hang from its neighbour, as a balcony does."""
        heights = slab.top - HEADROOM, slab.top + 2 * HEADROOM
        return tuple(
            other.id
            for other in self.finder.near(slab.outline, TOUCH, heights)
            if other is not slab and other.storey == slab.storey
            if head_of(other) >= slab.top - slab.thickness - FLOOR_BAND
        )

    def _grounded(self) -> set[str]:
        carries = defaultdict(list)
        for id, supports in self.rests_on.items():
            for support in supports:
                carries[support].append(id)
        grounded, rising = set(self.founded), list(self.founded)
        while rising:
            fresh = set(carries[rising.pop()]) - grounded
            grounded |= fresh
            rising += fresh
        return grounded

    def _loose(self, grounded: set[str]) -> set[str]:
        """Steel or timber that hangs in the air."""
        building = self.building
        if not any(member.id in grounded for member in (*building.beams, *building.slabs)):
            return set()
        light = {
            member.id
            for member in (*building.columns, *building.beams)
            if member.material.family != "concrete" and member.id not in grounded
        }
        while needed := light & {
            support
            for id, supports in self.rests_on.items()
            if id not in light
            for support in supports
        }:
            light -= needed
        return light

    def _report(self, member: Member) -> None:
        if isinstance(member, Slab):
            held = any(self.building.members[id].kind != "slab" for id in self.rests_on[member.id])
            self.journal.note(NO_PATH if held else UNSUPPORTED_SLAB, member)
        elif self.rests_on[member.id]:
            self.journal.note(NO_PATH, member)
        elif isinstance(member, Beam):
            self.journal.note(UNSUPPORTED_BEAM, member, self._nearest_support(member))
        elif isinstance(member, Column | Wall):
            footprint, foot = _foot(member)
            on_a_slab = any(
                isinstance(other, Slab) and abs(other.top - foot) <= FLOOR_BAND
                for other in self.finder.near(footprint, REACH)
            )
            self.journal.note(
                ON_A_SLAB if on_a_slab else FLOATING, member, f"foot at {foot:+.2f} m"
            )

    def _report_overhangs(self, grounded: set[str]) -> None:
        plans = defaultdict(list)
        for member in (*self.building.columns, *self.building.walls, *self.building.beams):
            plans[member.storey].append(member.footprint)
        frames = {storey: hull(shapely.geometrycollections(each)) for storey, each in plans.items()}
        for slab in self.building.slabs:
            if slab.id in grounded and slab.storey in frames:
                reach = _beyond(frames[slab.storey], slab.outline)
                if reach > LONG_OVERHANG:
                    remark = OVERHANG if reach > LONGEST_OVERHANG else DOUBTFUL_OVERHANG
                    self.journal.note(remark, slab, f"by {reach:.1f} m")

    def _nearest_support(self, beam: Beam) -> str:
        ends = shapely.MultiPoint([beam.start[:2], beam.end[:2]])
        distances = [
            (other.footprint.distance(ends), other.kind)
            for other in (*self.building.columns, *self.building.walls)
            if other.storey == beam.storey
        ]
        if not distances:
            return ""
        distance, kind = min(distances)
        return f"the nearest {kind} is {distance:.2f} m away"


@lru_cache(maxsize=REMEMBERED)
def _beyond(frame: BaseGeometry, outline: BaseGeometry) -> float:
    return float(shapely.distance(frame, shapely.points(shapely.get_coordinates(outline))).max())


def _foot(member: Column | Wall) -> tuple[BaseGeometry, float]:
    if isinstance(member, Wall):
        return member.outline, member.bottom
    return hull(member.outline_at(member.foot)), member.foot[2]


def _heights(member: Member) -> Range:
    if isinstance(member, Beam):
        return heights_of(member)
    top = head_of(member)
    return bottom_of(member) if isinstance(member, Column | Wall) else top, top


def head_of(member: Member) -> float:
    match member:
        case Column():
            return member.head[2]
        case Beam():
            return max(member.start[2], member.end[2])
        case Wall() | Slab():
            return member.top
    raise TypeError(member.kind)


def bottom_of(member: Column | Wall) -> float:
    return member.bottom if isinstance(member, Wall) else member.foot[2]


def _by_overlap(members: list[Column | Wall], footprint: BaseGeometry) -> list[Column | Wall]:
    """Those under a footprint, the most so first. A hollow section counts as filled."""

    def shared(member: Column | Wall) -> float:
        plan = member.outline if isinstance(member, Wall) else hull(member.footprint)
        return round(overlap(plan, footprint), DIGITS)

    return sorted((m for m in members if shared(m) > TOUCH**2), key=lambda m: -shared(m))
