"""Where tie beams go between proposed footings."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from ....model.building import BASE, Beam, Building, Footing, Point
from ....model.sections import Section
from ... import ec7
from ...basis import Basis
from .ties import tie_beams, ties_needed

WIDTH = 0.30  # m: wide enough to carry a facade wall
DEPTH = 0.6  # m, unless its span asks for more
TO_BARS = 0.08  # m from a face to the middle of two layers
BENDING_RATIO = 0.15  # M over b·d²·fcd that two layers of bars can give
SLENDERNESS = 8  # span over depth
NEIGHBOURS = 8
LONGEST = 12.0  # m: footings farther apart belong to different buildings
BETWEEN = 1.1  # a third post this near, over the radius, makes a tie a diagonal
ON_AXIS = 0.5  # m: posts that are out of line by less get a tie along the axis


class _Post(NamedTuple):
    place: Point
    footing: Footing


def proposed_ties(building: Building, basis: Basis) -> list[Beam]:
    """Between neighbouring columns and walls, unless one footing or a beam joins them already."""
    posts = list(_posts(building))
    if len(posts) < 2 or not ties_needed(basis):
        return []
    places = np.array([post.place for post in posts])
    tree = KDTree(places)
    tied = {frozenset(f.id for f in ends) for ends in tie_beams(building).values()}
    near = np.reshape(tree.query(places, min(NEIGHBOURS + 1, len(posts)))[1], (len(posts), -1))
    ties: list[Beam] = []
    names = set(building.members)
    pairs = sorted({(min(i, j), max(i, j)) for i, row in enumerate(near.tolist()) for j in row})
    starts, ends = places[np.transpose(pairs)]
    lengths = np.linalg.norm(ends - starts, axis=1)
    around = tree.query_ball_point((starts + ends) / 2, BETWEEN * lengths / 2)
    joining: dict[frozenset[str], list[Beam]] = defaultdict(list)
    for (i, j), length, within in zip(pairs, lengths.tolist(), around, strict=True):
        first, second = posts[i].footing, posts[j].footing
        wanted = first is not second and (first.proposed or second.proposed)
        both = frozenset((first.id, second.id))
        if not wanted or set(within) - {i, j} or length > LONGEST or both in tied:
            continue
        tie = _tie(posts[i], posts[j], building)
        if tie and not any(tie.footprint.crosses(other.axis) for other in joining[both]):
            while tie.id in names:
                tie = replace(tie, id=tie.id + "a")
            names.add(tie.id)
            ties.append(tie)
            joining[both].append(tie)
    return ties


def widened(tie: Beam, M_Ed: float, basis: Basis) -> Beam:
    """Wide enough for a moment in kNm."""
    d, f_cd = tie.section.h - TO_BARS, 1000 * basis.concrete(tie.material).fcd
    width = math.ceil(M_Ed / (BENDING_RATIO * d**2 * f_cd) * 20) / 20
    return replace(tie, section=Section.rectangle(max(width, WIDTH), tie.section.h))


def _posts(building: Building) -> Iterator[_Post]:
    members = building.members
    for column in building.columns:
        if isinstance(footing := members.get(column.stands_on or ""), Footing):
            yield _Post(column.foot[:2], footing)
    for wall in building.walls:
        if wall.stands_on and isinstance(footing := members[wall.stands_on[0]], Footing):
            yield _Post((wall.outline.centroid.x, wall.outline.centroid.y), footing)


def _tie(first: _Post, second: _Post, building: Building) -> Beam | None:
    """None where the footings are not level enough to hold one."""
    start, end = np.array(first.place), np.array(second.place)
    along = int(np.abs(end - start).argmax())
    if end[along] < start[along]:
        return _tie(second, first, building)
    footings = first.footing, second.footing
    square = end.copy()
    square[1 - along] = start[1 - along]
    aside = abs(end[1 - along] - start[1 - along])
    if 0 < aside < ON_AXIS and shapely.contains_xy(second.footing.outline.buffer(-WIDTH), *square):
        end = square
    top = min(footing.top for footing in footings)
    room = top - max(footing.top - footing.depth for footing in footings)
    least = ec7.least_tie_section(len(building.storeys))[1]
    wanted = max(DEPTH, np.ceil(np.linalg.norm(end - start) / SLENDERNESS * 10) / 10)
    if room < least - 1e-6:
        return None
    block = f"{building.block}." if building.block else ""
    names = [footing.id.removeprefix(block).removeprefix("F-") for footing in footings]
    return Beam(
        id=f"{block}T-{names[0]}-{names[1]}",
        storey=BASE,
        material=footings[0].material,
        location=" to ".join(footing.location or footing.id for footing in footings),
        proposed=True,
        start=(float(start[0]), float(start[1]), top),
        end=(float(end[0]), float(end[1]), top),
        section=Section.rectangle(WIDTH, round(float(min(wanted, room)), 3)),
        supports=(footings[0].id, footings[1].id),
    )
