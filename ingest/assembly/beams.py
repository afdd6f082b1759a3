"""Cut the drawn beams at the columns and walls they pass, and merge the pieces of a span."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from shapely import Polygon

from ...model.building import BASE, Beam, Column, Footing, Point, Wall
from ..finder import ANY_HEIGHT, Finder, Range
from ..plan import REMEMBERED, Line, hull, point3, polygons, spot, xy
from .journal import Journal, Remark
from .levels import Levels
from .merging import merge_spans
from .spans import (
    Supports,
    is_level,
    line_of,
    piece,
    plan_length,
    plumb_depth,
    reach_of,
    storey_of,
    top_at,
)
from .tolerances import FLOOR_BAND, REACH, TOUCH

ALONG_A_WALL = 0.25  # the sine of the angle within which a beam runs along a wall, not across

SPREAD = ("raft", "strip")  # footings whose middle may be far from where a beam meets them

JOINED = Remark("beam-joined", "info", "These beams stop at a support's face, and are taken to it")
EXTENDED = Remark(
    "beam-extended", "warning", "These beams stop short of a support, and are taken to it"
)
CUT = Remark("beam-cut", "info", "These beams are drawn through several supports, and are cut")
Bearer = Column | Wall | Footing


class Seat(NamedTuple):
    """Where a beam passes over a support. The figures are stations along the beam."""

    support: Bearer
    faces: tuple[float, float]
    ends: tuple[float, float]  # where the spans before and after it end
    misfit: float  # in height, which picks one of a stack of columns


def cut_beams(
    beams: list[Beam], bearers: Sequence[Bearer], levels: Levels, journal: Journal
) -> list[Beam]:
    finder = Finder(((bearer, bearer.footprint) for bearer in bearers), _storeys_served)
    drawn = Finder(((beam, beam.footprint) for beam in beams), storey_of)
    walled = any(isinstance(bearer, Wall) for bearer in bearers)
    spans = []
    for beam in beams:
        reach = reach_of(beam)
        far = reach_of(beam, _widths_at_ends(beam, drawn, finder)) if walled else reach
        storeys = ANY_HEIGHT if beam.storey == BASE or not is_level(beam) else storey_of(beam)
        seats = [
            seat
            for bearer in finder.near(far, between=storeys)
            for seat in _seats(beam, far if isinstance(bearer, Wall) else reach, bearer, levels)
        ]
        spans += _spans(beam, seats, journal)
    return merge_spans(spans, journal)


def _storeys_served(bearer: Bearer) -> Range:
    return ANY_HEIGHT if bearer.storey == BASE else storey_of(bearer)


def _widths_at_ends(
    beam: Beam, drawn: Finder[Beam], bearers: Finder[Bearer]
) -> tuple[float, float]:
    """A beam may stop at the face of a wide beam that lies along a wall, and so reach the wall."""
    line, storey = line_of(beam), storey_of(beam)

    def width(end: Point) -> float:
        if any(isinstance(each, Column) for each in bearers.near(spot(end), between=storey)):
            return 0.0  # it has its support
        near = drawn.near(spot(end), TOUCH, storey)
        across = (other for other in near if line.sine(line_of(other)) > ALONG_A_WALL)
        return max((other.section.b / 2 for other in across), default=0.0)

    return width(beam.start[:2]), width(beam.end[:2])


def _misfit(beam: Beam, bearer: Bearer, top: float, levels: Levels) -> float | None:
    """How far in height a support is from a beam, or None if it is of another floor."""
    depth = plumb_depth(beam)
    joint = levels.joint_height(top, depth)
    if isinstance(bearer, Footing):
        touches = top - depth - REACH <= bearer.top <= top + bearer.depth
        # A beam that lies on a raft or strip is its rib. One that runs up to it is a tie.
        is_rib = bearer.form in SPREAD and bearer.outline.dwithin(beam.axis.centroid, REACH)
        return 0.0 if touches and not is_rib else None
    foot, head = (
        (bearer.bottom, bearer.top)
        if isinstance(bearer, Wall)
        else (bearer.foot[2], bearer.head[2])
    )
    if beam.storey == BASE:
        return abs(foot - top) if top - depth - FLOOR_BAND <= foot <= top + FLOOR_BAND else None
    if isinstance(bearer, Wall):
        above = TOUCH if is_level(beam) else depth + REACH  # a rafter may lie on the wall's top
        return max(joint - head, 0.0) if foot + TOUCH < joint <= head + above else None
    if not is_level(beam) and top - depth - REACH <= head <= top:  # it lies on the head
        return abs(head - joint)
    return abs(head - joint) if abs(head - joint) <= FLOOR_BAND and foot < joint - TOUCH else None


def _seats(beam: Beam, reach: Polygon, bearer: Bearer, levels: Levels) -> Iterator[Seat]:
    line, footprint = line_of(beam), bearer.footprint
    if isinstance(bearer, Column):
        centre = bearer.foot if beam.storey == BASE else bearer.head
        footprint = hull(bearer.outline_at(centre) if beam.storey == BASE else footprint)
    else:
        centre = point3(xy(footprint.centroid), 0.0)
    for patch, faces in _patches(footprint, reach, line):
        misfit = _misfit(beam, bearer, top_at(beam, sum(faces) / 2), levels)
        if misfit is None:
            continue
        if isinstance(bearer, Wall):
            yield Seat(bearer, faces, _ends_on_wall(line, bearer, patch), misfit)
        elif isinstance(bearer, Footing) and bearer.form in SPREAD:
            yield Seat(bearer, faces, faces, misfit)
        else:
            yield Seat(bearer, faces, (line.station(centre),) * 2, misfit)


@lru_cache(maxsize=REMEMBERED)
def _patches(support: Polygon, reach: Polygon, line: Line) -> list[tuple[Polygon, Range]]:
    return [(patch, line.extent(patch)) for patch in polygons(support.intersection(reach))]


def _ends_on_wall(line: Line, wall: Wall, patch: Polygon) -> tuple[float, float]:
    """The tips of the legs that are in line with the beam, and the mid-lines of those across."""
    stations: list[float] = []
    low, high = line.extent(patch)
    for leg in wall.legs:
        if leg.axis.distance(patch) <= leg.thickness / 2:
            axis = Line.through(leg.start, leg.end)
            if line.sine(axis) < ALONG_A_WALL:
                stations += line.extent(leg.axis)
            else:  # a skew beam that clips a leg may cross its line beyond the tip
                crossing = min(max(axis.crossing(line), 0.0), leg.axis.length)
                stations.append(line.station(axis.at(crossing)))
    slack = max(leg.thickness for leg in wall.legs)
    stations = [min(max(at, low - slack), high + slack) for at in stations] or [(low + high) / 2]
    return min(stations), max(stations)


def _blocks(seats: list[Seat]) -> list[tuple[Seat, Seat]]:
    """Supports that touch act as one. Each block gives the seats of its two ends."""
    groups: list[list[Seat]] = []
    for seat in sorted(seats, key=lambda seat: seat.faces):
        if groups and seat.faces[0] <= max(each.faces[1] for each in groups[-1]) + TOUCH:
            groups[-1].append(seat)
        else:
            groups.append([seat])

    def outermost(group: list[Seat], side: int) -> Seat:
        if len(group) == 1:
            return group[0]
        group = [seat for seat in group if not isinstance(seat.support, Footing)] or group
        face = (min, max)[side](seat.faces[side] for seat in group)
        flush = [seat for seat in group if abs(seat.faces[side] - face) <= TOUCH]
        return min(flush, key=lambda seat: (not isinstance(seat.support, Column), seat.misfit))

    return [(outermost(group, 0), outermost(group, 1)) for group in groups]


def _spans(beam: Beam, seats: list[Seat], journal: Journal) -> list[Beam]:
    if not seats:
        return [beam]
    length, blocks = plan_length(beam), _blocks(seats)
    first, last = blocks[0][0], blocks[-1][1]
    spans: list[tuple[float, float, Supports]] = [
        (before.ends[1], after.ends[0], (before.support.id, after.support.id))
        for (_, before), (after, _) in pairwise(blocks)
        if after.ends[0] - before.ends[1] > TOUCH
    ]
    if first.faces[0] > REACH:
        spans.insert(0, (0.0, first.ends[0], (None, first.support.id)))
    if length - last.faces[1] > REACH:
        spans.append((last.ends[1], length, (last.support.id, None)))
    pieces = [piece(beam, *span, journal.draft_id()) for span in spans]
    if not pieces:
        journal.drop(beam.source, "merged", "it lies within a wall or column")
    elif len(pieces) > 1:
        journal.note_parts(CUT, beam.source)
    if pieces and max(-blocks[0][1].faces[1], blocks[-1][0].faces[0] - length) > TOUCH:
        journal.note_parts(EXTENDED, beam.source)
    elif pieces and max(-first.ends[1], last.ends[0] - length) > TOUCH:
        journal.note_parts(JOINED, beam.source)
    return pieces
