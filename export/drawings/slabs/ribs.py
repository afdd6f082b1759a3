"""Ribbed and waffle slabs: their voids on a plan, and a section across the ribs."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ....design.bars import Bar
from ....model.building import Slab
from ....model.grouping import grouped
from ....model.ribs import Rib
from ..details.captions import captioned
from ..drafting.figures import Circle, Layer, Line
from ..drafting.layout import Detail
from ..drafting.sketch import Sketch, callout
from ..job import Job, mm

SCALE = 10
SHOWN = 2  # ribs in a section
CLEAR = 9.0  # mm on paper from the concrete to a callout


class _Cut(NamedTuple):
    """Across the middle ribs along an axis, through a void."""

    slab: Slab
    axis: int
    at: float
    ribs: list[Rib]

    @property
    def band(self) -> tuple[float, float]:
        return self.ribs[0].low, self.ribs[-1].high


def draw_voids(sketch: Sketch, slabs: Sequence[Slab]) -> None:
    for slab in slabs:
        for void in shapely.get_parts(slab.ribs.voids) if slab.ribs else ():
            sketch.guide(Layer.OPENING, *sketch.paper(void.exterior.coords))


def in_each_rib(bar: Bar, slab: Slab) -> int:
    """How many bars of a bottom set lie side by side in one rib; 0 if they are not rib bars."""
    if slab.ribs is None or bar.role != "bottom":
        return 0
    axis = int(np.ptp(bar.path[:, :2], axis=0).argmax())
    if bar.spacing != mm(slab.ribs.spacing[axis]):
        return 0
    across = bar.offsets[:, 1 - axis]
    return int((across - across.min() < slab.ribs.width[axis]).sum())


def rib_sections(job: Job, slabs: Sequence[Slab], storeys: tuple[int, ...]) -> Iterator[Detail]:
    """One for each kind of rib on a floor, with the bars of the first slab that has it."""

    def kind(cut: _Cut) -> Hashable:
        ribs, axis = cut.slab.ribs, cut.axis
        return ribs and (
            cut.slab.thickness,
            ribs.topping,
            ribs.width[axis],
            ribs.spacing[axis],
            axis,
        )

    words = job.words.of("slabs")
    bars = job.bars_of(slab.id for slab in slabs)
    for cuts in grouped((cut for slab in slabs for cut in _cuts(slab)), kind).values():
        name = words.ribs.format(axis="xy"[cuts[0].axis], slab=cuts[0].slab.id, scale=SCALE)
        like = words.like_ribs.format(names=", ".join(cut.slab.id for cut in cuts))
        views = captioned([_section(cuts[0], bars).view()], name, [(like, Layer.TEXT)])
        yield Detail(views, (), storeys)


def _cuts(slab: Slab) -> Iterator[_Cut]:
    if slab.ribs is None or slab.ribs.angle:
        return
    voids = shapely.get_parts(slab.ribs.voids)
    middle = voids[shapely.distance(shapely.centroid(voids), slab.outline.centroid).argmin()]
    place = middle.centroid.coords[0]
    for axis in slab.ribs.spans:
        nearest = sorted(slab.ribs.lines(axis), key=lambda rib: abs(rib.middle - place[1 - axis]))
        yield _Cut(slab, axis, place[axis], sorted(nearest[:SHOWN]))


def _section(cut: _Cut, bars: Sequence[Bar]) -> Sketch:
    sketch, slab, (left, right) = Sketch(SCALE), cut.slab, cut.band
    assert slab.ribs is not None
    h, topping, half = slab.thickness, slab.ribs.topping, slab.ribs.width[cut.axis] / 2
    webs = [shapely.box(rib.middle - half, -h, rib.middle + half, 0) for rib in cut.ribs]
    concrete = shapely.union_all([shapely.box(left, -topping, right, 0), *webs])
    sketch.fill(Layer.SHADE, concrete)
    sketch.outline(Layer.CUT, concrete)
    first, last = (rib.middle for rib in (cut.ribs[0], cut.ribs[-1]))
    edges = [first - half, first + half, last - half, last + half]
    sketch.chain(sketch.paper([(x, -h) for x in edges]), -2 * CLEAR)
    sketch.chain(sketch.paper([(left, z) for z in (-h, -topping, 0.0)]), CLEAR)
    called = 0
    for bar in (bar for bar in bars if bar.role in ("top", "bottom")):
        called += _draw_cut(sketch, cut, bar, called)
    return sketch


def _draw_cut(sketch: Sketch, cut: _Cut, bar: Bar, row: int) -> bool:
    """As dots where the section cuts them, or as a line if they lie across the topping."""
    (left, right), axis, paths, top = cut.band, cut.axis, bar.paths, bar.role == "top"
    z = float(bar.path[:, 2].max() if top else bar.path[:, 2].min()) - cut.slab.top
    low, high = paths[..., :2].min(axis=1), paths[..., :2].max(axis=1)
    seen = (low[:, 1 - axis] < right) & (left < high[:, 1 - axis])
    if np.ptp(bar.path[:, axis]) > np.ptp(bar.path[:, 1 - axis]):
        seen &= (low[:, axis] < cut.at) & (cut.at < high[:, axis])
        points = sketch.paper([(x, z) for x in low[seen, 1 - axis]]) if seen.any() else ()
        radius = bar.shape.diameter / 2 / SCALE
        sketch.add(*(Circle(Layer.BAR, point, radius, True) for point in points))
    elif top and (seen & (np.abs(low[:, axis] - cut.at) < (bar.spacing or 0) / 1000)).any():
        ends = max(left, low[seen, 1 - axis].min()), min(right, high[seen, 1 - axis].max())
        sketch.line(Layer.BAR, *sketch.paper([(x, z) for x in ends]))
        points = sketch.paper([(ends[0] + (ends[1] - ends[0]) * 0.55, z)])
    else:
        return False
    if not points:
        return False
    root, count = points[row % len(points) if top else 0], in_each_rib(bar, cut.slab)
    text = f"{count}Ø{bar.shape.diameter}" if count else f"Ø{bar.shape.diameter}/{bar.spacing}"
    rises = (CLEAR, 1.6 * CLEAR, 2.2 * CLEAR) if top else (CLEAR / 2, CLEAR, 1.5 * CLEAR)
    tips = ((root[0] + (4.0 if top else 2 * CLEAR), root[1] + rise) for rise in rises)
    sketch.place((Line(Layer.LEADER, (root, tip)), *callout(bar.mark, text, tip)) for tip in tips)
    return True
