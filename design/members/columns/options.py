"""The practical layouts of a section, and the search for the cheapest that passes its tests."""

from functools import cached_property, lru_cache

import numpy as np

from ....model.arrays import Array
from ...ec2.bending import least_bar_gap
from ...ec8 import columns as ec8
from ...ec8.ductility import Ductility
from ...section import PlasticBound
from .layout import Layout

DIAMETERS = (12, 14, 16, 18, 20, 22, 25, 28, 32)
THINNEST_DUCTILE = 14  # mm: thinner bars need close hoops, and are a last resort
PITCHES = (1.0, 0.85, 0.72, 0.6, 0.5, 0.42, 0.35, 0.29)  # of the widest that the class allows
FIXING_COST = 60.0  # mm²: what one more bar and its tie are worth in steel
HOOP_COST = 22_000.0  # mm³ over the bar size: small bars need close hoops
STOREY = 3000.0  # mm of bar for each lap, when comparing layouts


class Options:
    def __init__(self, layouts: list[Layout]) -> None:
        self.layouts, self.diameters = layouts, np.array([layout.diameter for layout in layouts])
        self.thickest = int(self.diameters.max())

    @cached_property
    def bound(self) -> PlasticBound:
        return PlasticBound([layout.section for layout in self.layouts])


@lru_cache(maxsize=256)
def options_for(blank: Layout, ductility: Ductility, aggregate: float) -> Options:
    """Every practical layout of a section, the cheapest first."""
    pitches = [share * ductility.held_bars_apart for share in PITCHES]
    sized = [blank.with_bars(diameter, pitches[0]) for diameter in DIAMETERS]
    found = {layout.with_bars(layout.diameter, pitch) for layout in sized for pitch in pitches}

    def cost(layout: Layout) -> tuple[bool, float, tuple[tuple[int, ...], ...]]:
        lapped = layout.area * (1 + layout.bond.lap / STOREY)
        fixing = FIXING_COST * layout.count + HOOP_COST / layout.diameter
        thin = ductility.ductile and layout.diameter < THINNEST_DUCTILE
        return thin, lapped + fixing, layout.divisions

    def fits(layout: Layout) -> bool:
        within = ec8.LEAST_RATIO * ductility.ductile <= layout.ratio <= ec8.MOST_RATIO
        covered = layout.diameter + 10 <= layout.cover + layout.hoop_diameter
        gap = layout.least_pitch - 2 * layout.diameter  # at a lap
        return within and covered and gap >= least_bar_gap(layout.diameter, aggregate)

    fitting = sorted(filter(fits, found), key=cost)
    return Options(fitting or [min(sorted(found, key=cost), key=lambda layout: layout.area)])


class Search:
    """Each layout has a score that it cannot better, and 1 is a pass.

    The most hopeful takes its next test, and the force that undoes it raises the scores of the
    others. The search ends when the most hopeful has taken every test.
    """

    def __init__(self, options: Options, thinnest: int) -> None:
        self._options, self._taken = options, [0] * len(options.layouts)
        self._scores = np.where(options.diameters < min(thinnest, options.thickest), np.inf, 1.0)
        self._index = int(self._scores.argmin())

    @property
    def layout(self) -> Layout:
        """The most hopeful."""
        return self._options.layouts[self._index]

    @property
    def taken(self) -> int:
        """The number of tests that it has taken."""
        return self._taken[self._index]

    def record(self, score: float, force: Array | None = None) -> None:
        """The result of its next test."""
        self._taken[self._index] += 1
        if score > self._scores[self._index]:
            if force is not None:
                bounds = self._options.bound.least_usage(*force.tolist())
                self._scores = np.fmax(self._scores, bounds)
            self._scores[self._index] = score
            self._index = int(self._scores.argmin())
