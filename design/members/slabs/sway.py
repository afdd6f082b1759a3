"""What wind, imperfections and the earthquake do to a flat slab, from the frame's strips."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.frame import Strip
from ....model.mechanics.response import M_H, V_H
from ....model.plates.decks import Deck
from ....model.plates.points import holds
from ...actions.lateral import EARTH, SWAY, WIND
from ...analysis import Analysis
from ...ec8.behaviour import LEAST_Q
from .raster import Raster


@dataclass(frozen=True, eq=False)
class Sway:
    """Results have the persistent situation first and the seismic second. They reverse."""

    analysis: Analysis

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        """Static and seismic (cases, strips, ends, 6), at the centres of the supports."""
        analysis, frame = self.analysis, self.analysis.frame
        element = np.array([strip.element for strip in frame.strips])[:, None]
        distance = frame.elements.lengths[element] * (0, 1)
        combinations = analysis.combinations
        sideways = np.isin(combinations.cases, (*SWAY, *WIND, EARTH))
        factors = np.unique(combinations.factors * sideways, axis=0)
        static = np.tensordot(factors, analysis.static.at(element, distance), 1)
        # A flat slab has no ductility to count on. Where the building has, it must stay elastic
        # through the design drift, EN 1998-1 5.7. A secondary strip has been given that already.
        seismic = analysis.seismic
        q = max(direction.behaviour.q for direction in seismic.directions)
        primary = np.isclose(seismic.primary.elements.bending, frame.elements.bending)[element, 0]
        growth = np.where(primary, q if q > LEAST_Q else 1.0, 1.0)[..., None]
        return static, seismic.response.at(element, distance) * growth

    def moments(self, decks: Sequence[Deck], raster: Raster) -> Array:
        """(situation, axis, columns, rows) in kNm/m, over each strip's effective width."""
        elements = self.analysis.frame.elements
        worst = np.zeros((2, 2, *raster.slab.shape))
        for index, strip in self._strips({slab.id for deck in decks for slab in deck.slabs}):
            peaks = self._peaks(*(ends[:, index, :, M_H] for ends in self._ends))
            along, length = elements.axes[strip.element, 0, :2], elements.lengths[strip.element]
            corners = shapely.get_coordinates(strip.effective)
            window = raster.window(0, *zip(corners.min(axis=0), corners.max(axis=0), strict=True))
            share = (raster.sections[window] - elements.points[strip.element, 0, :2]) @ along
            share /= length
            # Under sway the ends bend in opposite senses, so the moment passes through zero.
            moment = np.abs(peaks[:, :1, None] * (1 - share) - peaks[:, 1:, None] * share)
            moment *= holds(strip.effective, raster.centres[window])
            to_axes = (along**2 + abs(along.prod())) * length / strip.effective.area
            part = worst[:, :, window[0], window[1]]
            np.maximum(part, moment[:, None] * to_axes[:, None, None], out=part)
        return worst

    def transfers(self, columns: Sequence[str]) -> Array:
        """(situation, 3): the most shear, and moment along x and y, at any of these columns."""
        axes, worst = self.analysis.frame.elements.axes, np.zeros((2, 3))
        for strips in (self._meeting[column] for column in columns if column in self._meeting):
            index, element, end = np.transpose(strips)
            effect, sense = np.zeros((len(strips), 6, 3)), 1 - 2 * end
            effect[:, V_H, 0], effect[:, M_H, 1:] = sense, sense[:, None] * axes[element, 0, :2]
            totals = (np.tensordot(ends[:, index, end], effect, 2) for ends in self._ends)
            worst = np.maximum(worst, self._peaks(*totals))
        return worst

    @cached_property
    def _meeting(self) -> dict[str | None, list[tuple[int, int, int]]]:
        """By support: each strip that ends on it, the strip's element, and which end."""
        found: dict[str | None, list[tuple[int, int, int]]] = {}
        for index, strip in enumerate(self.analysis.frame.strips):
            for name in dict.fromkeys(strip.supports):
                found.setdefault(name, []).append(
                    (index, strip.element, strip.supports.index(name))
                )
        return found

    def _peaks(self, static: Array, seismic: Array) -> Array:
        return np.array(
            [np.abs(static).max(axis=0), self.analysis.seismic.earthquake.peak(seismic)]
        )

    def _strips(self, slabs: set[str]) -> list[tuple[int, Strip]]:
        frame = self.analysis.frame
        return [
            (i, s) for i, s in enumerate(frame.strips) if frame.elements.members[s.element] in slabs
        ]
