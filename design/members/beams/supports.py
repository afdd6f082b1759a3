"""How beams are supported, and what stands on them or hangs from them."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import shapely

from ....model.building import Beam, Column, Point, Wall
from ....model.floors import Flange
from ....model.spans import RUNS_ON, BeamLine, beam_axes, beams_at_heads
from ...analysis import Analysis
from ...ec8.beams import slab_width
from ..units import MM
from .envelopes import BAR_INSET

# The slab's bars (mm²) along a beam at a point, within some metres of its faces.
SlabSteel = Callable[[Beam, Point, float], float]
SQUARE = 1e-9  # m: corners this near to one line differ only by rounding
PLANTED_DEPTHS = 2  # of the beam, each side of a column that it carries, EN 1998-1 5.4.3.1.2(2)


class End(NamedTuple):
    """One end of a span."""

    critical: bool = False  # it frames into a column or wall, and may yield in an earthquake
    slab_width: float = 0.0  # of the slab that acts with it there, both sides together
    slab_steel: float = 0.0  # mm² that act with the top bars
    nu_d: float = 0.0  # the least in the column above the joint
    column_sides: tuple[float, float] | None = None  # from the beam's axis, to its right and left
    room_beyond: tuple[float, float] = (0.0, 0.0)  # for the legs of top, and of bottom, bars
    crossed: bool = False  # another beam's bars cross its own
    reach: float = math.inf  # along the beam, from its end to the far face behind every bar
    borne: float = math.inf  # of the beam's width, that has its column or wall under it


class Planted(NamedTuple):
    """A column or wall that stands on a beam, and the beam's critical region round it."""

    member: Column | Wall
    start: float
    end: float
    eccentricity: float


class Supports:
    def __init__(
        self, analysis: Analysis, axial_ratio_above: Mapping[str, float], slab_steel: SlabSteel
    ) -> None:
        self._building = building = analysis.frame.building
        self._ductile, self._cover = analysis.basis.ductility.ductile, analysis.basis.cover
        self._framing = beams_at_heads(building)
        self._axial, self._slab_steel = axial_ratio_above, slab_steel
        # In plan: along each beam, and across it.
        self._axes = {beam.id: beam_axes(beam)[:2, :2].tolist() for beam in building.beams}
        self._outlines: dict[str, list[list[float]]] = {}
        self._carried_on: dict[str, bool] = {}
        self._above: dict[str | None, list[Column | Wall]] = defaultdict(list)
        for column in building.columns:
            self._above[column.stands_on].append(column)
        for wall in building.walls:
            for name in wall.stands_on:
                self._above[name].append(wall)

    def end(self, beam: Beam, end: int, flange: Flange) -> End:
        support = self._building.members.get(beam.supports[end] or "")
        if not isinstance(support, Column | Wall):
            return End(crossed=isinstance(support, Beam))
        (x, y), (x_across, y_across) = self._axes[beam.id]
        point, framing = (beam.start, beam.end)[end][:2], self._framing.get(support.id, ())
        headings = [self._axes[other.id][0] for other, _ in framing if other is not beam]
        others = [abs(x * other_x + y * other_y) for other_x, other_y in headings]
        interior, crossed = max(others, default=0) > RUNS_ON, min(others, default=1) <= RUNS_ON
        corners = [(a - point[0], b - point[1]) for a, b in self._corners(support)]
        along = sorted([(a * x + b * y) * (1 if end else -1) for a, b in corners])
        across = sorted([a * x_across + b * y_across for a, b in corners])
        sides, half = (across[0] * MM, across[-1] * MM), beam.section.b * MM / 2
        column = sides if isinstance(support, Column) else None
        room, depth = self._room(beam, end, support), self._reach(beam, end, support, along, across)
        borne = min(sides[1], half) - max(sides[0], -half)
        if None in beam.supports or not self._ductile:
            return End(False, 0.0, 0.0, 0.0, column, room, crossed, depth, borne)
        beside = (
            [abs(side) / MM - beam.section.b / 2 for side in column[::-1]] if column else [0, 0]
        )
        beyond = slab_width(flange.thickness, interior, crossed or not column)
        widths = [max(min(a + beyond, b), 0.0) for a, b in zip(beside, flange.widths, strict=True)]
        steel = self._slab_steel(beam, point, max(widths)) if any(widths) else 0.0
        nu_d = self._axial.get(support.id, 0.0)
        return End(True, sum(widths) * MM, steel, nu_d, column, room, crossed, depth, borne)

    def planted(self, beam: Beam, line: BeamLine) -> tuple[Planted, ...]:
        found = []
        for member in self._above.get(beam.id, ()) if self._ductile else ():
            outline = (
                member.outline_at(member.foot) if isinstance(member, Column) else member.outline
            )
            along, across = (
                (shapely.get_coordinates(outline) - line.origin[:2]) @ line.axes[:2, :2].T
            ).T
            reach = PLANTED_DEPTHS * beam.section.h
            extent = float(along.min() - reach) * MM, float(along.max() + reach) * MM
            found.append(Planted(member, *extent, float(abs(across.min() + across.max())) / 2 * MM))
        return tuple(found)

    def _reach(
        self, beam: Beam, end: int, support: Column | Wall, u: list[float], v: list[float]
    ) -> float:
        """A round or stepped support is shallower behind the outer bars than behind the axis.

        `u` and `v` are its corners' distances behind the beam's end and to its left, each in order.
        """
        half = beam.section.b / 2 - (self._cover + BAR_INSET) / MM
        if len(u) == 4:  # a rectangle square to the beam is plain
            square = max(u[1] - u[0], u[3] - u[2], v[1] - v[0], v[3] - v[2]) < SQUARE
            if square and v[1] < -abs(half) and abs(half) < v[2]:
                return u[2] * MM
        along, across = np.array(self._axes[beam.id])
        outward, point = along * (1 if end else -1), np.array((beam.start, beam.end)[end][:2])
        far = support.footprint.length
        depths = []
        for start in (point + half * across, point - half * across):
            line = shapely.LineString([start - far * outward, start + far * outward])
            parts = shapely.get_parts(support.footprint.intersection(line))
            nearest = parts[shapely.distance(parts, shapely.Point(start)).argmin()]
            depths += [((shapely.get_coordinates(nearest) - start) @ outward).max(initial=-far)]
        return float(min(depths)) * MM

    def _room(self, beam: Beam, end: int, support: Column | Wall) -> tuple[float, float]:
        """How far the support goes on, with the same outline, below and above the beam."""
        top = (beam.start, beam.end)[end][2]
        bottom = support.bottom if isinstance(support, Wall) else support.foot[2]
        if support.id not in self._carried_on:
            self._carried_on[support.id] = any(
                upper.footprint.equals_exact(support.footprint, SQUARE)
                or upper.footprint.buffer(0.005).covers(support.footprint)
                for upper in self._above.get(support.id, ())
            )
        above = math.inf if self._carried_on[support.id] else 0.0
        return max(top - beam.section.h - bottom, 0.0) * MM / 2, above

    def _corners(self, support: Column | Wall) -> list[list[float]]:
        if support.id not in self._outlines:
            self._outlines[support.id] = shapely.get_coordinates(support.footprint)[:-1].tolist()
        return self._outlines[support.id]
