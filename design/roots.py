"""Roots of many functions at once, each within a bracket.

This is Chandrupatla's method (Advances in Engineering Software 28, 1997): inverse quadratic
interpolation where three points look like a parabola, and bisection elsewhere. SciPy has it too,
but takes longer to import, and to call, than a building's sections take to solve.
"""

from collections.abc import Callable

import numpy as np

from ..model.arrays import Array, Indices

MOST_STEPS = 200  # bisection alone exhausts a float's digits in about 60
PRECISION = 4 * float(np.finfo(float).eps)  # of a root, relatively


def find_roots(
    function: Callable[[Array, Indices], Array],
    low: Array,
    high: Array,
    x_tolerance: float = 0.0,
    f_tolerance: float = 0.0,
) -> Array:
    """Where each function changes sign between `low` and `high`. NaN if it does not.

    `function(x, which)` gives the values of those functions that are still being solved.
    """
    roots, which = np.full(len(low), np.nan), np.arange(len(low))
    # Rows: the newest point, the one on the other side of the root, and the one last dropped.
    x, f = np.array([low, high]), np.array([function(low, which), function(high, which)])
    for _ in range(MOST_STEPS):
        best = np.where(np.abs(f[0]) < np.abs(f[1]), x[0], x[1])
        width, tolerance = np.abs(x[1] - x[0]), np.abs(best) * PRECISION + x_tolerance
        bracketed = np.sign(f[0]) * np.sign(f[1]) < 0
        found = (np.abs(f[:2]).min(axis=0) <= f_tolerance) | (bracketed & (width <= tolerance))
        roots[which[found]] = best[found]
        going = bracketed & ~found
        if not going.any():
            break
        x, f, which = x[:, going], f[:, going], which[going]
        edge = tolerance[going] / width[going] / 2
        share = _next_share(x, f).clip(edge, 1 - edge) if len(x) == 3 else 0.5
        new_x = x[0] + share * (x[1] - x[0])
        new_f = function(new_x, which)
        same_side = np.sign(new_f) == np.sign(f[0])
        x = np.array([new_x, *np.where(same_side, x[1::-1], x[:2])])
        f = np.array([new_f, *np.where(same_side, f[1::-1], f[:2])])
    return roots


@np.errstate(divide="ignore", invalid="ignore")  # what is not finite becomes a bisection
def _next_share(x: Array, f: Array) -> Array:
    """Of the way from the newest point to the other end of the bracket."""
    (x1, x2, x3), (f1, f2, f3) = x, f
    xi, phi, alpha = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2), (x3 - x1) / (x2 - x1)
    parabolic = (1 - np.sqrt(1 - xi) < phi) & (phi < np.sqrt(xi))
    share = f1 / (f1 - f2) * f3 / (f3 - f2) - alpha * f1 / (f3 - f1) * f2 / (f2 - f3)
    return np.where(parabolic, share, 0.5)
