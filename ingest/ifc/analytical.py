"""Give bodies to the lines and surfaces of an IfcStructuralAnalysisModel."""

import numpy as np
from ifcopenshell.util import element as relations
from shapely import Polygon, affinity

from ...model.arrays import Array
from ...model.building import Point3
from ..parts import Claim
from ..plan import cross3
from ..solids import Solid
from .bodies import Bodies
from .entities import Entity, NotPlain

STEEP = 0.5**0.5  # the sine above which a line is a column, and below which a normal is a wall's
TOP_ROW = (7, 8, 9)  # the cardinal points on a profile's top edge


def analytical_solid(member: Entity, bodies: Bodies) -> tuple[Claim, Solid]:
    item = member.Representation.Representations[0].Items[0]
    if member.is_a("IfcStructuralCurveMember"):
        claim, solid = _bar(member, item, bodies)
    else:
        claim, solid = _plate(item, member.Thickness)
    return claim, solid.moved(bodies.placement(member))


def hinges_of(member: Entity, bodies: Bodies) -> tuple[Point3, ...]:
    """The nodes at which a bar is released in its main plane of bending."""
    places = []
    for joint in member.ConnectedBy if member.is_a("IfcStructuralCurveMember") else ():
        node = joint.RelatedStructuralConnection
        stiffness = getattr(joint.AppliedCondition, "RotationalStiffnessY", None)
        released = stiffness is not None and not getattr(stiffness, "wrappedValue", stiffness)
        if released and node.is_a("IfcStructuralPointConnection"):
            point = node.Representation.Representations[0].Items[0].VertexGeometry.Coordinates
            x, y, z, _ = (bodies.placement(node) @ (*point, 1.0)).tolist()
            places.append((x, y, z))
    return tuple(places)


def _ends(edge: Entity) -> Array:
    if edge.is_a("IfcOrientedEdge"):
        return _ends(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
    return np.array([end.VertexGeometry.Coordinates for end in (edge.EdgeStart, edge.EdgeEnd)])


def _swept(figure: Polygon, origin: Array, y: Array, z: Array, length: float) -> Solid:
    y = y - (y @ z) * z
    if np.abs(y).max() < 1e-8:
        raise NotPlain
    y = y / np.linalg.norm(y)
    frame = np.eye(4)
    frame[:3] = np.column_stack([cross3(y, z), y, z, origin])
    return Solid.extruded(figure, np.array([0.0, 0.0, length])).moved(frame)


def _bar(member: Entity, edge: Entity, bodies: Bodies) -> tuple[Claim, Solid]:
    """The profile's y lies along the member's Axis."""
    start, end = _ends(edge)
    length = float(np.linalg.norm(end - start))
    usage: Entity = relations.get_material(member)
    profiles: Entity = getattr(usage, "ForProfileSet", usage)
    figure = bodies.items.figure(profiles.MaterialProfiles[0].Profile)
    if getattr(usage, "CardinalPoint", None) in TOP_ROW:
        figure = affinity.translate(figure, yoff=-figure.bounds[3])
    if not length:
        raise NotPlain
    along = (end - start) / length
    solid = _swept(figure, start, np.array(member.Axis.DirectionRatios), along, length)
    return "column" if abs(along[2]) > STEEP else "beam", solid


def _plate(face: Entity, thickness: float) -> tuple[Claim, Solid]:
    """A wall lies about its surface, and a slab under it."""
    rings = [np.array([_ends(edge)[0] for edge in b.Bound.EdgeList]) for b in face.Bounds]
    normals = [np.cross(ring - ring[0], np.roll(ring, -1, 0) - ring[0]).sum(0) for ring in rings]
    outer = int(np.linalg.norm(normals, axis=1).argmax())
    if not normals[outer].any():
        raise NotPlain
    z = normals[outer] / np.linalg.norm(normals[outer]) * (1 if normals[outer][2] >= 0 else -1)
    wall, origin = z[2] < STEEP, rings[outer][0]
    y = np.eye(3)[2 if wall else 1]
    x = np.cross(y, z) / np.linalg.norm(np.cross(y, z))
    flat = [(ring - origin) @ np.column_stack([x, np.cross(z, x)]) for ring in rings]
    figure = Polygon(flat.pop(outer), flat)
    if not figure.is_valid:
        raise NotPlain
    start = origin - z * thickness * (0.5 if wall else 1.0)
    return "wall" if wall else "slab", _swept(figure, start, y, z, thickness)
