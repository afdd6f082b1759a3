"""Columns: imperfections, slenderness, second-order moments and links."""

import math
from typing import TypeVar

import numpy as np

from ...model.arrays import Array

Length = TypeVar("Length", float, Array)

THINNEST_BAR = 8  # mm, 9.5.2(1)
FROM_HELD_BAR = 150  # mm, 9.5.3(6)
EFFECTIVE_CREEP = 2.0  # φef that goes with A = 0.7 in λ_lim; an earthquake causes none
IMPERFECTION = 1 / 400  # e_i over l0, 5.2(9)
HELD_BARS = 20  # diameters between the links that hold them, 9.5.3(3)


def tilt(basic: float, height_m: float, members: int) -> float:
    """θ_i, Eq. (5.1)."""
    by_height = min(max(2 / math.sqrt(height_m), 2 / 3), 1.0)
    return basic * by_height * math.sqrt(0.5 * (1 + 1 / members))


def least_eccentricity(depth: float) -> float:
    """e_0, 6.1(4)."""
    return max(depth / 30, 20)


def slenderness(l0: Length, depth: float) -> Length:
    """λ, Eq. (5.14), of a rectangle or of a shape with the same radius of gyration."""
    return l0 * math.sqrt(12) / depth


def slenderness_limit(n: Array, omega: float, r_m: Array, A: float = 0.7) -> Array:
    """λ_lim, Eq. (5.13N). `r_m` is M01/M02 for a braced member and 1 for any other."""
    return np.asarray(
        20 * A * math.sqrt(1 + 2 * omega) * (1.7 - r_m) / np.sqrt(np.maximum(n, 1e-9))
    )


def equivalent_moment(M01: Array, M02: Array) -> Array:
    """M_0e, Eq. (5.32), where M02 is positive and the larger."""
    return np.asarray(np.maximum(0.6 * M02 + 0.4 * M01, 0.4 * M02))


def second_order_eccentricity(
    n: Array,
    omega: float,
    l0: float | Array,
    d: float,
    lam: float | Array,
    fck: float,
    eps_yd: float,
    creep: float | Array,
) -> Array:
    """e_2 by nominal curvature, Eq. (5.33) to (5.37), with c = 10."""
    K_r = np.minimum(np.maximum((1 + omega - n) / (1 + omega - 0.4), 0), 1)
    K_phi = np.maximum(1 + (0.35 + fck / 200 - lam / 150) * creep, 1)
    return np.asarray(K_r * K_phi * eps_yd / (0.45 * d) * l0**2 / 10)


def least_column_steel(N_Ed: float, area: float, fyd: float) -> float:
    """As,min, Eq. (9.12N)."""
    return max(0.10 * N_Ed / fyd, 0.002 * area)


def widest_link_spacing(smallest_bar: float, side: float) -> float:
    """s_cl,tmax, 9.5.3(3). Near beams and at laps it is 0.6 times this, 9.5.3(4)."""
    return min(HELD_BARS * smallest_bar, side, 400)


def thinnest_link(largest_bar: float) -> float:
    """9.5.3(1)."""
    return max(6, largest_bar / 4)
