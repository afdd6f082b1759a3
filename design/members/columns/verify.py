"""Verifies the bars of columns as they are placed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....model.arrays import Array
from ...bars import bar_area
from ...basis import Basis
from ...checks import Check, GoverningSection, ratio_of, worst_of_each
from ...ec2 import columns as ec2
from ...ec2.bending import least_bar_gap
from ...ec8 import columns as ec8
from ..hoops import widest_spacing
from ..joints import FOOT, HEAD, LEAST, Joints
from ..rules import LAP_HOOPS, SEISMIC, bond_inputs, lap_checks, material_checks, protection_checks
from ..units import KN, KNM
from . import rules, splices, transverse
from .bending import PLACES, exact_resistances
from .cage import ColumnCage
from .demands import ColumnDemand, Shortlist
from .joint import joint_shears
from .screening import SHORTLIST, shortlists

PLANES = ("along h", "along b")


def verify_columns(
    cages: Sequence[ColumnCage],
    demands: Mapping[str, ColumnDemand],
    joints: Joints,
    combinations: Sequence[str],
    basis: Basis,
) -> dict[str, tuple[tuple[Check, ...], GoverningSection]]:
    """`demands` holds those of the columns above them too."""
    worst = shortlists([(cage.demand, cage.layout) for cage in cages])
    forces = np.array([shortlist.forces for shortlist in worst]).reshape(-1, SHORTLIST, 3)
    exact = exact_resistances([cage.layout for cage in cages], forces)
    found = {}
    for cage, shortlist, M_Rd in zip(cages, worst, exact, strict=True):
        verifier = _Verifier(cage, joints, demands, combinations, basis)
        bending = verifier.bending(shortlist, M_Rd)
        checks = worst_of_each([bending, *verifier.checks()])
        found[cage.demand.column.id] = checks, verifier.section(bending)
    return found


@dataclass
class _Verifier:
    cage: ColumnCage
    joints: Joints
    demands: Mapping[str, ColumnDemand]
    combinations: Sequence[str]
    basis: Basis

    def __post_init__(self) -> None:
        self.demand, self.layout = demand, layout = self.cage.demand, self.cage.layout
        self.b_c, self.d_bL, self.d_bw = layout.form.thinnest, layout.diameter, layout.hoop_diameter
        self.at_ends = (
            self._spacing(0, demand.critical_length),
            self._spacing(demand.soffit - demand.critical_length, demand.length),
        )

    def bending(self, shortlist: Shortlist, M_Rd: Array) -> Check:
        forces = shortlist.forces / (KN, KNM, KNM)
        pairs = list(zip(np.hypot(*forces.T[1:]).tolist(), (M_Rd / KNM).tolist(), strict=True))
        i = max(range(SHORTLIST), key=lambda i: ratio_of(*pairs[i]))
        (N_Ed, M_h, M_b), A_s, row = forces[i].tolist(), self.layout.area, shortlist.sets[i]
        cause = self.combinations[row] if row < len(self.combinations) else SEISMIC
        inputs = {"N_Ed": N_Ed, "M_h": M_h, "M_b": M_b, "M_Rd": pairs[i][1], "A_s": A_s}
        return rules.BENDING.check(*pairs[i], cause, PLACES[shortlist.places[i]], **inputs)

    def section(self, bending: Check) -> GoverningSection:
        layout, inputs = self.layout, bending.inputs
        return GoverningSection(
            shape=layout.form.shape,
            outline=layout.form.corners,
            fck=layout.concrete.fck,
            alpha_cc=layout.concrete.alpha_cc,
            fyk=layout.steel.fyk,
            bars=layout.listed,
            hoop_diameter=self.d_bw,
            critical_hoop_spacing=max(self.at_ends),
            N=inputs["N_Ed"],
            M_h=inputs["M_h"],
            M_b=inputs["M_b"],
            utilisation=bending.ratio,
        )

    def checks(self) -> Iterator[Check]:
        layout, basis = self.layout, self.basis
        yield from self._axial()
        for plane in (0, 1):
            yield from self._strong_column(plane)
            yield from self._shear(plane)
        yield from self._hoops()
        yield from self._bars()
        yield from self._splices()
        if basis.ductility.ductile:
            yield from self._ductility()
        if basis.ductility.high:
            yield from self._high_ductility()
        yield from material_checks(layout.concrete, self.d_bL, self.d_bw, layout.cover, basis)
        yield from protection_checks("column", self.b_c, layout.cover, layout.inset, basis)

    def _spacing(self, start: float, end: float) -> float:
        return widest_spacing(self.cage.zones, start, end)

    def _axial(self) -> Iterator[Check]:
        demand, layout = self.demand, self.layout
        axial = np.concatenate([demand.ultimate[..., 0], demand.axial_range.T]).ravel() / KN
        names, most, least = (*self.combinations, SEISMIC, SEISMIC), axial.argmax(), axial.argmin()
        (tension, squash), N_Ed = (limit / KN for limit in layout.section.axial_limits), axial[most]
        yield rules.COMPRESSION.check(N_Ed, squash, names[most // 2], N_Ed=N_Ed, N_Rd=squash)
        if (pull := -axial[least]) > 0:
            inputs = {"N_Ed": pull, "A_s": layout.area, "f_yd": layout.steel.fyd}
            yield rules.TENSION.check(pull, -tension, names[least // 2], "", **inputs)

    def _strong_column(self, plane: int) -> Iterator[Check]:
        """At both ends: a weak joint fails the columns on either side of it."""
        joints, column = self.joints, self.demand.column
        for joint, name in ((joints.framing.below(column), "foot"), (column, "head")):
            if joint is None or joint.id not in joints.framing.above:
                continue
            own = joints.framing.same_plane(column, plane, joint)
            sums = joints.beam_sums(joint, own)
            if self.demand.strong_column[plane] and sums is not None and any(sums):
                below, above = ((m or 0.0) / KNM for m in joints.column_terms(joint, own, LEAST))
                yield rules.STRONG_COLUMN.check(
                    ec8.required_column_resistance(max(sums) / KNM),
                    below + above,
                    SEISMIC,
                    f"{name}, {PLANES[plane]}",
                    M_Rb_sum=max(sums) / KNM,
                    M_Rc_below=below,
                    M_Rc_above=above,
                )

    def _shear(self, plane: int) -> Iterator[Check]:
        cage, demand, where = self.cage, self.demand, PLANES[plane]
        design = transverse.column_capacity_shear(cage, plane, self.joints)
        V_Ed = max(design.force, demand.shears[plane])
        cause = design.cause if design.force == V_Ed else "envelope"
        clear = demand.clear_length(plane)
        s = self._spacing(0, clear)
        strut, links = transverse.truss(cage, plane, V_Ed).checks(s, cause, where)
        yield from (strut, links)
        if design.force:
            yield rules.CAPACITY_SHEAR.check(
                design.force / KN,
                min(links.capacity, strut.capacity),
                design.cause,
                where,
                M_1d=design.M_1d / KNM,
                M_2d=design.M_2d / KNM,
                l_cl=design.length,
                V_Rd_s=links.capacity,
                V_Rd_max=strut.capacity,
            )
        force, contact = transverse.infill_shear(cage, plane, self.joints, self.basis)
        if force > V_Ed:
            s = max(self._spacing(0, contact), self._spacing(clear - contact, clear))
            cause = "infill strut, EN 1998-1 5.9(4)"
            yield from transverse.truss(cage, plane, force).checks(s, cause, where)

    def _hoops(self) -> Iterator[Check]:
        cage, b_c, d_bL = self.cage, self.b_c, self.layout.smallest
        s, widest = self._spacing(0, self.demand.length), transverse.ordinary_spacing(cage)
        yield rules.HOOP_SPACING.check(s, widest, s=s, d_bL=d_bL, b_c=b_c)
        s = max(*self.at_ends, self._spacing(0, cage.lap))
        yield rules.END_HOOPS.check(s, transverse.NEAR_BEAMS * widest, s=s, d_bL=d_bL, b_c=b_c)
        d_bL = self.d_bL
        yield rules.HOOP_SIZE.check(ec2.thinnest_link(d_bL), self.d_bw, d_bL=d_bL, d_bw=self.d_bw)
        b_i, apart = cage.pattern.widest_held_gap, self.basis.ductility.held_bars_apart
        if self.basis.ductility.ductile:
            yield rules.HELD_BARS.check(b_i, apart, b_i=b_i, s_max=apart)
        else:
            s = cage.pattern.farthest_unheld
            yield rules.UNHELD_BARS.check(s, ec2.FROM_HELD_BAR, s=s)

    def _bars(self) -> Iterator[Check]:
        layout, A_c = self.layout, self.demand.area
        A_s, f_yd, N_Ed = layout.area, layout.steel.fyd, self.demand.heaviest
        least = ec2.least_column_steel(N_Ed, A_c, f_yd)
        yield rules.LEAST_STEEL.check(least, A_s, A_c=A_c, N_Ed=N_Ed / KN, f_yd=f_yd, A_s=A_s)
        yield rules.BAR_SIZE.check(ec2.THINNEST_BAR, layout.smallest, d_bL=layout.smallest)
        yield rules.MOST_STEEL.check(A_s, ec8.MOST_RATIO * A_c, A_s=A_s, A_c=A_c)
        d_g, gap = self.basis.settings.materials.aggregate_mm, layout.least_pitch - 2 * self.d_bL
        least = least_bar_gap(self.d_bL, d_g)
        yield rules.BAR_GAP.check(least, gap, d_bL=self.d_bL, d_g=d_g, s_clear=gap)

    def _splices(self) -> Iterator[Check]:
        cage, demand, layout, bond = self.cage, self.demand, self.layout, self.layout.bond
        yield from lap_checks(bond, cage.lap, self._spacing(0, cage.lap), self.d_bw, "foot")
        inputs = {"k_t": splices.tension_factor(demand), **bond_inputs(bond)}
        needed, l_b = splices.head_anchorage(demand, layout, cage.head_hook)
        if needed and len(cage.continuing) < layout.count:
            at_head = inputs | {"k_t": needed / bond.length}
            yield rules.ANCHORAGE.check(needed, l_b, "", "head", l_b=l_b, **at_head)
        if cage.starters.bars:
            needed, l_b = splices.starter_anchorage(demand, layout, cage.starters)
            yield rules.STARTERS.check(needed, l_b, "", "foot", l_b=l_b, **inputs)

    def _ductility(self) -> Iterator[Check]:
        cage, demand, layout, ductility = self.cage, self.demand, self.layout, self.basis.ductility
        A_c, N_Ed, most = demand.area, float(demand.axial_range.max()), ductility.most_axial
        inputs = {"N_Ed": N_Ed / KN, "A_c": A_c, "f_cd": layout.concrete.fcd, "nu_max": most}
        yield rules.AXIAL_RATIO.check(demand.nu_d(N_Ed), most, SEISMIC, "", **inputs)
        yield rules.LEAST_DUCTILE_STEEL.check(
            ec8.LEAST_RATIO * A_c, layout.area, A_c=A_c, A_s=layout.area
        )
        for plane in (0, 1):
            between = layout.intermediate_bars[plane]
            yield rules.INTERMEDIATE_BARS.check(2, between, "", PLANES[plane], bars=between)
            if demand.sway_sensitive[plane]:
                l_v, h = demand.contraflexure(plane), layout.sides[plane]
                yield rules.SIZE.check(l_v / 10, h, SEISMIC, PLANES[plane], l_v=l_v, h=h)
        b_0 = cage.pattern.core[0]
        for end in (FOOT, HEAD):
            yield rules.CRITICAL_HOOPS.check(
                self.at_ends[end],
                ec8.widest_hoop_spacing(b_0, layout.smallest, ductility),
                "",
                PLACES[end],
                s=self.at_ends[end],
                b_0=b_0,
                k_0=ductility.column_hoop_core,
                k_s=ductility.column_hoop_bars,
                s_max=ductility.column_hoop_most,
                d_bL=layout.smallest,
            )
        for end in transverse.confined_ends(demand):
            terms = transverse.confinement(cage, end, self.at_ends[end], self.joints)
            inputs = {"s": self.at_ends[end], **terms._asdict()}
            least, omega = inputs.pop("omega_min"), terms.omega_wd
            yield rules.CONFINEMENT.check(terms.needed, terms.given, SEISMIC, PLACES[end], **inputs)
            yield rules.LEAST_CONFINEMENT.check(
                least, omega, "", PLACES[end], omega_min=least, omega_wd=omega
            )
        s, A_st = self._spacing(0, cage.lap), bar_area(self.d_bw)
        yield LAP_HOOPS.check(s, ec8.widest_lap_spacing(self.b_c), s=s, b_c=self.b_c)
        needed = ec8.lap_hoop_area(s, self.d_bL)
        yield rules.LAP_HOOP_AREA.check(needed, A_st, s=s, d_bL=self.d_bL, A_st=A_st)

    def _high_ductility(self) -> Iterator[Check]:
        demand, d_bL, d_bw = self.demand, self.d_bL, self.d_bw
        yield rules.LEAST_SIDE.check(250, self.b_c, b_c=self.b_c)
        yield rules.THICK_HOOPS.check(ec8.thinnest_hoop(d_bL), d_bw, d_bL=d_bL, d_bw=d_bw)
        s = self._spacing(demand.soffit, demand.length)
        for shear in joint_shears(demand, self.layout, self.joints, self.demands):
            yield from shear.checks(self.cage.pattern.leg_area(shear.plane), s, PLANES[shear.plane])
