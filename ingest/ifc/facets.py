"""Boundary representations and face sets, whose faces are plane and need no mesher."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ..solids import Solid
from .entities import Entity, NotPlain, fields

Corner = tuple[float, float, float]
Face = list[list[Corner]]  # its loops, the outer one first

FACETED: dict[str, Callable[[Entity], Sequence[Entity]]] = {
    "IfcFacetedBrep": lambda item: [item.Outer],
    "IfcFaceBasedSurfaceModel": lambda item: item.FbsmFaces,
    "IfcShellBasedSurfaceModel": lambda item: item.SbsmBoundary,
}
FACE_SETS = ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet")


def faceted(item: Entity) -> Solid:
    """Only a closed shell is trusted. The mesher mends the others."""
    solids = []
    for shell in _shells(item):
        solid = Solid(np.array([each for face in shell for each in _triangles(face)]))
        if not solid.is_closed:
            raise NotPlain
        solids.append(solid if solid.enclosed > 0 else Solid(solid.triangles[:, ::-1]))
    return Solid.joined(solids)


def outlined(item: Entity) -> Solid:
    """A fan of triangles on each loop, which is right for its edges even if it is not convex."""
    loops = (face[0] for shell in _shells(item) for face in shell)
    return Solid(np.array([each for loop in loops for each in _fan(loop)]))


def _shells(item: Entity) -> list[Iterator[Face]]:
    kind = item.is_a()
    return [_indexed_faces(item)] if kind in FACE_SETS else list(map(_faces, FACETED[kind](item)))


def _faces(shell: Entity) -> Iterator[Face]:
    known: dict[int, Corner] = {}

    def corner(point: Entity) -> Corner:
        if (id := point.id()) not in known:
            (known[id],) = fields(point, "Coordinates")
        return known[id]

    for face in shell.CfsFaces:
        bounds = sorted(
            *fields(face, "Bounds"), key=lambda bound: bound.is_a() != "IfcFaceOuterBound"
        )
        loops = [fields(bound, "Bound", "Orientation") for bound in bounds]
        if any(loop.is_a() != "IfcPolyLoop" for loop, _ in loops):
            raise NotPlain
        yield [
            [corner(point) for point in fields(loop, "Polygon")[0][:: 1 if same else -1]]
            for loop, same in loops
        ]


def _indexed_faces(item: Entity) -> Iterator[Face]:
    points = item.Coordinates.CoordList
    if through := item.PnIndex:
        points = [points[index - 1] for index in through]
    if item.is_a() == "IfcTriangulatedFaceSet":
        faces = [[loop] for loop in item.CoordIndex]
    else:
        faces = [
            [face.CoordIndex, *(face.InnerCoordIndices if "Voids" in face.is_a() else ())]
            for face in item.Faces
        ]
    return ([[points[index - 1] for index in loop] for loop in face] for face in faces)


def _fan(loop: Sequence[Corner]) -> list[Sequence[Corner]]:
    return [(loop[0], *side) for side in pairwise(loop[1:])]


def _triangles(face: Face) -> Sequence[Sequence[Corner]]:
    fan = _fan(face[0])
    if len(face) == 1 and len(fan) == 1:
        return fan
    normals = [_normal(*triangle) for triangle in fan]
    normal = [sum(each) for each in zip(*normals, strict=True)]
    if len(face) == 1 and all(
        x * normal[0] + y * normal[1] + z * normal[2] >= 0 for x, y, z in normals
    ):
        return fan
    # Seen along the axis that it faces most, a face keeps its corners and their order.
    seen = max(range(3), key=lambda axis: abs(normal[axis]))
    flat = [{(c[seen - 2], c[seen - 1]): c for c in loop} for loop in face]
    corners = {place: corner for loop in flat for place, corner in loop.items()}
    figure = Polygon(list(flat[0]), [list(loop) for loop in flat[1:]])
    if not figure.is_valid:
        raise NotPlain
    pieces = shapely.constrained_delaunay_triangles(figure)
    pieces = shapely.orient_polygons(pieces, exterior_cw=normal[seen] < 0)
    places = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3].tolist()
    return [[corners[x, y] for x, y in triangle] for triangle in places]


def _normal(a: Corner, b: Corner, c: Corner) -> Corner:
    u, v = (b[0] - a[0], b[1] - a[1], b[2] - a[2]), (c[0] - a[0], c[1] - a[1], c[2] - a[2])
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]
