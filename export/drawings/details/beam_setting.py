"""A beam line in its setting: its supports, the beams and slabs beside it, and the grid."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ....design.bars import Bar
from ....model.arrays import Array
from ....model.building import Beam, Building, Column, Footing, Member, Slab, Wall
from ....model.grouping import grouped
from ....model.spans import BeamLine, beam_lines, joint_depths
from ..drafting.figures import XY, Box
from ..job import Job, fingerprint, mm
from .cage import Placed, cage_signature, place
from .sections import FLANGE

STUB = 0.35  # m of a column that is shown above and below a beam
AXIS_AT_SUPPORT = 0.5  # m: an axis further than this from every support is not shown
AXIS_SHORT_BY = 3.0  # m: an axis that stops further from the beam is another wing's
SHALLOWEST_CROSSING = 0.3  # sine of the angle at which an axis counts as crossing the beam
BESIDE = 0.02  # m from a beam's face to where its slab is looked for


class Block(NamedTuple):
    """Concrete that meets the beam, in metres along it and up from its top."""

    start: float
    end: float
    bottom: float
    top: float
    is_crossing: bool = False  # a beam that frames in, seen end on

    def corners(self, lean: float) -> tuple[XY, ...]:
        box = Box(self.start, self.bottom, self.end, self.top)
        return tuple((x + lean * y, y) for x, y in box.corners)


class Surroundings:
    """Look-ups that every beam and column of a building shares."""

    def __init__(self, building: Building) -> None:
        pairs: list[tuple[str | None, Member]] = [(c.stands_on, c) for c in building.columns]
        pairs += [(name, wall) for wall in building.walls for name in wall.stands_on]
        pairs += [(name, beam) for beam in building.beams for name in beam.supports]
        self._borne = grouped(pairs, lambda pair: pair[0])
        self.joint_depths = joint_depths(building)
        ends = np.reshape([(axis.start, axis.end) for axis in building.grid], (-1, 2, 2))
        runs = ends[:, 1] - ends[:, 0]
        lengths = np.hypot(*runs.T)
        # Of each axis: its start, its direction and its length.
        self.grid = ends[:, 0], runs / np.where(lengths, lengths, 1.0)[:, None], lengths
        self._slabs = building.slabs
        self._tree = shapely.STRtree([slab.outline for slab in building.slabs])

    def borne_by(self, member: Member) -> list[Member]:
        return [other for _, other in self._borne.get(member.id, ())]

    def at_foot(self, member: Member) -> shapely.Polygon:
        if not isinstance(member, Column) or member.foot[:2] == member.head[:2]:
            return member.footprint
        return member.outline_at(member.foot)

    def slabs_at(self, points: Array) -> list[tuple[int, Slab]]:
        """Each with the index of a point that it is under or over."""
        found = self._tree.query(shapely.points(points), "within").T.tolist()
        return [(point, self._slabs[slab]) for point, slab in sorted(found)]


def reinforced_lines(job: Job) -> tuple[BeamLine, ...]:
    """As in the design, a line stops at a span that is not reinforced as part of a frame."""
    checked = {name for name, verdict in job.verdicts.items() if verdict.checks}
    bare = {b.id for b in job.building.beams if b.id not in checked and not job.bars_of([b.id])}
    without = bare | {beam.id for beam in job.coupling_beams}
    return beam_lines(job.building, without)


def surroundings(job: Job) -> Surroundings:
    return job.once(Surroundings, lambda: Surroundings(job.building))


def heights(member: Member) -> tuple[float, float]:
    """The levels of a member's underside and top."""
    match member:
        case Column():
            return member.foot[2], member.head[2]
        case Wall():
            return member.bottom, member.top
        case Beam():
            top = (member.start[2] + member.end[2]) / 2
            return top - member.section.h, top
        case Footing():
            return member.top - member.depth, member.top
    raise TypeError(f"A {member.kind} does not support a beam or a column")


@dataclass(frozen=True, eq=False)
class Setting:
    job: Job
    line: BeamLine
    around: Surroundings

    @property
    def depth(self) -> float:
        return self.line.spans[0].section.h

    @property
    def lean(self) -> float:
        """How far a plumb line runs along a sloping beam, for each metre that it rises."""
        return float(self.line.axes[0, 2] / self.line.axes[2, 2])

    @cached_property
    def outline(self) -> shapely.Polygon:
        """The section seen looking along the line, about the middle of its top face."""
        outline = self.line.spans[0].section.outline
        left, _, right, top = outline.bounds
        return shapely.transform(outline, lambda p: (p - ((left + right) / 2, top)) * (-1, 1))

    @cached_property
    def cage(self) -> list[Placed]:
        return place(self.bars, *self._frame)

    @property
    def bars(self) -> list[Bar]:
        return self.job.bars_of(span.id for span in self.line.spans)

    @property
    def _frame(self) -> tuple[Array, Array]:
        return self.line.origin, self.line.axes * [[1], [-1], [1]]

    @cached_property
    def blocks(self) -> list[Block]:
        blocks = []
        for n, seat in enumerate(self.line.seats):
            if seat.member and seat.width:
                block = self._block(seat.start, seat.end, *heights(seat.member))
                blocks.append(block)
                if isinstance(seat.member, Beam):
                    blocks.append(block._replace(is_crossing=True))
                borne = self.around.borne_by(seat.member)
                blocks += [self._borne_block(m) for m in borne if self._stands_over(m, n)]
        for span in self.line.spans:
            blocks += [self._borne_block(member) for member in self.around.borne_by(span)]
        return sorted({tuple(map(mm, b)): b for b in blocks if b.bottom < b.top}.values())

    @cached_property
    def grid_marks(self) -> list[tuple[float, str]]:
        grid, origin, along = self.job.building.grid, self.line.origin[:2], self.line.axes[0, :2]
        starts, ways, lengths = self.around.grid
        normals = ways[:, ::-1] * (-1, 1)
        sines = normals @ along
        is_crossed = np.abs(sines) > SHALLOWEST_CROSSING
        at = ((starts - origin) * normals).sum(axis=1) / np.where(is_crossed, sines, 1.0)
        on_axis = ((origin + at[:, None] * along - starts) * ways).sum(axis=1)
        is_drawn_here = np.maximum(-on_axis, on_axis - lengths) < AXIS_SHORT_BY
        first, last = np.array([(seat.start, seat.end) for seat in self.line.seats]).T
        gaps = np.maximum(first - at[:, None], at[:, None] - last).min(axis=1)
        shown = np.flatnonzero(is_crossed & is_drawn_here & (gaps < AXIS_AT_SUPPORT))
        return sorted((float(at[n]), grid[n].name) for n in shown)

    @cached_property
    def flanges(self) -> list[tuple[Box, ...]]:
        """For each span, the slabs beside its middle, as they are shown in its sections."""
        line, half, axes = self.line, self.line.spans[0].section.b / 2, self.line.axes
        along = [sum(line.clear_span(index)) / 2 for index in range(len(line.spans))]
        middles = line.origin + np.outer(along, axes[0])
        flanges: list[list[Box]] = [[] for _ in along]
        sides = np.array([-1, 1])[:, None, None]
        beside = (middles - sides * (half + BESIDE) * axes[1]).reshape(-1, 3)
        for point, slab in self.around.slabs_at(beside[:, :2]):
            is_right, index = divmod(point, len(along))
            left, right = (half, half + FLANGE) if is_right else (-half - FLANGE, -half)
            rise = slab.top - beside.item(point, 2)
            top, bottom = mm(rise) / 1000, mm(rise - slab.thickness) / 1000
            if bottom < 0 and top > -self.depth:
                flanges[index].append(Box(left, bottom, right, top))
        return list(map(tuple, flanges))

    def signature(self) -> Hashable:
        """Equal for lines that one drawing can stand for."""
        return (
            fingerprint(shapely.get_coordinates(self.outline)),
            fingerprint([self.lean, *(at for s in self.line.seats for at in (s.start, s.end))]),
            fingerprint(self.blocks),
            tuple((mm(at), name) for at, name in self.grid_marks),
            tuple(self.job.traits(span.id) for span in self.line.spans),
            cage_signature(self.bars, *self._frame),
        )

    def _stands_over(self, member: Member, seat: int) -> bool:
        """Whether it is a column or wall over the line, and not elsewhere on a long support."""
        if isinstance(member, Beam):
            return False
        foot, spans = self.around.at_foot(member), self.line.spans
        nearest_first = (*spans[max(seat - 1, 0) :], *spans[: max(seat - 1, 0)])
        return any(shapely.dwithin(foot, span.footprint, BESIDE) for span in nearest_first)

    def _block(self, start: float, end: float, bottom: float, top: float) -> Block:
        beam_top = self.line.spans[0].start[2] + (start + end) / 2 * self.line.axes.item(0, 2)
        return Block(
            start, end, max(bottom - beam_top, -self.depth - STUB), min(top - beam_top, STUB)
        )

    def _borne_block(self, member: Member) -> Block:
        """A beam that frames into the line, or a column or wall that stands on it."""
        line = self.line
        if isinstance(member, Beam):
            ends = (np.array([member.start, member.end]) - line.origin) @ line.axes.T
            at, half = min(ends.tolist(), key=lambda end: abs(end[1]))[0], member.section.b / 2
            return self._block(at - half, at + half, *heights(member))._replace(is_crossing=True)
        corners = shapely.get_coordinates(self.around.at_foot(member))
        along = ((corners - line.origin[:2]) @ line.axes[0, :2]).tolist()
        first, last = line.seats[0].start, line.seats[-1].end
        start, end = (min(max(at, first), last) for at in (min(along), max(along)))
        return self._block(start, end, *heights(member))
