"""The plans of each set of alike floors."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ....design.bars import Bar
from ....model.grouping import grouped
from ..details.captions import captioned
from ..details.grid import draw_grid
from ..details.plans import Floor, depth_of, draw_floor, floor_of, largest_that_fits
from ..details.tags import Tag, places
from ..drafting.clearances import Obstacle
from ..drafting.figures import LARGE, SMALL, Layer
from ..drafting.layout import Detail, pack
from ..drafting.sketch import Sketch
from ..job import Job, fingerprints
from ..margin import Draft, corner_height
from ..wording import Wording
from .ribs import draw_voids, in_each_rib, rib_sections
from .sets import BarSet, draw_links, draw_sets, joined

CROWDED = 90  # sets on one plan, beyond which each direction has its own


@dataclass(frozen=True)
class _Plan:
    floors: Sequence[Floor]
    layer: str
    sets: Sequence[BarSet]
    words: Wording

    def at(self, scale: int) -> Detail:
        floor, job, sketch = self.floors[0], self.floors[0].job, Sketch(scale)
        plan = draw_floor(sketch, floor)
        draw_voids(sketch, floor.slabs)
        draw_grid(sketch, job.building.grid, plan)
        for each in self.sets:
            if each.bar.role in ("link", "hoop"):
                draw_links(sketch, each)
        straight = [each for each in self.sets if each.bar.role not in ("link", "hoop")]
        draw_sets(sketch, straight, job.building.grid, floor.held, self._obstacle(sketch))
        for slab in floor.slabs:
            name = slab.id.replace(floor.number, "n", 1) if len(self.floors) > 1 else slab.id
            name, layer = job.flagged(name if floor.number else slab.id, slab.id, short=True)
            tag = Tag((name, job.words.thickness.format(thickness=depth_of(slab))), layer, SMALL)
            sketch.place(places(sketch, slab, slab.outline, tag))
        storeys = tuple(each.storey for each in self.floors)
        name = self.words.plan.format(
            layer=self.layer, floors=job.storey_range(storeys), scale=scale
        )
        lines = [(f"n = {f.number}: {job.storey_name(f.storey)}", Layer.TEXT) for f in self.floors]
        views = captioned([sketch.view()], name, lines if len(lines) > 1 else [], LARGE)
        members = tuple(slab.id for each in self.floors for slab in each.slabs)
        return Detail(views, members, storeys, len(storeys))

    def _obstacle(self, sketch: Sketch) -> Obstacle:
        floor = self.floors[0]
        key = Obstacle, floor.storey, sketch.scale
        return floor.job.once(key, lambda: Obstacle(floor.held, sketch.per_metre))


def slab_drafts(job: Job) -> list[Draft]:
    floors = [floor_of(job, storey) for storey in range(len(job.building.storeys))]
    words = job.words.of("slabs")
    ribbed = any(slab.ribs for slab in job.building.slabs)
    key = (*words.lines("key"), *(words.lines("rib_key") if ribbed else ()))
    kept, drafts = corner_height(key, job), []
    for alike in grouped(filter(_bars, floors), _signature).values():
        plans = (_Plan(alike, layer, sets, words) for layer, sets in _layers(alike[0], words))
        name = words.sheet.format(floors=job.storey_range(floor.storey for floor in alike))
        details = [largest_that_fits(alike[0], plan.at, kept) for plan in plans]
        details += rib_sections(job, alike[0].slabs, tuple(floor.storey for floor in alike))
        for page in pack(details, kept):
            if len(page.details) == 1:
                page.centre()
            drafts.append(Draft(page, "slabs", name, key))
    return drafts


def _bars(floor: Floor) -> list[Bar]:
    return floor.job.bars_of(slab.id for slab in floor.slabs)


def _signature(floor: Floor) -> Hashable:
    bars, level = _bars(floor), (0.0, 0.0, floor.job.building.elevation(floor.storey))
    paths = [bar.path for bar in bars]
    firsts = fingerprints(np.concatenate(paths) - level, map(len, paths))
    spreads = fingerprints(np.array([bar.offsets[-1] for bar in bars]), [1] * len(bars))
    sets = zip(bars, firsts, spreads, strict=True)
    return floor.signature, frozenset((bar.mark, bar.count, *where) for bar, *where in sets)


def _layers(floor: Floor, words: Wording) -> Iterator[tuple[str, list[BarSet]]]:
    by_role = grouped(_bars(floor), lambda bar: bar.role)
    slabs = {slab.id: slab for slab in floor.slabs}
    edges = [
        BarSet(bar, words.link if bar.shape.tails else words.u_bar)
        for bar in by_role.get("edge", ())
    ]
    edges += [BarSet(bar, words.both_faces) for bar in by_role.get("trimmer", ())]
    bottom = _layered(joined(by_role.get("bottom", [])), floor.job.words.bottom_layer, -1)
    for each in bottom:
        each.abreast = in_each_rib(each.bar, slabs[each.bar.member])
    top = _layered(joined(by_role.get("top", [])), floor.job.words.top_layer, 1)
    for name, sets in ((words.bottom, bottom + edges), (words.top, top)):
        if len(sets) > CROWDED:
            for axis, way in enumerate((words.across, words.up)):
                yield way.format(layer=name), [each for each in sets if each.axis == axis]
        elif sets:
            yield name, sets
    if in_ribs := by_role.get("hoop"):
        yield words.rib_links, [BarSet(bar, "") for bar in in_ribs]
    if at_columns := [*by_role.get("link", ()), *by_role.get("integrity", ())]:
        yield words.punching, [BarSet(bar, "") for bar in at_columns]


def _layered(bars: list[Bar], letter: str, outward: int) -> list[BarSet]:
    """A set is in the second layer if most of the bars that cross it lie outside it."""
    sets = [BarSet(bar, "") for bar in bars]
    if not sets:
        return []
    ends = np.array([each.ends for each in sets])
    last = ends + np.array([each.spread for each in sets])[:, None]
    figures = np.asarray(shapely.convex_hull(shapely.linestrings(np.hstack([ends, last]))))
    axes = np.array([each.axis for each in sets])
    levels = np.array([outward * max(bar.path[:, 2].tolist()) for bar in bars])
    own, other = shapely.STRtree(figures).query(figures, "intersects")
    crossing = axes[own] != axes[other]
    own, other = own[crossing], other[crossing]
    shared = shapely.area(shapely.intersection(figures[own], figures[other])) + 1e-6
    covered = np.bincount(own, shared * np.sign(levels[other] - levels[own]), len(sets))
    for each, under in zip(sets, covered.tolist(), strict=True):
        each.note = f"{letter}{1 + (under > 0)}"
    return sets
