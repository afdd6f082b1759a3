"""A floor in plan: its concrete, what is written of each member, and the scale that it takes."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.building import BASE, Beam, Column, Footing, Member, Slab, Wall
from ....model.grouping import grouped
from ..drafting.figures import Layer
from ..drafting.layout import A0, A1, Detail, fits
from ..drafting.sketch import Sketch
from ..job import Job, fingerprints, level, mm, size
from .grid import STANDOFF, direction

# Scales in order of preference, each with the largest sheet that it may take.
SCALES = ((50, A0), (100, A0), (200, A1), (500, A1), (1000, A0))
SMALLEST_OPENING = 0.04  # m²: a smaller hole in a floor is a gap in the model
HAIRLINE = 0.002  # m: gaps that round-off leaves between members
ON_GRID = 0.005  # m
FLOOR_NUMBER = re.compile(r"^(?:\w+\.)?([A-Z]+)(\d+)(?=-)")  # the 2 of C2-B3, or of A.C2-B3


@dataclass(frozen=True)
class Floor:
    job: Job
    storey: int

    @cached_property
    def uprights(self) -> list[Member]:
        """The columns and walls under the floor; at the base, those that are founded."""
        building = self.job.building
        if self.storey != BASE:
            return [m for m in (*building.columns, *building.walls) if m.storey == self.storey]
        footings = {footing.id for footing in building.footings}
        return [m for m in (*building.columns, *building.walls) if _bearers(m) <= footings]

    @cached_property
    def flats(self) -> list[Member]:
        building = self.job.building
        members = (*building.beams, *building.slabs, *building.footings)
        return [member for member in members if member.storey == self.storey]

    @cached_property
    def planted(self) -> list[Member]:
        """The columns and walls that start on this floor's beams."""
        building, flats = self.job.building, {member.id for member in self.flats}
        flats -= {footing.id for footing in building.footings}
        return [m for m in (*building.columns, *building.walls) if _bearers(m) & flats]

    @cached_property
    def members(self) -> list[Member]:
        return [*self.uprights, *self.flats]

    @cached_property
    def beams(self) -> list[Beam]:
        return [member for member in self.flats if isinstance(member, Beam)]

    @cached_property
    def slabs(self) -> list[Slab]:
        return [member for member in self.flats if isinstance(member, Slab)]

    @cached_property
    def figure(self) -> BaseGeometry:
        return self.merged(self.members)

    @cached_property
    def frame(self) -> BaseGeometry:
        """The figure of the beams, columns and walls."""
        return self.merged([*self.beams, *self.uprights])

    @cached_property
    def cut(self) -> BaseGeometry:
        """The figure of the columns and walls."""
        return self.merged(self.uprights)

    @cached_property
    def free_edges(self) -> list[BaseGeometry]:
        """Of each slab or footing, where the frame does not hide them."""
        covered = self.frame.buffer(2 * HAIRLINE, join_style="mitre")
        shapely.prepare(covered)
        rims = (m.footprint.boundary for m in self.flats if not isinstance(m, Beam))
        return [shapely.line_merge(rim - covered) for rim in rims if not covered.covers(rim)]

    @cached_property
    def openings(self) -> list[shapely.Polygon]:
        if self.storey == BASE or not self.slabs:
            return []
        rings = (ring for part in shapely.get_parts(self.figure) for ring in part.interiors)
        return [hole for hole in map(shapely.Polygon, rings) if hole.area > SMALLEST_OPENING]

    @cached_property
    def held(self) -> BaseGeometry:
        """The supports of the slabs, and the floor's edges. It is prepared."""
        frame = [self.outline(m) for m in self.members if not isinstance(m, Slab)]
        held = shapely.union_all([*frame, self.figure.boundary.buffer(HAIRLINE / 2)])
        shapely.prepare(held)
        return held

    def merged(self, members: Sequence[Member]) -> BaseGeometry:
        """The members as one figure, without hairline gaps between them."""
        grown = shapely.buffer([self.outline(m) for m in members], HAIRLINE, join_style="mitre")
        return shapely.union_all(grown).buffer(-HAIRLINE, join_style="mitre").simplify(HAIRLINE / 4)

    def outline(self, member: Member) -> shapely.Polygon:
        if isinstance(member, Column) and member.storey != self.storey:
            return member.outline_at(member.foot)
        return member.footprint

    def rise(self, z: float) -> float:
        return z - self.job.building.elevation(self.storey)

    @cached_property
    def number(self) -> str:
        """What stands for this floor in its members' names."""
        found = (FLOOR_NUMBER.match(m.id) for m in self.members if m.storey == self.storey)
        return next((match[2] for match in found if match), "")

    @cached_property
    def signature(self) -> Hashable:
        if self.storey == BASE or self.planted:
            return self.storey
        forms = _forms([member.footprint for member in self.members])
        return frozenset(
            (label_of(self, member, typical=True)[0], form, *_forms(_voids(member)))
            for member, form in zip(self.members, forms, strict=True)
        )


def floor_of(job: Job, storey: int) -> Floor:
    """The one that all the plans of a storey share."""
    return job.once((Floor, storey), lambda: Floor(job, storey))


def largest_that_fits(floor: Floor, plan_at: Callable[[int], Detail], kept: float) -> Detail:
    left, bottom, right, top = shapely.total_bounds([m.footprint for m in floor.members])
    for scale, paper in SCALES[:-1]:
        room = paper.room.grown(-STANDOFF)
        if 1000 * max((right - left) / room.width, (top - bottom) / room.height) < scale:
            detail = plan_at(scale)
            if fits(detail, paper, kept):
                return detail
    return plan_at(SCALES[-1][0])


def _voids(member: Member) -> list[BaseGeometry]:
    return [member.ribs.voids] if isinstance(member, Slab) and member.ribs else []


def _forms(figures: Sequence[BaseGeometry]) -> list[bytes]:
    """Equal for figures that are the same to the millimetre."""
    if not figures:
        return []
    corners = shapely.get_coordinates(shapely.normalize(figures))
    return fingerprints(corners, shapely.get_num_coordinates(figures).tolist())


def _bearers(member: Member) -> set[str]:
    if isinstance(member, Wall):
        return set(member.stands_on)
    return {member.stands_on} if isinstance(member, Column) and member.stands_on else set()


def draw_floor(sketch: Sketch, floor: Floor) -> BaseGeometry:
    """The concrete alone. Returns its figure."""
    key = _concrete, floor.storey, sketch.scale
    sketch.trace(floor.job.once(key, lambda: _concrete(floor, sketch.scale)))
    return floor.figure


def _concrete(floor: Floor, scale: int | None) -> Sketch:
    sketch, uprights, frame = Sketch(scale), floor.cut, floor.frame
    sketch.fill(Layer.SHADE, frame.difference(uprights))
    sketch.fill(Layer.SOLID, uprights)
    sketch.outline(Layer.CONCRETE, frame)
    sketch.outline(Layer.CUT, uprights)
    for edges in floor.free_edges:
        sketch.outline(Layer.CONCRETE, edges)
    for member in floor.planted:
        sketch.outline(Layer.HIDDEN, floor.outline(member))
    for hole in floor.openings:
        corners = shapely.get_coordinates(shapely.oriented_envelope(hole))
        cross = shapely.MultiLineString([corners[[0, 2]], corners[[1, 3]]]).intersection(hole)
        for stroke in shapely.get_parts(cross):
            if stroke.length:
                sketch.guide(Layer.OPENING, *sketch.paper(stroke.coords))
    for member in floor.members:
        if floor.job.status(member.id) == "fail":
            outline = floor.outline(member)
            visible = outline.difference(uprights) if isinstance(member, Beam) else outline
            sketch.outline(Layer.FAILURE, visible)
    return sketch


def label_of(floor: Floor, member: Member, typical: bool) -> tuple[tuple[str, ...], Layer]:
    """A member's name, size and level, as lines of text."""
    job, words = floor.job, floor.job.words

    def height(z: float) -> str:
        if not typical:
            return level(z)
        return words.floor_level + (level(floor.rise(z)) if mm(floor.rise(z)) else "")

    facts: list[str] = []
    match member:
        case Column():
            facts = [size(member.section), *_off_grid(floor, member)]
        case Beam():
            tops = dict.fromkeys(height(end[2]) for end in (member.start, member.end))
            at_floor = not any(mm(floor.rise(end[2])) for end in (member.start, member.end))
            facts = [size(member.section), *([] if at_floor else [" / ".join(tops)])]
        case Wall():
            facts = ["/".join(dict.fromkeys(str(mm(leg.thickness)) for leg in member.legs))]
        case Slab():
            facts = [f"{words.thickness.format(thickness=depth_of(member))} {height(member.top)}"]
        case Footing():
            depth = words.thickness.format(thickness=mm(member.depth))
            facts = [*plan_size(member.outline), f"{depth} {height(member.top)}"]
    name = member.id.replace(floor.number, "n", 1) if typical and floor.number else member.id
    name, layer = job.flagged(name, member.id, short=True)
    if (concrete := job.concrete_of(member.id)) and concrete != next(iter(job.concretes)).name:
        facts.append(concrete)
    return (name, *facts), layer


def depth_of(slab: Slab) -> str:
    """Of a ribbed slab, as that of its ribs plus its topping."""
    topping = mm(slab.ribs.topping) if slab.ribs else 0
    return f"{mm(slab.thickness) - topping}+{topping}" if topping else str(mm(slab.thickness))


def plan_size(outline: shapely.Polygon) -> list[str]:
    """The sides of a rectangle. Any other outline is left to the dimension chains."""
    envelope = shapely.oriented_envelope(outline)
    sides = np.linalg.norm(np.diff(shapely.get_coordinates(envelope)[:3], axis=0), axis=1)
    is_rectangle = outline.area > 0.999 * envelope.area
    return ["×".join(str(mm(side)) for side in sorted(sides))] if is_rectangle else []


def _off_grid(floor: Floor, column: Column) -> list[str]:
    """Where a column's centre lies from the nearest axis of each direction, if not on it."""
    centre, offsets = shapely.get_coordinates(floor.outline(column).centroid)[0].tolist(), []
    axes = floor.job.once(direction, lambda: grouped(floor.job.building.grid, direction))
    for index, (angle, at) in enumerate(zip((90, 0), centre, strict=True)):
        gaps = [(at - axis.start[index], axis.name) for axis in axes.get(angle, ())]
        gap, name = min(gaps, key=lambda pair: abs(pair[0]), default=(0.0, ""))
        if abs(gap) >= ON_GRID:
            offsets.append(f"({name}){'+' if gap > 0 else '−'}{mm(abs(gap))}")
    return [" ".join(offsets)] if offsets else []
