"""Footings: the nearest outline round each column or wall of a foundation plan."""

from collections.abc import Sequence

import shapely
from shapely import Polygon

from ...assembly.journal import Remark
from ...finder import Finder
from ...plan import grown
from ..drawing import SNAP, Figure, Stroke, Text
from ..figures import Drawn, cells_of, closed_figures, covered, loose
from ..findings import Findings
from ..text import labels
from .sizes import millimetres

TIE_GAP = 0.85  # m: a ground beam leaves this much of a footing's edge undrawn
OVERSAIL = 4.0  # m: an outline further than this beyond the columns is a plot or a border
LEAST_RATIO = 2.0  # of a footing's area to that of the column on it
DEPTHS = (0.25, 2.5)  # m
ASSUMED_DEPTH = 0.6  # m

ASSUMED = Remark(
    "footing-depth-assumed",
    "warning",
    f"These footings have no depth noted, and {millimetres(ASSUMED_DEPTH)} mm is assumed",
    "Note it, as in h=60.",
)
MISSING = Remark(
    "footing-missing", "warning", "The foundation plan shows no footing under the members"
)


def outlines_under(strokes: Sequence[Stroke], uprights: Sequence[Figure]) -> dict[Figure, Drawn]:
    """The smallest is the footing. One round that is its blinding, or its pit."""
    site = grown(shapely.MultiPolygon([f.outline for f in uprights]).convex_hull, OVERSAIL)
    offers = closed_figures(strokes)
    for layer in dict.fromkeys(stroke.layer for stroke in strokes):
        offers += cells_of([s for s in loose(strokes) if s.layer == layer], SNAP, TIE_GAP)
    finder = Finder((offer, offer[0]) for offer in offers if site.contains(offer[0]))
    under = {}
    for figure in uprights:
        round_it = [
            offer
            for offer in finder.near(figure.outline)
            if offer[0].area > LEAST_RATIO * figure.outline.area
            and covered(figure.outline, [offer[0]]) > 0.9
        ]
        if round_it:
            under[figure] = min(round_it, key=lambda offer: offer[0].area)
    return under


def find_footings(
    strokes: Sequence[Stroke], uprights: Sequence[Figure], texts: Sequence[Text], findings: Findings
) -> list[Figure]:
    under = outlines_under(strokes, uprights)
    for figure in uprights:
        if figure not in under:
            findings.doubt(MISSING, "", figure.outline)
    notes = Finder((text, text.point) for text in texts)
    footings = []
    for outline, drawn in dict(under.values()).items():
        depth, note = _depth(outline, drawn[0].layer, notes)
        footings.append(Figure("footing", outline, drawn, depth or ASSUMED_DEPTH, note))
        if not depth:
            findings.note(ASSUMED, "", footings[-1])
    return footings


def _depth(outline: Polygon, layer: str, notes: Finder[Text]) -> tuple[float | None, Text | None]:
    for text in sorted(notes.near(outline, 0.5), key=lambda text: outline.distance(text.point)):
        depth = labels.thickness_in(text.words, DEPTHS[1]) or labels.third_side_in(text.words)
        if depth and DEPTHS[0] <= depth <= DEPTHS[1]:
            return depth, text
    depth = labels.thickness_of_layer(layer, DEPTHS[1])
    return (depth if depth and depth >= DEPTHS[0] else None), None
