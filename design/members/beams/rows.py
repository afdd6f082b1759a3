"""Values along many spans at once, as arrays that end in (spans, points).

A span with fewer points than others repeats its last, which changes no least or greatest value.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....model.arrays import Array, Indices


def padded(rows: Sequence[list[Any]]) -> Array:
    longest = max(map(len, rows))
    return np.array([row + row[-1:] * (longest - len(row)) for row in rows], dtype=float)


def by_span(rows: Sequence[tuple[float, ...]]) -> Array:
    """(values, spans, 1) from the values of each span, ready to broadcast over its points."""
    return np.array(rows, dtype=float).T[..., None]


def interpolated(x: Array, stations: Array, values: Array) -> Array:
    """`np.interp` for each span. `values` may have more axes in front."""
    x, spans = np.clip(x, stations[:, :1], stations[:, -1:]), np.arange(len(x))[:, None]
    before = (stations.T[1:-1, :, None] <= x).sum(axis=0)
    slopes = (np.diff(values) / np.diff(stations))[..., spans, before]
    between = slopes * (x - stations[spans, before]) + values[..., spans, before]
    return np.where(x == stations[:, -1:], values[..., -1:], between)


def picked(points: Indices, *arrays: Array | Indices) -> list[list[list[float]]]:
    """By span and face: the value of each array at one point. `points` is (2 faces, spans)."""
    faces, spans = np.indices(points.shape)
    at_points = [
        np.broadcast_to(array, (*points.shape, array.shape[-1]))[faces, spans, points]
        for array in arrays
    ]
    values: list[list[list[float]]] = np.array(at_points).T.tolist()
    return values
