"""The column schedule: each stack of columns in elevation, with its sections beside it."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ....model.grouping import grouped
from ..drafting.figures import XY, Layer, Text, View, box_of
from ..drafting.layout import A1, Detail, pack
from ..drafting.sketch import PITCH, joint_callout, outwards
from ..drafting.tables import paragraph, shorten, stack
from ..job import INK, Job, level, size
from ..margin import Draft, corner_height
from .beam_setting import STUB
from .cage import Placed, Zone, boundaries, zones
from .captions import captioned
from .drawn_out import draw_out, runs
from .elevation import Elevation, blocks_with_breaks
from .joints import joint_details
from .links import link_views
from .parts import Part, in_parts
from .sections import (
    GAP,
    Cut,
    column_section,
    cut,
    in_rows,
    section_mark,
    section_name,
    section_scale,
    section_view,
)
from .stacks import Stack, stacks

SECTION_WIDTHS = 60.0, 75.0, 90.0, 125.0, 170.0  # mm for a storey's sections, hoops and ties
NAME_WIDTH = 26.0  # mm for a storey's name


def column_drafts(job: Job) -> list[Draft]:
    words = job.words
    key, joint_key = words.lines("column_key"), words.of("joints").lines("key")
    kept = corner_height(key + joint_key, job)
    reinforced = (each for each in stacks(job) if job.bars_of(c.id for c in each.columns))
    alike = grouped(reinforced, Stack.signature)
    details = [detail for group in alike.values() for detail in _details(group, kept)]
    drafts = []
    for page in pack([*details, *joint_details(job)], kept):
        kinds = [detail.copies > 0 for detail in page.details]
        name = (
            words.columns
            if all(kinds)
            else words.columns_and_joints
            if any(kinds)
            else words.of("joints").sheet
        )
        drafts.append(Draft(page, "columns", name, key * any(kinds) + joint_key * (not all(kinds))))
    return drafts


def _details(alike: Sequence[Stack], kept: float) -> list[Detail]:
    count = len(alike[0].columns)
    height = alike[0].reach(count - 1)[1]
    return in_parts(partial(_detail, alike), count, height, A1.room.height, kept)


def _detail(alike: Sequence[Stack], part: Part) -> Detail:
    first, view, lifts = alike[0], Elevation(part.scale, 90.0), part.pieces
    words = first.job.words
    own = [placed for n in lifts for placed in first.cages[n]]
    window = _draw_concrete(view, first, lifts)
    # The elevation's left is the section's left, which is the cage's -x.
    cages = first.cages[max(lifts.start - 2, 0) : lifts.stop + 1]
    mirrored = [Placed(p.bar, p.paths * (1, -1, 1)) for cage in cages for p in cage]
    view.bars(mirrored, 1, window)
    concrete = view.sketch.extent
    cuts = _draw_section_marks(view, first, lifts)
    _draw_zones(view, first, lifts, concrete.right + 1.0)
    floors = sorted({round(at, 6) for n in range(len(first.columns)) for at in first.reach(n)})
    bars = runs(own, words, lambda sets: words.starter if sets[0].bar.role == "starter" else "")
    right = -draw_out(view, bars, [(at, at) for at in floors], -view.sketch.extent.right - 1)
    _draw_levels(view, first, lifts, concrete.left - 1.0, right)

    views = [view.sketch.view()]
    small = max(section_scale(first.columns[n].section.outline) for n in lifts)
    floor = -math.inf
    for n in lifts:
        block = _lift_views(alike, n, cuts[n], small, view.k * first.columns[n].length - GAP / 2)
        box = box_of(block)
        bottom = max(floor, view.k * sum(first.reach(n)) / 2 - box.height / 2)
        views += [
            v.moved((views[0].box.right + GAP / 2 - box.left, bottom - box.bottom)) for v in block
        ]
        floor = bottom + box.height + GAP / 2

    places = [each.columns[0].location or each.columns[0].id for each in alike]
    name = part.name(words.column.format(name=", ".join(places)), len(alike), words)
    remarks = [words.scales.format(elevation=part.scale, section=small)]
    if abs(degrees := math.degrees(first.turn)) > 0.05:
        remarks.append(words.turned.format(degrees=degrees))
    members = tuple(each.columns[n].id for each in alike for n in lifts)
    storeys = tuple(first.columns[n].storey for n in lifts)
    caption = captioned(views, name, [(". ".join(remarks), Layer.TEXT)])
    return Detail(caption, members, storeys, len(alike))


def _sides(stack: Stack, index: int, at: float) -> tuple[XY, XY]:
    left, _, right, _ = stack.outline(index, at).bounds
    return (left, at), (right, at)


def _draw_concrete(view: Elevation, stack: Stack, lifts: range) -> tuple[float, float]:
    """The columns, with their beams dashed. Returns the heights between which bars are shown."""
    body, cuts = [], []
    low, high = stack.reach(lifts.start)[0], stack.reach(lifts[-1])[1]
    window = [low - 10, high + 10]
    reaches = {n: stack.reach(n) for n in lifts}
    if lifts.start:
        window[0] = low - stack.joint_depth(lifts.start - 1) - STUB
        reaches[lifts.start - 1] = window[0], low
        cuts.append(_sides(stack, lifts.start - 1, window[0]))
    if lifts.stop < len(stack.columns):
        window[1] = high + STUB
        reaches[lifts.stop] = high, window[1]
        cuts.append(_sides(stack, lifts.stop, window[1]))
    for n, (foot, head) in reaches.items():
        body.append((*_sides(stack, n, foot), *_sides(stack, n, head)[::-1]))
        if n < lifts.stop and (depth := stack.joint_depth(n)):
            _draw_band(view, _sides(stack, n, head), depth)
    if not lifts.start:
        _draw_band(view, _sides(stack, 0, 0.0), stack.bearer_depth)
    blocks_with_breaks(view.sketch, body, cuts)
    return window[0], window[1]


def _draw_band(view: Elevation, sides: tuple[XY, XY], depth: float | None) -> None:
    """The depth of the beams or footing at a level; of an unknown foundation, only its top."""
    (left, top), (right, _) = sides
    for z in (top,) if depth is None else (top, top - depth):
        view.sketch.line(
            Layer.HIDDEN, *view.sketch.paper([(left - STUB / 2, z), (right + STUB / 2, z)])
        )


def _draw_section_marks(
    view: Elevation, stack: Stack, lifts: range
) -> dict[int, list[tuple[str, Cut]]]:
    """Cut each column clear of its laps, and again in any zone whose links differ."""
    cuts: dict[int, list[tuple[str, Cut]]] = {}
    for n in lifts:
        foot, head = stack.reach(n)
        clear = foot + 0.65 * (head - stack.joint_depth(n) - foot)
        verticals = [placed for placed in stack.cages[n] if placed.bar.role != "starter"]
        hoops = sorted(zones(verticals), key=lambda z: max(z.reach[0] - clear, clear - z.reach[1]))
        kinds = grouped(hoops, lambda zone: tuple(sorted(link.bar.mark for link in zone.links)))
        stations: list[tuple[Zone | None, float]] = [(z[0], z[0].middle) for z in kinds.values()]
        stations[:1] = [(hoops[0] if hoops else None, clear)]
        cuts[n] = []
        for zone, at in stations if verticals else ():
            name = section_name(sum(map(len, cuts.values())))
            cuts[n].append((name, _cut(stack, n, verticals, zone, at)))
            left, right = view.sketch.paper(_sides(stack, n, at))
            section_mark(view.sketch, name, (left, right), 90)
    return cuts


def _cut(stack: Stack, index: int, cage: list[Placed], zone: Zone | None, at: float) -> Cut:
    # In a leaning column, the links must be those of this very height.
    links = [
        Placed(link.bar, link.paths[[np.abs(link.paths[:, 0, 0] - at).argmin()]])
        for link in (zone.links if zone else ())
    ]
    return cut(stack.outline(index, at), cage, Zone(tuple(links)), at)


def _draw_zones(view: Elevation, stack: Stack, lifts: range, left: float) -> None:
    sketch, k = view.sketch, view.k
    for n in lifts:
        hoops = zones(stack.cages[n])
        marks = sorted({*stack.reach(n), *boundaries(hoops)}) if hoops else []
        # The gap from the last hoop to the floor closes the chain, and needs no number.
        sketch.chain([(left, k * at) for at in marks], -4.0, skip=[len(marks) - 2], overhang=False)
        for zone in hoops:
            spots = ((left + 8.0, k * zone.middle + shift) for shift in outwards(8, 1.0))
            sketch.place(joint_callout(zone.marks, zone.text, spot) for spot in spots)


def _draw_levels(view: Elevation, stack: Stack, lifts: range, left: float, right: float) -> None:
    """To the left: clear heights and joints, storey heights, and the floors' levels and names."""
    sketch, job, k = view.sketch, stack.job, view.k
    floors = [stack.reach(lifts.start)[0], *(stack.reach(n)[1] for n in lifts)]
    soffits = [stack.reach(n)[1] - stack.joint_depth(n) for n in lifts]
    sketch.chain([(left, k * at) for at in sorted([*floors, *soffits])], 2.5)
    sketch.chain([(left - 6, k * at) for at in floors], 2.0)
    names = {
        level(job.building.elevation(n)): job.storey_name(n)
        for n in range(-1, len(job.building.storeys))
    }
    for at in floors:
        x, y, text = left - 13, k * at, level(at + stack.origin[2])
        sketch.guide(Layer.GUIDE, (x - 3, y), (right, y))
        sketch.line(Layer.LEADER, (x, y), (x - 1.1, y + 1.6), (x + 1.1, y + 1.6), closed=True)
        lines = [text, shorten(names.get(text, ""), NAME_WIDTH)]
        sketch.place(
            [Text(t, (x - 3.5, y + shift + 1.4 - n * PITCH), 1) for n, t in enumerate(lines) if t]
            for shift in outwards(6, 1.5)
        )


def _lift_views(
    alike: Sequence[Stack], index: int, cuts: Sequence[tuple[str, Cut]], scale: int, height: float
) -> list[View]:
    """One storey of the schedule: the columns' names and size, their sections and their links."""
    job, column = alike[0].job, alike[0].columns[index]
    views = [section_view(job, column_section, section, name, scale) for name, section in cuts]
    views += link_views(alike[0].cages[index], scale)
    names = ", ".join(each.columns[index].id for each in alike)
    facts = filter(None, (names, size(column.section), job.concrete_of(column.id)))
    text, _ = job.flagged(" · ".join(facts), column.id)
    blocks = []
    for width in SECTION_WIDTHS:
        strips = paragraph(text, width, layer=INK[job.status(column.id)], bold=True)
        top = sum(strip.height for strip in strips) + 0.5
        names_above = [view.moved((0, top)) for view in stack(strips)]
        blocks.append([*names_above, *in_rows(views, width)])
        if len(views) > len(cuts) > 0:  # or the links in a pile beside the sections
            sections = in_rows(views[: len(cuts)], width)
            right = box_of(sections).right + GAP / 2
            links = in_rows(views[len(cuts) :], width - right)
            blocks.append([*names_above, *sections, *(view.moved((right, 0)) for view in links)])
    # As narrow as the storey's height allows.
    merits = [(max(round(box.height - height), 0), box.width) for box in map(box_of, blocks)]
    return blocks[merits.index(min(merits))]
