"""The bars of a coupling beam: those of an ordinary beam, or two diagonal cages inside them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .....model.arrays import Array
from .....model.spans import beam_axes
from ....bars import Bar, Role, Shape, bar_area, smallest_mandrel
from ....ec8.beams import FIRST_HOOP
from ....ec8.walls import DIAGONAL_ANCHORAGE, FACE_BAR_ENTRY
from ....materials import Steel
from ...hooks import Bond, Hook
from ...hoops import Zone, hoop_bars
from ...meshes import Mesh
from ...units import MM, round_down, round_up
from .demands import CouplingDemand


class Diagonals(NamedTuple):
    """Each of the two cages: two bars a row, in hoops of the given outside size."""

    diameter: int
    rows: int
    width: int
    depth: int
    hoops: Mesh

    @property
    def area(self) -> float:
        return 2 * self.rows * bar_area(self.diameter)


@dataclass(frozen=True, eq=False)
class CouplingCage:
    demand: CouplingDemand
    steel: Steel
    cover: float
    diameter: int  # of the top and bottom bars
    count: int  # of each
    hoops: Mesh
    skin: Mesh
    diagonals: Diagonals | None = None

    @property
    def inset(self) -> float:
        return self.cover + self.hoops.diameter + self.diameter / 2

    @property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)

    @property
    def pitch(self) -> float:
        return (self.demand.b - 2 * self.inset) / (self.count - 1)

    @cached_property
    def angle(self) -> float:
        """Of the diagonals, whose cages touch the beam's hoops at the faces of the walls."""
        depth, span = self.diagonals.depth if self.diagonals else 0, self.demand.span
        inside = self.demand.h - 2 * (self.cover + self.hoops.diameter)
        if inside <= depth:
            return 0.0
        # The root of span·tan α + depth / cos α = inside.
        return math.atan2(inside, span) - math.asin(depth / math.hypot(span, inside))

    def bond(self, diameter: int, good: bool) -> Bond:
        a_b = max(min(self.inset, self.pitch / 2), 1.0)
        return Bond(diameter, good, a_b, self.demand.concrete, self.steel)

    def room(self, end: int) -> int:
        return round_down(self.demand.ends[end].room - self.cover, 10)

    def anchorage(self, end: int) -> tuple[float, Hook | None]:
        """How far the top and bottom bars enter a wall, and their hook if they need one."""
        if self.diagonals:
            return min(FACE_BAR_ENTRY, self.room(end)), None
        bond = self.bond(self.diameter, good=False)
        if (straight := round_up(bond.length, 50)) <= self.room(end):
            return straight, None
        return self.room(end), bond.hook(self.room(end), self.demand.h - 2 * self.inset)

    def diagonal_anchorage(self, diameter: int, end: int, upward: bool) -> tuple[float, float]:
        """Needed and given. With no wall above, the bars are bent to run level under the roof."""
        wall, cos, sin = self.demand.ends[end], math.cos(self.angle), math.sin(self.angle)
        level = upward and not wall.rises
        needed = DIAGONAL_ANCHORAGE * self.bond(diameter, good=not level).length
        room = self.room(end) - (self.diagonals.depth if self.diagonals else 0) * sin / 2
        if not level:
            room = min(room / cos, (wall.below - self.demand.h) / max(sin, 1e-9))
        return needed, max(min(round_up(needed, 50), round_down(room, 10)), 0)

    @cached_property
    def _frame(self) -> tuple[Array, Array]:
        """The middle of the cage, and the beam's axes."""
        demand = self.demand
        axes = beam_axes(demand.beam)
        middle = (demand.ends[0].face + demand.span / 2, sum(demand.sides) / 2, -demand.h / 2)
        return demand.beam.start + np.array(middle) @ axes / MM, axes

    def _bar(
        self, role: Role, shape: Shape, path: list[tuple[float, float]], offsets: Array
    ) -> Bar:
        """`path` is in the beam's elevation, and `offsets` across it and up it."""
        origin, axes = self._frame
        line = origin + np.array(path) @ axes[[0, 2]] / MM
        return Bar(self.demand.beam.id, role, shape, line, offsets @ axes[1:] / MM)

    def bars(self) -> Iterator[Bar]:
        demand, (origin, axes) = self.demand, self._frame
        yield from self._chords()
        yield from self._skin()
        reach = max(demand.span / 2 - FIRST_HOOP, 1.0)
        outside = demand.b - 2 * self.cover, demand.h - 2 * self.cover
        zones = [Zone(-reach, reach, self.hoops.spacing)]
        yield from hoop_bars(
            demand.beam.id, zones, self.hoops.diameter, outside, ((), ()), origin, axes
        )
        if self.diagonals:
            for sense in (1, -1):
                yield from self._diagonal(self.diagonals, sense)

    def _chords(self) -> Iterator[Bar]:
        demand, radius = self.demand, self.diameter / 2
        (first, near), (second, far) = self.anchorage(0), self.anchorage(1)
        length = round_up(first + demand.span + second, 5)
        hooks = [hook for hook in (near, far) if hook]
        legs = (near.leg, length, far.leg) if near and far else (length, *(h.leg for h in hooks))
        shape = Shape(self.diameter, legs, (90,) * len(hooks), tuple(h.mandrel for h in hooks))
        start = -demand.span / 2 - first + radius * bool(near)
        stop = demand.span / 2 + second - radius * bool(far)
        across = np.linspace(self.inset - demand.b / 2, demand.b / 2 - self.inset, self.count)
        faces: tuple[tuple[Role, int], ...] = ("top", 1), ("bottom", -1)
        for role, side in faces:
            z = side * (demand.h / 2 - self.inset)
            path = [(start, z - side * (near.leg - radius))] if near else []
            path += [(start, z), (stop, z)]
            path += [(stop, z - side * (far.leg - radius))] if far else []
            yield self._bar(role, shape, path, np.outer(across, (1, 0)))

    def _skin(self) -> Iterator[Bar]:
        demand, reach = self.demand, self.demand.h / 2 - self.inset
        levels = np.linspace(-reach, reach, math.ceil(2 * reach / self.skin.spacing) + 1)[1:-1]
        y = demand.b / 2 - self.cover - self.hoops.diameter - self.skin.diameter / 2
        length = round_down(demand.span + 2 * min(FACE_BAR_ENTRY, self.room(0), self.room(1)), 5)
        if len(levels):
            offsets = np.array([(side * y, z) for z in levels for side in (-1, 1)])
            path = [(-length / 2, 0.0), (length / 2, 0.0)]
            yield self._bar("side", Shape(self.skin.diameter, (length,)), path, offsets)

    def _diagonal(self, cage: Diagonals, sense: int) -> Iterator[Bar]:
        """It rises towards the end of the beam, or with `sense` -1 towards its start."""
        demand, (origin, axes), size = self.demand, self._frame, cage.diameter
        cos, sin, high = math.cos(self.angle), math.sin(self.angle), int(sense > 0)
        half, rim = demand.span / 2 / cos, size + 2 * cage.hoops.diameter
        down, up = (self.diagonal_anchorage(size, e, e == high)[1] for e in (1 - high, high))
        path = [(sense * s * cos, s * sin) for s in (-half - down, half, half + up)]
        if demand.ends[high].rises:
            shape, path = Shape(size, (round_up(down + 2 * half + up, 5),)), path[::2]
        else:
            turn, bend = round(math.degrees(self.angle)), (smallest_mandrel(size),)
            shape = Shape(size, (round_up(down + 2 * half, 5), round(up)), (turn,), bend)
            path[2] = (sense * (half * cos + up), half * sin)
        # The cages pass each other a bar apart.
        shift, y = sense * size / 2, (cage.width - rim) / 2
        rows = np.linspace(-1, 1, cage.rows) * (cage.depth - rim) / 2
        offsets = np.array([(shift + side * y, row / cos) for row in rows for side in (-1, 1)])
        yield self._bar("inclined", shape, path, offsets)
        tilted = np.array([(sense * cos, 0, sin), (0, 1, 0), (-sense * sin, 0, cos)]) @ axes
        yield from hoop_bars(
            demand.beam.id,
            [Zone(-half, half, cage.hoops.spacing)],
            cage.hoops.diameter,
            (cage.width, cage.depth),
            ((), rows[1:-1].tolist()),
            origin + shift * axes[1] / MM,
            tilted,
        )
