"""Finds where a ray from the origin leaves the contour of moments at a given N.

Each query has a section of its own in the stack, an N and the `bearing` of its ray.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...model.arrays import Array, Indices, Mask
from ..roots import find_roots
from .contour import encloses_origin, turns, wrapped
from .resultants import FIRST_STAGE, LAST_STAGE, moments_at, resultants
from .stack import Stack

FORCE_TOLERANCE = 1e-7  # of the distance to the nearer axial limit, to which M_Rd is proportional
BEARING_TOLERANCE = 1e-7  # rad: moves M_Rd by about as much, relatively
NUDGE = 1e-7  # of angle and stage, for derivatives: near the root of the machine's precision
ANGLE_NUDGES, STAGE_NUDGES = NUDGE * np.eye(3)[1:, :, None]  # neither, the one, the other
FREE_STEPS = 6  # enough for most queries; the rest go on more warily
NEWTON_STEPS = 50
LONGEST_TURN = 0.5  # rad in a step: the contour's corners make longer ones overshoot
CONTOUR_POINTS = 48  # traced when Newton's method fails


@dataclass(frozen=True)
class Trial:
    """A plane of strain's errors, and their derivatives."""

    radius: Array
    excess: Array  # of axial force
    miss: Array  # rad, from the ray to the moment
    shift: Array  # the change of stage that would cancel the excess
    drift: Array  # what that would add to the miss
    follow: Array  # d stage / d angle at constant N
    swing: Array  # d miss / d angle at constant N: positive where a ray leaves the contour

    @classmethod
    def at(cls, stack: Stack, angle: Array, stage: Array, N: Array, bearing: Array) -> Self:
        force, M_b, M_h = resultants(stack, angle + ANGLE_NUDGES, stage * (1 - STAGE_NUDGES))
        excess, miss = force[0] - N, wrapped(np.arctan2(M_h, M_b) - bearing)
        nudges = np.array([np.full_like(stage, NUDGE), -NUDGE * stage])
        dN_dangle, dN_dstage = (force[1:] - force[0]) / nudges
        dmiss_dangle, dmiss_dstage = wrapped(miss[1:] - miss[0]) / nudges
        shift, follow = -excess / dN_dstage, -dN_dangle / dN_dstage
        swing = dmiss_dangle + dmiss_dstage * follow
        radius = np.hypot(M_b[0], M_h[0])
        return cls(radius, excess, miss[0], shift, dmiss_dstage * shift, follow, swing)


@np.errstate(divide="ignore", invalid="ignore")  # a step that is not finite becomes a bisection
def newton_radius(stack: Stack, N: Array, bearing: Array) -> Array:
    """Newton's method on angle and stage, each kept in a bracket. NaN where it fails."""
    tension, squash = stack.axial_limits()
    margin = np.minimum(N - tension, squash - N)
    angle, stage = bearing, ((N - tension) / (squash - tension)) ** 0.75  # near enough to start
    every_stage = np.array([[FIRST_STAGE], [LAST_STAGE]])
    stages, angles = every_stage, bearing + np.array([[-np.pi], [np.pi]]) / 2
    radius, rows = np.full(len(N), np.nan), np.arange(len(N))
    for step in range(NEWTON_STEPS):
        trial = Trial.at(stack, angle, stage, N[rows], bearing[rows])
        imbalance = np.abs(trial.excess) / margin[rows]
        done = (imbalance < FORCE_TOLERANCE) & (np.abs(trial.miss) < BEARING_TOLERANCE)
        radius[rows[done]] = np.where(trial.swing > 0, trial.radius, np.nan)[done]
        if done.all():
            break

        # The miss shows which side the answer lies only once N is nearly balanced.
        miss = trial.miss + trial.drift
        sure = (imbalance < 0.01) & (np.abs(trial.drift) < 0.2 * np.abs(miss))
        turning = (sure | (step < FREE_STEPS)) & (np.abs(miss) > BEARING_TOLERANCE / 10)
        if step >= FREE_STEPS:
            angles = np.where(turning, _narrowed(angles, angle, miss > 0), angles)
        turn = (-miss / np.abs(trial.swing)).clip(-LONGEST_TURN, LONGEST_TURN)
        turn = np.where(turning, _within(angles, angle, angle + turn) - angle, 0.0)

        # A bracket on the stage holds for one angle only.
        stages = np.where(turning, every_stage, _narrowed(stages, stage, trial.excess > 0))
        aim = stage + trial.shift + trial.follow * turn
        stage = _within(stages, stage, aim.clip(stage / 3, stage + 0.6 * (2 - stage)))

        going = np.flatnonzero(~done)
        stack, rows = stack.take(going), rows[going]
        angle, stage, angles, stages = (
            a[..., going] for a in (angle + turn, stage, angles, stages)
        )
    return radius


def _narrowed(bracket: Array, tried: Array, too_high: Mask) -> Array:
    return np.where([~too_high, too_high], tried, bracket)


def _within(bracket: Array, start: Array, aim: Array) -> Array:
    """Bisects instead of leaving the bracket or leaping across it, as a cycle would."""
    low, high = bracket
    sound = (low < aim) & (aim < high) & (np.abs(aim - start) < (high - low) / 2)
    return np.where(sound, aim, (low + high) / 2)


def traced_radius(stack: Stack, N: Array, bearing: Array) -> Array:
    """The slow, sure way: trace the contour, then close in on the ray's first exit, or 0."""

    def moment(angle: Array, rows: Indices) -> tuple[Array, Array]:
        return moments_at(stack, rows, angle, N[rows])

    def miss(angle: Array, rows: Indices) -> Array:
        M_b, M_h = moment(angle, rows)
        return wrapped(np.arctan2(M_h, M_b) - bearing[rows])

    step = 2 * np.pi / CONTOUR_POINTS
    angles, rows = np.meshgrid(step * np.arange(CONTOUR_POINTS), np.arange(len(N)))
    M_b, M_h = (M.reshape(angles.shape) for M in moment(angles.ravel(), rows.ravel()))
    misses = wrapped(np.arctan2(M_h, M_b) - bearing[:, None])
    crosses = (misses <= 0) & (np.roll(misses, -1, axis=1) > 0) & (turns(misses) > 0)
    held = np.flatnonzero(encloses_origin(misses))
    radius = np.zeros(len(N))
    if held.size:
        start = step * np.where(crosses, np.hypot(M_b, M_h), np.inf)[held].argmin(axis=1)
        # A margin at each end keeps a root that lies on a traced point inside its bracket.
        low, high = start - NUDGE, start + step + NUDGE
        angle = find_roots(lambda a, i: miss(a, held[i]), low, high, f_tolerance=BEARING_TOLERANCE)
        on_ray = np.abs(miss(angle, held)) <= BEARING_TOLERANCE
        radius[held] = np.where(on_ray, np.hypot(*moment(angle, held)), 0.0)
    return radius
