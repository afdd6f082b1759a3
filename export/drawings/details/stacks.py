"""Columns that stand on one another, and what makes two such stacks alike."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.building import Beam, Column, Footing
from ..job import Job, fingerprint
from .beam_setting import Surroundings, heights, surroundings
from .cage import Placed, cage_signature, place


@dataclass(frozen=True, eq=False)
class Stack:
    """Columns that stand on one another. Its frame is up, then right and up on the plan."""

    job: Job
    columns: tuple[Column, ...]
    around: Surroundings

    @property
    def turn(self) -> float:
        """The smallest turn, in radians, that squares the lowest column with the paper."""
        return (self.columns[0].angle + math.pi / 4) % (math.pi / 2) - math.pi / 4

    @cached_property
    def axes(self) -> Array:
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        return np.array([[0, 0, 1], [cos, sin, 0], [-sin, cos, 0]])

    @cached_property
    def origin(self) -> Array:
        return np.array(self.columns[0].foot)

    @cached_property
    def cages(self) -> list[list[Placed]]:
        return [place(self.job.bars_of([c.id]), self.origin, self.axes) for c in self.columns]

    def reach(self, index: int) -> tuple[float, float]:
        foot, head = heights(self.columns[index])
        base = self.columns[0].foot[2]
        return foot - base, head - base

    def outline(self, index: int, at: float) -> shapely.Polygon:
        column = self.columns[index]
        is_plumb = column.foot[:2] == column.head[:2]
        return self._at_feet[index] if is_plumb else self._outline(index, at)

    @cached_property
    def _at_feet(self) -> list[shapely.Polygon]:
        return [self._outline(n, self.reach(n)[0]) for n in range(len(self.columns))]

    def _outline(self, index: int, at: float) -> shapely.Polygon:
        column, (foot, head) = self.columns[index], self.reach(index)
        centre = column.foot + np.subtract(column.head, column.foot) * (at - foot) / (head - foot)
        return shapely.transform(
            column.outline_at(tuple(centre)), lambda p: (p - self.origin[:2]) @ self.axes[1:, :2].T
        )

    def joint_depth(self, index: int) -> float:
        """From the column's head down to the lowest soffit of the beams that it carries."""
        return max(self.around.joint_depths[self.columns[index].id])

    @property
    def bearer_depth(self) -> float | None:
        """Of the beam or footing that the stack stands on, where the model has one."""
        bearer = self.job.building.members.get(self.columns[0].stands_on or "")
        if isinstance(bearer, Beam | Footing):
            return self.columns[0].foot[2] - heights(bearer)[0]
        return None

    def _bounds(self, column: Column) -> Array:
        """Of its section about its own centre, as it is turned on the paper."""
        corners = (shapely.get_coordinates(column.footprint) - column.head[:2]) @ self.axes[
            1:, :2
        ].T
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def signature(self) -> Hashable:
        lifts = (
            (
                fingerprint([*heights(column), self.joint_depth(n)]),
                fingerprint(np.subtract([column.foot, column.head], self.origin) @ self.axes.T),
                fingerprint(self._bounds(column)),
                column.section.shape,
                self.job.traits(column.id),
                cage_signature(self.job.bars_of([column.id]), self.origin, self.axes),
            )
            for n, column in enumerate(self.columns)
        )
        return fingerprint([self.turn, self.bearer_depth or 0.0]), *lifts


def stacks(job: Job) -> list[Stack]:
    """Every column is in exactly one stack."""
    ending_at: dict[str | None, list[Column]] = {}
    found: list[list[Column]] = []
    for column in sorted(job.building.columns, key=lambda column: round(column.foot[2], 3)):
        below = ending_at.pop(column.stands_on, None)
        if below is None:
            found.append(below := [])
        below.append(column)
        ending_at[column.id] = below
    around = surroundings(job)
    return [Stack(job, tuple(columns), around) for columns in found]
