"""Ribbed and waffle slabs: geometry, bending, shear, curvature and the topping.

Everything is for 1 mm of the floor's width, of which `web` is rib, and works on arrays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...model.arrays import Array
from ..materials import Concrete, Steel
from . import slabs
from .bending import stress_block
from .shear import LEVER_ARM, strut_efficiency

WIDEST_SPACING = 1500  # mm between the centres of ribs, 5.3.1(6)
DEEPEST_RIB = 4  # its depth below the topping, over its width, 5.3.1(6)
CROSS_RIBS = 10  # overall depths that may lie clear between transverse ribs, 5.3.1(6)
# kN on 50 × 50 mm by category, EN 1991-1-1 Tables 6.2, 6.4, 6.8 and 6.10. A wheel is half an axle.
CONCENTRATED = {"A": 2.0, "B": 4.5, "C": 7.0, "D": 7.0, "E": 7.0, "F": 10.0, "G": 45.0, "H": 1.0}
LOADED_PERIMETER = 200  # mm
STRUT = 2.0  # cot θ: then a_l = z·cot θ / 2 is within the d that moments are shifted by


class Tee(NamedTuple):
    """A section of two widths, from its compressed face: `near` for `step`, and then `far`."""

    h: Array
    step: Array
    near: Array
    far: Array

    @classmethod
    def of(cls, h: ArrayLike, topping: ArrayLike, web: ArrayLike, hogging: bool) -> "Tee":
        h, topping, web = np.broadcast_arrays(h, topping, web)
        whole = np.ones(h.shape)
        return cls(h, h - topping, web, whole) if hogging else cls(h, topping, whole, web)

    def integral(self, depth: Array, power: int) -> Array:
        """Of z to a power over the concrete down to a depth, with z from the compressed face."""
        upper = np.minimum(depth, self.step) ** (power + 1)
        return np.asarray(
            (self.near * upper + self.far * (depth ** (power + 1) - upper)) / (power + 1)
        )

    def uncracked(self, area: ArrayLike = 0.0, d: ArrayLike = 0.0) -> tuple[Array, Array]:
        """The centroid's depth and the second moment, with steel as this `area` of concrete."""
        whole, first, second = (
            self.integral(self.h, power) + np.multiply(area, np.power(d, power))
            for power in range(3)
        )
        return first / whole, second - first**2 / whole

    def cracked(self, area: Array, d: Array) -> tuple[Array, Array]:
        """Likewise, with no concrete in tension."""
        shallow = (np.sqrt(area**2 + 2 * self.near * area * d) - area) / self.near
        extra = (self.near - self.far) * self.step
        b, c = extra + area, extra * self.step / 2 + area * d
        deep = (np.sqrt(np.maximum(b**2 + 2 * self.far * c, 0.0)) - b) / self.far
        x = np.where(shallow <= self.step, shallow, deep)
        whole, first, second = (self.integral(x, power) for power in range(3))
        return x, second - 2 * x * first + x**2 * whole + area * (d - x) ** 2


def least_topping(clear: float, blocks: bool) -> float:
    """5.3.1(6): a tenth of the clear distance between ribs, and 50 mm, or 40 mm over blocks."""
    return max(clear / 10, 40 if blocks else 50)


def moment_resistance(
    A_s: ArrayLike, d: ArrayLike, section: Tee, concrete: Concrete, steel: Steel
) -> Array:
    """m_Rd, 6.1. Steel that would take the neutral axis past the step counts for nothing."""
    most = stress_block(concrete)[0] * concrete.fcd * section.step / steel.fyd
    on_unit = np.minimum(np.divide(A_s, section.near), most)
    return np.asarray(section.near * slabs.moment_resistance(on_unit, d, concrete, steel))


def cracking_moment(section: Tee, concrete: Concrete) -> Array:
    centroid, inertia = section.uncracked()
    return np.asarray(concrete.fctm * inertia / (section.h - centroid))


def steel_stress(M: Array, A_s: Array, d: Array, section: Tee, alpha_e: float) -> Array:
    """σs at a crack."""
    x, inertia = section.cracked(alpha_e * A_s, d)
    return np.asarray(alpha_e * M * (d - x) / inertia)


def concrete_shear(A_s: ArrayLike, d: ArrayLike, web: ArrayLike, concrete: Concrete) -> Array:
    """V_Rd,c, Eq. (6.2), on the ribs' width alone."""
    area = np.multiply(web, d)
    return np.asarray(slabs.shear_strength(d, np.divide(A_s, area), concrete) * area)


def link_shear(A_sw_s: ArrayLike, d: ArrayLike, steel: Steel) -> Array:
    """V_Rd,s, Eq. (6.8), from the area of links in each mm of length."""
    return np.asarray(np.multiply(A_sw_s, d) * LEVER_ARM * steel.fyd * STRUT)


def strut_shear(d: ArrayLike, web: ArrayLike, concrete: Concrete) -> Array:
    """V_Rd,max, Eq. (6.9)."""
    strength = strut_efficiency(concrete.fck) * concrete.fcd / (STRUT + 1 / STRUT)
    return np.asarray(np.multiply(web, d) * LEVER_ARM * strength)


def crushing_shear(d: ArrayLike, web: ArrayLike, concrete: Concrete) -> Array:
    """The most V_Ed without links, Eq. (6.5)."""
    return np.asarray(0.5 * np.multiply(web, d) * strut_efficiency(concrete.fck) * concrete.fcd)


def topping_moment(load: ArrayLike, side: float, clear: ArrayLike, point: ArrayLike) -> Array:
    """The sum of the sagging and hogging moments that a topping needs, by yield lines, 5.6.2.

    The `load` on a square of this `side` may be a pressure, or a line midway between the ribs.
    The `point` load fails it in a fan.
    """
    one_way = np.multiply(load, clear) / side * np.maximum(np.divide(clear, 8 * side), 1 / 4)
    return np.asarray(np.maximum(one_way, np.divide(point, 2 * np.pi)))


def lasting_curvature(
    M: Array,
    M_peak: Array,
    A_s: Array,
    d: Array,
    section: Tee,
    concrete: Concrete,
    steel: Steel,
    creep: float,
    shrinkage: float,
) -> Array:
    """1/r under the lasting moment `M`, where `M_peak` has cracked it, Eq. (7.18) to (7.21)."""
    modulus = concrete.Ecm / (1 + creep)
    area = steel.Es / modulus * A_s
    whole, cracked = (
        (M / modulus + shrinkage * area * (d - axis)) / np.maximum(inertia, 1.0)
        for axis, inertia in (section.uncracked(area, d), section.cracked(area, d))
    )
    M_cr = cracking_moment(section, concrete)
    zeta = (1 - slabs.SUSTAINED * (M_cr / np.maximum(M, M_cr / 2)) ** 2).clip(0) * (M_peak > M_cr)
    return np.asarray(zeta * cracked + (1 - zeta) * whole)
