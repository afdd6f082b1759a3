"""An IFC4 file under construction, in metres, with the entities that every part needs."""

import base64
import hashlib
import string
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import Any, TextIO

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ...model.sections import Section
from .clear_text import Entity, Writer, encoded, real, typed

DIGITS = 6  # a micrometre
LONGEST_LABEL = 255
PROPERTY_TYPES = {str: "IfcText", bool: "IfcBoolean", float: "IfcReal"}
ORIGIN, EAST, UP = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
# A GlobalId is 128 bits in base 64, with digits of its own.
GUID_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
FROM_BASE64 = str.maketrans(GUID_DIGITS[10:62] + string.digits + "+/", GUID_DIGITS)


def numbers(values: ArrayLike, digits: int = DIGITS) -> Any:
    return (np.asarray(values, dtype=float).round(digits) + 0.0).tolist()


@cache
def _segment(points: tuple[int, ...]) -> str:
    return f"{'IFCARCINDEX' if len(points) == 3 else 'IFCLINEINDEX'}({encoded(list(points))})"


class Step(Writer):
    def __init__(self, file: TextIO, seed: str) -> None:
        super().__init__(file)
        self._namespace = uuid.uuid5(uuid.NAMESPACE_OID, seed).bytes
        self._roots = 0
        self._relations = self.serial_guids("relations")
        self._directions: dict[bytes, Entity] = {}
        self._properties: dict[tuple[str, type, object], Entity] = {}
        self._profiles: dict[Section | shapely.Polygon, Entity] = {}
        self.unmoved = self.axes(ORIGIN)
        self.context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.unmoved
        )

    def guid(self, key: str) -> str:
        """The same for the same key, so that a rerun keeps its identities."""
        # As uuid.uuid5, which takes five times as long.
        bits = bytearray(hashlib.sha1(self._namespace + key.encode()).digest()[:16])
        bits[6], bits[8] = bits[6] & 0x0F | 0x50, bits[8] & 0x3F | 0x80
        return base64.b64encode(bytes(2) + bits)[2:].decode().translate(FROM_BASE64)

    def serial_guids(self, key: str) -> Iterator[str]:
        """A billion that differ from `guid` in their last five digits, and need no hash."""
        return map("".join, product([self.guid(key)[:-5]], *[GUID_DIGITS] * 5))

    def root(self, ifc_class: str, name: str | None = None, **attributes: Any) -> Entity:
        self._roots += 1
        if "GlobalId" not in attributes:
            own = self.guid(f"{ifc_class} {self._roots}") if name else next(self._relations)
            attributes["GlobalId"] = Entity(f"'{own}'")
        return self.new(ifc_class, Name=name and name[:LONGEST_LABEL], **attributes)

    def point(self, place: ArrayLike) -> Entity:
        return self.rounded_point(numbers(place))

    def rounded_point(self, rounded: Iterable[float]) -> Entity:
        return self.line(f"IFCCARTESIANPOINT(({','.join(map(real, rounded))}))")

    def direction(self, way: ArrayLike) -> Entity:
        if (key := np.asarray(way, dtype=float).tobytes()) not in self._directions:
            self._directions[key] = self.new("IfcDirection", numbers(way, 12))
        return self._directions[key]

    def axes(self, at: ArrayLike, z: ArrayLike = UP, x: ArrayLike = EAST) -> Entity:
        return self.line(
            f"IFCAXIS2PLACEMENT3D({self.point(at)},{self.direction(z)},{self.direction(x)})"
        )

    def polyline(self, points: ArrayLike, closed: bool = False) -> Entity:
        corners = [self.rounded_point(point) for point in numbers(points)]
        return self.new("IfcPolyline", corners + corners[:1] * closed)

    def curve(self, points: ArrayLike, segments: Iterable[tuple[int, ...]]) -> Entity:
        """In space. A segment of three points is an arc."""
        rows = ",".join([f"({real(x)},{real(y)},{real(z)})" for x, y, z in numbers(points)])
        listed = self.line(f"IFCCARTESIANPOINTLIST3D(({rows}))")
        pieces = ",".join(map(_segment, segments))
        return self.line(f"IFCINDEXEDPOLYCURVE({listed},({pieces}),$)")

    def _profile(self, figure: Section | shapely.Polygon) -> Entity:
        if isinstance(figure, Section) and figure.shape == "rectangle":
            return self.new(
                "IfcRectangleProfileDef", "AREA", XDim=float(figure.b), YDim=float(figure.h)
            )
        if isinstance(figure, Section) and figure.shape == "circle":
            return self.new("IfcCircleProfileDef", "AREA", Radius=figure.b / 2)
        outline = figure.outline if isinstance(figure, Section) else figure
        rings = (shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(outline))
        outer, *inner = (self.polyline(ring, closed=True) for ring in rings)
        if inner:
            return self.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
        return self.new("IfcArbitraryClosedProfileDef", "AREA", None, outer)

    def extrusion(self, figure: Section | shapely.Polygon, axes: Entity, length: float) -> Entity:
        if figure not in self._profiles:
            self._profiles[figure] = self._profile(figure)
        profile, up = self._profiles[figure], self.direction(UP)
        return self.line(f"IFCEXTRUDEDAREASOLID({profile},{axes},{up},{real(length)})")

    def body(self, kind: str, *items: Entity) -> Entity:
        listed = ",".join(items)
        return self.line(f"IFCSHAPEREPRESENTATION({self.context},'Body','{kind}',({listed}))")

    def shape(self, representation: Entity) -> Entity:
        return self.line(f"IFCPRODUCTDEFINITIONSHAPE($,$,({representation}))")

    def properties(self, name: str, values: Mapping[str, str | bool | float]) -> Entity:
        listed = [self._property(key, value) for key, value in values.items()]
        return self.root("IfcPropertySet", name, HasProperties=listed)

    def _property(self, name: str, value: str | bool | float) -> Entity:
        if (key := (name, type(value), value)) not in self._properties:
            nominal = typed(PROPERTY_TYPES[type(value)], value)
            self._properties[key] = self.new("IfcPropertySingleValue", name, None, nominal)
        return self._properties[key]

    def describe(self, objects: Sequence[Entity], properties: Entity) -> None:
        self.root(
            "IfcRelDefinesByProperties",
            RelatedObjects=list(objects),
            RelatingPropertyDefinition=properties,
        )

    def contain(self, storey: Entity, contents: list[Entity]) -> None:
        relation = "IfcRelContainedInSpatialStructure"
        self.root(relation, RelatedElements=contents, RelatingStructure=storey)

    def aggregate(self, whole: Entity, parts: Iterable[Entity]) -> None:
        self.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))
