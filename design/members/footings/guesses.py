"""What a proposal assumes of bars and ties that do not exist yet. The checks use the real ones."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count

import numpy as np
import shapely

from ....model.building import BASE, Building, Column
from ....model.spans import beam_axes, column_axes
from ...actions.gravity import PERMANENT
from ...analysis import Analysis
from ...ec8.columns import TENSILE_ANCHORAGE
from ..columns.splices import FOOTING_COVER
from ..hooks import Bond
from ..units import KN, MM
from .loads import Load
from .sharing import outside_footings

STEEL_RATIO = 0.018  # of a column: more than most have
LEAST_OVERSTRENGTH = 1.6  # of a column that its forces size, in biaxial bending
STARTER, STARTER_PITCH, FOOT = 20, 100, 500  # mm


def likely_overstrength(loads: Sequence[Load], analysis: Analysis) -> dict[str, float]:
    """Ω of each column or wall, on the high side."""
    basis, earthquake = analysis.basis, analysis.seismic.earthquake
    found = {}
    for load in loads:
        column = load.member
        found[column.id] = np.inf
        if isinstance(column, Column) and column.section.shape == "rectangle":
            gravity = analysis.combinations.quasi_permanent @ load.static
            turning = column_axes(column)[1:].T  # about b, it bends along h
            M_Ed = np.abs(gravity[3:] @ turning) + earthquake.peak(load.shaken[:, 3:] @ turning)
            area = column.section.properties.area
            squash = KN * basis.concrete(column.material).fcd * area
            N = min(max(float(earthquake.peak(load.shaken[:, 2])) - gravity[2], 0.0), squash / 2)
            force = N * (1 - N / squash) / 2 + 0.35 * STEEL_RATIO * area * KN * basis.steel.fyd
            M_Rd = force * np.array([column.section.h, column.section.b])
            found[column.id] = max(float((M_Rd / M_Ed.clip(1e-3)).min()), LEAST_OVERSTRENGTH)
    return found


def with_ties_weight(loads: Sequence[Load], building: Building, analysis: Analysis) -> list[Load]:
    """The ties that the analysis has not seen, with the walls on them, as fixed-ended beams."""
    statics = [load.static.copy() for load in loads]
    permanent = analysis.combinations.cases.index(PERMANENT)
    standing = [weight for weight in building.weights if weight.storey == BASE]
    regions = shapely.STRtree([weight.region for weight in standing])
    ties = [beam for beam in building.beams if beam.id not in analysis.frame.building.members]
    places = np.array([load.point for load in loads])
    clears = outside_footings([tie.footprint for tie in ties], ties, building)
    for tie, clear in zip(ties, clears, strict=True):
        W = analysis.basis.unit_weight(tie.material) * tie.section.h * clear.area
        near = (standing[index] for index in regions.query(clear, "intersects"))
        W += sum(w.force * (w.region & clear).area / w.region.area for w in near)
        span = tie.length * clear.area / tie.footprint.area
        M = W * (span / 12 + (tie.length - span) / 4)  # it is built in at the footings' faces
        for point, sense in ((tie.start, 1), (tie.end, -1)):
            static = statics[np.square(places - point).sum(axis=1).argmin()]
            static[permanent, 2] -= W / 2
            static[permanent, 3:] += sense * M * beam_axes(tie)[1]
    return [replace(load, static=static) for load, static in zip(loads, statics, strict=True)]


def depth_for_starters(loads: Sequence[Load], analysis: Analysis) -> float:
    """The depth in metres that anchors a hooked starter, EN 1998-1 5.6.2.1(2)."""
    basis, lasting = analysis.basis, analysis.combinations.quasi_permanent
    needed = 0.0
    for load in loads:
        pull = lasting @ load.static[:, 2] + analysis.seismic.earthquake.peak(load.shaken[:, 2])
        bond = Bond(
            STARTER, True, STARTER_PITCH / 2, basis.concrete(load.member.material), basis.steel
        )
        length = bond.length * (
            TENSILE_ANCHORAGE if pull > 0 and load.member.kind == "column" else 1.0
        )
        needed = max(needed, _reach(bond, length) + basis.ductility.yield_penetration * STARTER)
    return (needed + FOOTING_COVER) / MM


@lru_cache(maxsize=64)
def _reach(bond: Bond, length: float) -> int:
    return next(
        reach
        for reach in count(200, 20)
        if reach + bond.gain(bond.hook(reach, FOOT, length)) >= length
    )
