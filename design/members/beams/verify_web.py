"""Verifies a span's hoops, inclined bars and side bars as they are placed."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...bars import bar_area
from ...checks import Check
from ...ec2 import deep_beams, shear, torsion
from ...ec8 import beams as ec8
from ...ec8.columns import widest_lap_spacing
from ..hoops import widest_spacing
from ..rules import LAP_HOOPS, bond_inputs, lap_checks
from ..shear import Truss
from ..units import KN, KNM, MM
from . import rules
from .demands import HOG, SAG
from .shear import CAPACITY, Stretch, Web, overlap
from .transverse import COMPRESSED_BARS
from .web import skin_steel, widest_side_pitch

ENDS = ("start", "end")


class WebVerifier:
    def __init__(self, web: Web, index: int, names: Sequence[str]) -> None:
        self.web, self.design, self.index, self.names = web, web.design, index, names
        self.cage, self.span, self.basis = self.design.cage, self.design.span, self.design.basis
        self.demand, self.zones = self.cage.demand, self.cage.zones[self.index]
        self.b, self.h, self.steel = self.demand.b, self.demand.h, self.basis.steel

    def checks(self) -> Iterator[Check]:
        for stretch in self.web.stretches:
            s = widest_spacing(self.zones, stretch.start, stretch.end)
            where = self.span.place(stretch.start)
            yield from self._strength(stretch, s, where)
            yield from self._spacing(stretch, s, where)
        yield from self._whole_span()
        yield from self._laps()
        yield from self._side_bars()
        for end in self.span.critical_ends if self.basis.ductility.high else ():
            yield from self._reversal(end)

    def _strength(self, stretch: Stretch, s: float, where: str) -> Iterator[Check]:
        truss, design = stretch.truss, self.design
        strut, links = truss.checks(s, self.names[stretch.cause], where)
        yield from (strut, links)
        for end in self.span.critical_ends:
            if stretch[end] == self.span.faces[end]:
                yield self._capacity_shear(end, links.capacity, strut.capacity)
        for end in (0, 1) if self.span.deep_lever else ():
            if stretch[end] == self.span.faces[end]:
                yield from self._node(end, links, truss)
        T_Ed = stretch.torque
        if stretch.hanging or T_Ed:
            yield rules.OUTER_LEG.check(
                1000 * design.leg_steel(stretch),
                1000 * bar_area(self.cage.hoop_diameter) / s,
                links.combination,
                links.where,
                q_hung=stretch.hanging,
                legs=2 + len(self.cage.ties),
                M_t=T_Ed / KNM,
                A_k=design.tube.A_k,
                **links.inputs,
            )
        if T_Ed:
            T_Rd = design.tube.strut_resistance(truss.cot_theta, self.demand.concrete)
            yield rules.TORSION_STRUT.check(
                T_Ed / T_Rd + strut.ratio,
                1,
                links.combination,
                links.where,
                M_t=T_Ed / KNM,
                M_t_max=T_Rd / KNM,
                V_Ed=strut.demand,
                V_Rd_max=strut.capacity,
            )

    def _node(self, end: int, links: Check, truss: Truss) -> Iterator[Check]:
        """Its bearing, which is half of an inner support, and the face where the strut enters."""
        (near, far), concrete = self.demand.seat(self.index + end), self.demand.concrete
        inner = 0 < self.index + end < len(self.demand.spans)
        b, l_a = min(self.b, self.span.ends[end].borne), (far - near) / (1 + inner)
        V_Ed, V_Rd = links.demand, deep_beams.node_strength(concrete) * b * l_a / KN
        inputs = {"V_Ed": V_Ed, "f_ck": concrete.fck, "f_cd": concrete.fcd, "b": b, "l_a": l_a}
        yield rules.DEEP_NODE.check(V_Ed, V_Rd, links.combination, ENDS[end], **inputs)
        steepest = max(truss.cot_theta * min(links.ratio, 1.0), 1.0)  # that the hoops allow
        l_a = min(l_a, deep_beams.LONGEST_NODE * truss.z)
        u = 2 * (self.h - self.web.end_depths[end])
        cot_theta = deep_beams.fan_slope(l_a, truss.z, steepest)
        V_Rd = deep_beams.node_strength(concrete) * b * deep_beams.strut_face(l_a, u, cot_theta)
        inputs |= {"l_a": l_a, "u": u, "cot_theta": cot_theta}
        yield rules.DEEP_STRUT.check(V_Ed, V_Rd / KN, links.combination, ENDS[end], **inputs)

    def _capacity_shear(self, end: int, links: float, strut: float) -> Check:
        design, sense = self.design, -1 if end else 1
        V_g = sense * self.span.forces.free_shear.item(-end)
        return rules.CAPACITY_SHEAR.check(
            (V_g + sense * design.sway[end]) / KN,
            min(links, strut),
            self.names[CAPACITY],
            ENDS[end],
            V_g=V_g / KN,
            M_1d=design.end_moments[end][HOG] / KNM,
            M_2d=design.end_moments[1 - end][SAG] / KNM,
            l_cl=self.span.clear,
            V_Rd_s=links,
            V_Rd_max=strut,
        )

    def _spacing(self, stretch: Stretch, s: float, where: str) -> Iterator[Check]:
        d, d_bL = stretch.truss.d, stretch.smallest_bar
        widest = min(shear.widest_link_spacing(d), COMPRESSED_BARS * d_bL)
        yield rules.HOOP_SPACING.check(s, widest, "", where, s=s, d=d, d_bL=d_bL)
        if stretch.critical:
            ductility, d_bw = self.basis.ductility, self.cage.hoop_diameter
            yield rules.CRITICAL_HOOPS.check(
                s,
                ec8.widest_hoop_spacing(self.h, d_bw, d_bL, ductility),
                "",
                where,
                s=s,
                h=self.h,
                d_bw=d_bw,
                d_bL=d_bL,
                k_s=ductility.beam_hoop_bars,
                s_max=ductility.beam_hoop_most,
            )

    def _whole_span(self) -> Iterator[Check]:
        cage, span, b = self.cage, self.span, self.b
        s = widest_spacing(self.zones, *span.faces)
        f_ck, f_yk, A_sw = self.demand.concrete.fck, self.steel.fyk, cage.hoop_area
        least = shear.least_link_ratio(f_ck, f_yk)
        yield rules.LEAST_HOOPS.check(
            least, A_sw / (s * b), f_ck=f_ck, f_yk=f_yk, A_sw=A_sw, s=s, b=b
        )
        s_t, d = cage.widest_leg_gap, self.web.depth
        yield rules.LEG_SPACING.check(s_t, shear.widest_leg_spacing(d), s_t=s_t, d=d)
        if span.forces.lateral_shear > 0:
            yield from self.design.lateral_truss.checks(s, "envelope", "in plan")
        if span.twisted:
            yield rules.TORSION_HOOPS.check(
                s, torsion.widest_link_spacing(b, self.h), s=s, b=b, h=self.h
            )

    def _laps(self) -> Iterator[Check]:
        first, last = self.zones[0].start, self.zones[-1].end
        for run in self.cage.runs_passing(first, last):
            for start, end in run.laps:
                if not overlap(start, end, first, last):
                    continue
                s, where = widest_spacing(self.zones, start, end), self.span.place(start)
                yield from lap_checks(run.bond, end - start, s, self.cage.hoop_diameter, where)
                if self.design.is_critical(start, end):
                    b_c = min(self.b, self.h)
                    yield LAP_HOOPS.check(s, widest_lap_spacing(b_c), "", where, s=s, b_c=b_c)

    def _side_bars(self) -> Iterator[Check]:
        widest = widest_side_pitch(self.demand, self.span)
        sides = self.cage.sides.get(self.span.beam.id)
        if math.isfinite(widest):
            reach = self.h / 2 - self.cage.least_inset
            s = max(b - a for a, b in pairwise([-reach, *(sides.levels if sides else ()), reach]))
            yield rules.SIDE_BARS.check(s, widest, s=s, s_max=widest)
            if self.span.deep_lever:
                yield from self._mesh(sides.diameter if sides else 0, s, "side bars")
                s = widest_spacing(self.zones, *self.span.faces)
                yield from self._mesh(self.cage.hoop_diameter, s, "hoops")
        if needed := skin_steel(self.demand, self.basis):
            f_ctm, A_s = self.demand.concrete.fctm, sides.area if sides else 0.0
            inputs = {"f_ctm": f_ctm, "b": self.b, "h": self.h, "f_yk": self.steel.fyk, "A_s": A_s}
            yield rules.SKIN_STEEL.check(needed, A_s, "", "", **inputs)

    def _mesh(self, diameter: int, s: float, where: str) -> Iterator[Check]:
        b, A_s = self.b, bar_area(diameter)
        least = MM * deep_beams.least_mesh(b)
        yield rules.DEEP_MESH.check(least, MM * A_s / s, "", where, b=b, A_s=A_s, s=s)
        yield rules.DEEP_SPACING.check(s, deep_beams.widest_mesh(b), "", where, s=s, b=b)

    def _reversal(self, end: int) -> Iterator[Check]:
        V_Ed, zeta, alone = self.web.reversal(end)
        crosses = [c for c in self.cage.crosses.get(self.span.beam.id, ()) if c.end == end]
        cause, f_yd = self.names[CAPACITY], self.steel.fyd
        if V_Ed > alone:
            A_s = sum(cross.area for cross in crosses)
            given = ec8.inclined_bar_resistance(A_s, f_yd) / KN
            inputs = {"V_Ed": V_Ed / KN, "A_s": A_s, "f_yd": f_yd, "zeta": zeta}
            yield rules.INCLINED_BARS.check(V_Ed / KN / 2, given, cause, ENDS[end], **inputs)
            for cross in crosses:
                l_b, inputs = cross.anchored_length, bond_inputs(cross.bond)
                yield rules.INCLINED_ANCHORAGE.check(
                    cross.bond.length, l_b, "", ENDS[end], l_b=l_b, **inputs
                )
        elif math.isfinite(alone):
            d, f_ctd = self.web.end_depths[end], self.demand.concrete.fctd
            inputs = {"V_Ed": V_Ed / KN, "zeta": zeta, "f_ctd": f_ctd, "b": self.b, "d": d}
            yield rules.REVERSAL.check(V_Ed / KN, alone / KN, cause, ENDS[end], **inputs)
