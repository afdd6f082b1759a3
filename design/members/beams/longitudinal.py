"""Chooses the top and bottom bars of beam lines.

Some bars run the whole line. Others are added wherever the shifted envelope or a ductility rule
needs more. Each bar size is tried, and the lightest cage that meets the limits is kept.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ....model.arrays import Indices
from ...bars import bar_area
from ...basis import Basis
from ...ec2 import bending
from ...ec7 import LEAST_TIE_STEEL
from ...ec8 import beams as ec8
from ...materials import Concrete
from .cage import BeamCage, Run
from .demands import HOG, SAG, LineDemand
from .given import given_hoops, with_given_bars
from .needs import WIDEST_PITCH, Loading, Round, bars_needed
from .placing import Placer
from .ratios import joint_anchorage, joint_bond, surely_gripped
from .transverse import COMPRESSED_BARS
from .web import all_side_bars

DIAMETERS = (12, 14, 16, 18, 20, 22, 25)
ROUNDS = 5  # more bars lower the depth and tighten the ductility rules, which may ask for more
UNSETTLED = 1.05  # the shortfall of a cage that still wants more after them
BATCH = 100  # lines worked on together: enough to pay for the calls, and few enough for the cache
THROUGH_SHARE = 0.25  # of the span's bottom steel that reaches the supports, EN 1992-1-1 9.2.1.4
DEARER = 1.1  # once a size costs this much more than the best, larger ones will too
# What steel is worth giving to avoid these, for choosing among cages that all pass.
FIXING_COST = 50.0  # mm² for each bar
HOOP_COST = 6000.0  # mm³ for each mm of beam, over the bar size: small bars need close hoops
LONG_LEG_COST = 1000.0  # mm of bar for a leg that leaves the beam


def choose_bars(
    demands: Sequence[LineDemand], hoop_diameters: Sequence[int], basis: Basis
) -> list[BeamCage]:
    alike: dict[tuple[Concrete, int], list[LineDemand]] = defaultdict(list)
    for demand, hoop in zip(demands, hoop_diameters, strict=True):
        alike[demand.concrete, hoop].append(demand)
    cages = {
        cage.demand: cage
        for (_, hoop), lines in alike.items()
        for first in range(0, len(lines), BATCH)
        for cage in _choose(lines[first : first + BATCH], hoop, basis)
    }
    return [cages[demand] for demand in demands]


def _choose(demands: Sequence[LineDemand], hoop: int, basis: Basis) -> Iterator[BeamCage]:
    loadings = dict(zip(demands, Loading.of_each(demands, basis.cover), strict=True))
    trials: dict[LineDemand, list[_Trial]] = {demand: [] for demand in demands}
    thinnest = ec8.THROUGH_BAR if basis.ductility.high else 0
    for diameter in (d for d in DIAMETERS if d >= thinnest):
        going = [_Trial(Placer(line, diameter, hoop, basis), loadings[line]) for line in demands]
        for trial in going:
            trials[trial.demand].append(trial)
        for _ in range(ROUNDS):
            needs = bars_needed([trial.round for trial in going])
            going = [trial for trial, n in zip(going, needs, strict=True) if trial.place(n)]
        for trial, needed in zip(going, bars_needed([t.round for t in going]), strict=True):
            if (needed > trial.round.placed).any():
                trial.crowding = max(trial.crowding, UNSETTLED)
        demands = [demand for demand in demands if _worth_larger(trials[demand])]
    for tried in trials.values():
        least = min(trial.shortfall for trial in tried)
        yield min((t for t in tried if t.shortfall <= least), key=lambda t: t.cost).finished()


def _worth_larger(trials: Sequence["_Trial"]) -> bool:
    if trials[-1].oversize > min(trial.shortfall for trial in trials[-2:]):
        return False  # the joints grip larger bars even less
    sound = [trial.cost for trial in trials if trial.shortfall <= 1]
    return not sound or trials[-1].cost <= DEARER * min(sound)


class _Trial:
    """A cage with one bar size."""

    def __init__(self, placer: Placer, loading: Loading) -> None:
        self.placer, self.demand, self.basis = placer, placer.demand, placer.basis
        self.area = bar_area(placer.diameter)
        fewest = np.full((2, len(self.demand.points)), 2)
        self.round = Round(placer, loading, fewest, fewest, ())
        self.runs: list[list[Run]] = [[], []]  # by face
        self.crowding = 0.0  # the most bars needed on a face, over the number that fit

    def place(self, needed: Indices) -> bool:
        """Lay out the bars that are needed. False if they were there already."""
        _, loading, counts, placed, _ = self.round
        needed = np.maximum(counts, needed)
        if (fewest := math.ceil(self._least_steel / self.area)) > self.placer.per_layer:
            needed = np.maximum(needed, fewest)  # the through bars alone are too few
        self.crowding = int(needed.max()) / self.placer.most
        fitting = np.minimum(needed, self.placer.most)
        changed = (fitting != counts).any(axis=1).tolist()
        faces = [face for face in (HOG, SAG) if changed[face] or not self.runs[face]]
        placed, x = placed.copy(), self.demand.stations.x
        for face in faces:
            wanted = fitting[face].tolist()
            self.runs[face] = self.placer.runs(face, wanted, self._through(face, wanted))
            row = placed[face]
            row[:] = 0
            for run in self.runs[face]:
                row[bisect_left(x, run.start) : bisect_right(x, run.end)] += len(run.across)
        through = self.runs[HOG][0], self.runs[SAG][0]
        self.round = Round(self.placer, loading, fitting, np.maximum(placed, 2), through)
        return bool(faces)

    @cached_property
    def cage(self) -> BeamCage:
        """With the top and bottom bars alone, and no laps."""
        runs = (*self.runs[HOG], *self.runs[SAG])
        return BeamCage(self.demand, self.basis.cover, self.placer.hoop_diameter, runs)

    @cached_property
    def lapped(self) -> tuple[Run, ...]:
        return self.placer.lapped(self.cage.runs)

    def finished(self) -> BeamCage:
        cover, hoop = self.basis.cover, self.placer.hoop_diameter
        sides = all_side_bars(self.demand, cover + hoop, self.basis)
        ties = self.placer.ties(self.runs[HOG][0].across)
        cage = BeamCage(self.demand, cover, hoop, self.lapped, ties, sides=sides)
        return with_given_bars(cage, self.basis)

    @cached_property
    def oversize(self) -> float:
        return max(self._joint_ratios(), default=0.0)

    @cached_property
    def shortfall(self) -> float:
        """By how much it misses a limit, or 1 if it misses none."""
        demand, placer = self.demand, self.placer
        ratios = [1.0, self.crowding, placer.pitch / placer.width, self.oversize]
        for span in demand.spans:  # given hoops must be close enough for these bars
            if hoops := span.given.hoops:
                held = self.basis.ductility.beam_hoop_bars if span.regions else COMPRESSED_BARS
                widest = max(hoops.spacing / held, hoops.elsewhere / COMPRESSED_BARS)
                ratios.append(widest / placer.diameter)
        return max(ratios)

    @cached_property
    def cost(self) -> float:
        x, room = self.demand.stations.x, self.demand.h - self.basis.cover
        total = HOOP_COST / self.placer.diameter * (x[-1] - x[0])
        for run in self.lapped:
            length = run.end - run.start
            for hook in run.hooks:
                if hook:
                    length += hook.leg + LONG_LEG_COST * (hook.leg > room)
            for start, end in run.laps:
                length += end - start
            total += length * (self.area + FIXING_COST) * len(run.across)
        return total

    @cached_property
    def _least_steel(self) -> float:
        demand, placer, fyk = self.demand, self.placer, self.basis.steel.fyk
        d, fctm = demand.h - placer.inset, demand.concrete.fctm
        least = bending.least_tension_steel(demand.b, d, fctm, fyk)
        if any(span.regions for span in demand.spans):
            least = max(least, ec8.least_tension_ratio(fctm, fyk) * demand.b * d)
        if demand.ties_footings:
            least = max(least, LEAST_TIE_STEEL * demand.b * demand.h)
        return least

    @cached_property
    def _fewest_through(self) -> int:
        demand, placer, least = self.demand, self.placer, self._least_steel
        pitch = min(WIDEST_PITCH, max(placer.widest_leg_gap - placer.diameter, placer.pitch))
        # Uneven gaps are a quarter wider, and must stay within EN 1992-1-1 7.3.4(3).
        pitch = min(pitch, 4 * placer.inset)
        legs = hoops.legs if (hoops := given_hoops(demand)) else ()
        return max(math.ceil(least / self.area), math.ceil(placer.width / pitch) + 1, *legs)

    def _through(self, face: int, counts: list[int]) -> int:
        count = max(self._fewest_through, min(counts))
        if self.basis.ductility.high:  # EN 1998-1 5.5.3.1.3(5)b
            count = max(count, math.ceil(max(counts) / 4))
        if face == SAG:  # what every span needs somewhere may as well run through
            peaks = [max(counts[span]) for span in self.demand.stations.spans]
            count = max(count, min(peaks), math.ceil(THROUGH_SHARE * max(peaks)))
        return min(count, self.placer.per_layer)

    def _joint_ratios(self) -> Iterator[float]:
        """Bond through each joint, and anchorage in the end ones, over what the rules allow."""
        cage, spans, diameter = self.cage, self.demand.spans, self.placer.diameter
        for index, span in enumerate(spans):
            for end in span.critical_ends:
                if diameter > surely_gripped(self.demand, index, end, self.basis):
                    yield diameter / max(joint_bond(cage, index, end, self.basis)[0], 1.0)
                face = span.faces[end]
                for run in cage.runs if index + end in (0, len(spans)) else ():
                    if run.passes(face, face):
                        given = joint_anchorage(run, face, end, self.basis)
                        yield run.bond.length / max(given, 1.0)
