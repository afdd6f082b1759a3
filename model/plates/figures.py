"""Where lines along x or y lie inside a plan figure."""

from bisect import bisect_right
from typing import TypeAlias

import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Array
from .points import sides

Span: TypeAlias = tuple[float, float]
Side: TypeAlias = tuple[float, float, float, float]  # its start along and across, then its run

GRAIN = 1e4  # places are rounded to one part in this of a unit


class Figure:
    """Its corners part it into strips. All the lines in a strip cross the same sides."""

    def __init__(self, shape: BaseGeometry) -> None:
        self.shape = shape
        shapely.prepare(shape)
        self._sides = sides([shape])[0]
        self._levels = [sorted(set(self._sides[:, 0, 1 - axis].tolist())) for axis in (0, 1)]
        self._strips: dict[tuple[int, int], tuple[list[Side], list[Span] | None]] = {}

    def crossings(self, axis: int, places: Array) -> list[list[Span]]:
        """For a line along `axis` at each place, the lengths of it that are inside."""
        found, levels = [], self._levels[axis]
        for place in places.tolist():
            key = axis, bisect_right(levels, place)
            if key not in self._strips:
                self._strips[key] = self._strip(*key)
            crossed, of_all = self._strips[key]
            found.append(_spans(crossed, place) if of_all is None else of_all)
        return found

    def _strip(self, axis: int, index: int) -> tuple[list[Side], list[Span] | None]:
        """The sides that cross it, and its lines' spans if those are all the same."""
        if not 0 < index < len(self._levels[axis]):
            return [], []
        low, high = self._levels[axis][index - 1 : index + 1]
        before = self._sides[..., 1 - axis] <= low
        ends = self._sides[before[:, 0] != before[:, 1]][..., :: 1 - 2 * axis]
        crossed = [(a, b, c - a, d - b) for (a, b), (c, d) in ends.tolist()]
        spans = _spans(crossed, low)
        return crossed, spans if spans == _spans(crossed, high) else None


def _spans(crossed: list[Side], place: float) -> list[Span]:
    ends = sorted(a + along * (place - b) / across for a, b, along, across in crossed)
    ends = [round(end * GRAIN) / GRAIN for end in ends]
    return list(zip(ends[::2], ends[1::2], strict=True))
