"""The items of a body that need no mesher: extrusions, plane faces, copies, and simple cuts."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Literal

import ifcopenshell
import numpy as np
import shapely
from shapely import Polygon, affinity

from ...model.arrays import Array
from ..carving import carved, parted
from ..limits import DEEPEST_NESTING, MOST_CUTS, MOST_TRIANGLES
from ..plan import polygons
from ..solids import Solid
from .entities import Entity, NotPlain, fields
from .facets import FACE_SETS, FACETED, faceted, outlined
from .mesher import meshed
from .nesting import CUTS, check_nesting
from .placements import SAME_PLACE, Placements, Z
from .profiles import CrossesItself, curve_points, figure_of

# How faithfully a body is read: as drawn, without its cuts, or by the edges of its faces alone
Care = Literal["exact", "uncut", "rough"]

MARGIN = 0.002  # m by which a cut may pass its boundary, and still be taken as a whole plane
TURNED_OVER = np.diag([1.0, -1.0, -1.0, 1.0])


class _Empty(NotPlain):
    """A profile has no area."""


def identity(item: Entity) -> tuple[int, ...]:
    """The same for items that give the same solid."""
    mapped = item.is_a() == "IfcMappedItem"
    return (item.MappingSource.id(), item.MappingTarget.id()) if mapped else (item.id(),)


class Items:
    """Gives solids in their element's axes and the file's unit, or raises `NotPlain`."""

    def __init__(self, file: ifcopenshell.file, placements: Placements, metres: float) -> None:
        self._file, self._placements, self._metres = file, placements, metres
        self._unscale = np.linalg.inv(np.diag([metres] * 3 + [1.0]))
        self._solids: dict[tuple[int, Care], Solid] = {}
        self._prisms: dict[Hashable, Solid] = {}
        self._carvings: dict[tuple[bytes, ...], Solid] = {}
        self._curved: dict[int, list[Polygon]] = {}
        self._mended: set[int] = set()

    def joined(self, items: Sequence[Entity], care: Care, depth: int = 0) -> Solid:
        if depth > DEEPEST_NESTING:
            raise NotPlain
        solids, count = [], 0
        for item in items:
            if (key := (item.id(), care)) not in self._solids:
                self._solids[key] = self._read(item, care, depth)
            solids.append(self._solids[key])
            if (count := count + len(solids[-1].triangles)) > MOST_TRIANGLES:
                raise NotPlain
        return Solid.joined(solids)

    def opened(self, items: Sequence[Entity], holes: list[Solid]) -> Solid:
        return Solid.joined([self._cut(item, holes, "exact", 0) for item in items])

    def any_mended(self, items: Sequence[Entity]) -> bool:
        """Whether any of them has an outline that crosses itself."""
        return bool(self._mended) and any(identity(item)[0] in self._mended for item in items)

    def figure(self, profile: Entity) -> Polygon:
        """A profile as one figure: the largest, if it has several."""
        pieces, position = self._figures(profile)
        figure = max(pieces, key=lambda piece: piece.area)
        if position is SAME_PLACE:
            return figure
        return affinity.affine_transform(figure, [*position[:2, :2].ravel(), *position[:2, 3]])

    def _read(self, item: Entity, care: Care, depth: int) -> Solid:
        kind = item.is_a()
        if kind == "IfcExtrudedAreaSolid":
            return self._extrusion(item)
        if kind == "IfcMappedItem":
            source = self._mapped(item.MappingSource, care, depth)
            return source.moved(self._placements.operator(item.MappingTarget))
        if kind in FACETED or kind in FACE_SETS:
            return outlined(item) if care == "rough" else faceted(item)
        if kind in CUTS:
            return self._cut(item, [], care, depth + 1)
        raise NotPlain

    def _mapped(self, source: Entity, care: Care, depth: int) -> Solid:
        if (key := (source.id(), care)) not in self._solids:
            items = source.MappedRepresentation.Items
            solid = self.joined(items, care, depth + 1)
            self._solids[key] = solid.moved(self._placements.axes(source.MappingOrigin))
            if self.any_mended(items):
                self._mended.add(source.id())
        return self._solids[key]

    def _extrusion(self, item: Entity) -> Solid:
        profile, axes, direction, depth = fields(
            item, "SweptArea", "Position", "ExtrudedDirection", "Depth"
        )
        along, frame = self._placements.direction(direction, Z), self._placements.axes(axes)
        try:
            figures, position = self._figures(profile)
        except CrossesItself as crossing:
            self._mended.add(item.id())
            figures, position = crossing.lobes, SAME_PLACE
        key = (*figures, along, depth, position.tobytes(), frame.tobytes())
        if key not in self._prisms:  # like members are often written out one by one
            sweep = np.array(along) * depth @ position[:3, :3]
            solid = Solid.joined([Solid.extruded(each, sweep) for each in figures])
            self._prisms[key] = solid.moved(frame @ position)
        return self._prisms[key]

    def _figures(self, profile: Entity) -> tuple[list[Polygon], Array]:
        """With their placement. A curved or rolled profile is meshed once, as a short bar."""
        if (id := profile.id()) not in self._curved:
            try:
                figure, position = figure_of(profile)
                return [figure], self._placements.axes(position)
            except CrossesItself:
                raise
            except NotPlain:
                check_nesting(self._file.traverse(profile))
            upwards, size = self._file.createIfcDirection(Z), 1 / self._metres
            bar = meshed(self._file.createIfcExtrudedAreaSolid(profile, None, upwards, size))
            plan = bar.plan if len(bar.triangles) else Polygon()
            self._curved[id] = polygons(affinity.scale(plan, size, size, origin=(0, 0)))
        if not self._curved[id]:
            raise _Empty
        return self._curved[id], SAME_PLACE

    def _cut(self, item: Entity, holes: list[Solid], care: Care, depth: int) -> Solid:
        """An item less its own cuts and these holes. Prisms go first, while it is still one."""
        base, planes, holes = item, [], list(holes)
        for _ in range(MOST_CUTS):
            if base.is_a() not in CUTS:
                break
            if care == "exact" and base.Operator != "DIFFERENCE":
                raise NotPlain
            if care == "exact" and (operand := base.SecondOperand).is_a("IfcHalfSpaceSolid"):
                planes.append(operand)
            elif care == "exact":
                with suppress(_Empty):
                    holes.append(self.joined([operand], care, depth + 1))
            base = base.FirstOperand
        else:
            raise NotPlain
        solid = self.joined([base], care, depth)
        if self.any_mended([base]):
            self._mended.add(item.id())
        if holes:
            extruded = base.is_a() == "IfcExtrudedAreaSolid"
            solid = self._carved(solid, holes, base.Position if extruded else None)
        for half_space in reversed(planes):
            solid = self._clipped(solid, half_space)
        return solid

    def _carved(self, host: Solid, holes: list[Solid], axes: Entity | None) -> Solid:
        """In the axes of the host's extrusion, in which a wall and its doors are upright."""
        back = self._placements.axes(axes) @ self._unscale
        key = tuple(
            each.tobytes() for each in (back, host.triangles, *(h.triangles for h in holes))
        )
        if key not in self._carvings:  # floors repeat, with their doors and windows
            there = np.linalg.inv(back).astype(np.float64)
            if not (solid := carved(host.moved(there), [hole.moved(there) for hole in holes])):
                raise NotPlain
            self._carvings[key] = solid.moved(back)
        return self._carvings[key]

    def _clipped(self, solid: Solid, half_space: Entity) -> Solid:
        if not half_space.BaseSurface.is_a("IfcPlane"):
            raise NotPlain
        plane = self._placements.axes(half_space.BaseSurface.Position)
        if half_space.AgreementFlag:  # the normal points away from what is cut off
            plane = plane @ TURNED_OVER
        kept, lost = parted(solid, plane @ self._unscale)
        if len(lost) and half_space.is_a("IfcPolygonalBoundedHalfSpace"):
            axes = self._placements.axes(half_space.Position)
            shadow = shapely.LineString((lost - axes[:3, 3]) @ axes[:3, :2]).convex_hull
            boundary = Polygon(curve_points(half_space.PolygonalBoundary))
            if not boundary.buffer(MARGIN / self._metres).contains(shadow):
                raise NotPlain
        if not len(kept.triangles):
            raise NotPlain
        return kept
