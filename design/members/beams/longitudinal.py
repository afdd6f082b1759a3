"""Chooses the top and bottom bars of beam lines.

Some bars run the whole line. Others are added wherever the shifted envelope or a ductility rule
needs more. Each bar size is tried, and the lightest cage that meets the limits is kept.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ....model.arrays import Indices
from ...bars import bar_area
from ...basis import Basis
from ...ec2 import bending
from ...ec7 import LEAST_TIE_STEEL
from ...ec8 import beams as ec8
from ...materials import Concrete
from ...sharing import Share, in_turn
from .cage import BeamCage, Run
from .demands import HOG, SAG, LineDemand, Span
from .given import given_hoops, with_given_bars
from .mould import Mould, mould_of
from .needs import WIDEST_PITCH, Laid, Loading, Need, Round, bars_needed
from .placing import Placer
from .ratios import joint_anchorage, joint_bond, surely_gripped
from .transverse import COMPRESSED_BARS
from .web import all_side_bars

DIAMETERS = (12, 14, 16, 18, 20, 22, 25)
ROUNDS = 5  # more bars lower the depth and tighten the ductility rules, which may ask for more
UNSETTLED = 1.05  # the shortfall of a cage that still wants more after them
BATCH = 50  # lines worked on together: enough to pay for the calls, and few enough for the cache
THROUGH_SHARE = 0.25  # of the span's bottom steel that reaches the supports, EN 1992-1-1 9.2.1.4
DEARER = 1.1  # once a size costs this much more than the best, larger ones will too
# What steel is worth giving to avoid these, for choosing among cages that all pass.
FIXING_COST = 50.0  # mm² for each bar
HOOP_COST = 6000.0  # mm³ for each mm of beam, over the bar size: small bars need close hoops
LONG_LEG_COST = 1000.0  # mm of bar for a leg that leaves the beam


def choose_bars(
    demands: Sequence[LineDemand],
    hoop_diameters: Sequence[int],
    basis: Basis,
    share: Share = in_turn,
) -> list[BeamCage]:
    alike: dict[tuple[Concrete, int], dict[Mould, list[LineDemand]]] = defaultdict(dict)
    for demand, hoop in zip(demands, hoop_diameters, strict=True):
        alike[demand.concrete, hoop].setdefault(mould_of(demand), []).append(demand)
    tasks = []
    for (_, hoop), moulds in alike.items():
        lines = [(demand, mould) for mould, own in moulds.items() for demand in own]
        batches = (dict(lines[first : first + BATCH]) for first in range(0, len(lines), BATCH))
        tasks += [partial(_choose, batch, hoop, basis) for batch in batches]
    cages = {cage.demand: cage for batch in share(tasks) for cage in batch}
    return [cages[demand] for demand in demands]


def _choose(moulds: Mapping[LineDemand, Mould], hoop: int, basis: Basis) -> list[BeamCage]:
    loadings = Loading.of_each([*moulds], [*moulds.values()], basis.cover)
    lines = [
        _Line(demand, loading, basis) for demand, loading in zip(moulds, loadings, strict=True)
    ]
    open_lines, thinnest = lines, ec8.THROUGH_BAR if basis.ductility.high else 0
    for diameter in (d for d in DIAMETERS if d >= thinnest):
        own = dict.fromkeys(moulds[line.demand] for line in open_lines)
        fixers = {mould: _Fixer(Placer(mould, diameter, hoop, basis)) for mould in own}
        trials = going = [_Trial(line, fixers[moulds[line.demand]]) for line in open_lines]
        for _ in range(ROUNDS):
            needs = bars_needed([trial.round for trial in going])
            going = [trial for trial, need in zip(going, needs, strict=True) if trial.place(need)]
        for trial, need in zip(going, bars_needed([t.round for t in going]), strict=True):
            if need.unmet:
                trial.crowding = max(trial.crowding, UNSETTLED)
        for line, trial in zip(open_lines, trials, strict=True):
            line.results.append(trial.result())
        open_lines = [line for line in open_lines if line.worth_larger()]
    return [line.finished() for line in lines]


class _Face(NamedTuple):
    """The bars of one face, with no laps."""

    runs: tuple[Run, ...]
    laid: Laid


class _Fixer:
    """Lays out the faces of one mould in one bar size. Many lines ask for the same."""

    def __init__(self, placer: Placer) -> None:
        self.placer = placer
        two = np.full(len(placer.mould.x), 2)
        self.bare = _Face((), Laid(two, two))
        self._faces: dict[tuple[int, int, bytes], _Face] = {}

    def face(self, face: int, fewest_through: int, counts: Indices) -> _Face:
        if (key := (face, fewest_through, counts.tobytes())) not in self._faces:
            wanted, x = counts.tolist(), self.placer.mould.x
            runs = self.placer.runs(face, wanted, self._through(face, fewest_through, wanted))
            placed = np.zeros_like(counts)
            for run in runs:
                placed[bisect_left(x, run.start) : bisect_right(x, run.end)] += len(run.across)
            laid = Laid(counts.copy(), np.maximum(placed, 2), runs[0].row[:5])
            self._faces[key] = _Face(tuple(runs), laid)
        return self._faces[key]

    def _through(self, face: int, fewest: int, counts: list[int]) -> int:
        count = max(fewest, min(counts))
        if self.placer.basis.ductility.high:  # EN 1998-1 5.5.3.1.3(5)b
            count = max(count, math.ceil(max(counts) / 4))
        if face == SAG:  # what every span needs somewhere may as well run through
            peaks = [max(counts[span]) for span in self.placer.mould.spans]
            count = max(count, min(peaks), math.ceil(THROUGH_SHARE * max(peaks)))
        return min(count, self.placer.per_layer)


class _Result(NamedTuple):
    """Of one bar size."""

    placer: Placer
    runs: tuple[Run, ...]
    oversize: float  # for the joints
    shortfall: float  # by how much it misses a limit, or 1 if it misses none


class _Line:
    """What holds for a line whatever its bar size, and the sizes tried so far."""

    def __init__(self, demand: LineDemand, loading: Loading, basis: Basis) -> None:
        self.demand, self.loading, self.basis = demand, loading, basis
        self.legs = hoops.legs if (hoops := given_hoops(demand)) else ()
        self.yields = any(span.regions for span in demand.spans)
        self.joints = [
            (index, end, surely_gripped(demand, index, end, basis))
            for index, span in enumerate(demand.spans)
            for end in span.critical_ends
        ]
        self.thinnest_held = max(map(self._thinnest_held, demand.spans))
        self.results: list[_Result] = []
        self._costs: dict[int, float] = {}

    def _thinnest_held(self, span: Span) -> float:
        """The bar that given hoops are just close enough for."""
        if not (hoops := span.given.hoops):
            return 0.0
        held = self.basis.ductility.beam_hoop_bars if span.regions else COMPRESSED_BARS
        return max(hoops.spacing / held, hoops.elsewhere / COMPRESSED_BARS)

    def least_steel(self, d: float) -> float:
        demand, fyk, fctm = self.demand, self.basis.steel.fyk, self.demand.concrete.fctm
        least = bending.least_tension_steel(demand.b, d, fctm, fyk)
        if self.yields:
            least = max(least, ec8.least_tension_ratio(fctm, fyk) * demand.b * d)
        if demand.ties_footings:
            least = max(least, LEAST_TIE_STEEL * demand.b * demand.h)
        return least

    def worth_larger(self) -> bool:
        last = self.results[-1]
        if last.oversize > min(result.shortfall for result in self.results[-2:]):
            return False  # the joints grip larger bars even less
        sound = [self._cost(result) for result in self.results if result.shortfall <= 1]
        return not sound or self._cost(last) <= DEARER * min(sound)

    def finished(self) -> BeamCage:
        least, cover = min(result.shortfall for result in self.results), self.basis.cover
        placer, runs, *_ = min((r for r in self.results if r.shortfall <= least), key=self._cost)
        sides = all_side_bars(self.demand, cover + placer.hoop_diameter, self.basis)
        lapped, ties = placer.lapped(runs), placer.ties(runs[0].across)
        cage = BeamCage(self.demand, cover, placer.hoop_diameter, lapped, ties, sides=sides)
        return with_given_bars(cage, self.basis)

    def _cost(self, result: _Result) -> float:
        if (diameter := result.placer.diameter) not in self._costs:
            self._costs[diameter] = _cost(result.placer, result.runs)
        return self._costs[diameter]


def _cost(placer: Placer, runs: Sequence[Run]) -> float:
    x, room = placer.mould.x, placer.mould.h - placer.basis.cover
    total = HOOP_COST / placer.diameter * (x[-1] - x[0])
    rate = bar_area(placer.diameter) + FIXING_COST
    for run in placer.lapped(runs):
        length = run.end - run.start
        for hook in run.hooks:
            if hook:
                length += hook.leg + LONG_LEG_COST * (hook.leg > room)
        for start, end in run.laps:
            length += end - start
        total += length * rate * len(run.across)
    return total


class _Trial:
    """A line with one bar size, while its bars settle."""

    def __init__(self, line: _Line, fixer: _Fixer) -> None:
        self.line, self.fixer, self.placer = line, fixer, fixer.placer
        self.faces, self.crowding, placer = [fixer.bare, fixer.bare], 0.0, fixer.placer
        steel = line.least_steel(line.demand.h - placer.inset)
        least = math.ceil(steel / bar_area(placer.diameter))
        self.fewest = least if least > placer.per_layer else 0  # or the through bars give them
        pitch = min(WIDEST_PITCH, max(placer.widest_leg_gap - placer.diameter, placer.pitch))
        # Uneven gaps are a quarter wider, and must stay within EN 1992-1-1 7.3.4(3).
        pitch = min(pitch, 4 * placer.inset)
        self.fewest_through = max(least, math.ceil(placer.width / pitch) + 1, *line.legs)

    @property
    def round(self) -> Round:
        line, laid = self.line, (self.faces[HOG].laid, self.faces[SAG].laid)
        return Round(self.placer, line.loading, line.demand.mu_phi, self.fewest, laid)

    def place(self, need: Need) -> bool:
        """Lay out the bars that are needed. False if they were there already."""
        before, self.crowding = self.faces, need.crowding
        self.faces = [self.fixer.face(f, self.fewest_through, need.counts[f]) for f in (HOG, SAG)]
        return self.faces[HOG] is not before[HOG] or self.faces[SAG] is not before[SAG]

    def result(self) -> _Result:
        placer, runs = self.placer, self.faces[HOG].runs + self.faces[SAG].runs
        oversize = max(self._joint_ratios(runs), default=0.0)
        unheld = self.line.thinnest_held / placer.diameter
        shortfall = max(1.0, self.crowding, placer.pitch / placer.width, oversize, unheld)
        return _Result(placer, runs, oversize, shortfall)

    def _joint_ratios(self, runs: tuple[Run, ...]) -> Iterator[float]:
        """Bond through each joint, and anchorage in the end ones, over what the rules allow."""
        demand, basis, diameter = self.line.demand, self.line.basis, self.placer.diameter
        cage = BeamCage(demand, basis.cover, self.placer.hoop_diameter, runs)
        for index, end, gripped in self.line.joints:
            if diameter > gripped:
                yield diameter / max(joint_bond(cage, index, end, basis)[0], 1.0)
            if index + end in (0, len(demand.spans)):
                face = demand.spans[index].faces[end]
                for run in cage.runs_passing(face, face):
                    yield run.bond.length / max(joint_anchorage(run, face, end, basis), 1.0)
