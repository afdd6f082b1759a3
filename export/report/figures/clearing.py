"""Keeps the figures that are written on a plan clear of one another."""

from collections import defaultdict
from itertools import product

SQUARE = 24.0  # pt: a text is compared only with those in the squares that it touches


class Clearing:
    def __init__(self) -> None:
        self._taken: dict[tuple[int, int], list[tuple[float, ...]]] = defaultdict(list)

    def claim(self, x: float, y: float, half_width: float, half_height: float) -> bool:
        """Take the box about this centre, unless part of it is taken."""
        left, right, bottom, top = x - half_width, x + half_width, y - half_height, y + half_height
        columns = range(int(left // SQUARE), int(right // SQUARE) + 1)
        rows = range(int(bottom // SQUARE), int(top // SQUARE) + 1)
        squares = [self._taken[square] for square in product(columns, rows)]
        for square in squares:
            for other in square:
                if left < other[2] and other[0] < right and bottom < other[3] and other[1] < top:
                    return False
        for square in squares:
            square.append((left, bottom, right, top))
        return True
