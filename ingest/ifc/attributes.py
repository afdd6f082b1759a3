"""What an IFC element says about itself: its kind, names, materials and bearing flag."""

import math

import ifcopenshell
from ifcopenshell.util import element as relations

from ..parts import Claim, Ply
from .entities import Entity, fields, text

CLAIMS: dict[str, Claim] = {
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcMember": "bar",
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcFooting": "footing",
    "IfcPile": "pile",
    "IfcRoof": "roof",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcBuildingElementProxy": "unknown",
    "IfcBuildingElementPart": "unknown",
    "IfcChimney": "wall",
    "IfcCurtainWall": "facade",
    "IfcRailing": "railing",
}
CLAIMS_BY_TYPE: dict[tuple[str, str | None], Claim] = {
    ("IfcSlab", "BASESLAB"): "footing",
    ("IfcSlab", "LANDING"): "stair",
    ("IfcSlab", "ROOF"): "roof",
    ("IfcCovering", "FLOORING"): "finish",
    ("IfcCovering", "ROOFING"): "roof",
}
BY_TYPE = ("IfcSlab", "IfcCovering", "IfcMember", "IfcBuildingElementProxy")
# The parts of these take their meaning from the whole.
CLAIMS_BY_PARENT: dict[str, Claim | None] = {
    "IfcCurtainWall": None,
    "IfcRailing": None,
    "IfcWindow": None,
    "IfcDoor": None,
    "IfcStair": "stair",
    "IfcRamp": "stair",
}
NOT_STRUCTURE = {
    "IfcFeatureElement": "an opening or other feature: it shapes the element that it belongs to",
    "IfcReinforcingElement": "reinforcement: the bars are designed anew",
    "IfcWindow": "a window",
    "IfcDoor": "a door",
    "IfcFurnishingElement": "furniture, which the imposed load covers",
    "IfcDistributionElement": "building services",
    "IfcCovering": "a ceiling or cladding, which the allowance for finishes must cover",
    "IfcRailing": "a railing",
    "IfcCurtainWall": "a curtain wall",
    "IfcElementAssembly": "an assembly: its parts are listed one by one",
}


PROPERTIES = ("LoadBearing", "Weight_kN")  # the second is what structure.ifc gives its loads


def why_not_structure(element: Entity, parent: Entity | None) -> str:
    for candidate, prefix in ((element, ""), (parent, "part of ")):
        for ifc_class, reason in NOT_STRUCTURE.items():
            if candidate and candidate.is_a(ifc_class) and not (prefix and "Assembly" in ifc_class):
                return prefix + reason
    return "neither structure nor a load that the model is read for"


def label_of(element: Entity) -> str:
    return f"{element.is_a()} {fields(element, 'Name')[0] or ''}".strip()


class Attributes:
    """Follows each relation of a file once, since thousands of elements may share it."""

    def __init__(self, file: ifcopenshell.file, metres: float) -> None:
        self._metres = metres
        self._types = _related(file, "IfcRelDefinesByType", "RelatingType")
        self._materials = _related(file, "IfcRelAssociatesMaterial", "RelatingMaterial")
        self._layers = {
            item.id(): text(layer.Name)
            for layer in file.by_type("IfcPresentationLayerAssignment")
            for item in layer.AssignedItems or ()
        }
        self._composite = _wholes_and_parts(file)
        self._classes: dict[str, str | None] = {}
        self._plies: dict[int, tuple[Ply, ...]] = {}
        self._properties: dict[int, list[tuple[str, object]]] = {}

    def parent_of(self, element: Entity) -> Entity | None:
        groups = element.Decomposes if element.id() in self._composite else ()
        wholes = (group.RelatingObject for group in groups)
        return next((whole for whole in wholes if whole.is_a("IfcElement")), None)

    def parts_of(self, element: Entity) -> list[Entity]:
        groups = element.IsDecomposedBy if element.id() in self._composite else ()
        return [child for group in groups for child in group.RelatedObjects]

    def claim(self, element: Entity, parent: Entity | None) -> Claim | None:
        """None for what is neither structure nor a load worth weighing."""
        if (exact := element.is_a()) not in self._classes:
            self._classes[exact] = next(filter(element.is_a, (*CLAIMS, "IfcCovering")), None)
        if (ifc_class := self._classes[exact]) is None:
            return None
        whole = None if parent is None else parent.is_a()
        if whole in CLAIMS_BY_PARENT:
            if ifc_class == "IfcRailing" and CLAIMS_BY_PARENT[whole]:
                return "railing"
            return CLAIMS_BY_PARENT[whole]
        predefined = relations.get_predefined_type(element) if ifc_class in BY_TYPE else None
        if predefined == "MULLION":
            return None
        if whole == "IfcRoof" and ifc_class not in ("IfcBeam", "IfcColumn"):
            return "roof"
        return CLAIMS_BY_TYPE.get((ifc_class, predefined), CLAIMS.get(ifc_class))

    def layer(self, body: Entity) -> str:
        """The presentation layer of a body, or else of its first item."""
        if not self._layers:
            return ""
        return self._layers.get(body.id()) or self._layers.get(body.Items[0].id(), "")

    def name(self, element: Entity) -> str:
        kind = self._types.get(element.id())
        names = (*fields(element, "Name", "ObjectType"), None if kind is None else kind.Name)
        return " | ".join(dict.fromkeys(text(name) for name in names if name))

    def plies(self, element: Entity) -> tuple[Ply, ...]:
        """Its own materials, or else its type's."""
        material = self._materials.get(element.id())
        if material is None and (kind := self._types.get(element.id())) is not None:
            material = self._materials.get(kind.id())
        if material is None:
            return ()
        if material.id() not in self._plies:
            self._plies[material.id()] = self._read_plies(element)
        return self._plies[material.id()]

    def flag_and_weight(self, element: Entity) -> tuple[bool | None, float | None]:
        """The element's own properties, or else its type's. The weight is in kN."""
        holders = list(element.IsDefinedBy)
        if (kind := self._types.get(element.id())) is not None:
            holders.append(kind)
        found = [pair for holder in holders for pair in self._stated_by(holder)]
        flags = (v for name, v in found if name == "LoadBearing" and isinstance(v, bool))
        weights = (v for name, v in found if name == "Weight_kN" and isinstance(v, float))
        return next(flags, None), next((v for v in weights if 0 <= v < math.inf), None)

    def _read_plies(self, element: Entity) -> tuple[Ply, ...]:
        material: Entity = relations.get_material(element, should_skip_usage=True)
        if material is not None and material.is_a("IfcMaterialLayerSet"):
            return tuple(
                Ply(_material_name(layer.Material), abs(layer.LayerThickness or 0.0) * self._metres)
                for layer in material.MaterialLayers or ()
            )
        return tuple(Ply(_material_name(each)) for each in relations.get_materials(element))

    def _stated_by(self, holder: Entity) -> list[tuple[str, object]]:
        """`holder` is a relation to a property set, or a type."""
        if (id := holder.id()) not in self._properties:
            if holder.is_a() == "IfcRelDefinesByProperties":
                sets = fields(holder, "RelatingPropertyDefinition")
            else:
                sets = (holder.HasPropertySets or []) if holder.is_a("IfcTypeObject") else []
            self._properties[id] = [
                (name, value.wrappedValue)
                for each in sets
                if not isinstance(each, tuple) and each.is_a() == "IfcPropertySet"
                for one in fields(each, "HasProperties")[0] or ()
                if (name := fields(one, "Name")[0]) in PROPERTIES
                if one.is_a() == "IfcPropertySingleValue"
                if (value := one.NominalValue) is not None
            ]
        return self._properties[id]


def _related(file: ifcopenshell.file, relation_class: str, attribute: str) -> dict[int, Entity]:
    """By the id of each object, what the first relation of this class gives it."""
    found: dict[int, Entity] = {}
    for relation in reversed(file.by_type(relation_class)):
        ids = (each.id() for each in relation.RelatedObjects or ())
        found.update(dict.fromkeys(ids, getattr(relation, attribute)))
    return found


def _wholes_and_parts(file: ifcopenshell.file) -> set[int]:
    """Their ids. Asking an element for its relations is slow, and most have none of these."""
    groups: list[Entity] = [*file.by_type("IfcRelAggregates"), *file.by_type("IfcRelNests")]
    members = (each for g in groups for each in (g.RelatingObject, *(g.RelatedObjects or ())))
    return {each.id() for each in members if each is not None}


def _material_name(material: Entity | None) -> str:
    return "" if material is None else text(material.Name)
