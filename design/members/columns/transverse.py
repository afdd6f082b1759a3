"""The design shear and confinement of columns, and the choice of their hoops."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...bars import bar_area
from ...basis import Basis
from ...ec2 import anchorage
from ...ec2 import columns as ec2
from ...ec8 import columns as ec8
from ...ec8.beams import FIRST_HOOP
from ...ec8.ductility import capacity_moment, capacity_shear
from ...notation import Spaced
from ..hoops import CLOSEST, Zone, merged, practical_zone, widest_spacing
from ..joints import FOOT, GREATEST, HEAD, Joints
from ..shear import Truss
from ..units import MM, round_down, round_up
from .cage import ColumnCage
from .demands import ColumnDemand
from .given import given_pattern
from .joint import joint_shears
from .pattern import patterns

NEAR_BEAMS = 0.6  # of the ordinary link spacing, EN 1992-1-1 9.5.3(4)
STRUT_WIDTH = 0.15  # of an infill's diagonal, EN 1998-1 5.9(4)
WIDEST = 200  # mm: hoops farther apart do not hold a cage in shape
SPACINGS = (*range(WIDEST, 100, -10), *range(100, CLOSEST, -5))
ZONE_STEP = 50  # mm
SLIVER = 3  # mm: a shorter zone at either end is none
ALONG_PANEL = 0.7  # cosine: a beam within 45° of a plane spans the infill in it
LAST_HOOP = 65  # mm under the cover, so within the closest spacing of the beams' top bars

Limit = tuple[float, float, float]  # from, to, and the widest spacing between


class CapacityShear(NamedTuple):
    M_1d: float
    M_2d: float
    length: float
    cause: str

    @property
    def force(self) -> float:
        return capacity_shear(self.M_1d, self.M_2d, self.length)


def column_capacity_shear(cage: ColumnCage, plane: int, joints: Joints) -> CapacityShear:
    """EN 1998-1 5.4.2.3, or 5.9(2) where an infill stops short of the beam. None in DCL."""
    demand, column = cage.demand, cage.demand.column
    gamma = demand.ductility.gamma_column * demand.ductility.ductile
    M_Rc = joints.columns[column.id][:, plane, GREATEST].tolist()
    at_foot = 1.0 if demand.at_base else joints.beams_over_columns(column, FOOT, plane)
    foot = capacity_moment(M_Rc[FOOT], gamma, at_foot)
    head = capacity_moment(M_Rc[HEAD], gamma, joints.beams_over_columns(column, HEAD, plane))
    if (free := demand.contacts[plane].free_length) is not None:
        most = gamma * float(np.max(M_Rc))
        return CapacityShear(most, head, free * MM, "capacity design, short column")
    return CapacityShear(foot, head, demand.clear_length(plane), "capacity design")


def infill_shear(cage: ColumnCage, plane: int, joints: Joints, basis: Basis) -> tuple[float, float]:
    """The shear that an infill's strut puts on each end of the column, and over what length."""
    demand = cage.demand
    panel, column = demand.contacts[plane].panel, demand.column
    if panel is None:
        return 0.0, 0.0
    beams = joints.framing.spanning(column)
    spans = [beam.length for beam, _, cosines in beams if abs(cosines[plane]) > ALONG_PANEL]
    length = min(panel.length, max(spans, default=panel.length)) * MM
    height = demand.clear_length(plane)
    contact = min(STRUT_WIDTH * (length**2 + height**2) / length, height)
    sliding = basis.settings.seismic.infill_shear_MPa * length * panel.thickness * MM
    M_d = basis.ductility.gamma_column * float(joints.columns[column.id][:, plane, GREATEST].max())
    return min(sliding, capacity_shear(M_d, M_d, contact)), contact


def truss(cage: ColumnCage, plane: int, V_Ed: float) -> Truss:
    layout = cage.layout
    b_w, A_sw = layout.form.web(plane)[1], cage.pattern.leg_area(plane)
    return Truss(V_Ed, b_w, layout.depth(plane), A_sw, layout.concrete, layout.steel)


class Confinement(NamedTuple):
    """The terms of EN 1998-1 Eq. (5.15), with the narrowest part of the core."""

    mu_phi: float
    nu_d: float
    epsilon_yd: float
    b_c: float
    b_0: float
    alpha_n: float
    alpha_s: float
    omega_wd: float
    omega_min: float

    @property
    def needed(self) -> float:
        return ec8.required_confinement(self.mu_phi, self.nu_d, self.epsilon_yd, self.b_c, self.b_0)

    @property
    def given(self) -> float:
        return self.alpha_n * self.alpha_s * self.omega_wd


def confined_ends(demand: ColumnDemand) -> list[int]:
    """The base in DCM, and every end in DCH."""
    if demand.ductility.high:
        return [FOOT, HEAD]
    return [FOOT] if demand.at_base and demand.ductility.ductile else []


def confinement(cage: ColumnCage, end: int, s: float, joints: Joints) -> Confinement:
    """Where the strong-column rule protects an end, it needs only 2/3 of q0, 5.5.3.2.2(7)."""
    layout, demand, pattern = cage.layout, cage.demand, cage.pattern
    base = end == FOOT and demand.at_base
    roof = end == HEAD and demand.column.id not in joints.framing.above
    protected = all(demand.strong_column) and not (base or roof)
    (b_0, h_0), area = pattern.core, pattern.core_area
    fyd, fcd = layout.steel.fyd, layout.concrete.fcd
    return Confinement(
        demand.mu_phi[protected],
        ec8.normalised_axial_force(
            demand.axial_range.item(end, GREATEST), layout.form.confined_area, fcd
        ),
        layout.steel.eps_yd,
        layout.form.thinnest,
        b_0,
        pattern.alpha_n,
        ec8.height_effectiveness(s, b_0, h_0),
        ec8.volumetric_ratio(pattern.volume, s, b_0, area / b_0, fyd, fcd),
        demand.ductility.least_omega if base else ec8.LEAST_OMEGA,
    )


def ordinary_spacing(cage: ColumnCage) -> float:
    return ec2.widest_link_spacing(cage.layout.smallest, cage.layout.form.thinnest)


def critical_spacing(cage: ColumnCage) -> float:
    """At the ends and along the lap."""
    ductility, near_beams = cage.demand.ductility, NEAR_BEAMS * ordinary_spacing(cage)
    if not ductility.ductile:
        return near_beams
    return min(
        ec8.widest_hoop_spacing(cage.pattern.core[0], cage.layout.smallest, ductility), near_beams
    )


def choose_hoops(
    cage: ColumnCage, joints: Joints, demands: Mapping[str, ColumnDemand], basis: Basis
) -> ColumnCage:
    """The lightest pattern whose hoops stay a practical distance apart."""
    if given := cage.demand.given.hoops:
        return _with_given_hoops(cage, given, joints, demands, basis)
    for pattern in patterns(cage.layout, basis.ductility.held_bars_apart):
        cage = replace(cage, pattern=pattern)
        cage = replace(
            cage, zones=_zones(cage, _by_rule(cage), [*_steel_needed(cage, joints, demands, basis)])
        )
        if not any(zone.wants_thicker for zone in cage.zones):
            break
    layout = cage.layout
    if basis.ductility.high and layout.hoop_diameter < ec8.thinnest_hoop(layout.diameter):
        return replace(cage, zones=tuple(zone._replace(wants_thicker=True) for zone in cage.zones))
    return cage


def _with_given_hoops(
    cage: ColumnCage,
    given: Spaced,
    joints: Joints,
    demands: Mapping[str, ColumnDemand],
    basis: Basis,
) -> ColumnCage:
    """The closer spacing goes in the critical regions, the joint and the lap."""
    whole, *close = (limit[:2] for limit in _by_rule(cage))
    limits: list[Limit] = [
        (*whole, given.elsewhere),
        *((*extent, given.spacing) for extent in close),
    ]
    cage = replace(cage, zones=_zones(cage, limits, None))
    if given.legs:
        return replace(cage, pattern=given_pattern(cage.demand.column.id, given.legs, cage.layout))
    for pattern in patterns(cage.layout, basis.ductility.held_bars_apart):
        cage = replace(cage, pattern=pattern)
        needs = _steel_needed(cage, joints, demands, basis)
        if all(widest_spacing(cage.zones, start, end) <= s for start, end, s in needs):
            break
    return cage


def _end_zone(demand: ColumnDemand, end: int) -> tuple[float, float]:
    length = round_up(demand.critical_length, ZONE_STEP)
    return (demand.soffit - length, demand.length) if end == HEAD else (0.0, length)


def _by_rule(cage: ColumnCage) -> list[Limit]:
    layout, demand = cage.layout, cage.demand
    top, critical = demand.length, critical_spacing(cage)
    at_lap = ec8.widest_lap_spacing(layout.form.thinnest) if demand.ductility.ductile else math.inf
    return [
        (0.0, top, min(ordinary_spacing(cage), WIDEST)),
        (0.0, cage.lap, min(at_lap, critical)),
        *((*_end_zone(demand, end), critical) for end in (FOOT, HEAD)),
    ]


def _zones(cage: ColumnCage, by_rule: list[Limit], by_area: list[Limit] | None) -> tuple[Zone, ...]:
    """With no `by_area`, the spacings are given, and are not rounded."""
    layout, demand, top = cage.layout, cage.demand, cage.demand.length
    first = min(FIRST_HOOP, top / 4)
    last = max(top - round_down(layout.cover + LAST_HOOP, 10), top / 2)
    inner = {
        round(x)
        for *ends, _ in by_rule + (by_area or [])
        for x in ends
        if first + SLIVER < x < last - SLIVER
    }

    def widest(limits: list[Limit], start: float, end: float) -> float:
        middle = (start + end) / 2
        return min([s for a, b, s in limits if a < middle < b])

    *lower, upper = merged(
        practical_zone(start, end, widest(by_area, start, end), widest(by_rule, start, end))
        if by_area
        else Zone(start, end, int(widest(by_rule, start, end)))
        for start, end in pairwise([first, *sorted(inner), last])
    )
    # Hoops in the joint are fixed with the beams, so they are a set of their own.
    if upper.start + upper.spacing < demand.soffit < upper.end - upper.spacing:
        return (*lower, upper._replace(end=demand.soffit), upper._replace(start=demand.soffit))
    return (*lower, upper)


def _steel_needed(
    cage: ColumnCage, joints: Joints, demands: Mapping[str, ColumnDemand], basis: Basis
) -> Iterator[Limit]:
    layout, demand = cage.layout, cage.demand
    hoop, bar = layout.hoop_diameter, layout.diameter
    for end in confined_ends(demand):
        yield (*_end_zone(demand, end), _confining_spacing(cage, end, joints))
    if demand.ductility.ductile:
        yield 0.0, cage.lap, bar_area(hoop) / ec8.lap_hoop_area(1.0, bar)
    if bar >= anchorage.LARGE_LAPPED_BAR:
        yield 0.0, cage.lap, anchorage.widest_links_at_lap(cage.lap, hoop, bar)
    for shear in joint_shears(demand, layout, joints, demands):
        yield demand.soffit, demand.length, shear.widest_spacing(cage.pattern.leg_area(shear.plane))
    for plane in (0, 1):
        V_Ed = max(column_capacity_shear(cage, plane, joints).force, demand.shears[plane])
        yield 0.0, demand.length, truss(cage, plane, V_Ed).widest_spacing
        force, contact = infill_shear(cage, plane, joints, basis)
        if force > V_Ed:
            widest, contact = truss(cage, plane, force).widest_spacing, round_up(contact, ZONE_STEP)
            yield 0.0, contact, widest
            yield demand.clear_length(plane) - contact, demand.length, widest


def _confining_spacing(cage: ColumnCage, end: int, joints: Joints) -> float:
    def enough(s: int) -> bool:
        terms = confinement(cage, end, s, joints)
        return terms.given >= terms.needed and terms.omega_wd >= terms.omega_min

    index = bisect_left(SPACINGS, True, key=enough)
    return SPACINGS[index] if index < len(SPACINGS) else CLOSEST
