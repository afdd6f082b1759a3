"""Make strips and centre lines into beams that run from support to support."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.ops import substring

from ...finder import Finder
from ...plan import Line, clusters, grown
from ..drawing import SNAP, Stroke
from ..figures import covered, segments_of
from .strips import SHORTEST, Hint, Strip, find_strips

JUNCTION = 1.05  # m: the widest gap that a crossing beam leaves in an edge
ONE_EDGE = 3.0  # m over which a beam is followed by one edge alone
NEAR = 0.05  # m: a beam this near to something ends on it
ACROSS = 0.15  # the sine above which two beams meet, and do not run on
PAIRED = 0.45  # a layer with less than this share of its length in pairs has centre lines


def find_beams(
    strokes: Sequence[Stroke],
    supports: Sequence[Polygon],
    others: Sequence[Stroke] = (),
    hints: Sequence[Hint] = (),
) -> list[Strip]:
    """Whole lines of beams, through their supports and junctions."""
    held = Finder((support, support) for support in supports)
    edges, axes = _edges_and_axes(strokes, held)
    strips = _bridged(find_strips(edges, others, hints), held)
    strips = _distinct([strip for strip in strips if _is_long(strip, held)])
    drawn = Finder((strip.outline, strip.outline) for strip in strips)
    for axis in axes:
        beside = shapely.union_all(drawn.near(axis.axis))
        if axis.axis.difference(beside).length > axis.axis.length / 2:
            strips.append(axis)
    finder = Finder((strip, strip.outline) for strip in strips)
    return [_extended(strip, finder, held) for strip in strips]


def _edges_and_axes(
    strokes: Sequence[Stroke], held: Finder[Polygon]
) -> tuple[list[Stroke], list[Strip]]:
    """Tell, layer by layer, whether beams are drawn by their edges or their centre lines."""
    edges: list[Stroke] = []
    axes: list[Strip] = []
    paired = shapely.union_all([grown(strip.outline, SNAP) for strip in find_strips(strokes)])
    shapely.prepare(paired)
    for layer, chained in dict.fromkeys((stroke.layer, stroke.chained) for stroke in strokes):
        group = [s for s in strokes if (s.layer, s.chained) == (layer, chained)]
        lines = np.array([stroke.line for stroke in group])
        lengths = shapely.length(lines)
        spots = shapely.line_interpolate_point(
            lines[:, None], np.arange(0.1, 1, 0.2), normalized=True
        )
        share = np.average(shapely.contains(paired, spots).mean(axis=1), weights=lengths)
        singles = list(_centre_lines(group)) if share < PAIRED else []
        if sum(s.axis.length for s in singles if held.near(s.axis, NEAR)) > lengths.sum() / 2:
            axes += singles
        else:
            edges += group
    return edges, axes


def _centre_lines(strokes: Sequence[Stroke]) -> Iterator[Strip]:
    for stroke in strokes:
        if stroke.kind in ("ARC", "SPLINE", "ELLIPSE"):
            yield Strip(stroke.line, 0.0, [stroke])
        else:
            pieces = (LineString(ends) for ends in segments_of([stroke])[0])
            yield from (Strip(piece, 0.0, [stroke]) for piece in pieces if piece.length > 2 * SNAP)


def _is_long(strip: Strip, held: Finder[Polygon]) -> bool:
    """Whether its lines are a member's sides, and not its two ends."""
    between = all(held.near(end, NEAR) for end in strip.ends)
    return strip.axis.length >= max(SHORTEST, strip.width * (0.5 if between else 1.0))


def _bridged(strips: list[Strip], held: Finder[Polygon]) -> list[Strip]:
    """Join the strips in line that a junction or a support parts."""
    finder = Finder((index, strip.outline) for index, strip in enumerate(strips))

    def runs_on(strip: Strip, other: Strip) -> bool:
        line = strip.line
        gap = line.station(other.axis.coords[0]) - strip.axis.length
        off = max(abs(line.offset(end)) for end in other.axis.coords)
        if max(off, abs(strip.width - other.width)) > SNAP or not -SNAP <= gap <= JUNCTION:
            return False
        box = line.strip(strip.axis.length, strip.axis.length + max(gap, SNAP), strip.width)
        crossed = any(line.sine(strips[i].line) > ACROSS for i in finder.near(box, NEAR))
        return crossed or gap <= max(strip.slack[1], NEAR) + SNAP or bool(held.near(box))

    links = [
        (i, j)
        for i, strip in enumerate(strips)
        for j in finder.near(Point(strip.axis.coords[-1]), JUNCTION)
        if i != j and not strip.is_curved and not strips[j].is_curved and runs_on(strip, strips[j])
    ]
    joined = []
    for group in clusters(len(strips), links):
        line = strips[group[0]].line
        row = sorted((strips[i] for i in group), key=lambda s: line.station(s.axis.coords[0]))
        if len(row) == 1:
            joined += row
        elif sum(strip.axis.length for strip in row) > max(SHORTEST, row[0].width):
            axis = LineString([row[0].axis.coords[0], row[-1].axis.coords[-1]])
            strokes = list(dict.fromkeys(stroke for strip in row for stroke in strip.strokes))
            joined.append(Strip(axis, row[0].width, strokes, (row[0].slack[0], row[-1].slack[1])))
    return joined


def _distinct(strips: list[Strip]) -> list[Strip]:
    """Without those that lie within longer ones, as the ends of two outlines may pair."""
    finder = Finder((strip, strip.outline) for strip in strips)

    def longer(strip: Strip) -> list[Polygon]:
        return [s.outline for s in finder.near(strip.outline) if s.axis.length > strip.axis.length]

    return [strip for strip in strips if covered(strip.outline, longer(strip)) < 0.7]


def _extended(strip: Strip, beams: Finder[Strip], held: Finder[Polygon]) -> Strip:
    """At a corner or a skew support one edge is longer. Follow it to what the beam meets."""
    points = list(strip.axis.coords)
    for end, inner in ((0, 1), (-1, -2)):
        tip, reach = Point(points[end]), min(strip.slack[end], ONE_EDGE)
        if reach < SNAP or held.near(tip, SNAP):
            continue
        line = Line(np.array(points[end]), Line.through(points[inner], points[end]).along)
        ray = LineString([line.at(0), line.at(reach + NEAR)])
        stops = [line.extent(ray.intersection(s))[0] for s in held.near(ray, 0.0)]
        for other in beams.near(ray, JUNCTION / 2):
            if other is not strip and other.outline.dwithin(ray, other.width / 2 + NEAR):
                nearest = shapely.get_coordinates(shapely.shortest_line(tip, other.axis))[1]
                square = not other.is_curved and line.sine(other.line) > 2 * ACROSS
                stop = line.crossing(other.line) if square else line.station(nearest)
                # A skew beam's mid-line lies well beyond its face.
                if stop <= reach + NEAR or (square and other.outline.intersects(ray)):
                    stops.append(stop)
        if stops := [stop for stop in stops if stop >= 0]:
            points[end] = tuple(line.at(min(stops)))
    return replace(strip, axis=LineString(points))


def spans_of(strip: Strip, held: Finder[Polygon], beams: Finder[Strip]) -> list[list[Strip]]:
    """The clear spans of a line of beams, each in the lengths between the beams that it meets."""
    axis = strip.axis
    inside = shapely.union_all([support.buffer(SNAP / 10) for support in held.near(axis)])
    meeting = [support.centroid for support in held.near(strip.outline, SNAP)]
    for other in beams.near(strip.outline, NEAR):
        if other is not strip:
            meeting.append(Point(shapely.shortest_line(axis, other.axis).coords[0]))
    spans = []
    for clear in shapely.get_parts(shapely.line_merge(axis.difference(inside), directed=True)):
        if clear.length < NEAR:
            continue
        stations = [0.0]
        for station in sorted(clear.project(point) for point in meeting):
            if stations[-1] + JUNCTION / 2 < station < clear.length - JUNCTION / 2:
                stations.append(station)
        lengths = (substring(clear, *pair) for pair in pairwise([*stations, clear.length]))
        spans.append([replace(strip, axis=LineString(each.coords)) for each in lengths])
    return spans
