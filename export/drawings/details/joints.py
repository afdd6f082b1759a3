"""Joints of beams and columns: one of each form, in plan and in section."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Bar
from ....model.arrays import Array
from ....model.grouping import grouped
from ..drafting.clearances import Obstacle
from ..drafting.figures import MEDIUM, XY, Circle, Layer, Text, View
from ..drafting.layout import Detail
from ..drafting.leaders import Callout, lead
from ..drafting.sketch import Sketch
from ..job import INK, Job, millimetres
from .cage import Placed, upright, zones
from .captions import captioned
from .elevation import concrete_with_breaks
from .joint_setting import IN_LINE, Arm, Joint, joints
from .sections import SMALLEST_DOT, in_rows, section_mark, section_name
from .shapes import bent

SCALE = 20
SHOWN = 0.35  # m of each member, beyond the joint
UP = np.array([0.0, 1.0])


def joint_details(job: Job) -> list[Detail]:
    forms = grouped(joints(job), Joint.form).values()
    return [_detail(alike, number) for number, alike in enumerate(forms, 1)]


def _detail(alike: Sequence[Joint], number: int) -> Detail:
    job, words = alike[0].job, alike[0].job.words.of("joints")
    joint = max(alike, key=Joint.steel)
    first = max(joint.arms, key=lambda arm: round(abs(arm.way[0]), 3))
    crossing = [arm for arm in joint.arms if abs(arm.way @ first.way) < IN_LINE]
    cuts = dict(zip(map(section_name, range(2)), (first, *crossing), strict=False))
    views = [_titled(_plan(joint, cuts), words.plan).moved((0.0, -1000 / SCALE * joint.depth / 2))]
    views += [_titled(_section(joint, arm), f"{name}–{name}") for name, arm in cuts.items()]
    members = joint.column.id, *(arm.beam.id for arm in joint.arms)
    names = [job.flagged(name, name)[0] for name in members]
    text = words.scale.format(scale=SCALE, column=names[0], beams=", ".join(names[1:]))
    lines = [(text, INK[min(map(job.status, members))])]
    if others := [each.column.id for each in alike if each is not joint]:
        lines.append((words.like.format(names=", ".join(others)), Layer.TEXT))
    rows = in_rows(views, math.inf)
    views = list(captioned(rows, words.joint.format(number=number), lines))
    return Detail(tuple(views), members, (joint.column.storey,), copies=0)


def _titled(sketch: Sketch, name: str) -> View:
    sketch.add(Text(name, (0.0, sketch.extent.top + 3), height=MEDIUM, bold=True))
    return sketch.view()


def _plan(joint: Joint, cuts: dict[str, Arm]) -> Sketch:
    sketch, axes = Sketch(SCALE), joint.axes(next(iter(cuts.values())).way)
    column = joint.in_plan(joint.column.footprint, axes)
    stubs, breaks, tips = [], [], {}
    for arm in joint.arms:
        tip = arm.root[:2] + (joint.face(arm) + SHOWN) * arm.way
        axis = joint.in_plan(shapely.LineString([arm.root[:2], tip]), axes)
        stubs.append(axis.buffer(arm.beam.section.b / 2, cap_style="flat"))
        tips[arm], way = shapely.get_coordinates(axis)[1], axes[:2, :2] @ arm.way
        aside = arm.beam.section.b / 2 * way[::-1] * (-1, 1)
        breaks.append((tuple(tips[arm] - aside), tuple(tips[arm] + aside)))
    body = shapely.union_all([column, *stubs])
    sketch.fill(Layer.SHADE, column)
    concrete_with_breaks(sketch, body, breaks)
    tops = (bar for arm in joint.arms for bar in arm.bars if bar.role == "top")
    _draw_bars(sketch, joint.cage(tops, axes), (0, 1), body)
    own = joint.cage(joint.job.bars_of([joint.column.id]), axes)
    for zone in zones(upright(own))[-1:]:
        _draw_bars(sketch, _level(zone.links), (0, 1), body)
    for placed in upright(own):
        _draw_dots(sketch, placed.bar, () if placed.is_link else placed.crossings(-joint.depth))
    for name, arm in cuts.items():
        way = axes[:2, :2] @ joint.axes(arm.way)[0, :2]
        reach = (shapely.get_coordinates(body) - tips[arm]) @ way
        ends = sketch.paper([tips[arm] + at * way for at in (reach.max(), reach.min())])
        section_mark(sketch, name, (ends[0], ends[1]), math.degrees(math.atan2(*way[::-1])) - 90)
    for arm, tip in tips.items():
        way = axes[:2, :2] @ arm.way
        at = tip + (arm.beam.section.b / 2 + 0.05) * way[::-1] * (-1, 1)
        angle, anchor = (0, way[0] < 0) if abs(way[0]) > 0.7 else (90, way[1] < 0)
        spots = sketch.paper([at - shift * way for shift in (0.25, 0.15, 0.0)])
        sketch.place([Text(arm.beam.id, spot, float(anchor), angle)] for spot in spots)
    return sketch


def _level(cage: Iterable[Placed]) -> list[Placed]:
    """The last bar of each upright set, with its height as the last coordinate again."""
    return [Placed(placed.bar, np.roll(placed.paths[-1:], -1, axis=2)) for placed in cage]


def _section(joint: Joint, along: Arm) -> Sketch:
    sketch, axes = Sketch(SCALE), joint.axes(along.way)
    arms = [arm for arm in joint.arms if abs(arm.way @ along.way) >= IN_LINE]
    body = _draw_concrete(sketch, joint, arms, axes)
    columns = [column.id for column in (joint.column, joint.above) if column]
    bars = (*joint.job.bars_of(columns), *(bar for arm in arms for bar in arm.bars))
    _draw_bars(sketch, [p for p in joint.cage(bars, axes) if p.bar.role != "tie"], (0, 2), body)
    for arm in (arm for arm in joint.arms if arm not in arms):
        left = np.array([-arm.way[1], arm.way[0], 0.0])
        for bar, (y, z) in (pair for each in arm.chords(joint.face(arm)).values() for pair in each):
            _draw_dots(sketch, bar, [joint.local(arm.root + y * left + (0, 0, z), axes)[::2]])
    avoid = Obstacle(body, sketch.per_metre)
    for arm in arms:
        at = joint.face(arm) + 0.7 * SHOWN
        x, _, top = joint.local(arm.at(at), axes)
        for is_top, chord in arm.chords(at).items():
            z = (max if is_top else min)(point[1] for _, point in chord)
            out = np.array([0.6 * np.sign(x), 0.8 if is_top else -0.8])
            lead(sketch, np.array([x, top + z]), [out], _counted(bar for bar, _ in chord), avoid)
    _label_column(sketch, joint, axes, avoid)
    return sketch


def _draw_concrete(sketch: Sketch, joint: Joint, arms: Sequence[Arm], axes: Array) -> BaseGeometry:
    parts, bottom = [], -joint.depth - SHOWN
    breaks: list[tuple[XY, XY]] = []
    for column, far in ((joint.column, bottom), (joint.above, SHOWN)):
        if column:
            outline = column.outline_at(column.head if far < 0 else column.foot)
            left, _, right, _ = joint.in_plan(outline, axes).bounds
            parts.append(shapely.box(left, min(far, 0.0), right, max(far, 0.0)))
            breaks.append(((left, far), (right, far)))
    for arm in arms:
        tip = arm.at(joint.face(arm) + SHOWN)
        x, _, top = joint.local(tip, axes).tolist()
        parts.append(shapely.box(min(x, 0.0), top - arm.beam.section.h, max(x, 0.0), top))
        breaks.append(((x, top - arm.beam.section.h), (x, top)))
    concrete_with_breaks(sketch, body := shapely.union_all(parts), breaks)
    left, _, right, _ = parts[0].bounds
    sketch.chain(sketch.paper([(left, bottom), (right, bottom)]), -5.0)
    edge = body.bounds[0] - 0.03
    _, soffit, _, top = min((part.bounds for part in parts[-len(arms) :]), key=lambda b: b[0])
    sketch.chain(sketch.paper([(edge, soffit), (edge, top)]), 2.5)
    return body


def _label_column(sketch: Sketch, joint: Joint, axes: Array, avoid: Obstacle) -> None:
    cage = upright(joint.cage(joint.job.bars_of([joint.column.id]), axes))
    below, diagonal = -joint.depth - 0.8 * SHOWN, np.array([0.8, -0.6])
    bars = [(p.bar, x) for p in cage if not p.is_link for x, _ in p.crossings(below).tolist()]
    if bars:
        root = np.array([max(x for _, x in bars), below])
        lead(sketch, root, [diagonal], _counted(bar for bar, _ in bars), avoid)
    for zone in zones(cage)[-1:]:
        hoop, text = zone.links[0], f"Ø{zone.links[0].bar.shape.diameter}/{zone.spacing}"
        root = np.array([0.3 * hoop.paths[-1, :, 1].min(), zone.reach[1]])
        ways = [np.array([-0.6, 0.8]), UP, np.array([0.6, 0.8])]
        lead(sketch, root, ways, [(mark, text) for mark in zone.marks], avoid, clear=4.0)


def _counted(bars: Iterable[Bar]) -> list[Callout]:
    marks = grouped(bars, lambda bar: bar.mark)
    return [(mark, f"{len(each)}Ø{each[0].shape.diameter}") for mark, each in marks.items()]


def _draw_bars(
    sketch: Sketch, cage: Iterable[Placed], plane: tuple[int, int], within: BaseGeometry
) -> None:
    for placed, path in _distinct(cage, plane, within.bounds):
        layer = Layer.HOOP_RUN if placed.is_link else Layer.BAR
        if placed.is_link and plane[1] == 2:  # seen edge on
            line = shapely.LineString([path.min(axis=0), path.max(axis=0)])
        else:
            line = shapely.LineString(bent(path.tolist(), placed.bar.shape, 1e-3))
        sketch.outline(layer, shapely.clip_by_rect(line, *within.bounds))


def _distinct(
    cage: Iterable[Placed], plane: tuple[int, int], bounds: tuple[float, ...]
) -> Iterator[tuple[Placed, Array]]:
    """The bars that reach into a window, but for those that hide behind others."""
    seen = set()
    left, bottom, right, top = bounds
    for placed in cage:
        flat = placed.paths[:, :, plane]
        xs = flat[:, :, 0]
        if xs.min() >= right or xs.max() <= left:  # as most bars of a long line are
            continue
        near = ((flat.min(axis=1) < (right, top)) & (flat.max(axis=1) > (left, bottom))).all(axis=1)
        for path, rounded in zip(flat[near], millimetres(flat[near]), strict=True):
            if (key := rounded.tobytes()) not in seen:
                seen.add(key)
                yield placed, path


def _draw_dots(sketch: Sketch, bar: Bar, places: Iterable[Array]) -> None:
    radius = max(sketch.per_metre * bar.shape.diameter / 2000, SMALLEST_DOT)
    sketch.add(*(Circle(Layer.BAR, sketch.paper([at])[0], radius, filled=True) for at in places))
