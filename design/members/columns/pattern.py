"""The hoops and ties that hold a column's bars."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array
from ...bars import bar_area
from ...ec8.columns import core_side, plan_effectiveness
from .form import boxes
from .layout import Layout


class Link(NamedTuple):
    """A straight leg of a hoop, or a tie, between the bars that it holds."""

    plane: int  # along which it runs
    place: float
    start: float
    end: float
    is_tie: bool


@dataclass(frozen=True)
class Pattern:
    """One layer of transverse steel: a hoop round each leg, and ties on the rows between."""

    layout: Layout
    every: tuple[int, int] = (1, 1)  # along h and b: every row is tied, or every second, and so on

    @cached_property
    def links(self) -> list[Link]:
        layout, inset = self.layout, self.layout.inset
        found = []
        for plane in (0, 1) if layout.form.legs else ():
            sides = [
                Link(plane, place, leg[plane][0] + inset, leg[plane][1] - inset, False)
                for leg in layout.form.legs
                for place in (leg[1 - plane][0] + inset, leg[1 - plane][1] - inset)
            ]
            found += sides
            for place in layout.lines(1 - plane)[:: self.every[1 - plane]].tolist():
                if all(abs(side.place - place) > 1 for side in sides):
                    found += self._ties(plane, place)
        return found

    def _ties(self, plane: int, place: float) -> list[Link]:
        if len(self.layout.form.legs) == 1:
            start, *_, end = self.layout.lines(plane).tolist()
            return [Link(plane, place, start, end, True)]
        far = max(self.layout.sides)
        line = shapely.LineString([(place, side)[:: 1 - 2 * plane] for side in (-far, far)])
        parts = shapely.get_parts(self.layout.ring.intersection(line))
        extents = (shapely.get_coordinates(part)[:, 1 - plane] for part in parts)
        return [Link(plane, place, float(e.min()), float(e.max()), True) for e in extents]

    @cached_property
    def core(self) -> tuple[float, float]:
        """b_0 and h_0: of the thinnest leg, and of the whole section."""
        layout = self.layout
        b_0, h_0 = (
            core_side(side, layout.cover, layout.hoop_diameter)
            for side in (layout.form.thinnest, max(layout.sides))
        )
        return b_0, h_0

    @cached_property
    def core_area(self) -> float:
        layout = self.layout
        if not layout.form.legs:
            return math.pi / 4 * self.core[0] ** 2
        return float(boxes(layout.form.legs, layout.cover + layout.hoop_diameter / 2).area)

    @cached_property
    def volume(self) -> float:
        layout = self.layout
        wrap = layout.diameter + layout.hoop_diameter
        length = sum(link.end - link.start + wrap for link in self.links) or math.pi * self.core[0]
        return length * bar_area(layout.hoop_diameter)

    def legs(self, plane: int) -> float:
        """Those that cross the whole web along a plane. A ring is worth π/2."""
        layout = self.layout
        if not layout.form.legs:
            return math.pi / 2
        web = layout.form.longest_leg(plane)
        (low, high), (first, last) = web[plane], web[1 - plane]
        return sum(
            link.plane == plane
            and first < link.place < last
            and link.start < low + layout.inset + 1
            and link.end > high - layout.inset - 1
            for link in self.links
        )

    def leg_area(self, plane: int) -> float:
        """A_sw."""
        return self._leg_areas[plane]

    @cached_property
    def _leg_areas(self) -> list[float]:
        return [self.legs(plane) * bar_area(self.layout.hoop_diameter) for plane in (0, 1)]

    @cached_property
    def alpha_n(self) -> float:
        b_0 = self.core[0]
        if not self.layout.form.legs:
            return 1.0
        return plan_effectiveness(self.held_gaps.tolist(), b_0, self.core_area / b_0)

    @cached_property
    def widest_held_gap(self) -> float:
        return float(self.held_gaps.max())

    @cached_property
    def farthest_unheld(self) -> float:
        """From a bar with no tie to the nearest that has one."""
        if self.every == (1, 1):
            return 0.0
        pitches = (float(np.diff(self.layout.lines(plane))[0]) for plane in (0, 1))
        return max(every // 2 * pitch for every, pitch in zip(self.every, pitches, strict=True))

    @cached_property
    def held_gaps(self) -> Array:
        """b_i, between the centres of held bars, all round the core."""
        layout = self.layout
        if self.every == (1, 1):
            return layout.pitches
        gaps = [np.diff(layout.lines(plane)[:: self.every[plane]]) for plane in (0, 1)]
        return np.concatenate(2 * gaps)


@lru_cache(maxsize=1024)
def patterns(layout: Layout, widest: float) -> tuple[Pattern, ...]:
    """The lighter first: a rectangle may have every second bar tied, if they are near enough."""
    if layout.form.shape != "rectangle":
        return (Pattern(layout),)
    h, b = (
        2 if gaps > 2 and gaps % 2 == 0 and 2 * np.diff(layout.lines(plane))[0] <= widest else 1
        for plane, (gaps,) in enumerate(layout.divisions)
    )
    return tuple(Pattern(layout, every) for every in dict.fromkeys([(h, b), (1, 1)]))
