"""The area of each member that is cast against formwork.

Sides and soffits count. Tops do not, nor the slab's depth on the side of a beam. Where one
member meets another no deduction is made, as in the usual rules of measurement.
"""

from collections import defaultdict
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from .building import Beam, Building, Column, Footing, Member, Slab, Stair, Wall
from .takeoff import net_footprints

CONTACT = 0.005  # m


def formwork_areas(building: Building) -> dict[str, float]:
    net = net_footprints(building)
    covered = _slab_edges(building)
    areas = {}
    for name, member in building.members.items():
        if isinstance(member, Beam):
            girth = member.section.outline.length - member.section.b
            share = net[name].area / member.footprint.area
            areas[name] = girth * member.length * share - covered[name]
        else:
            areas[name] = _gross(member) - covered[name]
    return areas


def _gross(member: Member) -> float:
    if isinstance(member, Column):
        return member.section.outline.length * member.length
    if isinstance(member, Wall):
        return member.outline.length * (member.top - member.bottom)
    if isinstance(member, Slab):
        return member.outline.area + member.outline.length * member.thickness
    if isinstance(member, Stair):
        soffit = (member.width + 2 * member.waist) * member.strip.length
        return soffit + member.width * (member.end[2] - member.start[2])
    assert isinstance(member, Footing)
    return 0.0 if member.form == "pile" else member.outline.length * member.depth


def _slab_edges(building: Building) -> dict[str, float]:
    """Where a slab's edge meets another member, neither needs a form."""
    holders = [*building.beams, *building.walls, *building.columns]
    covered: dict[str, float] = defaultdict(float)
    for storey in {slab.storey for slab in building.slabs}:
        slabs = [slab for slab in building.slabs if slab.storey == storey]
        beside = [member for member in holders if member.storey == storey]
        plans = (
            shapely.GeometryCollection([m.footprint for m in each]) for each in (slabs, beside)
        )
        for slab, holder, length in _contacts(*plans):
            for member in (slabs[slab], beside[holder]):
                covered[member.id] += length * slabs[slab].thickness
    return covered


@lru_cache(maxsize=16)  # floors repeat
def _contacts(slabs: BaseGeometry, holders: BaseGeometry) -> list[tuple[int, int, float]]:
    """The length of edge that each slab has on each holder. The first holder takes a corner."""
    faces = shapely.buffer(shapely.get_parts(holders), CONTACT, join_style="mitre")
    tree, found = shapely.STRtree(faces), []
    for slab, edge in enumerate(shapely.boundary(shapely.get_parts(slabs))):
        for holder in sorted(tree.query(edge, "intersects").tolist()):
            rest = edge.difference(faces[holder])
            found.append((slab, holder, edge.length - rest.length))
            edge = rest
    return found
