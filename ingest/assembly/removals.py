"""Leave out the members that the engineer removes, early enough for the rest to join again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar, cast

from shapely.geometry.base import BaseGeometry

from ...model.building import Beam, Column, Footing, Member, Placement, Slab, Wall
from ..options import Removal
from ..plan import common, less, polygons, union
from .columns import centre_at
from .journal import Journal
from .orientation import in_axes
from .spans import PARALLEL, line_of, piece, plan_length, reach_of, top_at
from .tolerances import FLOOR_BAND, TOUCH

Drafted = TypeVar("Drafted", bound=Member)


class Removals:
    """In the building's axes."""

    def __init__(self, removed: Sequence[Removal], placement: Placement) -> None:
        self.all = [replace(each, plan=in_axes(each.plan, placement)) for each in removed]

    def spare(self, members: Iterable[Drafted], journal: Journal) -> list[Drafted]:
        """What is left of drafts. One that is drawn through several members loses only a length."""
        left: list[Drafted] = []
        for member in members:
            pieces = [member]
            for removal in self.all:
                if removal.kind == member.kind and removal.sources >= set(member.source):
                    pieces = [rest for each in pieces for rest in self._less(each, removal)]
            if len(pieces) != 1 or pieces[0] is not member:
                journal.drop(member.source, "ignored", "removed by the project file")
                pieces = [replace(each, id=journal.draft_id()) for each in pieces]
            left += [self._reaching(each) if isinstance(each, Beam) else each for each in pieces]
        return left

    def _reaching(self, beam: Drafted) -> Drafted:
        """A beam that stopped at the face of a column that has gone runs on to meet the others."""
        assert isinstance(beam, Beam)
        line, length = line_of(beam), plan_length(beam)
        ends = [0.0, length]
        for column in (each for each in self.all if each.kind == "column"):
            station = line.station(column.plan.centroid.coords[0])
            level = abs(top_at(beam, station) - column.top) <= FLOOR_BAND
            if level and column.plan.intersects(reach_of(beam)):
                ends = [min(ends[0], station), max(ends[1], station)]
        if ends == [0.0, length]:
            return beam
        return cast(Drafted, piece(beam, ends[0], ends[1], beam.supports))

    def _less(self, member: Drafted, removal: Removal) -> Iterator[Drafted]:
        if isinstance(member, Column):
            yield from cast(Iterator[Drafted], _column_less(member, removal))
        elif isinstance(member, Beam):
            yield from cast(Iterator[Drafted], _beam_less(member, removal))
        elif not isinstance(member, Slab | Wall | Footing) or not _level(member.top, removal):
            yield member
        elif isinstance(member, Slab) and common(member.outline, removal.plan).area > TOUCH**2:
            rest = polygons(less(member.outline, self._with_its_beams(removal)))
            yield from (replace(member, outline=outline) for outline in rest)
        elif common(member.outline, removal.plan).area < member.outline.area / 2:
            yield member

    def _with_its_beams(self, panel: Removal) -> BaseGeometry:
        """No strip of slab must stay where a beam beside the panel goes too."""
        beams = (each for each in self.all if each.kind == "beam" and _level(each.top, panel))
        return union([panel.plan, *(b.plan for b in beams if b.plan.dwithin(panel.plan, TOUCH))])


def _level(top: float, removal: Removal) -> bool:
    return abs(top - removal.top) <= FLOOR_BAND


def _column_less(column: Column, removal: Removal) -> Iterator[Column]:
    foot, head = column.foot[2], column.head[2]
    there = column.outline_at(centre_at(column, removal.top)).intersects(removal.plan.centroid)
    there = there or common(column.footprint, removal.plan).area > TOUCH**2
    if not there or min(head, removal.top) - max(foot, removal.bottom) <= TOUCH:
        yield column
        return
    if removal.bottom - foot > FLOOR_BAND:
        yield replace(column, head=centre_at(column, removal.bottom))
    if head - removal.top > FLOOR_BAND:
        yield replace(column, foot=centre_at(column, removal.top))


def _beam_less(beam: Beam, removal: Removal) -> Iterator[Beam]:
    line, length = line_of(beam), plan_length(beam)
    low, high = line.extent(removal.plan)
    inside = min(high, length) - max(low, 0.0)
    along = beam.axis.intersection(removal.plan).length > inside * (1 - PARALLEL) - TOUCH
    top = top_at(beam, (max(low, 0.0) + min(high, length)) / 2)
    level = removal.bottom - FLOOR_BAND <= top <= removal.top + FLOOR_BAND
    if not (along and level and inside > min(length, high - low) / 2):
        yield beam
        return
    if low > FLOOR_BAND:
        yield piece(beam, 0.0, low, (None, None))
    if length - high > FLOOR_BAND:
        yield piece(beam, high, length, (None, None))
