"""How a column is held against buckling. Lengths are in metres."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....model.arrays import Array
from ....model.building import Column
from ....model.frame import FREE
from ....model.spans import IN_PLANE
from ...analysis import Analysis
from ..joints import Framing


@dataclass
class Restraint:
    analysis: Analysis
    framing: Framing
    depths: Mapping[str, tuple[float, float]]

    def buckling(self, column: Column, plane: int) -> tuple[float, bool]:
        """l0, and whether the column's own ends are both held.

        Sway of the storey is allowed for in the analysis, so l0 is the length between the
        points that are held, pinned at both. With a free top it is twice the length, and more
        on a given spring, by Dunkerley's sum of the two buckling loads.
        """
        top, length = column, column.length
        while not self._held(top, column, plane) and top.id in self.framing.above:
            top = self.framing.above[top.id]
            length += top.length
        bottom = column
        while (lower := self.framing.below(bottom)) and not self._held(lower, column, plane):
            bottom, length = lower, length + lower.length
        if not self._held(top, column, plane):
            give = self._give(bottom, self.framing.planes[column.id][plane])
            return math.sqrt(4 * length**2 + math.pi**2 * length * give), False
        depth = self.depths[top.id][self.framing.same_plane(column, plane, top)]
        return length - depth, length == column.length

    def _give(self, column: Column, heading: Array) -> float:
        """EI·θ/M of the spring under a column, in metres, as it leans along a heading."""
        frame, give = self.analysis.frame, 0.0
        for spring in (spring for spring in frame.springs if spring.footing == column.id):
            element, rocking = frame.pieces[column.id][0], spring.stiffness.diagonal()[3:5]
            EI = (
                frame.elements.bending[element]
                @ (frame.elements.axes[element, :0:-1, :2] @ heading) ** 2
            )
            give += EI * (heading[::-1] ** 2 / np.where(rocking > 0, rocking, np.inf)).sum()
        return float(give)

    def _held(self, joint: Column, column: Column, plane: int) -> bool:
        frame = self.analysis.frame
        own = self.framing.same_plane(column, plane, joint)
        if any(abs(cosines[own]) > IN_PLANE for _, _, cosines in self.framing.spanning(joint)):
            return True
        return bool(frame.diaphragm[frame.elements.nodes[frame.pieces[joint.id][0], 1]] != FREE)
