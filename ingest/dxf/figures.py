"""Closed figures from outlines, fills and loose lines."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ..finder import Finder
from ..plan import GRAIN, Box, cells, clusters, polygons
from .drawing import Stroke

Drawn = tuple[Polygon, list[Stroke]]  # a figure, and the strokes that draw it


def segments_of(strokes: Sequence[Stroke]) -> tuple[Array, list[Stroke]]:
    """The straight pieces, by piece, end and coordinate, and the stroke of each."""
    rings = [(ring, stroke) for stroke in strokes for ring in (stroke.points, *stroke.holes)]
    pieces = [np.stack([ring[:-1], ring[1:]], axis=1) for ring, _ in rings]
    owners = [stroke for ring, stroke in rings for _ in ring[1:]]
    return np.concatenate([np.empty((0, 2, 2)), *pieces]), owners


def cells_of(
    strokes: Sequence[Stroke], snap: float, gap: float = 0.0, short: float = 0.0
) -> list[Drawn]:
    """What loose lines enclose, wherever they cross.

    Loose ends within `gap` of each other are joined, and may stop `short` of another line.
    """
    if not strokes:
        return []
    segments = _welded(segments_of(strokes)[0], snap)
    lines = [
        *map(shapely.LineString, _overshot(segments, max(snap, short))),
        *_bridges(segments, gap),
    ]
    return _with_strokes(cells(shapely.union_all(lines, grid_size=GRAIN)), strokes, snap)


def rings_of(strokes: Sequence[Stroke], snap: float) -> list[Drawn]:
    """What lines enclose end to end. The square in which two beams cross is not among them."""
    if not strokes:
        return []
    segments = _welded(segments_of(strokes)[0], snap)
    lines = {
        line.wkb: line for line in np.asarray(shapely.normalize(shapely.linestrings(segments)))
    }
    return _with_strokes(polygons(shapely.polygonize(list(lines.values()))), strokes, snap)


def whole(drawn: list[Drawn], snap: float) -> list[Drawn]:
    """Join the triangles that a cross, or a fill of facets, cuts a figure into."""
    triangles = [cell for cell in drawn if len(cell[0].exterior.coords) == 4]
    finder = Finder((index, cell[0]) for index, cell in enumerate(triangles))
    links = [(i, j) for i, cell in enumerate(triangles) for j in finder.near(cell[0], snap)]
    joined = [cell for cell in drawn if len(cell[0].exterior.coords) != 4]
    for group in clusters(len(triangles), links):
        strokes = list(dict.fromkeys(stroke for i in group for stroke in triangles[i][1]))
        figure = shapely.union_all([triangles[i][0] for i in group], grid_size=GRAIN)
        joined += [(_plain(piece, snap), strokes) for piece in polygons(figure)]
    return joined


def closed_figures(strokes: Sequence[Stroke]) -> list[Drawn]:
    return [(stroke.region, [stroke]) for stroke in strokes if stroke.region is not None]


def loose(strokes: Sequence[Stroke]) -> list[Stroke]:
    return [stroke for stroke in strokes if stroke.region is None]


def thickness_of(figure: Polygon) -> float:
    """The width of the widest circle in it: a column's short side, or a wall's thickness."""
    box = Box.around(figure)
    if figure.area > 0.75 * box.length * box.width:
        return box.width
    return 2 * float(shapely.maximum_inscribed_circle(figure, box.width / 100).length)


def is_rounded(figure: Polygon) -> bool:
    return len(figure.exterior.coords) > 16 and figure.area > 0.97 * figure.convex_hull.area


def covered(figure: Polygon, others: Sequence[BaseGeometry]) -> float:
    """The share of a figure that lies under others."""
    return float(figure.intersection(shapely.union_all(others)).area / figure.area)


def _plain(figure: Polygon, snap: float) -> Polygon:
    return polygons(shapely.set_precision(figure, 0.0).normalize().simplify(snap / 20))[0]


def _with_strokes(figures: list[Polygon], strokes: Sequence[Stroke], snap: float) -> list[Drawn]:
    finder = Finder((stroke, stroke.line) for stroke in strokes)
    drawn = []
    for cell in (_plain(cell, snap) for cell in figures if cell.area > 4 * snap**2):
        rim = cell.buffer(snap, join_style="mitre")
        near = finder.near(cell, snap)
        shares = shapely.length(shapely.intersection(rim, [stroke.line for stroke in near]))
        along = zip(near, shares, strict=True)
        drawn.append((cell, [s for s, share in along if share > min(4 * snap, s.line.length / 2)]))
    return drawn


def _welded(segments: Array, snap: float) -> Array:
    """With the ends that nearly meet moved to one point."""
    points, index = np.unique(segments.reshape(-1, 2), axis=0, return_inverse=True)
    for first, second in sorted(KDTree(points).query_pairs(snap)):
        points[second] = points[first]
    welded = points[index].reshape(-1, 2, 2)
    return np.asarray(welded[(welded[:, 0] != welded[:, 1]).any(axis=1)])


def _loose_ends(segments: Array) -> Array:
    points, counts = np.unique(segments.reshape(-1, 2), axis=0, return_counts=True)
    return np.asarray(points[counts == 1])


def _overshot(segments: Array, by: float) -> Array:
    """With the loose ends a little longer, so that they cross the line that they stop at."""
    ends = {tuple(point) for point in _loose_ends(segments).tolist()}
    free = np.array([tuple(point) in ends for point in segments.reshape(-1, 2).tolist()])
    outwards = segments - segments[:, ::-1]
    outwards /= np.linalg.norm(outwards, axis=2, keepdims=True)
    return np.asarray(segments + by * outwards * free.reshape(-1, 2, 1))


def _bridges(segments: Array, gap: float) -> Iterator[shapely.LineString]:
    ends = _loose_ends(segments)
    if gap and len(ends) > 1:
        distances, nearest = (np.asarray(each)[:, 1] for each in KDTree(ends).query(ends, k=2))
        for index, other in enumerate(nearest):
            if index < other and nearest[other] == index and distances[index] <= gap:
                yield shapely.LineString(ends[[index, other]])
