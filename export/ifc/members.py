"""Members and the loads that the source showed, as IFC products."""

import math
import re
from collections import Counter, defaultdict
from functools import cached_property

import numpy as np
import shapely

from ...design.outcome import Outcome
from ...model.building import Beam, Column, Footing, Member, Slab, Stair, Wall, Weight
from ...model.spans import beam_axes, column_axes
from .clear_text import Entity
from .step import Step

CLASSES = {
    "column": ("IfcColumn", "COLUMN"),
    "beam": ("IfcBeam", "BEAM"),
    "wall": ("IfcWall", "SHEAR"),
    "slab": ("IfcSlab", "FLOOR"),
    "stair": ("IfcStairFlight", "STRAIGHT"),
    "pad": ("IfcFooting", "PAD_FOOTING"),
    "strip": ("IfcFooting", "STRIP_FOOTING"),
    "raft": ("IfcSlab", "BASESLAB"),
    "pile": ("IfcPile", "NOTDEFINED"),
}
LOAD_CLASSES = {"infill": ("IfcWall", "PARTITIONING"), "roof": ("IfcRoof", "NOTDEFINED")}
LOAD_DEPTH = 0.02  # m: a load with no height of its own is shown as a thin layer
PROPOSED = "Proposed by Armatura: not in the source model"
PROPOSED_COLOUR = (0.95, 0.6, 0.1)
GUID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")


class Products:
    """Made in the building's own axes, which `placement` sets on the site."""

    def __init__(self, step: Step, outcome: Outcome, placement: Entity) -> None:
        self.step, self.outcome, self.placement = step, outcome, placement
        self.by_storey: dict[int, list[Entity]] = defaultdict(list)
        self._materials: dict[str, list[Entity]] = defaultdict(list)
        self._bearing: dict[tuple[str, bool], list[Entity]] = defaultdict(list)
        building = outcome.building
        self._uses = Counter(s for member in building.members.values() for s in member.source)
        self.members = {name: self._member(member) for name, member in building.members.items()}
        for weight in building.weights:
            if weight.what != "stair" or not self._uses.keys() & weight.source:
                self._load(weight)
        for name, products in self._materials.items():
            material = step.new("IfcMaterial", name[:255])
            step.root(
                "IfcRelAssociatesMaterial", RelatedObjects=products, RelatingMaterial=material
            )
        for (ifc_class, bearing), products in self._bearing.items():
            common = f"Pset_{ifc_class.removeprefix('Ifc')}Common"
            step.describe(products, step.properties(common, {"LoadBearing": bearing}))

    def _member(self, member: Member) -> Entity:
        step, outcome = self.step, self.outcome
        ifc_class, kind = CLASSES[member.form if isinstance(member, Footing) else member.kind]
        whole = len(member.source) == 1 and self._uses[member.source[0]] == 1
        kept = whole and GUID.fullmatch(member.source[0])
        guid = member.source[0] if kept else step.guid(member.id)
        solids, remark = self._solids(member), PROPOSED if member.proposed else None
        product = self._product(ifc_class, member.id, kind, solids, member.storey, guid, remark)
        for solid in solids if member.proposed else ():
            step.new("IfcStyledItem", solid, [self._proposed_style])
        material = member.material
        concrete = f"Concrete {outcome.analysis.basis.concrete(material).name}"
        self._materials[
            concrete if material.family == "concrete" else material.family.title()
        ].append(product)
        self._bearing[ifc_class, True].append(product)
        results: dict[str, str | bool | float] = {
            "Source": " ".join(member.source),
            "Location": member.location,
            "Proposed": member.proposed,
            "Status": "by others",
        }
        if verdict := outcome.verdicts.get(member.id):
            governing = verdict.governing
            results |= {
                "Status": verdict.status,
                "Utilisation": round(min(governing.ratio, 999.0), 3) if governing else 0.0,
            }
            results["Governing"] = governing.rule.name if governing else ""
            results["NotDesigned"] = " ".join(verdict.gaps)
        step.describe([product], step.properties("Armatura_Results", results))
        return product

    @cached_property
    def _proposed_style(self) -> Entity:
        colour = self.step.new("IfcColourRgb", None, *PROPOSED_COLOUR)
        shading = self.step.new("IfcSurfaceStyleShading", colour)
        return self.step.new("IfcSurfaceStyle", "Proposed", "BOTH", [shading])

    def _solids(self, member: Member) -> list[Entity]:
        if not (isinstance(member, Slab) and member.ribs):
            return [self._solid(member)]
        step, topping = self.step, member.ribs.topping
        ribs = [p for p in shapely.get_parts(member.outline - member.ribs.voids) if p.area]
        soffit = step.axes((0, 0, member.top - member.thickness))
        return [
            step.extrusion(member.outline, step.axes((0, 0, member.top - topping)), topping),
            *(step.extrusion(part, soffit, member.thickness - topping) for part in ribs),
        ]

    def _solid(self, member: Member) -> Entity:
        step = self.step
        if isinstance(member, Stair):
            member = member.strip
        if isinstance(member, Column):
            along, across, _ = column_axes(member)
            return step.extrusion(
                member.section, step.axes(member.foot, along, across), member.length
            )
        if isinstance(member, Beam):
            along, across, up = beam_axes(member)
            start = np.array(member.start) - up * member.section.outline.bounds[3]
            return step.extrusion(member.section, step.axes(start, along, across), member.length)
        if isinstance(member, Wall):
            depth = member.top - member.bottom
        else:
            assert isinstance(member, Slab | Footing)
            depth = member.thickness if isinstance(member, Slab) else member.depth
        return step.extrusion(member.outline, step.axes((0, 0, member.top - depth)), depth)

    def _load(self, weight: Weight) -> None:
        """Its weight is stated, since its openings and layers are not drawn."""
        step, level = self.step, self.outcome.building.elevation(weight.storey)
        height = weight.height if not math.isclose(weight.height, 0) else LOAD_DEPTH
        solid = step.extrusion(weight.region, step.axes((0, 0, level)), height)
        ifc_class, kind = LOAD_CLASSES.get(weight.what, ("IfcCovering", "FLOORING"))
        guid = step.guid(f"load {sum(map(len, self.by_storey.values()))}")
        product = self._product(
            ifc_class, f"Load: {weight.what}", kind, [solid], weight.storey, guid
        )
        stated: dict[str, str | float] = {
            "Source": " ".join(weight.source),
            "Weight_kN": float(weight.force),
        }
        step.describe([product], step.properties("Armatura_Load", stated))
        if weight.what == "infill":
            self._materials["Masonry"].append(product)
            self._bearing[ifc_class, False].append(product)

    def _product(
        self,
        ifc_class: str,
        name: str,
        kind: str,
        solids: list[Entity],
        storey: int,
        guid: str,
        remark: str | None = None,
    ) -> Entity:
        placement = self.step.new("IfcLocalPlacement", self.placement, self.step.unmoved)
        product = self.step.root(
            ifc_class,
            name,
            GlobalId=guid,
            ObjectPlacement=placement,
            Description=remark,
            Representation=self.step.shape(self.step.body("SweptSolid", *solids)),
            PredefinedType=kind,
        )
        self.by_storey[storey].append(product)
        return product
