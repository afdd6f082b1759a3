"""Checks of a coupling beam's bars."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from ....bars import bar_area
from ....basis import Basis
from ....checks import Check, Rule, Verdict, limit
from ....ec2 import deep_beams, shear
from ....ec2.bending import least_bar_gap
from ....ec8 import beams as ec8_beams
from ....ec8 import walls as ec8
from ....ec8.columns import widest_hoop_spacing
from ....ec8.ductility import DCH, capacity_shear
from ....materials import Concrete, Steel
from ....section import ReinforcedSection
from ...beams.rules import THROUGH_BARS
from ...rules import SEISMIC, bond_inputs, material_checks, protection_checks
from ...shear import Truss
from ...units import KN, KNM
from ..bending import Interaction
from ..rules import CRITICAL_HOOPS, EC2, EC8, HOOP_SIZE
from .cage import CouplingCage, Diagonals

ACTING_SLAB = 1.0  # m of slab whose bars add to the beam's overstrength

BENDING = Rule("Bending", f"{EC2} 6.1", "kNm", "M_Ed", "A_s * f_yd * z / 1e6")
NO_DIAGONALS = Rule(
    "Shear without diagonal bars",
    f"{EC8} 5.5.3.5(2), 5.5.3.1.2(3)",
    "kN",
    "V_Ed",
    "f_ctd * b_w * d / 1000",
)
DIAGONAL_SHEAR = Rule(
    "Shear: diagonal bars",
    f"{EC8} 5.5.3.5(3)a",
    "kN",
    "V_Ed",
    "2 * A_si * f_yd * sin_alpha / 1000",
    remedy="Deepen or widen the beam.",
)
DIAGONAL_BENDING = Rule(
    "Bending: diagonal bars",
    f"{EC8} 5.5.3.5(3)a",
    "kNm",
    "M_Ed",
    "A_si * f_yd * sin_alpha * l / 1e6",
    remedy="Deepen or widen the beam.",
)
CAGE_SIDE = limit("Side of a diagonal cage", f"{EC8} 5.5.3.5(3)b", "mm", "b_w / 2", "b_cage")
CAGE_ROOM = limit(
    "Width for the diagonal cages",
    f"{EC8} 5.5.3.5(3)b",
    "mm",
    "b_cages",
    "b_inside",
    remedy="Thicken the beam and its walls.",
)
CAGE_HOOPS = replace(
    CRITICAL_HOOPS, name="Hoop spacing on the diagonals", clause=f"{EC8} 5.5.3.5(3)c"
)
ANCHORAGE = limit(
    "Anchorage in the wall",
    f"{EC2} 8.4; {EC8} 5.5.3.5(3)b",
    "mm",
    "k * d_bL / 4 * f_yd / f_bd",
    "l_b",
    remedy="Lengthen the wall, or use stronger concrete.",
)
LEAST_STEEL = limit("Least steel", f"{EC8} 5.4.3.1.2(5)", "-", "0.5 * f_ctm / f_yk", "rho")
MOST_STEEL = limit("Most steel", f"{EC8} 5.4.3.1.2(4)", "-", "rho", "rho_max")
HOOP_SPACING = limit("Hoop spacing", f"{EC2} 9.2.2, 9.7(2); {EC8} 5.4.3.1.2(6)", "mm", "s", "s_max")
MESH = limit("Mesh on each face", f"{EC2} 9.2.2(5), 9.7(1)", "-", "rho_min", "rho")
BAR_GAP = limit("Gap between bars", f"{EC2} 8.2", "mm", "s_least", "s_clear")


def coupling_checks(cage: CouplingCage, basis: Basis) -> Iterator[Check]:
    demand = cage.demand
    yield from chord_checks(cage, basis)
    yield from hoop_checks(cage, basis)
    if cage.diagonals:
        yield from diagonal_checks(cage, cage.diagonals, basis)
    least, rho = least_mesh_ratio(demand.b), cage.skin.ratio(demand.b)
    yield MESH.check(least, rho, "", "side bars", rho_min=least, rho=rho)
    yield from material_checks(
        demand.concrete, cage.diameter, cage.hoops.diameter, cage.cover, basis
    )
    yield from protection_checks("beam", demand.b, cage.cover, cage.inset, basis)


def coupling_gaps(cage: CouplingCage) -> Iterator[str]:
    if cage.demand.carries:
        yield "It carries another member, for which it has no hanger bars."


def is_coupling_beam(verdict: Verdict) -> bool:
    """Whether a member was designed here, and not as a span of a frame."""
    return any(check.rule is MESH for check in verdict.checks)


def least_mesh_ratio(b_w: float) -> float:
    return 2 * deep_beams.least_mesh(b_w) / b_w


def _gap_check(diameter: int, pitch: float, basis: Basis) -> Check:
    least = least_bar_gap(diameter, basis.settings.materials.aggregate_mm)
    return BAR_GAP.check(least, pitch - diameter, s_least=least, s_clear=pitch - diameter)


def _slab_steel(basis: Basis) -> float:
    return basis.settings.design.slab_steel_mm2_m * ACTING_SLAB


def chord_checks(cage: CouplingCage, basis: Basis) -> Iterator[Check]:
    """Beside diagonal cages, the top and bottom bars carry only the load on the span."""
    demand, steel, concrete = cage.demand, cage.steel, cage.demand.concrete
    moment, z = demand.M_span if cage.diagonals else demand.moment, demand.h - 2 * cage.inset
    inputs = {"M_Ed": moment.size / KNM, "A_s": cage.area, "f_yd": steel.fyd, "z": z}
    yield BENDING.check(
        moment.size / KNM, cage.area * steel.fyd * z / KNM, moment.combination, "", **inputs
    )
    yield _gap_check(cage.diameter, cage.pitch, basis)
    if cage.diagonals:
        return
    if basis.ductility.high:
        bars = cage.count * (cage.diameter >= ec8_beams.THROUGH_BAR)
        yield THROUGH_BARS.check(2, bars, bars=bars)
    effective = demand.b * (demand.h - cage.inset)
    rho, least = cage.area / effective, ec8_beams.least_tension_ratio(concrete.fctm, steel.fyk)
    yield LEAST_STEEL.check(least, rho, f_ctm=concrete.fctm, f_yk=steel.fyk, rho=rho)
    most = ec8_beams.most_tension_ratio(rho, demand.mu_phi, concrete.fcd, steel)
    top = rho + _slab_steel(basis) / effective
    yield MOST_STEEL.check(top, most, rho=top, rho_max=most)
    bond = cage.bond(cage.diameter, good=False)
    for end in (0, 1):
        reach, hook = cage.anchorage(end)
        l_b = reach + bond.gain(hook)
        yield ANCHORAGE.check(
            bond.length, l_b, "", f"end {end + 1}", k=1, l_b=l_b, **bond_inputs(bond)
        )


def design_shear(cage: CouplingCage, basis: Basis) -> tuple[float, str]:
    """That of an ordinary beam: with both ends yielding, unless it need not be ductile."""
    demand = cage.demand
    if not basis.ductility.ductile:
        return demand.shear
    areas = cage.area + _slab_steel(basis), cage.area
    M_1, M_2 = _resistances(demand.b, demand.h, cage.inset, areas, demand.concrete, cage.steel)
    V_Ed = basis.ductility.gamma_beam * capacity_shear(M_1, M_2, demand.span) + demand.V_gravity
    return max((V_Ed, SEISMIC), demand.shear)


@lru_cache(maxsize=1024)
def _resistances(
    b: float, h: float, inset: float, areas: tuple[float, float], concrete: Concrete, steel: Steel
) -> list[float]:
    """Sagging and hogging, with the top and bottom `areas`."""
    outline = shapely.box(-b / 2, -h / 2, b / 2, h / 2)
    bars = np.array([(0.0, h / 2 - inset), (0.0, inset - h / 2)])
    section = ReinforcedSection(outline, bars, np.array(areas), concrete, steel)
    return [Interaction.of(section, np.array([0.0, side])).moment(0.0) for side in (1, -1)]


def hoop_checks(cage: CouplingCage, basis: Basis) -> Iterator[Check]:
    demand, concrete, (size, s) = cage.demand, cage.demand.concrete, cage.hoops
    d, least = demand.h - cage.inset, least_mesh_ratio(demand.b)
    widest = deep_beams.widest_mesh(demand.b)
    if not cage.diagonals:
        V_Ed, combination = design_shear(cage, basis)
        flattest = min(basis.ductility.critical_strut, max(demand.span / (shear.LEVER_ARM * d), 1))
        truss = Truss(V_Ed, demand.b, d, 2 * bar_area(size), concrete, cage.steel, flattest)
        yield from truss.checks(s, combination, "")
        if basis.ductility.high:
            V_Rd = ec8.uncracked_shear(demand.b, d, concrete.fctd) / KN
            inputs = {"V_Ed": V_Ed / KN, "f_ctd": concrete.fctd, "b_w": demand.b, "d": d}
            yield NO_DIAGONALS.check(V_Ed / KN, V_Rd, combination, "", **inputs)
        critical = ec8_beams.widest_hoop_spacing(demand.h, size, cage.diameter, basis.ductility)
        widest = min(widest, critical, shear.widest_link_spacing(d))
        least = max(least, shear.least_link_ratio(concrete.fck, cage.steel.fyk))
    rho = cage.hoops.ratio(demand.b)
    yield HOOP_SPACING.check(s, widest, s=s, s_max=widest)
    yield MESH.check(least, rho, "", "hoops", rho_min=least, rho=rho)


def diagonal_checks(cage: CouplingCage, bars: Diagonals, basis: Basis) -> Iterator[Check]:
    demand, size, (hoop, s) = cage.demand, bars.diameter, bars.hoops
    V_Rd = ec8.diagonal_resistance(bars.area, cage.steel.fyd, cage.angle)
    both = {"A_si": bars.area, "f_yd": cage.steel.fyd, "sin_alpha": math.sin(cage.angle)}
    V_Ed, M_Ed = demand.shear.size / KN, demand.moment.size / KNM
    yield DIAGONAL_SHEAR.check(V_Ed, V_Rd / KN, demand.shear.combination, "", V_Ed=V_Ed, **both)
    M_Rd, name = V_Rd * demand.span / 2 / KNM, demand.moment.combination
    yield DIAGONAL_BENDING.check(M_Ed, M_Rd, name, "", M_Ed=M_Ed, l=demand.span, **both)
    side = min(bars.width, bars.depth)
    yield CAGE_SIDE.check(demand.b / 2, side, b_w=demand.b, b_cage=side)
    inside = demand.b - 2 * (cage.cover + cage.hoops.diameter + cage.skin.diameter)
    yield CAGE_ROOM.check(bars.width + size, inside, b_cages=bars.width + size, b_inside=inside)
    rim = size + 2 * hoop
    yield _gap_check(size, min(bars.width - rim, (bars.depth - rim) / (bars.rows - 1)), basis)
    limits = {
        "k_0": DCH.column_hoop_core,
        "k_s": DCH.column_hoop_bars,
        "s_max": DCH.column_hoop_most,
    }
    widest = widest_hoop_spacing(side - hoop, size, DCH)
    yield CAGE_HOOPS.check(s, widest, "", "", s=s, b_0=side - hoop, d_bL=size, **limits)
    yield HOOP_SIZE.check(0.4 * size, hoop, k=0.4, d_bL=size, d_bw=hoop)
    for end, upward in ((0, False), (0, True), (1, False), (1, True)):
        needed, l_b = cage.diagonal_anchorage(size, end, upward)
        bond = cage.bond(size, good=not upward or demand.ends[end].rises)
        inputs = {"k": ec8.DIAGONAL_ANCHORAGE, "l_b": l_b, **bond_inputs(bond)}
        yield ANCHORAGE.check(needed, l_b, "", f"end {end + 1}", **inputs)
