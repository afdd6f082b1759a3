"""The solids of IFC elements: read directly where they are plain, and meshed where they are not."""

from contextlib import suppress

import ifcopenshell
import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale

from ...model.arrays import Array
from ..limits import FURTHEST, LONGEST
from ..solids import Solid
from .entities import FAULTS, Entity, NotPlain, fields, text
from .items import Care, Items, identity
from .mesher import meshed
from .nesting import check_nesting
from .placements import Placements

NOT_BODIES = {"axis", "footprint", "box", "annotation", "profile", "clearance", "cog", "lighting"}
FLAT_FORMS = {"curve2d", "curve3d", "geometricset", "geometriccurveset", "annotation2d"}


def body_of(element: Entity) -> Entity | None:
    (shape,), found = fields(element, "Representation"), None
    for each in () if shape is None else fields(shape, "Representations")[0]:
        name, form = fields(each, "RepresentationIdentifier", "RepresentationType")
        if (name or "").lower() in NOT_BODIES or (form or "").lower() in FLAT_FORMS:
            continue
        if not fields(each, "Items")[0]:
            continue
        if name == "Body":
            return each
        if found is None:
            found = each
    return found


class Bodies:
    """Reads the solids of one file, in metres and world coordinates."""

    def __init__(self, file: ifcopenshell.file) -> None:
        self._file = file
        self.metres = float(calculate_unit_scale(file))
        self.simplified: list[str] = []  # the elements whose cuts and openings were left out
        self.crossed: list[str] = []  # those whose outlines cross themselves
        self.astray: set[int] = set()  # the entities whose coordinates cannot be right
        self._scale = np.diag([self.metres] * 3 + [1.0])
        self._placements = Placements()
        self.items = Items(file, self._placements, self.metres)
        self._meshes: dict[tuple[tuple[int, ...], ...], Solid] = {}

    def solid(self, element: Entity, body: Entity) -> Solid | None:
        """None if the body cannot be made into a solid in any way."""
        voids = [relation.RelatedOpeningElement for relation in element.HasOpenings]
        if solid := self._direct(element, body, "exact", voids):
            return solid
        if element.id() in self.astray:
            return None
        if solid := self._meshed_once(element, body, voids):
            return solid
        if solid := self._direct(element, body, "uncut", []):
            self.simplified.append(text(element.GlobalId))
        return solid

    def sketch(self, element: Entity, body: Entity) -> Solid | None:
        """The extent of a body but not its inside, which for a thousand balusters is quicker."""
        return self._direct(element, body, "rough", []) or self.solid(element, body)

    def placement(self, product: Entity) -> Array:
        """From a product's own axes, in the file's unit, to the world in metres."""
        return self._scale @ self._placements.world(*fields(product, "ObjectPlacement"))

    def sound(self, element: Entity, solid: Solid) -> Solid | None:
        """The solid, unless it is empty, or lies or reaches where no building can."""
        if not len(solid.triangles):
            return None
        ranges = zip(*solid.bounds, strict=True)
        if all(-FURTHEST < a <= b < min(FURTHEST, a + LONGEST) for a, b in ranges):
            return solid
        self.astray.add(element.id())
        return None

    def _direct(
        self, element: Entity, body: Entity, care: Care, voids: list[Entity]
    ) -> Solid | None:
        try:
            (items,), placement = fields(body, "Items"), self.placement(element)
            if voids:
                own = self.items.opened(items, self._holes(voids, placement))
            else:
                own = self.items.joined(items, care)
            solid = self.sound(element, own.moved(placement))
        except (NotPlain, *FAULTS):
            return None
        if solid and self.items.any_mended(items):
            self.crossed.append(text(element.GlobalId))
        return solid

    def _holes(self, voids: list[Entity], host: Array) -> list[Solid]:
        """In their host's axes."""
        from_world = np.linalg.inv(host)
        return [
            self.items.joined([item], "exact").moved(from_world @ self.placement(void))
            for void in voids
            if (body := body_of(void)) is not None
            for item in body.Items
        ]

    def _meshed_once(self, element: Entity, body: Entity, voids: list[Entity]) -> Solid | None:
        """Elements that share their items differ only in their placement."""
        try:
            key = tuple(map(identity, body.Items))
            placement = self.placement(element)
        except (NotPlain, *FAULTS):
            return self._meshed(element, body, voids)
        if voids:
            return self._meshed(element, body, voids)
        if key in self._meshes:
            return self.sound(element, self._meshes[key].moved(placement))
        if solid := self._meshed(element, body, voids):
            self._meshes[key] = solid.moved(np.linalg.inv(placement).astype(np.float64))
        return solid

    def _meshed(self, element: Entity, body: Entity, voids: list[Entity]) -> Solid | None:
        try:
            for void in voids:
                with suppress(NotPlain, *FAULTS):
                    self.placement(void)  # which refuses a cycle
            for shape in (body, *filter(None, (void.Representation for void in voids))):
                check_nesting(self._file.traverse(shape))
            mesh = meshed(element, body)
        except (NotPlain, *FAULTS):
            return None
        return self.sound(element, mesh)
