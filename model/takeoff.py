"""The volume of each member, with concrete that members share counted once.

A joint belongs to its column or wall, and a crossing to the beam that carries. Slab panels are
already clear of both.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .building import Beam, Building, Column, Footing, Member, Wall, once_a_building

LEVEL = 0.01  # m: members that share less height than this only touch
FORMS = ("pad", "strip", "raft", "pile")


@once_a_building
def net_footprints(building: Building) -> Mapping[str, BaseGeometry]:
    """The plan of each beam and footing, less the members that own what they share."""
    by_storey: dict[int, list[Column | Wall]] = defaultdict(list)
    uprights: list[Column | Wall] = [*building.columns, *building.walls]
    for upright in uprights:
        by_storey[upright.storey].append(upright)
    trees = {s: shapely.STRtree([m.footprint for m in group]) for s, group in by_storey.items()}
    members = [*uprights, *building.beams, *building.footings]
    figures = shapely.to_wkb(np.array([m.footprint for m in members], dtype=object))
    shape = dict(zip((m.id for m in members), figures, strict=True))
    net: dict[str, BaseGeometry] = {}
    for beam in building.beams:
        owners: list[Member] = [m for m in _supports(beam, building) if _owns_crossing(m, beam)]
        if beam.storey in trees:
            near = (by_storey[beam.storey][i] for i in trees[beam.storey].query(beam.footprint))
            owners += [m for m in near if m.id not in beam.supports and _shares_height(m, beam)]
        net[beam.id] = _less(*(shape.get(m.id) or m.footprint.wkb for m in (beam, *owners)))
    return net | footing_plans(building.footings)


@lru_cache(maxsize=8192)
def _less(*figures: bytes) -> BaseGeometry:
    """The first without the others. Floors repeat, so most are known."""
    return cast(BaseGeometry, reduce(shapely.difference, shapely.from_wkb(figures)))


def footing_plans(footings: Sequence[Footing]) -> dict[str, BaseGeometry]:
    """Where footings overlap, a pad owns what it shares with a strip, and a strip with a raft."""
    ranked = sorted(footings, key=lambda footing: (FORMS.index(footing.form), footing.id))
    tree = shapely.STRtree([footing.outline for footing in ranked])
    plans = {}
    for index, footing in enumerate(ranked):
        earlier = (ranked[i] for i in sorted(tree.query(footing.outline)) if i < index)
        owners = [
            other.outline
            for other in earlier
            if LEVEL - other.depth < footing.top - other.top < footing.depth - LEVEL
        ]
        plans[footing.id] = footing.outline.difference(shapely.union_all(owners))
    return plans


def _supports(beam: Beam, building: Building) -> list[Member]:
    return [building.members[name] for name in beam.supports if name is not None]


def _owns_crossing(support: Member, beam: Beam) -> bool:
    """Of two beams that hold each other at a corner, only one may keep the corner."""
    mutual = isinstance(support, Beam) and beam.id in support.supports
    return not mutual or support.id < beam.id


def _shares_height(upright: Column | Wall, beam: Beam) -> bool:
    if isinstance(upright, Wall):
        bottom, top = upright.bottom, upright.top
    else:
        bottom, top = upright.foot[2], upright.head[2]
    level = (beam.start[2] + beam.end[2]) / 2
    return min(top, level) - max(bottom, level - beam.section.h) > LEVEL


def beam_thickness(beam: Beam) -> float:
    """Volume for each square metre of a beam's plan."""
    return beam.section.properties.area / beam.section.b * beam.length / beam.plan_length


@once_a_building
def volumes(building: Building) -> Mapping[str, float]:
    net = net_footprints(building)
    return {
        **{c.id: c.section.properties.area * c.length for c in building.columns},
        **{w.id: w.outline.area * (w.top - w.bottom) for w in building.walls},
        **{b.id: net[b.id].area * beam_thickness(b) for b in building.beams},
        **{s.id: s.volume for s in building.slabs},
        **{s.id: s.footprint.area * s.mean_thickness for s in building.stairs},
        **{f.id: net[f.id].area * f.depth for f in building.footings},
    }


def concrete_volume(building: Building) -> float:
    members = building.members
    found = volumes(building)
    return float(np.sum([v for m, v in found.items() if members[m].material.family == "concrete"]))
