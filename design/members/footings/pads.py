"""A rigid pad under one column or wall: four cantilevers, each cut across its whole width."""

import numpy as np
import shapely

from ....model.arrays import Array
from .actions import Actions
from .blocks import Block
from .contact import Contact, cells, rigid_contact
from .effects import BarEnd, Flexure, flexure, for_strength

CELLS = 30  # each way: the pressure's slope is then right to 0.1%
SECTIONS = (1.0, 0.75, 0.5, 0.25)  # of an overhang: a lifted edge may hog most short of the face
INSIDE_FACE = 0.15  # e over the column's side, EN 1992-1-1 Figure 9.13


def bearing_loads(block: Block, actions: Actions, weight: float) -> Array:
    """(cases, 3): N on the soil, and N·e along the block's axes. `weight` is in kPa."""
    total = actions.total(block.loads, block.centre)
    return on_soil(total, actions.weight * weight * block.outline.area, block.axes)


def on_soil(total: Array, own: Array, axes: Array) -> Array:
    """Likewise, from the `total` action about the underside and the footing's `own` weight."""
    return np.column_stack([own - total[:, 2], total[:, [4, 3]] * (1, -1) @ axes.T])


def pad_contact(block: Block, actions: Actions, weight: float) -> Contact:
    return rigid_contact(*cells(block.sides, CELLS), bearing_loads(block, actions, weight))


def pad_flexure(block: Block, actions: Actions, net: Array, d: float) -> Flexure:
    """Moments at the faces and shears at `d` from them, under the `net` pressure on its cells."""
    seat = block.local(shapely.get_coordinates(block.stems[0].region))
    grid, even = net.reshape(-1, CELLS, CELLS), np.full(CELLS, 1 / CELLS)
    sagging, shears, ends = [], [], []
    for axis, side in enumerate(block.sides):
        mean, inside = even @ grid if axis else grid @ even, INSIDE_FACE * np.ptp(seat[:, axis])
        moments, forces, anchored = [], [], []
        for sense in (1, -1):
            overhang = max(side / 2 + (sense * seat[:, axis]).min(), 0.0)
            x = min(block.depth / 2, overhang)
            cuts = np.array([*(share * overhang for share in SECTIONS), overhang - d, x])
            V, M = _cantilever(mean[:, ::sense], side, cuts)
            moments.append(M[:, :-2])
            forces.append(V[:, -2:-1])
            turning = (M[:, -1] + V[:, -1] * (overhang + inside - x)) * for_strength(actions)
            case = int(turning.argmax())
            if turning[case] > 0:
                R = float(V[case, -1])
                anchored.append(BarEnd(R, turning[case] / R, block.depth / 2, actions.names[case]))
        sagging.append(np.hstack(moments))
        shears.append(np.hstack(forces))
        ends.append(max(anchored, key=lambda end: end.R * end.z_e, default=None))
    return flexure([sagging, [-m for m in sagging]], shears, actions, tuple(ends))


def _cantilever(pressure: Array, side: float, cuts: Array) -> tuple[Array, Array]:
    """V and M (cases, cuts) at distances from an edge, under `pressure` (cases, cells)."""
    starts = np.arange(CELLS)[:, None] * side / CELLS
    loaded = (cuts - starts).clip(0, side / CELLS)
    return pressure @ loaded, pressure @ (loaded * (cuts - starts - loaded / 2))
