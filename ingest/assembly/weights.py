"""Weigh what is not structure: infill walls, roofs, stairs and finishes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.building import BASE, Beam, Building, Column, Member, Slab, Wall, Weight
from ..finder import Finder
from ..materials import substance_of
from ..options import Options
from ..parts import Part, Ply
from ..plan import DIGITS, GRAIN, hull, less, overlap, polygons, tidy, union, without_gaps
from ..solids import Layer
from .fabric import coats_of, core_of, substance
from .journal import Journal, Remark
from .levels import Levels
from .roofs import roof_shares
from .shapes import wall_thickness
from .spans import beams_by_height, is_level
from .tolerances import FLOOR_BAND, HEADROOM, LIGHTEST, SLIVER, TOUCH

Load = Literal["infill", "roof", "stair", "finish"]

WIDEST_SHEET = 0.8  # m: glazing that is wider than this in plan slopes
# kN/m³ where the material is unknown: masonry, a built-up roof, concrete and screed
ASSUMED: dict[Load, float] = {"infill": 15.0, "roof": 15.0, "stair": 25.0, "finish": 22.0}

OFF_THE_FRAME = Remark(
    "roof-off-frame",
    "warning",
    "These roofs have no beam or floor under them, and their weight is not on the frame",
    "Check what carries them.",
)


def as_stated(part: Part, weights: Iterator[Weight]) -> list[Weight]:
    """The part's weights, scaled to the total that the source states, if it does."""
    found = list(weights)
    if part.weight is None:
        return found
    total = sum(weight.force for weight in found)
    return [replace(weight, force=part.weight * weight.force / total) for weight in found]


class Scales:
    """Weighs parts, less their overlap with the members of a building."""

    def __init__(self, frame: Building, options: Options, journal: Journal) -> None:
        self.options, self.journal = options, journal
        self.levels = Levels(frame.base, frame.storeys)
        self.frame = frame
        self.grounded = {source for footing in frame.footings for source in footing.source}

    @cached_property
    def concrete(self) -> Finder[Layer]:
        blocks = filter(None, map(_block, self.frame.members.values()))
        return Finder(((block, block.plan) for block in blocks), lambda b: (b.bottom, b.top))

    @cached_property
    def beams(self) -> Finder[Beam]:
        return beams_by_height(self.frame.beams)

    @cached_property
    def floors(self) -> Finder[int]:
        frame, plans = self.frame, defaultdict(list)
        for member in (*frame.columns, *frame.walls, *frame.beams, *frame.slabs):
            plans[member.storey].append(member.footprint)
        plans.pop(BASE, None)
        return Finder((s, hull(shapely.geometrycollections(each))) for s, each in plans.items())

    def infill(self, part: Part) -> Iterator[Weight]:
        """One weight for each storey that the wall stands in."""
        unit_weight = self._unit_weight(part, "infill")
        for storey, layers in self._by_storey(part.solid.plan, self._net(part)).items():
            floor = self.levels.base if storey == BASE else self.levels.elevations[storey]
            region = _one_region(union(layer.plan for layer in layers))
            force = unit_weight * sum(layer.volume for layer in layers)
            # A facade that runs past the slab's edge is no higher than its storey for that.
            height = round(max(max(layer.top for layer in layers) - floor, 0.0), DIGITS)
            if force > LIGHTEST:
                yield Weight(
                    what="infill",
                    storey=storey,
                    region=region,
                    force=force,
                    height=height,
                    source=(part.id,),
                )

    def covering(self, part: Part, what: Literal["roof", "finish"]) -> Iterator[Weight]:
        """A roof or finish, on the beams that it lies on, or else the highest floor under it."""
        solid = part.solid
        volume = solid.volume if what == "roof" else sum(e.volume for e in self._net(part))
        under = self.levels.under(max(solid.bottom, min(solid.top, solid.bottom + FLOOR_BAND)))
        pressure = self._unit_weight(part, what) * volume / solid.plan.area
        shares = roof_shares(solid, self.beams) if what == "roof" else {}
        for storey, plan in shares.items():
            yield from _spread(what, storey, plan, pressure * plan.area, part)
        rest = less(solid.plan, union(shares.values())) if shares else solid.plan
        storey = self._carrier(solid.plan, under)
        if storey == BASE and shares:  # no floor props it, so the beams carry its overhang too
            storey = max(shares)
        elif storey == BASE and what == "roof" and solid.bottom > self.levels.base + HEADROOM:
            self.journal.note_parts(OFF_THE_FRAME, [part.id])
        yield from _spread(what, storey, rest, pressure * rest.area, part)

    def facade(self, part: Part) -> Iterator[Weight]:
        """A curtain wall loads the floor at the foot of each storey that it covers."""
        plan, pressure = part.solid.plan, self.options.facade_weight
        self._allow(f"{pressure:g} kPa of face is taken for the curtain walls", part)
        if wall_thickness(plan) > WIDEST_SHEET:  # a glazed roof
            force = pressure * math.hypot(plan.area, part.solid.height * plan.length / 2)
            storey = self._carrier(plan, self.levels.under(part.solid.bottom))
            yield from _spread("roof", storey, plan, force, part)
            return
        for storey, layers in self._by_storey(
            plan, _sliced(part, self.levels.elevations, [])
        ).items():
            height = sum(layer.height for layer in layers)
            yield from _spread("finish", storey, plan, pressure * height * _run(plan), part)

    def railing(self, part: Part) -> Iterator[Weight]:
        plan, weight = part.solid.plan, self.options.railing_weight
        self._allow(f"{weight:g} kN/m is taken for the railings", part)
        storey = self._carrier(plan, self.levels.under(part.solid.top - FLOOR_BAND))
        yield from _spread("finish", storey, plan, weight * _run(plan), part)

    def _allow(self, finding: str, part: Part) -> None:
        advice = "Give their weight under [model] if it differs."
        self.journal.note_parts(Remark("weight-allowed", "info", finding, advice), [part.id])

    def coats(self, part: Part) -> Iterator[Weight]:
        """The layers of a structural slab or wall, other than its core."""
        core, solid = core_of(part), part.solid
        if core is None or not sum(coats_of(part)):
            return
        coats = (ply for ply in part.plies if ply.material != core.material)
        pressure = sum(self._of_ply(ply, part, "finish") * ply.thickness for ply in coats)
        if part.claim != "wall":
            storey = BASE if part.id in self.grounded else self.levels.under(solid.top)
            yield from _spread("finish", storey, solid.plan, pressure * solid.plan.area, part)
            return
        per_volume = pressure / sum(ply.thickness for ply in part.plies)
        for storey, layers in self._by_storey(
            solid.plan, _sliced(part, self.levels.elevations, [])
        ).items():
            force = per_volume * sum(layer.volume for layer in layers)
            yield from _spread("finish", storey, solid.plan, force, part)

    def stair(self, part: Part) -> Iterator[Weight]:
        """Each step goes to the floor that it is nearer to."""
        halfway = [(a + b) / 2 for a, b in pairwise([self.levels.base, *self.levels.elevations])]
        shares: dict[int, list[Layer]] = defaultdict(list)
        for layer in _sliced(part, halfway, []):
            storey = sum(z < (layer.bottom + layer.top) / 2 for z in halfway) + BASE
            shares[self._carrier(part.solid.plan, storey)].append(layer)
        force = self._unit_weight(part, "stair") * part.solid.volume
        whole = sum(layer.volume for layers in shares.values() for layer in layers)
        for storey, layers in shares.items():
            share = sum(layer.volume for layer in layers) / whole
            region = hull(union(layer.plan for layer in layers))
            yield from _spread("stair", storey, region, force * share, part)

    def _carrier(self, plan: BaseGeometry, storey: int) -> int:
        """That floor, or where it does not reach so far, the next one down that does."""
        return max((s for s in self.floors.near(plan, FLOOR_BAND) if s <= storey), default=BASE)

    def _net(self, part: Part) -> list[Layer]:
        """The part's layers, cut at the floors, less the members that it overlaps."""
        solid = part.solid
        blocks = [
            block
            for block in self.concrete.near(solid.plan, between=(solid.bottom, solid.top))
            if block.bottom < solid.top and block.top > solid.bottom
        ]
        blocks = [b for b in blocks if overlap(b.plan, solid.plan) > GRAIN]
        return _sliced(part, self.levels.elevations, blocks)

    def _by_storey(self, plan: BaseGeometry, layers: list[Layer]) -> dict[int, list[Layer]]:
        groups: dict[int, list[Layer]] = defaultdict(list)
        for layer in layers:
            middle = (layer.bottom + layer.top) / 2
            storey = sum(z < middle for z in self.levels.elevations) + BASE
            groups[self._carrier(plan, storey)].append(layer)
        # A wall that starts a little under its floor, or ends a little over the next, is one wall.
        for storey in sorted(groups):
            low = sum(layer.height for layer in groups[storey]) <= FLOOR_BAND + TOUCH
            host = next((s for s in (storey + 1, storey - 1) if s in groups), None)
            if low and host is not None:
                groups[host] += groups.pop(storey)
        return groups

    def _unit_weight(self, part: Part, what: Load) -> float:
        """The mean over its layers."""
        layered = [ply for ply in part.plies if ply.thickness]
        if not layered:
            return self._of_ply(core_of(part) or Ply(""), part, what)
        weight = sum(self._of_ply(ply, part, what) * ply.thickness for ply in layered)
        return weight / sum(ply.thickness for ply in layered)

    def _of_ply(self, ply: Ply, part: Part, what: Load) -> float:
        name = ply.material.casefold()
        given = [w for key, w in self.options.unit_weights.items() if key.casefold() in name]
        if what == "infill" and self.options.infill_unit_weight is not None:
            given.append(self.options.infill_unit_weight)
        if given:
            return given[0]
        found = substance_of(ply.material) or (substance(part) if ply == core_of(part) else None)
        if found:
            finding = f"A unit weight of {found.unit_weight:g} kN/m³ is taken for {found.name} in"
            self.journal.note_parts(Remark("unit-weight", "info", finding), [part.id])
            return found.unit_weight
        finding = f"{ASSUMED[what]:g} kN/m³ is assumed for {what} of unknown material in"
        advice = "Give the material's unit weight."
        self.journal.note_parts(
            Remark("unit-weight-assumed", "warning", finding, advice), [part.id]
        )
        return ASSUMED[what]


def _run(sheet: BaseGeometry) -> float:
    """The length of a strip, however it turns."""
    return sum(piece.length / 2 - wall_thickness(piece) for piece in polygons(sheet))


def _sliced(part: Part, heights: list[float], blocks: list[Layer]) -> list[Layer]:
    """A part's layers, cut at these heights, less the blocks."""
    steps = {*heights, *(z for block in blocks for z in (block.bottom, block.top))}
    net = []
    for layer in part.solid.layers:
        inner = (z for z in steps if layer.bottom < z < layer.top)
        for low, high in pairwise(sorted({layer.bottom, *inner, layer.top})):
            taken = [block.plan for block in blocks if block.bottom < (low + high) / 2 < block.top]
            net.append(Layer(less(layer.plan, union(taken)) if taken else layer.plan, low, high))
    return [layer for layer in net if layer.volume > GRAIN**2 and layer.height > GRAIN]


def _block(member: Member) -> Layer | None:
    """The space that a member takes up."""
    match member:
        case Column():
            return Layer(member.footprint, member.foot[2], member.head[2])
        case Beam() if is_level(member):
            return Layer(member.footprint, member.start[2] - member.section.h, member.start[2])
        case Wall():
            return Layer(member.outline, member.bottom, member.top)
        case Slab():
            return Layer(member.outline, member.top - member.thickness, member.top)
    return None


def _one_region(plan: BaseGeometry) -> Polygon:
    """A wall's footprint, taken through the columns that part it."""
    for width in (0.0, SLIVER, 2 * FLOOR_BAND):
        pieces = polygons(without_gaps(plan, width) if width else plan)
        if len(pieces) == 1:
            return tidy(pieces[0])
    return tidy(hull(plan))


def _spread(
    what: Load, storey: int, plan: BaseGeometry, force: float, part: Part
) -> Iterator[Weight]:
    for region in polygons(plan):
        share = force * region.area / plan.area
        if share > LIGHTEST:
            yield Weight(
                what=what, storey=storey, region=tidy(region), force=share, source=(part.id,)
            )
