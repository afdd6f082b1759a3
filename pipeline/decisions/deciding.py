"""Read a source, and make the engineer's decisions about it.

Roles, removals and places on the grid refer to the building as it is drawn, so it is assembled
once without them. It is then assembled with them, and keeps the names that it had.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...ingest import Drawn, read_drawn
from ...ingest.options import Options, Register
from ...ingest.parts import Part
from ...model.building import Building, Member
from ...model.notices import Refusal
from ..blocks import project_for
from ..project import Project
from ..register import register_of, revision_notices
from .additions import accounted, numbered, with_parts, with_roles
from .choices import changes_of, notices_of, refuse_unsuited, takes
from .restructuring import Restructuring
from .selection import Candidate, members_of, refuse_unmatched, selected
from .setting_out import SettingOut
from .settling import is_founded, settled
from .sizes import sized
from .tables import Add, Override

FOUNDATION = re.compile(r"([A-Z]+\.)?[FT][-*]", re.IGNORECASE)  # how proposed ones' names begin


class Block(NamedTuple):
    """A structure that stands on its own, and the project with the settings that concern it."""

    building: Building
    project: Project


def decided_blocks(project: Project, parted: bool = True) -> tuple[Block, ...]:
    drawn = project.drawn or read_drawn(project.source, project.options)
    buildings, parts = _structure(drawn, project, parted)
    # A broken model is not parted into blocks, so its names are others, and its errors say more.
    sound = not any(notice.severity == "error" for each in buildings for notice in each.notices)
    if sound:
        buildings = [
            replace(each, notices=(*each.notices, *revision_notices(each, project)))
            for each in buildings
        ]
    buildings[0] = replace(buildings[0], notices=(*project.notices, *buildings[0].notices))
    blocks = tuple(Block(each, project_for(each, buildings, project)) for each in buildings)
    entries = [entry for entry in project.override if not entry.restructures]
    if not entries:
        return blocks
    candidates = members_of([SettingOut.of(each) for each in buildings], parts)
    found = [(entry, selected(entry, candidates)) for entry in entries]
    for entry, own in found:
        if sound and not _awaits_foundations(entry):
            refuse_unmatched(entry, own, candidates)
            refuse_unsuited(entry, own)
    return tuple(_overridden(block, found) for block in blocks)


def with_foundations(block: Block, founded: Building) -> Block:
    """Overrides also reach the footings and tie beams that the program has since proposed."""
    entries = [entry for entry in block.project.override if _awaits_foundations(entry)]
    if not entries:
        return Block(founded, block.project)
    candidates = members_of([SettingOut.of(founded)], ())
    new = [each for each in candidates if each.id not in block.building.members]
    return _overridden(Block(founded, block.project), [(e, selected(e, new)) for e in entries])


def refuse_unmatched_foundations(project: Project, buildings: Sequence[Building]) -> None:
    """Once every block has its foundations."""
    if entries := [entry for entry in project.override if _awaits_foundations(entry)]:
        candidates = members_of([SettingOut.of(each) for each in buildings], ())
        for entry in entries:
            refuse_unmatched(entry, found := selected(entry, candidates), candidates)
            refuse_unsuited(entry, found)


def _awaits_foundations(entry: Override) -> bool:
    of_the_source = entry.global_ids or entry.elements or entry.layers or entry.materials
    wanted = "footing" in entry.kinds or any(map(FOUNDATION.match, entry.members))
    return wanted and not of_the_source and not entry.restructures


def _overridden(block: Block, found: Sequence[tuple[Override, Sequence[Candidate]]]) -> Block:
    building = block.building
    chosen = [(entry, _members(entry, candidates, building)) for entry, candidates in found]
    changes = changes_of(chosen)
    changed = sized(building, chosen, changes)
    changed = replace(changed, notices=(*changed.notices, *notices_of(chosen)))
    return Block(changed, settled(block.project, changed, changes))


def _members(entry: Override, found: Sequence[Candidate], building: Building) -> list[Member]:
    members = [each.member for each in found if each.member and each.plan.building is building]
    if entry.changes.keys() == {"support"}:  # a grid position takes in the storeys above
        return [m for m in members if takes(m, "support") and is_founded(m, building)] or members
    return members


def _structure(
    drawn: Drawn, project: Project, parted: bool
) -> tuple[list[Building], Sequence[Part]]:
    """The members, with the parts that they are made of."""
    additions, options = numbered(project.add), project.options
    proposed = {id: e for id, e in additions.items() if e.proposed and not e.needs_setting_out}
    decided = {id: entry for id, entry in additions.items() if id not in proposed}
    entries = [entry for entry in project.override if entry.restructures]
    plans = [SettingOut.drawn(drawn.source)] if additions or entries else []
    first = replace(drawn, source=with_parts(drawn.source, proposed, plans))
    if not decided and not entries:
        return _assembled(first, options, proposed, parted), first.source.parts
    try:
        buildings = _assembled(first, options, proposed, parted)
    except Refusal as refusal:
        if refusal.notice.code != "no-structure":
            raise
    else:
        plans = [SettingOut.of(building) for building in buildings]
        options = replace(options, registers={b.block: _register(b, options) for b in buildings})
    restructuring = Restructuring(first.source, plans)
    restructuring.take(entries)
    source, options = restructuring.applied(with_parts(first.source, decided, plans), options)
    buildings = _assembled(replace(drawn, source=source), options, additions, parted)
    return list(restructuring.noted(buildings)), source.parts


def _register(building: Building, options: Options) -> Register:
    """With the earlier revision's other members, which may be those that are added."""
    register, earlier = register_of(building), options.registers.get(building.block, Register())
    others = (member for member in earlier.members if member.id not in building.members)
    return replace(register, members=(*register.members, *others))


def _assembled(
    drawn: Drawn, options: Options, additions: Mapping[str, Add], parted: bool
) -> list[Building]:
    buildings = drawn.assembled(with_roles(options, additions), parted)
    return [accounted(building, additions) for building in buildings]
