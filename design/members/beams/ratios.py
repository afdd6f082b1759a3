"""Steel ratios in a beam's critical regions, and how its joints grip its bars."""

from collections.abc import Sequence
from typing import NamedTuple

from ...basis import Basis
from ...ec8 import beams as ec8
from .cage import BeamCage, Run
from .demands import HOG, SAG, LineDemand, Region


class Ratios(NamedTuple):
    """One section with one face in tension."""

    face: int
    x: float
    A_s: float  # with the slab's bars, when the top is in tension
    A_slab: float
    A_s2: float
    b: float  # of the compression zone
    d: float
    rho_max: float

    @property
    def rho(self) -> float:
        return self.A_s / (self.b * self.d)


def ratios(cage: BeamCage, region: Region, basis: Basis) -> list[Ratios]:
    """For each face: at the region's start, its end, and its middle, where a column may stand."""
    places = region.start, region.end, (region.start + region.end) / 2
    steel = [(x, (cage.steel_at(HOG, x), cage.steel_at(SAG, x))) for x in places]
    return [_ratios_at(cage, region, face, *at, basis) for face in (HOG, SAG) for at in steel]


def _ratios_at(
    cage: BeamCage,
    region: Region,
    face: int,
    x: float,
    steel: Sequence[tuple[float, float]],
    basis: Basis,
) -> Ratios:
    demand, (A_s, inset), (A_s2, _) = cage.demand, steel[face], steel[1 - face]
    slab = region.slab_steel if face == HOG else 0.0
    b, d = region.flange_width if face == SAG else demand.b, demand.h - inset
    most = ec8.most_tension_ratio(A_s2 / (b * d), demand.mu_phi, demand.concrete.fcd, basis.steel)
    return Ratios(face, x, A_s + slab, slab, A_s2, b, d, most)


def joint_bond(
    cage: BeamCage, index: int, end: int, basis: Basis
) -> tuple[float, dict[str, float]]:
    """The largest bar for the joint at one end of a span, with the values that give it."""
    demand, span, ductility = cage.demand, cage.demand.spans[index], basis.ductility
    near, far = demand.seat(index + end)
    push = 0.0
    if 0 < index + end < len(demand.spans):
        region = span.regions[span.critical_ends.index(end)]
        steel = cage.steel_at(HOG, region[end]), cage.steel_at(SAG, region[end])
        section = _ratios_at(cage, region, HOG, region[end], steel, basis)
        push = section.A_s2 / (section.b * section.d) / section.rho_max
    h_c, nu_d = far - near, span.ends[end].nu_d
    f_ctm, f_yd = demand.concrete.fctm, basis.steel.fyd
    inputs = {"h_c": h_c, "nu_d": nu_d, "f_ctm": f_ctm, "f_yd": f_yd, "k_rho": push}
    inputs |= {"gamma_Rd": ductility.gamma_beam, "k_D": ductility.k_D}
    return ec8.largest_bar_in_joint(h_c, nu_d, f_ctm, f_yd, ductility, push), inputs


def surely_gripped(demand: LineDemand, index: int, end: int, basis: Basis) -> float:
    """A bar that `joint_bond` allows whatever the steel, since ρ'/ρ_max is under 1."""
    (near, far), nu_d = demand.seat(index + end), demand.spans[index].ends[end].nu_d
    f_ctm, f_yd = demand.concrete.fctm, basis.steel.fyd
    return ec8.largest_bar_in_joint(far - near, nu_d, f_ctm, f_yd, basis.ductility, push=1.0)


def joint_anchorage(run: Run, face: float, end: int, basis: Basis) -> float:
    """The length that anchors a run in an end joint, less what yielding takes in DCH."""
    return run.anchored_length(face, end) - basis.ductility.yield_penetration * run.diameter
