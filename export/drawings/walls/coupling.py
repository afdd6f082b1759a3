"""A coupling beam between its walls, in elevation and section."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.building import Beam
from ....model.grouping import grouped
from ....model.spans import beam_axes, seat
from ..details.cage import Placed, Zone, cage_signature, place
from ..details.sections import column_section, cut, section_mark, section_view
from ..details.shapes import bent
from ..drafting.clearances import Obstacle
from ..drafting.figures import Layer, View
from ..drafting.leaders import lead
from ..drafting.sketch import Sketch
from ..job import Job, fingerprint
from .labels import sized

ELEVATION_SCALE, SECTION_SCALE = 20, 10
WALL_SHOWN = 0.15  # m past the farthest bar
UP = np.array([0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Lintel:
    """Its frame is along it from the first wall's face, to its right, and up from its top."""

    job: Job
    beam: Beam

    @cached_property
    def faces(self) -> tuple[float, float]:
        first, last = (seat(self.beam, end, self.job.building) for end in (0, 1))
        return first.end, last.start

    @property
    def span(self) -> float:
        return self.faces[1] - self.faces[0]

    @property
    def _frame(self) -> tuple[Array, Array]:
        axes = beam_axes(self.beam) * [[1], [-1], [1]]
        return self.beam.start + self.faces[0] * axes[0], axes

    @cached_property
    def cage(self) -> list[Placed]:
        return place(self.job.bars_of([self.beam.id]), *self._frame)

    def signature(self) -> Hashable:
        sizes = fingerprint([self.span, self.beam.section.b, self.beam.section.h])
        cage = cage_signature(self.job.bars_of([self.beam.id]), *self._frame)
        return sizes, self.job.traits(self.beam.id), cage


def _is_tilted(placed: Placed) -> bool:
    return bool(np.ptp(placed.paths[0, :, 0]) > 1e-4)


def lintel_elevation(lintel: Lintel) -> View:
    sketch, span, h = Sketch(ELEVATION_SCALE), lintel.span, lintel.beam.section.h
    points = np.concatenate([placed.paths.reshape(-1, 3) for placed in lintel.cage])[:, ::2]
    (left, bottom), (right, top) = points.min(axis=0) - WALL_SHOWN, points.max(axis=0) + WALL_SHOWN
    for z, far in ((0.0, top), (-h, bottom)):
        sketch.line(Layer.CONCRETE, *sketch.paper([(0, far), (0, z), (span, z), (span, far)]))
    for x, far in ((0.0, left), (span, right)):
        sketch.line(Layer.HIDDEN, *sketch.paper([(x, 0.0), (far, 0.0)]))
    for placed in lintel.cage:
        for path in {fingerprint(path): path for path in placed.paths[..., ::2]}.values():
            if placed.bar.role == "hoop":
                ends = path[[path[:, 1].argmin(), path[:, 1].argmax()]]
                sketch.line(Layer.HOOP_RUN, *sketch.paper(ends))
            elif not placed.is_link:
                per_mm = sketch.per_metre / 1000
                sketch.line(Layer.BAR, *bent(sketch.paper(path), placed.bar.shape, per_mm))
    soffit, roof = sketch.paper([(_station(lintel), -h), (_station(lintel), 0.0)])
    section_mark(sketch, "a", (roof, soffit), 0)
    reach = left + WALL_SHOWN, 0.0, span, right - WALL_SHOWN
    sketch.chain(sketch.paper([(x, bottom) for x in reach]), -5.0)
    low, high = sketch.paper([(left, -h), (left, 0.0)])
    sketch.dimension(low, high, 3.0)
    _label(sketch, lintel)
    return sketch.view()


def _label(sketch: Sketch, lintel: Lintel) -> None:
    span, h, k = lintel.span, lintel.beam.section.h, sketch.per_metre
    body = Obstacle(shapely.box(0, -h, span, 0), k)
    kinds = grouped(lintel.cage, lambda placed: (placed.bar.role, placed.bar.mark))
    for n, (placed, *others) in enumerate(kinds.values()):
        bar, root = placed.bar, _point_at(placed, span * (0.3 + 0.6 * n / len(kinds)))
        text = sized(bar, f"{len(others) + 1}×{bar.count}" if others else bar.count, bar.spacing)
        upper = root[1] > -h / 2
        clear = k * (-root[1] if upper else root[1] + h)
        lead(sketch, root, [UP if upper else -UP], [text], body, clear - 3)


def _point_at(placed: Placed, x: float) -> Array:
    """A point on a set's bars, near a station."""
    if placed.is_link:
        path = placed.paths[np.abs(placed.paths[:, :, 0].mean(axis=1) - x).argmin(), :, ::2]
        low, high = path[[path[:, 1].argmin(), path[:, 1].argmax()]]
        return np.asarray(0.85 * low + 0.15 * high)
    return np.array([x, placed.crossings(x)[:, 1].max()])


def _station(lintel: Lintel) -> float:
    """Near a face, where the diagonals are well apart."""
    return lintel.span / 10


def lintel_section(lintel: Lintel) -> View:
    b, h, at = lintel.beam.section.b, lintel.beam.section.h, _station(lintel)
    links = [
        Placed(p.bar, p.paths[[np.abs(p.paths[:, :, 0].mean(axis=1) - at).argmin()]])
        for p in sorted(lintel.cage, key=_is_tilted)
        if p.is_link
    ]
    outline = shapely.box(-b / 2, -h, b / 2, 0)
    section = cut(outline, lintel.cage, Zone(tuple(links)), at)
    return section_view(lintel.job, column_section, section, "a", SECTION_SCALE)
