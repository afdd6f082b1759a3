"""Beams in bending: flanges, the steel that a moment needs, and its limits."""

import numpy as np

from ...model.arrays import Array
from ..materials import Concrete, Steel

DEEPEST_ZONE = 0.45  # x/d, 5.6.3(2)
MOST_STEEL = 0.04  # of the concrete's area, 9.2.1.1(3) and 9.5.2(3)


def flange_outstand(b_i: float, l0: float) -> float:
    """b_eff,i, 5.3.2.1(3), Eq. (5.7a) and (5.7b), in any one unit."""
    return min(0.2 * b_i + 0.1 * l0, 0.2 * l0, b_i)


def stress_block(concrete: Concrete) -> tuple[float, float]:
    """Mean stress over fcd, and depth of the resultant over x, of the parabola-rectangle."""
    n, rise = concrete.exponent, concrete.eps_c2 / concrete.eps_cu2
    fill = 1 - rise / (n + 1)
    return fill, 1 - (1 / 2 - rise**2 / ((n + 1) * (n + 2))) / fill


def required_steel(
    M_Ed: Array,
    b: float | Array,
    d: float | Array,
    d2: float | Array,
    concrete: Concrete,
    steel: Steel,
    x_limit: float = DEEPEST_ZONE,
) -> tuple[Array, Array]:
    """Tension and compression steel of a rectangular compression zone, 6.1 and 3.1.7.

    Compression steel is added where x/d would pass `x_limit`.
    """
    fill, depth = stress_block(concrete)
    force = fill * concrete.fcd * b * d  # of the concrete, when x = d
    on_concrete = np.minimum(M_Ed, force * d * x_limit * (1 - depth * x_limit))
    x = (1 - np.sqrt(1 - 4 * depth * on_concrete / (force * d))) / (2 * depth)
    couple = (M_Ed - on_concrete) / (d - d2)
    strain = concrete.eps_cu2 * np.maximum(1 - d2 / (x_limit * d), 0.05)
    return (force * x + couple) / steel.fyd, couple / np.minimum(steel.fyd, steel.Es * strain)


def least_tension_steel(b: float, d: float, fctm: float, fyk: float) -> float:
    """As,min, Eq. (9.1N)."""
    return max(0.26 * fctm / fyk, 0.0013) * b * d


def least_bar_gap(diameter: float, aggregate: float) -> float:
    """Clear distance between bars, 8.2(2)."""
    return max(diameter, aggregate + 5, 20)


def tension_shift(z: Array, cot_theta: float) -> Array:
    """a_l with upright links, Eq. (9.2)."""
    return z * cot_theta / 2
