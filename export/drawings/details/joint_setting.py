"""A joint in its setting: its column, the one above, and the beams that leave it."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Bar
from ....model.arrays import Array
from ....model.building import Beam, Column
from ....model.grouping import grouped
from ....model.spans import BeamLine
from ..job import Job
from .beam_setting import Surroundings, reinforced_lines, surroundings
from .cage import Placed, place

IN_LINE = math.cos(math.radians(15))  # a beam more askew than this is left out of a section


@dataclass(frozen=True, eq=False)
class Chords:
    """The bars of a line of beams."""

    line: BeamLine
    bars: Sequence[Bar]

    @cached_property
    def _runs(self) -> list[tuple[float, float, int]]:
        chords = [bar for bar in self.bars if bar.role in ("top", "bottom") and bar.count]
        if not chords:
            return []
        points = np.concatenate([bar.path + bar.offsets[0] for bar in chords])
        along = iter(((points - self.line.origin) @ self.line.axes[0]).tolist())
        corners = ((list(islice(along, len(bar.path))), bar) for bar in chords)
        return [(min(x), max(x), bar.count * bar.shape.diameter**2) for x, bar in corners]

    def steel(self, at: float) -> int:
        """The sum of the squared diameters of the top and bottom bars that pass a station."""
        return sum([steel for start, end, steel in self._runs if start <= at < end])


@dataclass(frozen=True, eq=False)
class Arm:
    """A beam that leaves a joint, with all the bars of its line."""

    beam: Beam
    root: Array  # its end in the joint, on its top face
    way: Array  # in plan, away from the joint
    line: Chords

    @property
    def bars(self) -> Sequence[Bar]:
        return self.line.bars

    def steel(self, distance: float) -> int:
        """Of its line, at a distance from the root."""
        (x, y, z), (u, v), line = self.root.tolist(), self.way.tolist(), self.line
        return line.steel(line.line.distance((x + distance * u, y + distance * v, z)))

    @cached_property
    def cage(self) -> list[Placed]:
        (x, y), up = self.way, (0.0, 0.0, 1.0)
        return place(self.bars, self.root, np.array([(x, y, 0), (-y, x, 0), up]))

    def at(self, distance: float) -> Array:
        return np.asarray(self.root + np.append(distance * self.way, 0.0))

    def chords(self, at: float) -> dict[bool, list[tuple[Bar, Array]]]:
        """The top (True) and bottom bars at a distance from the root, each with its place."""
        chords = (placed for placed in self.cage if placed.bar.role in ("top", "bottom"))
        found = ((placed.bar, point) for placed in chords for point in placed.crossings(at))
        return grouped(found, lambda pair: pair[0].role == "top")


@dataclass(frozen=True, eq=False)
class Joint:
    job: Job
    column: Column
    above: Column | None
    arms: tuple[Arm, ...]

    @property
    def depth(self) -> float:
        """From the floor to the lowest soffit."""
        return self.column.head[2] - min(float(a.root[2]) - a.beam.section.h for a in self.arms)

    def form(self) -> Hashable:
        through = sum(float(a.way @ b.way) < -IN_LINE for a, b in combinations(self.arms, 2))
        return self.column.section.shape, self.above is None, len(self.arms), through

    @cached_property
    def _corners(self) -> list[list[float]]:
        return list(shapely.get_coordinates(self.column.footprint).tolist())

    def face(self, arm: Arm) -> float:
        """From an arm's root to where it leaves the column."""
        (x0, y0, _), (u, v) = arm.root.tolist(), arm.way.tolist()
        return float(max([(x - x0) * u + (y - y0) * v for x, y in self._corners]))

    def steel(self) -> int:
        return sum(arm.steel(self.face(arm)) for arm in self.arms)

    def axes(self, way: Array) -> Array:
        """Along a direction that reads from left to right, to the left of it, and up."""
        x, y = way if way @ (1.0, 0.9) > 0 else -way
        return np.array([(x, y, 0), (-y, x, 0), (0, 0, 1)])

    def local(self, points: Array, axes: Array) -> Array:
        return np.asarray((points - self.column.head) @ axes.T)

    def cage(self, bars: Iterable[Bar], axes: Array) -> list[Placed]:
        return place(dict.fromkeys(bars), np.array(self.column.head), axes)

    def in_plan(self, figure: BaseGeometry, axes: Array) -> BaseGeometry:
        return shapely.transform(figure, lambda p: (p - self.column.head[:2]) @ axes[:2, :2].T)


def joints(job: Job) -> list[Joint]:
    """Of each reinforced column with reinforced beams."""
    around = surroundings(job)
    cages = (Chords(each, job.bars_of(s.id for s in each.spans)) for each in reinforced_lines(job))
    lines = {span.id: cage for cage in cages for span in cage.line.spans}
    columns = (column for column in job.building.columns if column.id in job.cages)
    return [joint for column in columns if (joint := _joint(job, column, around, lines)).arms]


def _joint(job: Job, column: Column, around: Surroundings, lines: dict[str, Chords]) -> Joint:
    borne, arms = around.borne_by(column), []
    for beam in (member for member in borne if isinstance(member, Beam) and member.id in lines):
        root, tip = np.array([beam.start, beam.end])[:: 1 if beam.supports[0] == column.id else -1]
        line = lines[beam.id]
        if line.bars and abs(root[2] - column.head[2]) < abs(root[2] - column.foot[2]):
            arms.append(Arm(beam, root, (tip - root)[:2] / math.dist(tip[:2], root[:2]), line))
    above = next((member for member in borne if isinstance(member, Column)), None)
    return Joint(job, column, above, tuple(arms))
