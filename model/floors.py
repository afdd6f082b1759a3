"""How each floor's slabs meet its beams, walls and columns: load paths, flanges, diaphragms."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .building import Beam, Building, Member, Slab
from .carriers import STEP, TOUCH, Carrier, carriers_of, top_of, width_of
from .flanges import Flange, flanges
from .graphs import components
from .notices import Refusal, name_some
from .panels import Panel, supported_panel
from .regions import Regions
from .tributary import squares

__all__ = ["STEP", "TOUCH", "Carrier", "Catchment", "Flange", "Floor", "Plate", "floors"]

HANGS = 0.05  # m: a panel with no such edge hangs from what is this near
FLOORS_KEPT = 64  # that have been divided, for the next analysis of the same building


class Catchment(NamedTuple):
    """An area of floor whose load goes to one carrier."""

    region: BaseGeometry
    carrier: Carrier
    slab: Slab | None  # None on top of the carrier itself
    floored: bool = True  # false on a bare beam or column
    balcony: bool = False
    twists: bool = False  # a cantilever with no slab behind it to take its moment
    behind: tuple[str, ...] = ()  # of any other cantilever, the slabs that do


class Plate(NamedTuple):
    """Slab panels that act together, with the members that hold them."""

    level: float
    members: frozenset[str]


@dataclass(frozen=True, eq=False)
class Floor:
    catchments: tuple[Catchment, ...]
    flanges: dict[str, Flange]
    plates: tuple[Plate, ...]
    regions: Regions  # of the catchments. Floors that are alike share them


@dataclass(frozen=True)
class _Members:
    """A floor's members. Those of another floor are equal if they meet in the same way."""

    signature: Hashable
    carriers: list[Carrier] = field(compare=False)
    slabs: list[Slab] = field(compare=False)
    names: list[str] = field(compare=False)  # with the beams' supports, which may be elsewhere


def floors(building: Building) -> dict[int, Floor]:
    """Refuses slabs that nothing holds."""
    carriers: dict[int, list[Carrier]] = {slab.storey: [] for slab in building.slabs}
    for carrier in carriers_of(building):
        found = carriers.setdefault(carrier.member.storey, [])
        if not carrier.footprint.is_empty:
            found.append(carrier)
    found_floors = {}
    for storey in sorted(carriers):
        members = _members(carriers[storey], [s for s in building.slabs if s.storey == storey])
        found_floors[storey] = _like(*_first_of_its_kind(members), members)
    return found_floors


def _members(carriers: list[Carrier], slabs: list[Slab]) -> _Members:
    named = [slab.id for slab in slabs] + [n for c in carriers for n in _with_supports(c.member)]
    number = {name: index for index, name in enumerate(dict.fromkeys(named))}
    level = slabs[0].top if slabs else 0.0
    heights = [z for c in carriers for z in (c.lowest, c.highest, top_of(c.member))]
    heights += [slab.top for slab in slabs]
    figures = [*(c.footprint for c in carriers), *(slab.outline for slab in slabs)]
    beams = [c.member for c in carriers if isinstance(c.member, Beam)]
    signature = (
        b"".join(shapely.to_wkb(np.array(figures, dtype=object))),
        (np.subtract(heights, level).round(6) + 0.0).tobytes(),
        tuple(number[name] for name in named),
        tuple((c.member.kind, c.leg, width_of(c)) for c in carriers),
        tuple((b.start[:2], b.end[:2], b.section.h, *map(bool, b.supports)) for b in beams),
        tuple(
            (s.thickness, s.ribs and (s.ribs.topping, s.ribs.spans, s.ribs.angle)) for s in slabs
        ),
    )
    return _Members(signature, carriers, slabs, list(number))


@lru_cache(maxsize=FLOORS_KEPT)
def _first_of_its_kind(members: _Members) -> tuple[Floor, _Members]:
    return _floor(members.carriers, members.slabs), members


def _like(floor: Floor, first: _Members, members: _Members) -> Floor:
    """The floor that was worked out for `first`, with these members in their places."""
    carriers = dict(zip(map(id, first.carriers), members.carriers, strict=True))
    slabs = dict(zip(map(id, first.slabs), members.slabs, strict=True))
    names = dict(zip(first.names, members.names, strict=True))
    tops = {old.top: new.top for old, new in zip(first.slabs, members.slabs, strict=True)}
    return Floor(
        tuple(
            Catchment(
                c.region,
                carriers[id(c.carrier)],
                slabs.get(id(c.slab)),
                c.floored,
                c.balcony,
                c.twists,
                c.behind and tuple(names[name] for name in c.behind),
            )
            for c in floor.catchments
        ),
        {names[name]: flange for name, flange in floor.flanges.items()},
        tuple(Plate(tops[p.level], frozenset(names[n] for n in p.members)) for p in floor.plates),
        floor.regions,
    )


def _floor(carriers: list[Carrier], slabs: list[Slab]) -> Floor:
    footprints = np.array([carrier.footprint for carrier in carriers], dtype=object)
    faces = shapely.STRtree(shapely.buffer(footprints, TOUCH, join_style="mitre"))
    outlines = shapely.STRtree([slab.outline for slab in slabs])
    _refuse_loose_slabs(slabs, outlines, faces)
    panels = [supported_panel(slab, carriers, faces, slabs, outlines) for slab in slabs]
    uprights = [c.footprint for c in carriers if not isinstance(c.member, Beam)]
    enclosed = shapely.GeometryCollection(uprights).convex_hull
    catchments: list[Catchment] = []
    for panel in panels:
        catchments += _catchments(panel, panels, enclosed)
        for piece in () if panel.edges else squares(panel.slab.outline):  # it hangs from others
            nearest = carriers[int(faces.nearest(piece.centroid))]
            outside = not enclosed.intersects(piece.centroid)
            catchments.append(Catchment(piece, nearest, panel.slab, balcony=outside))
    holders = [{name for c in p.carriers for name in _with_supports(c.member)} for p in panels]
    floored = set().union(*holders)
    catchments += [
        Catchment(c.footprint, c, None, c.member.id in floored)
        for c in carriers
        if isinstance(c.member, Beam) or c.highest == math.inf or c.member.id in floored
    ]
    beams = [c.member for c in carriers if isinstance(c.member, Beam) and c.member.id in floored]
    return Floor(
        tuple(catchments),
        flanges(beams, slabs, outlines, faces),
        _plates(slabs, holders),
        Regions([c.region for c in catchments]),
    )


def _refuse_loose_slabs(
    slabs: list[Slab], outlines: shapely.STRtree, faces: shapely.STRtree
) -> None:
    group = components(len(slabs), outlines.query(outlines.geometries, "dwithin", HANGS).T)
    held = group[faces.query(outlines.geometries, "dwithin", HANGS)[0]]
    if names := [slab.id for slab, label in zip(slabs, group, strict=True) if label not in held]:
        raise Refusal(
            "unsupported",
            f"Nothing carries the slabs {name_some(names)}. Extend them to a beam, wall or "
            "column, or take them out of the model.",
            names,
        )


def _with_supports(member: Member) -> list[str]:
    supports = member.supports if isinstance(member, Beam) else ()
    return [member.id, *filter(None, supports)]


def _catchments(panel: Panel, panels: list[Panel], enclosed: BaseGeometry) -> Iterator[Catchment]:
    for carrier, share, cantilevered, behind in zip(
        panel.carriers, panel.shares, panel.cantilevered, panel.behind, strict=True
    ):
        if not share.is_empty:
            balcony = cantilevered or not enclosed.intersects(share.centroid)
            back = (panels[index] for index in behind if cantilevered)
            names = tuple(each.slab.id for each in back if each.spans and each is not panel)
            twists = cantilevered and not any(panels[index].spans for index in behind)
            yield Catchment(share, carrier, panel.slab, True, balcony, twists, names)


def _plates(slabs: list[Slab], holders: list[set[str]]) -> tuple[Plate, ...]:
    """Panels are one diaphragm where they touch or share a member, at about one level."""
    sharing: dict[str, list[int]] = defaultdict(list)
    for index, names in enumerate(holders):
        for name in names:
            sharing[name].append(index)
    outlines = np.array([slab.outline for slab in slabs], dtype=object)
    touching = shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH).T.tolist()
    pairs = touching + [(a, b) for group in sharing.values() for a in group for b in group]
    level = [(a, b) for a, b in pairs if abs(slabs[a].top - slabs[b].top) <= STEP]
    label = components(len(slabs), level)
    plates = []
    for group in (np.flatnonzero(label == value) for value in np.unique(label)):
        largest = max((slabs[i] for i in group), key=lambda slab: slab.outline.area)
        plates.append(Plate(largest.top, frozenset().union(*(holders[i] for i in group))))
    return tuple(plates)
