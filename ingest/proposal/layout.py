"""Lay out the members that an architect's model lacks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Point
from ..assembly.tolerances import FLOOR_BAND, SLIVER, TOUCH
from ..plan import common, grown, less, point2, polygons, tidy, union, without_gaps
from . import sizes
from .floors import JOINT, Secondary, bays_of, spans_in
from .links import links_in
from .outlines import floor_of, ringed
from .runs import HAIR, Run, edges, faces, filled, in_line, joined, leftwards
from .schemes import best_network
from .sites import Sites
from .sizes import Span
from .tiers import Tier

BEAM_WIDTHS = (0.25, 0.3)  # m
WIDEST_BEAM = 0.4  # m
SAME_DEPTH = 0.1  # m: the spans of a line that need depths this near get the greater
STOREYS_A_SIZE = 3  # a stack changes its section no oftener


class NewColumn(NamedTuple):
    at: Point
    side: float
    angle: float
    bottom: float
    top: float

    @property
    def outline(self) -> Polygon:
        square = shapely.box(-self.side / 2, -self.side / 2, self.side / 2, self.side / 2)
        return affinity.translate(affinity.rotate(square, self.angle, use_radians=True), *self.at)


class NewBeam(NamedTuple):
    run: Run
    depth: float
    top: float


class NewSlab(NamedTuple):
    outline: Polygon
    thickness: float
    top: float


@dataclass
class Layout:
    """In the building's axes."""

    columns: list[NewColumn] = field(default_factory=list)
    beams: list[NewBeam] = field(default_factory=list)
    slabs: list[NewSlab] = field(default_factory=list)


def lay_out(tiers: Sequence[Tier], ground: float | None) -> Layout:
    width = _beam_width(tiers)
    rings: list[BaseGeometry] = []
    for tier in tiers:
        below = joined(edge for ring in rings for edge in edges(ring))
        rings.append(ringed(tier, below, [c for t in tiers for c in t.columns], width))
    points: list[Point] = []
    spans: list[Run] = []
    sites = Sites(tiers, rings)
    if any(not ring.is_empty for ring in rings):
        network = best_network(rings, sites)
        points, spans = network.columns, [replace(s, width=width) for s in network.spans()]
    layout, floors = Layout(), []
    for tier, ring in zip(tiers, rings, strict=True):
        floors.append(_floor(tier, ring, spans, points, width, layout))
    for point in points:
        layout.columns += _stack(point, sites, floors, rings, width, ground)
    return layout


def _beam_width(tiers: Sequence[Tier]) -> float:
    """A beam's bottom bars must match those of the slab beside it, EN 1998-1 5.4.3.1.2(4)."""
    walls = [run for tier in tiers for run in tier.masonry]
    thick = sum(run.length for run in walls if run.width > 0.28) > sum(r.length for r in walls) / 3
    wide = thick or len(tiers) > 3 or any(tier.height > 4 for tier in tiers)
    for_slab = sizes.rounded_up(min(1.3 * max(tier.thickness for tier in tiers), WIDEST_BEAM))
    sides = [min(c.section.b, c.section.h) for tier in tiers for c in tier.columns]
    if len(sides) > 3 * len(tiers):
        side = float(np.median(sides))
        width = max(min(for_slab, side), BEAM_WIDTHS[side >= 0.4], min(side / 2, WIDEST_BEAM))
        return sizes.rounded_up(width)
    return max(BEAM_WIDTHS[wide], for_slab)


def _floor(
    tier: Tier,
    ring: BaseGeometry,
    spans: list[Run],
    points: list[Point],
    width: float,
    layout: Layout,
) -> list[Span]:
    floor = floor_of(tier)
    frame = spans_in(tier, ring, spans, floor) if not ring.is_empty else []
    frame += links_in(tier, filled(floor), frame, width)
    if not frame and (tier.cover != "missing" or tier.beams or not tier.walls):
        return []
    posts = [shapely.Point(p).buffer(0.2, cap_style="square") for p in points]
    uprights = union([tier.uprights, *posts])
    bays = bays_of(tier, frame)
    beams = list(frame)
    if tier.cover == "missing":
        floor = _new_floor(tier, floor, frame)
    if tier.cover != "roof":
        secondary = Secondary(tier, floor, uprights, max(width - 0.1, BEAM_WIDTHS[0]))
        known = [*frame, *tier.framing]
        beams += [beam for bay in bays for beam in secondary.within(bay, known)]
        known = [*beams, *tier.framing]
        beams += [beam for bay in bays for beam in secondary.cantilevers(bay, known)]
    thickness = tier.thickness
    if tier.cover == "missing":
        thickness = sizes.slab_thickness(bays_of(tier, beams))
        layout.slabs += _slabs(floor, faces([*beams, *tier.framing], JOINT), thickness, tier.top)
    loaded = sizes.loaded_spans(tier, beams, floor, uprights, thickness)
    layout.beams += _beam_lines(loaded, tier.top)
    return loaded


def _new_floor(tier: Tier, floor: BaseGeometry, frame: list[Run]) -> BaseGeometry:
    """The bays, to the mid-lines of their beams, and the rooms that jut well beyond them."""
    framed = without_gaps(union(faces([*frame, *tier.framing], JOINT)), JOINT)
    beyond = less(tier.enclosed, union([grown(framed, TOUCH), *(run.outline for run in frame)]))
    rooms = [
        grown(piece, JOINT)
        for piece in polygons(grown(grown(beyond, -JOINT * 0.75), JOINT * 0.75))
        if piece.dwithin(framed, JOINT)
    ]
    plan = union([framed, common(union(rooms), tier.enclosed)])
    return less(plan, union([tier.stairs, less(filled(floor), floor)])).simplify(TOUCH)


def _slabs(
    floor: BaseGeometry, panels: list[Polygon], usual: float, top: float
) -> Iterator[NewSlab]:
    """A panel that is wider than most is thicker."""
    for panel in panels:
        if (own := sizes.slab_thickness([panel])) > usual + TOUCH / 4:
            yield from (NewSlab(p, own + TOUCH, top) for p in _without_holes(common(panel, floor)))
            floor = less(floor, panel)
    yield from (NewSlab(piece, usual, top) for piece in _without_holes(floor))


def _without_holes(figure: BaseGeometry) -> Iterator[Polygon]:
    """In pieces that each have a plain outline."""
    for piece in polygons(figure):
        if not piece.interiors:
            yield from [tidy(piece)] if piece.area > SLIVER else ()
            continue
        x = Polygon(piece.interiors[0]).representative_point().x
        left, bottom, right, top = piece.bounds
        for low, high in ((left - 1, x), (x, right + 1)):
            yield from _without_holes(common(piece, shapely.box(low, bottom - 1, high, top + 1)))


def _beam_lines(spans: list[Span], top: float) -> Iterator[NewBeam]:
    """Spans that follow one another with one section are one entry."""
    by_run = {span.run: span for span in spans}
    for group in in_line(by_run, HAIR):
        plain = [by_run[run] for run in group if not any(by_run[run].carriers)]
        depths = sorted({span.depth for span in plain}, reverse=True)
        for span in plain:
            deeper = next(d for d in depths if d <= span.depth + SAME_DEPTH + 1e-6)
            if deeper * sizes.DEEP_BEAM < span.run.length - 0.6:
                span.depth = deeper

        def section(run: Run) -> tuple[float, float]:
            return by_run[run].depth, run.width

        for (depth, _), alike in groupby(sorted(group, key=section), key=section):
            yield from (NewBeam(run, depth, top) for run in joined(alike))


def _stack(
    point: Point,
    sites: Sites,
    floors: list[list[Span]],
    rings: list[BaseGeometry],
    width: float,
    ground: float | None,
) -> Iterator[NewColumn]:
    tiers, held = sites.tiers, [sizes.reactions(point, spans) for spans in floors]
    count = max((index + 1 for index, (_, depth) in enumerate(held) if depth), default=0)
    spot = shapely.Point(point)
    # Beside a basement, it is founded at the level of the ground.
    outside = [
        tier.top <= (ground if ground is not None else -math.inf) + FLOOR_BAND and not depth
        and not ring.dwithin(spot, JOINT)
        for tier, ring, (_, depth) in zip(tiers, rings, held, strict=True)
    ]  # fmt: skip
    first = outside.index(False) if False in outside else 0
    needs = []
    for index, tier in enumerate(tiers[:count]):
        head = next(
            t.top for t, (_, depth) in zip(tiers[index:], held[index:], strict=True) if depth
        )
        height = max(tier.height, 0.7 * (head - tier.bottom))  # it may pass a floor untouched
        load = sum(force for force, _ in held[index:])
        inner = len(sizes.ending_at(point, floors[index])) > 3
        needs.append(sizes.column_side(load, height, held[index][1], inner or count - index > 2))
    if not needs[first:]:
        return
    lifts = [range(i, min(i + STOREYS_A_SIZE, count)) for i in range(first, count, STOREYS_A_SIZE)]
    if len(lifts) > 1 and len(lifts[-1]) == 1:
        lifts[-2:] = [range(lifts[-2][0], count)]
    sides = [max(needs[lift[0] :]) for lift in lifts]
    ending = [s.run for spans in floors for s in spans if s.run.axis.dwithin(spot, SLIVER)]
    along = max(ending, key=lambda run: round(run.length, 1)).line.along
    angle = math.remainder(math.atan2(along[1], along[0]), math.pi / 2)
    play = min((sides[0] - width) / 2, sides[-1] / 4 - 0.015)
    axes = np.array([along, leftwards(along)])
    move = _inwards(point, axes, union(rings[count - 1 :]))
    move = np.where(move, move * play, (axes @ sites.nudge(point, sides[0] / 2)).clip(-play, play))
    at = point2(point + move @ axes)
    drawn = (c for tier in tiers for c in tier.columns if c.footprint.dwithin(spot, width / 2))
    at = next((column.head[:2] for column in drawn), at)
    for lift, side in zip(lifts, sides, strict=True):
        for has, run in groupby(lift, key=lambda i: tiers[i].uprights.dwithin(spot, width / 2)):
            if not has:
                storeys = list(run)
                yield NewColumn(at, side, angle, tiers[storeys[0]].bottom, tiers[storeys[-1]].top)


def _inwards(point: Point, axes: Array, plan: BaseGeometry) -> Array:
    """Along each axis, the sense in which a column moves so as not to stand proud of a façade."""
    corners = point + JOINT * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) @ axes
    inside = shapely.contains_xy(plan, *corners.T).reshape(2, 2)
    return np.sign([-np.diff(inside.sum(axis=other))[0] for other in (1, 0)])
