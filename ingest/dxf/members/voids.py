"""Openings in a floor: outlines on their own layers, and crosses on any."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from ...assembly.journal import Remark
from ...assembly.tolerances import SLIVER
from ...plan import grown, less, union
from ..drawing import SNAP, Stroke, Text
from ..figures import cells_of, closed_figures, covered, loose, segments_of
from ..findings import Findings

SMALLEST_PIECE = 0.05  # m², of a slab or of an opening in it
MOST_CORNERS = 12  # a polyline with this many is a curve or a cloud, and draws no cross
OFF_CENTRE = 0.3  # of their lengths: two diagonals cross no further from their middles

CROSSED = Remark(
    "opening-guessed",
    "warning",
    "These crosses are on no layer of openings, but are taken as openings in the slab",
    "Note a thickness in any that has a slab.",
)


def find_voids(
    strokes: Sequence[Stroke],
    others: Sequence[Stroke],
    members: BaseGeometry,
    slabs: list[Polygon],
    notes: dict[Text, float],
    findings: Findings,
) -> BaseGeometry:
    """`strokes` are on layers of openings. A cross among the `others` may mark one too."""
    holes = []
    for outline, drawn in closed_figures(strokes) + cells_of(loose(strokes), SNAP):
        # An opening may be cut in one slab to make room for another.
        inner = [slab for slab in slabs if covered(slab, [outline]) > 0.9]
        holes.append(less(outline, union(inner)))
        findings.leave_out(drawn, "an opening in the slab")
    for hole, drawn in _crosses([*strokes, *others], members, set(strokes)):
        if drawn[0] not in strokes:
            # Some offices cross a panel to show that it spans both ways.
            if any(hole.contains(note.point) for note in notes) or members.contains(hole.centroid):
                continue
            findings.note(CROSSED, findings.place(hole))
        holes.append(hole)
        findings.leave_out(drawn, "a cross that marks an opening in the slab")
    return union(holes)


def _crosses(
    strokes: Sequence[Stroke], members: BaseGeometry, sure: set[Stroke]
) -> Iterator[tuple[Polygon, list[Stroke]]]:
    """The diagonals of a figure whose sides are drawn. Slab bars cross too, but span none."""
    segments, owners = segments_of(
        [stroke for stroke in strokes if len(stroke.points) < MOST_CORNERS]
    )
    lines = np.asarray(shapely.linestrings(segments))
    tree = STRtree(lines)
    for i, j in tree.query(lines, predicate="crosses").T.tolist() if len(lines) else ():
        point = lines[i].intersection(lines[j])
        if i > j or any(
            abs(lines[k].project(point, normalized=True) - 0.5) > OFF_CENTRE for k in (i, j)
        ):
            continue
        hole = shapely.MultiPoint(segments[[i, j]].reshape(-1, 2)).convex_hull
        if not isinstance(hole, Polygon) or hole.area < SMALLEST_PIECE:
            continue
        drawn = [members, *lines[tree.query(grown(hole, SLIVER))]]
        sides = map(shapely.LineString, pairwise(hole.exterior.coords))
        if {owners[i], owners[j]} <= sure or all(_runs_along(side, drawn) for side in sides):
            yield hole, [owners[i], owners[j]]


def _runs_along(side: shapely.LineString, drawn: list[BaseGeometry]) -> bool:
    spots = (side.interpolate(share, normalized=True) for share in (0.25, 0.75))
    return bool(np.logical_and(*(shapely.dwithin(drawn, spot, 2 * SNAP) for spot in spots)).any())
