"""Joins each wall's vertical bars to those below it, or to starters."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ....model.arrays import Mask
from ....model.building import BASE, Beam, Footing, Wall
from ...checks import Check
from ..columns.splices import ASSUMED_FOOTING, FOOTING_COVER, LONGEST_FOOT
from ..hooks import Hook
from ..rules import bond_inputs, lap_checks
from ..units import MM, round_down, round_up
from . import rules
from .cage import WallCage
from .demands import WallDemand
from .layout import distances_between
from .plan import FAR, SLACK
from .reinforcement import Starters

FARTHEST_PARTNER = 150.0  # mm between lapped bars
CLAMPING = 1.5  # on the anchorage of a large wall's bars, EN 1998-1 5.4.3.5.2(4)


def with_laps(cages: Sequence[WallCage]) -> list[WallCage]:
    by_id = {cage.demand.wall.id: cage for cage in cages}
    projections: dict[str, dict[int, float]] = defaultdict(dict)
    lapped = []
    for cage in cages:
        below = [by_id[name] for name in cage.demand.wall.stands_on if name in by_id]
        partners = _partners(cage, below)
        # Bars of one size all rise alike, so that they share a mark.
        needs: dict[tuple[str, int], float] = defaultdict(float)
        kinds = {}
        for bar, (name, lower) in partners.items():
            kinds[name, lower] = kind = name, int(by_id[name].layout.placed.diameters[lower])
            size = int(cage.layout.placed.diameters[bar])
            lap = cage.bond(size).lap + _lost(cage, bar, by_id[name], lower)
            needs[kind] = max(needs[kind], round_up(lap, 50))
        for (name, lower), kind in kinds.items():
            projections[name][lower] = needs[kind]
        starters = tuple(_starters(cage, below, partners))
        longest = max([*needs.values(), *(each.lap for each in starters)], default=0.0)
        lapped.append(replace(cage, partners=partners, starters=starters, longest_lap=longest))
    return [replace(cage, projections=projections[cage.demand.wall.id]) for cage in lapped]


def _lost(cage: WallCage, bar: int, below: WallCage, lower: int) -> float:
    """Bars that lie apart need a lap longer by the space between them, EN 1992-1-1 8.7.2(3)."""
    size = float(cage.layout.placed.diameters[bar])
    clear = float(np.linalg.norm(cage.points[bar] - below.points[lower])) * MM - size
    return clear if clear > min(4 * size, 50) else 0.0


def _covered(cage: WallCage, other: WallCage, inset: float) -> Mask:
    """Which of a cage's bars lie so far inside the other's concrete."""
    room = other.layout.plan.outline.buffer(SLACK - inset, join_style="mitre")
    points = other.demand.lift.position.to_plan(cage.points)
    return np.asarray(shapely.contains_xy(room, *points.T))


def _partners(cage: WallCage, below: Sequence[WallCage]) -> dict[int, tuple[str, int]]:
    offers = [
        (lower, int(index))
        for lower in below
        if abs(lower.demand.wall.top - cage.demand.wall.bottom) * MM < SLACK
        for index in np.flatnonzero(_covered(lower, cage, cage.layout.cover + cage.layout.layer))
    ]
    if not offers:
        return {}
    from scipy.optimize import linear_sum_assignment  # slow to import, and only walls need it

    arriving = np.array([lower.points[index] for lower, index in offers])
    distances = distances_between(cage.points, arriving) * MM
    sizes = np.array([lower.layout.placed.diameters[index] for lower, index in offers])
    spare = sizes - cage.layout.placed.diameters[:, None]
    costs = np.where((distances > FARTHEST_PARTNER) | (spare < 0), FAR**2, distances**2 + spare)
    return {
        int(bar): (offers[offer][0].demand.wall.id, offers[offer][1])
        for bar, offer in zip(*linear_sum_assignment(costs), strict=True)
        if costs[bar, offer] < FAR**2
    }


def foundation_depth(demand: WallDemand) -> float | None:
    """How far bars may go down into a foundation; None if the wall stands on something else."""
    depths = [
        support.depth if isinstance(support, Footing) else support.section.h
        for support in demand.supports
        if isinstance(support, Footing) or (isinstance(support, Beam) and support.storey == BASE)
    ]
    if demand.supports and not depths:
        return None
    return round_down(min(depths, default=ASSUMED_FOOTING / MM) * MM - FOOTING_COVER, 10)


def depth_below(demand: WallDemand) -> float:
    """Of the concrete under the wall, that its bars may enter."""
    walls = [(s.top - s.bottom) * MM for s in demand.supports if isinstance(s, Wall)]
    return foundation_depth(demand) or min(walls, default=0.0)


def _starters(
    cage: WallCage, below: Sequence[WallCage], partners: Mapping[int, tuple[str, int]]
) -> Iterator[Starters]:
    on_wall = np.zeros(len(cage.points), dtype=bool)
    for lower in below:
        on_wall |= _covered(cage, lower, lower.layout.cover + cage.layout.diameter / 2)
    depth = foundation_depth(cage.demand)
    sets: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for bar, size in enumerate(cage.layout.placed.diameters.tolist()):
        if bar not in partners and (on_wall[bar] or depth):
            sets[size, bool(on_wall[bar])].append(bar)
    for (size, in_wall), bars in sets.items():
        lap = cage.lap(size)
        if in_wall or not depth:
            room = min(lower.top for lower in below)
            yield Starters(tuple(bars), size, lap, min(lap, room), None)
        else:
            yield Starters(tuple(bars), size, lap, depth, _foot(cage, size, depth))


def _anchorage_factor(cage: WallCage) -> float:
    return CLAMPING if cage.demand.regime == "large" else 1.0


def _foot(cage: WallCage, size: int, depth: float) -> Hook:
    """It points across the wall, and stays within a footing that the model shows."""
    bond, layout, room = cage.bond(size), cage.layout, LONGEST_FOOT
    if cage.demand.supports:
        under = shapely.union_all([support.footprint for support in cage.demand.supports])
        margin = shapely.distance(under.boundary, shapely.points(cage.points)).min() * MM
        room = min(room, margin + layout.plan.thinnest - 2 * layout.inset(size) - layout.cover)
    return bond.hook(depth, room, _anchorage_factor(cage) * bond.length)


def unlapped(cage: WallCage) -> int:
    """How many bars have nothing under them to lap with."""
    started = sum(len(starters.bars) for starters in cage.starters)
    return len(cage.points) - len(cage.partners) - started


def splice_checks(cage: WallCage, cages: Mapping[str, WallCage]) -> Iterator[Check]:
    laps: dict[int, float] = defaultdict(lambda: FAR)
    for bar, (name, lower) in cage.partners.items():
        size, below = int(cage.layout.placed.diameters[bar]), cages[name]
        thick_enough = below.layout.placed.diameters[lower] >= size
        given = below.projections.get(lower, 0.0) - _lost(cage, bar, below, lower)
        laps[size] = min(laps[size], given * thick_enough)
    for starters in cage.starters:
        bond, k = cage.bond(starters.diameter), _anchorage_factor(cage)
        laps[starters.diameter] = min(laps[starters.diameter], starters.lap)
        l_b = starters.embedded + bond.gain(starters.hook)
        yield rules.STARTERS.check(
            k * bond.length, l_b, "", "foot", k=k, l_b=l_b, **bond_inputs(bond)
        )
    for size, l_0 in laps.items():
        yield from lap_checks(cage.bond(size), l_0, cage.hoops.at_lap, cage.hoops.diameter, "foot")
