"""Models and fits that the reliability study of Trezos and co-workers uses or proposes."""

import math

import numpy as np

from ...model.arrays import Array
from .sections import Sampled

REFERENCE_COLUMN = (1.4, 0.5, 0.2)  # γ_Rd, side in m and ν, whose index the others should have
FITTED_SIDES, MOST_FITTED_NU = (0.25, 1.0), 0.65
LEAST_FITTED_NU = 0.1


def confined_strength(fc: Sampled, w: Sampled) -> Array:
    """Tassios's model, with w = α·ω_w."""
    return np.asarray(fc * np.where(np.less_equal(w, 0.1), 1 + 2.5 * w, 1.125 + 1.25 * w))


def confined_strains(eps_c2: float, eps_cu: float, w: float) -> tuple[float, float]:
    """At the peak and at failure."""
    ultimate = eps_cu + 0.1 * w
    return min(eps_c2 * float(confined_strength(1.0, w)) ** 2, ultimate), ultimate


def column_shear_index(gamma_Rd: float, b: float, nu: float) -> float:
    """The study's fit for columns designed to the Greek code of 2000. `b` is in metres."""
    slope = -9.83 * nu**2 + 1.22 * nu + 0.65 * math.pow(b, -0.89) + 7.10
    return (slope * gamma_Rd - 9.30) / math.sqrt(gamma_Rd**2 - 0.36)


def column_shear_factor(b: float, nu: float) -> float | None:
    """The γ_Rd that the study proposes. None for a column outside its range."""
    from scipy.optimize import brentq  # slow to import, and seldom needed

    if not FITTED_SIDES[0] <= b <= FITTED_SIDES[1] or nu > MOST_FITTED_NU:
        return None
    wanted, nu = column_shear_index(*REFERENCE_COLUMN), max(nu, LEAST_FITTED_NU)
    return float(brentq(lambda gamma: column_shear_index(gamma, b, nu) - wanted, 0.7, 10.0))
