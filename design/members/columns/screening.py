"""Finds the few sets of forces that come nearest to a column's resistance, many columns at once.

Screening reads the interpolated surface. Verification then solves what it finds exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....model.arrays import Array, Indices
from .bending import design_forces
from .demands import ANGLE_STEP, LEAN_STEP, PROBES, ColumnDemand, Shortlist, probed, seismic_forces
from .layout import Layout, surface

SHORTLIST = 8  # sets of forces, the worst by interpolation, that are solved exactly
SETS_AT_ONCE = 4000  # of forces, over all the columns: few enough to stay in the cache
SAME_USAGE = 9  # decimal places to which two sets of forces coincide
BEYOND_LIMITS = 1e12  # the usage at an axial limit
_FINE = np.linspace(-1, 1, 7)
NEARBY = np.array([(0, a * ANGLE_STEP, t * LEAN_STEP) for a in _FINE for t in _FINE])

Trial = tuple[ColumnDemand, Layout]


def screen(trials: Iterable[Trial]) -> None:
    """Fills each demand's `screened` for its layout, from every combination and every probe."""
    fresh = [(demand, layout) for demand, layout in trials if layout not in demand.screened]
    count = len(fresh[0][0].ultimate) if fresh else 0
    lasting = np.repeat((1.0, 0.0), (count, len(PROBES)))
    for layout, demands in _batches(fresh, len(lasting)):
        acting = np.concatenate([[d.ultimate for d in demands], seismic_forces(demands)], axis=1)
        forces = design_forces(demands, layout, acting, lasting)
        usage = _usage(layout, forces)
        probes = usage[..., count:].max(axis=(0, 1)).argmax(axis=1).tolist()
        found = zip(*_worst(forces, usage), strict=True)
        for demand, worst, probe in zip(demands, found, probes, strict=True):
            demand.screened[layout] = Shortlist(*worst), probe


def shortlists(trials: Sequence[Trial]) -> list[Shortlist]:
    """Screen, and probe the earthquake again round the worst of its own sets."""
    screen(trials)
    found = {}
    for layout, demands in _batches(trials, len(NEARBY)):
        coarse, probes = zip(*(demand.screened[layout] for demand in demands), strict=True)
        reach = probed(demands, PROBES[list(probes)][:, None] + NEARBY)
        acting = np.array([demand.gravity for demand in demands])[:, None] + reach
        forces = design_forces(demands, layout, acting, np.zeros(1))
        usage, worst, places, sets = _worst(forces, _usage(layout, forces))
        finer = usage, worst, places, sets + len(demands[0].ultimate)
        both = [np.hstack(pair) for pair in zip(zip(*coarse, strict=True), finer, strict=True)]
        picks = np.arange(len(demands))[:, None], _worst_distinct(both[0])
        for demand, *own in zip(demands, *(values[picks] for values in both), strict=True):
            found[demand, layout] = Shortlist(*own)
    return [found[trial] for trial in trials]


def _batches(trials: Iterable[Trial], sets: int) -> Iterator[tuple[Layout, list[ColumnDemand]]]:
    alike, size = defaultdict(list), max(SETS_AT_ONCE // sets, 1)
    for demand, layout in trials:
        alike[layout].append(demand)
    for layout, demands in alike.items():
        yield from ((layout, demands[i : i + size]) for i in range(0, len(demands), size))


def _usage(layout: Layout, forces: Array) -> Array:
    """M_Ed / M_Rd of `design_forces`. Beyond the axial limits it grows with the excess."""
    N_Ed, M_h, M_b = forces[0, :, :1], forces[1], forces[2]  # the variants share their N
    tension, squash = layout.section.axial_limits
    excess = np.maximum(N_Ed / squash, N_Ed / tension)
    M_Rd = np.maximum(surface(layout).resistance(N_Ed, M_h, M_b), 1.0)
    return np.where(excess >= 1, BEYOND_LIMITS * excess, np.sqrt(M_h**2 + M_b**2) / M_Rd)


def _worst(forces: Array, usage: Array) -> tuple[Array, Array, Indices, Indices]:
    """The fields of a `Shortlist`, by column."""
    by_column = np.moveaxis(usage, 2, 0)
    picks = _worst_distinct(by_column.reshape(len(by_column), -1))
    places, variants, sets = np.unravel_index(picks, by_column.shape[1:])
    at = places, variants, np.arange(len(by_column))[:, None], sets
    return usage[at], np.moveaxis(forces, 0, -1)[at], places, sets


def _worst_distinct(usage: Array) -> Indices:
    """(columns, SHORTLIST), from the worst. Many sets coincide, and would crowd the others out."""
    left = np.where(np.isnan(usage), np.inf, usage.round(SAME_USAGE))
    columns, picks = np.arange(len(left)), []
    for _ in range(SHORTLIST):
        picks.append(left.argmax(axis=1))
        left[left == left[columns, picks[-1], None]] = -1.0
    return np.stack(picks, axis=1)
