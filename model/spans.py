"""Where beams meet their supports, and which of them run on as one continuous beam."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from .arrays import Array
from .building import Beam, Building, Column, Member, Point, Point3, once_a_building

IN_LINE = 0.005  # m: spans nearer than this to one straight line can share straight bars
SHORTEST_CLEAR_SHARE = 0.1  # of a member's length: joints never swallow the whole of it
RUNS_ON = 0.9  # cosine: spans within 25° of each other are continuous over their support
IN_PLANE = 0.49  # cosine: a beam within 60° of a column's side restrains bending along it


@dataclass(frozen=True)
class Seat:
    """A support under a beam line, from face to face along the line. A free end has no width."""

    member: Member | None
    start: float
    end: float

    @property
    def width(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class BeamLine:
    """Spans of one section on one straight line. Distances run from the first span's start."""

    spans: tuple[Beam, ...]
    seats: tuple[Seat, ...]  # one more than the spans

    @property
    def name(self) -> str:
        first, last = self.spans[0].id, self.spans[-1].id
        return first if first == last else f"{first} – {last}"

    @cached_property
    def origin(self) -> Array:
        return np.array(self.spans[0].start)

    @cached_property
    def axes(self) -> Array:
        return beam_axes(self.spans[0])

    def clear_span(self, index: int) -> tuple[float, float]:
        return self.seats[index].end, self.seats[index + 1].start

    def distance(self, point: tuple[float, float, float]) -> float:
        return float((np.array(point) - self.origin) @ self.axes[0])


def beam_axes(beam: Beam) -> Array:
    """Rows: unit vectors along the beam, along its width (to the left) and up its depth."""
    x, y, z = beam.direction
    level = math.hypot(x, y)
    return np.array(
        [[x, y, z], [-y / level, x / level, 0.0], [-z * x / level, -z * y / level, level]]
    )


def column_axes(column: Column) -> Array:
    """Rows: unit vectors up the column, along its side `b` and along its side `h`."""
    cos, sin = math.cos(column.angle), math.sin(column.angle)
    if column.head[:2] == column.foot[:2]:
        return np.array([[0.0, 0.0, 1.0], [cos, sin, 0.0], [-sin, cos, 0.0]])
    along = np.subtract(column.head, column.foot) / column.length
    side = np.array([cos, sin, 0.0])
    side -= (side @ along) * along
    side /= np.linalg.norm(side)
    return np.array([along, side, np.cross(along, side)])


def seat(beam: Beam, end: int, building: Building) -> Seat:
    """The support at one end (0 or 1), measured from the beam's start."""
    at = end * beam.length
    name = beam.supports[end]
    if name is None:
        return Seat(None, at, at)
    member = building.members[name]
    point, heading = (beam.start, beam.end)[end][:2], beam.direction[:2]
    plan = _plans(building)[name]
    start, stop = (at + d for d in _crossing(plan, point, heading, beam.section.b))
    limit = beam.length * (1 - SHORTEST_CLEAR_SHARE) / 2
    if end == 0:
        stop = min(max(stop, 0.0), limit)
        return Seat(member, min(start, stop), stop)
    start = max(min(start, at), at - limit)
    return Seat(member, start, max(start, stop))


@once_a_building
def _plans(building: Building) -> Mapping[str, bytes]:
    """The footprint of each support as well-known binary, which is quick to compare."""
    names = [*{name: None for beam in building.beams for name in beam.supports if name}]
    figures = np.array([building.members[name].footprint for name in names], dtype=object)
    return dict(zip(names, shapely.to_wkb(figures), strict=True))


@lru_cache(maxsize=4096)  # floors repeat
def _crossing(plan: bytes, point: Point, heading: Point, width: float) -> tuple[float, float]:
    """How far from a point a beam enters and leaves a plan. `heading` is a metre of it, in plan."""
    outline = shapely.from_wkb(plan)
    along = np.array(heading) / np.dot(heading, heading)  # gives lengths up a sloping beam
    reach = outline.length / 2 * along
    probe = shapely.LineString([point - reach, point + reach])
    crossed = outline.intersection(probe)
    if crossed.is_empty:  # an off-centre beam may touch its support with one edge only
        crossed = outline.intersection(probe.buffer(width / 2, cap_style="flat"))
    pieces = shapely.get_parts(outline if crossed.is_empty else crossed)
    nearest = pieces[np.argmin(shapely.distance(pieces, shapely.Point(point)))]
    distances = (shapely.get_coordinates(nearest) - point) @ along
    return float(distances.min()), float(distances.max())


@once_a_building
def beams_at_heads(building: Building) -> Mapping[str, Sequence[tuple[Beam, int]]]:
    """For each column, the beams that frame into its head, with the end (0 or 1) that does."""
    found: dict[str, list[tuple[Beam, int]]] = {column.id: [] for column in building.columns}
    for beam in building.beams:
        for end, (name, point) in enumerate(
            zip(beam.supports, (beam.start, beam.end), strict=True)
        ):
            column = building.members.get(name or "")
            if isinstance(column, Column) and 2 * point[2] > column.head[2] + column.foot[2]:
                found[column.id].append((beam, end))
    return found


@once_a_building
def joint_depths(building: Building) -> Mapping[str, tuple[float, float]]:
    """How far below each column's head the beams reach, as it bends along `h` and along `b`."""
    depths = {}
    framing = beams_at_heads(building)
    for column in building.columns:
        reaches = [
            (beam.direction, column.head[2] - ((beam.start, beam.end)[end][2] - beam.section.h))
            for beam, end in framing[column.id]
        ]
        most = (1 - SHORTEST_CLEAR_SHARE) * column.length
        _, along_b, along_h = (
            min(max([0.0, *(d for way, d in reaches if abs(_dot(side, way)) > IN_PLANE)]), most)
            for side in column_axes(column).tolist()
        )
        depths[column.id] = along_h, along_b
    return depths


def _dot(first: Point3, second: Point3) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def span_ranks(building: Building) -> dict[str, int]:
    """How many spans come before each beam in its frame, whatever their sections."""
    ending_on: dict[str | None, list[Beam]] = defaultdict(list)
    for beam in building.beams:
        ending_on[beam.supports[1]].append(beam)
    ranks: dict[str, int] = {}
    for beam in sorted(building.beams, key=lambda b: b.start[0] + b.start[1]):  # as they all run
        before = [
            ranks.get(other.id, 0) + 1
            for other in (ending_on[beam.supports[0]] if beam.supports[0] else ())
            if _dot(other.direction, beam.direction) > RUNS_ON and _meet(other, beam)
        ]
        ranks[beam.id] = max(before, default=0)
    return ranks


def _meet(first: Beam, second: Beam) -> bool:
    """A long beam or wall supports many spans: only those end to end are neighbours."""
    (x, y, _), end, start = first.direction, first.end, second.start
    gap = (x * (start[1] - end[1]) - y * (start[0] - end[0])) / math.hypot(x, y)
    return first is not second and abs(gap) < first.section.b + second.section.b


def beam_lines(building: Building, without: Collection[str] = ()) -> tuple[BeamLine, ...]:
    """Chain the spans into continuous beams. Every beam not left out is in exactly one line."""
    return _beam_lines(building, frozenset(b.id for b in building.beams if b.id in without))


@once_a_building
def _beam_lines(building: Building, without: frozenset[str]) -> tuple[BeamLine, ...]:
    beams = [beam for beam in building.beams if beam.id not in without]
    starting_on: dict[str | None, list[Beam]] = defaultdict(list)
    for beam in beams:
        starting_on[beam.supports[0]].append(beam)
    seats = {b.id: (seat(b, 0, building), seat(b, 1, building)) for b in beams}
    following: dict[str, Beam] = {}
    followers: set[str] = set()
    for beam in beams:
        for other in starting_on[beam.supports[1]] if beam.supports[1] else ():
            if other.id not in followers and _runs_on(beam, other, seats[beam.id][1]):
                following[beam.id] = other
                followers.add(other.id)
                break
    lines = []
    for beam in beams:
        if beam.id not in followers:
            spans = [beam]
            while spans[-1].id in following:
                spans.append(following[spans[-1].id])
            lines.append(_line(spans, seats))
    return tuple(lines)


def _runs_on(beam: Beam, other: Beam, between: Seat) -> bool:
    if (beam.section, beam.material, beam.storey) != (other.section, other.material, other.storey):
        return False
    ends = (np.array([other.start, other.end]) - beam.start) @ beam_axes(beam).T
    return bool(
        np.abs(ends[:, 1:]).max() < IN_LINE
        and between.start - IN_LINE <= ends[0, 0] <= between.end + IN_LINE < ends[1, 0]
    )


def _line(spans: list[Beam], seats: dict[str, tuple[Seat, Seat]]) -> BeamLine:
    along = beam_axes(spans[0])[0]
    starts = [float(np.subtract(span.start, spans[0].start) @ along) for span in spans]
    first = seats[spans[0].id][0]
    placed = [first]
    for index, span in enumerate(spans):
        near = seats[span.id][1]
        far = starts[index] + near.end
        if index + 1 < len(spans):
            far = starts[index + 1] + seats[spans[index + 1].id][0].end
        placed.append(Seat(near.member, starts[index] + near.start, far))
    return BeamLine(tuple(spans), tuple(placed))
