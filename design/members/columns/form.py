"""The shapes of column that can be reinforced: a circle, or overlapping rectangles (L, T)."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, product
from typing import TypeAlias

import numpy as np
import shapely
from shapely import affinity

from ....model.sections import Section, area_moments
from ..units import MM

# The least and greatest coordinate along h, then along b: the order of the planes of bending.
Leg: TypeAlias = tuple[tuple[float, float], tuple[float, float]]

MOST_CORNERS = 12
SQUARE_ENOUGH = 0.005  # share of the area that the legs may miss
CIRCLE_SIDES = 64


@dataclass(frozen=True)
class Form:
    """In mm about the centroid. A circle has no legs."""

    sides: tuple[float, float]  # overall: h, then b
    legs: tuple[Leg, ...]

    @cached_property
    def shape(self) -> str:
        return ("circle", "rectangle", "polygon")[min(len(self.legs), 2)]

    @cached_property
    def outline(self) -> shapely.Polygon:
        """Points are (along b, along h). A circle's polygon has the circle's area."""
        if self.legs:
            return boxes(self.legs, 0.0)
        circle = shapely.Point(0, 0).buffer(self.sides[0] / 2, CIRCLE_SIDES // 4)
        scale = math.sqrt(math.pi / 4 * self.sides[0] ** 2 / circle.area)
        return affinity.scale(circle, scale, scale, origin=(0, 0))

    @cached_property
    def corners(self) -> tuple[tuple[float, ...], ...]:
        return tuple(self.outline.exterior.coords[:-1]) if self.legs else ()

    @cached_property
    def area(self) -> float:
        return float(self.outline.area)

    @cached_property
    def thinnest(self) -> float:
        return min((high - low for leg in self.legs for low, high in leg), default=self.sides[0])

    @cached_property
    def radii(self) -> tuple[float, float]:
        """Of gyration, by plane. An L may buckle about a skew axis, so it has the least twice."""
        moments = area_moments(self.outline)
        if abs(moments.xy) > 1e-6 * moments.xx:
            least = np.linalg.eigvalsh([[moments.xx, moments.xy], [moments.xy, moments.yy]])[0]
            return (math.sqrt(least / self.area),) * 2
        return math.sqrt(moments.yy / self.area), math.sqrt(moments.xx / self.area)

    def web(self, plane: int) -> tuple[float, float]:
        """Depth and width of the part that carries shear in a plane: the longest leg along it."""
        return self._webs[plane]

    @cached_property
    def _webs(self) -> list[tuple[float, float]]:
        return [self._web(plane) for plane in (0, 1)]

    def _web(self, plane: int) -> tuple[float, float]:
        if not self.legs:  # the square of equal area
            return self.sides[0], self.sides[0] * math.sqrt(math.pi) / 2
        leg = self.longest_leg(plane)
        return leg[plane][1] - leg[plane][0], leg[1 - plane][1] - leg[1 - plane][0]

    def joint(self, plane: int) -> tuple[float, float]:
        """h_c and b_c of a joint. A circle counts as the square of equal area."""
        return self.web(plane) if self.legs else (math.sqrt(self.area),) * 2

    @cached_property
    def confined_area(self) -> float:
        """b_c·h_c for ν_d in EN 1998-1 Eq. (5.15), which stands for the neutral axis's depth.

        When the tip of an L or T is compressed, that leg alone carries the axial force.
        """
        return min(math.prod(self.web(plane)) for plane in (0, 1)) if self.legs else self.area

    def longest_leg(self, plane: int) -> Leg:
        def size(leg: Leg) -> tuple[float, float]:
            return round(leg[plane][1] - leg[plane][0]), leg[1 - plane][1] - leg[1 - plane][0]

        return self.legs[0] if len(self.legs) == 1 else max(self.legs, key=size)


def boxes(legs: tuple[Leg, ...], inset: float) -> shapely.Polygon:
    """The legs together, each drawn in from its faces."""
    parts = [shapely.box(b[0] + inset, h[0] + inset, b[1] - inset, h[1] - inset) for h, b in legs]
    if len(parts) == 1:
        return parts[0]
    return shapely.Polygon(shapely.get_exterior_ring(shapely.union_all(parts).simplify(1e-6)))


@lru_cache(maxsize=256)
def form_of(section: Section) -> Form | None:
    h, b = round(section.h * MM, 1), round(section.b * MM, 1)
    if section.shape == "circle":
        return Form((h, b), ())
    if section.shape == "rectangle":
        return Form((h, b), (((-h / 2, h / 2), (-b / 2, b / 2)),))
    outline = affinity.scale(section.outline, MM, MM, origin=(0, 0)).simplify(0.5)
    corners = shapely.get_coordinates(outline).round(1)
    if section.outline.interiors or len(corners) > MOST_CORNERS + 1:
        return None
    roomy = outline.buffer(0.2, join_style="mitre")
    along_b, along_h = (combinations(np.unique(values).tolist(), 2) for values in corners.T)
    inside = {
        leg: box for leg in product(along_h, along_b) if roomy.covers(box := boxes((leg,), 0.0))
    }
    legs = tuple(
        leg
        for leg, box in inside.items()
        if not any(other is not box and other.covers(box) for other in inside.values())
    )
    covered = shapely.union_all([inside[leg] for leg in legs]).area
    return Form((h, b), legs) if covered > (1 - SQUARE_ENOUGH) * outline.area else None
