"""Share a sloping roof among the floors whose beams it lies on."""

import math
from collections import defaultdict

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import Beam, Point, Point3
from ..finder import Finder
from ..plan import Line, common, grown, less, point3, union
from ..solids import Solid, remembered
from .spans import plumb_depth
from .tolerances import REACH, STACK_GAP

PACE = 0.5  # m between the points at which a beam is tried against the roof
LONGEST_REACH = 4.0  # m: roof that is further from any beam under it must be propped from below


def bearings(roof: Solid, beams: Finder[Beam]) -> dict[Point, int]:
    """The places where a sloping roof lies on beams, with their storeys."""
    if not roof.slopes:
        return {}
    storeys: dict[Point, int] = {}
    for beam in beams.near(roof.plan, between=(roof.bottom - STACK_GAP, roof.top)):
        for place in _bearing_points(roof, beam.start, beam.end, plumb_depth(beam)):
            storeys[place] = max(beam.storey, storeys.get(place, beam.storey))
    return storeys if len(storeys) > 1 else {}


def roof_shares(roof: Solid, beams: Finder[Beam]) -> dict[int, BaseGeometry]:
    """By storey, the plan of the roof that is nearest to that storey's beams under it."""
    if not (storeys := bearings(roof, beams)):
        return {}
    points = shapely.multipoints(list(storeys))
    cells = shapely.voronoi_polygons(points, extend_to=roof.plan.envelope, ordered=True)
    nearest = defaultdict(list)
    for storey, cell in zip(storeys.values(), shapely.get_parts(cells), strict=True):
        nearest[storey].append(cell)
    left = common(roof.plan, grown(points.convex_hull, LONGEST_REACH))
    shares = {}
    for storey in sorted(nearest, reverse=True):
        shares[storey] = common(left, union(nearest[storey]))
        left = less(left, shares[storey])
    return shares


@remembered
def _bearing_points(roof: Solid, start: Point3, end: Point3, depth: float) -> list[Point]:
    """Where the roof lies on a beam, or is cast with it. Purlins may part the two."""
    line, length, rise = Line.through(start, end), math.dist(start[:2], end[:2]), end[2] - start[2]
    count = math.ceil(length / PACE)
    stations = ((np.arange(count) + 0.5) * length / count).tolist()
    points = np.array([point3(line.place(at), start[2] + rise * at / length) for at in stations])
    under, top = roof.heights_at(points[:, :2])
    near = (under - STACK_GAP <= points[:, 2]) & (points[:, 2] - depth <= top + REACH)
    return [(x, y) for x, y in points[near, :2].round(2).tolist()]
