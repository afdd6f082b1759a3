"""What the architect has drawn, storey by storey, as far as it bears on where a frame can go."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import Literal, NamedTuple

from shapely.geometry.base import BaseGeometry

from ...model.building import Beam, Building, Column, Wall
from ..assembly.fabric import coats_of
from ..assembly.legs import legs_of
from ..assembly.shapes import plates
from ..assembly.tolerances import FLOOR_BAND, HEADROOM, SLIVER, TOUCH
from ..options import Role
from ..parts import Part, Source
from ..plan import (
    Box,
    common,
    grown,
    hull,
    less,
    point2,
    polygons,
    tidy,
    union,
    without_gaps,
    without_slivers,
)
from .runs import Run, faces, filled, in_line, joined

LOWEST_STOREY = 2.2  # m: lower walls under a roof are knee walls
SMALLEST_FLOOR = 6.0  # m²
LANDING = 15.0  # m²: less slab than this between two floors is no floor
WIDEST_OPENING = 4.8  # m: a wider gap between two walls in line is no door or window
WIDEST_DOORWAY = 1.3  # m: the same, in a model whose walls have their own openings
JAMB = 0.15  # m of a gap's ends that a column may take, since the gap may be a passage
SIGHT_LINES = (0.513, 1.313, 1.913)  # m above a floor: a wall with a hole at any is not solid
CORNER = 0.45  # m: walls that stop this short of each other's mid-lines still enclose a room

Cast = Mapping[Role, Sequence[Part]]
Cover = Literal["slab", "roof", "missing"]


class Plate(NamedTuple):
    plan: BaseGeometry
    top: float
    thickness: float


@dataclass(frozen=True, eq=False)
class Tier:
    """A storey, with the floor on top of it. Plans are in the building's axes."""

    bottom: float
    top: float
    cover: Cover  # a drawn slab, a pitched roof, or a floor that is yet to be given a slab
    slab: BaseGeometry
    thickness: float  # of the drawn slab
    masonry: tuple[Run, ...]  # taken through doors and windows
    openings: BaseGeometry
    glazing: tuple[Run, ...]
    carried: tuple[Run, ...]  # the masonry that stands on its floor
    stairs: BaseGeometry
    overhead: BaseGeometry  # the roofs and light floors at its top
    columns: tuple[Column, ...] = ()
    walls: tuple[Wall, ...] = ()
    beams: tuple[Beam, ...] = ()

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def legs(self) -> list[Run]:
        return [Run(leg.start, leg.end, leg.thickness) for w in self.walls for leg in w.legs]

    @cached_property
    def framing(self) -> list[Run]:
        """The mid-lines of the beams and concrete walls that it has."""
        return [*self.legs, *(Run(b.start[:2], b.end[:2], b.section.b) for b in self.beams)]

    @cached_property
    def uprights(self) -> BaseGeometry:
        return union(member.footprint for member in (*self.columns, *self.walls))

    @cached_property
    def enclosed(self) -> BaseGeometry:
        """The rooms, with their walls."""
        runs = [*self.masonry, *self.glazing, *self.legs]
        rooms = union(faces(runs, CORNER))
        walls = union(run.lengthened(run.width / 2).outline for run in runs)
        return filled(union([rooms, common(walls, grown(rooms, CORNER))]))

    @cached_property
    def stairwells(self) -> BaseGeometry:
        """With the holes in its slab that may be for a stair or lift that is not drawn."""
        holes = polygons(without_slivers(less(filled(self.slab), self.slab), WIDEST_DOORWAY))
        shafts = (hole for hole in holes if hole.area <= LANDING)
        return union([less(self.stairs, self.slab), *shafts])


def tiers_of(source: Source, cast: Cast, building: Building | None) -> list[Tier]:
    """`building` is what the source gives as it is, if it gives any."""
    uprights = [*cast["infill"], *cast["wall"], *cast["column"]]
    tall = [part for part in uprights if part.solid.height >= HEADROOM]
    if not tall:
        return []
    base = _commonest_low([(part.solid.bottom, part.solid.plan.area) for part in tall])
    slabs = [
        Plate(plate.plan, plate.top - above, plate.height - above - below)
        for part in cast["slab"]
        for above, below in [coats_of(part)]
        for plate in plates(part.solid)
        if plate.top >= base + HEADROOM
    ]
    levels = _slab_levels(slabs)
    levels += _levels_with_no_slab(tall, cast, source, [base, *levels], building)
    heights = pairwise([base, *sorted(levels)])
    return [_tier(bottom, top, slabs, cast, building) for bottom, top in heights]


def _commonest_low(feet: list[tuple[float, float]]) -> float:
    """The level that most of the lowest storey stands at."""
    lowest = min(level for level, _ in feet)
    return _commonest([foot for foot in feet if foot[0] <= lowest + FLOOR_BAND])


def _commonest(votes: Sequence[tuple[float, float]]) -> float:
    totals: dict[float, float] = defaultdict(float)
    for value, weight in votes:
        totals[round(value, 3)] += weight
    return max(sorted(totals), key=lambda value: round(totals[value], 2))


def _clustered(votes: Sequence[tuple[float, float]], apart: float) -> Iterator[tuple[float, float]]:
    """The levels that most votes are near, with their totals."""
    while votes:
        level = _commonest(votes)
        yield level, sum(weight for z, weight in votes if abs(z - level) <= apart)
        votes = [vote for vote in votes if abs(vote[0] - level) > apart]


def _slab_levels(slabs: list[Plate]) -> list[float]:
    found = list(_clustered([(slab.top, slab.plan.area) for slab in slabs], FLOOR_BAND + TOUCH))
    largest = max((area for _, area in found), default=0.0)
    floors = [level for level, area in found if area >= min(LANDING, 0.3 * largest)]
    heads = [z for z, area in found if area >= SMALLEST_FLOOR and z >= max(floors) + HEADROOM]
    return sorted({*floors, *heads})


def _levels_with_no_slab(
    tall: list[Part], cast: Cast, source: Source, known: list[float], building: Building | None
) -> list[float]:
    """Where walls or columns end, and something is on top of them. A parapet has nothing."""
    no_slabs = len(known) == 1
    offered = [storey.elevation for storey in building.storeys] if building else []
    offered += [part.solid.bottom for part in tall]
    offered += [storey.elevation for storey in source.storeys]
    heads = [(_head(part), part.solid.plan.length) for part in tall]
    if no_slabs:  # walls may be drawn through several storeys
        highest = max(level for level, _ in heads)
        heads += [(s.elevation, 0.0) for s in source.storeys if s.elevation < highest]
    found: list[float] = []
    for head, _ in _clustered(heads, FLOOR_BAND):
        above = [z for z in offered if -TOUCH <= z - head <= FLOOR_BAND]
        level = round(min(above, key=offered.index, default=head), 3)
        if level < known[0] or any(abs(level - z) < LOWEST_STOREY for z in (*known, *found)):
            continue
        ending = [p for p in tall if abs(_head(p) - head) <= FLOOR_BAND]
        plan = hull(union(part.solid.plan for part in ending))
        on_top = union(
            part.solid.plan.convex_hull
            for part in (*_overhead(cast, level), *tall)
            if part.solid.bottom >= head - 2 * FLOOR_BAND
            and part.solid.bottom <= level + FLOOR_BAND
        )
        bearing = any(part.claim == "column" for part in ending if part not in cast["infill"])
        roofed = common(plan, hull(on_top)).area > max(plan.area / 2, SMALLEST_FLOOR)
        if no_slabs or roofed or (bearing and plan.area > LANDING):
            found.append(level)
    return found


def _head(part: Part) -> float:
    """The top of a wall, or the eaves of a gable."""
    solid = part.solid
    if solid.sloping_share < 0.3 or part.claim != "wall":
        return solid.top
    sloping = solid.triangles[solid.facets[:, 2] > 0.05 * solid.areas]
    heights = sloping[..., 2][sloping[..., 2].max(axis=1) > sloping[..., 2].min(axis=1) + TOUCH]
    return float(heights.min()) if heights.size else solid.top


def _overhead(cast: Cast, level: float) -> list[Part]:
    """The roofs that spring from a level, and the timber floors at it."""
    floors = [p for p in cast["finish"] if p.claim == "slab" and p.solid.height > SLIVER]
    return [
        part
        for part in (*cast["roof"], *floors)
        if part.solid.bottom <= level + FLOOR_BAND and part.solid.top >= level - FLOOR_BAND
    ]


def _tier(
    bottom: float, top: float, slabs: list[Plate], cast: Cast, building: Building | None
) -> Tier:
    def within(parts: Sequence[Part], low: float, high: float) -> list[Part]:
        return [p for p in parts if p.solid.bottom <= low and p.solid.top >= high]

    here = [slab for slab in slabs if abs(slab.top - top) <= FLOOR_BAND + TOUCH]
    walls = within(cast["infill"], bottom + FLOOR_BAND, bottom + SIGHT_LINES[-1])
    drawn = [run for part in walls for run in _runs(part)]
    cuts = (
        union(p.solid.plan if p.solid.is_prism else p.solid.cut(bottom + z) for p in walls)
        for z in SIGHT_LINES
    )
    solid = reduce(common, cuts)
    cut_out = any(not part.solid.is_prism for part in cast["infill"])
    widest = WIDEST_DOORWAY if cut_out and here else WIDEST_OPENING
    gaps = union(gap.outline for gap in _gaps(drawn, widest))
    holes = less(union(part.solid.plan for part in walls), solid)
    overhead = _overhead(cast, top)
    pitched = sum(p.solid.plan.area * (2 * p.solid.sloping_share - 1) for p in overhead) > 0
    stairs = within(cast["stair"], top - FLOOR_BAND, (bottom + top) / 2)
    above = within(cast["infill"], top + FLOOR_BAND, top + SIGHT_LINES[1])
    middle = (bottom + top) / 2
    built = building or Building(base=bottom, storeys=())
    return Tier(
        bottom=bottom,
        top=top,
        cover="slab" if here else "roof" if pitched else "missing",
        slab=without_gaps(union(slab.plan for slab in here), SLIVER),
        thickness=_commonest([(s.thickness, s.plan.area) for s in here]) if here else 0.0,
        masonry=tuple(_through_openings(drawn, widest)),
        openings=union([holes, less(gaps, grown(solid, JAMB))]),
        glazing=tuple(r for p in within(cast["facade"], middle, middle) for r in _runs(p)),
        carried=tuple(_through_openings([run for p in above for run in _runs(p)], widest)),
        stairs=union(hull(part.solid.plan) for part in stairs),
        overhead=union(part.solid.plan for part in overhead),
        columns=tuple(c for c in built.columns if c.foot[2] < top - FLOOR_BAND <= c.head[2]),
        walls=tuple(w for w in built.walls if w.bottom < top - FLOOR_BAND <= w.top),
        beams=tuple(
            beam
            for beam in built.beams
            if abs(min(beam.start[2], beam.end[2]) - top) <= FLOOR_BAND + beam.section.h / 2
        ),
    )


def _runs(part: Part) -> Iterator[Run]:
    for outline in polygons(part.solid.plan):
        box = Box.around(outline)
        if outline.area > 0.9 * box.length * box.width:
            half = box.along * box.length / 2
            yield Run(point2(box.centre - half), point2(box.centre + half), box.width)
        else:
            yield from (Run(leg.start, leg.end, leg.thickness) for leg in legs_of(tidy(outline)))


def _through_openings(runs: list[Run], widest: float) -> list[Run]:
    walls = [run for run in runs if run.length > run.width + TOUCH]
    return joined(walls, SLIVER * 0.6, widest)


def _gaps(runs: list[Run], widest: float) -> Iterator[Run]:
    """A plan shows a door or window as a gap between two walls."""
    for group in in_line([r for r in runs if r.length > r.width + TOUCH], SLIVER * 0.6):
        line = group[0].line
        stretches = sorted(line.extent(run.axis) for run in joined(group, SLIVER))
        for (_, low), (high, _) in pairwise(stretches):
            if FLOOR_BAND < high - low <= widest:
                yield Run.on(line, low, high, group[0].width)
