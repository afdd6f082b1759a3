"""One web in shear: its strut, its bars, and sliding along the joint at its foot."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ...bars import bar_area
from ...checks import Check, Rule
from ...ec2 import shear as truss
from ...ec2 import walls as ec2
from ...ec8 import walls as ec8
from ..hooks import Bond
from ..meshes import Mesh
from ..rules import SEISMIC
from ..shear import STRUT_RESERVE
from ..units import KN
from . import rules
from .bending import in_plane, towards
from .demands import WallDemand
from .hinge import Hinge
from .layout import Layout
from .plan import Web

INCLINED_PITCH = 100  # mm between inclined bars, along the joint
INCLINED_GAP = 25  # mm between their layers


class Inclined(NamedTuple):
    """Two sets of bars that cross above the joint, each leaning towards the far end."""

    diameter: int
    bars: int  # each way, along the joint
    layers: int  # through the thickness
    degrees: int
    l_i: float  # between the sets' centres, at the joint
    above: float  # length of each bar above the joint
    below: float

    @property
    def angle(self) -> float:
        return math.radians(self.degrees)

    @property
    def places(self) -> list[float]:
        """Across the wall, where a bar of one set passes a bar of the other."""
        pitch = 2 * self.diameter + INCLINED_GAP
        return [(layer - (self.layers - 1) / 2) * pitch for layer in range(self.layers)]

    @property
    def area(self) -> float:
        return 2 * self.bars * self.layers * bar_area(self.diameter)


class Shear(NamedTuple):
    combination: str
    V_E: float
    epsilon: float = 1.0
    V_hinge: float = 0.0

    @property
    def V_Ed(self) -> float:
        return max(self.epsilon * self.V_E, self.V_hinge, 1.0)


@dataclass(frozen=True, eq=False)
class WebShear:
    demand: WallDemand
    layout: Layout
    hinge: Hinge
    index: int

    @property
    def web(self) -> Web:
        return self.layout.plan.webs[self.index]

    @property
    def z(self) -> float:
        return ec8.LEVER_ARM * self.web.length

    @cached_property
    def static(self) -> Shear:
        sizes = np.abs(self.demand.ultimate.shear[:, self.index]).max(axis=1)
        return Shear(self.demand.names[sizes.argmax()], float(sizes.max()))

    @cached_property
    def seismic(self) -> Shear:
        demand, index = self.demand, self.index
        return Shear(
            SEISMIC,
            demand.webs[index].V_seismic,
            self.hinge.magnification(demand, index),
            self.hinge.basement_shear(demand, index),
        )

    @property
    def area(self) -> float:
        return self.web.length * self.web.width

    def axial(self, N_Ed: float) -> float:
        """The web's part of the whole section's axial force, by area."""
        return N_Ed * min(self.area / self.layout.plan.outline.area, 1.0)

    @cached_property
    def least_N(self) -> float:
        return self.axial(self.demand.axial_range[0])

    @cached_property
    def alpha_s(self) -> float:
        """The greatest in the storey."""
        wanted = self.demand.webs[self.index]
        M_Ed = float(wanted.M_seismic.max()) * wanted.share
        return ec8.shear_ratio(M_Ed, self.seismic.V_Ed, self.web.length)

    @property
    def short_span(self) -> bool:
        return self.demand.high_ductility and self.alpha_s < ec8.SHORT_SHEAR_SPAN

    def _check(self, rule: Rule, shear: Shear, V_Rd: float, **inputs: float) -> Check:
        inputs |= {"epsilon": shear.epsilon, "V_E": shear.V_E / KN, "V_hinge": shear.V_hinge / KN}
        V_Ed = inputs.get("share", 1.0) * max(shear.epsilon * shear.V_E, shear.V_hinge)
        return rule.check(V_Ed / KN, V_Rd / KN, shear.combination, self.where, **inputs)

    @property
    def where(self) -> str:
        return f"leg {self.index + 1}"

    def _cot_theta(self, shear: Shear) -> float:
        steep = self.demand.high_ductility and shear is self.seismic
        # A crack crosses no more horizontal bars than the wall has over its height.
        shaft = self.demand.shaft
        height = shaft.height - shaft.level(shaft.lifts[0].wall.bottom)
        most = 1.0 if steep else min(max(height / self.z, 1.0), truss.FLATTEST_STRUT)
        force = STRUT_RESERVE * shear.V_Ed
        return truss.flattest_strut(force, self.web.width, self.z, self.layout.concrete, most)

    def strut_checks(self) -> Iterator[Check]:
        concrete, b_w = self.layout.concrete, self.web.width
        inputs = {"b_w": b_w, "z": self.z, "f_cd": concrete.fcd}
        inputs["nu"] = truss.strut_efficiency(concrete.fck)
        for shear in (self.static, self.seismic):
            cot_theta = self._cot_theta(shear)
            V_Rd = whole = truss.strut_resistance(b_w, self.z, cot_theta, concrete)
            if self.demand.high_ductility and shear is self.seismic:
                V_Rd = ec8.web_crushing(b_w, self.web.length, concrete, bool(self.demand.critical))
            yield self._check(
                rules.STRUT, shear, V_Rd, k=V_Rd / whole, cot_theta=cot_theta, **inputs
            )

    def horizontal_checks(self, mesh: Mesh) -> Iterator[Check]:
        b_w, l_w, fyd = self.web.width, self.web.length, self.layout.steel.fyd
        rho_h = mesh.ratio(b_w)
        inputs = {"rho_h": rho_h, "b_w": b_w, "f_yd": fyd}
        for shear in (self.static, self.seismic):
            if self.short_span and shear is self.seismic:
                V_Rd_c, alpha_s = self._concrete_shear, self.alpha_s
                V_Rd = ec8.short_span_resistance(V_Rd_c, rho_h, fyd, b_w, alpha_s, l_w)
                more = {"V_Rd_c": V_Rd_c / KN, "alpha_s": alpha_s, "l_w": l_w}
                yield self._check(rules.SHORT_SPAN, shear, V_Rd, **inputs, **more)
            else:
                cot_theta = self._cot_theta(shear)
                V_Rd = truss.link_resistance(rho_h * b_w, 1.0, self.z, fyd, cot_theta)
                yield self._check(rules.TRUSS, shear, V_Rd, z=self.z, cot_theta=cot_theta, **inputs)

    @cached_property
    def _concrete_shear(self) -> float:
        """V_Rd,c, which is nil in a critical region under tension, 5.5.3.4.3(3)a."""
        layout, web = self.layout, self.web
        if self.demand.critical and self.least_N < 0:
            return 0.0
        u = web.local(layout.placed.points)[:, 0]
        ends = layout.within(web) & layout.placed.in_element
        A_sl = min(
            layout.areas[ends & half].sum() for half in (2 * u < web.length, 2 * u > web.length)
        )
        l_c = max(layout.end_length(self.index, end) for end in (0, 1))
        d = max(web.length - l_c / 2, self.z)
        return ec2.shear_without_links(
            web.width, d, A_sl, self.least_N / self.area, layout.concrete
        )

    @property
    def _steel(self) -> tuple[float, float]:
        return self.layout.leg_steel[self.index]

    @cached_property
    def _lightest(self) -> float:
        """The least N of the persistent situations."""
        return self.axial(float(self.demand.ultimate.section[..., 0].min()))

    def vertical_checks(self, mesh: Mesh, horizontal: Mesh) -> Iterator[Check]:
        """For the web's vertical bars as laid out, or for a trial `mesh` in their place."""
        concrete, fyd, b_w = self.layout.concrete, self.layout.steel.fyd, self.web.width
        scale = mesh.ratio(b_w) / self.layout.meshes[self.index].ratio(b_w)
        rho = (self._steel[0] + scale * self._steel[1]) / self.area
        for shear, N_Ed in ((self.static, self._lightest), (self.seismic, self.least_N)):
            v_Rdi = ec2.joint_strength(N_Ed / self.area, rho, concrete, fyd, shear is self.seismic)
            inputs = {"f_vRdi": v_Rdi, "b_w": b_w, "z": self.z, "rho": rho, "N_Ed": N_Ed / KN}
            yield self._check(rules.JOINT, shear, v_Rdi * b_w * self.z, **inputs)
        if not self.demand.high_ductility:
            return
        N_Ed, where = self.least_N, self.where
        both = {"N_Ed": N_Ed / KN, "f_yd": fyd}
        least = ec8.joint_ratio(N_Ed / self.area, concrete.fctd, fyd)
        yield rules.JOINT_STEEL.check(
            least, rho, SEISMIC, where, f_ctd=concrete.fctd, A_w=self.area, rho_v=rho, **both
        )
        if self.short_span:
            rho_h, rho_v = horizontal.ratio(b_w), mesh.ratio(b_w)
            least = ec8.vertical_ratio_for_shear(rho_h, N_Ed, fyd, b_w, self.web.length)
            yield rules.VERTICAL_WEB.check(
                least, rho_v, SEISMIC, where, rho_h=rho_h, rho_v=rho_v, b_w=b_w, z=self.z, **both
            )

    @property
    def _hinges_at_foot(self) -> bool:
        return self.demand.critical is not None and self.demand.critical[0] == 0

    @property
    def inclined_rise(self) -> float:
        """Above the joint, before their anchorage starts, 5.5.3.4.4(4)."""
        at_base = self.demand.lift is self.demand.shaft.base
        height = self.demand.shaft.height if at_base else self.demand.lift.height
        return min(self.web.length, height) / 2

    def bond(self, diameter: int) -> Bond:
        return Bond(diameter, True, INCLINED_PITCH / 2, self.layout.concrete, self.layout.steel)

    def sliding_checks(self, inclined: Inclined | None) -> Iterator[Check]:
        demand, l_w = self.demand, self.web.length
        if not demand.high_ductility:
            return
        V_id = 0.0
        if inclined:
            force = inclined.area * self.layout.steel.fyd
            V_id = ec8.inclined_resistance(force, inclined.angle, inclined.l_i, self.alpha_s, l_w)
            anchorage = self.bond(inclined.diameter).length
            needs = (self.inclined_rise / math.sin(inclined.angle) + anchorage, anchorage)
            for needed, given in zip(needs, (inclined.above, inclined.below), strict=True):
                yield rules.INCLINED_REACH.check(
                    needed, given, "", self.where, l_needed=needed, l=given
                )
        if self._hinges_at_foot:
            V_dd, V_fd = self._dowels_and_friction
            parts = {"V_dd": V_dd / KN, "V_id": V_id / KN, "V_fd": V_fd / KN}
            yield self._check(rules.SLIDING, self.seismic, V_dd + V_id + V_fd, **parts)
        squat = demand.shaft.height <= ec8.SLENDER * l_w
        if squat and demand.lift in demand.shaft.upper:
            share = ec8.SQUAT_INCLINED[demand.lift is not demand.shaft.base]
            yield self._check(rules.SQUAT_SLIDING, self.seismic, V_id, share=share, V_id=V_id / KN)

    @cached_property
    def _dowels_and_friction(self) -> tuple[float, float]:
        """Under the least axial force, with whichever end is worse in compression."""
        layout, web, wanted = self.layout, self.web, self.demand.webs[self.index]
        A_sj, fyd, frictions = self._steel[1], layout.steel.fyd, []
        for end in (0, 1):
            x = in_plane(layout, self.index, end).depth(self.demand.axial_range[0])
            xi = min(max(x - set_back(layout, self.index, end), 0.0) / web.length, 1.0)
            M_Ed = float(wanted.M_seismic[0, end]) * wanted.share
            frictions += [
                ec8.friction_resistance(
                    ec8.ROUGH_FRICTION, A_sj * fyd, self.least_N, M_Ed, xi, web.length
                ),
                ec8.friction_limit(xi, web.length, web.width, layout.concrete),
            ]
        return ec8.dowel_resistance(A_sj, layout.concrete.fcd, fyd), min(frictions)


def set_back(layout: Layout, web: int, end: int) -> float:
    """From the section's extreme fibre to a web's end."""
    plan, direction = layout.plan, towards(layout.plan, web, end)
    extreme, own = (
        float((shapely.get_coordinates(figure) @ direction).max())
        for figure in (plan.outline, plan.webs[web].outline)
    )
    return extreme - own
