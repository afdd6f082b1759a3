"""Solid slabs: bending, shear without links, cracking, curvature and detailing.

Everything is for a width of 1 mm, and works on arrays.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...model.arrays import Array
from ..materials import Concrete, Steel
from .bending import DEEPEST_ZONE, stress_block

SECONDARY_SHARE = 0.2  # of the main steel, across it, 9.3.1.1(2)
FIXITY_SHARE, FIXITY_REACH = 0.25, 0.2  # of the span's moment, and of the span, 9.3.1.2(2)
EDGE_LEG = 2  # thicknesses, Figure 9.8
COLUMN_BAND, COLUMN_SHARE = 0.125, 0.5  # of the panel to each side, and of the steel, 9.4.1(2)
WIDEST_SPACING = 250  # mm, in any thickness, 9.3.1.1(3)
THIN = 200  # mm: up to this, the rules of 9.3 control cracking, 7.3.3(1)
MOST_RATIO_IN_SHEAR = 0.02  # ρl, 6.2.2(1) and 6.4.4(1)
# mm, EN 1992-1-2 Table 5.9. Its axis distances are less than those of a one-way slab.
FLAT_IN_FIRE = {"R30": 150, "R60": 180, "R90": 200, "R120": 200, "R180": 200}
SAG_LIMIT = 250  # span over sag, 7.4.1(4)
SUSTAINED = 0.5  # β, Eq. (7.19)

# Steel stress in MPa, and by crack width the largest bar (Table 7.2N) and spacing (Table 7.3N).
_STRESSES = (160, 200, 240, 280, 320, 360, 400)
_DIAMETERS = {
    0.4: (40, 32, 20, 16, 12, 10, 8),
    0.3: (32, 25, 16, 12, 10, 8, 6),
    0.2: (25, 16, 12, 8, 6, 5, 4),
}
_SPACINGS = {
    0.4: (300, 300, 250, 200, 150, 100),
    0.3: (300, 250, 200, 150, 100, 50),
    0.2: (200, 150, 100, 50),
}


def moment_resistance(A_s: ArrayLike, d: ArrayLike, concrete: Concrete, steel: Steel) -> Array:
    """m_Rd, 6.1. Steel that would take x/d past 0.45 counts for nothing."""
    fill, depth = stress_block(concrete)
    block = fill * concrete.fcd
    x = np.minimum(np.multiply(A_s, steel.fyd / block), np.multiply(DEEPEST_ZONE, d))
    return np.asarray(block * x * np.subtract(d, depth * x))


def shear_strength(d: ArrayLike, rho: ArrayLike, concrete: Concrete) -> Array:
    """v_Rd,c with no axial force, Eq. (6.2), (6.3N) and (6.47)."""
    k = size_factor(d)
    ratio = np.minimum(rho, MOST_RATIO_IN_SHEAR)
    by_steel = 0.18 / concrete.gamma_c * k * np.cbrt(100 * ratio * concrete.fck)
    return np.asarray(np.maximum(by_steel, 0.035 * k**1.5 * np.sqrt(concrete.fck)))


def size_factor(d: ArrayLike) -> Array:
    """k of Eq. (6.2)."""
    return np.asarray(np.minimum(1 + np.sqrt(np.divide(200, d)), 2.0))


def ratio_for_shear(v_Ed: float, d: float, concrete: Concrete) -> float:
    """The ρl at which Eq. (6.47) gives this strength."""
    return (v_Ed * concrete.gamma_c / (0.18 * float(size_factor(d)))) ** 3 / (100 * concrete.fck)


def widest_spacing(h: float) -> float:
    """s_max,slabs of main bars where the moment is greatest, 9.3.1.1(3)."""
    return min(2 * h, WIDEST_SPACING)


def stress_for_crack_width(
    w_k: float, diameter: Array, spacing: Array, h: Array, d: Array, fctm: float
) -> Array:
    """The steel stress that meets either Table 7.2N, with Eq. (7.6N), or Table 7.3N."""
    width = max((w for w in _DIAMETERS if w <= w_k), default=min(_DIAMETERS))
    tabled = diameter / (fctm / 2.9 * 0.4 * (h / 2) / (2 * (h - d)))
    stresses = [
        np.interp(-value, -np.array(table), _STRESSES[: len(table)], left=0.0)
        for value, table in ((tabled, _DIAMETERS[width]), (spacing, _SPACINGS[width]))
    ]
    return np.asarray(np.maximum(*stresses))


def cracking_moment(h: ArrayLike, concrete: Concrete) -> Array:
    return np.asarray(concrete.fctm * np.square(h) / 6)


def cracked_section(A_s: Array, d: Array, alpha_e: float) -> tuple[Array, Array]:
    """Depth of the neutral axis, and the second moment of area in units of concrete."""
    area = alpha_e * A_s
    x = np.sqrt(area**2 + 2 * area * d) - area
    return x, x * x * x / 3 + area * (d - x) ** 2


def lasting_curvature(
    M: Array,
    M_peak: Array,
    A_s: Array,
    A_s2: Array,
    h: Array,
    d: Array,
    concrete: Concrete,
    steel: Steel,
    creep: float,
    shrinkage: float,
) -> Array:
    """1/r under the lasting moment `M`, where `M_peak` has cracked it, Eq. (7.18) to (7.21).

    The bars of the other face, `A_s2`, count only against the warping of the uncracked section.
    """
    modulus = concrete.Ecm / (1 + creep)
    alpha_e = steel.Es / modulus
    area = alpha_e * A_s
    centroid = (h**2 / 2 + area * d) / (h + area)
    whole = h * h * h / 12 + h * (centroid - h / 2) ** 2 + area * (d - centroid) ** 2
    x, cracked = cracked_section(A_s, d, alpha_e)
    unbalanced = np.maximum(area - alpha_e * A_s2, 0.0) * (d - centroid)
    states = [
        (M / modulus + shrinkage * first_moment) / np.maximum(inertia, 1.0)
        for first_moment, inertia in ((unbalanced, whole), (area * (d - x), cracked))
    ]
    M_cr = cracking_moment(h, concrete)
    zeta = (1 - SUSTAINED * (M_cr / np.maximum(M, M_cr / 2)) ** 2).clip(0) * (M_peak > M_cr)
    return np.asarray(zeta * states[1] + (1 - zeta) * states[0])
