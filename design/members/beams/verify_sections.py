"""Verifies the top and bottom bars at every section of many spans: strength, and amounts."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....model.arrays import Array, Indices
from ...basis import Basis
from ...checks import Check
from ...ec2 import bending, shear
from ...ec7 import LEAST_TIE_STEEL
from ...ec8 import beams as ec8
from ..footings.rules import TIE_STEEL
from ..units import KN, KNM
from . import rules
from .cuts import Cuts
from .demands import FACES, SAG, LineDemand, Span
from .resistance import design_resistances
from .rows import picked
from .service import deflection_checks, service_checks


def strength_checks(cuts: Cuts, names: Sequence[str], basis: Basis) -> Iterator[list[Check]]:
    """For each span. They share a concrete."""
    M_Ed, cause = cuts.design_moments()
    M_Rd = design_resistances(cuts, basis.steel)
    usage = np.where(M_Ed > 0, M_Ed / np.maximum(M_Rd, 1e-9), M_Ed)
    worst = usage.argmax(axis=-1)  # a NaN wins, and then fails
    bent = _bending(cuts, worst, M_Ed, M_Rd, cause, names)
    in_service = zip(
        deflection_checks(cuts, usage, basis), service_checks(cuts, basis), strict=True
    )
    for index, (checks, (deflection, service)) in enumerate(zip(bent, in_service, strict=True)):
        span, demand = cuts.spans[index], cuts.cages[index].demand
        if span.deep_lever:
            checks += _ties(cuts, index, span.deep_lever, names, basis.steel.fyd)
        checks += [deflection, *service]
        if span.forces.compression > 0:
            checks.append(_axial(demand, span.forces.compression))
        yield checks


def _bending(
    cuts: Cuts, worst: Indices, M_Ed: Array, M_Rd: Array, cause: Indices, names: Sequence[str]
) -> Iterator[list[Check]]:
    (areas, insets), chords = cuts.anchored, cuts.chords
    widths = np.array(np.broadcast_arrays(chords.b, cuts.flanges))
    depths = chords.h - insets - chords.gives_way
    found = picked(worst, cuts.x, cause, M_Ed / KNM, M_Rd / KNM, areas, areas[::-1], widths, depths)
    for span, faces in zip(cuts.spans, found, strict=True):
        yield [
            rule.check(
                M, R, names[int(why)], span.place(x), M_Ed=M, M_Rd=R, A_s=A_s, A_s2=A_s2, b=b, d=d
            )
            for rule, (x, why, M, R, A_s, A_s2, b, d) in zip(rules.BENDING, faces, strict=True)
        ]


def _ties(
    cuts: Cuts, index: int, lever: float, names: Sequence[str], f_yd: float
) -> Iterator[Check]:
    """A tie has one force all along, so the greatest moment meets the least anchored steel."""
    forces, demand = cuts.spans[index].forces, cuts.cages[index].demand
    for face, name in enumerate(FACES):
        areas, insets = (values[face, index] for values in cuts.anchored)
        d = demand.h - insets.max() - demand.gives_way
        A_s, z, i = areas.min(), min(lever, shear.LEVER_ARM * d), forces.moment[face].argmax()
        M_Ed, cause = forces.moment[face, i] / KNM, names[forces.moment_cause[face, i]]
        inputs = {"M_Ed": M_Ed, "A_s": A_s, "f_yd": f_yd, "z": z}
        yield rules.DEEP_TIE.check(M_Ed, A_s * f_yd * z / KNM, cause, name, **inputs)


def _axial(demand: LineDemand, N_Ed: float) -> Check:
    b, h, f_cd = demand.b, demand.h, demand.concrete.fcd
    return rules.AXIAL.check(N_Ed / (b * h * f_cd), 0.1, N_Ed=N_Ed / KN, b=b, h=h, f_cd=f_cd)


def amount_checks(cuts: Cuts, basis: Basis) -> Iterator[list[Check]]:
    """For each span: the least and the most steel."""
    present, depths = cuts.present[0], cuts.chords.h - cuts.anchored[1]
    most = np.broadcast_to(present.max(axis=-1, keepdims=True), present.shape)
    found = picked(present.argmin(axis=-1), present, depths, most)
    in_span = present[SAG, np.arange(len(found)), cuts.sizes // 2].tolist()
    at_supports = present[SAG][:, [0, -1]].min(axis=1).tolist()
    for cage, span, faces, A_span, A_s in zip(
        cuts.cages, cuts.spans, found, in_span, at_supports, strict=True
    ):
        yield [
            *_amounts(cage.demand, span, faces, basis.steel.fyk),
            rules.SUPPORT_STEEL.check(A_span / 4, A_s, A_span=A_span, A_s=A_s),
        ]


def _amounts(
    demand: LineDemand, span: Span, faces: Sequence[Sequence[float]], f_yk: float
) -> Iterator[Check]:
    b, h, f_ctm = demand.b, demand.h, demand.concrete.fctm
    for name, (A_s, d, A_max) in zip(FACES, faces, strict=True):
        if span.regions:
            rule, least = rules.LEAST_DUCTILE_STEEL, ec8.least_tension_ratio(f_ctm, f_yk) * b * d
        else:
            rule, least = rules.LEAST_STEEL, bending.least_tension_steel(b, d, f_ctm, f_yk)
        yield rule.check(least, A_s, "", name, f_ctm=f_ctm, f_yk=f_yk, b=b, d=d, A_s=A_s)
        if span.forces.tie:
            yield TIE_STEEL.check(LEAST_TIE_STEEL * b * h, A_s, "", name, b=b, h=h, A_s=A_s)
        most = bending.MOST_STEEL * b * h
        yield rules.MOST_STEEL.check(A_max, most, "", name, A_s=A_max, b=b, h=h)
