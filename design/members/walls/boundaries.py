"""Boundary elements: how long and thick they must be, and how closely hooped.

Eq. (5.20) and (5.21) of EN 1998-1 are for a rectangle. Any other section enters them with the
mean width of its compression zone, and with all the steel that is in tension as ω_v.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array
from ...bars import bar_area
from ...checks import Check
from ...ec2 import columns as ec2
from ...ec2.walls import MOST_VERTICAL, widest_vertical_spacing
from ...ec8 import columns as hooped
from ...ec8 import walls as ec8
from ...materials import Concrete, Steel
from ..rules import SEISMIC
from . import rules
from .bending import effective_outline, in_plane, towards
from .demands import WallDemand
from .hinge import Hinge
from .layout import Element, Layout
from .plan import FAR, Plan
from .shear import set_back

HOOP_OVER_BAR = {"plain": 0.25, "large": 1 / 3, "DCH": 0.4}
FLANGE_RUN_ON = 3  # web thicknesses past a flange that need no thicker web, 5.5.3.4.5(9)


class Hoops(NamedTuple):
    """Spacings in mm. Where parts overlap, the closer one is placed."""

    diameter: int
    at_lap: int
    critical: int
    elsewhere: int


class Core(NamedTuple):
    """The concrete inside an element's hoops, to their centre line."""

    b_0: float
    h_0: float
    gaps: tuple[float, ...]
    legs: tuple[int, int]  # across and along
    hoop: int

    def alphas(self, s: float) -> tuple[float, float]:
        return (
            hooped.plan_effectiveness(self.gaps, self.b_0, self.h_0),
            hooped.height_effectiveness(s, self.b_0, self.h_0),
        )

    def omega(self, s: float, concrete: Concrete, steel: Steel) -> float:
        volume = bar_area(self.hoop) * (self.legs[0] * self.b_0 + self.legs[1] * self.h_0)
        return hooped.volumetric_ratio(volume, s, self.b_0, self.h_0, steel.fyd, concrete.fcd)


@lru_cache(maxsize=8192)
def core_of(layout: Layout, element: Element, hoop: int) -> Core:
    b_0, h_0 = (span + layout.diameter + hoop for span in element.spans)
    legs = len(element.stations), len(element.rows)
    return Core(b_0, h_0, tuple(layout.held_gaps(element)), legs, hoop)


class Strain(NamedTuple):
    """The terms of Eq. (5.20) under one axial force."""

    mu_phi: float
    nu_d: float
    omega_v: float
    b_c: float
    b_0: float
    l_w: float

    def needed(self, eps_yd: float) -> float:
        load = self.nu_d + self.omega_v
        return hooped.required_confinement(self.mu_phi, load, eps_yd, self.b_c, self.b_0)

    @property
    def x_u(self) -> float:
        return ec8.neutral_axis_depth(self.nu_d, self.omega_v, self.l_w, self.b_c, self.b_0)


@lru_cache(maxsize=4096)
def _spalled(plan: Plan, web: int, end: int, height: float, shell: float) -> tuple[Array, Array]:
    """Depths from the outermost hoop, and the area inside the hoops down to each."""
    x, y = towards(plan, web, end)
    core = effective_outline(plan, web, height).buffer(-shell, join_style="mitre")
    turned = shapely.affinity.affine_transform(core, [-x, -y, y, -x, 0, 0])
    depths = np.unique(shapely.get_coordinates(turned)[:, 0].round(1))
    areas = np.array([turned.intersection(shapely.box(-FAR, -FAR, x, FAR)).area for x in depths])
    return depths - depths[0], areas


@dataclass(frozen=True, eq=False)
class Boundary:
    """One end of one web."""

    demand: WallDemand
    layout: Layout
    hinge: Hinge
    web: int
    end: int

    @property
    def where(self) -> str:
        return f"leg {self.web + 1}, end {self.end + 1}"

    @cached_property
    def elements(self) -> list[Element]:
        return self.layout.elements_at(self.web, self.end)

    @property
    def shell(self) -> float:
        """From a face to the hoops' centre line."""
        return self.layout.cover + self.layout.layer / 2

    @cached_property
    def flange(self) -> float:
        """The thickness of a flange that stands in for a boundary element, or else 0."""
        strip = self.layout.plan.webs[self.web]
        crossing, depth = strip.at_end(self.end), strip.end_depth(self.end)
        h_s = self.demand.lift.clear_height
        flanged = crossing and crossing.column is None
        return (
            depth
            if crossing and flanged and ec8.is_full_flange(depth, crossing.breadth, h_s)
            else 0
        )

    @cached_property
    def strains(self) -> list[Strain]:
        """Storeys beside the hinge's are confined for its axial force too."""
        demand, base = self.demand, self.hinge.demand
        forces = np.maximum(
            demand.axial_range, base.axial_range if base.plan is demand.plan else -np.inf
        )
        mu_phi = self.hinge.curvature_ductility(demand, self.web)
        return [self._strain(N_Ed, mu_phi) for N_Ed in forces.tolist()]

    def _strain(self, N_Ed: float, mu_phi: float) -> Strain:
        layout, direction = self.layout, towards(self.layout.plan, self.web, self.end)
        plan, fcd = layout.plan, layout.concrete.fcd
        l_w, extreme = plan.depth(direction), (layout.section.boundary @ direction).max()
        l_c = min(layout.end_length(self.web, self.end), l_w / 2)
        compressed = layout.areas[extreme - layout.placed.points @ direction < l_c].sum()
        pull = max(layout.areas.sum() - 2 * compressed, 0.0) * layout.steel.fyd
        depths, areas = _spalled(plan, self.web, self.end, self.demand.height_above, self.shell)
        area = min(max((N_Ed + pull) / fcd, 1.0), areas[-1])
        b_0 = area / max(float(np.interp(area, areas, depths)), 1e-9)
        b_c = b_0 + 2 * self.shell
        return Strain(mu_phi, N_Ed / (l_w * b_c * fcd), pull / (l_w * b_c * fcd), b_c, b_0, l_w)

    @cached_property
    def _set_back(self) -> float:
        return set_back(self.layout, self.web, self.end)

    @cached_property
    def confined(self) -> bool:
        """Whether Eq. (5.20) applies here: see 5.4.3.4.2(7) and (12)."""
        demand = self.demand
        if not (demand.critical or demand.half_confined):
            return False
        greatest = self.strains[1]
        gross = demand.axial_range[1] / (demand.plan.outline.area * demand.concrete.fcd)
        if not demand.high_ductility and max(gross, greatest.nu_d) <= ec8.LIGHTLY_LOADED:
            return False
        return not self.flange or greatest.x_u + self.shell - self._set_back > self.flange

    def _spacings(self, hoops: Hoops) -> list[tuple[float, float]]:
        """Each share of the confinement that the storey needs, with the spacing that gives it."""
        parts = [(1.0, hoops.critical)] if self.demand.critical else []
        return [*parts, *([(0.5, hoops.elsewhere)] if self.demand.half_confined else [])]

    def strained_length(self, hoops: Hoops) -> float:
        """From the end face: as far as the concrete would spall, or above the hinge yield."""
        layout = self.layout
        if self.demand.regime != "ductile":
            return 0.0
        x = in_plane(layout, self.web, self.end).depth(self.demand.axial_range[1])
        length = x * (1 - ec8.YIELDING / ec8.SPALLING)
        if self.confined:
            s = self._spacings(hoops)[0][1]
            core = core_of(layout, self.elements[0], hoops.diameter)
            given = float(np.prod(core.alphas(s))) * core.omega(s, layout.concrete, layout.steel)
            length = max(length, ec8.confined_length(self.strains[1].x_u, given) + self.shell)
        length = min(length - self._set_back, layout.plan.webs[self.web].length)
        return length if length > self.flange else 0.0

    @property
    def least_length(self) -> float:
        strip = self.layout.plan.webs[self.web]
        if self.demand.regime == "large" and not self.flange:
            return min(ec8.large_wall_end(strip.width), strip.length)
        if (self.demand.critical or self.demand.half_confined) and not self.flange:
            return min(ec8.least_end_length(strip.length, strip.width), strip.length)
        return 0.0

    def size_checks(self, hoops: Hoops) -> Iterator[Check]:
        strip, strained = self.layout.plan.webs[self.web], self.strained_length(hoops)
        l_c, needed = self.layout.end_length(self.web, self.end), max(strained, self.least_length)
        if needed:
            inputs = {"l_strain": strained, "l_min": self.least_length, "l_c": l_c}
            yield rules.END_LENGTH.check(needed, l_c, SEISMIC, self.where, **inputs)
        run_on = self.flange + FLANGE_RUN_ON * strip.width * self.demand.high_ductility
        if self.demand.critical and (not self.flange or needed > run_on):
            h_s, crossing = self.demand.lift.clear_height, strip.at_end(self.end)
            in_column = crossing and needed <= strip.end_depth(self.end)
            b_w = crossing.breadth if crossing and in_column else strip.width
            length = needed if self.confined else self.least_length
            least = ec8.least_end_thickness(length, strip.length, b_w, h_s)
            inputs = {"h_s": h_s, "k": 10 if least > max(200, h_s / 15) else 15, "l_c": length}
            yield rules.END_THICKNESS.check(least, b_w, "", self.where, b_w=b_w, **inputs)

    def hoop_checks(self, hoops: Hoops) -> Iterator[Check]:
        layout, ductility, where = self.layout, self.demand.basis.ductility, self.where
        for element in self.elements if self.confined else ():
            core = core_of(layout, element, hoops.diameter)
            strain = max(self.strains, key=lambda strain: strain.needed(layout.steel.eps_yd))
            for share, s in self._spacings(hoops):
                (alpha_n, alpha_s), least = core.alphas(s), share * ductility.least_omega
                omega = core.omega(s, layout.concrete, layout.steel)
                inputs = {"alpha_n": alpha_n, "alpha_s": alpha_s, "omega_wd": omega, "s": s}
                inputs |= {"share": share, "eps_yd": layout.steel.eps_yd, **strain._asdict()}
                needed = share * strain.needed(layout.steel.eps_yd)
                given = alpha_n * alpha_s * omega
                yield rules.CONFINEMENT.check(needed, given, SEISMIC, where, **inputs)
                yield rules.LEAST_CONFINEMENT.check(
                    least, omega, "", where, omega_min=least, omega_wd=omega
                )
            if self.demand.critical:
                yield from critical_hoop_checks(
                    core, hoops.critical, layout.diameter, self.demand, where
                )


def critical_hoop_checks(
    core: Core, s: float, d_bL: int, demand: WallDemand, where: str
) -> Iterator[Check]:
    ductility, b_0 = demand.basis.ductility, min(core.b_0, core.h_0)
    limits = {
        "k_0": ductility.column_hoop_core,
        "k_s": ductility.column_hoop_bars,
        "s_max": ductility.column_hoop_most,
    }
    widest = hooped.widest_hoop_spacing(b_0, d_bL, ductility)
    yield rules.CRITICAL_HOOPS.check(s, widest, "", where, s=s, b_0=b_0, d_bL=d_bL, **limits)
    b_i, apart = max(core.gaps), ductility.held_bars_apart
    yield rules.HELD_BARS.check(b_i, apart, "", where, b_i=b_i, s_max=apart)


def boundaries_of(demand: WallDemand, layout: Layout, hinge: Hinge) -> list[Boundary]:
    webs = range(len(layout.plan.webs))
    return [Boundary(demand, layout, hinge, web, end) for web in webs for end in (0, 1)]


def element_checks(demand: WallDemand, layout: Layout) -> Iterator[Check]:
    """The bars of the boundary elements, whatever their hoops."""
    ratios = layout.steel_ratios
    if demand.regime == "ductile":
        yield rules.END_STEEL.check(ec8.LEAST_END_RATIO, min(ratios), rho=min(ratios))
    if demand.regime == "large":
        yield rules.LEAST_END_BAR.check(ec8.LARGE_WALL_BAR, layout.diameter, d_bL=layout.diameter)
    for element in layout.elements:
        s, widest = element.widest_pitch, widest_vertical_spacing(element.strip.width)
        if demand.high_ductility:
            widest = min(widest, ec8.widest_web_spacing(layout.diameter))
        yield rules.WEB_SPACING.check(s, widest, "", "", s=s, s_max=widest)
    yield rules.MOST_STEEL.check(max(ratios), MOST_VERTICAL, rho=max(ratios))


def link_checks(demand: WallDemand, layout: Layout, hoops: Hoops) -> Iterator[Check]:
    """What the hoops need whether or not they confine."""
    d_bL, d_bw, b_w = layout.diameter, hoops.diameter, layout.plan.thinnest
    kind = "DCH" if demand.high_ductility and demand.critical else "plain"
    k = HOOP_OVER_BAR["large" if demand.regime == "large" else kind]
    yield rules.HOOP_SIZE.check(k * d_bL, d_bw, k=k, d_bL=d_bL, d_bw=d_bw)
    s = max(hoops[1:])
    yield rules.HOOP_SPACING.check(s, ec2.widest_link_spacing(d_bL, b_w), s=s, d_bL=d_bL, b_w=b_w)
    if demand.regime == "large":
        yield rules.LARGE_HOOPS.check(s, ec8.large_wall_hoop_spacing(d_bL), s=s, d_bL=d_bL)
    if demand.regime == "ductile":
        s, A_st = hoops.at_lap, bar_area(d_bw)
        yield rules.LAP_HOOPS.check(s, hooped.widest_lap_spacing(b_w), s=s, b_w=b_w)
        yield rules.LAP_HOOP_AREA.check(
            hooped.lap_hoop_area(s, d_bL), A_st, s=s, d_bL=d_bL, A_st=A_st
        )
