"""Cross-sections through a cage."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from string import ascii_lowercase

import shapely

from ....design.bars import Bar
from ....model.arrays import Array
from ....model.grouping import grouped
from ..drafting.figures import (
    MEDIUM,
    XY,
    Box,
    Circle,
    Figure,
    Layer,
    Line,
    Text,
    View,
    bearing,
    box_around,
    box_of,
    step,
)
from ..drafting.sketch import LIFT, Sketch, bubble_radius, callout, outwards
from ..job import Job, fingerprint, mm
from .cage import Placed, Zone
from .elevation import WEB, break_line
from .shapes import bent

SCALES = ((10, 350), (20, 2500), (50, math.inf))  # each with its largest side, in mm
FLANGE = 0.12  # m of slab that is shown beside a beam
ROW = 5.4  # mm between callouts
LAYER_GAP = 0.025  # m: bars whose depths differ by less are in one layer
SMALLEST_DOT = 0.42  # mm in radius: a thin bar must still show
MOST_CORNERS = 20  # an outline with more is a circle
GAP = 6.0  # mm between the views of a detail


@dataclass(frozen=True, eq=False)
class Cut:
    """A cross-section, in metres to the right and up."""

    outline: shapely.Polygon
    bars: tuple[tuple[Bar, XY], ...]
    links: tuple[tuple[Bar, Array], ...]
    flanges: tuple[Box, ...] = ()

    @cached_property
    def signature(self) -> Hashable:
        bars = sorted([(bar.mark, mm(x), mm(y)) for bar, (x, y) in self.bars])
        links = sorted([(bar.mark, fingerprint(path)) for bar, path in self.links])
        return tuple(bars), tuple(links), *[mm(edge) for box in self.flanges for edge in box]


def cut(
    outline: shapely.Polygon,
    cage: Iterable[Placed],
    zone: Zone | None,
    at: float,
    flanges: Sequence[Box] = (),
) -> Cut:
    bars = [(p.bar, place) for p in cage if not p.is_link for place in p.places(at)]
    links = [(link.bar, link.paths[0, :, 1:]) for link in (zone.links if zone else ())]
    return Cut(outline, _side_by_side(bars, outline), tuple(links), tuple(flanges))


def _side_by_side(
    bars: Sequence[tuple[Bar, XY]], outline: shapely.Polygon
) -> tuple[tuple[Bar, XY], ...]:
    """Lapped bars may share one centre line. The later one is shown beside it, on the inside."""
    places = [(mm(x), mm(y)) for _, (x, y) in bars]
    if len(set(places)) == len(places):
        return tuple(bars)
    shown, centre = [], outline.centroid.x
    for n, (bar, (x, y)) in enumerate(bars):
        if places.index(places[n]) < n:
            x += math.copysign(bar.shape.diameter / 1000, round(centre - x, 6))
        shown.append((bar, (x, y)))
    return tuple(shown)


def section_scale(outline: shapely.Polygon) -> int:
    left, bottom, right, top = outline.bounds
    longer = mm(max(right - left, top - bottom))
    return next(scale for scale, largest in SCALES if longer <= largest)


def section_name(index: int) -> str:
    """a, b, … z, aa, bb: capitals and numbers are taken by the grid and the marks."""
    return ascii_lowercase[index % 26] * (index // 26 + 1)


def section_mark(sketch: Sketch, name: str, ends: tuple[XY, XY], angle: float) -> None:
    """Where a section is taken: a stroke at each side of the member, whose direction is `angle`."""
    for end, side in zip(ends, (1, -1), strict=True):
        near, far = (step(end, angle, 0, side * out) for out in (0.8, 3.4))
        sketch.line(Layer.CUT, near, far)
        sketch.reserve((near, far, far, near))
    spots = (step(ends[0], angle, along, 2.4) for along in (1.6, -1.6, 3.5, -3.5, 5.5, -5.5))
    sketch.place([Text(name, spot, bold=True)] for spot in spots)


def section_view(
    job: Job, draw: Callable[[Cut, int], Sketch], section: Cut, name: str, scale: int
) -> View:
    """Under its name. A section that several members share is drawn once."""
    roles = frozenset([(bar.mark, bar.role) for bar, _ in (*section.bars, *section.links)])
    corners = shapely.get_coordinates(section.outline)
    key = draw, scale, fingerprint(corners), roles, section.signature
    view = job.once(key, lambda: draw(section, scale).view())
    xs = corners[:, 0].tolist()
    at = 1000 / scale * (min(xs) + max(xs)) / 2, math.ceil(view.extent.top) + 2.5
    title = Text(f"{name}–{name}", at, height=MEDIUM, bold=True)
    extent = box_around([*view.extent.corners, *title.corners])
    return View((*view.figures, title), scale, extent)


def beam_section(section: Cut, scale: int) -> Sketch:
    sketch, box = _section(section, scale)
    middle = (box.bottom + box.top) / 2
    right = max([box.right, *(sketch.per_metre * flange.right for flange in section.flanges)]) + 3
    web = [pair for pair in section.bars if pair[0].role in WEB]
    for mark, bars in grouped(web, lambda pair: pair[0].mark).items():
        root = max(sketch.paper([at for _, at in bars]), key=lambda at: (round(at[0], 1), at[1]))
        _lead_out(sketch, root, right, mark, f"{len(bars)}Ø{bars[0][0].shape.diameter}")
    for (bar, path), drop in zip(_one_of_each(section), outwards(4, -2.0), strict=False):
        leg = max(x for x, _ in sketch.paper(path[1:-1]))
        y = middle + drop - 3.0 * bool(web)
        _lead_out(sketch, (leg, y), right, bar.mark, f"Ø{bar.shape.diameter}")
    chords = [pair for pair in section.bars if pair[0].role not in WEB]
    halves = grouped(chords, lambda pair: sketch.per_metre * pair[1][1] > middle)
    for is_top, bars in halves.items():
        _combs(sketch, bars, box, 1 if is_top else -1, right)
    base = sketch.extent.bottom
    left = min([box.left, *(sketch.per_metre * flange.left for flange in section.flanges)]) - 1.5
    sketch.dimension((box.left, base), (box.right, base), -3.5)
    sketch.dimension((left, box.bottom), (left, box.top), 2.0)
    return sketch


def column_section(section: Cut, scale: int) -> Sketch:
    sketch, box = _section(section, scale)
    marks = grouped(section.bars, lambda pair: pair[0].mark)
    clear = 1.0
    if len(marks) > 1:
        _mark_each_bar(sketch, section, box)
        clear = box.left - sketch.extent.left + 0.5
    extent = sketch.extent
    for n, (mark, bars) in enumerate(marks.items()):
        spot = extent.right + 4, box.top - 1 - n * ROW
        sketch.add(*callout(mark, f"{len(bars)}Ø{bars[0][0].shape.diameter}", spot))
        if len(marks) == 1:
            sketch.line(Layer.LEADER, max(sketch.paper([at for _, at in bars]), key=sum), spot)
    roots = [(_on_link(sketch.paper(path)), bar) for bar, path in _one_of_each(section)]
    for n, (root, bar) in enumerate(sorted(roots, key=lambda pair: -pair[0][1]), len(marks)):
        count = sum(other.mark == bar.mark for other, _ in section.links)
        spot = extent.right + 4, box.top - 1 - n * ROW
        sketch.add(*callout(bar.mark, f"{count}Ø{bar.shape.diameter}", spot))
        sketch.add(Line(Layer.LEADER, (root, spot)), Circle(Layer.LEADER, root, 0.25, filled=True))
    below = min(extent.bottom, box.bottom - 0.5) - 0.5
    # The steps of an L or a T are chained, inside its overall sizes.
    corners = sketch.paper(shapely.get_coordinates(section.outline))
    is_round = len(corners) > MOST_CORNERS
    xs, ys = (sorted({round(at, 2) for at in each}) for each in zip(*corners, strict=True))
    for points, way in (([(x, below) for x in xs], -1), ([(box.left - clear, y) for y in ys], 1)):
        offset, stepped = 3.8 if way < 0 else 2.0, len(points) > 2 and not is_round
        sketch.chain(points if stepped else (), way * offset)
        if way < 0 or not is_round:
            sketch.dimension(points[0], points[-1], way * (offset + 4.5 * stepped))
    return sketch


def _on_link(points: Sequence[XY]) -> XY:
    """A point for a leader, on the link's farthest leg to the right, and clear of its corners."""
    legs = pairwise(points[1:-1] if len(points) > 3 else points)
    start, end = sorted(max(legs, key=lambda leg: round(leg[0][0] + leg[1][0], 2)))
    share = 0.82 if end[0] > start[0] + 0.1 else 0.62
    return step(start, bearing(start, end), share * math.dist(start, end))


def in_rows(views: Sequence[View], width: float) -> list[View]:
    """Views from left to right and then down, from the origin. A row's origins are level."""
    rows: list[list[tuple[View, float]]] = [[]]  # each with how far it moves to the right
    left = 0.0
    for view in views:
        start, _, end, _ = view.box
        if left and left + (end - start) > width:
            rows.append([])
            left = 0.0
        rows[-1].append((view, left - start))
        left += end - start + GAP
    placed: list[View] = []
    top = 0.0
    for row in filter(None, rows):
        box = box_of([view for view, _ in row])
        placed += [view.moved((right, top - box.top)) for view, right in row]
        top -= box.height + GAP / 2
    return placed


def _section(section: Cut, scale: int) -> tuple[Sketch, Box]:
    sketch = Sketch(scale)
    sketch.add(*_concrete(section.outline, section.flanges, scale))
    k, per_mm = sketch.per_metre, sketch.per_metre / 1000
    for bar, path in section.links:
        sketch.line(Layer.HOOP, *bent(sketch.paper(path), bar.shape, per_mm))
    for bar, (x, y) in section.bars:
        radius = max(per_mm * bar.shape.diameter / 2, SMALLEST_DOT)
        sketch.figures.append(Circle(Layer.BAR, (k * x, k * y), radius, filled=True))
    return sketch, Box(*(sketch.per_metre * edge for edge in section.outline.bounds))


@lru_cache(maxsize=256)
def _concrete(outline: shapely.Polygon, flanges: tuple[Box, ...], scale: int) -> tuple[Figure, ...]:
    sketch = Sketch(scale)
    body = shapely.union_all([outline, *(shapely.box(*flange) for flange in flanges)])
    sketch.fill(Layer.SHADE, body)
    edges = body.boundary
    for flange in flanges:
        x = max(flange.left, flange.right, key=abs)
        tip = (x, flange.bottom), (x, flange.top)
        edges = edges.difference(shapely.LineString(tip))
        sketch.add(break_line(*sketch.paper(tip)))
    sketch.outline(Layer.CUT, shapely.line_merge(edges))
    return tuple(sketch.figures)


def _one_of_each(section: Cut) -> list[tuple[Bar, Array]]:
    return [links[-1] for links in grouped(section.links, lambda link: link[0].mark).values()]


def _combs(sketch: Sketch, bars: Sequence[tuple[Bar, XY]], box: Box, side: int, x: float) -> None:
    """A leader for each mark, with a tooth to each of its bars, in the top (1) or bottom (-1).

    The outer layer is led out of the section. Inner layers are led inwards, and then out to `x`.
    """
    outermost = max((side * at[1] for _, at in bars), default=0.0)
    layers = grouped(bars, lambda pair: outermost - side * pair[1][1] < LAYER_GAP)
    for is_outer, layer in sorted(layers.items(), key=lambda item: not item[0]):
        start = (box.top if side > 0 else box.bottom) + side * 3.2
        if not is_outer:
            start = side * (min(side * sketch.per_metre * at[1] for _, at in layer) - 2.2)
        for n, (mark, group) in enumerate(grouped(layer, lambda pair: pair[0].mark).items()):
            y = start + n * (side * ROW if is_outer else -side * ROW / 3)
            tips = sketch.paper([at for _, at in group])
            sketch.add(*[Line(Layer.LEADER, (tip, (tip[0], y))) for tip in tips])
            text = f"{len(group)}Ø{group[0][0].shape.diameter}"
            _lead_out(sketch, (min(tips)[0], y), box.right + 1.5 if is_outer else x, mark, text)


def _lead_out(sketch: Sketch, root: XY, x: float, mark: str, text: str) -> None:
    """A level leader to a callout at `x`, cranked if that place is taken."""
    y, radius = root[1], bubble_radius(mark)
    tips = ((x + out, y + aside) for out in (0.0, 14.0) for aside in outwards(8, 1.0))
    sketch.place(
        (Line(Layer.LEADER, (root, (x - 1, y), tip)), *callout(mark, text, tip))
        for n, tip in enumerate(tips)
        if not n or sketch.is_vacant((tip[0] + radius, tip[1]), radius)
    )


def _mark_each_bar(sketch: Sketch, section: Cut, box: Box) -> None:
    """Write each bar's mark outside the face that it is nearest to."""
    for bar, at in section.bars:
        ((x, y),) = sketch.paper([at])
        gaps = [x - box.left - 0.2, box.right - x - 0.2, y - box.bottom, box.top - y]
        face = gaps.index(min(gaps))
        outward = (180, 0, 270, 90)[face]
        sketch.place(
            [
                Text(
                    bar.mark,
                    step((x, y), outward, gaps[face] + out, shift),
                    1 - face % 2,
                    outward % 180,
                )
            ]
            for out in (1.0, 6.0)
            for shift in outwards(1, LIFT)
        )
