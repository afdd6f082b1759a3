"""Sections of many spans at once: what acts on them, and the bars that they cut."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array, Indices, Mask
from ...ec2.bending import tension_shift
from ...ec2.shear import FLATTEST_STRUT, LEVER_ARM
from ..units import MM
from .cage import BeamCage, developed_share
from .demands import Span
from .rows import by_span, interpolated, padded

DEPTH_SAMPLES = np.linspace(0, 1, 5)  # shares of a length
NO_RUN = (0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0)  # as `Run.row`, with no area


class Cut(NamedTuple):
    """Sections of a span, between its faces."""

    cage: BeamCage
    span: Span
    x: Array | list[float]


class Points:
    """Places along spans, whatever their bars. Arrays are laid out as `rows` says."""

    def __init__(self, spans: Sequence[Span], places: Sequence[list[float]]) -> None:
        self.spans, self.x = spans, padded(places)
        self.sizes = np.array([len(x) for x in places])
        self._stations = np.array([span.forces.x for span in spans])

    @property
    def real(self) -> Mask:
        """Those that are no padding."""
        return np.arange(self.x.shape[1]) < self.sizes[:, None]

    @cached_property
    def flanges(self) -> Array:
        """The width compressed in sagging: narrower near a joint, by EN 1998-1 5.4.3.1.1(3)."""
        stretches = [
            [(-math.inf, math.inf, span.flange_width)]
            + [(region.start - 1, region.end + 1, region.flange_width) for region in span.regions]
            for span in self.spans
        ]
        start, end, width = padded(stretches).T[..., None]
        return np.asarray(np.where((start <= self.x) & (self.x <= end), width, np.inf).min(axis=0))

    def shifted_moments(self, d: Array) -> tuple[Array, Indices]:
        """By face: the envelopes moved by a_l for the flattest strut, and their causes."""
        shift, stations, x = tension_shift(LEVER_ARM * d, FLATTEST_STRUT), self._stations, self.x
        moments = np.array([span.forces.moment for span in self.spans]).swapaxes(0, 1)
        causes = np.array([span.forces.moment_cause for span in self.spans]).swapaxes(0, 1)
        within = np.abs(stations[:, None] - x[..., None]) <= shift[..., None]
        reached = np.where(within, moments[:, :, None], -1.0)
        nearest = reached.argmax(axis=-1)
        shifted = np.take_along_axis(reached, nearest[..., None], axis=-1)[..., 0]
        behind, ahead = (interpolated(x + way * shift, stations, moments) for way in (-1, 1))
        cause = np.take_along_axis(causes, nearest, axis=-1)
        return np.maximum(shifted, np.maximum(behind, ahead)), cause

    def service_moments(self) -> Array:
        """(quasi-permanent and characteristic, 2 faces, spans, points).

        A deep beam has those that give a plane section the force of its tie, EN 1992-1-1 7.3.1(8).
        """
        factors = [
            max(LEVER_ARM * span.beam.section.h * MM / span.deep_lever, 1) if span.deep_lever else 1
            for span in self.spans
        ]
        moments = np.array([span.forces.service for span in self.spans]).transpose(2, 1, 0, 3)
        return interpolated(self.x, self._stations, moments * np.array(factors)[:, None])


class Chords:
    """The top and bottom bars of spans."""

    def __init__(self, placed: Sequence[tuple[BeamCage, Span]]) -> None:
        faces = [rows for cage, span in placed for rows in cage.rows_between(*span.faces)]
        most = max(1, *map(len, faces))
        table = np.array([rows + [NO_RUN] * (most - len(rows)) for rows in faces])
        # (the values of a row, runs, 2 faces, spans, 1)
        self._runs = np.ascontiguousarray(table.reshape(len(placed), 2, most, -1).T)[..., None]
        self.b, self.h, self.gives_way, self.cover = by_span(
            [(c.demand.b, c.demand.h, c.demand.gives_way, c.cover) for c, _ in placed]
        )

    def steel(self, x: Array, anchored: bool = True) -> tuple[Array, Array]:
        """(2 faces, spans, points): the area anchored, or just present, and how deep it lies."""
        start, end, first_gain, last_gain, l_bd, area, inset = self._runs
        if anchored:
            areas = area * developed_share(x, start, end, first_gain, last_gain, l_bd)
        else:
            areas = area * ((start <= x) & (x <= end))
        total = areas.sum(axis=0)
        return total, np.where(total > 0, (areas * inset).sum(axis=0) / (total + 1e-12), self.cover)

    def depths(self, starts: Array, ends: Array) -> Array:
        """(spans, lengths): the least effective depth between each pair of sections."""
        x = starts[..., None] + DEPTH_SAMPLES * (ends - starts)[..., None]
        insets = self.steel(x.reshape(len(x), -1))[1].reshape(2, *x.shape)
        return np.asarray(self.h - insets.max(axis=(0, 3)) - self.gives_way)


class Cuts(Points):
    def __init__(self, cuts: Sequence[Cut]) -> None:
        super().__init__([cut.span for cut in cuts], [list(cut.x) for cut in cuts])
        self.cages = [cut.cage for cut in cuts]
        self.chords = Chords([(cut.cage, cut.span) for cut in cuts])

    def design_moments(self) -> tuple[Array, Indices]:
        return self.shifted_moments(self.chords.h - self.chords.cover)

    @cached_property
    def anchored(self) -> tuple[Array, Array]:
        """The steel that counts, and how deep it lies."""
        return self.chords.steel(self.x)

    @cached_property
    def present(self) -> tuple[Array, Array]:
        """The same for all the steel, anchored or not."""
        return self.chords.steel(self.x, anchored=False)
