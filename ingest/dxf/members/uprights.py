"""Columns and walls: from outlines first, then fills, then what loose lines enclose."""

from collections.abc import Iterator, Sequence

import shapely
from shapely import Polygon

from ...assembly.journal import Remark
from ...assembly.roles import WALL_ASPECT
from ...assembly.shapes import wall_thickness
from ...finder import Finder
from ...plan import Box, cells, grown, hull, less, polygons, without_slivers
from ..drawing import SNAP, Figure, Stroke, Text
from ..figures import (
    Drawn,
    cells_of,
    closed_figures,
    covered,
    is_rounded,
    loose,
    thickness_of,
    whole,
)
from ..findings import Findings
from .framing import find_beams

THINNEST, THICKEST = 0.115, 1.6  # m
THICKEST_MASONRY = 0.65  # m
SMALLEST = 0.035  # m²: 150 by 250 mm
SHAFT = 0.8  # m: a ring this wide inside another is the hollow of a core
OPEN_CORNER = 0.06  # m: the gap that a careless outline leaves
OPEN_SIDE = 0.65  # m: the gap where a beam hides a side
LOST_LOOP = 0.1  # of an outline's area: a smaller loop is a slip at a corner

CLOSED = Remark(
    "outline-closed", "warning", "These outlines of columns or walls have a gap, which is closed"
)
CROSSED = Remark(
    "outline-crosses",
    "warning",
    "These outlines of columns or walls cross themselves. One of four corners is taken round "
    "them all, and any other as its largest loop",
    "Draw them again.",
)
NOT_CLOSED = Remark(
    "outline-not-closed",
    "warning",
    "These lines are on a layer of columns or walls, but close no outline and give no member",
    "Close any that is one.",
)
NOT_A_COLUMN = Remark(
    "outline-not-used",
    "warning",
    "These outlines are on a layer of columns or walls, but too large or too slight to be one",
)


def find_uprights(
    strokes: Sequence[Stroke], texts: Finder[Text], findings: Findings
) -> list[Figure]:
    outlines = list(_outlines([stroke for stroke in strokes if not stroke.filled], findings))
    fills = whole(closed_figures([stroke for stroke in strokes if stroke.filled]), SNAP)
    enclosed = whole(cells_of(loose(strokes), SNAP, OPEN_CORNER), SNAP)
    closed = [outline for outline, _ in (*outlines, *fills, *enclosed) if is_upright(outline)]
    broken = cells_of(outside(loose(strokes), closed), SNAP, OPEN_SIDE)
    for outline, drawn in whole(broken, SNAP):
        if is_upright(outline):
            enclosed.append((outline, drawn))
            findings.note(CLOSED, findings.place(outline))
    solid = Finder((fill, fill) for fill, _ in fills)
    offers, odd = [], []
    for rank, group in enumerate((_unnested(outlines, findings), fills, _solid(enclosed))):
        for outline, drawn in sorted(group, key=lambda each: -round(each[0].area, 4)):
            filled = covered(outline, solid.near(outline)) > 0.5
            if not filled and is_bubble(outline, texts):
                findings.leave_out(drawn, "a bubble round a label")
            elif is_upright(outline):
                offers.append(Figure("column", outline, drawn))
            else:
                findings.leave_out(drawn, "too large or too slight for a column or wall")
                if rank < 2 and outline.area > SMALLEST:
                    odd.append((outline, drawn[0].id))
    kept = Finder((figure.outline, figure.outline) for figure in offers)
    for outline, id in odd:
        if covered(outline, kept.near(outline)) < 0.5:
            findings.doubt(NOT_A_COLUMN, id, outline.exterior)
    return distinct(offers)


def _outlines(strokes: Sequence[Stroke], findings: Findings) -> Iterator[Drawn]:
    """Corners that are picked in the wrong order draw a bow tie, whose loops are no column."""
    figures = closed_figures(strokes)
    finder = Finder((outline, outline) for outline, _ in figures)
    for outline, (stroke,) in figures:
        loops = [] if stroke.line.is_simple else cells(shapely.node(stroke.line))
        if sum(loop.area for loop in loops) > (1 + LOST_LOOP) * Polygon(outline.exterior).area:
            corners = hull(stroke.line)
            others = [other for other in finder.near(corners) if other is not outline]
            if covered(corners, others) < 1 - LOST_LOOP:  # or it is the cross in another outline
                findings.note(CROSSED, findings.place(corners))
                outline = corners if len(stroke.points) == 5 else outline
        yield outline, [stroke]


def outside(strokes: Sequence[Stroke], outlines: Sequence[Polygon]) -> list[Stroke]:
    """The strokes that are, for the most part, no edge of these outlines and not within them."""
    rims = shapely.union_all([grown(outline, 2 * SNAP) for outline in outlines])
    shapely.prepare(rims)
    shares = (0.2, 0.5, 0.8)
    return [
        stroke
        for stroke in strokes
        if shapely.contains(rims, stroke.line.interpolate(shares, normalized=True)).sum() < 2
    ]


def note_leftovers(strokes: Sequence[Stroke], found: Sequence[Figure], findings: Findings) -> None:
    """Lines on a layer of columns or walls that close nothing may be a member that is lost."""
    for stroke in outside(loose(strokes), [figure.outline for figure in found]):
        if stroke.line.length > OPEN_SIDE and not stroke.chained:
            findings.doubt(NOT_CLOSED, stroke.id, stroke.line)


def find_walls(strokes: Sequence[Stroke], uprights: Sequence[Figure]) -> list[Figure]:
    """Walls that are drawn as two faces, which need not close."""
    strips = find_beams(strokes, [figure.outline for figure in uprights])
    return [Figure("wall", strip.outline, strip.strokes) for strip in strips if strip.width]


def is_upright(outline: Polygon) -> bool:
    return outline.area >= SMALLEST and THINNEST <= thickness_of(outline) <= THICKEST


def is_long(outline: Polygon) -> bool:
    return Box.around(outline).length > WALL_ASPECT * wall_thickness(outline) + SNAP / 10


def is_bubble(outline: Polygon, texts: Finder[Text]) -> bool:
    return is_rounded(outline) and any(
        text.height > Box.around(outline).width / 6 for text in texts.near(outline, 0.0)
    )


def distinct(offers: Sequence[Figure]) -> list[Figure]:
    """What earlier figures cover is drawn twice. Figures that only touch stay apart."""
    finder = Finder((figure, figure.outline) for figure in offers)
    kept: dict[Figure, None] = {}
    for figure in offers:
        near = [other for other in finder.near(figure.outline) if other in kept]
        taken = shapely.union_all([other.outline for other in near])
        if not near or covered(figure.outline, [taken]) < 0.3:
            kept[figure] = None
            continue
        host = max(near, key=lambda other: other.outline.intersection(figure.outline).area)
        host.strokes += [stroke for stroke in figure.strokes if stroke not in host.strokes]
        rest = polygons(without_slivers(less(figure.outline, taken), THINNEST))
        if any(is_upright(piece) and is_long(piece) for piece in rest):  # a wall through columns
            kept[Figure("wall", figure.outline, list(figure.strokes))] = None
    return list(kept)


def _unnested(outlines: list[Drawn], findings: Findings) -> Iterator[Drawn]:
    """An outline round another is the outside of a core, or a footing, or the column below."""
    finder = Finder((each, each[0]) for each in outlines)
    hollows: list[Polygon] = []
    for outer, drawn in sorted(outlines, key=lambda each: -each[0].area):
        inner = [
            (figure, strokes)
            for figure, strokes in finder.near(outer)
            if figure.area < 0.95 * outer.area and outer.contains_properly(figure)
        ]
        holes = [each for each in inner if thickness_of(each[0]) > SHAFT]
        ring = polygons(less(outer, shapely.union_all([hole for hole, _ in holes])))
        if any(outer.equals(hollow) for hollow in hollows):
            continue
        if holes and len(ring) == 1 and thickness_of(ring[0]) < SHAFT:
            hollows += [hole for hole, _ in holes]
            yield ring[0], drawn + [stroke for _, strokes in holes for stroke in strokes]
        elif SHAFT < thickness_of(outer) <= THICKEST and any(
            is_upright(figure) and figure.area < outer.area / 3 for figure, _ in inner
        ):
            findings.leave_out(drawn, "an outline round a column, such as its footing")
        else:
            yield outer, drawn


def _solid(figures: list[Drawn]) -> list[Drawn]:
    """Without the shafts that walls surround, and the footings that surround columns."""
    hollows = [
        Polygon(ring)
        for cell, _ in figures
        for ring in cell.interiors
        if thickness_of(cell) < SHAFT
    ]
    shafts = Finder((hollow, hollow) for hollow in hollows if thickness_of(hollow) > SHAFT)
    return [
        (cell, drawn)
        for cell, drawn in figures
        if not shafts.near(cell.representative_point())
        and all(thickness_of(Polygon(ring)) > SHAFT for ring in cell.interiors)
    ]


def find_masonry(strokes: Sequence[Stroke], uprights: list[Figure]) -> list[Figure]:
    solid = [
        Figure("wall", outline, drawn)
        for outline, drawn in closed_figures(strokes)
        if thickness_of(outline) <= THICKEST_MASONRY and (drawn[0].filled or is_long(outline))
    ]
    used = {stroke for figure in solid for stroke in figure.strokes}
    faced = find_walls([s for s in strokes if s not in used], uprights)
    concrete = Finder((figure.outline, figure.outline) for figure in uprights)
    walls = [
        wall
        for wall in distinct([*solid, *faced])
        if thickness_of(wall.outline) <= THICKEST_MASONRY
        and covered(wall.outline, concrete.near(wall.outline)) < 0.9
    ]
    for wall in walls:
        wall.claim, wall.masonry = "wall", True
    return walls
