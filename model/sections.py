"""Cross-sections and their elastic properties, in metres.

A section is drawn in its own plane about its centroid: first along `b`, then along `h`.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, Self

import numpy as np
import shapely
from shapely import Polygon, affinity

SYMMETRIC = 1e-4  # product of inertia over polar inertia: less is the noise of a drawing


class AreaMoments(NamedTuple):
    """Integrals of 1, x, y, x², y² and xy over a plane figure."""

    area: float
    x: float
    y: float
    xx: float
    yy: float
    xy: float


def area_moments(figure: Polygon) -> AreaMoments:
    """Moments about the origin, by Green's theorem."""
    total = np.zeros(6)
    for ring in shapely.get_rings(shapely.orient_polygons(figure)):
        points = shapely.get_coordinates(ring)
        a, b = points[:-1], points[1:]
        cross = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
        squares = cross @ (a * a + a * b + b * b) / 12
        product = cross @ (a.prod(1) + b.prod(1) + (a + b).prod(1)) / 24
        total += [cross.sum() / 2, *(cross @ (a + b) / 6), *squares, product]
    return AreaMoments(*total.tolist())


def rectangle_torsion(side: float, other_side: float) -> float:
    """St Venant constant of a solid rectangle."""
    long, short = max(side, other_side), min(side, other_side)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


class Properties(NamedTuple):
    """Gross properties. The suffix names the side that is the depth in that bending."""

    area: float
    inertia_h: float
    inertia_b: float
    shear_area_h: float
    shear_area_b: float
    torsion: float


@dataclass(frozen=True)
class Section:
    """A solid cross-section. `b` and `h` are its overall width and depth."""

    shape: Literal["rectangle", "circle", "polygon"]
    b: float
    h: float
    outline: Polygon

    @classmethod
    @lru_cache(maxsize=1024)  # members of one size share a section, and what it has worked out
    def rectangle(cls, b: float, h: float) -> Self:
        return cls("rectangle", b, h, shapely.box(-b / 2, -h / 2, b / 2, h / 2))

    @classmethod
    def circle(cls, diameter: float) -> Self:
        return cls("circle", diameter, diameter, shapely.Point(0, 0).buffer(diameter / 2, 16))

    @classmethod
    def polygon(cls, outline: Polygon) -> Self:
        """Any other figure (L, T, I, hollow). It is moved onto its centroid."""
        centred = affinity.translate(outline, -outline.centroid.x, -outline.centroid.y)
        left, bottom, right, top = centred.bounds
        return cls("polygon", right - left, top - bottom, centred)

    @cached_property
    def top(self) -> float:
        """How far the top face is above the centroid."""
        return self.outline.bounds[3]

    @cached_property
    def principal_angle(self) -> float:
        """Radians, within ±45°, from `b` and `h` to the axes with no product of inertia."""
        moments = area_moments(self.outline)
        if abs(moments.xy) < SYMMETRIC * (moments.xx + moments.yy):
            return 0.0
        angle = math.atan2(2 * moments.xy, moments.xx - moments.yy) / 2
        return math.remainder(angle, math.pi / 2)

    @cached_property
    def on_principal_axes(self) -> "Section":
        if not self.principal_angle:
            return self
        turned = affinity.rotate(self.outline, -self.principal_angle, (0, 0), use_radians=True)
        return Section.polygon(turned)

    @cached_property
    def properties(self) -> Properties:
        if self.shape == "circle":
            area, inertia = math.pi * self.b**2 / 4, math.pi * self.b**4 / 64
            return Properties(area, inertia, inertia, 6 / 7 * area, 6 / 7 * area, 2 * inertia)
        moments = area_moments(self.outline)
        area = moments.area
        if self.shape == "rectangle":
            shear, torsion = 5 / 6 * area, rectangle_torsion(self.b, self.h)
            return Properties(area, moments.yy, moments.xx, shear, shear, torsion)
        length, thickness = self._as_strip()
        if self.outline.interiors:  # Bredt's formula on the mid-line of the wall
            enclosed = Polygon(self.outline.exterior).area - area / 2
            torsion = 4 * enclosed**2 * area / (self.outline.length / 2) ** 2
            webs = 2 * thickness
        else:
            torsion, webs = rectangle_torsion(length, thickness), thickness
        shear_h, shear_b = (min(webs * side, 5 / 6 * area) for side in (self.h, self.b))
        return Properties(area, moments.yy, moments.xx, shear_h, shear_b, torsion)

    def _as_strip(self) -> tuple[float, float]:
        """Sides of the rectangle with the same area and perimeter: the legs laid end to end."""
        quarter = self.outline.length / 4
        spread = math.sqrt(max(quarter**2 - self.outline.area, 0.0))
        return quarter + spread, quarter - spread
