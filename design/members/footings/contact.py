"""Soil pressure under a rigid footing. The soil never pulls."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Array, Mask

MOST_ROUNDS = 40
BALANCED = 1e-4  # share of the loads that the pressure may miss
TRACE = 1e-9  # of its stiffness that lifted soil keeps, so that no matrix is singular


class Contact(NamedTuple):
    """Points of a footing in its own coordinates, and the soil's pressure on them."""

    points: Array  # (points, 2)
    areas: Array
    pressure: Array  # (cases, points), kPa
    stands: Mask  # (cases,): whether any pressure balances the loads


def cells(sides: Array, count: int) -> tuple[Array, Array]:
    """Middles and areas of the equal cells of a rectangle about the origin."""
    shares = (np.arange(count) + 0.5) / count - 0.5
    points = np.column_stack([shares.repeat(count), np.tile(shares, count)]) * sides
    return points, np.full(len(points), sides.prod() / len(points))


def rigid_contact(points: Array, areas: Array, loads: Array) -> Contact:
    """`loads` (cases, 3) are the downward force N, then N·e along each axis.

    The footing settles as a plane. Each round leaves out the soil that pulled in the last.
    """
    shapes = np.column_stack([np.ones(len(points)), points])
    products = (areas[:, None, None] * shapes[:, :, None] * shapes[:, None]).reshape(-1, 9)
    whole = products.sum(axis=0)
    pressure = np.linalg.solve((1 + TRACE) * whole.reshape(3, 3), loads.T).T @ shapes.T
    lifting = lifted = np.flatnonzero(pressure.min(axis=1) <= 0)
    touching = pressure[lifting] > 0
    for _ in range(MOST_ROUNDS):
        if not len(lifting):
            break
        stiffness = (touching.astype(float) @ products + TRACE * whole).reshape(-1, 3, 3)
        found = np.linalg.solve(stiffness, loads[lifting, :, None])[..., 0] @ shapes.T
        pressure[lifting], still = found, found > 0
        changed = (still != touching).any(axis=1)
        lifting, touching = lifting[changed], still[changed]
    pressure[lifted] = pressure[lifted].clip(0)
    stands = np.asarray(np.isfinite(loads).all(axis=1))
    error = np.abs(pressure[lifted] @ (areas[:, None] * shapes) - loads[lifted]).max(axis=1)
    stands[lifted] = error <= BALANCED * np.abs(loads[lifted]).max(axis=1)
    pressure[~stands] = 0.0
    return Contact(points, areas, pressure, stands)
