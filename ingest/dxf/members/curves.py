"""Curves among the lines of a plan, and the mid-lines between those that keep their distance."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import LineString, Polygon

from ....model.arrays import Array
from ...finder import Finder
from ...plan import clusters
from ..drawing import SNAP, Stroke

TURNS = (1e-4, math.radians(16))  # between facets: less is straight on, and more is a corner
FACET = 0.7  # m: a longer piece is a facet only if it is about as long as its neighbour
WIDTHS = (0.14, 1.05)  # m
SAMPLES = 49


class Curve(NamedTuple):
    line: LineString
    strokes: list[Stroke]
    pieces: list[int]  # among the segments


def find_curves(segments: Array, owners: Sequence[Stroke]) -> list[Curve]:
    """A curve may be one arc, a run of arcs, or exploded into short lines."""
    ways = segments[:, 1] - segments[:, 0]
    lengths = np.maximum(np.hypot(*ways.T), SNAP / 100)
    outwards = (np.stack([-ways, ways], axis=1) / lengths[:, None, None]).reshape(-1, 2)
    ends = KDTree(segments.reshape(-1, 2)).query_pairs(SNAP / 10, output_type="ndarray")
    turns = np.arccos(np.clip(-(outwards[ends[:, 0]] * outwards[ends[:, 1]]).sum(axis=1), -1, 1))
    pairs = ends // 2
    shorter, longer = np.sort(lengths[pairs], axis=1).T
    layers = np.array([stroke.layer for stroke in owners], dtype=object)[pairs]
    smooth = (TURNS[0] < turns) & (turns < TURNS[1]) & (layers[:, 0] == layers[:, 1])
    smooth &= longer < np.where(longer < FACET, 4, 2) * shorter
    curves = []
    for group in clusters(len(segments), pairs[smooth].tolist()):
        if len(group) > 3:
            facets = shapely.union_all(shapely.linestrings(segments[group]), grid_size=SNAP / 10)
            lines = shapely.get_parts(shapely.set_precision(shapely.line_merge(facets), 0.0))
            strokes = list(dict.fromkeys(owners[i] for i in group))
            curves += [Curve(line, strokes, group) for line in lines]
    return curves


def mid_lines(
    own: Sequence[Curve], others: Sequence[Curve]
) -> Iterator[tuple[LineString, float, list[Stroke]]]:
    """With the width and strokes of each. One of `others` may stand in for an edge."""
    spare = Finder((curve, curve.line) for curve in others)
    pairs = [(a, b, a.strokes + b.strokes) for a, b in combinations(own, 2)]
    drawn = len(pairs)
    pairs += [(a, b, a.strokes) for a in own for b in spare.near(a.line, WIDTHS[1])]
    offers = [
        (index >= drawn, *found, strokes)
        for index, (curve, other, strokes) in enumerate(pairs)
        if (found := _between(curve.line, other.line))
    ]
    taken: list[Polygon] = []
    for _, width, axis, strokes in sorted(offers, key=lambda offer: offer[:2]):
        if axis.difference(shapely.union_all(taken)).length > 0.7 * axis.length:
            taken.append(axis.buffer(1.1 * width + WIDTHS[0], cap_style="flat"))
            yield axis, width, strokes


def _between(curve: LineString, other: LineString) -> tuple[float, LineString] | None:
    if not curve.dwithin(other, WIDTHS[1]):
        return None
    curve, other = sorted((curve, other), key=lambda line: line.length)
    points = shapely.line_interpolate_point(curve, np.linspace(0, 1, SAMPLES), normalized=True)
    ties = shapely.get_coordinates(shapely.shortest_line(points, other)).reshape(-1, 2, 2)
    gaps = np.linalg.norm(ties[:, 1] - ties[:, 0], axis=1)
    agreeing = np.abs(gaps - gaps[:, None]) < 2 * SNAP
    abreast = np.flatnonzero(agreeing[agreeing.sum(axis=1).argmax()])
    width = round(float(np.median(gaps[abreast])), 2)
    if len(abreast) < 0.4 * SAMPLES or not WIDTHS[0] <= width <= WIDTHS[1]:
        return None
    axis = LineString(ties[abreast[0] : abreast[-1] + 1].mean(axis=1))
    return (width, axis) if axis.length > width else None
