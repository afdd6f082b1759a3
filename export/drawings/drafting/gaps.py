"""Guides and leaders, with a gap wherever they would run through a label."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .clearances import CLEARANCE, Patch, Quad, Taken, corners_of, stroke
from .figures import XY, Layer, Line

Gap = tuple[float, float]  # shares of a straight's length

SHORTEST = 2 * CLEARANCE  # mm: less than this between two labels is only a speck


def broken(lines: Sequence[Line], labels: Sequence[Patch]) -> Iterator[Line]:
    """The corners of each label go anticlockwise. A leader runs up to its own label."""
    taken = Taken(labels)
    for line in lines:
        if not (gaps := _gaps(line, taken)):
            yield line
            continue
        for piece in _pieces(line.corners, gaps):
            if sum(map(math.dist, piece, piece[1:])) > SHORTEST:
                yield Line(line.layer, tuple(piece))


def _gaps(line: Line, labels: Taken) -> dict[int, list[Gap]]:
    """By straight of the line."""
    found: dict[int, list[Gap]] = {}
    tip = line.corners[-1] if line.layer is Layer.LEADER else None
    for k, (start, end) in enumerate(pairwise(line.corners)):
        left, bottom, right, top, _ = stroke(start, end)
        for label in labels.around(left, bottom, right, top):
            if (bottom < label[3] and label[1] < top and left < label[2] and label[0] < right) and (
                gap := _clipped(start, end, tip, corners_of(label))
            ):
                found.setdefault(k, []).append(gap)
    return found


def _clipped(start: XY, end: XY, tip: XY | None, label: Quad) -> Gap | None:
    """What of a straight is in a label, as Cyrus and Beck find it; nothing if the `tip` is too."""
    enters, leaves = 0.0, 1.0
    for (x, y), (next_x, next_y) in pairwise((*label, label[0])):
        u, v = next_x - x, next_y - y
        # How far each is inside this side, times its length.
        first = u * (start[1] - y) - v * (start[0] - x)
        last = u * (end[1] - y) - v * (end[0] - x)
        if first <= 0 and last <= 0:
            return None
        if first <= 0:
            enters = max(enters, first / (first - last))
        elif last <= 0:
            leaves = min(leaves, first / (first - last))
        if tip and u * (tip[1] - y) - v * (tip[0] - x) < 0:
            tip = None
    return (enters, leaves) if enters < leaves and not tip else None


def _pieces(corners: Sequence[XY], gaps: dict[int, list[Gap]]) -> Iterator[list[XY]]:
    piece = [corners[0]]
    for k, ((x0, y0), (x1, y1)) in enumerate(pairwise(corners)):
        reached = 0.0
        for first, last in sorted(gaps.get(k, ())):
            if first > reached:
                piece.append((x0 + first * (x1 - x0), y0 + first * (y1 - y0)))
            yield piece
            reached = max(reached, last)
            piece = [(x0 + reached * (x1 - x0), y0 + reached * (y1 - y0))]
        if reached < 1:
            piece.append((x1, y1))
    yield piece
