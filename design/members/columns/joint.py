"""The shear in the joint at a column's head, for DCH: EN 1998-1 5.5.2.3 and 5.5.3.3."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ....model.arrays import Array
from ....model.building import Column
from ....model.spans import IN_PLANE
from ...checks import Check
from ...ec8 import joints as ec8
from ..joints import FOOT, GREATEST, HEAD, LEAST, Joints
from ..rules import SEISMIC
from ..units import KN, MM
from . import rules
from .demands import ColumnDemand
from .layout import Layout


@dataclass(frozen=True)
class JointShear:
    """One plane. Each formula takes the axial force that is worse for it."""

    layout: Layout
    plane: int
    interior: bool
    A_pull: float  # A_s1 + A_s2, or A_s1 at an exterior joint
    A_push: float  # A_s1 + A_s2, or A_s2 at an exterior joint
    V_c: float
    b_w: float
    h_jw: float
    nu_above: tuple[float, float]  # least and greatest
    nu_below: float  # least

    @property
    def V_jhd(self) -> float:
        return ec8.joint_shear(self.A_pull, self.layout.steel.fyd, self.V_c)

    @property
    def b_j(self) -> float:
        h_c, b_c = self.layout.form.joint(self.plane)
        return ec8.joint_width(b_c, self.b_w, h_c)

    @property
    def h_jc(self) -> float:
        return self.layout.across_joint(self.plane)[0]

    @property
    def A_sh(self) -> float:
        """Either rule will do, so the one that needs less."""
        concrete, fyd, least = self.layout.concrete, self.layout.steel.fyd, self.nu_above[LEAST]
        uncracked = ec8.hoops_against_cracking(
            self.V_jhd, self.b_j, self.h_jc, self.h_jw, least, concrete.fctd, concrete.fcd
        )
        cracked = ec8.hoops_after_cracking(
            self.A_push, fyd, least if self.interior else self.nu_below
        )
        return min(uncracked, cracked) / fyd

    @property
    def vertical_ratio(self) -> float:
        """Intermediate bars needed over those given."""
        given = self.layout.across_joint(self.plane)[1]
        return ec8.vertical_steel(self.A_sh, self.h_jc, self.h_jw) / max(given, 1.0)

    def widest_spacing(self, A_sw: float) -> float:
        """That puts enough whole layers between the beam's top and bottom bars."""
        return self.h_jw / max(float(np.ceil(self.A_sh / A_sw)), 1.0)

    def checks(self, A_sw: float, s: float, where: str) -> Iterator[Check]:
        concrete, nu_d = self.layout.concrete, self.nu_above[GREATEST]
        b_j, h_jc, h_jw, A_sh = self.b_j, self.h_jc, self.h_jw, self.A_sh
        strut = ec8.strut_resistance(concrete.fck, concrete.fcd, nu_d, b_j, h_jc, self.interior)
        yield rules.JOINT_STRUT.check(
            self.V_jhd / KN,
            strut / KN,
            SEISMIC,
            where,
            A_s=self.A_pull,
            f_yd=self.layout.steel.fyd,
            V_c=self.V_c / KN,
            k=1.0 if self.interior else ec8.EXTERIOR,
            eta=ec8.strut_factor(concrete.fck),
            f_cd=concrete.fcd,
            nu_d=nu_d,
            b_j=b_j,
            h_jc=h_jc,
        )
        layers = float(np.floor(h_jw / s + 1e-9))
        inputs = {"A_sh": A_sh, "layers": layers, "A_sw": A_sw, "s": s, "h_jw": h_jw}
        yield rules.JOINT_HOOPS.check(A_sh, layers * A_sw, SEISMIC, where, **inputs)
        needed, A_sv = ec8.vertical_steel(A_sh, h_jc, h_jw), self.layout.across_joint(self.plane)[1]
        inputs = {"A_sh": A_sh, "h_jc": h_jc, "h_jw": h_jw, "A_sv": A_sv}
        yield rules.JOINT_BARS.check(needed, A_sv, SEISMIC, where, **inputs)


def joint_shears(
    demand: ColumnDemand, layout: Layout, joints: Joints, demands: Mapping[str, ColumnDemand]
) -> Iterator[JointShear]:
    column, framing = demand.column, joints.framing
    upper = framing.above.get(column.id)
    above = demands.get(upper.id) if upper else None
    for plane in (0, 1) if demand.ductility.high else ():
        sides = np.zeros((2, 2))  # top and bottom steel on each side
        widths, levers = [], []
        for beam, end, cosines in framing.spanning(column):
            if abs(cosines[plane]) > IN_PLANE and beam.id in joints.steel:
                top, bottom, lever = joints.steel[beam.id][end]
                sides[int(cosines[plane] > 0)] += abs(cosines[plane]) * np.array([top, bottom])
                widths.append(beam.section.b * MM)
                levers.append(lever)
        if not widths:
            continue
        interior = bool(sides.all())
        push = float(sides[:, 1].max())
        sides[:, 0] += _cantilevers(column, plane, joints) / (ec8.GAMMA_RD * layout.steel.fyd)
        both = float((sides[0] + sides[1, ::-1]).max())
        V_c, nu_above = 0.0, (0.0, 0.0)
        if above:
            V_c = above.seismic_shear(framing.same_plane(column, plane, above.column))
            least, greatest = (above.nu_d(force) for force in above.axial_range[FOOT])
            nu_above = (least, greatest)
        elif upper:  # its force is not known here, but it is within this column's
            least, greatest = (demand.nu_d(force) for force in demand.axial_range[HEAD])
            nu_above = (min(least, 0.0), greatest)
        yield JointShear(
            layout,
            plane,
            interior,
            both,
            both if interior else push,
            V_c,
            min(widths),
            min(levers),
            nu_above,
            demand.nu_d(demand.axial_range[HEAD, LEAST]),
        )


def _cantilevers(column: Column, plane: int, joints: Joints) -> Array:
    """On each side: the pull of a cantilever's top bars, from its acting moment."""
    pulls = np.zeros(2)
    for beam, end, cosines in joints.framing.beams[column.id]:
        if None in beam.supports and beam.id in joints.steel:
            pull = joints.beams[beam.id][end, 0] / joints.steel[beam.id][end, 2]
            pulls[int(cosines[plane] > 0)] += abs(cosines[plane]) * pull
    return pulls
