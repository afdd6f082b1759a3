"""The truss that carries shear in a beam or column, and its two checks."""

from typing import NamedTuple

from ..checks import Check, Rule
from ..ec2 import shear
from ..materials import Concrete, Steel
from .units import KN

STRUT = Rule(
    "Shear: strut",
    "EN 1992-1-1 6.2.3(3)",
    "kN",
    "V_Ed",
    "b_w * z * nu * f_cd / (cot_theta + 1 / cot_theta) / 1000",
)
LINKS = Rule(
    "Shear: hoops", "EN 1992-1-1 6.2.3(3)", "kN", "V_Ed", "A_sw / s * z * f_ywd * cot_theta / 1000"
)
STRUT_RESERVE = 1.02  # the strut is laid a little steeper than it could be


class Truss(NamedTuple):
    """One strut angle serves both checks: the flattest that the concrete allows."""

    V_Ed: float
    b_w: float
    d: float
    A_sw: float
    concrete: Concrete
    steel: Steel
    flattest: float = shear.FLATTEST_STRUT

    @property
    def z(self) -> float:
        return shear.LEVER_ARM * self.d

    @property
    def cot_theta(self) -> float:
        force = STRUT_RESERVE * self.V_Ed
        return shear.flattest_strut(force, self.b_w, self.z, self.concrete, self.flattest)

    @property
    def steel_per_length(self) -> float:
        """The A_sw/s that the shear needs."""
        return self.V_Ed / shear.link_resistance(1.0, 1.0, self.z, self.steel.fyd, self.cot_theta)

    @property
    def widest_spacing(self) -> float:
        return self.A_sw / max(self.steel_per_length, 1e-9)

    def resistance(self, s: float) -> float:
        """Of the weaker of the strut and the hoops."""
        return min(self._resistances(s, self.cot_theta))

    def _resistances(self, s: float, cot_theta: float) -> tuple[float, float]:
        return (
            shear.strut_resistance(self.b_w, self.z, cot_theta, self.concrete),
            shear.link_resistance(self.A_sw, s, self.z, self.steel.fyd, cot_theta),
        )

    def checks(self, s: float, combination: str, where: str) -> tuple[Check, Check]:
        V_Ed, z, cot_theta = self.V_Ed / KN, self.z, self.cot_theta
        strut, links = self._resistances(s, cot_theta)
        b_w, A_sw, f_cd, f_ywd = self.b_w, self.A_sw, self.concrete.fcd, self.steel.fyd
        nu = shear.strut_efficiency(self.concrete.fck)
        both = {"V_Ed": V_Ed, "z": z, "cot_theta": cot_theta}
        return (
            STRUT.check(V_Ed, strut / KN, combination, where, b_w=b_w, nu=nu, f_cd=f_cd, **both),
            LINKS.check(V_Ed, links / KN, combination, where, A_sw=A_sw, s=s, f_ywd=f_ywd, **both),
        )
