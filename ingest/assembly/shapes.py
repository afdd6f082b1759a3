"""Recognise the axis and section of a bar, and the panels of a slab, in a solid."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Point3
from ...model.sections import Section
from ..plan import (
    DIGITS,
    GRAIN,
    Box,
    common,
    cross3,
    forwards,
    hull,
    less,
    point3,
    polygons,
    tidy,
    union,
    without_slivers,
)
from ..solids import FLAT, Layer, Solid, remembered
from .legs import legs_of
from .tolerances import SLIVER, TOUCH

FULL = 0.95  # a figure that fills this share of its rectangle is one, with chamfers
SOLID_WEB = 0.6  # a concrete beam that fills this share is a rectangle, less what the slab cut
ROUND = 0.02  # the corners of a circle's polygon are at one radius within this share
THIN_WALLED = 0.04  # m: no concrete section is thinner than this
STEEP = math.sqrt(0.5)  # a bar whose axis rises more than this sine is a column
STATIONS = (0.5, 0.23, 0.77)  # where a bar is sampled; notches and haunches are at the ends
MOST_DIRECTIONS = 24  # of the longest edges, tried as the axis
BENT = 1.5  # a beam that spreads over this many widths or depths is not straight
OPEN = 0.35  # a solid that fills less than this share of its side view is a bent bar
SAG = 0.25  # of its width: how far the chords of a curved beam may stray from it


class Bar(NamedTuple):
    """A straight member: a column by its centroids, a beam by the middle of its top face."""

    start: Point3
    end: Point3
    section: Section
    angle: float = 0.0
    regular: bool = True  # False where the solid is not this section all along

    def raised(self, by: float) -> "Bar":
        start, end = ((x, y, round(z + by, DIGITS) + 0.0) for x, y, z in (self.start, self.end))
        return Bar(start, end, self.section, self.angle, self.regular)


@remembered
def axis_of(solid: Solid, upright: bool | None = None) -> Array | None:
    """The direction of an edge that the greatest area of faces is parallel to."""
    if solid.like:
        return axis_of(solid.like, upright)
    edges = (solid.triangles - solid.triangles.take((2, 0, 1), axis=1)).reshape(-1, 3)
    lengths = np.sqrt((edges**2).sum(axis=1))
    ways = edges / np.maximum(lengths, TOUCH)[:, None]
    wanted = (lengths > TOUCH) & (upright is None or (np.abs(ways[:, 2]) > STEEP) == upright)
    ways, sizes = ways[wanted], lengths[wanted].tolist()
    # The diagonals of a slender face are its longest edges, but few of them run the same way.
    runs: dict[tuple[float, ...], list[int]] = {}
    for index, way in enumerate(ways.round(DIGITS).tolist()):
        runs.setdefault(tuple(way), []).append(index)
    likeliest = sorted(runs.values(), key=lambda run: -round(sum(sizes[i] for i in run), DIGITS))
    if not likeliest:
        return None
    candidates = ways[[run[0] for run in likeliest[:MOST_DIRECTIONS]]]
    areas = solid.area_along(candidates)
    best: Array = candidates[np.argmax(areas >= (1 - FLAT) * areas.max())]
    return best


def _is_straight(solid: Solid) -> bool:
    """Whether it is one section from end to end, with square ends."""
    if (axis := axis_of(solid)) is None:
        return False
    sines = np.abs(solid.facets @ axis)
    return not ((sines > FLAT * solid.areas) & (sines < (1 - FLAT) * solid.areas)).any()


def is_upright(solid: Solid) -> bool:
    axis = axis_of(solid)
    return axis is not None and abs(axis[2]) > STEEP


def wall_thickness(figure: BaseGeometry) -> float:
    """The thickness of the strip that has the figure's area and perimeter."""
    quarter = figure.length / 4
    return float(quarter - math.sqrt(max(quarter**2 - figure.area, 0.0)))


def is_thin_walled(section: Section) -> bool:
    hollow = section.outline.area < SOLID_WEB * section.b * section.h
    return hollow and wall_thickness(section.outline) < THIN_WALLED


@remembered
def column_bar(solid: Solid) -> Bar | None:
    if solid.like:
        bar = column_bar(solid.like)
        return bar and bar.raised(solid.rise_from(solid.like))
    # The longest edges of a round prism are the diagonals of its many facets, not its axis.
    axis = None if solid.is_prism else axis_of(solid, upright=True)
    if axis is None or math.hypot(*axis[:2]) < FLAT:
        axis = np.array([0.0, 0.0, 1.0])
    lean = axis[:2] / axis[2]
    middle = (solid.bottom + solid.top) / 2
    shear = np.eye(4)
    shear[:2, 2], shear[:2, 3] = -lean, lean * middle
    figure, regular = _typical_cut(solid.moved(shear) if lean.any() else solid)
    if figure is None:
        return None
    if lean.any():  # a level cut is longer than the true section, the way the column leans
        figure = _squeezed(figure, lean / np.hypot(*lean), abs(axis[2]))
    section, centre, angle = section_of(figure)
    foot, head = (point3(centre + lean * (z - middle), z) for z in (solid.bottom, solid.top))
    return Bar(foot, head, section, angle, regular)


@remembered
def beam_bars(solid: Solid, concrete: bool) -> list[Bar]:
    """One bar, or the chords of a curved or cranked beam."""
    if solid.like:
        return [bar.raised(solid.rise_from(solid.like)) for bar in beam_bars(solid.like, concrete)]
    axis = axis_of(solid, upright=False)
    if axis is None:
        return []
    axis = forwards(axis if abs(axis[2]) > FLAT else axis * (1, 1, 0))
    across = np.array([-axis[1], axis[0], 0.0]) / math.hypot(*axis[:2])
    frame = np.eye(4)
    frame[:3, :3] = across, cross3(axis, across), axis
    local = solid.moved(frame)
    figure, regular = _typical_cut(local)
    if figure is None:
        return []
    left, low, right, high = figure.bounds
    bent = np.ptp(local.points[:, :2], axis=0) > BENT * np.array([right - left, high - low])
    if bent.any() and (chords := _chords(solid) if bent[0] else cranked_bars(solid)):
        return chords
    filled = figure.area / ((right - left) * (high - low))
    if filled >= (SOLID_WEB if concrete else FULL) or (concrete and _cut_by_a_slab(figure)):
        section = Section.rectangle(round(right - left, DIGITS), round(high - low, DIGITS))
        regular &= filled >= FULL or _notched_at_top(figure)
    else:
        section = Section.polygon(figure)
    ends = [frame[:3, :3].T @ ((left + right) / 2, high, at) for at in (local.bottom, local.top)]
    if axis[2]:  # however a rafter's ends are cut, it reaches as far in plan as its solid does
        level = axis[:2] / (axis[:2] @ axis[:2])
        stations = (solid.points[:, :2] - ends[0][:2]) @ level
        ends = [ends[0] + axis * station for station in (stations.min(), stations.max())]
    return [Bar(point3(ends[0], ends[0][2]), point3(ends[1], ends[1][2]), section, 0.0, regular)]


def _notched_at_top(figure: Polygon) -> bool:
    left, low, right, high = figure.bounds
    return less(shapely.box(left, low, right, high), figure).bounds[1] > low + TOUCH


def _cut_by_a_slab(figure: Polygon) -> bool:
    """Whether all that rises beside a notch is a skin, which no one would cast."""
    core = without_slivers(figure, SLIVER)
    if core.is_empty or not _notched_at_top(figure):
        return False
    left, low, right, _ = figure.bounds
    return core.area >= FULL * (right - left) * (core.bounds[3] - low)


def _chords(solid: Solid) -> list[Bar]:
    """A level beam that curves or turns in plan."""
    if solid.sloping_share > FLAT:
        return []
    depth = round(solid.height, DIGITS)
    return [
        Bar(
            point3(start, solid.top),
            point3(end, solid.top),
            Section.rectangle(width, depth),
            0,
            False,
        )
        for start, end, width in _mid_lines(solid.plan)
    ]


@remembered
def cranked_bars(solid: Solid) -> list[Bar]:
    """The lengths of a beam that is straight in plan and bends in elevation, or nothing."""
    if solid.sloping_share < 0.1 or _is_straight(solid):
        return []
    box = Box.around(solid.plan)
    if solid.plan.area < FULL * box.length * box.width:
        return []
    frame = np.eye(4)
    frame[:3, :3] = (*box.along, 0), (0, 0, 1), (box.along[1], -box.along[0], 0)
    frame[0, 3] = -box.centre @ box.along
    lengths = _mid_lines(solid.moved(frame).plan)
    long = [(start, end, depth) for start, end, depth in lengths if abs(end[0] - start[0]) >= depth]
    if solid.volume < OPEN * solid.plan.area * solid.height:  # no haunch: short bits are its tips
        lengths = long
    if len(lengths) < 2 or len(long) < len(lengths):
        return []
    bars = []
    for start, end, depth in lengths:
        first, last = (point3(box.centre + s * box.along, z + depth / 2) for s, z in (start, end))
        bars.append(Bar(first, last, Section.rectangle(round(box.width, DIGITS), depth), 0, False))
    return bars


def _mid_lines(figure: BaseGeometry) -> list[tuple[Array, Array, float]]:
    """The chords of a bent strip, each running forwards, with the strip's width."""
    legs = [leg for outline in polygons(figure) for leg in legs_of(tidy(outline))]
    if not legs:
        return []
    width = max(legs, key=lambda leg: leg.axis.length).thickness
    lines = shapely.line_merge(shapely.MultiLineString([leg.axis for leg in legs]))
    return [
        (start, end, width) if forwards(end - start) @ (end - start) > 0 else (end, start, width)
        for line in shapely.get_parts(lines.simplify(width * SAG))
        for start, end in pairwise(shapely.get_coordinates(line))
    ]


def _typical_cut(solid: Solid) -> tuple[Polygon | None, bool]:
    """The middling one of three sections across z, and whether they are alike."""
    if solid.is_prism:
        cuts = [solid.plan]
    else:
        cuts = [solid.cut(solid.bottom + share * solid.height) for share in STATIONS]
    cuts = sorted((cut for cut in cuts if not cut.is_empty), key=lambda cut: cut.area)
    if not cuts:  # an open surface: its shadow is all that can be measured
        return (None if solid.plan.is_empty else hull(solid.plan)), False
    pieces = polygons(cuts[(len(cuts) - 1) // 2])
    regular = len(pieces) == 1 and cuts[0].area >= 0.9 * cuts[-1].area
    return max(pieces, key=lambda piece: piece.area), regular


def _squeezed(figure: Polygon, way: Array, factor: float) -> Polygon:
    matrix = np.eye(2) + (factor - 1) * np.outer(way, way)
    centre = np.array(figure.centroid.coords[0])
    return affinity.affine_transform(figure, [*matrix.ravel(), *(centre - matrix @ centre)])


def section_of(figure: Polygon) -> tuple[Section, Array, float]:
    """A column's section, its centroid, and the angle within 45° of x of its side `b`."""
    figure = polygons(figure.normalize().simplify(10 * GRAIN))[0]
    centre = np.array(figure.centroid.coords[0])
    corners = shapely.get_coordinates(figure.exterior)
    radii = np.hypot(*(corners - centre).T)
    box = Box.around(figure)
    filled = figure.area / (box.length * box.width)
    if len(radii) > 9 and np.ptp(radii) < ROUND * radii.max() and 0.7 < filled < 0.83:
        return Section.circle(round(2 * float(radii.max()), DIGITS - 1)), centre, 0.0
    way = box.along
    if filled < FULL:  # the smallest rectangle round an L or T may lie across its legs
        way = max(np.diff(corners, axis=0), key=lambda side: math.hypot(*side))
    angle = (math.atan2(way[1], way[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    angle = round(angle, 6) if abs(angle) > FLAT / 10 else 0.0
    square = affinity.rotate(figure, -angle, tuple(centre), use_radians=True)
    if filled < FULL:
        return Section.polygon(tidy(square)), centre, angle
    left, low, right, high = square.bounds
    sides = round(right - left, DIGITS), round(high - low, DIGITS)
    return Section.rectangle(*sides), box.centre, angle


@remembered
def plates(solid: Solid) -> list[Layer]:
    """The regions of a slab that have one top and one thickness."""
    if solid.slopes:  # laid to falls
        thickness = round(solid.volume / solid.plan.area, DIGITS)
        undersides = solid.triangles[..., 2].mean(axis=1)
        seen = np.abs(solid.facets[:, 2])
        top = round(float(undersides @ seen / seen.sum()) + thickness / 2, DIGITS)
        return [Layer(solid.plan, top - thickness, top)]
    done: list[Layer] = []
    rising: list[Layer] = []
    for layer in solid.layers:
        done += [plate._replace(plan=less(plate.plan, layer.plan)) for plate in rising]
        fresh = less(layer.plan, union(plate.plan for plate in rising)) if rising else layer.plan
        rising = [Layer(common(p.plan, layer.plan), p.bottom, layer.top) for p in rising]
        rising = [p for p in (*rising, layer._replace(plan=fresh)) if not p.plan.is_empty]
    return [plate for plate in done + rising if plate.plan.area > TOUCH**2]
