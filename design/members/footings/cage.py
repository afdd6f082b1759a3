"""The meshes of one block. Checks read these, and the bars to be bent are made from them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.plates.figures import Figure
from ...bars import Bar, smallest_mandrel
from ...ec2.anchorage import FREE_TAIL, has_good_bond
from ...materials import Concrete, Steel
from ..hooks import Bond, Hook
from ..meshes import BOTTOM, ROLES, area_per_metre, bent
from ..units import MM, round_down, round_up
from .blocks import Block

LEG = 15  # diameters, where the depth allows
SHORTEST_BAR = 300  # mm: a corner that holds less gets none


@dataclass(frozen=True)
class Layer:
    """Bars along one of the block's axes, over the whole of a face."""

    face: int
    axis: int
    diameter: int
    spacing: int

    @property
    def area(self) -> float:
        """mm² in a metre."""
        return area_per_metre(self.diameter, self.spacing)


@dataclass(frozen=True, eq=False)
class FootingCage:
    block: Block
    concrete: Concrete
    steel: Steel
    cover: float
    stock: float  # mm, the longest bar
    layers: tuple[Layer, ...]  # at each face, the outer one first

    @property
    def h(self) -> float:
        return self.block.depth * MM

    def layer(self, face: int, axis: int) -> Layer | None:
        return next((x for x in self.layers if (x.face, x.axis) == (face, axis)), None)

    def plus(self, layer: Layer) -> "FootingCage":
        return replace(self, layers=(*self.layers, layer))

    def inset(self, layer: Layer) -> float:
        """From its face to the bars' centres."""
        outer = next(other for other in self.layers if other.face == layer.face)
        return self.cover + layer.diameter / 2 + outer.diameter * (outer.axis != layer.axis)

    def d(self, layer: Layer) -> float:
        return self.h - self.inset(layer)

    def bond(self, layer: Layer) -> Bond:
        below_top = self.d(layer) if layer.face == BOTTOM else self.inset(layer)
        good = has_good_bond(self.h, below_top)
        a_b = min(layer.spacing / 2, self.cover + layer.diameter / 2)
        return Bond(layer.diameter, good, a_b, self.concrete, self.steel)

    def hook(self, layer: Layer) -> Hook | None:
        """Both ends are bent into the depth, if that leaves room for a tail."""
        size, mandrel = layer.diameter, smallest_mandrel(layer.diameter)
        room = round_down(self.d(layer) + size / 2 - self.cover, 10)
        if room < mandrel / 2 + size + FREE_TAIL * size:
            return None
        return Hook(mandrel, min(round_up(LEG * size, 10), room))

    def lap(self, layer: Layer) -> int:
        return round_up(self.bond(layer).lap, 50)

    def bars(self) -> Iterator[Bar]:
        for layer in self.layers:
            for (start, end), places in self._chords(layer).items():
                yield from self._lengths(layer, start, end, np.array(places))

    def _chords(self, layer: Layer) -> dict[tuple[int, int], list[float]]:
        """For each start and end along the axis, the places across it that have such a bar."""
        plan = shapely.transform(self.block.plan, lambda p: p[:, :: 1 - 2 * layer.axis] * MM)
        radius = layer.diameter / 2
        inside = plan.buffer(-self.cover - radius, join_style="mitre")
        found: dict[tuple[int, int], list[float]] = defaultdict(list)
        if inside.is_empty:
            return found
        low, high = inside.bounds[1::2]
        gaps = max(math.ceil((high - low - 2 * layer.diameter) / layer.spacing - 1e-6), 1)
        places = np.linspace(low + layer.diameter, high - layer.diameter, gaps + 1)
        for y, chords in zip(places.tolist(), Figure(inside).crossings(0, places), strict=True):
            for first, last in (chord for chord in chords if chord[1] - chord[0] > SHORTEST_BAR):
                ends = round_up(first - radius - 0.01, 5), round_down(last + radius + 0.01, 5)
                found[ends].append(y)
        return found

    def _lengths(self, layer: Layer, start: int, end: int, places: Array) -> Iterator[Bar]:
        block, hook, lap, radius = self.block, self.hook(layer), self.lap(layer), layer.diameter / 2
        count = max(
            math.ceil((end - start - lap) / (self.stock - lap - 2 * LEG * layer.diameter)), 1
        )
        length = end - start if count == 1 else round_up((end - start - lap) / count + lap, 10)
        inward = 1 if layer.face == BOTTOM else -1
        level = self.inset(layer) if layer.face == BOTTOM else self.d(layer)
        along, across = (np.append(block.axes[a], 0.0) for a in (layer.axis, 1 - layer.axis))
        for index, first in enumerate(np.linspace(start, end - length, count).tolist()):
            points, legs = [(first, level), (first + length, level)], [length]
            for at, sense, outer in ((0, 1, index == 0), (-1, -1, index == count - 1)):
                if hook and outer:
                    x = points[at][0] + sense * radius
                    points[at] = (x, level)
                    tip = (x, level + inward * (hook.leg - radius))
                    points, legs = (
                        ([*points, tip], [*legs, hook.leg])
                        if at
                        else ([tip, *points], [hook.leg, *legs])
                    )
            turns = (90,) * (len(legs) - 1)
            shape, corners = bent(layer.diameter, tuple(legs), turns, np.array(points))
            path = corners @ [along, (0, 0, 1)] + places[0] * across
            yield Bar(
                block.name,
                ROLES[layer.face],
                shape,
                block.centre + path / MM,
                np.outer(places - places[0], across) / MM,
                layer.spacing,
            )
