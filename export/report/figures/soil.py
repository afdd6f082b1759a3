"""The soil's pressure under the footings, as patches of colour."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ....design.members.footings.actions import Situation
from ....design.members.footings.demands import Loading
from ....design.members.footings.ground import bearing_limits
from ....model.arrays import Array, Indices
from ..typesetting import style
from .outlines import rings_of
from .pen import Key, Pen, Scale
from .shades import Shades, strips

MOST_CELLS = 2500  # in one footing
DIGITS = 4  # of a metre, to which points lie in one row
MARGIN = 0.01  # m that the outer cells reach past the outline, which trims them


class _Cells(NamedTuple):
    """A footing in rows and columns, along its own axes."""

    edges: tuple[Array, Array]
    owners: tuple[Indices, Indices]  # the cell of each point of contact
    nearest: Indices  # (columns, rows): the point of contact nearest to each cell's middle


class SoilMap:
    """The greatest pressure at each point over the cases of a situation, on one scale."""

    def __init__(self, loadings: Sequence[Loading], situations: Sequence[Situation]) -> None:
        self._loadings = loadings
        self._cells = [_cells(loading) for loading in loadings]
        self._peaks = {s: [each.pressures.by_situation[s] for each in loadings] for s in situations}
        values = np.concatenate([peak for peaks in self._peaks.values() for peak in peaks])
        # The spike at the edge of a footing that nearly topples must not take all the colours.
        most = max(bearing_limits(loadings[0].basis.settings.soil).values())
        self._shades = Shades(min(values.max(), most), "kPa")

    @property
    def keys(self) -> list[Key]:
        return self._shades.keys

    def paint(self, situation: Situation, pen: Pen, scale: Scale) -> None:
        blocks = [loading.block for loading in self._loadings]
        outlines = rings_of([block.outline for block in blocks], scale)
        parts = zip(blocks, outlines, self._cells, self._peaks[situation], strict=True)
        for block, rings, cells, peaks in parts:
            greatest = peaks[cells.nearest]
            np.maximum.at(greatest, cells.owners, peaks)
            x, y = (edges * scale.factor[0] for edges in cells.edges)
            with pen.within(rings), pen.moved(scale(block.centre[:2]), block.axes.ravel().tolist()):
                for band, boxes in strips(self._shades.bands(greatest)):
                    corners = np.dstack([x[boxes[..., 0]], y[boxes[..., 1]]])
                    pen.boxes(corners, self._shades.colour(band))
        pen.lines([ring for rings in outlines for ring in rings], style.INK, 0.4)


def _cells(loading: Loading) -> _Cells:
    """One round each point of contact, or even ones if there are more than can be seen."""
    plan, points = loading.block.plan, loading.pressures.points
    low, high = np.reshape(plan.bounds, (2, 2))
    middles = [np.unique(along) for along in points.round(DIGITS).T]
    side = math.sqrt(plan.area / MOST_CELLS)
    counts = np.ceil((high - low) / side).astype(int)
    if len(middles[0]) * len(middles[1]) > counts.prod():
        middles = [np.linspace(low[a], high[a], 2 * counts[a] + 1)[1::2] for a in (0, 1)]
    x, y = (
        np.concatenate([[first - MARGIN], (along[:-1] + along[1:]) / 2, [last + MARGIN]])
        for first, along, last in zip(low, middles, high, strict=True)
    )
    owners = np.searchsorted(x, points[:, 0]) - 1, np.searchsorted(y, points[:, 1]) - 1
    nearest = KDTree(points).query(np.dstack(np.meshgrid(*middles, indexing="ij")))[1]
    return _Cells((x, y), owners, np.asarray(nearest))
