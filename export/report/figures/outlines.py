"""Figures of shapely as plain rings, many at a time."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from .pen import Scale


def rings_of(figures: Sequence[BaseGeometry], scale: Scale) -> list[list[Array]]:
    """For each figure, the outlines and holes of all its parts."""
    parts, figure_of = shapely.get_parts(np.array(figures, dtype=object), return_index=True)
    rings, part_of = shapely.get_rings(parts, return_index=True)
    points = scale(shapely.get_coordinates(rings))
    counts = shapely.get_num_coordinates(rings).tolist()
    found: list[list[Array]] = [[] for _ in figures]
    start = 0
    for index, count in zip(figure_of[part_of].tolist(), counts, strict=True):
        found[index].append(points[start : start + count])
        start += count
    return found
