"""The slab bars that act with a beam, EN 1998-1 5.4.3.1.1(3)."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ....model.arrays import Array
from ....model.building import Beam, Point
from ....model.floors import TOUCH
from ...bars import bar_area
from .cage import SlabCage
from .layout import Group, Layout, Run

DEVELOPED = 0.03  # m for each mm of bar size, at which it counts in full: less than any l_bd
HOOKED = 1e-9  # m: a hooked bar counts in full up to its end
SQUARE = 1e-9  # cosine: such bars cross the beam, and add nothing to it


def steel_beside(cages: Sequence[SlabCage], beam: Beam, point: Point, width: float) -> float:
    """mm², top and bottom, that pass a point of the beam within `width` metres of its faces.

    Bars that are skew to the beam count by the cosine of their angle. A straight bar that ends
    near the point counts by the force that it can develop, so two that overlap count as one.
    """
    line, reach = (beam.start[:2], beam.end[:2]), beam.section.b / 2 + width
    layouts = _layouts(tuple(cages)).get((beam.storey, beam.id), ())
    return sum((_passing(x, *line, point[:2], reach) for x in layouts), 0.0)


@lru_cache(maxsize=1)
def _layouts(cages: tuple[SlabCage, ...]) -> dict[tuple[int, str], list[Layout]]:
    """By the storey and name of each support."""
    found = defaultdict(list)
    for cage in cages:
        for member in cage.deck.supports:
            found[cage.deck.storey, member.id].append(cage.layout)
    return dict(found)


@lru_cache(maxsize=8192)  # floors that share a layout ask the same
def _passing(layout: Layout, start: Point, end: Point, point: Point, reach: float) -> float:
    length = math.dist(start, end)
    along = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    ahead = (point[0] - start[0]) * along[0] + (point[1] - start[1]) * along[1]
    abreast = start[0] + ahead * along[0], start[1] + ahead * along[1]
    total = 0.0
    for axis in (axis for axis in (0, 1) if abs(along[axis]) > SQUARE):
        runs, (first, last, low, high) = _runs(layout)[axis]
        here, beside, cosine = abreast[axis], abreast[1 - axis], abs(along[axis])
        skew, aside = -along[1 - axis] / along[axis], reach * cosine
        near = (first <= here + reach) & (last >= here - reach)
        near &= (low <= beside + aside + TOUCH) & (high >= beside - aside - TOUCH)
        for group, run, places in (runs[index] for index in near.nonzero()[0].tolist()):
            needs = [HOOKED if hooked else DEVELOPED * group.diameter for hooked in run.hooks]
            held, first_near = 0.0, bisect_left(places, beside - reach - TOUCH)
            for place in places[first_near : bisect_left(places, beside + reach + TOUCH)]:
                if abs(place - beside) > aside:
                    continue
                at = here + skew * (place - beside)  # where the bar crosses the section
                share = cosine * min((at - run.start) / needs[0], (run.end - at) / needs[1])
                held += min(max(share, 0.0), 1.0)
            total += held * cosine * bar_area(group.diameter)
    return total


@lru_cache(maxsize=8)
def _runs(layout: Layout) -> list[tuple[list[tuple[Group, Run, list[float]]], Array]]:
    """By axis: each run with its bars' places, and the runs' bounds (4, runs) along and across."""
    found = []
    for axis in (0, 1):
        groups = (group for group in layout.groups if group.axis == axis)
        runs = [(g, run, sorted(g.places(run).tolist())) for g in groups for run in g.runs]
        bounds = [(run.start, run.end, places[0], places[-1]) for _, run, places in runs]
        found.append((runs, np.reshape(bounds, (-1, 4)).T.copy()))
    return found
