"""The roles of an architect's elements, once the building is to have a concrete frame."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ...model.building import Beam, Building, Placement
from ..assembly.fabric import substance, with_grade_custom
from ..assembly.orientation import oriented
from ..assembly.roles import chosen_roles, judge
from ..options import Options, Role
from ..parts import Part, Source
from .tiers import Tier, tiers_of


class Survey(NamedTuple):
    tiers: list[Tier]
    placement: Placement
    roles: dict[str, Role]  # by element, as the layout takes them
    ground: float | None
    walls: set[str]  # the elements of the concrete walls that bear
    lintels: set[str]  # the drawn beams that rest on masonry, and are to be loads


def survey(source: Source, options: Options, building: Building | None) -> Survey:
    """`building` is what the source gives as it is, if it gives any."""
    source, placement = oriented(with_grade_custom(source))
    roles = {id: verdict.role for id, verdict in judge(source.parts, options).items()}
    chosen = chosen_roles(source.parts, options)
    # Walls of no known material bear only for want of a frame.
    masonry = {
        part.id
        for part in source.parts
        if part.claim == "wall" and roles[part.id] == "wall"
        if substance(part) is None and part.id not in chosen
    }
    roles |= dict.fromkeys(masonry, "infill")
    cast: dict[Role, list[Part]] = defaultdict(list)
    paving: set[str] = set()
    if building and not any(notice.severity == "error" for notice in building.notices):
        floors = {source for slab in building.slabs for source in slab.source}
        paving = {id for id, role in roles.items() if role == "slab"} - floors
    for part in (part for part in source.parts if part.id not in paving):
        cast[roles[part.id]].append(part)
    lintels: set[str] = set()
    if building:
        lintels = {source for beam in building.beams for source in beam.source}
        faulty = {id for n in building.notices if n.severity == "error" for id in n.members}
        building = replace(
            building,
            walls=tuple(wall for wall in building.walls if not masonry & set(wall.source)),
            beams=tuple(
                beam
                for beam in building.beams
                if not masonry & set(beam.source) and (beam.id not in faulty or _of_a_frame(beam))
            ),
        )
    else:
        lintels = {part.id for part in cast["beam"]}
    lintels -= {s for beam in (building.beams if building else ()) for s in beam.source}
    lintels = {id for id in lintels if roles.get(id) == "beam" and id not in chosen}
    walls = {s for wall in (building.walls if building else ()) for s in wall.source}
    tiers = tiers_of(source, cast, building)
    return Survey(tiers, placement, roles, source.ground, walls, lintels)


def _of_a_frame(beam: Beam) -> bool:
    """Whether a beam that rests on masonry could be one of a frame, and is no lintel or joist."""
    stout = beam.section.b >= 0.2 and beam.section.h >= 0.35 and beam.length > 2.5
    return stout and beam.material.family == "concrete"
