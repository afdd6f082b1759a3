"""Recognise the members of one revision of a model in another."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from ...model.building import Beam, Column, Member, Placement, Point3, Stair
from ..options import Known
from .tolerances import FLOOR_BAND, TOUCH

# m: a member that is further from its old place is another one, unless it is the same element
FURTHEST = 2.0
UPRIGHT = ("column", "wall", "footing")


def known(member: Member, placement: Placement) -> Known:
    ends: tuple[Point3, Point3]
    if isinstance(member, Column):
        ends = member.foot, member.head
    elif isinstance(member, Beam | Stair):
        ends = member.start, member.end
    else:
        x, y = shapely.Polygon(member.footprint.exterior).centroid.coords[0]
        ends = (x, y, 0.0), (x, y, 0.0)
    start, end = (placement.to_source(point) for point in ends)
    return Known(member.id, member.kind, member.storey, frozenset(member.source), start, end)


def matched(old: Sequence[Known], new: Sequence[Known]) -> dict[str, str]:
    """The old ids by the new. A member stays in its storey, and keeps its kind.

    Those that have not moved are paired first, since programs renumber their elements. Beams are
    paired after the columns, and are expected to follow them.
    """
    groups: dict[tuple[int, str], tuple[list[Known], list[Known]]] = defaultdict(lambda: ([], []))
    for side, members in enumerate((old, new)):
        for member in members:
            groups[member.storey, member.kind][side].append(member)
    pairs: dict[str, str] = {}
    moves: dict[int, list[tuple[Known, Known]]] = defaultdict(list)
    for (storey, kind), (before, after) in sorted(
        groups.items(), key=lambda group: group[0][1] not in UPRIGHT
    ):
        if kind == "beam":
            before = [_following(beam, moves[storey]) for beam in before]
        for first, second in _pairs(before, after) if before and after else ():
            pairs[second.id] = first.id
            if kind == "column" and math.dist(first.end[:2], second.end[:2]) > TOUCH:
                moves[storey].append((first, second))
    return pairs


def _following(beam: Known, moves: Sequence[tuple[Known, Known]]) -> Known:
    def moved(end: Point3) -> Point3:
        for old, new in moves:
            if math.dist(old.end[:2], end[:2]) <= FLOOR_BAND:
                return end[0] + new.end[0] - old.end[0], end[1] + new.end[1] - old.end[1], end[2]
        return end

    return beam._replace(start=moved(beam.start), end=moved(beam.end))


def _pairs(old: Sequence[Known], new: Sequence[Known]) -> list[tuple[Known, Known]]:
    """The nearest first. Height counts for little: it only parts members that lie in one place."""
    first, second = (np.array([(m.start, m.end) for m in side]) for side in (old, new))
    gaps = [(first[:, None] - ends[None]) * (1, 1, 0.01) for ends in (second, second[:, ::-1])]
    distance = np.linalg.norm(gaps, axis=-1).max(axis=-1).min(axis=0)

    def same_element(i: int, j: int) -> bool:
        return old[i].kind in UPRIGHT and bool(old[i].sources & new[j].sources)

    rounds: list[tuple[float, Callable[[int, int], bool]]] = [
        (2 * TOUCH, lambda *_: True),
        (math.inf, same_element),
        (FURTHEST, lambda *_: True),
    ]
    found = []
    for furthest, allowed in rounds:
        near = np.argwhere(distance < furthest)
        for i, j in near[np.argsort(distance[tuple(near.T)], kind="stable")].tolist():
            if math.isfinite(distance[i, j]) and allowed(i, j):
                found.append((old[i], new[j]))
                distance[i], distance[:, j] = math.inf, math.inf
    return found
