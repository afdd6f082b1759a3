"""A part's body, as triangles, and the views of it that members are recognised from.

Extrusions, meshes and boundary representations all pass through this one form, so that the
way a shape is written cannot change what it is taken for.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ..model.arrays import Array
from .plan import DIGITS, GRAIN, REMEMBERED, cells, distinct_rows, hull, union, xy

FLAT = 2e-3  # a face whose normal is within this sine of an axis is square to it
COURSE = 0.25  # m: the step in which a sloping solid is cut into layers
MOST_LAYERS = 120  # curved openings give a level for every facet; more than this adds nothing
NOISE = 8  # the decimal of a metre beyond which coordinates differ only by round-off

Given = ParamSpec("Given")
Found = TypeVar("Found")


class Layer(NamedTuple):
    """A slice of a solid that is the same in plan from bottom to top."""

    plan: BaseGeometry
    bottom: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def volume(self) -> float:
        return self.plan.area * self.height


@dataclass(frozen=True, eq=False)
class Solid:
    triangles: Array  # by triangle, corner and coordinate
    like: "Solid | None" = None  # the same solid at another height, which is measured for both

    @classmethod
    def extruded(cls, profile: Polygon, sweep: Array) -> "Solid":
        """A figure in the plane z = 0, swept along a vector."""
        unit = _unit_prism(profile)
        triangles = unit * (1, 1, 0) + unit[..., 2:] * sweep
        return cls(triangles if sweep[2] > 0 else triangles[:, ::-1])

    @classmethod
    def joined(cls, solids: "list[Solid]") -> "Solid":
        if len(solids) == 1:
            return solids[0]
        return cls(np.concatenate([solid.triangles for solid in solids]))

    def moved(self, matrix: Array) -> "Solid":
        """Under a 4 × 4 transformation."""
        (a, b, c), (d, e, f), (g, h, i) = matrix[:3, :3].tolist()
        mirrored = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) <= 0
        triangles = (self.points @ matrix[:3, :3].T + matrix[:3, 3]).reshape(-1, 3, 3)
        return Solid(triangles[:, ::-1] if mirrored else triangles)

    def likened_to(self, twin: "Solid") -> "Solid":
        solid = Solid(self.triangles, twin)
        vars(solid).update(bounds=self.bounds, bottom=self.bottom)  # which it need not find again
        return solid

    def rise_from(self, other: "Solid") -> float:
        return self.bottom - other.bottom

    @cached_property
    def findings(self) -> dict[Hashable, Any]:
        """What has been recognised in it, for `remembered`."""
        return {}

    @property
    def points(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def bounds(self) -> tuple[list[float], list[float]]:
        """The least and the greatest of each coordinate."""
        points = self.points
        return points.min(axis=0).tolist(), points.max(axis=0).tolist()

    @cached_property
    def bottom(self) -> float:
        return round(self.bounds[0][2], DIGITS) + 0.0

    @cached_property
    def top(self) -> float:
        return round(self.bounds[1][2], DIGITS) + 0.0

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def facets(self) -> Array:
        """The normal of each triangle, as long as its area."""
        if self.like:
            return self.like.facets
        edges = self.triangles[:, 1:] - self.triangles[:, :1]
        ahead, behind = edges.take((1, 2, 0), axis=2), edges.take((2, 0, 1), axis=2)
        return (ahead[:, 0] * behind[:, 1] - behind[:, 0] * ahead[:, 1]) / 2

    @cached_property
    def areas(self) -> Array:
        return self.like.areas if self.like else np.sqrt((self.facets**2).sum(axis=1))

    def area_along(self, directions: Array) -> Array:
        """The area of the faces that are parallel to each unit vector, less if barely so."""
        return np.asarray((self.areas - np.abs(directions @ self.facets.T) / FLAT).clip(0).sum(1))

    @cached_property
    def sloping_share(self) -> float:
        """The share of the plan that lies under faces that are neither level nor upright."""
        if self.like:
            return self.like.sloping_share
        seen = np.abs(self.facets[:, 2])
        level = np.hypot(self.facets[:, 0], self.facets[:, 1]) <= FLAT * self.areas
        return float(seen[~level].sum() / max(seen.sum(), GRAIN**2))

    @property
    def slopes(self) -> bool:
        """Whether most of it does, as a roof or a rafter."""
        return self.sloping_share > 0.5

    @cached_property
    def plan(self) -> BaseGeometry:
        if self.like:
            return self.like.plan
        rise = self.facets[:, 2]
        least = GRAIN * self.areas + GRAIN**2
        if len(self._heights) == 2:
            convex = hull(shapely.LineString(self.points[:, :2]))
            area = convex.area
            up, down = rise[rise > 0].sum(), -rise[rise < 0].sum()
            if max(abs(up - area), abs(down - area)) <= GRAIN * area:
                return union([convex])
        seen = rise > least if self.is_closed else np.abs(rise) > least
        flat = distinct_rows(self.triangles[seen, :, :2].round(NOISE).reshape(-1, 6))
        return union(np.asarray(shapely.polygons(flat.reshape(-1, 3, 2))))

    @cached_property
    def _heights(self) -> list[float]:
        return sorted(set(self.points[:, 2].round(DIGITS).tolist()))

    @cached_property
    def is_prism(self) -> bool:
        """Whether it is its plan, drawn straight up."""
        if self.like:
            return self.like.is_prism
        return len(self._heights) == 2 and self.sloping_share <= FLAT and not self.plan.is_empty

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        if self.is_prism:
            return (Layer(self.plan, self.bottom, self.top),)
        if self.like:
            rise = self.rise_from(self.like)
            return tuple(
                Layer(plan, round(bottom + rise, DIGITS), round(top + rise, DIGITS))
                for plan, bottom, top in self.like.layers
            )
        heights = np.array(self._heights)
        if self.sloping_share > FLAT:
            steps = max(4, math.ceil(self.height / COURSE))
            heights = np.union1d(heights, np.linspace(self.bottom, self.top, steps + 1).round(3))
        if len(heights) > MOST_LAYERS:
            heights = np.linspace(self.bottom, self.top, MOST_LAYERS)
        layers = (Layer(self.cut((a + b) / 2), a, b) for a, b in pairwise(heights.tolist()))
        return tuple(layer for layer in layers if not layer.plan.is_empty)

    @cached_property
    def is_closed(self) -> bool:
        """Whether its faces all look outwards, or all inwards, and leave no hole."""
        moments = (self.triangles.sum(axis=1) / 3 - self.triangles[0, 0]).T @ self.facets
        uneven = np.abs(moments - np.eye(3) * self.enclosed).max()  # zero by Gauss's theorem
        open_side = np.abs(self.facets.sum(axis=0)).max()
        return bool(open_side <= GRAIN * self.areas.sum() and uneven <= FLAT * abs(self.enclosed))

    @cached_property
    def enclosed(self) -> float:
        """The volume within closed faces. Negative if they look inwards."""
        if self.like:
            return self.like.enclosed
        return float(((self.triangles[:, 0] - self.triangles[0, 0]) * self.facets).sum()) / 3

    @cached_property
    def volume(self) -> float:
        if self.like:
            return self.like.volume
        if self.is_closed and abs(self.enclosed) > GRAIN:
            return abs(self.enclosed)
        return sum(layer.volume for layer in self.layers)

    def heights_at(self, points: Array) -> tuple[Array, Array]:
        """Its lowest and highest level over each point in plan: +inf and -inf where it has none."""
        seen = np.abs(self.facets[:, 2]) > FLAT * self.areas
        corners, normals = self.triangles[seen], self.facets[seen]
        edges = (corners.take((1, 2, 0), axis=1) - corners)[..., :2]
        offsets = points[:, None, None] - corners[..., :2]
        turns = edges[..., 0] * offsets[..., 1] - edges[..., 1] * offsets[..., 0]
        inside = (turns * np.sign(normals[:, 2:]) >= -GRAIN).all(axis=2)
        z = corners[:, 0, 2] - (offsets[:, :, 0] * normals[:, :2]).sum(axis=2) / normals[:, 2]
        return z.min(1, where=inside, initial=np.inf), z.max(1, where=inside, initial=-np.inf)

    def cut(self, z: float) -> BaseGeometry:
        """The section at a height."""
        starts, ends = self.triangles, self.triangles.take((1, 2, 0), axis=1)
        crossed = (starts[..., 2] > z) != (ends[..., 2] > z)
        if not crossed.any():
            return Polygon()
        a, b = starts[crossed], ends[crossed]
        points = a[:, :2] + (b - a)[:, :2] * ((z - a[:, 2]) / (b[:, 2] - a[:, 2]))[:, None]
        return _bounded_by(points.round(NOISE).tobytes())


@lru_cache(maxsize=REMEMBERED)
def _bounded_by(ends: bytes) -> BaseGeometry:
    segments = np.frombuffer(ends).reshape(-1, 2, 2)
    faces = cells(shapely.union_all(shapely.linestrings(segments), grid_size=GRAIN))
    if len(faces) > 1:
        faces = [face for face in faces if _inside(face, segments)]
    return union(faces).simplify(2 * GRAIN)


@lru_cache(maxsize=REMEMBERED)
def lid(figure: BaseGeometry) -> Array:
    """Triangles that cover a figure at z = 0, and look upwards."""
    facets = shapely.orient_polygons(shapely.constrained_delaunay_triangles(figure))
    corners = shapely.get_coordinates(facets).reshape(-1, 4, 2)[:, :3]
    return np.concatenate([corners, np.zeros((len(corners), 3, 1))], axis=2)


@lru_cache(maxsize=REMEMBERED)
def sides(figure: BaseGeometry) -> Array:
    """Triangles that stand on a figure's rim, from z = 0 to 1, and look outwards."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(figure)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[:-1] == ring[1:])
    triangles = np.empty((len(starts), 2, 3, 3))
    triangles[..., :2] = corners[starts[:, None, None] + ((0, 1, 1), (0, 1, 0))]
    triangles[..., 2] = (0, 0, 1), (0, 1, 1)
    return triangles.reshape(-1, 3, 3)


@lru_cache(maxsize=REMEMBERED)
def _unit_prism(figure: Polygon) -> Array:
    return np.concatenate([lid(figure)[:, ::-1], lid(figure) + np.eye(3)[2], sides(figure)])


def with_likenesses(solids: list[Solid]) -> list[Solid]:
    """Floors repeat, so a solid that stands over its twin takes that one's measures."""
    first: dict[bytes, Solid] = {}
    found = []
    for solid in solids:
        shape = ((solid.triangles - (0, 0, solid.bottom)).round(NOISE - 1) + 0.0).tobytes()
        twin = first.setdefault(shape, solid)
        found.append(solid if twin is solid else solid.likened_to(twin))
    return found


def remembered(
    recognise: Callable[Concatenate[Solid, Given], Found],
) -> Callable[Concatenate[Solid, Given], Found]:
    """Keep a finding with its solid, since the assembler may go round several times."""

    def recalled(solid: Solid, /, *given: Given.args, **named: Given.kwargs) -> Found:
        key = (recognise.__name__, given, *named.items())
        if key not in solid.findings:
            solid.findings[key] = recognise(solid, *given, **named)
        return cast(Found, solid.findings[key])

    return recalled


def _inside(cell: Polygon, boundary: Array) -> bool:
    """Whether a ray from within the cell crosses the boundary an odd number of times."""
    x, y = xy(cell.representative_point())
    a, b = boundary[(boundary[:, 0, 1] > y) != (boundary[:, 1, 1] > y)].transpose(1, 0, 2)
    at = a[:, 0] + (b[:, 0] - a[:, 0]) * (y - a[:, 1]) / (b[:, 1] - a[:, 1])
    return bool((at > x).sum() % 2)
