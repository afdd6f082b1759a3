"""A beam as a line with stations, which cutting and joining work on."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from shapely import Polygon

from ...model.building import BASE, Beam, Member, Point, Point3
from ..finder import Finder, Range
from ..plan import REMEMBERED, Line, point3
from .tolerances import REACH, TOUCH

PARALLEL = 0.02  # the sine of the angle within which two members are in line

Supports = tuple[str | None, str | None]


def line_of(beam: Beam) -> Line:
    return _line(beam.start[:2], beam.end[:2])


@lru_cache(maxsize=REMEMBERED)
def _line(start: Point, end: Point) -> Line:
    return Line.through(start, end)


def heights_of(beam: Beam) -> Range:
    return soffit(beam), max(beam.start[2], beam.end[2])


def beams_by_height(beams: Iterable[Beam]) -> Finder[Beam]:
    """Those above the base."""
    return Finder(((beam, beam.footprint) for beam in beams if beam.storey != BASE), heights_of)


def storey_of(member: Member) -> Range:
    """For a `Finder` that is asked by storey."""
    return member.storey, member.storey


def plan_length(beam: Beam) -> float:
    return math.dist(beam.start[:2], beam.end[:2])


def top_at(beam: Beam, station: float) -> float:
    return beam.start[2] + (beam.end[2] - beam.start[2]) * station / plan_length(beam)


def point_at(beam: Beam, station: float) -> Point3:
    return point3(line_of(beam).place(station), top_at(beam, station))


def is_level(beam: Beam) -> bool:
    return abs(beam.start[2] - beam.end[2]) <= TOUCH


def plumb_depth(beam: Beam) -> float:
    """The depth measured upright, which for a rafter is more than its section's."""
    if beam.start[2] == beam.end[2]:
        return beam.section.h
    return beam.section.h * beam.length / max(plan_length(beam), beam.length / 2)


def slope_of(beam: Beam) -> float:
    return (beam.end[2] - beam.start[2]) / plan_length(beam)


def soffit(beam: Beam) -> float:
    return min(beam.start[2], beam.end[2]) - plumb_depth(beam)


def reach_of(beam: Beam, further: tuple[float, float] = (0.0, 0.0)) -> Polygon:
    """Where in plan a support must be: under the beam, not just beside it, or near an end."""
    width = max(beam.section.b - 2 * TOUCH, beam.section.b / 2)
    return line_of(beam).strip(-REACH - further[0], plan_length(beam) + REACH + further[1], width)


def piece(beam: Beam, low: float, high: float, supports: Supports, id: str = "") -> Beam:
    """Between two stations. It keeps the beam's id unless it is given one."""
    start, end = point_at(beam, low), point_at(beam, high)
    return replace(beam, id=id or beam.id, start=start, end=end, supports=supports)


def meet_in_height(beam: Beam, at: float, other: Beam, other_at: float) -> bool:
    """Whether two beams overlap in height, or one lies on the other, at these stations."""
    rise = top_at(beam, at) - top_at(other, other_at)
    return -plumb_depth(other) - REACH <= rise <= plumb_depth(beam) + REACH
