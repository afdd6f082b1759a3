"""Where a column's bars lie in its section."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Self

import numpy as np
import shapely

from ....model.arrays import Array, Mask
from ...bars import bar_area
from ...materials import Concrete, Steel
from ...section import ReinforcedSection, Surface
from ..hooks import Bond
from .form import Form, Leg, boxes

LEAST_IN_A_RING = 8
ON_EDGE = 1e-3  # mm: far more than the rounding of the rows of bars


@dataclass(frozen=True)
class Layout:
    """Bars round the section. Pairs are for h, then b.

    The corner bars of the legs mark lines across the section, and `divisions` parts each gap
    between those lines evenly. For a circle it holds the number of bars.
    """

    form: Form
    divisions: tuple[tuple[int, ...], tuple[int, ...]]
    diameter: int  # of the largest, which sets the place of all
    hoop_diameter: int
    cover: float
    concrete: Concrete
    steel: Steel
    surplus: float = 1.0  # on each bar's area, where heavier bars from below cross the section
    sizes: tuple[int, ...] = ()  # of each bar, where the engineer gives them

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.form.sides, self.divisions, self.diameter, self.hoop_diameter))

    def with_surplus(self, surplus: float) -> "Layout":
        return _shared(replace(self, surplus=surplus))

    def with_bars(self, diameter: int, pitch: float) -> Self:
        """With the fewest bars that are at most `pitch` apart, and three on every side."""
        sized = self if diameter == self.diameter else replace(self, diameter=diameter)
        if not self.form.legs:
            count = math.ceil(math.pi * (self.sides[0] - 2 * sized.inset) / pitch)
            return replace(sized, divisions=((max(count + count % 2, LEAST_IN_A_RING),), ()))
        return replace(sized, divisions=(sized._divided(0, pitch), sized._divided(1, pitch)))

    def _divided(self, plane: int, pitch: float) -> tuple[int, ...]:
        sides = self._sides(plane)
        return tuple(
            max(math.ceil((high - low) / pitch), 1 + ((low, high) in sides))
            for low, high in pairwise(self._corner_lines(plane))
        )

    @property
    def sides(self) -> tuple[float, float]:
        return self.form.sides

    @property
    def is_square(self) -> bool:
        """Whether a quarter turn leaves it and its bars as they were."""
        alike = self.sides[0] == self.sides[1] and self.divisions[0] == self.divisions[1]
        return self.form.shape == "rectangle" and alike and not self.sizes

    @property
    def inset(self) -> float:
        return self.cover + self.hoop_diameter + self.diameter / 2

    def _sides(self, plane: int) -> list[tuple[float, float]]:
        """The first and last row of bars of each leg, along one plane."""
        extents, inset = (leg[plane] for leg in self.form.legs), self.inset
        return [(round(low + inset, 6), round(high - inset, 6)) for low, high in extents]

    def _corner_lines(self, plane: int) -> list[float]:
        return sorted({line for side in self._sides(plane) for line in side})

    def lines(self, plane: int) -> Array:
        """The coordinates, along one plane, of the rows of bars."""
        corners = self._corner_lines(plane)
        parts = zip(pairwise(corners), self.divisions[plane], strict=True)
        rows = [low + i * ((high - low) / n) for (low, high), n in parts for i in range(n)]
        return np.array([*rows, corners[-1]])

    @cached_property
    def ring(self) -> shapely.Polygon:
        """Through the centres of the bars."""
        return (
            boxes(self.form.legs, self.inset) if self.form.legs else shapely.Polygon(self.positions)
        )

    @cached_property
    def positions(self) -> Array:
        """(bars, 2): along b and along h, anticlockwise round the section."""
        if not self.form.legs:
            angles = np.linspace(0, 2 * math.pi, self.divisions[0][0], endpoint=False)
            radius = self.sides[0] / 2 - self.inset
            return np.asarray(radius * np.stack([np.cos(angles), np.sin(angles)], axis=1))
        if len(self.form.legs) == 1:
            b, h = self.lines(1).tolist(), self.lines(0).tolist()
            sides = (
                [(b[0], z) for z in h[:0:-1]],
                [(y, h[0]) for y in b[:-1]],
                [(b[-1], z) for z in h[:-1]],
                [(y, h[-1]) for y in b[:0:-1]],
            )
            return np.array([point for side in sides for point in side])
        grid = np.stack(np.meshgrid(self.lines(1), self.lines(0)), axis=-1).reshape(-1, 2)
        edge, points = shapely.orient_polygons(self.ring).exterior, np.asarray(shapely.points(grid))
        on_edge = shapely.distance(edge, points) < ON_EDGE
        return np.asarray(grid[on_edge][shapely.line_locate_point(edge, points[on_edge]).argsort()])

    @cached_property
    def pitches(self) -> Array:
        """From each bar to the next."""
        runs = np.concatenate([self.positions[1:], self.positions[:1]]) - self.positions
        return np.asarray(np.sqrt((runs**2).sum(axis=1)))

    @cached_property
    def least_pitch(self) -> float:
        return float(self.pitches.min())

    @cached_property
    def inward(self) -> list[tuple[float, float]]:
        """The way into the section from each bar."""
        runs = (np.roll(self.positions, -1, 0) - self.positions) / self.pitches[:, None]
        return [(-z + 0.0, y + 0.0) for y, z in runs.round(6).tolist()]

    @cached_property
    def gyration(self) -> list[float]:
        """i_s of the bars, by plane."""
        return [
            math.sqrt(np.cov(along, aweights=self.areas, ddof=0))
            for along in self.positions.T[::-1]
        ]

    @cached_property
    def count(self) -> int:
        return len(self.positions)

    @cached_property
    def diameters(self) -> tuple[int, ...]:
        return self.sizes or (self.diameter,) * self.count

    @cached_property
    def listed(self) -> tuple[tuple[float, float, int], ...]:
        """Each bar's place and diameter."""
        return tuple(zip(*self.positions.T.tolist(), self.diameters, strict=True))

    @cached_property
    def smallest(self) -> int:
        return min(self.diameters)

    @cached_property
    def areas(self) -> Array:
        return np.array([bar_area(size) * self.surplus for size in self.diameters])

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def ratio(self) -> float:
        return self.area / self.form.area

    @cached_property
    def bond(self) -> Bond:
        a_b = max(min(self.least_pitch / 2, self.inset), 1.0)
        return Bond(self.diameter, True, a_b, self.concrete, self.steel)

    @cached_property
    def section(self) -> ReinforcedSection:
        return ReinforcedSection(
            self.form.outline, self.positions, self.areas, self.concrete, self.steel
        )

    def depth(self, plane: int) -> float:
        """d for shear. In a circle, to the centroid of the half ring that is in tension."""
        depth = self.form.web(plane)[0]
        return (
            depth - self.inset if self.form.legs else depth / 2 + (depth - 2 * self.inset) / math.pi
        )

    def across_joint(self, plane: int) -> tuple[float, float]:
        """h_jc, and the area of the web's bars that lie between its outermost ones."""
        return self._across_joints[plane]

    @cached_property
    def _across_joints(self) -> list[tuple[float, float]]:
        return [self._across_joint(plane) for plane in (0, 1)]

    def _across_joint(self, plane: int) -> tuple[float, float]:
        h_jc = self.form.joint(plane)[0] - 2 * self.inset
        if self.form.legs:
            between = self._between(self.form.longest_leg(plane), plane)
        else:
            between = np.abs(self.positions[:, 1 - plane]) < h_jc / 2 - 1
        return h_jc, float(self.areas[between].sum()) / self.surplus

    @cached_property
    def intermediate_bars(self) -> list[int]:
        """By plane: the fewest between the corners of any leg, on its two sides along it."""
        legs, in_ring = self.form.legs, self.count - 4
        return [
            min((int(self._between(leg, plane).sum()) for leg in legs), default=in_ring)
            for plane in (0, 1)
        ]

    def _between(self, leg: Leg, plane: int) -> Mask:
        (low, high), (first, last) = leg[plane], leg[1 - plane]
        along, across = self.positions[:, 1 - plane], self.positions[:, plane]
        inner = (along > low + self.inset + 1) & (along < high - self.inset - 1)
        return np.asarray(inner & (across > first) & (across < last))


@lru_cache(maxsize=1024)
def _shared(layout: Layout) -> Layout:
    """One object for equal layouts, so that its geometry is worked out once."""
    return layout


@lru_cache(maxsize=1024)
def surface(layout: Layout) -> Surface:
    return Surface(layout.section)
