"""A storey's plan: the architect's walls in grey, and the changes in colour."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import BASE, Beam, Building, Column, Member, Wall
from ...model.takeoff import net_footprints
from ..drawings.details.grid import draw_grid
from ..drawings.drafting.clearances import Obstacle
from ..drawings.drafting.figures import (
    SMALL,
    Circle,
    Layer,
    Text,
    View,
    bearing,
    midway,
    readable,
    step,
    text_width,
)
from ..drawings.drafting.sketch import LIFT, PITCH, Label, Sketch
from .listing import Change, Changes

# By change: the pen of fills and lettering, and that of outlines.
INKS = {"added": (Layer.HOOP, Layer.HOOP_RUN), "enlarged": (Layer.CAUTION, Layer.CAUTION)}
MASONRY, OPENING, KEPT, CLASH = Layer.GUIDE, Layer.OPENING, Layer.CUT, Layer.FAILURE
CLASH_RING = 0.55  # m
ORDER = ("wall", "column", "beam", "footing", "stair", "slab")  # in which labels find a place


def plan_of(block: Changes, storey: int, changes: Sequence[Change], scale: int) -> View:
    building, sketch = block.building, Sketch(scale)
    members = [member for member in building.members.values() if member.storey == storey]
    net = net_footprints(building)
    plans = {member.id: net.get(member.id, member.footprint) for member in members}
    changed = {change.member.id for change in changes}
    sketch.fill(Layer.SHADE, shapely.union_all([plans[m.id] for m in members if m.kind != "stair"]))
    if storey != BASE:
        solid, openings = block.masonry[storey]
        sketch.fill(MASONRY, solid)
        sketch.outline(OPENING, openings)
    for member in (*members, *_feet(building, storey)):
        if member.id not in changed and isinstance(member, Column | Wall):
            sketch.fill(KEPT, member.footprint)
        elif member.id not in changed and member.kind != "slab":
            sketch.outline(OPENING, plans[member.id])
    for change in changes:
        _mark(sketch, change, plans[change.member.id])
    whole = shapely.GeometryCollection([member.footprint for member in members])
    draw_grid(sketch, building.grid, whole)
    solid = shapely.union_all([plans[m.id] for m in members if m.kind in ORDER[:3]])
    avoid = Obstacle(solid, sketch.per_metre)
    for change in sorted(changes, key=lambda change: ORDER.index(change.member.kind)):
        sketch.place(_labels(sketch, change), avoid)
    return sketch.view()


def _feet(building: Building, storey: int) -> list[Member]:
    uprights: list[Member] = [*building.columns, *building.walls]
    return [member for member in uprights if member.storey == 0 and storey == BASE]


def _mark(sketch: Sketch, change: Change, plan: BaseGeometry) -> None:
    member, (fill, pen) = change.member, INKS[change.what]
    if isinstance(member, Column | Wall):
        sketch.fill(fill, plan)
        sketch.reserve(sketch.paper(shapely.get_coordinates(plan.minimum_rotated_rectangle)[:4]))
    elif member.kind != "slab":
        sketch.outline(pen, plan)
    if change.in_opening:
        (centre,) = sketch.paper(plan.centroid.coords)
        sketch.figures.append(Circle(CLASH, centre, CLASH_RING * sketch.per_metre))


def _labels(sketch: Sketch, change: Change) -> Iterator[Label]:
    """The places to try, the best first."""
    member, layer = change.member, INKS[change.what][0]
    text = f"{change.old} → {change.new}" if change.old else change.new
    if isinstance(member, Beam):
        start, end = sketch.paper([member.start[:2], member.end[:2]])
        angle, half = readable(bearing(start, end)), member.section.b * sketch.per_metre / 2
        reach = member.length * sketch.per_metre / 4
        for tier in range(3):
            for slide in (0.0, reach, -reach):
                for side in (1, -1):
                    at = step(midway(start, end), angle, slide, side * (half + LIFT + tier * PITCH))
                    yield [Text(text, at, angle=angle, layer=layer)]
    elif isinstance(member, Column | Wall):
        low, high = sketch.paper([member.footprint.bounds[:2], member.footprint.bounds[2:]])
        half = text_width(text, SMALL, True) / 2 + 0.8
        for tier in range(4):
            for y in (high[1] + LIFT + tier * PITCH, low[1] - LIFT - tier * PITCH):
                for x in (high[0] + half, low[0] - half, midway(low, high)[0]):
                    yield [Text(text, (x, y), layer=layer, bold=True)]
    else:
        inner = shapely.maximum_inscribed_circle(member.footprint, 0.05).coords[0]
        (centre,) = sketch.paper([inner])
        text = text if "×" in text else f"h = {text}"
        for lift in (0, -1, 1, -2, 2, -3, 3):
            yield [Text(text, step(centre, 0, 0, lift * PITCH), layer=layer)]
