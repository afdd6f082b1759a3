"""Stresses and crack widths of a cracked rectangular compression zone, 7.2 and 7.3.

Compression steel is left out, which makes every stress a little high.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import Array
from ..materials import Concrete, Steel

CREEP = 1.5  # effective coefficient for the neutral axis under lasting load
LONG_TERM = 0.4  # k_t, Eq. (7.9)


@dataclass(frozen=True, eq=False)
class Cracked:
    """Sections with `A_s` in tension. `b` is compressed, and `b_t` is the width round the bars."""

    A_s: Array
    d: Array
    b: float | Array
    b_t: float | Array
    h: float | Array
    diameter: float | Array
    cover: float | Array  # to these bars
    pitch: float | Array  # between them
    concrete: Concrete
    steel: Steel
    creep: float = CREEP

    @cached_property
    def x(self) -> Array:
        ratio = self.steel.Es * (1 + self.creep) / self.concrete.Ecm * self.A_s / (self.b * self.d)
        return np.asarray(self.d * (np.sqrt(ratio * (ratio + 2)) - ratio))

    @cached_property
    def z(self) -> Array:
        return self.d - self.x / 3

    def steel_stress(self, M: Array) -> Array:
        return M / (self.A_s * self.z)

    def concrete_stress(self, M: Array) -> Array:
        return 2 * M / (self.b * self.x * self.z)

    @cached_property
    def rho_p(self) -> Array:
        """Eq. (7.10), with the depth of 7.3.2(3)."""
        depth = np.minimum(2.5 * (self.h - self.d), (self.h - self.x) / 3)
        return np.asarray(self.A_s / (self.b_t * np.minimum(depth, self.h / 2)))

    @cached_property
    def crack_spacing(self) -> Array:
        """s_r,max in bending, Eq. (7.11), or Eq. (7.14) where the bars are far apart."""
        close = 3.4 * self.cover + 0.8 * 0.5 * 0.425 * self.diameter / self.rho_p
        far_apart = self.pitch > 5 * (self.cover + self.diameter / 2)
        return np.where(far_apart, 1.3 * (self.h - self.x), close)

    @cached_property
    def stiffening(self) -> Array:
        """The stress that the concrete between cracks takes off the bars, Eq. (7.9)."""
        modular = self.steel.Es / self.concrete.Ecm
        return np.asarray(LONG_TERM * self.concrete.fctm / self.rho_p * (1 + modular * self.rho_p))

    def crack_width(self, M: Array) -> Array:
        """w_k, Eq. (7.8) and (7.9)."""
        stress = self.steel_stress(M)
        strain = np.maximum(stress - self.stiffening, 0.6 * stress) / self.steel.Es
        return np.asarray(self.crack_spacing * strain)


def least_skin_steel(b: float, h: float, fctm: float, fyk: float) -> float:
    """On the two faces of the tensile half of a deep web, 7.3.3(3) and Eq. (7.1)."""
    return 0.4 * 0.5 * fctm * b * h / 2 / fyk
