"""Structures that stand apart: blocks to be analysed one by one, and loose posts and canopies."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import BASE, Beam, Building, Column, Member, Slab, Wall
from ...model.notices import Notice, name_some
from ..finder import Finder
from ..parts import Part
from ..plan import clusters, overlap
from .levels import FLOOR_PER_BEAM
from .load_path import SET_ASIDE, bottom_of, head_of
from .orientation import in_source
from .roles import Verdict
from .spans import storey_of
from .tolerances import FLOOR_BAND, TOUCH

SMALLEST_BLOCK = 15.0  # m² of concrete floor: a structure with less is a post, fence or canopy
TALLEST_LOOSE = 5.0  # m: anything taller is designed, however small it is
SHARED_LOAD = 1.0  # m²: a load with more than this over each of two blocks is carried by both
POUNDING = 1.0  # m: blocks nearer than this may strike each other in an earthquake

Links = Iterator[tuple[str, str]]


@dataclass(frozen=True, eq=False)
class Structure:
    """Members that are joined to one another, and to nothing else."""

    members: tuple[Member, ...]

    @cached_property
    def plan(self) -> BaseGeometry:
        return shapely.GeometryCollection([member.footprint for member in self.members])

    @cached_property
    def hull(self) -> BaseGeometry:
        return self.plan.convex_hull

    @cached_property
    def floor(self) -> float:
        """m² of concrete slab, or where it is more, what the concrete beams stand for."""
        concrete = [m for m in self.members if m.material.family == "concrete" and m.storey != BASE]
        slabs = sum(m.outline.area for m in concrete if isinstance(m, Slab))
        return max(slabs, FLOOR_PER_BEAM * sum(m.length for m in concrete if isinstance(m, Beam)))

    @property
    def height(self) -> float:
        uprights = [m for m in self.members if isinstance(m, Column | Wall)]
        return max(map(head_of, uprights), default=0) - min(map(bottom_of, uprights), default=0)

    @property
    def sources(self) -> set[str]:
        return {source for member in self.members for source in member.source}


def _structures(members: Sequence[Member], links: Links) -> list[Structure]:
    """The largest come first."""
    index = {member.id: i for i, member in enumerate(members)}
    pairs = ((index[a], index[b]) for a, b in links if a in index and b in index)
    found = [Structure(tuple(members[i] for i in group)) for group in clusters(len(members), pairs)]
    return sorted(found, key=lambda each: (-round(each.floor, 1), -len(each.members)))


def _joints(building: Building) -> Links:
    for column in building.columns:
        yield column.id, column.stands_on or column.id
    for wall in building.walls:
        yield from ((wall.id, below) for below in wall.stands_on)
    for beam in building.beams:
        yield from ((beam.id, support) for support in beam.supports if support)
    frame = (*building.columns, *building.walls, *building.beams, *building.slabs)
    finder = Finder(((member, member.footprint) for member in frame), storey_of)
    for member in (*building.slabs, *building.walls):
        near = finder.near(member.footprint, TOUCH, storey_of(member))
        yield from ((member.id, other.id) for other in near)


def structures_of(building: Building) -> list[Structure]:
    """Above the foundations, the largest first."""
    members = [member for member in building.members.values() if member.storey != BASE]
    return _structures(members, _joints(building))


def loose_parts(
    building: Building, structures: list[Structure], unsupported: set[str]
) -> dict[str, Verdict]:
    """Small things that stand clear of the building. Concrete that floats stays an error."""
    blocks = [each for each in structures if each.floor >= SMALLEST_BLOCK]
    if not blocks:
        return {}

    def clear(plan: BaseGeometry) -> bool:
        return not any(plan.dwithin(block.hull, FLOOR_BAND) for block in blocks)

    loose = [
        each
        for each in structures[len(blocks) :]
        if each.height <= TALLEST_LOOSE
        and clear(each.plan)
        and not any(
            m.id in unsupported and m.material.family == "concrete" and not isinstance(m, Slab)
            for m in each.members
        )
    ]
    gone = {member.id for each in loose for member in each.members}
    bearers = defaultdict(set)
    for id, support in _joints(building) if loose else ():
        bearers[support].add(id)
    gone |= {f.id for f in building.footings if bearers[f.id] and bearers[f.id] <= gone}
    kept = {s for id, member in building.members.items() if id not in gone for s in member.source}
    sources = {source for id in gone for source in building.members[id].source}
    for canopy in (weight for weight in building.weights if weight.what == "stair"):
        (sources if clear(canopy.region) else kept).update(canopy.source)
    verdict = Verdict("ignored", "it stands clear of the building", SET_ASIDE)
    return dict.fromkeys(sources - kept, verdict)


def parts_by_block(building: Building, parts: Sequence[Part]) -> list[list[Part]]:
    """Blocks that share a footing, an element or a load stay together, or it would be halved."""
    if not any(notice.code == "blocks-joined" for notice in building.notices):
        return [list(parts)]
    members = list(building.members.values())
    blocks = [s for s in _structures(members, _ties(building)) if s.floor >= SMALLEST_BLOCK]
    if len(blocks) < 2:
        return [list(parts)]
    owner = {source: index for index, block in enumerate(blocks) for source in block.sources}
    groups: list[list[Part]] = [[] for _ in blocks]
    for part in parts:
        if part.id not in owner:
            middle = shapely.Point(part.solid.points.mean(axis=0)[:2])
            owner[part.id] = min(range(len(blocks)), key=lambda i: blocks[i].plan.distance(middle))
        groups[owner[part.id]].append(part)
    return groups


def _ties(building: Building) -> Links:
    yield from _joints(building)
    sharing = defaultdict(list)
    for member in building.members.values():
        for source in member.source:
            sharing[source].append(member.id)
    floors = Finder(((m, m.footprint) for m in (*building.slabs, *building.beams)), storey_of)
    for weight in (weight for weight in building.weights if weight.storey != BASE):
        under = floors.near(weight.region, between=(weight.storey, weight.storey))
        sharing[weight.source[0] if weight.source else ""] += [
            m.id for m in under if overlap(m.footprint, weight.region) > SHARED_LOAD
        ]
    for ids in sharing.values():
        yield from pairwise(ids)


def joined_blocks(building: Building) -> Iterator[Notice]:
    blocks = [each for each in structures_of(building) if each.floor >= SMALLEST_BLOCK]
    if len(blocks) > 1:
        names = [block.members[0].id for block in blocks]
        message = (
            f"{len(blocks)} structures that stand apart are analysed together, with one behaviour "
            f"factor: those of {name_some(names)}. For an analysis of each, give them their own "
            "footings, and let no slab, wall or roof run across the joint."
        )
        yield Notice("blocks-joined", "warning", message, tuple(names))


def neighbours(block: Building, blocks: Sequence[Building]) -> Iterator[Notice]:
    others = [other for other in blocks if other is not block]
    message = (
        f"The source holds {len(blocks)} separate structures. This is block {block.block}, which "
        "is analysed on its own."
    )
    yield Notice("separate-blocks", "info", message)
    plan = _plan_in_source(block)
    for other in others:
        if (gap := plan.distance(_plan_in_source(other))) < POUNDING:
            message = (
                f"Block {other.block} is {1000 * gap:.0f} mm away. The width of the seismic joint "
                "is not checked: compare it with their displacements (EN 1998-1 4.4.2.7)."
            )
            yield Notice("seismic-joint", "warning", message)


def _plan_in_source(building: Building) -> BaseGeometry:
    plans = [m.footprint for m in building.members.values() if m.storey != BASE]
    return in_source(shapely.MultiPolygon(plans), building.placement)
