"""The bars of one beam line. Checks read these, and the bars to be bent are made from them."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array
from ...bars import Bar, Shape, bar_area
from ..hooks import Bond, Hook
from ..hoops import Bent, Zone, along_zones, rectangular_links
from ..units import MM
from .demands import HOG, SAG, LineDemand
from .web import Cross, SideBars

Row = tuple[float, float, float, float, float, float, float]


class Run(NamedTuple):
    """Bars side by side in one layer, perhaps made of several lapped lengths."""

    face: int  # HOG for the top, SAG for the bottom
    bond: Bond
    across: tuple[float, ...]  # from the middle of the web
    inset: float  # from the face to the bars' centres
    start: float  # along the line, to the outside of any hook
    end: float
    hooks: tuple[Hook | None, Hook | None] = (None, None)
    laps: tuple[tuple[float, float], ...] = ()

    @property
    def diameter(self) -> int:
        return self.bond.diameter

    @property
    def cover(self) -> float:
        return self.inset - self.diameter / 2

    @property
    def area(self) -> float:
        return len(self.across) * bar_area(self.diameter)

    @property
    def row(self) -> Row:
        """Its start and end, what their hooks gain, l_bd, its area and its inset."""
        _, bond, _, inset, start, end, (first, last), _ = self
        return start, end, bond.gain(first), bond.gain(last), bond.length, self.area, inset

    def anchored_length(self, x: float, end: int) -> float:
        """The length that anchors the bars from a section towards their start (0) or end (1)."""
        return (self.end - x if end else x - self.start) + self.bond.gain(self.hooks[end])

    def covers(self, points: Array) -> bool:
        return bool(self.start <= points[0] and points[-1] <= self.end)

    def passes(self, start: float, end: float) -> bool:
        return self.start < end and self.end > start


def developed_share(
    x: Array, start: Array, end: Array, first_gain: Array, last_gain: Array, l_bd: Array
) -> Array:
    """The share of their yield force that bars can carry at each section."""
    after, before = x - start, end - x
    share = np.minimum(np.minimum(after + first_gain, before + last_gain) / l_bd, 1.0)
    return np.asarray(np.maximum(share, 0.0) * (np.minimum(after, before) >= 0))


@lru_cache(maxsize=1024)
def _side_by_side(across: tuple[float, ...], heading: tuple[float, ...]) -> Array:
    """One array of offsets for all the sets that are spaced alike."""
    offsets: Array = np.outer(across, heading) / MM
    offsets.flags.writeable = False
    return offsets


@dataclass(frozen=True, eq=False)
class BeamCage:
    demand: LineDemand
    cover: float
    hoop_diameter: int
    runs: tuple[Run, ...]
    ties: tuple[float, ...] = ()  # upright legs besides the hoop's own, across the web
    zones: tuple[tuple[Zone, ...], ...] = ()  # for each span
    sides: Mapping[str, SideBars] = field(default_factory=dict)  # by beam
    crosses: Mapping[str, tuple[Cross, ...]] = field(default_factory=dict)

    @cached_property
    def hoop_area(self) -> float:
        """A_sw."""
        return (2 + len(self.ties)) * bar_area(self.hoop_diameter)

    @cached_property
    def least_inset(self) -> float:
        return min(run.inset for run in self.runs)

    @cached_property
    def outermost_bar(self) -> float:
        """From the middle of the web."""
        return max(abs(y) for run in self.runs for y in run.across)

    @cached_property
    def widest_leg_gap(self) -> float:
        outer = self.demand.b / 2 - self.cover - self.hoop_diameter / 2
        return max(second - first for first, second in pairwise([-outer, *self.ties, outer]))

    def runs_passing(self, start: float, end: float, face: int | None = None) -> list[Run]:
        """On one face, or on both."""
        runs = self.runs if face is None else self._faces[face]
        return [run for run in runs if run.start < end and run.end > start]

    def rows_between(self, start: float, end: float) -> list[list[Row]]:
        """By face: of the runs that reach a length, if only its ends."""
        return [[row for row in rows if row[0] <= end and start <= row[1]] for rows in self._rows]

    def steel_at(self, face: int, x: float, anchored: bool = True) -> tuple[float, float]:
        """The area at one section that is anchored, or just present, and how deep it lies."""
        total = moment = 0.0
        for start, end, first_gain, last_gain, l_bd, area, inset in self._rows[face]:
            if start <= x <= end:
                if anchored and (nearer := min(x - start + first_gain, end - x + last_gain)) < l_bd:
                    area *= max(nearer / l_bd, 0.0)
                total += area
                moment += area * inset
        return total, moment / (total + 1e-12) if total > 0 else self.cover

    @cached_property
    def _faces(self) -> list[list[Run]]:
        return [[run for run in self.runs if run.face == face] for face in (HOG, SAG)]

    @cached_property
    def _rows(self) -> list[list[Row]]:
        return [[run.row for run in runs] for runs in self._faces]

    def bars(self) -> Iterator[Bar]:
        demand = self.demand
        axes = demand.line.axes
        centre = demand.line.origin - axes[2] * demand.h / 2 / MM
        for run in self.runs:
            yield from self._lengths(run, centre, axes)
        for name, sides in self.sides.items():
            yield from sides.bars(name, centre, axes)
        for name, crosses in self.crosses.items():
            yield from (bar for cross in crosses for bar in cross.bars(name, centre, axes))
        links = self.links()
        for span, zones in zip(demand.spans, self.zones, strict=True):
            yield from along_zones(span.beam.id, zones, links, centre, axes)

    def links(self) -> list[Bent]:
        """The hoop and ties of one layer."""
        outside = self.demand.b - 2 * self.cover, self.demand.h - 2 * self.cover
        wrap = (max(run.diameter for run in self.runs) + self.hoop_diameter) / 2
        beside = [place + math.copysign(wrap, place) for place in self.ties]
        return rectangular_links(self.hoop_diameter, outside, (beside, ()))

    def _lengths(self, run: Run, centre: Array, axes: Array) -> Iterator[Bar]:
        outward = 1 if run.face == HOG else -1
        level, radius = outward * (self.demand.h / 2 - run.inset), run.diameter / 2
        cuts = [(run.start, run.start), *run.laps, (run.end, run.end)]
        for index, ((start, _), (_, end)) in enumerate(pairwise(cuts)):
            first = run.hooks[0] if index == 0 else None
            last = run.hooks[1] if index == len(run.laps) else None
            points = [(start + radius * bool(first), level), (end - radius * bool(last), level)]
            legs = [round(end - start)]
            if first:
                points.insert(0, (points[0][0], level - outward * (first.leg - radius)))
                legs.insert(0, first.leg)
            if last:
                points.append((points[-1][0], level - outward * (last.leg - radius)))
                legs.append(last.leg)
            mandrels = [hook.mandrel for hook in (first, last) if hook]
            if legs[::-1] < legs:  # a bar and its mirror image are one shape
                points, legs, mandrels = points[::-1], legs[::-1], mandrels[::-1]
            yield Bar(
                self._owner((start + end) / 2),
                "top" if run.face == HOG else "bottom",
                Shape(run.diameter, tuple(legs), (90,) * len(mandrels), tuple(mandrels)),
                centre + np.array(points) @ axes[::2] / MM,
                _side_by_side(run.across, tuple(axes[1].tolist())),
            )

    def _owner(self, x: float) -> str:
        faces = self.demand.faces
        after = min(bisect_left(faces, (x,)), len(faces) - 1)
        before = max(after - 1, 0)
        # In steps of 50 mm, and a tie goes to the first.
        nearer = (x - faces[before][1]) // 50 <= max(faces[after][0] - x, 0) // 50
        return self.demand.spans[before if nearer else after].beam.id
