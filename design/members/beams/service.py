"""Beams in service: crack width, stresses and deflection."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np

from ....model.arrays import Array
from ...basis import Basis
from ...checks import Check
from ...ec2 import deflection
from ...ec2.cracking import Cracked
from ..units import KNM, MM
from . import rules
from .cage import Run
from .cuts import Cuts
from .demands import FACES, HOG, SAG, LineDemand, Span
from .rows import by_span, padded, picked

LASTING, RARE = "G + ψ2 Q", "characteristic"
CHLORIDES = ("XD", "XS")  # where EN 1992-1-1 7.2(2) limits the concrete's stress


def service_usage(section: Cracked, lasting: Array, rare: Array, basis: Basis) -> Array:
    """The worst of the limits that more tension steel cures, at each point."""
    stress_limit = basis.annex.durability.steel_stress * basis.steel.fyk
    by_width = section.crack_width(lasting) / basis.crack_limit
    return np.maximum(by_width, section.steel_stress(rare) / stress_limit)


def service_checks(cuts: Cuts, basis: Basis) -> Iterator[list[Check]]:
    """For each span. They share a concrete."""
    runs = [
        [cage.runs_passing(*span.faces, face) for face in (HOG, SAG)]
        for cage, span in zip(cuts.cages, cuts.spans, strict=True)
    ]
    section, (lasting, rare) = _cracked(cuts, runs, basis), cuts.service_moments()
    widths, stresses = section.crack_width(lasting), section.steel_stress(rare)
    terms = section.crack_spacing, section.steel_stress(lasting), section.stiffening
    cracks = picked(widths.argmax(axis=-1), cuts.x, widths, *terms)
    bars = picked(stresses.argmax(axis=-1), cuts.x, stresses, rare / KNM, section.A_s, section.z)
    squeezed = section.concrete_stress(rare).max(axis=-1).T.tolist()
    c_w, f_Es, f_yk, f_ck = basis.crack_limit, basis.steel.Es, basis.steel.fyk, section.concrete.fck
    k_1, k_3 = basis.annex.durability.concrete_stress, basis.annex.durability.steel_stress
    chlorides = basis.settings.materials.exposure.startswith(CHLORIDES)

    def checks(index: int, span: Span, face: int) -> Iterator[Check]:
        x, w_k, s_r, f_s, f_ts = cracks[index][face]
        where = f"{FACES[face]}, {span.place(x)}"
        yield rules.CRACK_WIDTH.check(
            w_k, c_w, LASTING, where, s_r=s_r, f_s=f_s, f_ts=f_ts, f_Es=f_Es, c_w=c_w
        )
        x, f_s, M_k, A_s, z = bars[index][face]
        where = f"{FACES[face]}, {span.place(x)}"
        yield rules.STEEL_STRESS.check(
            f_s, k_3 * f_yk, RARE, where, M_k=M_k, A_s=A_s, z=z, k_3=k_3, f_yk=f_yk
        )
        if chlorides:
            f_c = squeezed[index][face]
            yield rules.CONCRETE_STRESS.check(
                f_c, k_1 * f_ck, RARE, FACES[face], f_c=f_c, k_1=k_1, f_ck=f_ck
            )

    for index, span in enumerate(cuts.spans):
        yield [c for face in (HOG, SAG) if runs[index][face] for c in checks(index, span, face)]


def _cracked(cuts: Cuts, runs: Sequence[Sequence[list[Run]]], basis: Basis) -> Cracked:
    """Under sagging the flange is taken as wide as keeps the neutral axis within it."""
    bars, layers = [], []
    for cage, faces in zip(cuts.cages, runs, strict=True):
        for own in faces:
            cover = min([run.cover for run in own], default=cage.cover)
            bars.append((max([run.diameter for run in own], default=0), cover))
            layers.append(_pitches([run for run in own if run.cover < cover + 1], cage.demand.b))
    diameter, cover_to_bars = np.array(bars).reshape(len(runs), 2, 2).T[..., None]
    start, end, widest = padded(layers).reshape(len(runs), 2, -1, 3).T[..., None]
    # The first and last sections look only inward, and the others to both sides.
    within = (start < cuts.x[:, -1:]) & (end > cuts.x[:, :1])
    pitch = np.where(within & (start <= cuts.x) & (cuts.x <= end), widest, 0.0).max(axis=0)
    (A_s, inset), b, h = cuts.anchored, cuts.chords.b, cuts.chords.h
    A_s, d, concrete = np.maximum(A_s, 1.0), h - inset, cuts.cages[0].demand.concrete

    def section(width: Array) -> Cracked:
        return Cracked(A_s, d, width, b, h, diameter, cover_to_bars, pitch, concrete, basis.steel)

    flange, depth = by_span([(span.flange_width, span.flange_depth) for span in cuts.spans])
    in_flange = section(flange).x[SAG].max(axis=-1, keepdims=True) <= depth
    return section(np.array([b, np.where(in_flange, flange, b)]))


def _pitches(runs: Sequence[Run], width: float) -> list[tuple[float, float, float]]:
    """From where to where a layer has each widest gap, or the `width` if it has no two bars."""
    marks = sorted({end for run in runs for end in (run.start, run.end)})
    found = []
    for start, end in pairwise([-math.inf, *marks, math.inf]):
        across = tuple([run.across for run in runs if run.start <= start and end <= run.end])
        found.append((start, end, _widest_gap(across, width)))
    return found


@lru_cache(maxsize=1024)
def _widest_gap(across: tuple[tuple[float, ...], ...], width: float) -> float:
    return max((b - a for a, b in pairwise(sorted(chain(*across)))), default=width)


def deflection_checks(cuts: Cuts, usage: Array, basis: Basis) -> Iterator[Check]:
    """For each span. `usage` is M_Ed/M_Rd, which scales the steel placed to the steel needed."""
    roots = [-1 if span.beam.supports[0] is None else 0 for span in cuts.spans]
    found = picked(np.array([roots, cuts.sizes // 2]), *cuts.anchored, usage)
    for cage, span, faces in zip(cuts.cages, cuts.spans, found, strict=True):
        demand, face = cage.demand, HOG if None in span.beam.supports else SAG
        area, inset, used = faces[face]
        b, d, K = demand.b, demand.h - inset, _structural_factor(demand, span)
        width = span.flange_width if face == SAG else b
        rho = area * min(used, 1.0) / (b * d + (width - b) * span.flange_depth)
        basic = deflection.basic_span_over_depth(rho, demand.concrete.fck) * 500 / basis.steel.fyk
        l_eff = min(span.beam.length * MM, span.clear + demand.h)
        k_l = deflection.reduction(l_eff, width / b)
        yield rules.SLENDERNESS.check(
            l_eff / d, K * k_l * basic, l_eff=l_eff, d=d, K=K, k_l=k_l, basic=basic, rho=rho
        )


def _structural_factor(demand: LineDemand, span: Span) -> float:
    """K of EN 1992-1-1 Table 7.4N. A cantilever beside a span fixes nothing."""
    if None in span.beam.supports:
        return deflection.CANTILEVER
    index = demand.spans.index(span)
    beside = (demand.spans[i] for i in (index - 1, index + 1) if 0 <= i < len(demand.spans))
    return deflection.BY_CONTINUOUS_ENDS[sum(None not in other.beam.supports for other in beside)]
