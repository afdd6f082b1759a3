"""Footings: a plan of the bars at each face, and a section each way."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Bar
from ....design.members.footings.blocks import Block, blocks
from ....model.arrays import Array
from ....model.building import Column, Wall
from ....model.grouping import grouped
from ..details.cage import Placed, cage_signature, place
from ..details.captions import captioned
from ..drafting.clearances import Obstacle
from ..drafting.figures import Circle, Layer, Line, Text, View, box_of
from ..drafting.layout import Detail, pack
from ..drafting.leaders import range_line
from ..drafting.sketch import Sketch, bubble, callout, outwards
from ..job import Job, fingerprint, level, mm
from ..margin import Draft, corner_height
from ..wording import Wording

SCALES = ((25, 3.6), (50, 16.0), (100, 34.0), (200, 70.0), (500, np.inf))  # with the longest side
STUB = 0.5  # m of each column or wall that a section shows
GAP = 10.0  # mm between views
DOT = 0.3  # mm: the least radius of a cut bar


def bar_text(bar: Bar) -> str:
    pitch = f"/{bar.spacing}" if bar.spacing and bar.count > 1 else ""
    return f"{bar.count}Ø{bar.shape.diameter}{pitch} L={bar.shape.length}"


@dataclass(frozen=True, eq=False)
class _Footing:
    """A block in its own coordinates, with heights from its underside."""

    job: Job
    block: Block

    @property
    def names(self) -> list[str]:
        return [footing.id for footing in self.block.footings]

    @property
    def words(self) -> Wording:
        return self.job.words.of("footings")

    @property
    def _frame(self) -> tuple[Array, Array]:
        axes = np.eye(3)
        axes[:2, :2] = self.block.axes
        return self.block.centre, axes

    @cached_property
    def cage(self) -> list[Placed]:
        return place(self.job.bars_of(self.names), *self._frame)

    @cached_property
    def _standing(self) -> list[Column | Wall]:
        building, names = self.job.building, set(self.names)
        columns = [column for column in building.columns if column.stands_on in names]
        return [*columns, *(wall for wall in building.walls if names & set(wall.stands_on))]

    @cached_property
    def stems(self) -> BaseGeometry:
        feet = [
            m.outline_at(m.foot) if isinstance(m, Column) else m.outline for m in self._standing
        ]
        return shapely.transform(shapely.union_all(feet), self.block.local)

    @cached_property
    def starters(self) -> list[Placed]:
        bars = self.job.bars_of(member.id for member in self._standing)
        feet = {m.id: m.foot[2] for m in self._standing if isinstance(m, Column)}

        def starts(bar: Bar) -> bool:  # a stub's own bars come out of the footing
            below = (
                bar.role == "vertical"
                and bar.path[:, 2].min() < feet.get(bar.member, -np.inf) - 0.05
            )
            return bar.role == "starter" or bool(below)

        return place(filter(starts, bars), *self._frame)

    @cached_property
    def cut(self) -> Array:
        """Where the sections cross: in the stem that is nearest to the middle."""
        parts = [part for part in shapely.get_parts(self.stems) if part.area]
        nearest = min(parts, key=shapely.Point(0, 0).distance, default=self.block.plan)
        return np.array(nearest.representative_point().coords[0])

    def signature(self) -> Hashable:
        shapes = (
            fingerprint(shapely.get_coordinates(g.normalize()))
            for g in (self.block.plan, self.stems)
        )
        status = self.job.traits(self.names[0])
        levels = fingerprint([self.block.top, self.block.depth, *self.block.axes[0]])
        return *shapes, cage_signature(self.job.bars_of(self.names), *self._frame), status, levels


def footing_drafts(job: Job) -> list[Draft]:
    reinforced = [f for f in job.building.footings if f.id in job.verdicts]
    found = (_Footing(job, block) for block in blocks(reinforced, ()))
    alike = grouped((each for each in found if job.bars_of(each.names)), _Footing.signature)
    words = job.words.of("footings")
    key = words.lines("key")
    pages = pack([_detail(group) for group in alike.values()], corner_height(key, job))
    return [Draft(page, "footings", words.sheet, key) for page in pages]


def _detail(group: Sequence[_Footing]) -> Detail:
    footing, job, block = group[0], group[0].job, group[0].block
    scale = next(scale for scale, longest in SCALES if block.sides.max() <= longest)
    faces = [face for face in ("bottom", "top") if any(p.bar.role == face for p in footing.cage)]
    plans = [_plan(footing, face, scale) for face in faces]
    sections = [_section(footing, axis, scale) for axis in (0, 1)]
    views = beside(plans, 0.0, 0.0)
    if len(plans) > 1:
        views += beside(sections, 0.0, box_of(views).bottom - GAP)
    else:
        for section in sections:
            views += beside([section], 0.0, box_of(views).bottom - GAP / 2)
    names = [name for each in group for name in each.names]
    title, layer = job.flagged(footing.words.footing.format(name=", ".join(names)), names[0])
    facts = footing.words.levels.format(
        depth=mm(block.depth),
        top=level(block.top),
        bottom=level(block.top - block.depth),
        scale=scale,
    )
    lines = [(". ".join([facts, *job.concrete_note(names)]), layer)]
    if len(group) > 1:
        lines.append((job.words.copies.format(count=len(group)), Layer.TEXT))
    if turn := round(float(np.degrees(np.arcsin(block.axes[0, 1]))), 1):
        lines.append((job.words.turned.format(degrees=turn), Layer.TEXT))
    if block.footings[0].proposed:
        lines.append((footing.words.proposed, Layer.CAUTION))
    storeys = (block.footings[0].storey,)
    return Detail(captioned(views, title, lines), tuple(names), storeys, len(group))


def beside(views: Sequence[View], left: float, top: float) -> list[View]:
    placed = []
    for view in views:
        box = box_of([view])
        placed.append(view.moved((left - box.left, top - box.top)))
        left += box.width + GAP
    return placed


def _axis(placed: Placed) -> int:
    return int(np.ptp(placed.paths[0, :, :2], axis=0).argmax())


def _height(placed: Placed) -> float:
    """Of the straight part."""
    heights = placed.paths[0, :, 2]
    return float(heights.min() if placed.bar.role == "bottom" else heights.max())


def _layer_names(sets: Sequence[Placed], face: str, words: Wording) -> dict[Placed, str]:
    """B1 for the outer layer of the bottom face, B2 for the next, and so on."""
    heights = {placed: mm(_height(placed)) for placed in sets}
    ranked = sorted(set(heights.values()), reverse=face == "top")
    letter = words.top_layer if face == "top" else words.bottom_layer
    return {placed: f"{letter}{ranked.index(height) + 1}" for placed, height in heights.items()}


def _plan(footing: _Footing, face: str, scale: int) -> View:
    sketch, plan = Sketch(scale), footing.block.plan
    sketch.fill(Layer.SOLID, footing.stems)
    sketch.outline(Layer.CONCRETE, plan)
    left, bottom, right, top = plan.bounds
    stem = footing.stems.bounds if len(shapely.get_parts(footing.stems)) == 1 else ()
    xs, ys = (sorted([plan.bounds[a], *stem[a::2], plan.bounds[a + 2]]) for a in (0, 1))
    for points, offset in (([(x, bottom) for x in xs], -5), ([(left, y) for y in ys], 5)):
        spots = sketch.paper(points)
        sketch.chain(spots, offset)
        if len(spots) > 2:
            sketch.dimension(spots[0], spots[-1], 2.1 * offset)
    [(x, y), (far, high), (near, _)] = sketch.paper(
        [footing.cut.tolist(), (right, top), (left, top)]
    )
    sketch.add(Text("a", (far + 6.0, y), bold=True), Text("b", (x, high + 6.0), bold=True))
    sketch.line(Layer.CUT, (far + 1.0, y), (far + 4.0, y))
    sketch.line(Layer.CUT, (x, high + 1.0), (x, high + 4.0))
    title = footing.words.bottom if face == "bottom" else footing.words.top
    sketch.place([Text(title, (near, high + lift), 0.0, bold=True)] for lift in (3.0, 10.0))
    avoid = Obstacle(footing.stems, sketch.per_metre)
    sets = [placed for placed in footing.cage if placed.bar.role == face]
    layers = _layer_names(sets, face, footing.job.words)
    for axis, own in grouped(sets, _axis).items():
        for index, placed in enumerate(own):
            _draw_set(sketch, placed, axis, index, layers[placed], avoid)
        _dimension_laps(sketch, own, axis)
    return sketch.view()


def _drawn_at(placed: Placed, axis: int) -> float:
    places = np.sort(placed.paths[:, 0, 1 - axis])
    rank = (0.14 if axis == 0 else 0.86) * (len(places) - 1)
    return float(np.interp(rank, range(len(places)), places))


def _dimension_laps(sketch: Sketch, sets: Sequence[Placed], axis: int) -> None:
    for first, second in pairwise(sets):
        start, end = second.paths[0, :, axis].min(), first.paths[0, :, axis].max()
        at = _drawn_at(first, axis)
        if start < end and mm(at) == mm(_drawn_at(second, axis)):
            ends = np.array([(start, at), (end, at)])[:, :: 1 - 2 * axis]
            near, far = sketch.paper(ends)
            sketch.dimension(near, far, -5)


def _draw_set(
    sketch: Sketch, placed: Placed, axis: int, index: int, layer: str, avoid: Obstacle
) -> None:
    """Lapped lengths of one row are drawn a little apart."""
    paths, bar = placed.paths, placed.bar
    along, across = paths[0, :, axis], paths[:, 0, 1 - axis]
    at = _drawn_at(placed, axis) + index % 2 / sketch.per_metre

    def paper(points: Sequence[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
        return sketch.paper(np.array(points)[:, :: 1 - 2 * axis])

    legs = (paths[0, :, 2] - _height(placed)) * (1 if axis == 0 else -1)
    sketch.line(Layer.BAR, *paper(list(zip(along, at + legs, strict=True))))
    middle, length = (along.min() + along.max()) / 2, float(np.ptp(along))
    # A lapped bar has its range towards the lap, away from the bars that are drawn across it.
    side = -np.sign(middle) / 2 if abs(middle) > length / 5 else 1 - 2 * axis
    station = middle + 0.2 * length * side
    reach = paper([(station, across.min()), (station, across.max())])
    range_line(sketch, reach[0], reach[1], paper([(station, at)])[0])
    text, unit = f"{bar_text(bar)} {layer}", 1 / sketch.per_metre
    side = 1 if axis == 0 else -1
    spots = [
        (middle + shift * length, at + side * lift * unit)
        for lift in (3.3, -3.3, 7.0, -7.0, 11.0, -11.0)
        for shift in outwards(3, 0.1)
    ]
    sketch.place((callout(bar.mark, text, spot, 0.5, 90 * axis) for spot in paper(spots)), avoid)


def _chords(figure: BaseGeometry, axis: int, at: float) -> Iterator[tuple[float, float]]:
    line = shapely.LineString(np.array([(-1e4, at), (1e4, at)])[:, :: 1 - 2 * axis])
    for chord in shapely.get_parts(figure.intersection(line)):
        if chord.length:
            yield chord.bounds[axis], chord.bounds[axis + 2]


def _section(footing: _Footing, axis: int, scale: int) -> View:
    sketch, depth, at = Sketch(scale), footing.block.depth, footing.cut[1 - axis]
    slabs = [shapely.box(a, 0, b, depth) for a, b in _chords(footing.block.plan, axis, at)]
    stubs = [shapely.box(a, depth, b, depth + STUB) for a, b in _chords(footing.stems, axis, at)]
    concrete = shapely.union_all([*slabs, *stubs])
    sketch.fill(Layer.SHADE, concrete)
    sketch.outline(Layer.CUT, concrete)
    left, _, right, _ = concrete.bounds
    under, over = sketch.paper([(left, 0), (left, depth)])
    sketch.dimension(under, over, 5)
    shown = shapely.union_all([concrete, *(stub.buffer(0.02) for stub in stubs)])
    for stub in stubs:
        sketch.reserve(sketch.paper(stub.exterior.coords[:4]))
    for placed in footing.starters:
        near = np.abs(placed.paths[:, 0, 1 - axis] - at) < 0.3
        for path in np.unique(placed.paths[near][:, :, [axis, 2]].round(3), axis=0):
            sketch.outline(Layer.HOOP, shapely.LineString(path).intersection(shown))
    for index, placed in enumerate(footing.cage):
        across = placed.paths[:, :, 1 - axis]
        margin = (placed.bar.spacing or 0) / 1000 if _axis(placed) == axis else 0.0
        if not across.min() - margin <= at <= across.max() + margin:
            continue
        if _axis(placed) == axis:
            path = placed.paths[0][:, [axis, 2]]
            sketch.line(Layer.BAR, *sketch.paper(path))
            tip = (
                float(np.average([path[:, 0].min(), path[:, 0].max()], weights=(4, 1))),
                _height(placed),
            )
        else:
            height = _height(placed)
            dots = [(x, height) for x in placed.paths[:, 0, axis].tolist()]
            radius = max(placed.bar.shape.diameter / 2 / scale, DOT)
            sketch.add(*(Circle(Layer.BAR, dot, radius, True) for dot in sketch.paper(dots)))
            tip = dots[(4 * len(dots)) // 5 - index % 2]
        _point_at(sketch, placed.bar, tip, depth)
    name = footing.words.section.format(name="ab"[axis])
    sketch.place([Text(name, (sketch.per_metre * (left + right) / 2, -y))] for y in (10.0, 15.0))
    return sketch.view()


def _point_at(sketch: Sketch, bar: Bar, tip: tuple[float, float], depth: float) -> None:
    [(x, y)] = sketch.paper([tip])
    side, face = (-1, 0.0) if bar.role == "bottom" else (1, depth * sketch.per_metre)
    sketch.place(
        (
            Line(Layer.LEADER, ((x, y), (x + shift, face + 2.5 * side))),
            *bubble(bar.mark, (x + shift, face + 4.7 * side), Layer.MARK),
        )
        for shift in outwards(12, 3.0)
    )
