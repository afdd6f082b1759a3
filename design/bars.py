"""Bars as they are bent and placed. Drawings, schedules and quantities all read these."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..model.arrays import Array

STEEL_DENSITY = 7850e-9  # kg/mm³

RING_TURNS = (135, 360, 135)  # its legs are a tail, the outside diameter, the overlap and a tail

Role = Literal[
    "top", "bottom", "vertical", "starter", "side", "inclined", "horizontal", "hoop", "tie",
    "edge", "trimmer", "link", "integrity",
]  # fmt: skip


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


@dataclass(frozen=True, order=True)
class Shape:
    """What the bending shop needs, in mm. Bars of one shape share a mark.

    `legs` are outside dimensions, in order along the bar. `turns` are the bends between them
    in degrees, and `mandrels` their inside diameters. The leg of a 135° hook is its straight
    tail alone; documents print `dimensions`.
    """

    diameter: int
    legs: tuple[int, ...]
    turns: tuple[int, ...] = ()
    mandrels: tuple[int, ...] = ()

    @cached_property
    def code(self) -> str:
        """The shape code, as BS 8666 numbers them."""
        standard = all(m <= smallest_mandrel(self.diameter) for m in self.mandrels)
        match self.turns:
            case ():
                return "00"
            case (90,):
                return "11" if standard else "12"
            case (90, 90) if standard:
                return "21"
            case (135, 90, 90, 90, 135):
                return "52"
        return "99"

    @cached_property
    def tails(self) -> tuple[int, ...]:
        """Which of the legs are the tails of hooks: of bends through more than 90°."""
        starts_with_hook = len(self.turns) > 1 or self.legs[0] < self.legs[-1]
        hooks = (n for n, turn in enumerate(self.turns) if 90 < turn < 360)
        return tuple(0 if n == 0 and starts_with_hook else n + 1 for n in hooks)

    @cached_property
    def dimensions(self) -> tuple[int, ...]:
        """The legs as BS 8666 measures them: a hook from its tip to the outside of its bend."""
        sizes = list(self.legs)
        for leg in self.tails:
            sizes[leg] += math.ceil(self.mandrels[max(leg - 1, 0)] / 2) + self.diameter
        return tuple(sizes)

    @cached_property
    def length(self) -> int:
        """Cut length along the centre line, rounded up to 5 mm."""
        length = float(sum(self.legs))
        if self.turns == RING_TURNS:
            hooks = Shape(
                self.diameter, (*self.legs[::2], self.legs[-1]), (135, 135), self.mandrels[::2]
            )
            return hooks.length + 5 * math.ceil(math.pi * (self.legs[1] - self.diameter) / 5)
        for turn, mandrel in zip(self.turns, self.mandrels, strict=True):
            arc = math.radians(turn) * (mandrel + self.diameter) / 2
            outside_radius = mandrel / 2 + self.diameter
            corner = 2 * math.tan(math.radians(turn) / 2) if turn <= 90 else 1
            length += arc - outside_radius * corner
        return 5 * math.ceil(length / 5 - 1e-9)

    @cached_property
    def mass(self) -> float:
        """Of one bar, in kg."""
        return bar_area(self.diameter) * self.length * STEEL_DENSITY


def smallest_mandrel(diameter: float) -> int:
    """The bend that does not damage the bar, EN 1992-1-1 Table 8.1N."""
    return round(diameter * (4 if diameter <= 16 else 7))


@dataclass(frozen=True, eq=False, slots=True)
class Bar:
    """A set of like bars in one member: a shape, and where each of them lies.

    `path` (points, 3) is the centre line of one bar, drawn through sharp corners, in the
    building's coordinates and in metres. Adding a row of `offsets` (count, 3) gives each bar of
    the set. A beam bar that passes supports belongs to the span that holds its middle; a
    starter belongs to the column that it laps into.
    """

    member: str
    role: Role
    shape: Shape
    path: Array
    offsets: Array
    spacing: int | None = None  # mm, for hoops and ties: no gap in the set is wider
    mark: str = ""

    @property
    def count(self) -> int:
        return len(self.offsets)

    @property
    def mass(self) -> float:
        """Of the whole set, in kg."""
        return self.count * self.shape.mass

    @property
    def hands(self) -> list[int]:
        """1 for each bend that turns the same way as the first, and -1 for the others."""
        if len(self.path) != len(self.shape.turns) + 2:
            return [1] * len(self.shape.turns)
        legs = np.diff(self.path, axis=0)
        normals = np.cross(legs[:-1], legs[1:])
        return [-1 if normal @ normals[0] < -1e-12 else 1 for normal in normals]

    @property
    def paths(self) -> Array:
        """Centre lines of all the bars of the set, (count, points, 3)."""
        return np.asarray(self.path[None] + self.offsets[:, None])


def with_marks(bars: Iterable[Bar]) -> tuple[Bar, ...]:
    """Number the shapes in the order in which they first appear."""
    marks: dict[Shape, tuple[Shape, str]] = {}
    marked = []
    for bar in bars:
        # One object for each shape, so that its length is worked out once.
        shape, mark = marks.setdefault(bar.shape, (bar.shape, str(len(marks) + 1)))
        marked.append(Bar(bar.member, bar.role, shape, bar.path, bar.offsets, bar.spacing, mark))
    return tuple(marked)
