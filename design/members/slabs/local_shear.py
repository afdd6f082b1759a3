"""The shear from walls and other local loads that the plate's cells do not show.

A cell has one shear along its length. Of a load at ξ of the way across it from the support, it
shows only 3ξ² − 2ξ³, and of a load between it and the support it shows nothing.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from ....model.arrays import Array, Indices, Mask
from ....model.plates.mesh import Mesh
from ..units import MM
from .detailing import USUAL_DEPTH
from .loads import PointLoads
from .raster import Raster

LEAST_BETA = 0.25  # EN 1992-1-1 6.2.2(6)
NEXT_SQUARE = 1.5  # steps: a load that is farther from every square is on no checked slab


@dataclass(frozen=True, eq=False)
class LocalShear:
    raster: Raster
    mesh: Mesh
    clear: Mask  # the squares where shear is checked
    loads: PointLoads
    square: tuple[Indices, Indices]  # the nearest to each load, of those inside

    @classmethod
    def of(cls, loads: PointLoads, raster: Raster, mesh: Mesh, clear: Mask) -> Self:
        """The loads are those that stand on the slabs, and not on their supports."""
        nearest = np.zeros(0, dtype=np.intp)
        if len(loads.points):
            tree = KDTree(raster.centres[raster.inside], 64, False, balanced_tree=False)
            gaps, found = map(np.asarray, tree.query(loads.points))
            near = gaps < NEXT_SQUARE * raster.step
            loads, nearest = loads.only(near), found[near]
        i, j = np.argwhere(raster.inside)[nearest].T
        return cls(raster, mesh, clear, loads, (i, j))

    def missed(self, relieved: bool) -> tuple[Mask, Array]:
        """Some squares, and what to add to the plate's (axis, cases, those squares) in kN/m."""
        raster, loads = self.raster, self.loads
        touched = np.zeros_like(raster.inside)
        if not len(loads.points):
            return touched, np.zeros((2, loads.cases, 0))
        outward = raster.outward[self.square]
        forces = loads.forces * (self._beta(outward) if relieved else 1.0) / raster.step
        # A load along a skew face is longer than the row that it crosses, hence cosine squared.
        along = outward * np.abs(outward) * forces[:, None]
        parts = [self._shares(axis, np.where(outward[:, axis] < 0, -1, 1)) for axis in (0, 1)]
        for axis, (load, squares, _) in enumerate(parts):
            touched.flat[squares[along[load, axis] != 0]] = True
        slots = np.cumsum(touched) - 1
        added = np.zeros((2, loads.cases, int(touched.sum())))
        for axis, (load, squares, share) in enumerate(parts if touched.any() else ()):
            np.add.at(added[axis], (loads.case[load], slots[squares]), along[load, axis] * share)
        return touched, added

    def _beta(self, outward: Array) -> Array:
        """Above the a_v/2d of 6.2.2(6), since the plate has taken off the far support's share of
        the load unreduced."""
        a_v = ((self.loads.points - self.raster.face[self.square]) * outward).sum(axis=1)
        d = USUAL_DEPTH * self.raster.h[self.square] / MM
        return np.asarray((LEAST_BETA + a_v / (2 * d)).clip(LEAST_BETA, 1))

    def _shares(self, axis: int, away: Indices) -> tuple[Indices, Indices, Array]:
        """Loads, flat indices of squares, and the share of the one that the other misses.

        A load counts in the first clear square at or past it, and in those before that one in
        its cell. `away` is the sense of the axis that leads from each load's support.
        """
        raster, points, lines = self.raster, self.loads.points, self.mesh.lines[axis]
        length = max(USUAL_DEPTH * raster.h.max() / MM, np.diff(lines).max())
        reach = int(np.ceil(length / raster.step)) + 1
        steps = np.arange(-reach, reach + 1)
        places, rows = raster.lines[axis], raster.lines[1 - axis]
        # Two rows share each load, whose pitch is not that of the squares.
        across = np.interp(points[:, 1 - axis], rows, np.arange(len(rows)))
        load = np.tile(np.arange(len(points)), 2)
        row = np.concatenate([np.floor(across), np.ceil(across)]).astype(np.intp)[:, None]
        weight, away = np.concatenate([1 - across % 1, across % 1]), away[load]
        wanted = self.square[axis][load, None] + away[:, None] * steps
        column = wanted.clip(0, len(places) - 1)
        squares = np.ravel_multi_index((row, column) if axis else (column, row), self.clear.shape)
        clear = self.clear.ravel()[squares] & (column == wanted)
        # A row ends at the next support.
        off = ~raster.inside.ravel()[squares]
        clear[:, reach + 1 :] &= ~np.logical_or.accumulate(off[:, reach + 1 :], axis=1)
        first = reach + clear[:, reach:].argmax(axis=1)
        cells = np.searchsorted(lines[1:-1], places)[column]
        each = np.arange(len(load))
        cell = cells[each, first]
        clear &= clear[each, first, None] & (cells == cell[:, None])
        xi = ((points[load, axis] - lines[cell]) / np.diff(lines)[cell]).clip(0, 1)
        xi = np.where(away > 0, xi, 1 - xi)
        share = weight * (1 - xi * xi * (3 - 2 * xi))
        which, step = np.nonzero(clear & (steps + reach <= first[:, None]))
        return load[which], squares[which, step], share[which]
