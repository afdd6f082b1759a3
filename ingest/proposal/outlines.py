"""The part of each floor that needs a new frame, and the ring of beams round it."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.building import Column
from ..assembly.tolerances import SLIVER, TOUCH
from ..plan import Line, common, grown, less, point2, polygons, union, without_gaps, without_slivers
from .runs import PARALLEL, Run, Runs, edges, filled
from .tiers import SMALLEST_FLOOR, Tier

CANTILEVER = 2.1  # m that a slab may jut beyond the frame, as a balcony does
COURTYARD = 4.0  # m across: a narrower hole in a floor is framed like the floor round it
LONGEST_BAY = 13.0  # m: a floor between columns or walls that are further apart needs more
IN_A_ROW = 0.2  # m: columns this near a line take one beam
CHORD, RISE = 4.5, 0.4  # m: the longest beam on a curved edge, and how far it may leave it
FACET, GENTLE = 2.5, 0.8  # m, and the cosine of the turn, within which edges make a curve
STEP = 0.9  # m: a smaller step in an outline gets no corner columns
WALL_REACH = 0.9  # m inside a floor's edge, within which a wall takes the edge beam
NARROWEST_LEDGE = 0.3  # m: a beam is set flush with an edge, rather than leave less slab outside


def floor_of(tier: Tier) -> BaseGeometry:
    """The drawn slab, or else what the walls enclose and the columns stand round."""
    if tier.cover == "slab":
        return tier.slab
    held = held_up(tier)
    plan = filled(union([tier.enclosed, held]))
    if plan.area < SMALLEST_FLOOR:  # walls that enclose nothing
        plan = union([union(run.outline for run in tier.masonry).convex_hull])
    if tier.cover == "missing" and common(tier.overhead, plan).area > plan.area / 2:
        plan = less(plan, less(filled(tier.overhead), tier.overhead))
    return less(plan, tier.stairs) if tier.cover == "missing" else plan


def held_up(tier: Tier) -> BaseGeometry:
    """What lies between the storey's own columns and concrete walls."""
    points = [column.head[:2] for column in tier.columns]
    for leg in tier.legs:
        stations = np.linspace(0, leg.length, math.ceil(leg.length / 3) + 1)
        points += [point2(leg.line.at(station)) for station in stations]
    if len(points) < 3:
        return Polygon()
    triangles = polygons(shapely.delaunay_triangles(shapely.MultiPoint(points)))

    def spanned(triangle: Polygon) -> bool:
        corners = shapely.get_coordinates(triangle)
        short, middle, long = np.sort(np.hypot(*np.diff(corners, axis=0).T))
        return bool(middle <= LONGEST_BAY and long <= math.hypot(LONGEST_BAY, short))

    return union(triangle for triangle in triangles if spanned(triangle))


def bare_part(tier: Tier) -> BaseGeometry:
    """The part of a floor that nothing holds up, less its balconies."""
    floor = without_slivers(filled(floor_of(tier), COURTYARD), STEP)
    walls = common(union(run.outline for run in tier.masonry), grown(floor, WALL_REACH / 2))
    rooms = common(tier.enclosed, union([floor, walls]))
    beyond = less(floor, rooms)
    porches = common(beyond, grown(less(tier.uprights, rooms), 1.5 * CANTILEVER))
    outside = union([without_slivers(beyond, CANTILEVER), porches])
    plan = without_gaps(union([rooms, outside]), SLIVER)
    held = union([held_up(tier), *(grown(run.axis, SLIVER) for run in tier.framing)])
    if not held.is_empty:
        held = filled(held)
        far = less(plan, held.buffer(1.5 * CANTILEVER))
        bare = polygons(without_slivers(less(plan, held), CANTILEVER))
        plan = union(_squared(p, plan) for p in bare if common(p, far).area > SMALLEST_FLOOR)
    plan = without_slivers(without_gaps(without_slivers(plan, STEP), STEP), CANTILEVER * 0.8)
    return union(piece for piece in polygons(plan) if piece.area >= SMALLEST_FLOOR)


def _squared(piece: Polygon, plan: BaseGeometry) -> BaseGeometry:
    """A corner that is cut off along a diagonal between two columns is framed as a whole bay."""
    rim = grown(plan.boundary, SLIVER)
    inner = (edge for edge in edges(piece) if not rim.contains(edge.axis))
    boxes = [e.axis.envelope for e in inner if np.abs(e.line.along).min() > 0.3 and e.length > STEP]
    return common(union([piece, *boxes]), plan)


def ringed(
    tier: Tier, below: Sequence[Run], columns: Sequence[Column], width: float
) -> BaseGeometry:
    """The bare part, to the mid-lines of its edge beams. `below` are the lower rings."""
    region, setter = bare_part(tier), _Setter(tier, Runs(below), columns, width)
    pieces = []
    for piece in polygons(shapely.orient_polygons(region.simplify(TOUCH))):
        outer, *holes = (setter.ring(ring) for ring in shapely.get_rings(piece))
        pieces.append(less(outer, union(holes)))
    return union(pieces)


class _Setter:
    def __init__(self, tier: Tier, below: Runs, columns: Sequence[Column], width: float) -> None:
        self.below, self.columns, self.width = below, columns, width
        self.walls = Runs([*tier.masonry, *tier.framing])
        self.placed = list(below.runs)
        self.rim = Runs(edges(tier.slab))

    def ring(self, ring: shapely.LinearRing) -> BaseGeometry:
        sides = [
            Run(a, b) for a, b in pairwise(map(point2, ring.coords)) if math.dist(a, b) > TOUCH
        ]
        sides = _with_chords(sides)
        long = [side for side in sides if side.length >= STEP]
        sides = long if len(long) > 2 else sides
        placed = {s: self._in_line(self._set_in(s)) for s in sorted(sides, key=lambda s: -s.length)}
        moved = _without_steps([placed[side] for side in sides])
        corners = [
            corner
            for before, after in zip(moved[-1:] + moved[:-1], moved, strict=True)
            for corner in _corners(before, after)
        ]
        return union(polygons(shapely.make_valid(Polygon(corners)))) if corners[2:] else Polygon()

    def _in_line(self, beam: Run) -> Run:
        """On the line of an earlier edge beam that it nearly lies on."""
        seen = Runs(self.placed).abreast(beam.line)
        near = np.flatnonzero(seen.parallel & (np.abs(seen.offset) < SLIVER * 0.8))
        self.placed.append(_onto(beam, self.placed[near[0]].line) if len(near) else beam)
        return self.placed[-1]

    def _set_in(self, side: Run) -> Run:
        """Onto a lower ring, a row of columns or a wall, if one is near; or else flush."""
        lower = self.below.abreast(side.line)
        shared = lower.overlap(0.0, side.length)
        near = (lower.offset > -STEP) & (lower.offset < CANTILEVER) & (shared > side.length / 3)
        if near.any():
            nearest = int(np.where(near, np.abs(lower.offset), np.inf).argmin())
            return _onto(side, self.below.runs[nearest].line)
        heads = [c.head for c in self.columns if side.axis.dwithin(c.footprint, WALL_REACH)]
        posts, stations = ([*map(way, heads)] for way in (side.line.offset, side.line.station))
        if len(posts) > 1 and np.ptp(posts) < IN_A_ROW and np.ptp(stations) > side.length / 2:
            return side.shifted(float(np.median(posts)))
        walls = self.walls.abreast(side.line)
        near = (walls.offset > -WALL_REACH / 2) & (walls.offset < WALL_REACH)
        shared = walls.overlap(0.0, side.length) * near
        if shared.sum() > side.length / 3:
            merit = shared * self.walls.widths.clip(max=self.width)
            return self._flush(_onto(side, self.walls.runs[int(merit.argmax())].line))
        return self._flush(side.shifted(self.width / 2))

    def _flush(self, beam: Run) -> Run:
        """So that it meets the slab, and leaves no sliver of it outside."""
        rim = self.rim.abreast(beam.line)
        near = (rim.offset > -self.width / 2 - NARROWEST_LEDGE) & (rim.offset < self.width)
        shared = rim.overlap(0.0, beam.length) * near * (self.rim.along @ beam.line.along > 0)
        if shared.sum() < beam.length / 3:
            return beam
        edge = float(rim.offset[shared.argmax()])
        if abs(edge) <= self.width / 2:
            return beam
        return beam.shifted(edge - math.copysign(self.width / 2, edge))


def _with_chords(sides: list[Run]) -> list[Run]:
    """Each curve as a few equal chords."""
    starts = [
        max(before.length, side.length) > FACET or before.line.along @ side.line.along < GENTLE
        for before, side in zip(sides[-1:] + sides[:-1], sides, strict=True)
    ]
    first = starts.index(True) if any(starts) else 0
    stretches: list[list[Run]] = []
    for index in range(first - len(sides), first):
        if starts[index] or not stretches:
            stretches.append([])
        stretches[-1].append(sides[index])
    found = []
    for stretch in stretches:
        curve = shapely.LineString([stretch[0].start, *(side.end for side in stretch)])
        for count in range(math.ceil(curve.length / CHORD), len(stretch)):
            spots = shapely.line_interpolate_point(curve, np.linspace(0, curve.length, count + 1))
            corners = [point2(each) for each in shapely.get_coordinates(spots)]
            if curve.hausdorff_distance(shapely.LineString(corners)) <= RISE:
                stretch = [Run(start, end) for start, end in pairwise(corners)]
                break
        found += stretch
    return found


def _onto(run: Run, line: Line) -> Run:
    return Run.on(line, line.station(run.start), line.station(run.end))


def _without_steps(sides: list[Run]) -> list[Run]:
    """Neighbours that are nearly in line become one: the inner, unless it is much the shorter."""
    for index, after in enumerate(sides if len(sides) > 3 else ()):
        before = sides[index - 1]
        step = before.line.offset(after.start)
        alike = before.line.sine(after.line) < PARALLEL and before.line.along @ after.line.along > 0
        if alike and abs(step) < STEP:
            inner, outer = (after, before) if step > 0 else (before, after)
            kept = (
                outer if outer.length > (3 if abs(step) > SLIVER else 1) * inner.length else inner
            )
            rest = [*sides[index + 1 :], *sides[:index]][:-1]
            return _without_steps([_onto(Run(before.start, after.end), kept.line), *rest])
    return sides


def _corners(before: Run, after: Run) -> list[tuple[float, float]]:
    if before.line.sine(after.line) > PARALLEL:
        corner = point2(before.line.at(before.line.crossing(after.line)))
        if math.dist(corner, before.end) + math.dist(corner, after.start) < 4 * CANTILEVER:
            return [corner]
    return [before.end, point2(after.line.at(after.line.station(before.end)))]
