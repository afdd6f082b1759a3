"""Turn an IFC file into parts, storeys and grid lines."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell

from ...model.building import GridAxis, Storey
from ...model.notices import Fate, LedgerEntry, Notice, Refusal, name_some
from ..assembly.tolerances import TOUCH
from ..limits import FURTHEST, MOST_PARTS, check_count
from ..materials import may_be_structure
from ..parts import Claim, Part, Source
from ..solids import Solid
from . import attributes
from .analytical import analytical_solid, hinges_of
from .bodies import Bodies, body_of
from .entities import EXPORT_AGAIN, FAULTS, Entity, NotPlain, fields, text
from .files import open_ifc
from .profiles import curve_points
from .screens import screen

SCREENS = ("facade", "railing")
FRAMING = ("IfcColumn", "IfcBeam", "IfcWall", "IfcSlab", "IfcStructuralMember")
DATUM_REACH = 1.0  # m: a storey this near to elevation zero is the ground floor


def read_ifc(path: Path) -> Source:
    file, notices = open_ifc(path)
    try:
        return _Reader(file).source(path.stem, notices)
    except (NotPlain, *FAULTS) as error:
        cause = str(error).partition("\n")[0]
        message = f"{path.name} breaks the IFC schema ({cause}). {EXPORT_AGAIN}"
        raise Refusal("damaged-file", message) from error


def _with_bodies(elements: list[Entity]) -> list[tuple[Entity, Entity]]:
    return [(element, body) for element in elements if (body := body_of(element)) is not None]


class _Reader:
    def __init__(self, file: ifcopenshell.file) -> None:
        self.file = file
        self.bodies = Bodies(file)
        self.attributes = attributes.Attributes(file, self.bodies.metres)
        self.parts: list[Part] = []
        self.ledger: list[LedgerEntry] = []
        self.unreadable: list[Entity] = []
        self.astray: list[Entity] = []
        self.elements = file.by_type("IfcElement")
        self.analytical: list[Entity] = []
        self.guids = {p.id(): text(*fields(p, "GlobalId")) for p in file.by_type("IfcProduct")}
        self.uses = Counter(self.guids.values())

    def source(self, name: str, notices: tuple[Notice, ...]) -> Source:
        framing = sum(len(self.file.by_type(each)) for each in FRAMING)
        check_count(name, framing, MOST_PARTS, "members")
        for element in self.elements:
            self._read(element)
        if not any(part.claim in ("column", "wall") for part in self.parts):
            self.analytical = list(self.file.by_type("IfcStructuralMember"))
        for member in self.analytical:
            self._read_analytical(member)
        storeys = self.file.by_type("IfcBuildingStorey")
        datum = min(storeys, key=self._off_datum, default=None)
        at_datum = datum is not None and self._off_datum(datum) <= DATUM_REACH
        return Source(
            name=name,
            parts=tuple(self.parts),
            storeys=tuple(Storey(text(storey.Name), self._height(storey)) for storey in storeys),
            ground=self._height(datum) if at_datum else None,
            grid=tuple(axis for grid in self.file.by_type("IfcGrid") for axis in self._axes(grid)),
            ledger=tuple(self.ledger),
            notices=(*notices, *self._notices()),
        )

    def _id(self, element: Entity) -> str:
        """Copied elements sometimes share a GlobalId, and each needs its own entry."""
        guid = self.guids[element.id()]
        return guid if guid and self.uses[guid] == 1 else f"{guid}#{element.id()}"

    def _enter(self, element: Entity, fate: Fate, reason: str) -> None:
        label = attributes.label_of(element)
        self.ledger.append(LedgerEntry(self._id(element), fate, reason, label))

    def _read(self, element: Entity) -> None:
        parent = self.attributes.parent_of(element)
        claim = self.attributes.claim(element, parent)
        whole = parent and self.attributes.claim(parent, self.attributes.parent_of(parent))
        if whole in SCREENS or (whole and element.is_a("IfcBuildingElementPart")):
            self._enter(element, "merged", f"a layer or piece of {self._id(parent)}")
        elif claim is None:
            self._enter(element, "ignored", attributes.why_not_structure(element, parent))
        elif claim in SCREENS:
            self._read_screen(element, claim)
        else:
            self._read_part(element, claim)

    def _read_screen(self, element: Entity, claim: Claim) -> None:
        pieces = _with_bodies([element, *self.attributes.parts_of(element)])
        solids = [solid for piece in pieces if (solid := self.bodies.sketch(*piece))]
        if sheet := solids and screen(Solid.joined(solids)):
            label, name = attributes.label_of(element), self.attributes.name(element)
            layer = self.attributes.layer(pieces[0][1])
            self.parts.append(Part(self._id(element), claim, sheet, label, name, layer=layer))
        else:
            self._enter(element, "ignored", "it has no body to weigh")

    def _read_part(self, element: Entity, claim: Claim) -> None:
        children = self.attributes.parts_of(element)
        pieces = [child for child in children if child.is_a("IfcBuildingElementPart")]
        holders = _with_bodies([element]) or _with_bodies(pieces)
        name = self.attributes.name(element)
        plies = tuple(ply for each in (element, *pieces) for ply in self.attributes.plies(each))
        if not holders and children:
            self._enter(element, "merged", "it has no body of its own: its parts stand for it")
        elif claim == "unknown" and not may_be_structure(name, *(p.material for p in plies)):
            self._enter(element, "ignored", "a proxy whose name and material are not structural")
        elif solid := self._solid(holders):
            label, stated = attributes.label_of(element), self.attributes.flag_and_weight(element)
            id, layer = self._id(element), self.attributes.layer(holders[0][1])
            self.parts.append(Part(id, claim, solid, label, name, plies, *stated, layer=layer))
        elif any(each.id() in self.bodies.astray for each, _ in holders):
            self._leave_astray(element)
        else:
            self.unreadable.append(element)
            reason = "its body cannot be meshed" if holders else "it has no body"
            self._enter(element, "ignored", reason)

    def _leave_astray(self, element: Entity) -> None:
        self.astray.append(element)
        self._enter(element, "ignored", "its coordinates are not those of a building")

    def _read_analytical(self, member: Entity) -> None:
        try:
            claim, solid = analytical_solid(member, self.bodies)
        except (NotPlain, *FAULTS):
            self.unreadable.append(member)
            self._enter(member, "ignored", "it has no section, or no straight axis or plane face")
            return
        if not self.bodies.sound(member, solid):
            self._leave_astray(member)
            return
        label, plies = attributes.label_of(member), self.attributes.plies(member)
        hinges = hinges_of(member, self.bodies)
        self.parts.append(
            Part(
                self._id(member), claim, solid, label, text(member.Name), plies, True, hinges=hinges
            )
        )

    def _solid(self, holders: list[tuple[Entity, Entity]]) -> Solid | None:
        solids = [solid for holder in holders if (solid := self.bodies.solid(*holder))]
        return Solid.joined(solids) if solids and len(solids) == len(holders) else None

    def _off_datum(self, storey: Entity) -> float:
        stated = storey.Elevation
        return float(abs(self._height(storey) if stated is None else stated * self.bodies.metres))

    def _height(self, storey: Entity) -> float:
        if storey.ObjectPlacement is None:
            return float(storey.Elevation or 0.0) * self.bodies.metres
        return float(self.bodies.placement(storey)[2, 3])

    def _axes(self, grid: Entity) -> Iterator[GridAxis]:
        matrix = self.bodies.placement(grid)
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ()), *(grid.WAxes or ())):
            try:
                ends = curve_points(axis.AxisCurve)[[0, -1]] @ matrix[:2, :2].T + matrix[:2, 3]
            except NotPlain:  # a curved axis names nothing
                continue
            if axis.AxisTag and TOUCH < math.dist(*ends) < FURTHEST:
                (x0, y0), (x1, y1) = ends.tolist()
                yield GridAxis(text(axis.AxisTag), (x0, y0), (x1, y1))

    def _notices(self) -> Iterator[Notice]:
        if not any(u.is_a("IfcNamedUnit") and u.UnitType == "LENGTHUNIT" for u in self._units()):
            message = "The file states no unit of length, so metres are assumed. Check the sizes."
            yield Notice("unit-assumed", "warning", message)
        if self.analytical:
            message = (
                "The members are read from the file's analysis model. "
                "Its loads, offsets and supports are not: the bases are fixed."
            )
            yield Notice("analysis-model", "warning", message)
        if self.unreadable:
            message = (
                "These elements have no body that can be read, so neither their strength nor "
                f"their weight is in the model: {self._named(self.unreadable)}. "
                "Export them again as solids."
            )
            yield Notice("unreadable-body", "warning", message)
        if self.astray:
            message = (
                "These elements have coordinates that are not numbers, or that no building can "
                f"have, and are left out: {self._named(self.astray)}. Draw them again."
            )
            framing = any(element.is_a(each) for element in self.astray for each in FRAMING)
            yield Notice("bad-coordinates", "error" if framing else "warning", message)
        if self.bodies.crossed:
            message = (
                "The outlines of these elements cross themselves, and every loop is taken as "
                f"solid: {name_some(sorted(self.bodies.crossed), 3)}. Check their shapes."
            )
            yield Notice("outline-crosses", "warning", message)
        if self.bodies.simplified:
            message = (
                "These elements could not be meshed and are read without their cuts and "
                f"openings: {name_some(sorted(self.bodies.simplified), 3)}. Check their shapes."
            )
            yield Notice("body-simplified", "warning", message)

    def _named(self, elements: list[Entity]) -> str:
        return name_some(sorted(f"{attributes.label_of(e)} ({self._id(e)})" for e in elements), 3)

    def _units(self) -> tuple[Entity, ...]:
        assignment = self.file.by_type("IfcProject")[0].UnitsInContext
        return tuple(assignment.Units) if assignment else ()
