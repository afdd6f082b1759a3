"""The force and moments of a section at failure. EN 1992-1-1 6.1, Figure 6.1.

Two numbers name a plane of strain at failure:

- `angle` points across the neutral axis to the compressed side, in radians from +b towards +h.
- `stage` runs from 0 (pure tension) to 2 (uniform compression). Up to 1 it is x/h, with εcu2 at
  the top. Beyond 1 the plane turns about point C, where the strain is εc2.

Here `u` is the coordinate along `angle`, and `v` the one along the neutral axis.
"""

from functools import cache

import numpy as np

from ...model.arrays import Array, Indices
from ..materials import Concrete
from ..roots import find_roots
from .stack import Stack

FIRST_STAGE, LAST_STAGE = 1e-9, 2 - 1e-12  # the curvature is infinite at 0 and nil at 2
STAGE_TOLERANCE = 1e-11  # far below a newton of axial force
LEVEL_EDGE = 1e-9  # mm: an edge that rises less is parallel to the neutral axis, and adds nothing


def resultants(stack: Stack, angle: Array, stage: Array) -> tuple[Array, Array, Array]:
    """N, M_b and M_h. `angle` and `stage` broadcast, with the section on their last axis."""
    concrete, steel = stack.concrete, stack.steel
    cos, sin = np.cos(angle), np.sin(angle)
    u, v = _turned(stack.vertices, cos, sin)
    peak, curvature = _strains(u, stage, concrete)
    N, M_u, M_v = _stress_block(u, v, peak, concrete.eps_c2 / curvature, concrete)

    bar_u = stack.bars[0] * cos[..., None, :] + stack.bars[1] * sin[..., None, :]
    stress = steel.Es * concrete.eps_c2 + steel.Es * curvature * (bar_u - peak)
    force = stress.clip(-steel.fyd, steel.fyd) * stack.areas
    return (
        N + force.sum(axis=-2),
        M_u * cos - M_v * sin + _dot(force, stack.bars[0]),
        M_u * sin + M_v * cos + _dot(force, stack.bars[1]),
    )


def strain_planes(stack: Stack, angle: Array, stage: Array) -> tuple[Array, Array]:
    """The `u` at which the strain is εc2, and the curvature."""
    u, _ = _turned(stack.vertices, np.cos(angle), np.sin(angle))
    peak, curvature = _strains(u, stage, stack.concrete)
    return peak[..., 0, :], curvature[..., 0, :]


def _strains(u: Array, stage: Array, concrete: Concrete) -> tuple[Array, Array]:
    top = u.max(axis=-2, keepdims=True)
    height = top - u.min(axis=-2, keepdims=True)
    stage = stage[..., None, :]
    curvature = concrete.eps_cu2 / height * np.where(stage < 1, 1 / stage, 2 - stage)
    return top - (1 - concrete.eps_c2 / concrete.eps_cu2) * np.minimum(stage, 1) * height, curvature


def moments_at(stack: Stack, rows: Indices, angle: Array, N: Array) -> tuple[Array, Array]:
    """M_b and M_h of sections `rows` under N, with the neutral axis held. NaN if none balances."""

    def excess(stage: Array, query: Indices) -> Array:
        return resultants(stack.take(rows[query]), angle[query], stage)[0] - N[query]

    first, last = np.full(len(rows), FIRST_STAGE), np.full(len(rows), LAST_STAGE)
    stage = find_roots(excess, first, last, x_tolerance=STAGE_TOLERANCE)
    _, M_b, M_h = resultants(stack.take(rows), angle, stage)
    return M_b, M_h


def plastic_block(u: Array, v: Array, line: Array, concrete: Concrete) -> Array:
    """The moment about `line` of all the concrete beyond it at fcd."""
    N, M_u, _ = _stress_block(u, v, line, np.full_like(line, LEVEL_EDGE), concrete)
    return np.asarray(M_u - N * line[..., 0, :])


def _turned(points: Array, cos: Array, sin: Array) -> tuple[Array, Array]:
    cos, sin = cos[..., None, :], sin[..., None, :]
    return points[0] * cos + points[1] * sin, points[1] * cos - points[0] * sin


def _stress_block(u: Array, v: Array, peak: Array, length: Array, concrete: Concrete) -> Array:
    """∬σ·(1, u, v) dA by Eq. (3.17) and (3.18): a parabola of `length` up to `peak`, then flat.

    Green's theorem makes it -∮σ·(v, u·v, v²/2) du, taken over each edge's part in either zone.
    """
    rise = _following(u) - u
    slope = (_following(v) - v) / np.where(np.abs(rise) > LEVEL_EDGE, rise, np.inf)

    def integral(start: Array, end: Array, points: int, curved: bool) -> Array:
        span = end - start
        total = np.zeros((3, *span.shape[:-2], span.shape[-1]))
        for place, weight in _gauss(points):
            at = start + place * span
            width = v + slope * (at - u)
            force = width * span
            if curved:
                force *= 1 - (np.abs(peak - at) / length) ** concrete.exponent
            total -= weight * np.array([force.sum(-2), _dot(force, at), _dot(force, width) / 2])
        return total

    neutral = peak - length
    # Three points are exact for a true parabola. Eight leave 1e-5 of the fractional ones above C50.
    points = 3 if concrete.exponent == 2 else 8
    level, bent = np.maximum(u, peak), np.minimum(np.maximum(u, neutral), peak)
    flat = integral(level, _following(level), 2, curved=False)
    curve = integral(bent, _following(bent), points, curved=True)
    return concrete.fcd * (flat + curve)


def _following(vertices: Array) -> Array:
    return np.concatenate([vertices[..., 1:, :], vertices[..., :1, :]], axis=-2)


def _dot(force: Array, lever: Array) -> Array:
    moment: Array = np.einsum("...vn,...vn->...n", force, lever)
    return moment


@cache
def _gauss(points: int) -> list[tuple[float, float]]:
    """Places and weights on the interval from 0 to 1."""
    places, weights = np.polynomial.legendre.leggauss(points)
    return list(zip((places + 1) / 2, weights / 2, strict=True))
