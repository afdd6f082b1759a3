"""Draws sets of slab bars on a plan, as ISO 3766 does: one bar, and the range that it fills."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....design.bars import Bar
from ....model.arrays import Array
from ....model.building import GridAxis
from ....model.grouping import grouped
from ..drafting.clearances import Obstacle
from ..drafting.figures import XY, Circle, Layer, Line, bearing, box_around, readable, step
from ..drafting.leaders import DOT, range_line
from ..drafting.sketch import Label, Sketch, bubble_radius, callout, callout_width
from ..job import mm

SHARES = (0.35, 0.65, 0.2, 0.8, 0.5, 0.27, 0.73, 0.1, 0.9)  # of a range, at which its bar may be
SLIDES = (0.5, 0.72, 0.28, 0.88, 0.12)  # of a bar, at which its callout may be
APART = 7.0  # mm on paper between parallel bars, so that a callout fits
LIFT = 2.6  # mm from a bar to its dimension line
OFF_BAR = 0.6  # mm from a bar to the circle of its mark
DRIFT = 0.2  # m along itself, from one bar of a set to the next, beside a skew support
HOOK = 1.8  # mm
LEADERS = (5, 8, 12, 17, 23, 30)  # mm
SUPPORTED = 0.35  # m: an end this near a support or an edge needs no dimension
STRAIGHT = 0.001  # m: the ends of an axis that runs with the sheet differ by less
ROUND_OFF = 1e-6  # m

Ends = tuple[XY, XY]


class BarSet:
    """A set as it lies in plan, in metres."""

    def __init__(self, bar: Bar, note: str) -> None:
        self.bar = bar
        self.note = note  # its layer, or its form
        self.abreast = 0  # bars in each rib, if it lies in ribs
        self.ends = (x0, y0), (x1, y1) = _ends(bar)  # of the first bar
        self.axis = int(abs(y1 - y0) > abs(x1 - x0))
        right, up, _ = (bar.offsets[-1] - bar.offsets[0]).tolist()
        self.spread = right, up  # from the first bar to the last

    @property
    def text(self) -> str:
        bar = self.bar
        spacing = f"/{bar.spacing}" if bar.spacing and bar.count > 1 and bar.role != "link" else ""
        if self.abreast:
            ribs = f"{bar.count // self.abreast}×{self.abreast}"
            return f"{ribs}Ø{bar.shape.diameter} L={bar.shape.length} {self.note}"
        return f"{bar.count}Ø{bar.shape.diameter}{spacing} L={bar.shape.length} {self.note}".strip()


def _ends(bar: Bar) -> Ends:
    plan = [(x, y) for x, y, _ in bar.path.tolist()]
    x0, y0 = plan[0]
    x1, y1 = max(plan, key=partial(math.dist, plan[0]))
    u, v = x1 - x0, y1 - y0
    sign = math.copysign(1, u if abs(u) >= abs(v) else v)
    order = [sign * (x * u + y * v) for x, y in plan]
    return plan[order.index(min(order))], plan[order.index(max(order))]


def joined(bars: Sequence[Bar]) -> list[Bar]:
    """Bars of one mark that follow one another along a skew support, as one set."""

    def kind(bar: Bar) -> Hashable:
        path = bar.path.tolist()
        x0, y0, _ = path[0]
        form = [(mm(x - x0), mm(y - y0), mm(z)) for x, y, z in path]
        return bar.member, bar.role, bar.mark, bar.spacing, *form

    found: list[Bar] = []
    for alike in grouped(bars, kind).values():
        first = alike[0]
        for run in _runs(alike):
            places = np.concatenate(run)
            path, offsets = first.path - first.path[0] + places[0], places - places[0]
            found.append(replace(first, path=path, offsets=offsets))
    return found


def _runs(alike: Sequence[Bar]) -> list[list[Array]]:
    """Where the bars of each set start, in order across them. Sets that follow on go together."""
    (x0, y0), (x1, y1) = ends = _ends(alike[0])
    length, spacing = math.dist(*ends) or 1.0, alike[0].spacing or 0
    cos, sin = (x1 - x0) / length, (y1 - y0) / length
    starts, across = (bar.path[0] + bar.offsets for bar in alike), np.array([-sin, cos, 0.0])
    rows = [each[(each @ across).argsort()] for each in starts]
    runs: list[list[Array]] = []
    for row in sorted(rows, key=lambda row: round(float(row[0] @ across), 4)):
        for run in runs:
            x, y, _ = (row[0] - run[-1][-1]).tolist()
            if abs(x * cos + y * sin) < DRIFT and 0 < mm(y * cos - x * sin) <= spacing:
                run.append(row)
                break
        else:
            runs.append([row])
    return runs


def draw_sets(
    sketch: Sketch,
    sets: Sequence[BarSet],
    grid: Sequence[GridAxis],
    held: BaseGeometry,
    avoid: Obstacle,
) -> None:
    """`held` is the supports and the floor's edges. Sets with least choice of place go first."""
    ordered = sorted(sets, key=lambda each: round(math.hypot(*each.spread), 3))
    drawn: list[tuple[BarSet, Ends]] = []
    lying = np.empty((len(sets), 2, 2))
    for n, each in enumerate(ordered):
        lying[n] = ends = _clearest(each, lying[:n], APART / sketch.per_metre)
        drawn.append((each, ends))
        _draw_bar(sketch, each, ends)
    for each, ends in sorted(drawn, key=lambda pair: round(math.dist(*pair[1]), 3)):
        sketch.place(_callouts(each, *sketch.paper(ends)), avoid)
    lines = [[a.start[n] for a in grid if abs(a.start[n] - a.end[n]) < STRAIGHT] for n in (0, 1)]
    supported = shapely.dwithin(held, shapely.points(lying.reshape(-1, 2)), SUPPORTED)
    for (each, ends), flags in zip(drawn, supported.reshape(-1, 2).tolist(), strict=True):
        _draw_range(sketch, each, ends)
        if each.bar.role in ("top", "bottom") and not each.bar.shape.turns:
            loose = [end for end, is_supported in zip(ends, flags, strict=True) if not is_supported]
            _set_out(sketch, loose, each.axis, lines[each.axis])


def draw_links(sketch: Sketch, each: BarSet) -> None:
    places = sketch.paper((each.bar.path[1] + each.bar.offsets)[:, :2])
    if each.bar.role == "hoop":  # a stroke across its rib
        far = sketch.paper((each.bar.path[2] + each.bar.offsets)[:, :2])
        sketch.figures += [Line(Layer.HOOP, ends) for ends in zip(places, far, strict=True)]
    else:
        sketch.figures += [Circle(Layer.HOOP, place, DOT * 0.7, True) for place in places]
    sketch.reserve(box_around(places).grown(DOT).corners)
    sketch.place(_on_leaders(each, max(places, key=sum)))


def _clearest(each: BarSet, others: Array, apart: float) -> Ends:
    """The bar of the set that is farthest from running along another."""
    if each.bar.count == 1:
        return each.ends
    (x0, y0), (x1, y1) = each.ends
    length, offsets = math.dist(*each.ends), each.bar.offsets
    cos, sin = (x1 - x0) / length, (y1 - y0) / length
    rows = [round(share * (len(offsets) - 1)) for share in SHARES]
    shifts = [(x, y) for x, y, _ in (offsets[rows] - offsets[0]).tolist()]
    start = (x0 + shifts[0][0]) * cos + (y0 + shifts[0][1]) * sin
    first, left, last, right = (others.reshape(-1, 2) @ ((cos, -sin), (sin, cos))).reshape(-1, 4).T
    is_beside = (np.abs(left - right) < apart) & (
        np.abs(first + last - 2 * start - length) < np.abs(last - first) + length + 2 * apart
    )
    trials = np.array([(y0 + y) * cos - (x0 + x) * sin for x, y in shifts])
    gaps = np.abs(trials[:, None] - left[is_beside]).min(axis=1, initial=apart)
    x, y = shifts[gaps.round(6).argmax()]
    return (x0 + x, y0 + y), (x1 + x, y1 + y)


def _draw_bar(sketch: Sketch, each: BarSet, ends: Ends) -> None:
    start, end = sketch.paper(ends)
    angle, legs = bearing(start, end), pairwise(each.bar.path.tolist())
    bends = [(x, y) for (_, _, before), (x, y, z) in legs if abs(z - before) > ROUND_OFF]
    hooked = [any(math.dist(bend, tip) < ROUND_OFF for bend in bends) for tip in each.ends]
    corners = [start, end]
    if each.bar.role == "edge" and each.bar.shape.tails:  # a closed link
        corners += [step(end, angle, 0, -HOOK), step(start, angle, 0, -HOOK), start]
    elif each.bar.role == "edge":  # seen from the side
        corners = corners[:: 1 if hooked[1] else -1]
        corners += [step(corner, angle, 0, -HOOK / 2) for corner in corners[::-1]]
    else:
        corners = [step(start, angle, 0, -HOOK)] * hooked[0] + corners
        corners += [step(end, angle, 0, -HOOK)] * hooked[1]
    sketch.line(Layer.BAR, *corners)
    sketch.reserve((start, end, step(end, angle, 0, 0.1), step(start, angle, 0, 0.1)))


def _draw_range(sketch: Sketch, each: BarSet, ends: Ends) -> None:
    if not any(each.spread):
        return
    share, (right, up) = 0.5 if each.bar.role == "edge" else 0.18, each.spread
    (x, y), on_bar = (
        (x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for (x0, y0), (x1, y1) in (each.ends, ends)
    )
    start, end, dot = sketch.paper([(x, y), (x + right, y + up), on_bar])
    range_line(sketch, start, end, dot)


def _callouts(each: BarSet, start: XY, end: XY) -> Iterator[Label]:
    run, length = bearing(start, end), math.dist(start, end)
    angle, mark, text = readable(run), each.bar.mark, each.text
    width, lift = callout_width(mark, text), bubble_radius(mark) + OFF_BAR
    shifts = [share * length for share in SLIDES]
    if length < 2 * width:
        shifts += [length - width / 2, width / 2, length, 0.0]
    for shift in shifts:
        for side in (1, -1):
            yield callout(
                mark, text, step(step(start, run, shift), angle, 0, side * lift), 0.5, angle
            )
    yield callout(mark, text, step(end, run, width / 2 + 1), 0.5, angle)
    yield callout(mark, text, step(start, run, -width / 2 - 1), 0.5, angle)
    yield from _on_leaders(each, step(start, run, length / 2))


def _on_leaders(each: BarSet, root: XY) -> Iterator[Label]:
    text = each.text
    for length in LEADERS:
        for angle in (45, 135, -45, -135, 70, 110, -70, -110, 20, 160, -20, -160):
            tip = step(root, angle, length)
            words = callout(each.bar.mark, text, tip, float(abs(angle) > 90))
            yield Line(Layer.LEADER, (root, tip)), *words


def _set_out(sketch: Sketch, loose: Sequence[XY], axis: int, lines: Sequence[float]) -> None:
    """Tie one of the ends that no hook or support places to the nearest of the grid's `lines`."""
    if pairs := list(product(loose, lines)):
        tip, line = min(pairs, key=lambda pair: round(1e6 * abs(pair[0][axis] - pair[1])))
        start, end = sorted(sketch.paper([tip, (tip[0], line) if axis else (line, tip[1])]))
        sketch.dimension(start, end, -LIFT)
