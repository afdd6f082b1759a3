"""A bar's centre line as straights and arcs, in the form that viewers can sweep a disk along."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...design.bars import Shape

Point = Sequence[float]

SLIGHTEST = math.radians(5)  # the arc of a slighter bend is too flat for three rounded points
MOST_OF_LEG = 0.49  # that the bend at either end may take, so that some of it stays straight


class CentreLine(NamedTuple):
    points: list[Point]
    segments: list[tuple[int, ...]]  # a straight has two points and an arc three, counted from 1


def centre_line(path: Sequence[Point], shape: Shape) -> CentreLine:
    """In metres, from a path that has a corner for each of the shape's bends."""
    corners, radii = list(path), [(mandrel + shape.diameter) / 2000 for mandrel in shape.mandrels]
    if 0 in shape.tails:
        corners[1], corners[0] = _hook(corners[2], corners[1], corners[0], radii[0])
    if len(radii) in shape.tails:
        corners[-2], corners[-1] = _hook(corners[-3], corners[-2], corners[-1], radii[-1])
    points = [corners[0]]
    segments: list[tuple[int, ...]] = []
    for n, radius in enumerate(radii):
        bend, last = _bend(corners[n], corners[n + 1], corners[n + 2], radius), len(points)
        points += bend
        segments.append((last, last + 1))
        if len(bend) > 1:
            segments.append((last + 1, last + 2, last + 3))
    return CentreLine([*points, corners[-1]], [*segments, (len(points), len(points) + 1)])


def _hook(before: Point, corner: Point, tip: Point, radius: float) -> tuple[Point, Point]:
    """Where its tangents meet, and its tip. The path's corner marks how far the bend reaches."""
    if not (turn := _turn(before, corner, tip)):
        return corner, tip
    tangent = radius * math.tan(turn / 2)
    meeting = _towards(corner, before, radius - tangent)
    end = _towards(corner, tip, math.dist(corner, tip) + tangent)
    return meeting, [e + m - c for e, m, c in zip(end, meeting, corner, strict=True)]


def _turn(before: Point, corner: Point, after: Point) -> float:
    """In radians, and zero where no arc can be drawn."""
    a, b = math.dist(before, corner), math.dist(corner, after)
    cos = (math.dist(before, after) ** 2 - a * a - b * b) / (2 * a * b) if a * b else 1.0
    return math.acos(cos) if abs(cos) < math.cos(SLIGHTEST) else 0.0


def _bend(before: Point, corner: Point, after: Point, radius: float) -> list[Point]:
    """The start, middle and end of its arc, or the corner alone."""
    if not (turn := _turn(before, corner, after)):
        return [corner]
    shorter = min(math.dist(before, corner), math.dist(corner, after))
    tangent = min(radius * math.tan(turn / 2), MOST_OF_LEG * shorter)
    start, end = _towards(corner, before, tangent), _towards(corner, after, tangent)
    chord = [(u + v) / 2 for u, v in zip(start, end, strict=True)]
    return [start, _towards(corner, chord, tangent * math.tan(turn / 4)), end]


def _towards(start: Point, end: Point, distance: float) -> Point:
    share = distance / math.dist(start, end)
    return [u + share * (v - u) for u, v in zip(start, end, strict=True)]
