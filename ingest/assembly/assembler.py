"""The steps from parts to a building, in order."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from ...model.building import BASE, Beam, Body, Building, Placement, Weight
from ...model.notices import Notice, name_some
from ..limits import MOST_PARTS, MOST_STOREYS, check_count
from ..options import Options, Role
from ..parts import Part, Source
from . import drafts
from .assumed import assumed_roofs, assumed_slabs
from .beams import Bearer, cut_beams
from .blocks import joined_blocks, loose_parts, neighbours, parts_by_block, structures_of
from .columns import cut_columns
from .fabric import with_grade_custom
from .foundations import Foundations, note_ground_slabs, part_ground_slabs
from .grid import grid_of
from .hinges import fixities
from .journal import Journal
from .junctions import join_beams
from .levels import Levels, find_levels, with_slab_depth
from .load_path import NO_PATH, LoadPath
from .names import named
from .orientation import oriented
from .piers import part_short_piers
from .refusals import no_structure, with_root_cause
from .removals import Removals
from .ribs import with_ribs
from .roles import Verdict, answers_to, cast_roles, chosen_roles, judge
from .roofs import bearings
from .second_thoughts import second_thoughts
from .slabs import clear_panels, place_slabs
from .spans import beams_by_height, soffit
from .stairs import with_stairs
from .tolerances import FLOOR_BAND
from .walls import build_walls
from .weights import Scales, as_stated

Cast = dict[Role, list[Part]]
Verdicts = dict[str, Verdict]
SEVERITIES = ("error", "warning", "info")


class _Framed(NamedTuple):
    """The members under the ids of drafts, and the roles that they were built from."""

    frame: Building
    cast: Cast
    journal: Journal
    verdicts: Verdicts
    in_pieces: bool  # whether some members are not joined to the rest


def assemble(source: Source, options: Options) -> Building:
    """Everything in the source as one building, even if it is several blocks."""
    source = with_grade_custom(source)
    return _building(source, options, None)[0]


def assemble_blocks(source: Source, options: Options) -> tuple[Building, ...]:
    """A building for each separate structure, the largest first, with its own floors and axes.

    A source with errors is not parted, since a piece that floats would pass for a block.
    """
    source = with_grade_custom(source)
    whole, parts, verdicts = _building(source, options, None)
    groups = parts_by_block(whole, parts)
    if len(groups) == 1 or any(notice.severity == "error" for notice in whole.notices):
        return (whole,)
    blocks: list[Building] = []
    for letter, group in zip(_letters(), groups, strict=False):
        ids = {part.id for part in group}
        own = replace(source, parts=tuple(part for part in source.parts if part.id in ids))
        if blocks:  # what concerns the whole file is said once
            own = replace(own, ledger=(), notices=())
        else:
            own = replace(own, notices=(*source.notices, *_unused(options, source)))
        blocks.append(_building(own, options, verdicts, letter)[0])
    return tuple(replace(b, notices=(*b.notices, *neighbours(b, blocks))) for b in blocks)


def _letters() -> Iterator[str]:
    return ("".join(s) for size in count(1) for s in product(ascii_uppercase, repeat=size))


def _building(
    source: Source, options: Options, verdicts: Verdicts | None, block: str = ""
) -> tuple[Building, tuple[Part, ...], Verdicts]:
    """With the parts in its axes, and their roles. A block is given the roles of the whole."""
    if not source.parts:
        raise no_structure(source, [])
    check_count(source.name, len(source.parts), MOST_PARTS, "elements")
    source, placement = oriented(source)
    verdicts = verdicts or judge(source.parts, options)
    removals = Removals(options.removed, placement)
    frame, cast, journal, verdicts, in_pieces = _supported_frame(
        source, options, verdicts, removals
    )
    weights = (*frame.weights, *_loads(cast, Scales(frame, options, journal)))
    fixity = fixities(frame, source.parts, journal)
    frame = replace(frame, block=block, weights=weights, fixity=fixity, placement=placement)
    grid, inferred = grid_of(frame, source.grid, options.registers.get(block))
    building, names = named(frame, grid, options.registers.get(block))
    building = with_stairs(building, source.parts, grid, journal)
    notices = [*source.notices, *_setting_out(placement, inferred)]
    notices += () if block else _unused(options, source)
    notices += journal.notices(building, names)
    notices += joined_blocks(building) if in_pieces else ()
    notices = with_root_cause(building, notices, cast["infill"])
    ledger, doubts = [*source.ledger, *journal.ledger(building)], journal.doubts()
    bodies = (
        Body(part.id, verdicts[part.id].role, part.solid.triangles, tuple(doubts.get(part.id, ())))
        for part in source.parts
    )
    building = replace(
        building,
        ledger=tuple(sorted(ledger, key=lambda entry: entry.source)),
        notices=tuple(sorted(notices, key=_urgency)),
        bodies=tuple(bodies),
    )
    return building, source.parts, verdicts


def _urgency(notice: Notice) -> tuple[int, bool]:
    """A cause comes before what follows from it."""
    return SEVERITIES.index(notice.severity), notice.code == NO_PATH.code


def _supported_frame(
    source: Source, options: Options, verdicts: Verdicts, removals: Removals
) -> _Framed:
    """Build the frame again for as long as its load path shows that roles were mistaken."""
    chosen = chosen_roles(source.parts, options)
    while True:
        journal = Journal(source.parts)
        cast = cast_roles(source.parts, verdicts, journal)
        frame = _with_assumed_slabs(_frame(source, cast, journal, removals), cast, options, journal)
        frame = replace(frame, slabs=tuple(removals.spare(frame.slabs, journal)))  # assumed ones
        frame, unsupported = LoadPath(frame, source.ground, journal).traced()
        structures = structures_of(frame)
        doubted = second_thoughts(frame, unsupported, cast)
        doubted |= loose_parts(frame, structures, unsupported)
        revised = verdicts | doubted | chosen
        if revised == verdicts:
            return _Framed(frame, cast, journal, verdicts, in_pieces=len(structures) > 1)
        verdicts = revised


def _with_assumed_slabs(
    frame: Building, cast: Cast, options: Options, journal: Journal
) -> Building:
    if options.assumed_slab is None:
        return frame
    levels = Levels(frame.base, frame.storeys)
    covered = {slab.storey for slab in frame.slabs}
    if drawn := [part.solid for part in cast["roof"] if part.claim != "beam"]:
        beams = beams_by_height(frame.beams)
        covered |= {levels.under(roof.bottom) for roof in drawn}
        covered |= {storey for roof in drawn for storey in bearings(roof, beams).values()}
    assumed = assumed_slabs(frame, covered, options.assumed_slab, journal)
    frame = replace(frame, slabs=(*frame.slabs, *assumed))
    roofs = assumed_roofs(frame, covered, options.assumed_slab, journal)
    return replace(frame, weights=(*frame.weights, *roofs))


def _frame(source: Source, cast: Cast, journal: Journal, removals: Removals) -> Building:
    """The members, cut and joined, under the ids of drafts."""
    columns = removals.spare(drafts.draft_columns(cast["column"], journal), journal)
    panels = list(drafts.draft_walls(cast["wall"], journal))
    beams = removals.spare(drafts.draft_beams(cast["beam"], journal), journal)
    slabs = list(drafts.draft_slabs(cast["slab"], journal))
    if not columns and not panels:
        raise no_structure(source, cast["infill"])

    feet = [(panel.solid.bottom, panel.solid.plan) for panel in panels]
    feet += [(column.foot[2], column.footprint) for column in columns]
    footings = list(drafts.draft_footings(cast["footing"], journal))
    slabs, ground_slabs = part_ground_slabs(slabs, beams, feet, footings, source.ground, journal)
    foundations = Foundations(removals.spare(footings + ground_slabs, journal))
    note_ground_slabs(foundations.footings, journal)
    columns = [foundations.seated(column) for column in columns]
    base = min(
        [column.foot[2] for column in columns]
        + [foundations.level_for(p.solid.plan, p.solid.bottom, math.inf) for p in panels]
    )

    beams = with_slab_depth(beams, slabs, journal)
    slabs, beams = with_ribs(slabs, beams, [plan for _, plan in feet], journal)
    ties = {b.id for b in beams if soffit(b) <= base + FLOOR_BAND / 2 or foundations.touches(b)}
    heads = [column.head[2] for column in columns] + [panel.solid.top for panel in panels]
    levels = find_levels(base, slabs, [b for b in beams if b.id not in ties], heads, source.storeys)
    if not levels.storeys:
        raise no_structure(source, cast["infill"])
    check_count(source.name, len(levels.storeys), MOST_STOREYS, "storeys")
    slabs, landings = place_slabs(slabs, levels, journal)
    slabs = removals.spare(slabs, journal)
    beams = [_placed(beam, levels, beam.id in ties) for beam in beams]

    columns = cut_columns(columns, beams, slabs, panels, levels, journal)
    walling = build_walls(panels, columns, beams, levels, foundations, journal)
    walling.walls = removals.spare(walling.walls, journal)
    walling.lintels = removals.spare(walling.lintels, journal)
    walling.walls, columns = part_short_piers(walling.walls, columns, beams, levels, journal)
    if not columns and not walling.walls:
        raise no_structure(source, cast["infill"])
    bearers: list[Bearer] = [*columns, *walling.walls, *foundations.footings]
    beams = join_beams(cut_beams(beams + walling.lintels, bearers, levels, journal), journal)
    slabs, slivers = clear_panels(slabs, [*columns, *walling.walls, *beams], levels, journal)
    return Building(
        name=source.name,
        base=base,
        storeys=levels.storeys,
        columns=tuple(columns),
        beams=tuple(beams),
        walls=tuple(walling.walls),
        slabs=tuple(slabs),
        footings=tuple(foundations.footings),
        weights=(*landings, *walling.weights, *slivers),
    )


def _placed(beam: Beam, levels: Levels, on_the_ground: bool) -> Beam:
    top, depth = max(beam.start[2], beam.end[2]), beam.section.h
    if on_the_ground and levels.floor_at(top, depth) is None:
        return replace(beam, storey=BASE)
    return replace(beam, storey=levels.at_or_above(levels.joint_height(top, depth)))


def _loads(cast: Cast, scales: Scales) -> Iterator[Weight]:
    for part in cast["infill"]:
        yield from as_stated(part, scales.infill(part))
    for part in cast["roof"]:
        yield from as_stated(part, scales.covering(part, "roof"))
    for part in cast["finish"]:
        yield from as_stated(part, scales.covering(part, "finish"))
    for part in cast["facade"]:
        yield from scales.facade(part)
    for part in cast["railing"]:
        yield from scales.railing(part)
    for part in cast["slab"] + cast["wall"]:
        yield from scales.coats(part)
    for part in cast["stair"]:
        yield from scales.stair(part)


def _setting_out(placement: Placement, grid_inferred: bool) -> Iterator[Notice]:
    if placement != Placement():
        x, y = placement.origin
        message = (
            f"The building's axes are turned {math.degrees(placement.angle):.2f}° from the "
            f"source's, with their origin at ({x:.3f}, {y:.3f}) m."
        )
        yield Notice("main-axes", "info", message)
    if grid_inferred:
        message = "The source has no grid that fits, so one is drawn through the columns and walls."
        yield Notice("grid-inferred", "info", message)


def _unused(options: Options, source: Source) -> Iterator[Notice]:
    materials = {ply.material.casefold() for part in source.parts for ply in part.plies}
    unused = [key for key in options.roles if not any(answers_to(p, key) for p in source.parts)]
    unused += [
        key for key in options.unit_weights if not any(key.casefold() in m for m in materials)
    ]
    if unused:
        message = (
            f"These roles or unit weights match nothing: {name_some(unused)}. Check the spelling."
        )
        yield Notice("option-unused", "warning", message)
