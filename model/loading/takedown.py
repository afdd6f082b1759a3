"""Collects the loads of named cases, and finds the members that carry them."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from shapely.geometry.base import BaseGeometry

from .. import regions
from ..arrays import Array
from ..building import Beam, Column, Kind, Material, Member, Slab, Wall
from ..floors import TOUCH, Catchment
from ..frame import Frame
from ..idealisation.walls import leg_section
from ..mechanics.loads import Loads, SpanLoads
from ..spans import seat
from ..takeoff import beam_thickness, volumes
from ..tributary import areas_of
from .back_spans import couples
from .patches import DOWN, Patch, carry
from .strips import bend_strips

# A case's name, or a function that gives it for the member that carries the load.
Case: TypeAlias = str | Callable[[str], str]
Pressure: TypeAlias = float | Callable[[Catchment], float]


@dataclass(frozen=True, eq=False)
class LoadCases:
    names: tuple[str, ...]
    loads: Loads
    weights: Array  # (cases, nodes, 4): ΣW, ΣWx, ΣWy and ΣW(x² + y²) of the downward loads
    patches: tuple[Patch, ...]  # every pressure on a floor


class Takedown:
    """Forces are in kN, and downward unless a direction is given."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._cases: dict[str, int] = {}
        self._by_span: set[int] = set()  # cases that depend on the carrier: imposed load
        self._whole: dict[tuple[int, int, int], float] = defaultdict(float)  # on whole catchments
        self._patches: list[Patch] = []
        self._spans: list[tuple[int, int, Array, Array]] = []
        self._nodal: list[tuple[int, int, Array]] = []
        self._lumps: list[tuple[int, int, float, Array]] = []
        self._expansion: dict[int, float] = {}

    def case(self, case: Case, member: str = "") -> int:
        if isinstance(case, str):
            return self._cases.setdefault(case, len(self._cases))
        self._by_span.add(number := self.case(case(member)))
        return number

    def self_weight(
        self, case: str, unit_weight: Callable[[Material], float], kinds: Collection[Kind]
    ) -> None:
        frame, building = self.frame, self.frame.building

        def pressure(catchment: Catchment) -> float:
            member = catchment.slab or catchment.carrier.member
            if member.kind not in kinds:
                return 0.0
            if catchment.slab:
                return unit_weight(member.material) * catchment.slab.thickness
            if isinstance(member, Beam):
                return unit_weight(member.material) * beam_thickness(member)
            return 0.0

        for storey in frame.floors:
            self.on_floor(case, storey, pressure)
        for slab in building.slabs if "slab" in kinds else ():
            self._voids(case, slab, unit_weight(slab.material))
        volume = volumes(building)
        uprights: list[Column | Wall] = [*building.columns, *building.walls]
        for member in uprights:
            if member.kind in kinds:
                self._upright(case, member, unit_weight(member.material) * volume[member.id])
        if "footing" in kinds:
            for bed in frame.beds:
                footing = building.members[bed.footing]
                depth = volume[footing.id] / self._bed_areas[footing.id]
                sinking = unit_weight(footing.material) * depth / bed.modulus
                self.on_node(case, bed.node, -sinking * bed.stiffness[:, 2])

    def on_floor(
        self, case: Case, storey: int, pressure: Pressure, region: BaseGeometry | None = None
    ) -> None:
        """Pressure on all of a floor, or on the part of it that lies within a region."""
        floor = self.frame.floors[storey]
        found = (
            dict.fromkeys(range(len(floor.catchments))).items()
            if region is None
            else regions.within(floor.regions, region)
        )
        for index, part in found:
            catchment = floor.catchments[index]
            value = pressure(catchment) if callable(pressure) else pressure * catchment.floored
            if value == 0:
                continue
            number = self.case(case, catchment.carrier.member.id)
            if part is None:
                self._whole[number, storey, index] += value
            else:
                self._patches.append(
                    Patch(number, part, catchment.carrier, value, catchment.twists)
                )

    def spread(self, case: Case, storey: int, force: float, region: BaseGeometry) -> float:
        """A force spread over a region, all of which is carried.

        What lies off the floor goes to the nearest member. Returns how far that is, at most.
        """
        floor = self.frame.floors[storey]
        parts, area, farthest = regions.spread(floor.regions, region)
        self._patches += [
            Patch(self.case(case, c.carrier.member.id), part, c.carrier, force / area, c.twists)
            for index, part in parts
            for c in [floor.catchments[index]]
        ]
        return farthest

    def on_support(self, case: Case, member: Member, force: float, region: BaseGeometry) -> None:
        """A force on one slab, beam or wall, whatever else lies over the region in plan."""
        floor = self.frame.floors[member.storey]
        own = [c for c in floor.catchments if c.slab is None and c.carrier.member.id == member.id]
        if not own:
            self.spread(case, member.storey, force, region)
            return
        carrier = min(own, key=lambda c: c.region.distance(region.centroid)).carrier
        self._patches.append(
            Patch(self.case(case, member.id), region, carrier, force / region.area)
        )

    def on_beam(self, case: Case, beam: Beam, intensity: float) -> None:
        """A uniform load from the centre of one support to the centre of the other."""
        frame, name = self.frame, case if isinstance(case, str) else case(beam.id)
        pieces = frame.pieces[beam.id]
        for piece in pieces:
            self._on_whole(name, piece, intensity)
        for end, piece in enumerate((pieces[0], pieces[-1])):  # a beam stops at a wall's tip
            support = seat(beam, end, frame.building)
            beyond = (support.start + support.end) / 2 - end * beam.length
            if isinstance(support.member, Wall) and abs(beyond) > TOUCH:
                place = (
                    frame.elements.points[piece, end] + frame.elements.axes[piece, 0] * beyond / 2
                )
                self._on_arm(name, frame.elements.nodes[piece, end], place, intensity * abs(beyond))

    def on_element(self, case: str, element: int, extent: Array, intensity: Array) -> None:
        """A trapezoid whose end values (2, 3) are in the building's axes. It has no mass."""
        local = np.zeros((2, 4))
        local[:, :3] = intensity @ self.frame.elements.axes[element].T
        self._spans.append((self.case(case), element, extent, local))

    def on_node(self, case: str, node: int, action: Array) -> None:
        self._nodal.append((self.case(case), node, action))

    def warm_floors(self, case: str, strain: float) -> None:
        self._expansion[self.case(case)] = strain

    def finish(self) -> LoadCases:
        frame, count = self.frame, len(self._cases)
        nodal, weights = (np.zeros((count, len(frame.nodes), size)) for size in (6, 4))
        whole = [
            Patch(case, c.region, c.carrier, pressure, c.twists)
            for (case, storey, index), pressure in self._whole.items()
            for c in [frame.floors[storey].catchments[index]]
        ]
        patches = (*whole, *self._patches)
        spans = [carry(frame, patches, nodal, weights), bend_strips(frame, patches, nodal)]
        levered = list(couples(frame.floors, patches, self._by_span))
        spans.append(carry(frame, levered, nodal, np.zeros_like(weights)))  # it moves no mass
        if self._spans:
            spans.append(SpanLoads(*(np.array(c) for c in zip(*self._spans, strict=True))))
        for case, node, action in self._nodal:
            nodal[case, node] += action
        if self._lumps:
            cases, nodes, forces, moments = map(np.array, zip(*self._lumps, strict=True))
            np.add.at(weights, (cases, nodes), forces[:, None] * moments)
        expansion = np.array([self._expansion.get(case, 0.0) for case in range(count)])
        loads = Loads(nodal, SpanLoads.join(spans), expansion)
        return LoadCases(tuple(self._cases), loads, weights, patches)

    def _voids(self, case: str, slab: Slab, unit_weight: float) -> None:
        """Take off what the voids save, evenly over the ribbed zone."""
        if slab.ribs and slab.void_volume:
            zone = areas_of(slab.ribs.zone.intersection(slab.outline))
            saved = (unit_weight - slab.ribs.blocks) * slab.void_volume / zone.area
            self.on_floor(case, slab.storey, lambda part: -saved * (part.slab is slab), zone)

    def _on_arm(self, case: str, node: int, place: Array, weight: float) -> None:
        moment = np.cross(place - self.frame.nodes[node], DOWN)
        self.on_node(case, node, weight * np.concatenate([DOWN, moment]))
        moments = np.array([1, *place[:2], place[:2] @ place[:2]])
        self._lumps.append((self.case(case), node, weight, moments))

    def _upright(self, case: str, member: Column | Wall, weight: float) -> None:
        """A wall's legs share its weight by their areas."""
        if isinstance(member, Wall):
            pieces = self.frame.legs(member.id)
            sections = [leg_section(leg).properties for leg in member.legs]
        else:
            pieces, sections = self.frame.pieces[member.id], [member.section.properties]
        density = weight / sum(section.area for section in sections)
        for piece, section in zip(pieces, sections, strict=True):
            intensity = density * section.area / self.frame.elements.lengths[piece]
            polar = (section.inertia_h + section.inertia_b) / section.area
            self._on_whole(case, piece, intensity, polar)

    def _on_whole(self, case: str, element: int, intensity: float, polar: float = 0.0) -> None:
        """`polar` is the mean square of the load's distance from the axis, in plan."""
        elements = self.frame.elements
        length = elements.lengths[element]
        self.on_element(case, element, np.array([0.0, length]), np.array([DOWN, DOWN]) * intensity)
        (x0, y0, _), (x1, y1, _) = elements.points[element].tolist()
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        spread = x * x + y * y + ((x1 - x0) ** 2 + (y1 - y0) ** 2) / 12 + polar
        moments, weight = np.array([1, x, y, spread]), intensity * length / 2
        self._lumps += [(self.case(case), n, weight, moments) for n in elements.nodes[element]]

    @cached_property
    def _bed_areas(self) -> dict[str, float]:
        areas: dict[str, float] = defaultdict(float)
        for bed in self.frame.beds:
            areas[bed.footing] += bed.stiffness[2, 2] / bed.modulus
        return areas
