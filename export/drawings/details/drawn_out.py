"""The longitudinal bars of a member, drawn out beside its elevation and dimensioned."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise, product

from ....design.bars import smallest_mandrel
from ....model.grouping import grouped
from ..drafting.figures import XY, Layer, Line, Text, bearing, box_around, midway, readable, step
from ..drafting.sketch import (
    PITCH,
    Label,
    bubble,
    bubble_radius,
    callout,
    callout_width,
    outwards,
)
from ..job import mm
from ..wording import Wording
from .cage import Placed
from .elevation import AT_FACE, WEB, Elevation
from .shapes import bent

Stretches = Sequence[tuple[float, float]]  # along the member, in metres
Faces = Stretches  # of each support

CALLOUT_LIFT = 3.0  # mm from a drawn-out bar to the middle of its callout
BELOW_BAR = 4.2  # mm from it to its dimension lines
BESIDE_BAR = 4.0  # mm, for the length of a leg or a short dimension's number
OFF_BAR = 1.9  # mm from a leg to the middle of its length
COVERED = 0.06  # m: the most that cover and a hoop can put between a bend and a floor
SQUARE = 1e-6  # m along the member: a leg that runs less is square to it
NEAR_FACE = 0.12  # m: a mark needs this much room beside a support
MARK_LIFT = 3.7  # mm from the concrete to the middle of a mark


class Run:
    """Bars of one mark that start and end together, as they are drawn out."""

    def __init__(self, sets: Sequence[Placed], text: str) -> None:
        self.sets, self.first, self.text = sets, sets[0], text
        # In metres along the member, and across it from the longest leg.
        self.path = _unfolded(self.first.paths[0].tolist())
        self.main = _main_leg(self.path)
        across = [y for _, y in self.path]
        self.lowest, self.highest = min(across), max(across)
        # A square bend is measured to its outside, as its leg is.
        (low, high), radius = self.first.reach, self.first.bar.shape.diameter / 2000
        square = [
            len([x for x, _ in self.path if abs(x - end) < SQUARE]) > 1 for end in (low, high)
        ]
        self.ends = low - radius * square[0], high + radius * square[1]

    @cached_property
    def places(self) -> list[float]:
        """Of the bars in the cross-section: all to the right in order, and then all upwards."""
        places = [place for each in self.sets for place in each.places(sum(each.reach) / 2)]
        return [at for coordinates in zip(*places, strict=True) for at in sorted(coordinates)]


def runs(
    cage: Iterable[Placed], words: Wording, remark: Callable[[Sequence[Placed]], str]
) -> list[Run]:
    """The longitudinal bars in order along the member, each with a remark on its sets."""
    bars = sorted((placed for placed in cage if not placed.is_link), key=lambda p: p.reach)
    found = []
    for sets in grouped(bars, lambda p: (p.bar.mark, p.bar.role, *map(mm, p.reach))).values():
        shape, count = sets[0].bar.shape, sum(placed.bar.count for placed in sets)
        text = f"{count}Ø{shape.diameter} L={shape.length} {remark(sets)}".strip()
        if max(shape.mandrels, default=0) > smallest_mandrel(shape.diameter):
            along = sets[0].paths[0, :, 0]
            in_order = shape.mandrels[:: 1 if along[0] <= along[-1] else -1]
            sizes = "/".join(map(str, dict.fromkeys(in_order)))
            text += f", {words.large_mandrel.format(diameter=sizes)}"
        found.append(Run(sets, text))
    return found


def _main_leg(path: Sequence[Sequence[float]]) -> int:
    """The longest of the legs that run along the member; of two alike, the lower."""
    if len(path) == 2:
        return 0
    merits = [
        abs(end[0] - start[0])
        - 100 * max(abs(end[1] - start[1]), abs(end[-1] - start[-1]))
        - start[-1] / 1e3
        for start, end in pairwise(path)
    ]
    return merits.index(max(merits))


def _unfolded(path: Sequence[Sequence[float]]) -> list[XY]:
    """A bar turned about the member's axis until its bends lie in the paper."""
    _, y0, z0 = path[_main_leg(path)]
    u, v = max([(y - y0, z - z0) for _, y, z in path], key=lambda aside: math.hypot(*aside))
    length = math.copysign(math.hypot(u, v), u if abs(u) >= abs(v) else v) or 1.0
    return [(x, ((y - y0) * u + (z - z0) * v) / length) for x, y, z in path]


def draw_out(
    view: Elevation, bars: Sequence[Run], faces: Faces, top: float, with_laps: bool = False
) -> float:
    """Draw bars in lanes to the right of `top` (below it, for a beam). Returns where they end."""
    set_outs = {run: _set_outs(run, faces) for run in bars}
    rooms = {run: _room(view, run, set_outs[run]) for run in bars}
    lanes: list[list[Run]] = []
    for run, (start, end) in rooms.items():
        free = (
            lane
            for lane in lanes
            if all(rooms[other][1] <= start or end <= rooms[other][0] for other in lane)
        )
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append(run)
    for lane in lanes:
        lift = max(_callout_lift(view, run) for run in lane)
        top -= max(lift + CALLOUT_LIFT, view.k * max(run.highest for run in lane) + 1.5)
        drop = max(_dimension_drop(view, run, set_outs[run]) for run in lane)
        for run in lane:
            for start, end in _laps(run, bars) if with_laps else ():
                ends = view.at(start, top + 0.8), view.at(end, top + 0.8)
                view.sketch.dimension(*ends, 1.2)
                view.sketch.reserve(box_around([ends[0], view.at(end, top + 3)]).corners)
            _draw_run(view, run, top)
            for start, end in set_outs[run]:
                view.sketch.dimension(
                    view.at(start, top - 0.8), view.at(end, top - 0.8), 0.8 - drop
                )
        top -= max(drop + 1.6, 1.5 - view.k * min(run.lowest for run in lane))
    return top


def point_out(view: Elevation, run: Run, faces: Faces, edge: float) -> None:
    """A bar's mark beside the member's `edge`, on a leader to each end that lies in a span."""
    path = [(x, z) for x, _, z in run.first.paths[0].tolist()]
    mark = run.first.bar.mark

    def in_spans(points: Iterable[XY]) -> list[XY]:
        return [
            p for p in points if not any(a - NEAR_FACE < p[0] < b + NEAR_FACE for a, b in faces)
        ]

    def middles() -> list[XY]:
        (x0, y0), (x1, y1) = path[run.main : run.main + 2]
        points = [(x0 + n * (x1 - x0), y0 + n * (y1 - y0)) for n in (0.5, 0.35, 0.65, 0.2, 0.8)]
        return in_spans(points) or points

    ends = [] if run.first.bar.role in WEB else in_spans([path[0], path[-1]])
    level, reach = edge + (-MARK_LIFT if edge < 0 else MARK_LIFT), bubble_radius(mark)

    def choices(roots: Sequence[XY]) -> Iterator[Label]:
        for shift, (along, height) in product(outwards(6, 1.5), roots):
            root, at = view.at(along, view.k * height), view.at(along + shift / view.k, level)
            leader = Line(Layer.LEADER, (root, step(at, bearing(at, root), reach)))
            yield leader, *bubble(mark, at, Layer.MARK)
        yield ()  # in a crowded span it is enough that the bar is drawn out beneath

    for roots in [[end] for end in ends] or [middles()]:
        view.sketch.place(choices(roots))


def _set_outs(run: Run, faces: Faces) -> list[tuple[float, float]]:
    """From each end of the bar to the face that locates it."""
    pairs = [(end, _face_for(end, way, faces)) for end, way in zip(run.ends, (1, -1), strict=True)]
    # A bend that lies under a floor's surface is placed by its cover.
    levels = {start for start, stop in faces if start == stop} if len(run.path) > 2 else set()
    kept = (pair for pair in pairs if pair[1] not in levels or abs(pair[0] - pair[1]) > COVERED)
    return [(min(pair), max(pair)) for pair in kept]


def _laps(run: Run, others: Sequence[Run]) -> list[tuple[float, float]]:
    """Where the bar's start overlaps the end of the bars that it continues."""
    start, end = run.first.reach
    beside = 1.5 * run.first.bar.shape.diameter / 1000
    return [
        (start, other.first.reach[1])
        for other in others
        if other.first.reach[0] < start < other.first.reach[1] < end
        and len(other.places) == len(run.places)
        and all(abs(a - b) < beside for a, b in zip(other.places, run.places, strict=True))
    ][:1]


def _room(view: Elevation, run: Run, set_outs: Stretches) -> tuple[float, float]:
    """What a bar takes of its lane, with its callout and dimensions."""
    middle = view.k * sum(run.first.reach) / 2
    half = callout_width(run.first.bar.mark, run.text) / 2
    ends = [
        middle - half,
        middle + half,
        *(view.k * at for pair in (run.ends, *set_outs) for at in pair),
    ]
    return min(ends) - BESIDE_BAR, max(ends) + BESIDE_BAR


def _callout_lift(view: Elevation, run: Run) -> float:
    """A callout that is longer than its bar goes above any leg that stands in its way."""
    start, end = run.first.reach
    is_longer = callout_width(run.first.bar.mark, run.text) + 2 > view.k * (end - start)
    return CALLOUT_LIFT + is_longer * view.k * run.highest


def _dimension_drop(view: Elevation, run: Run, set_outs: Stretches) -> float:
    """A bent bar has its leg's length beneath its middle. Dimensions there must go lower."""
    middle, half = sum(run.first.reach) / 2, 2 * BESIDE_BAR / view.k
    is_under = any(a < middle + half and middle - half < b for a, b in set_outs)
    return BELOW_BAR + PITCH * (is_under and len(run.path) > 2)


def _draw_run(view: Elevation, run: Run, lane: float) -> None:
    sketch, bar, angle = view.sketch, run.first.bar, view.angle
    points = [view.at(along, lane + view.k * across) for along, across in run.path]
    sketch.line(Layer.BAR, *bent(points, bar.shape, view.k / 1000))
    centre = sum(run.first.reach) / 2
    for n, ends in enumerate(pairwise(points)):
        if n != run.main:
            sketch.reserve((*ends, *(step(end, bearing(*ends), 0, 0.1) for end in ends[::-1])))
    level = lane + _callout_lift(view, run)
    sketch.place(
        callout(bar.mark, run.text, view.at(centre + shift / view.k, level), 0.5, angle)
        for shift in outwards(16, 2.0)
    )
    _dimension_legs(view, run, points)


def _dimension_legs(view: Elevation, run: Run, points: Sequence[XY]) -> None:
    sketch, bar, angle, centre = view.sketch, run.first.bar, view.angle, sum(run.first.reach) / 2
    legs = zip(pairwise(points), bar.shape.dimensions, strict=False) if bar.shape.turns else ()
    for n, (ends, leg) in enumerate(legs):
        if n == run.main:
            spots = (step(midway(*ends), angle, shift, -OFF_BAR) for shift in outwards(8, 4.0))
        elif abs(run.path[n + 1][0] - run.path[n][0]) > AT_FACE:
            slant, bend = readable(bearing(*ends)), bar.shape.turns[n - (n > run.main)]
            is_level = abs(run.path[n + 1][1] - run.path[n][1]) < AT_FACE
            text = str(leg) if is_level else f"{leg} ({min(bend, 180 - bend)}°)"
            sketch.place(
                [Text(text, step(midway(*ends), slant, shift, side), angle=slant)]
                for side in (OFF_BAR, -OFF_BAR, 2.5 * OFF_BAR, -2.5 * OFF_BAR)
                for shift in outwards(3, 2.0)
            )
            continue
        else:
            out = OFF_BAR if run.path[n][0] + run.path[n + 1][0] > 2 * centre else -OFF_BAR
            spots = (
                step(midway(*ends), angle, side, shift)
                for side in (out, -out)
                for shift in outwards(2, 2.0)
            )
        turn = angle if n == run.main else 90 - angle
        sketch.place([Text(str(leg), spot, angle=turn)] for spot in spots)


def _face_for(end: float, inward: int, faces: Faces) -> float:
    """The face that a bar's end is set out from: where it enters its support, or the nearest."""
    for start, stop in faces:
        if start - AT_FACE <= end <= stop + AT_FACE:
            return stop if inward > 0 else start
    return min([(abs(face - end), face) for pair in faces for face in pair])[1]


def tally(names: Iterable[str]) -> str:
    """Layers as "T1", or as "(3 T1 + 2 T2)" where bars lie in several."""
    counts = sorted(Counter(names).items())
    if len(counts) < 2:
        return "".join(name for name, _ in counts)
    return f"({' + '.join(f'{count} {name}' for name, count in counts)})"
