"""What is built: members, the loads that the source shows, storeys and grid.

Lengths are in metres and forces in kN. Plan coordinates are along the building's main axes;
`Placement` takes them back to the source's. Heights are the source's own.
"""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, wraps
from typing import Any, ClassVar, Concatenate, Literal, ParamSpec, TypeAlias, TypeVar

import shapely
from shapely import LineString, Polygon, affinity
from shapely.geometry.base import BaseGeometry

from .arrays import Array
from .notices import LedgerEntry, Notice
from .ribs import Ribs
from .sections import Section

Point: TypeAlias = tuple[float, float]
Point3: TypeAlias = tuple[float, float, float]
Kind = Literal["column", "beam", "wall", "slab", "stair", "footing"]
Family = Literal["concrete", "steel", "timber", "masonry", "other"]
Derived = TypeVar("Derived")
Terms = ParamSpec("Terms")

BASE = -1  # the storey index of what lies at foundation level


@dataclass(frozen=True)
class Placement:
    """Where the building's axes lie in the source's coordinates."""

    origin: Point = (0.0, 0.0)
    angle: float = 0.0  # radians, anticlockwise from the source's x to the building's

    def to_source(self, point: Point3) -> Point3:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        x, y, z = point
        return self.origin[0] + cos * x - sin * y, self.origin[1] + sin * x + cos * y, z

    def from_source(self, point: Point) -> Point:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return cos * x + sin * y, cos * y - sin * x


@dataclass(frozen=True)
class Material:
    family: Family = "concrete"
    name: str = ""
    fck: float | None = None  # MPa, where the source states a grade


@dataclass(frozen=True)
class Storey:
    """A floor above the base, with the columns and walls that hold it up."""

    name: str
    elevation: float  # top of the structural slab


@dataclass(frozen=True)
class GridAxis:
    name: str
    start: Point
    end: Point


@dataclass(frozen=True, kw_only=True)
class Member:
    kind: ClassVar[Kind]
    id: str
    storey: int  # index into Building.storeys, or BASE
    source: tuple[str, ...] = ()
    material: Material = Material()
    location: str = ""  # on the grid, for messages and drawings: "B/3", "axis C, 3-4"
    proposed: bool = False  # the source does not have it
    locked: bool = False  # the engineer has fixed its size

    @property
    def footprint(self) -> Polygon:
        """The member seen from above."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Column(Member):
    """A column from one floor, or one beam that frames into it, to the next.

    `foot` and `head` are centroids, at the top of the floors below and above.
    """

    kind = "column"
    foot: Point3
    head: Point3
    section: Section
    angle: float = 0.0  # radians in plan, from x to the side `b`
    stands_on: str | None = None  # a column, wall, beam or footing; None at the foundation

    @property
    def length(self) -> float:
        return math.dist(self.foot, self.head)

    @cached_property
    def footprint(self) -> Polygon:
        """The section at the head."""
        return self.outline_at(self.head)

    def outline_at(self, centre: Point3) -> Polygon:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return _placed(self.section.outline, (cos, -sin, sin, cos, *centre[:2]))


@dataclass(frozen=True, kw_only=True)
class Beam(Member):
    """A straight beam between two supports, or from a support to a free end.

    `start` and `end` lie on the middle of the top face, and run towards +x (towards +y where
    the beam is nearer to y). An end on a column or footing is abreast of its centroid; an end
    on a beam, or across a wall, is on that member's mid-line; an end in line with a wall is at
    the wall's tip. The depth includes the slab.
    """

    kind = "beam"
    start: Point3
    end: Point3
    section: Section
    # The member that each end bears on, or None for a free end. A column or wall is the one
    # whose head is at this floor; at the base, the one whose foot is.
    supports: tuple[str | None, str | None]

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def direction(self) -> Point3:
        """A unit vector from its start to its end."""
        x, y, z = ((b - a) / self.length for a, b in zip(self.start, self.end, strict=True))
        return x, y, z

    @property
    def plan_length(self) -> float:
        return math.dist(self.start[:2], self.end[:2])

    @cached_property
    def axis(self) -> LineString:
        return _segment(self.start[:2], self.end[:2])

    @cached_property
    def footprint(self) -> Polygon:
        return _band(self.start[:2], self.end[:2], self.section.b)


@dataclass(frozen=True)
class Leg:
    """A straight part of a wall, by its mid-line. Legs that meet share a point of it."""

    start: Point
    end: Point
    thickness: float

    @property
    def axis(self) -> LineString:
        return _segment(self.start, self.end)


@dataclass(frozen=True, kw_only=True)
class Wall(Member):
    """A structural wall or core in one storey. Openings part it into piers, each a wall."""

    kind = "wall"
    legs: tuple[Leg, ...]
    outline: Polygon
    bottom: float
    top: float
    stands_on: tuple[str, ...] = ()  # empty at the foundation

    @property
    def footprint(self) -> Polygon:
        return self.outline


@dataclass(frozen=True, kw_only=True)
class Slab(Member):
    """A level panel, clear between the faces of its beams, walls and columns."""

    kind = "slab"
    outline: Polygon
    top: float
    thickness: float  # overall, with any ribs
    ribs: Ribs | None = None

    @cached_property
    def void_volume(self) -> float:
        if self.ribs is None:
            return 0.0
        plan = self.ribs.voids.intersection(self.outline).area
        return plan * (self.thickness - self.ribs.topping) * self.ribs.hollow

    @property
    def volume(self) -> float:
        return self.outline.area * self.thickness - self.void_volume

    @property
    def footprint(self) -> Polygon:
        return self.outline


@dataclass(frozen=True, kw_only=True)
class Footing(Member):
    kind = "footing"
    form: Literal["pad", "strip", "raft", "pile"]
    outline: Polygon
    top: float
    depth: float

    @property
    def footprint(self) -> Polygon:
        return self.outline


@dataclass(frozen=True, kw_only=True)
class Stair(Member):
    """A straight flight or a rectangular landing. It loads the frame through a `Weight`.

    `start` and `end` lie on the middle of the top of the waist, under the steps. A flight rises
    from its start, and belongs to the storey that it leads up to.
    """

    kind = "stair"
    start: Point3
    end: Point3
    width: float
    waist: float  # square to the soffit
    riser: float = 0.0  # a landing has none

    @property
    def slope(self) -> float:
        return (self.end[2] - self.start[2]) / math.dist(self.start[:2], self.end[:2])

    @property
    def mean_thickness(self) -> float:
        """Volume for each square metre of its plan, with the steps."""
        return self.waist * math.hypot(1, self.slope) + self.riser / 2

    @cached_property
    def strip(self) -> Beam:
        """The waist as a wide beam, for whatever measures or shows it."""
        return Beam(
            id=self.id,
            storey=self.storey,
            start=self.start,
            end=self.end,
            section=Section.rectangle(self.width, self.waist),
            supports=(None, None),
        )

    @property
    def footprint(self) -> Polygon:
        return self.strip.footprint


@dataclass(frozen=True, kw_only=True)
class Weight:
    """A permanent load that the source shows, spread evenly over `region` of a floor."""

    what: Literal["infill", "roof", "stair", "finish", "concrete"]
    storey: int  # the floor that carries it; BASE where it rests on the ground
    region: Polygon
    force: float  # kN in all, less openings and less what overlaps the members
    height: float = 0.0  # of an infill, above its floor
    source: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Body:
    """An element as the source draws it, to be looked at beside what it became."""

    source: str
    role: str
    triangles: Array  # by triangle, corner and coordinate
    doubts: tuple[str, ...] = ()  # the codes of the warnings and errors that name it


@dataclass(frozen=True, kw_only=True)
class Building:
    name: str = ""
    block: str = ""  # its letter, where the source holds several separate structures
    base: float  # the lowest level at which a column or wall is founded
    storeys: tuple[Storey, ...]
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    walls: tuple[Wall, ...] = ()
    slabs: tuple[Slab, ...] = ()
    footings: tuple[Footing, ...] = ()
    stairs: tuple[Stair, ...] = ()
    weights: tuple[Weight, ...] = ()
    # Of the beams that the source releases, by end: 0 is a hinge and 1 is monolithic.
    fixity: Mapping[str, tuple[float, float]] = field(default_factory=dict, hash=False)
    grid: tuple[GridAxis, ...] = ()
    placement: Placement = Placement()
    ledger: tuple[LedgerEntry, ...] = ()
    notices: tuple[Notice, ...] = ()
    bodies: tuple[Body, ...] = field(default=(), compare=False, repr=False)

    @cached_property
    def members(self) -> dict[str, Member]:
        """Every member by its id."""
        groups = (self.columns, self.walls, self.beams, self.slabs, self.stairs, self.footings)
        return {member.id: member for group in groups for member in group}

    def storey_name(self, storey: int) -> str:
        return "Base" if storey == BASE else self.storeys[storey].name

    def elevation(self, storey: int) -> float:
        return self.base if storey == BASE else self.storeys[storey].elevation

    def floor_plate(self, storey: int) -> BaseGeometry:
        """All the concrete of a floor, seen from above."""
        return self._floor_plates.get(storey, Polygon())

    @cached_property
    def _derived(self) -> dict[Hashable, Any]:
        return {}

    @cached_property
    def _floor_plates(self) -> dict[int, BaseGeometry]:
        parts: dict[int, list[Polygon]] = {}
        for member in (*self.columns, *self.walls, *self.beams, *self.slabs):
            parts.setdefault(member.storey, []).append(member.footprint)
        return {storey: _union(shapely.GeometryCollection(p)) for storey, p in parts.items()}


def once_a_building(
    derive: Callable[Concatenate[Building, Terms], Derived],
) -> Callable[Concatenate[Building, Terms], Derived]:
    """The building keeps the result, so no caller may change it."""

    @wraps(derive)
    def kept(building: Building, /, *terms: Terms.args, **named: Terms.kwargs) -> Derived:
        key = derive.__module__, derive.__name__, *terms, *named.items()
        if key not in building._derived:
            building._derived[key] = derive(building, *terms, **named)
        found: Derived = building._derived[key]
        return found

    return kept


# Floors repeat, and so do the runs of a resizing, so most figures have been made before.
@lru_cache(maxsize=8192)
def _segment(start: Point, end: Point) -> LineString:
    return LineString([start, end])


@lru_cache(maxsize=8192)
def _band(start: Point, end: Point, width: float) -> Polygon:
    return _segment(start, end).buffer(width / 2, cap_style="flat")


@lru_cache(maxsize=8192)
def _placed(outline: Polygon, matrix: tuple[float, ...]) -> Polygon:
    return affinity.affine_transform(outline, matrix)


@lru_cache(maxsize=64)
def _union(parts: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.get_parts(parts), grid_size=1e-6)
