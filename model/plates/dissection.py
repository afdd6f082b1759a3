"""A plate's Cholesky factor, by nested dissection.

The cells are halved again and again. The inside of each small part is condensed out, then the
line between two parts, and so on up to the whole plate. Each such step is a front, and is dense.
On a large floor this takes under half the memory of a band.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from ..arrays import Array, Indices, Mask
from .mesh import Mesh

SMALL_PART = 40  # cells: to halve fewer costs more in Python than it saves in arithmetic


class _Front(NamedTuple):
    """Freedoms are numbered in the order in which they are condensed out."""

    own: slice
    rest: Indices  # those that its own are joined to
    diagonal: Array  # (own, own): only its lower half is real
    below: Array  # (rest, own)


class Factor:
    def __init__(self, mesh: Mesh, stiffness: Array) -> None:
        """`stiffness` is (cells, 16, 16). Raises `LinAlgError` for a mechanism."""
        unclaimed = np.ones(mesh.count // 4, dtype=bool)
        steps = list(_dissected(np.arange(len(stiffness)), mesh.corner, mesh.nodes, unclaimed))
        in_turn = np.concatenate([own for _, own in steps])
        self._order: Indices = (4 * in_turn[:, None] + np.arange(4)).ravel()
        self._fronts: list[_Front] = []
        freedoms, start = np.argsort(self._order)[mesh.freedoms], 0
        waiting: list[tuple[Indices, Array]] = []  # what is left of each part: freedoms, stiffness
        for cells, nodes in steps:
            if len(cells):
                present, matrix = _assembled(freedoms[cells], stiffness[cells])
            else:
                present, matrix = _joined(waiting.pop(), waiting.pop())
            if count := 4 * len(nodes):
                diagonal, below, matrix = _condensed(matrix, count)
                own, start = slice(start, start + count), start + count
                self._fronts.append(_Front(own, present[count:], diagonal, below))
            waiting.append((present[count:], matrix))

    def solve(self, loads: Array) -> Array:
        """Both are (freedoms, cases)."""
        motion = loads[self._order]
        for own, rest, diagonal, below in self._fronts:
            motion[own] = dtrsm(1.0, diagonal, motion[own].T, side=1, lower=1, trans_a=1).T
            motion[rest] -= below @ motion[own]
        for own, rest, diagonal, below in reversed(self._fronts):
            left = motion[own] - below.T @ motion[rest]
            motion[own] = dtrsm(1.0, diagonal, left.T, side=1, lower=1, overwrite_b=1).T
        return motion[np.argsort(self._order)]


def _dissected(
    cells: Indices, corner: Array, nodes: Indices, unclaimed: Mask
) -> Iterator[tuple[Indices, Indices]]:
    """A small part's cells and inner nodes; or, after two halves, no cells and their cut."""

    def claimed(wanted: Indices) -> Indices:
        free = wanted[unclaimed[wanted]]
        unclaimed[free] = False
        return free

    if len(cells) <= SMALL_PART:
        yield cells, claimed(_distinct(nodes[cells]))
        return
    places = corner[cells]
    along = places[:, np.ptp(places, axis=0).argmax()]
    before = along < max(np.sort(along)[len(cells) // 2], np.nextafter(along.min(), np.inf))
    first, second = cells[before], cells[~before]
    in_first = np.zeros_like(unclaimed)
    in_first[nodes[first]] = True
    cut = claimed(_distinct(nodes[second][in_first[nodes[second]]]))
    yield from _dissected(first, corner, nodes, unclaimed)
    yield from _dissected(second, corner, nodes, unclaimed)
    yield cells[:0], cut


def _assembled(freedoms: Indices, stiffness: Array) -> tuple[Indices, Array]:
    present = _distinct(freedoms)
    local, size = present.searchsorted(freedoms), len(present)
    slots = size * local[:, :, None] + local[:, None]
    matrix = np.bincount(slots.ravel(), stiffness.ravel(), size * size).reshape(size, size)
    return present, np.asarray(matrix, float).T


def _joined(*halves: tuple[Indices, Array]) -> tuple[Indices, Array]:
    """Only the lower half of each matrix is real. A part's edge is a few runs of freedoms."""
    present = _distinct(np.concatenate([freedoms for freedoms, _ in halves]))
    matrix = np.zeros((len(present), len(present)), order="F")
    for freedoms, part in halves:
        local = present.searchsorted(freedoms)
        breaks = (local[1:] - local[:-1] > 1).nonzero()[0] + 1
        runs = [
            (slice(first, last), slice(local[first], local[first] + last - first))
            for first, last in pairwise([0, *breaks.tolist(), len(local)])
            if last
        ]
        for index, (columns, to_columns) in enumerate(runs):
            for rows, to_rows in runs[index:]:
                matrix[to_rows, to_columns] += part[rows, columns]
    return present, matrix


def _distinct(values: Indices) -> Indices:
    """As `np.unique`, which hashes, and takes several times as long over so few."""
    values = np.sort(values, axis=None)
    return np.concatenate([values[:1], values[1:][values[1:] != values[:-1]]])


def _condensed(matrix: Array, count: int) -> tuple[Array, Array, Array]:
    """The factor's columns for the first `count` freedoms, and the stiffness of the rest."""
    diagonal, failed = dpotrf(matrix[:count, :count], lower=1, clean=0)
    if failed:
        raise np.linalg.LinAlgError("The plate is a mechanism.")
    if count == len(matrix):
        return diagonal, np.zeros((0, count)), np.zeros((0, 0))
    below = dtrsm(1.0, diagonal, matrix[count:, :count], side=1, lower=1, trans_a=1)
    return diagonal, below, dsyrk(-1.0, below, 1.0, matrix[count:, count:], lower=1)
