"""Every bar as an IfcReinforcingBar in its place.

Bars that lie alike share one shape, and bars of a mark one type. Each is placed relative to the
first of its set. There may be millions, so they are filled into a form.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise

import numpy as np

from ...design.bars import Bar, Shape, bar_area
from ...model.arrays import Array
from ...model.building import Building
from .bends import centre_line
from .clear_text import Entity, encoded, typed
from .step import Step, numbers

PURPOSES = {"hoop": "LIGATURE", "tie": "LIGATURE", "link": "PUNCHING", "inclined": "SHEAR"}
DIGITS = 4  # a tenth of a millimetre
ROW = 3 * 8  # bytes of a point
BATCH = 4096  # sets whose coordinates are rounded together


class Reinforcement:
    def __init__(self, step: Step, grade: str, placement: Entity) -> None:
        self.step, self._grade, self._placement = step, grade, placement
        self._guids = step.serial_guids("bars")
        self._sizes: dict[str, str] = {}
        self._shapes: dict[tuple[str, bytes], Entity] = {}
        self._moves: dict[bytes, Entity] = {}

    def add(
        self,
        bars: Sequence[Bar],
        building: Building,
        storeys: Mapping[int, Entity],
        members: Mapping[str, Entity],
    ) -> None:
        by_member: dict[str, list[Entity]] = defaultdict(list)
        by_mark: dict[str, list[Entity]] = defaultdict(list)
        shapes = {}
        for start in range(0, len(bars), BATCH):
            for bar, made in self._sets([bar for bar in bars[start : start + BATCH] if bar.count]):
                by_member[bar.member].append(made)
                by_mark[bar.mark].append(made)
                shapes[bar.mark] = bar.shape
        by_storey: dict[int, list[Entity]] = defaultdict(list)
        for name, sets in by_member.items():
            by_storey[building.members[name].storey] += sets
            self.step.root(
                "IfcRelAssignsToProduct", RelatedObjects=sets, RelatingProduct=members[name]
            )
        for storey, sets in by_storey.items():
            self.step.contain(storeys[storey], sets)
        self._describe(by_mark, shapes)

    def _describe(self, by_mark: Mapping[str, list[Entity]], shapes: Mapping[str, Shape]) -> None:
        """Give the bars their types and material."""
        step, types = self.step, []
        for mark, sets in by_mark.items():
            types.append(self._type(mark, shapes[mark]))
            step.root("IfcRelDefinesByType", RelatedObjects=sets, RelatingType=types[-1])
        if types:
            steel = step.new("IfcMaterial", self._grade, None, "steel")
            step.root("IfcRelAssociatesMaterial", RelatedObjects=types, RelatingMaterial=steel)

    def _sets(self, bars: Sequence[Bar]) -> Iterator[tuple[Bar, Entity]]:
        """Each set with all its entities, which have commas between them."""
        if not bars:
            return
        starts, paths = _about_first([bar.path for bar in bars])
        shifts, offsets = _about_first([bar.offsets for bar in bars])
        places = numbers(starts + shifts, DIGITS)
        for bar, path, moves, place in zip(bars, paths, offsets, places, strict=True):
            first = self.step.line(f"IFCLOCALPLACEMENT({self._placement},{self._axes(place)})")
            yield bar, self._set(bar, self._shape(bar, path), first, moves)

    def _set(self, bar: Bar, shape: Entity, first: Entity, moves: bytes) -> Entity:
        if bar.mark not in self._sizes:
            self._sizes[bar.mark] = ",".join(map(encoded, _sizes(bar.shape)))
        mark, known = encoded(bar.mark), self._moves
        rest = f"{shape},{mark},$,{self._sizes[bar.mark]},.{PURPOSES.get(bar.role, 'MAIN')}.,$"
        keys = (moves[start : start + ROW] for start in range(0, len(moves), ROW))
        axes = [known.get(key) or self._move(key) for key in keys]
        start = self.step.reserve(2 * bar.count)
        names = [f"#{number}" for number in range(start, start + 2 * bar.count)]
        guids = islice(self._guids, bar.count)
        lines = [
            f"{placed}=IFCLOCALPLACEMENT({first},{moved});\n"
            f"{own}=IFCREINFORCINGBAR('{guid}',$,{mark},$,$,{placed},{rest});\n"
            for moved, placed, own, guid in zip(axes, names[::2], names[1::2], guids, strict=True)
        ]
        self.step.write("".join(lines))
        return Entity(",".join(names[1::2]))

    def _axes(self, place: Sequence[float]) -> Entity:
        return self.step.line(f"IFCAXIS2PLACEMENT3D({self.step.rounded_point(place)},$,$)")

    def _move(self, move: bytes) -> Entity:
        self._moves[move] = self._axes(_metres(move)[0].tolist())
        return self._moves[move]

    def _shape(self, bar: Bar, path: bytes) -> Entity:
        """One bar, which starts at the origin."""
        step, shape = self.step, bar.shape
        if (key := (bar.mark, path)) not in self._shapes:
            corners, radius = _metres(path), shape.diameter / 2000
            if len(corners) == len(shape.turns) + 2:
                line = step.curve(*centre_line(corners.tolist(), shape))
                solid = step.new("IfcSweptDiskSolid", line, radius)
            else:  # a ring, drawn as chords
                solid = step.new("IfcSweptDiskSolidPolygonal", step.polyline(corners), radius)
            self._shapes[key] = step.shape(step.body("AdvancedSweptSolid", solid))
        return self._shapes[key]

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
