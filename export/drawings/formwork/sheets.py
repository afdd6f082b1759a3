"""Each plan with its labels, its sections and its caption."""

from collections.abc import Sequence

import numpy as np
import shapely

from ....model.building import BASE
from ....model.grouping import grouped
from ..details.captions import captioned
from ..details.plans import HAIRLINE, Floor, draw_floor, floor_of, label_of, largest_that_fits
from ..details.tags import Tag, heart, places
from ..drafting.clearances import Obstacle
from ..drafting.figures import LARGE, MEDIUM, SMALL, Layer, Text
from ..drafting.layout import Detail, pack
from ..drafting.sketch import Sketch
from ..job import Job, level
from ..margin import Draft, corner_height
from ..slabs.ribs import draw_voids
from .sections import mark_cuts, section_views
from .setting_out import set_out

ROOMY_SPAN = 55.0  # mm on paper: where most beams are longer, names are written larger


def plan_drafts(job: Job) -> list[Draft]:
    floors = [floor_of(job, storey) for storey in range(BASE, len(job.building.storeys))]
    alike = grouped((floor for floor in floors if floor.members), lambda floor: floor.signature)
    key, drafts = job.words.lines("plan_key"), []
    kept = corner_height(key, job)
    for page in pack([_largest_plan(group, kept) for group in alike.values()], kept):
        if len(page.details) == 1:
            page.centre()
        name = _name(job, [storey for detail in page.details for storey in detail.storeys])
        drafts.append(Draft(page, "plan", name, key))
    return drafts


def _name(job: Job, storeys: Sequence[int]) -> str:
    if list(storeys) == [BASE]:
        return job.words.base_plan
    return job.words.plan.format(floors=job.storey_range(storeys))


def _largest_plan(floors: Sequence[Floor], kept: float) -> Detail:
    return largest_that_fits(floors[0], lambda scale: _plan(floors, scale), kept)


def _plan(floors: Sequence[Floor], scale: int) -> Detail:
    floor, job, sketch = floors[0], floors[0].job, Sketch(scale)
    draw_floor(sketch, floor)
    draw_voids(sketch, floor.slabs)
    set_out(sketch, floor)
    cuts = mark_cuts(sketch, floor)
    _draw_labels(sketch, floor, typical=len(floors) > 1)

    lines = []
    for each in floors:
        elevation = f"{job.words.floor_level} {level(job.building.elevation(each.storey))}"
        number = f"n = {each.number}: " if len(floors) > 1 else ""
        lines.append((f"{number}{job.storey_name(each.storey)}, {elevation}", Layer.TEXT))
    storeys = tuple(each.storey for each in floors)
    name = _name(job, storeys)
    plan = sketch.view()
    views = captioned(
        [plan, *section_views(cuts, floor, plan)], f"{name} · 1:{scale}", lines, LARGE
    )
    members = tuple(member.id for each in floors for member in each.members)
    return Detail(views, members, storeys, len(floors))


def _draw_labels(sketch: Sketch, floor: Floor, typical: bool) -> None:
    # An obstacle is made of areas, so the edges are given a width.
    free = [edges.buffer(HAIRLINE / 2, quad_segs=1) for edges in floor.free_edges]
    solid = shapely.union_all([floor.frame, floor.merged(floor.planted), *free])
    short_span = np.quantile([beam.length for beam in floor.beams] or [9.0], 0.2) * sketch.per_metre
    height = MEDIUM if short_span > ROOMY_SPAN else SMALL
    avoid = Obstacle(solid, sketch.per_metre)
    # Columns have least choice of place, and slabs most.
    order = {"column": 0, "beam": 1, "wall": 2}
    for member in sorted((*floor.members, *floor.planted), key=lambda m: order.get(m.kind, 3)):
        lines, layer = label_of(floor, member, typical)
        if any(member is other for other in floor.planted):
            lines = (f"{lines[0]} {floor.job.words.starts_here}", *lines[1:])
        tag = Tag(lines, layer, height)
        sketch.place(places(sketch, member, floor.outline(member), tag), avoid)
    for hole in floor.openings:
        figure = shapely.transform(hole, lambda points: points * sketch.per_metre)
        word = Text(floor.job.words.opening, heart(figure))
        if figure.contains(shapely.Polygon(word.corners)):
            sketch.place([[word], []])
