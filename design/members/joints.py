"""Sums of resistances at beam-column joints, for capacity design (EN 1998-1 4.4.2.3, 5.4.2).

A plane is 0 when a column bends along its `h`, and 1 along its `b`. Where a neighbour has no
bars, and so no known resistance, each answer takes the safe side.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model.arrays import Array
from ...model.building import Beam, Building, Column
from ...model.spans import beam_axes, beams_at_heads, column_axes

FOOT, HEAD = 0, 1
LEAST, GREATEST = 0, 1
ALIGNED = 0.95  # cosine: a beam this near a column's plane bends it in that plane alone
SQUARE = 0.05  # cosine: a beam this near square to a plane does not bend it

Framed = tuple[Beam, int, list[float]]
Sums = tuple[float, float] | None


@dataclass(frozen=True)
class Framing:
    """Who meets whom."""

    building: Building

    @cached_property
    def above(self) -> dict[str, Column]:
        return {c.stands_on: c for c in self.building.columns if c.stands_on}

    @cached_property
    def planes(self) -> dict[str, Array]:
        """For each column, the direction in plan of its two planes."""
        return {column.id: column_axes(column)[:0:-1, :2] for column in self.building.columns}

    @cached_property
    def beams(self) -> dict[str, list[Framed]]:
        """At each column's head: a beam, its end, and the cosines of the way it leaves."""
        return {
            name: [
                (
                    beam,
                    end,
                    (self.planes[name] @ beam_axes(beam)[0, :2] * (-1 if end else 1)).tolist(),
                )
                for beam, end in found
            ]
            for name, found in beams_at_heads(self.building).items()
        }

    @cached_property
    def _spanning(self) -> dict[str, list[Framed]]:
        return {
            name: [framed for framed in found if None not in framed[0].supports]
            for name, found in self.beams.items()
        }

    def spanning(self, column: Column) -> list[Framed]:
        """Those beams that resist sway, which cantilevers do not."""
        return self._spanning[column.id]

    @cached_property
    def aligned(self) -> dict[tuple[str, int], tuple[Column, int, bool]]:
        """For a beam's end that bends a column in one plane: that, and if it leaves backward."""
        found = {}
        for column in self.building.columns:
            for beam, end, cosines in self.beams[column.id]:
                plane = int(abs(cosines[1]) > abs(cosines[0]))
                if abs(cosines[plane]) >= ALIGNED:
                    found[beam.id, end] = column, plane, cosines[plane] < 0
        return found

    def below(self, column: Column) -> Column | None:
        found = self.building.members.get(column.stands_on or "")
        return found if isinstance(found, Column) else None

    def same_plane(self, column: Column, plane: int, other: Column) -> int:
        if other.angle == column.angle:
            return plane
        return int(np.abs(self.planes[other.id] @ self.planes[column.id][plane]).argmax())


@dataclass(frozen=True)
class Joints:
    """A joint is named by the column beneath it."""

    framing: Framing
    beams: Mapping[str, Array]  # M_Rb by end, then hogging and sagging
    columns: Mapping[str, Array]  # M_Rc by end, plane, then least and greatest over the range of N
    steel: Mapping[str, Array]  # of beams, by end: top, bottom, and the distance between them
    _sums: dict[tuple[str, int], Sums] = field(default_factory=dict, init=False, compare=False)

    def beam_sums(self, column: Column, plane: int) -> Sums:
        """ΣM_Rb for the two senses of sway; the first hogs the beams on the positive side."""
        if (key := (column.id, plane)) not in self._sums:
            self._sums[key] = self._summed(column, plane)
        return self._sums[key]

    def _summed(self, column: Column, plane: int) -> Sums:
        total = [0.0, 0.0]
        if any(abs(cosines[plane]) > SQUARE for _, _, cosines in self.framing.spanning(column)):
            for beam, end, cosines in self.framing.beams[column.id]:
                if (share := abs(cosines[plane])) > SQUARE:
                    if beam.id not in self.beams:
                        return None
                    hogging, sagging = self.beams[beam.id][end].tolist()
                    total[cosines[plane] < 0] += share * hogging
                    total[cosines[plane] > 0] += share * sagging
        return total[0], total[1]

    def column_terms(self, column: Column, plane: int, bound: int) -> list[float | None]:
        """M_Rc of the column below the joint, and of the one above if there is one."""
        own = self._M_Rc(column, HEAD, plane, bound)
        if upper := self.framing.above.get(column.id):
            return [
                own,
                self._M_Rc(upper, FOOT, self.framing.same_plane(column, plane, upper), bound),
            ]
        return [own]

    def _M_Rc(self, column: Column, *index: int) -> float | None:
        found = self.columns.get(column.id)
        return None if found is None else found.item(index)

    def columns_over_beams(self, beam: Beam, end: int, face: int) -> float:
        """ΣM_Rc / ΣM_Rb while this end of a beam hogs (0) or sags (1). At least 1 if unknown."""
        if not (aligned := self.framing.aligned.get((beam.id, end))):
            return 1.0
        column, plane, backward = aligned
        sums, terms = self.beam_sums(column, plane), self.column_terms(column, plane, GREATEST)
        if sums is None or not all(terms):
            return 1.0
        return sum(filter(None, terms)) / max(sums[face ^ backward], 1.0)

    def beams_over_columns(self, column: Column, end: int, plane: int) -> float:
        """ΣM_Rb / ΣM_Rc at one end of a column, the neighbour at its weakest. 1 with no beams."""
        joint = column if end == HEAD else self.framing.below(column)
        if joint is None:
            return 1.0
        joint_plane = self.framing.same_plane(column, plane, joint)
        sums = self.beam_sums(joint, joint_plane)
        if sums is None or not any(sums):
            return 1.0
        terms = self.column_terms(joint, joint_plane, LEAST)
        neighbour = terms[1:] if end == HEAD else terms[:1]
        own = self.columns[column.id].item(end, plane, GREATEST)
        return max(sums) / max(own + sum(filter(None, neighbour)), 1.0)
