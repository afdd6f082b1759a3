"""A grid of rectangles laid over a plate of any outline.

Deflection is a bicubic in each cell (the Bogner-Fox-Schmit element), with continuous slopes. The
grid need not follow the outline: a cell that an edge cuts is integrated where it has concrete.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Self, TypeAlias

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt
from shapely.geometry.base import BaseGeometry

from ..arrays import Array, Indices, Mask
from ..graphs import components
from .points import holds, sides

CELLS_A_SPAN = 12  # gives a clamped edge's moment within 2%
GRADING = 0.2  # share by which cells are smaller beside a wanted line, where moments peak
FINEST, COARSEST = 0.15, 0.5  # m
MOST_CELLS = 12_000  # bounds the memory that a very large floor takes
THINNEST_CELL = 0.4  # of the size: a line nearer than this to another is left out
HAIR = 0.002  # m: a cell with less concrete than this is empty

# Cubics on (0, 1), by rising power: value and slope at 0, then at 1.
_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_BICUBICS = np.kron(_HERMITE, _HERMITE)
_AROUND = np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])
_GAUSS = np.polynomial.legendre.leggauss(3)


# A sum of derivatives of the deflection: the factor on each, by its order in x and in y.
Strain: TypeAlias = Mapping[tuple[int, int], float | Array]


def cell_size(span: float, area: float) -> float:
    return max(min(span / CELLS_A_SPAN, COARSEST), FINEST, (area / MOST_CELLS) ** 0.5)


def hermite(share: Array, order: int) -> Array:
    """(points, 4): a derivative of the four cubics on (0, 1)."""
    return np.asarray(_powers(share, 1.0, order).T @ _HERMITE)


def _powers(share: Array, length: Array | float, order: int) -> Array:
    """(4, points): a derivative of each power of a share of a cell's length."""
    found, term = np.zeros((4, len(share))), (1 / length) ** order
    for power in range(order, 4):
        found[power], term = math.perm(power, order) * term, term * share
    return found


@dataclass(frozen=True, eq=False)
class Mesh:
    size: float
    lines: tuple[Array, Array]  # the grid's x and y
    corner: Array  # (cells, 2): the least x and y of each
    sides: Array  # (cells, 2)
    used: Mask  # (columns, rows) of the grid
    nearest: Indices  # likewise: the cell there, or the nearest to it
    nodes: Indices  # (cells, 2, 2)

    @classmethod
    def over(
        cls, plan: BaseGeometry, size: float, wanted: Sequence[Sequence[float]] = ((), ())
    ) -> Self:
        """`wanted` holds the x and y at which lines would serve best, the best first."""
        xs, ys = (_lines(plan.bounds[a], plan.bounds[a + 2], wanted[a], size) for a in (0, 1))
        inside = plan.buffer(-HAIR, join_style="mitre")
        shapely.prepare(inside)
        middles = np.meshgrid((xs[:-1] + xs[1:]) / 2, (ys[:-1] + ys[1:]) / 2, indexing="ij")
        used, cut = holds(inside, np.stack(middles, axis=-1)), _on_edges((xs, ys), [inside])
        i, j = np.nonzero(cut)
        used[cut] = shapely.intersects(inside, shapely.box(xs[i], ys[j], xs[i + 1], ys[j + 1]))
        i, j = np.nonzero(used)
        number = np.cumsum(used).reshape(used.shape) - 1
        nearest = number[tuple(distance_transform_edt(~used, return_indices=True)[1])]
        corner = np.stack([xs[i], ys[j]], axis=1)
        lengths = np.stack([xs[i + 1], ys[j + 1]], axis=1) - corner
        nodes = _nodes(inside, np.where(used, number, -1), cut[used], corner, lengths)
        return cls(size, (xs, ys), corner, lengths, used, nearest, nodes)

    @cached_property
    def freedoms(self) -> Indices:
        """(cells, 16): by cubic along x, then by cubic along y."""
        at_node = np.array([[0, 1], [2, 3]])[:, None]
        return np.asarray(4 * self.nodes[:, :, None, :, None] + at_node).reshape(-1, 16)

    @cached_property
    def count(self) -> int:
        """Of freedoms: w and its derivatives by y, by x and by both, at each node."""
        return 4 * (int(self.nodes.max()) + 1)

    @cached_property
    def scales(self) -> Array:
        """(cells, 16): each freedom's value on a unit square, for a unit of it in the cell."""
        a, b = self.sides.T[..., None] ** np.array([0, 1, 0, 1])
        return np.asarray(a[:, :, None] * b[:, None]).reshape(-1, 16)

    def cells(self, points: Array) -> Indices:
        """The cell that each is in, or nearest to."""
        i, j = (np.searchsorted(line[1:-1], points[:, a]) for a, line in enumerate(self.lines))
        cell, stray = self.nearest[i, j], np.flatnonzero(~self.used[i, j])
        if len(stray):  # in a re-entrant corner, the next cell may be on either side
            (i, j), (columns, rows) = (i[stray, None], j[stray, None]), self.used.shape
            beside = self.nearest[
                (i + _AROUND[0]).clip(0, columns - 1), (j + _AROUND[1]).clip(0, rows - 1)
            ]
            past = self.corner[beside] - points[stray, None]
            gaps = np.maximum(past, -past - self.sides[beside]).clip(0)
            cell[stray] = beside[np.arange(len(stray)), (gaps**2).sum(axis=2).argmin(axis=1)]
        return np.asarray(cell)

    def strains(self, points: Array, cell: Indices, strains: Sequence[Strain]) -> list[Array]:
        """(points, 16) for each strain, by unit of each of its cell's freedoms."""
        lengths, scales = self.sides[cell].T, self.scales[cell]
        share = (points - self.corner[cell]).T / lengths

        @cache
        def powers(axis: int, order: int) -> Array:
            return _powers(share[axis], lengths[axis], order)

        found = []
        for strain in strains:
            terms = np.zeros((4, 4, len(points)))
            for (by_x, by_y), factor in strain.items():
                if isinstance(factor, np.ndarray) or factor:
                    terms[by_x:, by_y:] += (
                        factor * powers(0, by_x)[by_x:, None] * powers(1, by_y)[by_y:]
                    )
            found.append(terms.reshape(16, -1).T @ _BICUBICS * scales)
        return found

    def on_edges(self, figures: Sequence[BaseGeometry]) -> Mask:
        """The cells that the edge of a figure may touch. No edge touches the others."""
        touched = np.zeros(len(self.corner), dtype=bool)
        touched[self.nearest[_on_edges(self.lines, figures)]] = True
        return touched

    def boxes(self) -> Array:
        """Each cell as a figure."""
        return np.asarray(shapely.box(*self.corner.T, *(self.corner + self.sides).T))

    def along(self, start: Array, end: Array) -> tuple[Array, Array]:
        """Gauss points on a line, three in each cell, and the length that each stands for."""
        run = end - start
        cuts = [(line - start[a]) / run[a] for a, line in enumerate(self.lines) if run[a]]
        shares = np.unique(np.concatenate([[0.0, 1.0], *cuts]).clip(0, 1))
        places, weights = _GAUSS
        half = np.diff(shares)[:, None] / 2
        at = (shares[:-1, None] + half * (1 + places)).reshape(-1, 1)
        return start + at * run, (half * weights).ravel() * np.linalg.norm(run)


def _lines(low: float, high: float, wanted: Sequence[float], size: float) -> Array:
    kept: list[float] = []
    for place in wanted:
        if all(abs(place - other) >= THINNEST_CELL * size for other in kept):
            kept.append(place)
    kept.sort()
    if not kept or kept[0] > low + HAIR / 2:
        kept.insert(0, min(low, kept[0] - THINNEST_CELL * size) if kept else low)
    if kept[-1] < high - HAIR / 2:
        kept.append(max(high, kept[-1] + THINNEST_CELL * size))
    parts = []
    for a, b in pairwise(kept):
        even = np.linspace(0, 1, int(np.ceil((b - a) / size - 1e-6)), endpoint=False)
        parts.append(a + (b - a) * (even - GRADING * np.sin(2 * np.pi * even) / (2 * np.pi)))
    return np.concatenate([*parts, kept[-1:]])


def _on_edges(lines: tuple[Array, Array], figures: Sequence[BaseGeometry]) -> Mask:
    """(columns, rows). Edges are cut so short that each piece lies among two cells each way."""
    shortest = min(np.diff(line).min() for line in lines)
    pieces, _ = sides(list(shapely.segmentize(figures, shortest / 2)))
    reach = pieces.min(axis=1) - HAIR / 100, pieces.max(axis=1) + HAIR / 100
    i, j = (np.searchsorted(line[1:-1], np.array(reach)[..., a]) for a, line in enumerate(lines))
    touched = np.zeros([len(line) - 1 for line in lines], dtype=bool)
    touched[i[:, None], j] = True
    return touched


def _nodes(
    inside: BaseGeometry, number: Indices, cut: Mask, corner: Array, lengths: Array
) -> Indices:
    """(cells, 2, 2). Cells share nodes only where concrete joins them, so that slots stay open."""
    own = np.arange(4 * len(corner)).reshape(-1, 2, 2)
    shared = []
    for axis in (0, 1):
        table = np.moveaxis(number, axis, 0)
        both = (table[:-1] >= 0) & (table[1:] >= 0)
        before, after = table[:-1][both], table[1:][both]
        joined = ~(cut[before] & cut[after])
        start, side = corner[after[~joined]], lengths[after[~joined]] * np.eye(2)[1 - axis]
        between = shapely.linestrings(np.stack([start, start + side], axis=1))
        joined[~joined] = shapely.intersects(inside, between)
        meeting = own[before[joined]].take(1, axis + 1), own[after[joined]].take(0, axis + 1)
        shared.append(np.stack(meeting, axis=-1).reshape(-1, 2))
    return components(own.size, np.concatenate(shared)).reshape(-1, 2, 2)
