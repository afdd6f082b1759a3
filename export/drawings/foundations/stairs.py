"""Stairs: a section along each flight, with its main bars repeated clear of it."""

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import Stair
from ....model.graphs import components
from ....model.grouping import grouped
from ....model.stair_runs import Piece, Run, runs
from ..details.cage import Placed, place
from ..details.captions import captioned
from ..drafting.figures import Circle, Layer, Line, Text, View, bearing, midway, readable, step
from ..drafting.layout import Detail, pack
from ..drafting.sketch import Sketch, callout, outwards
from ..job import Job, fingerprint, level, mm
from ..margin import Draft, corner_height
from .footings import DOT, bar_text, beside

SCALE = 25
CLEAR = 0.7  # m from the section to the first bar that is repeated
ROW = 0.3  # m to the next


def stair_drafts(job: Job) -> list[Draft]:
    words = job.words.of("stairs")
    found = [run for run in runs(job.building) if all(job.bars_of([name]) for name in run.names)]
    found = [run for run in found if not run.is_landing]
    pairs = [
        (i, j)
        for i, first in enumerate(found)
        for j, second in enumerate(found[:i])
        if set(first.names) & set(second.names)
    ]
    labels = dict(zip(found, components(len(found), pairs).tolist(), strict=True))
    alike = grouped(grouped(found, labels.get).values(), lambda stair: _signature(job, stair))
    key = words.lines("key")
    pages = pack([_detail(job, group) for group in alike.values()], corner_height(key, job))
    return [Draft(page, "stairs", words.sheet, key) for page in pages]


def _names(stair: Sequence[Run]) -> list[str]:
    return list(dict.fromkeys(name for run in stair for name in run.names))


def _signature(job: Job, stair: Sequence[Run]) -> Hashable:
    bars = tuple((bar.mark, bar.count, bar.spacing) for bar in job.bars_of(_names(stair)))
    datum = stair[0].pieces[0].top
    pieces = [(p.start, p.end, p.top - datum, p.depth) for run in stair for p in run.profile]
    return bars, fingerprint(pieces), tuple(map(job.traits, _names(stair)))


def _detail(job: Job, group: Sequence[Sequence[Run]]) -> Detail:
    words, called = job.words.of("stairs"), set[int]()
    views = beside([_section(job, run, called) for run in group[0]], 0.0, 0.0)
    lines = [(words.scale.format(scale=SCALE), Layer.TEXT)]
    for stair in group:
        flagged = [job.flagged(name, name) for name in _names(stair)]
        layer = next((layer for _, layer in flagged if layer != Layer.TEXT), Layer.TEXT)
        listed, foot = ", ".join(text for text, _ in flagged), level(stair[0].pieces[0].top)
        lines.append((words.starts.format(names=listed, level=foot), layer))
    if len(group) > 1:
        lines.append((job.words.copies.format(count=len(group)), Layer.TEXT))
    names = tuple(name for stair in group for name in _names(stair))
    storeys = tuple(sorted({job.building.members[name].storey for name in names}))
    title = words.stair.format(name=", ".join(stair[0].names[0] for stair in group))
    return Detail(captioned(views, title, lines), names, storeys, len(group))


def _with_steps(piece: Piece) -> BaseGeometry:
    stair, parts = piece.member, [piece.outline]
    if isinstance(stair, Stair) and stair.riser:
        count = max(round(abs(piece.slope) * (piece.end - piece.start) / stair.riser), 1)
        for a, b in pairwise(np.linspace(piece.start, piece.end, count + 1).tolist()):
            low, high = sorted((piece.top_at(a), piece.top_at(b)))
            parts.append(shapely.Polygon([(a, low), (b, high), (a, high)]))
    return shapely.union_all(shapely.buffer(parts, 1e-3, join_style="mitre"))


def _section(job: Job, run: Run, called: set[int]) -> View:
    """`called` holds the sets that an earlier section of this stair has called out."""
    sketch, words = Sketch(SCALE), job.words.of("stairs")
    concrete = shapely.union_all([_with_steps(piece) for piece in run.profile])
    sketch.fill(Layer.SHADE, concrete)
    sketch.outline(Layer.CUT, concrete)
    axes = np.array([(*run.along, 0.0), (*run.across, 0.0), (0.0, 0.0, 1.0)])
    origin, cross = np.append(run.origin, 0.0), []
    for index, piece in enumerate(run.pieces):
        for placed in place(job.bars_of([piece.member.id]), origin, axes):
            if np.ptp(placed.paths[0, :, 0]) < np.ptp(placed.paths[0, :, 1]):
                cross.append(placed)
            elif abs(placed.paths[:, 0, 1].mean()) < run.width / 4:
                _main_bar(sketch, placed, CLEAR + ROW * (index % 2))
    for placed in cross:
        dots = placed.paths[:, placed.paths.shape[1] // 2][:, ::2]
        sketch.add(*(Circle(Layer.BAR, dot, DOT, True) for dot in sketch.paper(dots)))
        if id(placed.bar) not in called:
            called.add(id(placed.bar))
            _cross_bars(sketch, placed, dots, words.across)
    low, left = sketch.extent.bottom - 2, sketch.extent.left - 2
    joints = [run.pieces[0].start, *(piece.end for piece in run.pieces)]
    sketch.chain([(s * sketch.per_metre, low) for s in joints], -4)
    first, last = run.pieces[0], run.pieces[-1]
    foot, head = (sketch.per_metre * z for z in (first.top, last.top_at(last.end)))
    sketch.dimension((left, foot), (left, head), 4)
    names = ", ".join(f"{p.member.id} h={mm(p.thickness)}" for p in run.pieces)
    sketch.add(Text(words.section.format(names=names, width=mm(run.width)), (left, low - 12), 0.0))
    return sketch.view()


def _main_bar(sketch: Sketch, placed: Placed, clear: float) -> None:
    path, bar = placed.paths[0][:, ::2], placed.bar
    side = 1 if bar.role == "top" else -1
    sketch.line(Layer.BAR, *sketch.paper(path))
    copy = sketch.paper(path + np.array([0.0, side * clear]))
    sketch.line(Layer.BAR, *copy)
    start, end = max(pairwise(copy), key=lambda leg: math.dist(*leg))
    angle, middle = readable(bearing(start, end)), midway(start, end)
    sketch.place(
        callout(bar.mark, bar_text(bar), step(middle, angle, shift, side * 2.8), 0.5, angle)
        for shift in outwards(4, 5.0)
    )


def _cross_bars(sketch: Sketch, placed: Placed, dots: Array, across: str) -> None:
    """Written between the section and the repeated bars, and parallel to both."""
    bar, points = placed.bar, sketch.paper(dots)
    side, dot = 1 if bar.role == "top" else -1, points[len(points) // 2]
    angle, text = readable(bearing(points[0], points[-1])), f"{bar_text(bar)} {across}"
    lift = side * (12.0 if side > 0 and angle else 7.0)
    sketch.place(
        (
            Line(Layer.LEADER, (dot, step(dot, angle, 0, lift - 2 * side))),
            *callout(bar.mark, text, step(dot, angle, shift, lift), 0.5, angle),
        )
        for shift in outwards(4, 4.0)
    )
