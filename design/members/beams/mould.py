"""A beam line without its forces: all that laying out its bars depends on.

Floors repeat, so many lines share one mould, and what is worked out for it serves them all.
"""

from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ....model.building import Column, Footing
from ...materials import Concrete
from .demands import LineDemand


class Berth(NamedTuple):
    """Where the bars at one end of a span may be anchored."""

    face: float
    seat: tuple[float, float]
    supported: bool
    in_column: bool
    critical: bool
    depth: float  # behind the face
    room_beyond: tuple[float, float]  # for the legs of top, and of bottom, bars
    idle: float  # behind the face of a footing, where a tie still has the column's moment


class Bay(NamedTuple):
    """A span."""

    points: tuple[float, ...]
    ends: tuple[Berth, Berth]
    l_cr: float
    middle: tuple[float, float]  # between the regions at its ends


class Mould:
    def __init__(
        self, b: float, h: float, gives_way: float, concrete: Concrete, bays: tuple[Bay, ...]
    ) -> None:
        self.b, self.h, self.gives_way, self.concrete, self.bays = b, h, gives_way, concrete, bays
        self.faces = bays[0].ends[0].face, bays[-1].ends[1].face
        self.x = x = [point for bay in bays for point in bay.points]
        faces, inner = {bay.ends[1].face for bay in bays}, [bay.ends[0] for bay in bays[1:]]
        # Before each point, and after the last; none across a support.
        self.gaps = [0.0, *(0.0 if a in faces else b - a for a, b in pairwise(x)), 0.0]
        ends = accumulate((len(bay.points) for bay in bays), initial=0)
        middles = [(bay.ends[0].face + bay.ends[1].face) / 2 for bay in bays]
        middles += [sum(berth.seat) / 2 for berth in inner]
        cuts = sorted({0, *np.searchsorted(x, middles, side="right").tolist(), len(x)})
        self.spans = [slice(*pair) for pair in pairwise(ends)]
        self.halves = [slice(*pair) for pair in pairwise(cuts)]
        # The faces of each inner column, and l_cr there.
        self.joints = [(*bay.ends[0].seat, bay.l_cr) for bay in bays[1:] if bay.ends[0].in_column]


_shared = lru_cache(maxsize=64)(Mould)


def mould_of(demand: LineDemand) -> Mould:
    bays = tuple(
        Bay(
            tuple(span.points.tolist()),
            (_berth(demand, index, 0), _berth(demand, index, 1)),
            span.l_cr,
            (span.end_region(0)[1], span.end_region(1)[0]),
        )
        for index, span in enumerate(demand.spans)
    )
    return _shared(demand.b, demand.h, demand.gives_way, demand.concrete, bays)


def _berth(demand: LineDemand, index: int, end: int) -> Berth:
    span, support = demand.spans[index], demand.line.seats[index + end].member
    tied = span.forces.tie and isinstance(support, Footing)
    return Berth(
        face=span.faces[end],
        seat=demand.seat(index + end),
        supported=support is not None,
        in_column=isinstance(support, Column),
        critical=span.ends[end].critical,
        depth=demand.far_face(index, end),
        room_beyond=span.ends[end].room_beyond,
        idle=abs(demand.tips[index][end] - span.faces[end]) if tied else 0.0,
    )
