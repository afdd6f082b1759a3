"""A wall's bars, bent and placed in the building."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ....model.arrays import Array
from ...bars import Bar, Role, Shape, smallest_mandrel
from ...ec2.anchorage import FREE_TAIL
from ..hooks import Hook
from ..hoops import DIAMETERS, TAIL, hoop_bars
from ..meshes import Mesh
from ..units import MM, round_down, round_up
from .layout import Element
from .plan import Strip, Web
from .reinforcement import Reinforcement
from .shear import INCLINED_PITCH, Inclined

FIRST_HORIZONTAL = 50  # mm above the floor
LONGEST_HOOP = 1000  # mm: a longer boundary element has overlapping hoops
WEB_TIES = 500  # mm apart each way, EN 1998-1 5.5.3.4.5(14)
HEAD_HOOK = 12  # diameters, where a bar stops under the floor
UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class WallCage(Reinforcement):
    def bars(self) -> Iterator[Bar]:
        yield from self._verticals()
        for starters in self.starters:
            ends = starters.lap, -starters.embedded
            yield from self._uprights("starter", list(starters.bars), *ends, starters.hook)
        for element in self.layout.hooped:
            yield from self._hoops(element)
        webs = zip(self.layout.plan.webs, self.horizontals, self.inclined, strict=True)
        for web, mesh, inclined in webs:
            yield from self._horizontals(web, mesh)
            yield from self._web_ties(web, mesh)
            if inclined:
                yield from self._inclined(web, inclined)

    def _frame(self, strip: Strip) -> tuple[Array, Array]:
        """The strip's origin at the wall's foot, and its axes: along, across and up."""
        position = self.demand.lift.position
        origin = np.append(position.to_building(np.array(strip.origin)), self.demand.wall.bottom)
        return origin, np.vstack([np.pad(strip.axes @ position.axes, ((0, 0), (0, 1))), UP])

    def _bar(
        self,
        role: Role,
        shape: Shape,
        strip: Strip,
        path: list[tuple[float, float, float]],
        offsets: list[tuple[float, float, float]],
        spacing: int | None = None,
    ) -> Bar:
        """From points (u, v, height) in mm."""
        origin, axes = self._frame(strip)
        line, steps = (np.array(points) @ axes / MM for points in (path, offsets))
        return Bar(self.demand.wall.id, role, shape, origin + line, steps, spacing)

    def _verticals(self) -> Iterator[Bar]:
        layout, placed = self.layout, self.layout.placed
        room = layout.plan.outline.buffer(-layout.cover, join_style="mitre")
        sets: dict[tuple[int, float, Hook | None], list[int]] = defaultdict(list)
        for index, diameter in enumerate(placed.diameters.tolist()):
            if index in self.projections:
                through = self.demand.lift.height + self.projections[index]
                sets[diameter, through, None].append(index)
                continue
            inside = layout.plan.thinnest - 2 * layout.inset(0)
            hook = Hook(
                smallest_mandrel(diameter), round_down(min(HEAD_HOOK * diameter, inside), 10)
            )
            tip = placed.points[index] + placed.across[index] * hook.leg
            fits = hook.leg >= hook.mandrel / 2 + (1 + FREE_TAIL) * diameter
            hooked = fits and shapely.contains_xy(room, *tip)
            sets[diameter, self.top, hook if hooked else None].append(index)
        for (_, end, head), bars in sets.items():
            yield from self._uprights("vertical", bars, 0.0, end, head)

    def _uprights(
        self, role: Role, bars: list[int], start: float, end: float, hook: Hook | None
    ) -> Iterator[Bar]:
        """From a straight end to one that may be hooked across the wall, a set for each way."""
        placed, wall = self.layout.placed, self.demand.wall
        diameter = int(placed.diameters[bars[0]])
        legs = (round(abs(end - start)), *([hook.leg] if hook else []))
        shape = Shape(diameter, legs, (90,) * bool(hook), (hook.mandrel,) if hook else ())
        ways: dict[tuple[float, ...], list[int]] = defaultdict(list)
        for index in bars:
            ways[tuple(placed.across[index].round(6)) if hook else ()].append(index)
        for way, members in ways.items():
            corner = end - math.copysign(diameter / 2, end - start) * bool(hook)
            path = [start * UP, corner * UP]
            if hook:
                turn = np.array(way) @ self.demand.lift.position.axes * (hook.leg - diameter / 2)
                path.append(np.append(turn, corner))
            offsets = np.pad(self.points[members], ((0, 0), (0, 1)))
            line = np.array(path) / MM + offsets[0] + wall.bottom * UP
            yield Bar(wall.id, role, shape, line, offsets - offsets[0])

    def _hoops(self, element: Element) -> Iterator[Bar]:
        """Long elements get hoops that overlap by a bay, with a tie on every other station."""
        origin, axes = self._frame(element.strip)
        stations, rim = element.stations, self.layout.diameter + 2 * self.hoops.diameter
        count = max(min(math.ceil(element.spans[1] / LONGEST_HOOP), (len(stations) - 1) // 2), 1)
        cuts = np.linspace(0, len(stations) - 1, count + 1).round().astype(int)
        closed = {*cuts, *(cuts[1:-1] - 1)}
        for low, high in pairwise(cuts):
            first = max(low - 1, 0)
            middle = (stations[first] + stations[high]) / 2
            tied = [stations[i] - middle for i in range(low, high) if i not in closed]
            yield from hoop_bars(
                self.demand.wall.id,
                self.zones,
                self.hoops.diameter,
                (stations[high] - stations[first] + rim, element.spans[0] + rim),
                (tied, element.rows[1:-1].tolist()),
                origin + middle * axes[0] / MM,
                axes[[2, 0, 1]],
            )

    def _levels(self, mesh: Mesh) -> Array:
        last = self.top - mesh.diameter
        gaps = max(math.ceil((last - FIRST_HORIZONTAL) / mesh.spacing), 1)
        return np.linspace(FIRST_HORIZONTAL, last, gaps + 1)

    def _horizontals(self, web: Web, mesh: Mesh) -> Iterator[Bar]:
        """On each face, hooked round the end bars, and lapped where the stock is too short."""
        layout, size, lap = self.layout, mesh.diameter, self.lap(mesh.diameter, upright=False)
        outside = layout.inset(0) - size
        low = max(web.reach[0] + outside, -lap)
        length = round_down(min(web.reach[1] - outside, web.length + lap) - low, 5)
        leg, half = round_down(web.width - 2 * outside, 5), web.width / 2 - outside - size / 2
        stock = self.demand.basis.settings.design.stock_length_m * MM - 2 * leg
        count = max(math.ceil((length - lap) / (stock - lap - 10)), 1)
        piece = length if count == 1 else round_up((length + (count - 1) * lap) / count, 10)
        offsets = [(0.0, 0.0, z) for z in self._levels(mesh).tolist()]
        for index, start in enumerate(np.linspace(low, low + length - piece, count).tolist()):
            first, last = index == 0, index == count - 1
            hooks = first + last
            legs = (leg, piece, leg) if hooks == 2 else (piece, *[leg] * hooks)
            shape = Shape(size, legs, (90,) * hooks, (smallest_mandrel(size),) * hooks)
            near, far = start + first * size / 2, start + piece - last * size / 2
            for side in (-1, 1):
                face, tip = side * half, side * (half + size / 2 - leg)
                path = [(near, tip, 0.0)] * first + [(near, face, 0.0), (far, face, 0.0)]
                path += [(far, tip, 0.0)] * last
                yield self._bar("horizontal", shape, web, path, offsets, mesh.spacing)

    def _web_ties(self, web: Web, mesh: Mesh) -> Iterator[Bar]:
        layout, size = self.layout, DIAMETERS[0]
        u, v = web.local(layout.placed.points).T
        stations = np.sort(u[layout.within(web) & ~layout.placed.in_element & (v > 0)])
        if not len(stations):
            return
        every = max(WEB_TIES // layout.meshes[layout.plan.webs.index(web)].spacing, 1)
        levels = self._levels(mesh)[:: max(WEB_TIES // mesh.spacing, 1)]
        tied = stations[min(every, len(stations)) - 1 :: every]
        across, tail = round(web.width - 2 * (layout.inset(0) - size)), TAIL * size
        half, slant = (across - size) / 2, tail / math.sqrt(2)
        shape = Shape(size, (tail, across, tail), (135, 135), (smallest_mandrel(size),) * 2)
        path = [(slant, half - slant, 0.0), (0, half, 0), (0, -half, 0), (slant, slant - half, 0)]
        offsets = [(u, 0.0, z) for u in tied.tolist() for z in levels.tolist()]
        yield self._bar("tie", shape, web, path, offsets, WEB_TIES)

    def _inclined(self, web: Web, inclined: Inclined) -> Iterator[Bar]:
        shape = Shape(inclined.diameter, (round(inclined.above + inclined.below),))
        spread = (np.arange(inclined.bars) - (inclined.bars - 1) / 2) * INCLINED_PITCH
        cos, sin = math.cos(inclined.angle), math.sin(inclined.angle)
        offsets = [(u, v, 0.0) for u in spread.tolist() for v in inclined.places]
        for sense in (1, -1):
            at, v = (web.length - sense * inclined.l_i) / 2, sense * inclined.diameter / 2
            path = [(at + sense * s * cos, v, s * sin) for s in (-inclined.below, inclined.above)]
            yield self._bar("inclined", shape, web, path, offsets)
