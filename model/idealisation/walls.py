"""Walls as equivalent frames: a column on each leg, and arms that let a core warp."""

import math

import numpy as np
import shapely

from ..building import Beam, Column, Leg, Member, Point3, Wall
from ..notices import Notice
from ..sections import Section
from .sketch import Rank, Sketch, Stick

MEET = 0.02  # m: legs, and columns in a wall's line, that are this near act together
BEARING = 0.2  # share of the smaller plan area on which one member must cover another
PARALLEL = 0.9  # cosine: a leg stands on one that runs within 25° of it
# The legs' columns hold all the St Venant stiffness, so the arms keep only this share of theirs:
# enough to steady a joint between legs in line. More makes a core too stiff in twist.
ARM_TORSION = 0.05
SQUAT = 2.0  # height over length below which plane sections are a poor assumption


def leg_section(leg: Leg) -> Section:
    return Section.rectangle(leg.thickness, math.dist(leg.start, leg.end))


def add_wall(sketch: Sketch, wall: Wall, height_above: float) -> None:
    """Ports are the legs' feet and heads, in turn."""
    heads = []
    for leg in wall.legs:
        middle, (cos, sin) = _middle(leg), _direction(leg)
        foot = sketch.spot((*middle, wall.bottom), Rank.FOOT, wall)
        heads.append(sketch.spot((*middle, wall.top), Rank.WALL, wall))
        axes = np.array([[0.0, 0.0, 1.0], [sin, -cos, 0.0], [cos, sin, 0.0]])
        sketch.sticks.append(Stick(wall, (foot, heads[-1]), axes, leg_section(leg).properties))
    depth = (wall.top - wall.bottom + height_above) / 2
    junctions: list[shapely.Point] = []
    for point in (shapely.Point(end) for leg in wall.legs for end in (leg.start, leg.end)):
        meeting = [i for i, leg in enumerate(wall.legs) if leg.axis.distance(point) < MEET]
        if len(meeting) > 1 and all(point.distance(other) > MEET for other in junctions):
            junctions.append(point)
            corner = sketch.spot((point.x, point.y, wall.top), Rank.BEAM, wall, port=False)
            for index in meeting:
                _add_arm(sketch, wall, wall.legs[index], heads[index], corner, depth)


def _add_arm(sketch: Sketch, wall: Wall, leg: Leg, head: int, corner: int, depth: float) -> None:
    run = sketch.spots[corner].place - sketch.spots[head].place
    length = float(np.linalg.norm(run))
    if length < MEET:
        sketch.welds.append((head, corner))
        return
    along = run / length
    axes = np.array([along, np.cross((0, 0, 1), along), (0.0, 0.0, 1.0)])
    properties = Section.rectangle(leg.thickness, depth).properties
    twist = ARM_TORSION * sketch.modelling.elastic(wall.material).G * properties.torsion / length
    sketch.arms.append((Stick(wall, (head, corner), axes, properties), twist))


def leg_port(sketch: Sketch, wall: Wall, place: Point3) -> int:
    """The foot or head of the leg that is nearest to a point."""
    point = shapely.Point(place[:2])
    leg = int(np.argmin([leg.axis.distance(point) for leg in wall.legs]))
    at_head = abs(place[2] - wall.top) <= abs(place[2] - wall.bottom)
    return sketch.ports[wall.id][2 * leg + at_head]


def bearings(wall: Wall, below: list[Member]) -> list[list[tuple[Member, Point3]]]:
    """For each leg, the members and points on which it stands."""
    found = []
    for leg in wall.legs:
        band = leg.axis.buffer(leg.thickness / 2, cap_style="flat")
        under = [(m, p) for m in below for p in _bearing_points(leg, band, m)]
        if not under and below:  # an overhanging leg is held by the rest of the wall
            middle = shapely.Point(_middle(leg))
            nearest = min(below, key=lambda member: member.footprint.distance(middle))
            under = [(nearest, _middle(leg))]
        found.append([(member, (x, y, wall.bottom)) for member, (x, y) in under])
    return found


def _bearing_points(leg: Leg, band: shapely.Polygon, member: Member) -> list[tuple[float, float]]:
    if isinstance(member, Wall):
        return [
            _middle(other)
            for other in member.legs
            if abs(np.dot(_direction(leg), _direction(other))) > PARALLEL
            and _covers(band, other.axis.buffer(other.thickness / 2, cap_style="flat"))
        ]
    if not _covers(band, member.footprint):
        return []
    shared = band.intersection(member.footprint)
    if isinstance(member, Column):
        return [(shared.centroid.x, shared.centroid.y)]
    corners = shapely.get_coordinates(shared)
    along = corners @ _direction(leg)
    return [(x, y) for x, y in corners[[along.argmin(), along.argmax()]]]


def _covers(first: shapely.Polygon, second: shapely.Polygon) -> bool:
    return first.intersection(second).area > BEARING * min(first.area, second.area)


def weld_end_columns(sketch: Sketch) -> None:
    """A column in a wall's body is an enlargement of the wall: plane sections span both."""
    for column, wall in columns_in_walls(sketch.building.columns, sketch.building.walls):
        levels = zip((column.foot, column.head), (wall.bottom, wall.top), strict=True)
        for port, (place, level) in zip(sketch.ports[column.id], levels, strict=True):
            if abs(place[2] - level) < MEET:
                sketch.welds.append((port, leg_port(sketch, wall, place)))


def columns_in_walls(
    columns: tuple[Column, ...], walls: tuple[Wall, ...]
) -> list[tuple[Column, Wall]]:
    if not (columns and walls):
        return []
    tree = shapely.STRtree([wall.outline for wall in walls])
    pairs = tree.query([column.footprint for column in columns], "dwithin", MEET).T
    return [(columns[c], walls[w]) for c, w in pairs if columns[c].storey == walls[w].storey]


def poor_idealisations(walls: tuple[Wall, ...], members: dict[str, Member]) -> list[Notice]:
    tops = {wall.id: wall.top for wall in walls}
    for wall in sorted(walls, key=lambda wall: -wall.top):
        for name in wall.stands_on:
            if name in tops:
                tops[name] = max(tops[name], tops[wall.id])
    lowest = [w for w in walls if not any(name in tops for name in w.stands_on)]
    longest = {w.id: max(leg.axis.length for leg in w.legs) for w in lowest}
    doubts = {
        "squat-wall": (
            [w.id for w in lowest if tops[w.id] - w.bottom < SQUAT * longest[w.id]],
            "These walls are less than twice as high as long. An equivalent frame gives their "
            "shear well, but not how stress spreads within them.",
        ),
        "closed-core": (
            [w.id for w in walls if w.outline.interiors],
            "These cores are closed boxes. An equivalent frame gives their twist only roughly: "
            "check it with a shell model if torsion matters.",
        ),
        "wall-on-frame": (
            [
                w.id
                for w in walls
                if any(isinstance(members[name], Beam | Column) for name in w.stands_on)
                and not any(name in tops for name in w.stands_on)
            ],
            "These walls stand on beams or columns, to which they are tied rigidly. Carry them "
            "down to the foundations, or check the transfer separately.",
        ),
    }
    return [Notice(c, "warning", text, tuple(ids)) for c, (ids, text) in doubts.items() if ids]


def _middle(leg: Leg) -> tuple[float, float]:
    return (leg.start[0] + leg.end[0]) / 2, (leg.start[1] + leg.end[1]) / 2


def _direction(leg: Leg) -> tuple[float, float]:
    length = math.dist(leg.start, leg.end)
    return (leg.end[0] - leg.start[0]) / length, (leg.end[1] - leg.start[1]) / length
