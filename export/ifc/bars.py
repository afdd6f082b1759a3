"""Each set of bars as an IfcReinforcingBar in its place, with a mapped item for every bar.

Sets that lie alike share one shape, and sets of a mark one type. The sets themselves, of which
there may be some hundred thousand, are filled into a form.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ...design.bars import Bar, Shape, bar_area
from ...model.arrays import Array
from ...model.building import Building
from .bends import centre_line
from .clear_text import Entity, encoded, typed
from .step import Step, numbers

PURPOSES = {"hoop": "LIGATURE", "tie": "LIGATURE", "link": "PUNCHING", "inclined": "SHEAR"}
ENTITIES = 4  # for each set
DIGITS = 4  # a tenth of a millimetre
ROW = 3 * 8  # bytes of a point
BATCH = 4096  # sets whose coordinates are rounded together


class Reinforcement:
    def __init__(self, step: Step, grade: str, placement: Entity) -> None:
        self.step, self._grade, self._placement = step, grade, placement
        self._guids = step.serial_guids("bars")
        self._sizes: dict[str, str] = {}
        self._shapes: dict[tuple[str, bytes, bytes], Entity] = {}
        self._solids: dict[tuple[str, bytes], Entity] = {}
        self._items: dict[Entity, dict[bytes, Entity]] = defaultdict(dict)
        self._moves: dict[bytes, Entity] = {}

    def add(
        self,
        bars: Sequence[Bar],
        building: Building,
        storeys: Mapping[int, Entity],
        members: Mapping[str, Entity],
    ) -> None:
        by_member: dict[str, list[Entity]] = defaultdict(list)
        by_count: dict[tuple[str, int], list[Entity]] = defaultdict(list)
        shapes = {}
        for start in range(0, len(bars), BATCH):
            for bar, made in self._sets([bar for bar in bars[start : start + BATCH] if bar.count]):
                by_member[bar.member].append(made)
                by_count[bar.mark, bar.count].append(made)
                shapes[bar.mark] = bar.shape
        by_storey: dict[int, list[Entity]] = defaultdict(list)
        for name, sets in by_member.items():
            by_storey[building.members[name].storey] += sets
            self.step.root(
                "IfcRelAssignsToProduct", RelatedObjects=sets, RelatingProduct=members[name]
            )
        for storey, sets in by_storey.items():
            self.step.contain(storeys[storey], sets)
        self._describe(by_count, shapes)

    def _describe(
        self, by_count: Mapping[tuple[str, int], list[Entity]], shapes: Mapping[str, Shape]
    ) -> None:
        """Give the sets their quantities, types and material."""
        step, types = self.step, []
        by_mark: dict[str, list[Entity]] = defaultdict(list)
        for (mark, count), sets in by_count.items():
            step.describe(sets, self._quantities(shapes[mark], count))
            by_mark[mark] += sets
        for mark, sets in by_mark.items():
            types.append(self._type(mark, shapes[mark]))
            step.root("IfcRelDefinesByType", RelatedObjects=sets, RelatingType=types[-1])
        if types:
            steel = step.new("IfcMaterial", self._grade, None, "steel")
            step.root("IfcRelAssociatesMaterial", RelatedObjects=types, RelatingMaterial=steel)

    def _sets(self, bars: Sequence[Bar]) -> Iterator[tuple[Bar, Entity]]:
        if not bars:
            return
        starts, paths = _about_first([bar.path for bar in bars])
        shifts, offsets = _about_first([bar.offsets for bar in bars])
        places = numbers(starts + shifts, DIGITS)
        step, placement = self.step, self._placement
        for bar, path, moves, (x, y, z) in zip(bars, paths, offsets, places, strict=True):
            shape = self._shapes.get((bar.mark, path, moves)) or self._shape(bar, path, moves)
            mark, n = encoded(bar.mark), step.reserve(ENTITIES)
            if bar.mark not in self._sizes:
                self._sizes[bar.mark] = ",".join(map(encoded, _sizes(bar.shape)))
            step.write(
                f"#{n}=IFCCARTESIANPOINT(({x},{y},{z}));\n"
                f"#{n + 1}=IFCAXIS2PLACEMENT3D(#{n},$,$);\n"
                f"#{n + 2}=IFCLOCALPLACEMENT({placement},#{n + 1});\n"
                f"#{n + 3}=IFCREINFORCINGBAR('{next(self._guids)}',$,{mark},$,$,#{n + 2},{shape},"
                f"{mark},$,{self._sizes[bar.mark]},.{PURPOSES.get(bar.role, 'MAIN')}.,$);\n"
            )
            yield bar, Entity(f"#{n + 3}")

    def _shape(self, bar: Bar, path: bytes, moves: bytes) -> Entity:
        step, solid = self.step, self._solid(bar, path)
        known, items = self._items[solid], []
        for start in range(0, len(moves), ROW):
            if (move := moves[start : start + ROW]) not in known:
                known[move] = step.line(f"IFCMAPPEDITEM({solid},{self._move(move)})")
            items.append(known[move])
        shape = step.shape(step.body("MappedRepresentation", *items))
        self._shapes[bar.mark, path, moves] = shape
        return shape

    def _move(self, move: bytes) -> Entity:
        if move not in self._moves:
            point = self.step.point(_metres(move)[0])
            operator = f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{point},$,$)"
            self._moves[move] = self.step.line(operator)
        return self._moves[move]

    def _solid(self, bar: Bar, path: bytes) -> Entity:
        """One bar, as a map that starts at the origin."""
        step, shape = self.step, bar.shape
        if (key := (bar.mark, path)) not in self._solids:
            corners, radius = _metres(path), shape.diameter / 2000
            if len(corners) == len(shape.turns) + 2:
                line = step.curve(*centre_line(corners.tolist(), shape))
                solid = step.new("IfcSweptDiskSolid", line, radius)
            else:  # a ring, drawn as chords
                solid = step.new("IfcSweptDiskSolidPolygonal", step.polyline(corners), radius)
            body = step.body("AdvancedSweptSolid", solid)
            self._solids[key] = step.new("IfcRepresentationMap", step.unmoved, body)
        return self._solids[key]

    def _quantities(self, shape: Shape, count: int) -> Entity:
        """Of a whole set."""
        step, length, mass = self.step, count * shape.length / 1000, round(count * shape.mass, 3)
        listed = [
            step.new("IfcQuantityCount", "Count", CountValue=float(count)),
            step.new("IfcQuantityLength", "Length", LengthValue=length),
            step.new("IfcQuantityWeight", "Weight", WeightValue=mass),
        ]
        name = "Qto_ReinforcingElementBaseQuantities"
        return step.root(
            "IfcElementQuantity", name, MethodOfMeasurement="BaseQuantities", Quantities=listed
        )

    def _type(self, mark: str, shape: Shape) -> Entity:
        diameter, area, length = _sizes(shape)
        return self.step.root(
            "IfcReinforcingBarType",
            f"Mark {mark}, {self._grade}",
            Tag=mark,
            PredefinedType="NOTDEFINED",
            NominalDiameter=diameter,
            CrossSectionArea=area,
            BarLength=length,
            BarSurface="TEXTURED",
            BendingShapeCode=shape.code,
            BendingParameters=[typed("IfcLengthMeasure", leg / 1000) for leg in shape.dimensions],
        )


def _about_first(groups: Sequence[Array]) -> tuple[Array, list[bytes]]:
    """The first point of each group, and all its points about that one, rounded, as a key."""
    counts = np.fromiter(map(len, groups), int, len(groups))
    edges, points = np.append(0, counts.cumsum()), np.concatenate(groups, dtype=float)
    firsts = points[edges[:-1]]
    rounded = ((points - firsts.repeat(counts, axis=0)).round(DIGITS) + 0.0).tobytes()
    return firsts, [rounded[start:end] for start, end in pairwise((ROW * edges).tolist())]


def _metres(key: bytes) -> Array:
    return np.frombuffer(key).reshape(-1, 3)


def _sizes(shape: Shape) -> tuple[float, float, float]:
    """Diameter, area and length of one bar, in metres."""
    return shape.diameter / 1000, round(bar_area(shape.diameter) / 1e6, 9), shape.length / 1000
