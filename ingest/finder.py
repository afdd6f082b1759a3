"""Find the things that are near a figure in plan, and between two heights."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Generic, TypeVar

import numpy as np
import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from .plan import GRAIN

Item = TypeVar("Item")
Range = tuple[float, float]  # of heights, or of storeys

ANY_HEIGHT = (-math.inf, math.inf)


class _Pile:
    """Numbered things by their ranges of height."""

    def __init__(self, entries: list[tuple[float, float, int]]) -> None:
        self._entries = sorted(entries)
        self._bottoms = [bottom for bottom, _, _ in self._entries]
        self._highest = list(accumulate([top for _, top, _ in self._entries], max))

    def between(self, low: float, high: float) -> list[int]:
        near = self._entries[bisect_left(self._highest, low) : bisect_right(self._bottoms, high)]
        return sorted([number for _, top, number in near if low <= top])


class Finder(Generic[Item]):
    """Finds things by where they are in plan and, if it is given their `heights`, between levels.

    Things that stand over one another share a figure, so a tower is searched as fast as a floor.
    """

    def __init__(
        self,
        placed: Iterable[tuple[Item, BaseGeometry]],
        heights: Callable[[Item], Range] = lambda _: ANY_HEIGHT,
    ) -> None:
        self._items: list[Item] = []
        stacks: dict[BaseGeometry, list[tuple[float, float, int]]] = {}
        for item, figure in placed:
            stacks.setdefault(figure, []).append((*heights(item), len(self._items)))
            self._items.append(item)
        self._stacks = list(stacks.items())
        self._found: dict[tuple[BaseGeometry, float], _Pile] = {}
        self._margin = 0.0
        self._boxes: STRtree | None = None  # round the figures, with that margin

    def near(
        self, figure: BaseGeometry, distance: float = GRAIN, between: Range = ANY_HEIGHT
    ) -> list[Item]:
        """In the order in which they were given."""
        if not self._items:
            return []
        if (pile := self._found.get((figure, distance))) is None:
            pile = self._found[figure, distance] = self._in_plan(figure, distance)
        return [self._items[number] for number in pile.between(*between)]

    def _in_plan(self, figure: BaseGeometry, distance: float) -> _Pile:
        """The tree can test distances itself, but for small figures takes thrice as long."""
        if self._boxes is None or self._margin <= distance:
            self._margin = 2 * distance + GRAIN
            bounds = shapely.bounds([other for other, _ in self._stacks])
            self._boxes = STRtree(
                shapely.box(*(bounds + self._margin * np.array([-1, -1, 1, 1])).T)
            )
        stacks = [self._stacks[index] for index in self._boxes.query([figure])[1].tolist()]
        return _Pile(
            [e for other, stack in stacks if figure.dwithin(other, distance) for e in stack]
        )
