"""Tell columns and beams by their shapes, on layers whose names say nothing."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from ..assembly.journal import Remark
from ..finder import Finder
from ..plan import Box, clusters
from .drawing import SNAP, Figure, Stroke, Text
from .figures import closed_figures, covered, is_rounded, loose, rings_of, thickness_of, whole
from .findings import Findings
from .layers import by_layer
from .members.framing import NEAR, find_beams
from .members.strips import Strip
from .members.uprights import distinct, is_bubble, is_long, is_upright
from .units import column_evidence

SLIMMEST = 0.145  # m: a slighter figure is a column only if its layer says so
STOUTEST = 0.8  # m: on a second layer, a wider figure is more likely a hatched area of floor
LEAST_EVIDENCE = 1.0  # about three columns at a likely spacing
SUPPORTED = 0.5  # the share of a layer's strips that must span between supports

PASSED_OVER = Remark(
    "outline-not-used",
    "warning",
    "These outlines share a layer with the columns, but are unlike them and no beam ends on them",
    "Put the columns on a layer of their own if any of these is one.",
)


def uprights_by_shape(
    strokes: Sequence[Stroke],
    known: Sequence[Figure],
    beams: Sequence[Stroke],
    texts: Finder[Text],
    findings: Findings,
) -> list[Figure]:
    """The layer that looks most like columns, and any other whose figures the beams end on."""
    groups = _without_beams([_column_shapes(layer, texts) for layer in by_layer(strokes)], known)
    lines = beams or strokes
    tips = Finder((s, shapely.MultiPoint(s.points)) for s in lines if not s.filled)

    def bears(figure: Figure) -> bool:
        return any(stroke not in figure.strokes for stroke in tips.near(figure.outline, NEAR))

    def evidence(group: list[Figure]) -> float:
        signs = np.mean([0.5 + _is_filled(figure) + bears(figure) for figure in group])
        return column_evidence([figure.outline for figure in group]) * float(signs)

    found: list[Figure] = []
    if not known and groups and evidence(best := max(groups, key=evidence)) >= LEAST_EVIDENCE:
        groups.remove(best)
        sure = [_size(figure) for figure in best if _is_filled(figure) or bears(figure)]
        for figure in best:
            if len(sure) <= len(best) / 2 or _size(figure) in sure:
                found.append(figure)
            else:
                findings.doubt(PASSED_OVER, figure.strokes[0].id, figure.outline)
    for group in groups if known or found else ():
        taken = Finder((figure.outline, figure.outline) for figure in (*known, *found))
        bearing = [
            figure
            for figure in group
            if bears(figure) and thickness_of(figure.outline) <= STOUTEST
            if covered(figure.outline, taken.near(figure.outline)) < 0.02
            if _is_filled(figure) or not taken.near(figure.outline, NEAR)
        ]
        if len(bearing) > 0.6 * len(group):
            found += bearing
    return found


def beams_by_shape(strokes: Sequence[Stroke], supports: Sequence[Polygon]) -> list[Stroke]:
    """The lines of the layers whose strips, or else centre lines, run between the supports."""
    held = Finder((support, support) for support in supports)
    paired: list[Stroke] = []
    single: list[Stroke] = []
    lines = (s for s in strokes if not s.chained and not (s.region and is_rounded(s.region)))
    for layer in by_layer(lines):
        strips = find_beams(layer, supports)
        framed = _framed(strips, held)
        reached = {support for strip in framed for support in held.near(strip.outline, NEAR)}
        spanning = sum(strip.axis.length for strip in _spanning(framed, held))
        if len(reached) > len(supports) / 4 and spanning > SUPPORTED * sum(
            s.axis.length for s in strips
        ):
            drawn = (stroke for strip in framed for stroke in strip.strokes)
            (paired if any(strip.width for strip in framed) else single).extend(drawn)
    return list(dict.fromkeys(paired or single))


def slab_by_shape(strokes: Sequence[Stroke], supports: Sequence[Polygon]) -> list[Stroke]:
    """The edge of a flat slab: the smallest outline that reaches every support."""
    outlines = closed_figures(strokes) + rings_of(loose(strokes), SNAP)
    round_all = (each for each in outlines if shapely.intersects(each[0], supports).all())
    return min(round_all, key=lambda each: each[0].area, default=(None, []))[1]


def _framed(strips: list[Strip], held: Finder[Polygon]) -> list[Strip]:
    """Those that reach a support, themselves or through others."""
    finder = Finder((index, strip.outline) for index, strip in enumerate(strips))
    links = [(i, j) for i, strip in enumerate(strips) for j in finder.near(strip.outline, NEAR)]
    groups = ([strips[i] for i in group] for group in clusters(len(strips), links))
    return [s for group in groups if any(held.near(s.outline, NEAR) for s in group) for s in group]


def _spanning(strips: list[Strip], held: Finder[Polygon]) -> list[Strip]:
    """Those that touch a support, and have something at each end."""
    finder = Finder((strip, strip.outline) for strip in strips)
    return [
        strip
        for strip in strips
        if held.near(strip.outline, NEAR)
        and all(
            held.near(end, 3 * NEAR) or len(finder.near(end, 3 * NEAR)) > 1 for end in strip.ends
        )
    ]


def _is_filled(figure: Figure) -> bool:
    return any(stroke.filled for stroke in figure.strokes)


def _size(figure: Figure) -> tuple[float, float, bool]:
    box = Box.around(figure.outline)
    return round(box.width, 2), round(box.length, 2), _is_filled(figure)


def _column_shapes(strokes: Sequence[Stroke], texts: Finder[Text]) -> list[Figure]:
    drawn = whole(closed_figures(strokes) + rings_of(loose(strokes), SNAP), SNAP)
    figures = [
        Figure("column", outline, list(lines))
        for outline, lines in drawn
        if is_upright(outline) and thickness_of(outline) >= SLIMMEST and _is_regular(outline)
        if lines[0].filled or not is_bubble(outline, texts)
    ]
    # Of two, one round the other, the filled or else the smaller is the column.
    figures = distinct(sorted(figures, key=lambda f: (not _is_filled(f), round(f.outline.area, 4))))
    finder = Finder((figure, figure.outline) for figure in figures)
    return [
        figure
        for figure in figures
        if not any(figure.outline.contains_properly(f.outline) for f in finder.near(figure.outline))
    ]


def _without_beams(groups: list[list[Figure]], known: Sequence[Figure]) -> list[list[Figure]]:
    """A long outline with no fill is a beam's if it ends on a column, or on such a beam."""
    figures = [figure for group in groups for figure in group]
    doubtful = {figure for figure in figures if not _is_filled(figure) and is_long(figure.outline)}
    supports = [figure for figure in (*known, *figures) if figure not in doubtful]
    beams: set[Figure] = set()
    while supports:
        finder = Finder((figure.outline, figure.outline) for figure in supports)
        supports = [figure for figure in doubtful - beams if _ends_on(figure, finder)]
        beams.update(supports)
    return [kept for group in groups if (kept := [f for f in group if f not in beams])]


def _ends_on(figure: Figure, supports: Finder[Polygon]) -> bool:
    box = Box.around(figure.outline)
    tips = (shapely.Point(box.centre + way * box.along * box.length / 2) for way in (-1, 1))
    return any(supports.near(tip, box.width / 2 + NEAR) for tip in tips)


def _is_regular(outline: Polygon) -> bool:
    """Round, or square at its corners."""
    box = Box.around(outline)
    if is_rounded(outline):
        return box.length < 1.05 * box.width
    sides = np.diff(shapely.get_coordinates(outline.exterior.simplify(SNAP)), axis=0)
    sides /= np.hypot(*sides.T)[:, None]
    return bool(np.abs((sides * np.roll(sides, 1, axis=0)).sum(axis=1)).max() < 0.05)
