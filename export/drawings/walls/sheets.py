"""One detail for each kind of wall or coupling beam: its views, and the list of its bars."""

import math
from collections.abc import Sequence

from ....model.building import Member
from ....model.grouping import grouped
from ....model.idealisation.walls import columns_in_walls
from ..details.arranging import arrangements
from ..details.captions import captioned
from ..drafting.figures import Layer, View
from ..drafting.layout import Detail, pack
from ..job import Job, mm, size
from ..margin import Draft, corner_height
from .coupling import ELEVATION_SCALE, SECTION_SCALE, Lintel, lintel_elevation, lintel_section
from .elevation import elevation_scale, leg_elevation
from .labels import bar_list
from .section import section_scale, wall_section
from .setting import Setting


def wall_drafts(job: Job) -> list[Draft]:
    building, words = job.building, job.words.of("walls")
    key = words.lines("key")
    owners = {
        c.id: wall.id for c, wall in reversed(columns_in_walls(building.columns, building.walls))
    }
    columns = grouped(building.columns, lambda column: owners.get(column.id))
    walls = [
        Setting(job, wall, tuple(columns.get(wall.id, ())))
        for wall in sorted(building.walls, key=lambda wall: wall.storey)
        if job.bars_of([wall.id])
    ]
    lintels = [Lintel(job, beam) for beam in job.coupling_beams if job.bars_of([beam.id])]
    details = [_wall(alike) for alike in grouped(walls, Setting.signature).values()]
    details += [_lintel(alike) for alike in grouped(lintels, Lintel.signature).values()]
    drafts = []
    for page in pack(details, corner_height(key, job)):
        floors = job.storey_range(storey for detail in page.details for storey in detail.storeys)
        drafts.append(Draft(page, "walls", words.sheet.format(floors=floors), key))
    return drafts


def _wall(alike: Sequence[Setting]) -> Detail:
    first, words = alike[0], alike[0].job.words
    one_level = len({mm(each.wall.bottom) for each in alike}) == 1
    legs = range(1, len(first.legs) + 1)
    views = [wall_section(first), *(leg_elevation(first, number, one_level) for number in legs)]
    remarks = [words.scales.format(elevation=elevation_scale(first), section=section_scale(first))]
    if abs(degrees := math.degrees(first.turn)) > 0.05:
        remarks.append(words.turned.format(degrees=degrees))
    columns = [column.id for each in alike for column in each.columns]
    if columns:
        remarks.append(first.words.with_columns.format(names=", ".join(columns)))
    return _detail(first.job, [each.wall for each in alike], "wall", views, remarks, columns)


def _lintel(alike: Sequence[Lintel]) -> Detail:
    first = alike[0]
    scales = first.job.words.scales.format(elevation=ELEVATION_SCALE, section=SECTION_SCALE)
    views, remarks = (
        [lintel_elevation(first), lintel_section(first)],
        [size(first.beam.section), scales],
    )
    return _detail(first.job, [each.beam for each in alike], "coupling_beam", views, remarks)


def _detail(
    job: Job,
    alike: Sequence[Member],
    heading: str,
    views: Sequence[View],
    remarks: Sequence[str],
    also: Sequence[str] = (),
) -> Detail:
    names = [member.id for member in alike]
    forms = arrangements(views[0], views[1:], bar_list(job, job.bars_of(names[:1])))
    title = job.words.of("walls")[heading].format(name=", ".join(names))
    title += f" · {job.words.copies.format(count=len(names))}" if len(names) > 1 else ""
    flag, ink = job.flagged("", names[0])
    lines = [
        (". ".join([*remarks, *job.concrete_note(names)]), Layer.TEXT),
        *([(flag, ink)] if flag else []),
    ]
    storeys = tuple(dict.fromkeys(member.storey for member in alike))
    first, *others = (captioned(form, title, lines) for form in forms)
    return Detail(first, (*names, *also), storeys, len(names), tuple(others))
