"""What the elevations of beams and columns share: the concrete, and the bars in place.

Everything is set out along the member and across it. A column is a beam turned through 90°.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from statistics import fmean

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Shape
from ....model.arrays import Array
from ..drafting.clearances import Quad
from ..drafting.figures import XY, Layer, Line, bearing, midway, step, unit_vector
from ..drafting.sketch import Sketch, parts_of
from ..job import millimetres
from .cage import Placed
from .shapes import bent

WEB = ("side", "inclined")  # the roles of the bars between a beam's top and bottom ones
END_STROKE = 1.0  # mm
AT_FACE = 0.005  # m
SEAM = 0.001  # m: half the widest gap that round-off leaves between blocks of concrete

Straight = tuple[XY, XY]


class Elevation:
    def __init__(self, scale: int, angle: float) -> None:
        self.sketch = Sketch(scale)
        self.angle = angle
        self.k = self.sketch.per_metre
        self._way = unit_vector(angle)

    def at(self, along: float, across: float) -> XY:
        """The point at some metres along the member, and some paper millimetres to its left."""
        along, (cos, sin) = self.k * along, self._way
        return along * cos - across * sin, along * sin + across * cos

    def bars(self, cage: Sequence[Placed], side: int, window: tuple[float, float]) -> None:
        """Bars in place. `side` is the coordinate of the cage that is seen across the member."""
        low, high = window
        seen: dict[bytes, tuple[Array, Shape]] = {}
        for placed in cage:
            flat = placed.paths[:, :, : side + 1 : side]
            if placed.bar.role == "hoop":
                self._hoops(flat, low, high)
            elif not placed.is_link and placed.reach[0] < high and low < placed.reach[1]:
                for path, rounded in zip(flat, millimetres(flat), strict=True):
                    seen[rounded.tobytes()] = path, placed.bar.shape
        # Bars in the web hide behind no others, and their ends need no strokes.
        webs = {p.bar.shape for p in cage if p.bar.role in WEB}
        paths = [(path.tolist(), shape) for path, shape in seen.values()]
        centre = fmean([fmean([y for _, y in path]) for path, _ in paths] or [0.0])
        for path, shape in paths:
            for part in _clipped(bent(path, shape, 1e-3), low, high):
                self.sketch.line(Layer.BAR, *self._points(part))
            for tip, inner in ((path[0], path[1]), (path[-1], path[-2])):
                if shape not in webs and low < tip[0] < high and abs(tip[0] - inner[0]) > AT_FACE:
                    self._end_stroke(self._points([tip])[0], inner[0] > tip[0], centre >= tip[1])

    def _hoops(self, flat: Array, low: float, high: float) -> None:
        """Each is seen edge on, across its box. The others are copies of the first."""
        columns = flat.transpose(2, 1, 0)  # by coordinate, corner and hoop
        xs, ys = flat[0].T.tolist()
        lefts, rights = (columns[0, xs.index(x)].tolist() for x in (min(xs), max(xs)))
        if max(lefts) < low or high < min(lefts):
            return
        bottoms, tops = (columns[1, ys.index(y)].tolist() for y in (min(ys), max(ys)))
        near = self._points(zip(lefts, bottoms, strict=True))
        far = self._points(zip(rights, tops, strict=True))
        self.sketch.figures += [
            Line(Layer.HOOP_RUN, (start, end))
            for left, start, end in zip(lefts, near, far, strict=True)
            if low <= left <= high
        ]

    def _end_stroke(self, tip: XY, is_onward: bool, is_leftward: bool) -> None:
        """ISO 3766 marks a straight end that other bars hide with a short oblique stroke."""
        along, across = (END_STROKE if way else -END_STROKE for way in (is_onward, is_leftward))
        self.sketch.line(Layer.BAR, tip, step(tip, self.angle, along, across))

    def _points(self, metres: Iterable[XY]) -> list[XY]:
        """From metres along the member and across it."""
        k, (cos, sin) = self.k, self._way
        if not self.angle:
            return [(k * x, k * y) for x, y in metres]
        return [(k * x * cos - k * y * sin, k * x * sin + k * y * cos) for x, y in metres]


def _clipped(points: Sequence[XY], low: float, high: float) -> list[Sequence[XY]]:
    if low < min(along := [x for x, _ in points]) and max(along) < high:
        return [points]
    inside = shapely.clip_by_rect(shapely.linestrings(points), low, -1e3, high, 1e3)
    return [shapely.get_coordinates(part).tolist() for part in parts_of(inside)]


def concrete_with_breaks(sketch: Sketch, body: BaseGeometry, cuts: Sequence[Straight]) -> None:
    """An outline in metres, with a break line on each cut."""
    _draw_edges(sketch, _edges(body, cuts), cuts)


def blocks_with_breaks(sketch: Sketch, blocks: Sequence[Quad], cuts: Sequence[Straight]) -> None:
    """The same, for blocks that are cast as one."""
    _draw_edges(sketch, _edges_of_blocks(tuple(blocks), tuple(cuts)), cuts)


@lru_cache(maxsize=256)  # members that differ in their bars often stand in the same concrete
def _edges_of_blocks(blocks: tuple[Quad, ...], cuts: tuple[Straight, ...]) -> BaseGeometry:
    return _edges(shapely.union_all(shapely.polygons(np.array(blocks))), cuts)


def _edges(body: BaseGeometry, cuts: Sequence[Straight]) -> BaseGeometry:
    body = body.buffer(SEAM, join_style="mitre").buffer(-SEAM, join_style="mitre")
    ends = shapely.MultiLineString(list(cuts))
    return shapely.line_merge(body.boundary.difference(ends.buffer(SEAM / 10, cap_style="flat")))


def _draw_edges(sketch: Sketch, edges: BaseGeometry, cuts: Sequence[Straight]) -> None:
    sketch.outline(Layer.CONCRETE, edges)
    sketch.add(*[break_line(*sketch.paper(cut)) for cut in cuts])


def break_line(start: XY, end: XY) -> Line:
    angle = bearing(start, end)
    kink = [(-0.7, 0.0), (-0.35, 0.9), (0.35, -0.9), (0.7, 0.0)]
    zigzag = [step(midway(start, end), angle, *point) for point in kink]
    return Line(Layer.LEADER, (step(start, angle, -1), *zigzag, step(end, angle, 1)))
