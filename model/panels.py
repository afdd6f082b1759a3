"""The supported edges of one slab panel, and the share of it that each carries."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from .arrays import Array
from .building import Beam, Column, Point, Slab
from .carriers import STEP, TOUCH, Carrier, width_of
from .tributary import Edge, share_panel

SHORTEST_EDGE = 0.03  # m: less is the end of an edge that only passes a corner
BACK_SPAN = 0.3  # m of slab beyond a support, for the slab to be continuous over it
BESIDE_RIBS = 0.15  # of the width that an edge would otherwise carry: about one rib's


class _Stretch(NamedTuple):
    """A carrier's contact with a panel's side, in shares of that side's length."""

    first: float
    last: float
    carrier: Carrier


class Panel(NamedTuple):
    """A slab with its supported edges. Each edge has a carrier and the share that it takes."""

    slab: Slab
    edges: list[Edge]
    carriers: list[Carrier]
    shares: list[BaseGeometry]
    cantilevered: list[bool]  # whether each share lies outside the supports
    behind: list[list[int]]  # the slabs beyond each edge's carrier

    @property
    def spans(self) -> bool:
        """Whether it can take the moment of a cantilever that it continues into."""
        return any(
            not (out or share.is_empty)
            for out, share in zip(self.cantilevered, self.shares, strict=True)
        )


def supported_panel(
    slab: Slab,
    carriers: list[Carrier],
    faces: shapely.STRtree,
    slabs: list[Slab],
    outlines: shapely.STRtree,
) -> Panel:
    edges, held_by, behind = [], [], []
    for start, end, carrier in _contacts(slab, carriers, faces):
        outward = (end - start)[::-1] * (1, -1) / np.linalg.norm(end - start)
        beyond = shapely.Point((start + end) / 2 + outward * (width_of(carrier) + BACK_SPAN))
        found = outlines.query(beyond, "intersects").tolist()
        level = (i for i in found if abs(slabs[i].top - slab.top) <= STEP)
        behind.append([i for i in level if not (r := slabs[i].ribs) or r.spans_to(outward)])
        continuous = bool(behind[-1]) or not isinstance(carrier.member, Beam)
        draw = _draw(slab, outward)
        edges.append(Edge((start[0], start[1]), (end[0], end[1]), continuous, draw))
        held_by.append(carrier)
    shares = _shares(slab.outline, edges) if edges else []
    between = shapely.MultiPoint([p for e in edges for p in (e.start, e.end)]).convex_hull
    cantilevered = [between.distance(share.centroid) > BACK_SPAN / 2 for share in shares]
    return Panel(slab, edges, held_by, shares, cantilevered, behind)


def _draw(slab: Slab, outward: Array) -> float:
    """Ribs that span one way bring little load to a support beside them."""
    return round(max(slab.ribs.squareness(outward), BESIDE_RIBS), 3) if slab.ribs else 1.0


def _contacts(
    slab: Slab, carriers: list[Carrier], faces: shapely.STRtree
) -> Iterator[tuple[Array, Array, Carrier]]:
    """The lengths of a panel's boundary that rest on something, with the panel on their left."""
    rings = shapely.get_rings(shapely.orient_polygons(slab.outline.simplify(TOUCH / 100)))
    corners = [shapely.get_coordinates(ring) for ring in rings]
    sides = np.concatenate([np.stack([c[:-1], c[1:]], axis=1) for c in corners])
    lines = np.asarray(shapely.linestrings(sides))
    side_of, carrier_of = faces.query(lines, "intersects")
    contacts, pair = shapely.get_parts(
        shapely.intersection(lines[side_of], faces.geometries[carrier_of]), return_index=True
    )
    found = [
        (contact, side_of[p], carrier)
        for contact, p in zip(contacts, pair, strict=True)
        for carrier in [carriers[carrier_of[p]]]
        if contact.length > SHORTEST_EDGE and _reaches(carrier, slab)
    ]
    # A column that only notches a corner leaves the load to the beams or walls beside it.
    spanning = shapely.GeometryCollection(
        [c.footprint for _, _, c in found if not isinstance(c.member, Column)]
    )
    stretches: dict[int, list[_Stretch]] = defaultdict(list)
    for contact, side, carrier in found:
        if not (isinstance(carrier.member, Column) and carrier.footprint.dwithin(spanning, TOUCH)):
            run = sides[side, 1] - sides[side, 0]
            shares = (shapely.get_coordinates(contact) - sides[side, 0]) @ run / (run @ run)
            stretches[side].append(_Stretch(shares.min(), shares.max(), carrier))
    for side, (start, end) in enumerate(sides):
        for first, last, carrier in _parted(stretches[side]):
            yield start + first * (end - start), start + last * (end - start), carrier


def _parted(stretches: list[_Stretch]) -> list[_Stretch]:
    """Neighbours along a side overlap by the tolerance of touching. They part in the middle."""
    ordered = sorted(stretches, key=lambda s: (round(s.first, 9), s.carrier.member.id))
    for index in range(1, len(ordered)):
        before, after = ordered[index - 1 : index + 1]
        if before.first + 1e-6 < after.first < before.last < after.last - 1e-6:
            middle = (after.first + before.last) / 2
            ordered[index - 1 : index + 1] = (
                before._replace(last=middle),
                after._replace(first=middle),
            )
    return ordered


def _reaches(carrier: Carrier, slab: Slab) -> bool:
    """A slab may lie on top of a beam, as on a steel one."""
    resting = slab.thickness if isinstance(carrier.member, Beam) else 0.0
    return carrier.lowest < slab.top <= carrier.highest + resting


def _shares(outline: Polygon, edges: list[Edge]) -> list[BaseGeometry]:
    """Panels that are alike, on any floor, are divided once."""
    x, y = outline.bounds[:2]

    def local(point: Point) -> Point:
        return round(float(point[0]) - x, 9), round(float(point[1]) - y, 9)

    at_origin = shapely.transform(outline, lambda points: np.round(points - (x, y), 9))
    moved = tuple(e._replace(start=local(e.start), end=local(e.end)) for e in edges)
    return [affinity.translate(share, x, y) for share in _divided(at_origin, moved)]


@lru_cache(maxsize=4096)
def _divided(outline: Polygon, edges: tuple[Edge, ...]) -> list[BaseGeometry]:
    return share_panel(outline, edges)
