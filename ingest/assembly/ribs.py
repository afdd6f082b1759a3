"""Recognise ribbed and waffle slabs: one solid with voids in its soffit, or a topping on joists."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Beam, Slab
from ...model.graphs import components
from ...model.ribs import IN_LINE, Ribs
from ..finder import Finder
from ..parts import Part
from ..plan import DIGITS, common, grown, is_wider, less, polygons, tidy, union, without_slivers
from .fabric import may_be_concrete
from .journal import Journal, Remark, sources_of
from .shapes import wall_thickness
from .spans import is_level
from .tolerances import TOUCH

WIDEST_VOID = 1.5  # m: between ribs that are farther apart, the topping is a slab on beams
NARROWEST_VOID = 0.15  # m: less is a groove
WIDEST_RIB = 0.4  # m
WIDEST_JOIST = 0.25  # m, for a beam to be taken as a rib
THINNEST_TOPPING, THICKEST_TOPPING = 0.035, 0.15  # m, likewise
NARROWEST_BEAM, LARGEST_COLUMN = 0.2, 0.8  # m and m²
SHALLOWEST_VOID = 0.08  # m
FEWEST_VOIDS = 3  # side by side
COFFER = 2.0  # a void that is no longer than this many widths has ribs all round
UNDER = 0.8  # share of a joist that lies under the topping
SQUARE = 2e-3  # radians: ribs that are this near to an axis lie along it

RIBBED = Remark(
    "ribbed-slab",
    "info",
    "These slabs have ribs, and are designed as ribbed or waffle slabs",
    "Their voids are taken as empty: if blocks fill them, add their weight.",
)


def with_ribs(
    slabs: list[Slab], beams: list[Beam], uprights: Sequence[BaseGeometry], journal: Journal
) -> tuple[list[Slab], list[Beam]]:
    """Drafts, with the pieces of each ribbed slab made into one. `uprights` are in plan."""
    by_top: dict[float, list[Slab]] = defaultdict(list)
    for slab in slabs:
        by_top[round(slab.top, 3) if slab.material.family == "concrete" else math.inf].append(slab)
    found: list[Slab] = by_top.pop(math.inf, [])
    for top, here in by_top.items():
        flush = [b for b in beams if abs(b.start[2] - top) <= TOUCH and is_level(b)]
        here, joists = _on_joists(_coffered(here), flush, uprights, journal)
        beams = [beam for beam in beams if beam.id not in joists] if joists else beams
        found += here
    ribbed = [slab for slab in found if slab.ribs]
    journal.note_parts(RIBBED, sources_of(*ribbed))
    return (found if ribbed else slabs), beams


def toppings(layers: Sequence[Part], beams: Sequence[Part]) -> Iterator[Part]:
    """The layers, too thin to be slabs alone, that lie on closely spaced concrete joists."""
    finder = Finder((beam, beam.solid.plan) for beam in beams if may_be_concrete(beam))
    for layer in (layer for layer in layers if may_be_concrete(layer)):
        solid = layer.solid
        under = (
            common(beam.solid.plan, solid.plan).area / width
            for beam in finder.near(solid.plan)
            if solid.bottom - TOUCH <= beam.solid.top <= solid.top + TOUCH
            if (width := wall_thickness(beam.solid.plan)) <= WIDEST_JOIST + TOUCH
        )
        level = solid.is_prism and solid.height >= THINNEST_TOPPING
        if level and sum(under) * WIDEST_VOID >= UNDER * solid.plan.area:
            yield layer


def ribs_within(outline: Polygon, drawn: Sequence[Slab]) -> Ribs | None:
    """The ribs of a panel, from the drafts that it is cut from."""
    having = [slab.ribs for slab in drawn if slab.ribs]
    voids = [void for ribs in having for void in _voids(common(ribs.voids, outline))]
    if not voids:
        return None
    first = min(having, key=lambda ribs: ribs.topping)
    hollow = min(ribs.hollow for ribs in having)
    return _measured(voids, first.topping, hollow) or replace(first, voids=union(voids))


def _voids(figure: BaseGeometry) -> list[Polygon]:
    return [void for void in polygons(figure) if void.area > NARROWEST_VOID * 2 * TOUCH]


def _coffered(slabs: list[Slab]) -> list[Slab]:
    """A solid with voids is drafted as its ribs, and as thinner pieces between them."""
    if len(slabs) <= FEWEST_VOIDS:
        return slabs
    outlines = np.array([slab.outline for slab in slabs], dtype=object)
    label = components(len(slabs), shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH).T)
    found = []
    for group in ([slabs[i] for i in np.flatnonzero(label == own)] for own in np.unique(label)):
        for depth in sorted({slab.thickness for slab in group}, reverse=True):
            group = _hollowed(group, depth)
        found += group
    return found


def _hollowed(slabs: list[Slab], depth: float) -> list[Slab]:
    """With the pieces that make a ribbed slab of this depth as one, if any do."""
    ribs = [slab for slab in slabs if slab.thickness == depth and not slab.ribs]
    thin = [slab for slab in slabs if slab.thickness < depth - TOUCH and not slab.ribs]
    if not ribs or len(thin) < FEWEST_VOIDS:
        return slabs
    solid = union(slab.outline for slab in ribs)
    voids = [
        void
        for void in _voids(less(union(slab.outline for slab in thin), solid))
        if void.buffer(-WIDEST_VOID / 2 - TOUCH).is_empty
        and is_wider(void, NARROWEST_VOID)
        and void.dwithin(solid, TOUCH)
    ]
    cells = shapely.STRtree(voids)
    inside = [s for s in thin if len(cells.query(s.outline.representative_point(), "intersects"))]
    if len(voids) < FEWEST_VOIDS or not inside:
        return slabs
    topping = min(slab.thickness for slab in inside)
    empty = sum(less(s.outline, solid).area * (depth - s.thickness) for s in inside)
    hollow = min(round(empty / sum(shapely.area(voids)) / (depth - topping), 4), 1.0)
    found = _measured(voids, topping, hollow)
    if found is None or depth - topping < SHALLOWEST_VOID:
        return slabs
    weakest = min((*ribs, *inside), key=lambda slab: slab.material.fck or 0.0)
    first = replace(ribs[0], material=weakest.material, source=sources_of(*ribs, *inside))
    whole = [
        replace(first, outline=tidy(part), ribs=found) for part in polygons(union([solid, *voids]))
    ]
    taken = {id(slab) for slab in (*ribs, *inside)}
    return whole + [slab for slab in slabs if id(slab) not in taken]


def _on_joists(
    slabs: list[Slab], beams: list[Beam], uprights: Sequence[BaseGeometry], journal: Journal
) -> tuple[list[Slab], set[str]]:
    """The slabs, and the beams that have become their ribs."""
    thin = [slab for slab in slabs if slab.thickness <= THICKEST_TOPPING and not slab.ribs]
    narrow = [
        beam
        for beam in beams
        if beam.material.family == "concrete" and beam.section.shape == "rectangle"
        if beam.section.b <= WIDEST_JOIST
    ]
    if not thin or len(narrow) < FEWEST_VOIDS:
        return slabs, set()
    cover = grown(union(slab.outline for slab in thin), TOUCH)
    narrow = [b for b in narrow if cover.intersection(b.axis).length >= UNDER * b.axis.length]
    narrow = [beam for beam in narrow if not _in_frame(beam, uprights)]
    joists = [beam for kind in _kinds(narrow) for beam in _in_rows(kind)]
    if not joists:
        return slabs, set()
    joists += _cross_ribs(narrow, joists, uprights)
    names = {beam.id for beam in joists}
    rest = union(beam.footprint for beam in beams if beam.id not in names)
    tree = shapely.STRtree([beam.footprint for beam in joists])
    found, used = [slab for slab in slabs if slab not in thin], set()
    for slab in thin:
        bays = []
        for bay in polygons(less(slab.outline, rest)):
            near = [joists[i] for i in sorted(tree.query(grown(bay, -TOUCH), "intersects"))]
            if near and (ribbed := _ribbed_bay(slab, bay, near)):
                bays.append(replace(ribbed, id=journal.draft_id()))
                used |= {beam.id for beam in near}
        left = less(slab.outline, union(bay.outline for bay in bays)) if bays else slab.outline
        found += bays + [replace(slab, outline=part) for part in polygons(left)]
    journal.explain(sources_of(*(b for b in joists if b.id in used)), "a rib of a slab")
    return found, used


def _in_frame(beam: Beam, uprights: Sequence[BaseGeometry]) -> bool:
    """Whether it joins two columns, and is wide enough to help them resist the earthquake."""
    if beam.section.b < NARROWEST_BEAM - TOUCH:
        return False
    met = [plan for plan in uprights if plan.intersects(beam.axis) and plan.area < LARGEST_COLUMN]
    return len(polygons(union(met))) > 1


def _kinds(beams: Sequence[Beam]) -> list[list[Beam]]:
    """By section and direction."""
    kinds: dict[tuple[float, float, float], list[Beam]] = defaultdict(list)
    for beam in beams:
        dx, dy = np.subtract(beam.end, beam.start)[:2]
        turn = round(math.degrees(math.atan2(dy, dx))) % 180
        kinds[round(beam.section.b, 2), round(beam.section.h, 2), turn].append(beam)
    return list(kinds.values())


def _in_rows(beams: list[Beam]) -> Iterator[Beam]:
    """Those that lie side by side with enough others, and close to them."""
    along = np.subtract(beams[0].end, beams[0].start)[:2] / beams[0].axis.length
    ends = (
        np.array([(b.start[:2], b.end[:2]) for b in beams])
        @ np.array([along, along[::-1] * (-1, 1)]).T
    )
    low, high, across = (
        ends[..., 0].min(axis=1),
        ends[..., 0].max(axis=1),
        ends[..., 1].mean(axis=1),
    )
    abreast = np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > NARROWEST_VOID
    close = np.abs(across[:, None] - across) <= WIDEST_VOID + TOUCH
    label = components(len(beams), np.argwhere(abreast & close))
    for own in (np.flatnonzero(label == each) for each in np.unique(label)):
        if len(np.unique(across[own].round(1))) > FEWEST_VOIDS:
            yield from (beams[index] for index in own)


def _cross_ribs(
    beams: Sequence[Beam], joists: Sequence[Beam], uprights: Sequence[BaseGeometry]
) -> list[Beam]:
    """No deeper than the joists that run on past them, and on no column or wall of their own."""
    names, held = {beam.id for beam in joists}, shapely.STRtree(uprights)
    tree = shapely.STRtree([beam.footprint for beam in joists])
    return [
        beam
        for beam in beams
        if beam.id not in names and not len(held.query(beam.footprint, "intersects"))
        if (met := [joists[i] for i in tree.query(beam.footprint, "dwithin", TOUCH)])
        if all(abs(beam.section.h - joist.section.h) <= TOUCH for joist in met)
        if any(beam.axis.crosses(j.axis) for j in met) or beam.axis.length <= WIDEST_VOID
    ]


def _ribbed_bay(slab: Slab, bay: Polygon, joists: Sequence[Beam]) -> Slab | None:
    depth = min(beam.section.h for beam in joists)
    voids = _voids(without_slivers(less(bay, union(b.footprint for b in joists)), 4 * TOUCH))
    ribs = _measured(voids, slab.thickness, 1.0, fewest=2) if voids else None
    if ribs is None or depth - slab.thickness < SHALLOWEST_VOID:
        return None
    weakest = min((slab, *joists), key=lambda member: member.material.fck or 0.0).material
    source = sources_of(slab, *joists)
    return replace(slab, outline=bay, thickness=depth, ribs=ribs, material=weakest, source=source)


def _measured(
    voids: Sequence[Polygon], topping: float, hollow: float, fewest: int = FEWEST_VOIDS
) -> Ribs | None:
    """None unless enough of them lie side by side, with no more than a rib between."""
    angle = _angle(voids)
    square = [affinity.rotate(void, -angle, (0, 0), use_radians=True) for void in voids]
    bounds = shapely.bounds(square).reshape(-1, 2, 2)
    sides = np.diff(bounds, axis=1)[:, 0]
    usual = np.quantile(sides, 0.5, axis=0, weights=shapely.area(voids), method="inverted_cdf")
    gaps = [_gaps(bounds, axis) for axis in (0, 1)]
    spans: tuple[int, ...] = (int(usual.argmax()),)
    if usual.max() <= min(COFFER * usual.min(), WIDEST_VOID + TOUCH) and all(map(len, gaps)):
        spans = (0, 1)
    if any(len(gaps[axis]) < fewest - 1 or usual[1 - axis] > WIDEST_VOID + TOUCH for axis in spans):
        return None
    widths = [float((own if len(own) else gaps[spans[0]]).min()) for own in gaps]
    spacings = [width + float(sides[:, 1 - axis].max()) for axis, width in enumerate(widths)]
    spacings = [spacings[axis if axis in spans else spans[0]] for axis in (0, 1)]
    (width_x, width_y), (spacing_x, spacing_y) = np.round([widths, spacings], DIGITS).tolist()
    return Ribs(
        voids=shapely.MultiPolygon([tidy(void) for void in voids]),
        topping=topping,
        spans=spans,
        width=(width_x, width_y),
        spacing=(spacing_x, spacing_y),
        angle=angle,
        hollow=hollow,
    )


def _angle(voids: Sequence[Polygon]) -> float:
    """Within 45° of x, the direction that most of their sides are along or square to."""
    sides = np.concatenate([np.diff(shapely.get_coordinates(v.exterior), axis=0) for v in voids])
    turns = (np.arctan2(sides[:, 1], sides[:, 0]) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    _, first, kind = np.unique((turns / SQUARE).round(), return_index=True, return_inverse=True)
    angle = float(turns[first[np.bincount(kind, np.hypot(*sides.T)).argmax()]])
    return round(angle, 6) if abs(angle) > SQUARE else 0.0


def _gaps(bounds: Array, axis: int) -> Array:
    """The width of the rib along an axis beside each void, where another void lies beyond it."""
    boxes = np.asarray(shapely.box(*bounds.reshape(-1, 4).T))
    one, other = shapely.STRtree(boxes).query(boxes, "dwithin", WIDEST_RIB + TOUCH)
    (low, high), (next_low, next_high) = bounds[one].swapaxes(0, 1), bounds[other].swapaxes(0, 1)
    abreast = (np.minimum(high, next_high) - np.maximum(low, next_low))[:, axis] > IN_LINE
    gaps = np.where(abreast, (next_low - high)[:, 1 - axis], np.inf)
    nearest = np.full(len(bounds), np.inf)
    np.minimum.at(nearest, one, np.where(gaps > IN_LINE, gaps, np.inf))
    return np.asarray(nearest[np.isfinite(nearest)])
