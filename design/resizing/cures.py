"""For each kind of failure, the sides whose growth cures it: the likeliest first."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ...model.building import Beam, Column, Footing, Member, Slab, Stair, Wall
from ...model.spans import IN_PLANE, beam_axes, beams_at_heads, column_axes
from ..checks import Check, Rule
from ..members import rules as any_member
from ..members.beams import rules as beams
from ..members.beams.verify_web import ENDS
from ..members.columns import rules as columns
from ..members.columns.verify import PLANES
from ..members.footings import rules as footings
from ..members.slabs import rules as slabs
from ..members.stairs import rules as stairs
from ..members.units import MM
from ..members.walls import rules as walls
from .growth import DEPTH, NOISE, B, Growth, H, Side

Cure = list[tuple[Side, float]]  # sides, and the least that each should become

MOST_GROWTH = 1.35  # in one round: a gross failure says little of the size that will do
# Depth over width at which a beam is widened in place of deepened: for bending, and for room.
SLIM_BEAM, STOUT_BEAM = 2.4, 1.6
ROOMY_COLUMN = 0.4  # m: in less, bars are large and their hooks short
MOST_DEEPENING = 0.1  # m in one round, for an anchorage: smaller bars may do as well
MOST_THICKENING = 1.15  # of a slab in one round, since its weight loads everything else
WIDEST_SUPPORT = 0.6  # m between two panels that share bars
LOPSIDED = 1.5  # one side's share of a column's bending is this many times the other's
THINNEST = {"column": 0.25, "beam": 0.2, "wall": 0.2, "slab": 0.12, "stair": 0.12}  # m, for bars

NO_SIZE_CURES = {
    any_member.CONCRETE_CLASS,
    any_member.STEEL_CLASS,
    any_member.COVER,
    any_member.DURABILITY,
    slabs.BOND_COVER,
    beams.CARRIED_WALLS,
    beams.PLANTED_OFF_AXIS,
    beams.DIRECT_SUPPORTS,
    walls.SUPPORT,
    slabs.EQUILIBRIUM,
    slabs.FREE_EDGE,
    footings.SOIL_COVER,
}
IN_THE_SUPPORT = {beams.JOINT_BOND, beams.ANCHORAGE, beams.LEAST_ANCHORAGE, beams.WITHIN_SUPPORT}
# How much wider the support must be, for each millimetre that the check lacks.
BESIDE_THE_BEAM = {beams.ECCENTRICITY: 4.0, beams.WIDTH: 0.5, beams.WITHIN_COLUMN: 2.0}
CROWDED = {beams.MOST_STEEL, beams.MOST_RATIO, beams.HALF_IN_COMPRESSION, *IN_THE_SUPPORT}
BY_DEPTH = {
    *beams.BENDING,
    beams.SLENDERNESS,
    beams.CRACK_WIDTH,
    beams.STEEL_STRESS,
    beams.CONCRETE_STRESS,
}
# These ask for a size outright: their demand is the size, in mm.
LEAST_SIZES = {
    any_member.FIRE_SIZE,
    beams.LEAST_WIDTH,
    columns.LEAST_SIDE,
    walls.THICKNESS,
    walls.END_THICKNESS,
    slabs.LINKS_THICKNESS,
    stairs.LAYERS,
}
TOPPING = slabs.THICKER_TOPPING  # the ribs are the engineer's to lay out
ON_THE_SOIL = {footings.SLIDING, footings.SLIDING_TOGETHER}
WALL_RULES = {r for r in vars(walls).values() if isinstance(r, Rule)} - {
    r for r in vars(columns).values() if isinstance(r, Rule)
}


@dataclass
class Cures:
    growth: Growth
    sides: Mapping[Side, float]  # as they were checked

    def __post_init__(self) -> None:
        self.members = self.growth.building.members
        self.framing = beams_at_heads(self.growth.building)
        self.above = {column.stands_on: column for column in self.growth.building.columns}

    def of(self, name: str, check: Check) -> list[Cure]:
        """There are none where the member is not the engineer's to size, or no size would help."""
        member = self.members.get(name)
        if isinstance(member, Slab) and check.rule == any_member.DURABILITY:
            return self._as_thick_as_neighbour(member)
        if member is None or check.rule in NO_SIZE_CURES or check.rule.remedy == TOPPING:
            return []
        if isinstance(member, Column) and check.rule in WALL_RULES:
            return []  # it is the end of a wall, which has the same verdict
        if check.rule in LEAST_SIZES:
            return [self._thin_sides(member, check.demand / MM)]
        match member:
            case Beam():
                return list(self._beam(member, check))
            case Column():
                return list(self._column(member, check))
            case Wall() if check.rule == walls.STARTERS:
                return [
                    self._deeper([[n] for n in member.stands_on], check),
                    [self._times(name, 0, check, 1)],
                ]
            case Footing() if check.rule.remedy == footings.WIDER or check.rule in ON_THE_SOIL:
                return [self._larger_plan(member, check), [self._times(name, DEPTH, check, 1)]]
        power = 3 if check.rule == slabs.SAG else 1 if isinstance(member, Wall) else 2
        side, wish = self._times(name, DEPTH, check, power)
        if isinstance(member, Slab):
            wish = min(wish, MOST_THICKENING * self._value(side))
        return [[(side, wish)]]

    def of_thinness(self, name: str) -> list[Cure]:
        """For a member that has no checks at all."""
        member = self.members.get(name)
        if member is None or member.kind not in THINNEST:
            return []
        return [self._thin_sides(member, THINNEST[member.kind])]

    def _beam(self, beam: Beam, check: Check) -> Iterator[Cure]:
        end = next((i for i, word in enumerate(ENDS) if check.where.endswith(word)), None)
        support = self.members.get(beam.supports[end] or "") if end is not None else None
        along, across, _ = beam_axes(beam)
        if check.rule in BESIDE_THE_BEAM:
            if support and (side := self.growth.facing(support, across)):
                rate = BESIDE_THE_BEAM[check.rule]
                yield [(side, self._value(side) + rate * _lacking(check))]
            return
        if (
            check.rule in IN_THE_SUPPORT
            and support
            and (side := self.growth.facing(support, along))
        ):
            yield [self._times(*side, check, 1.5)]
        deeper, wider = [self._times(beam.id, H, check, 2)], [self._times(beam.id, B, check, 1.5)]
        b, h = (self._value(self.growth.side(beam.id, axis)) for axis in (B, H))
        slimmest = SLIM_BEAM if check.rule in BY_DEPTH else STOUT_BEAM * (check.rule in CROWDED)
        yield from (deeper, wider) if h < slimmest * b else (wider, deeper)

    def _column(self, column: Column, check: Check) -> Iterator[Cure]:
        name, rule = column.id, check.rule
        if rule == columns.STARTERS and column.stands_on:
            yield self._deeper([[column.stands_on]], check)
        if rule == columns.ANCHORAGE and (above := self.above.get(name)):
            yield self._like(column, above)  # so that its bars run on
        if rule == columns.ANCHORAGE:
            if min(self.growth.size(name, self.sides)) < ROOMY_COLUMN:
                yield self._larger_plan(column, check)
            yield self._deeper(self._beams_by_plane(column), check)
        plane = next((i for i, words in enumerate(PLANES) if words in check.where), None)
        if plane is not None and rule in (columns.STRONG_COLUMN, columns.SIZE):
            yield [self._times(name, (H, B)[plane], check, 1 if rule == columns.SIZE else 2)]
        elif plane is not None:  # shear: depth would raise the moments that cause it
            yield [self._times(name, (B, H)[plane], check, 1.5)]
        if rule == columns.BENDING:
            b, h = (self._value(self.growth.side(name, axis)) for axis in (B, H))
            stresses = abs(check.inputs["M_b"]) / b, abs(check.inputs["M_h"]) / h
            if max(stresses) > LOPSIDED * min(stresses):
                yield [self._times(name, stresses.index(max(stresses)), check, 2)]
        yield self._larger_plan(column, check)

    def _as_thick_as_neighbour(self, slab: Slab) -> list[Cure]:
        """The bottom bars of a slightly thicker panel may run on into its cover."""
        side = self.growth.side(slab.id, DEPTH)
        beside = (
            self._value(self.growth.side(other.id, DEPTH))
            for other in self.growth.building.slabs
            if other.storey == slab.storey and other.outline.dwithin(slab.outline, WIDEST_SUPPORT)
        )
        thicker = [each for each in beside if each > self._value(side) + NOISE]
        return [[(side, min(thicker))]] if thicker else []

    def _like(self, column: Column, above: Column) -> Cure:
        faces = (self.growth.facing(above, column_axes(column)[1 + axis]) for axis in (B, H))
        own = (self._value(self.growth.side(column.id, axis)) for axis in (B, H))
        return [(side, size) for side, size in zip(faces, own, strict=True) if side]

    def _larger_plan(self, member: Column | Footing, check: Check) -> Cure:
        """More area by the ratio, which goes to the shorter side first."""
        sides = [self.growth.side(member.id, axis) for axis in (B, H)]
        short, long = sorted(sides, key=self._value)
        first, second = self._value(short), self._value(long)
        area = first * second * min(check.ratio, MOST_GROWTH**2)
        if not self.growth.has_room(short, self.sides):
            return [(long, area / first + NOISE)]
        wish = area / second if area < second**2 else area**0.5
        return [(short, wish + 2 * NOISE), (long, wish)]

    def _deeper(self, groups: Iterable[Iterable[str]], check: Check) -> Cure:
        """Room for an anchorage, which is as long as the deepest member of each group allows."""
        deepest = []
        for names in groups:
            holders = [name for name in names if isinstance(self.members[name], Beam | Footing)]
            sides = [self.growth.side(name, DEPTH) for name in holders]
            deepest += [max(sides, key=self._value)] if sides else []
        least = min(map(self._value, deepest), default=0.0)
        wish = least + min(_lacking(check) + 2 * NOISE, MOST_DEEPENING)
        return [(side, wish) for side in deepest]

    def _beams_by_plane(self, column: Column) -> Iterator[list[str]]:
        for side in column_axes(column)[1:]:
            beams = (beam for beam, _ in self.framing[column.id])
            yield [beam.id for beam in beams if abs(side @ beam_axes(beam)[0]) > IN_PLANE]

    def _thin_sides(self, member: Member, least: float) -> Cure:
        axes = (B, H) if isinstance(member, Column | Beam) else (DEPTH,)
        cure = [(self.growth.side(member.id, axis), least) for axis in axes]
        return cure if isinstance(member, Column | Beam | Wall | Stair) else cure[:1]

    def _times(self, name: str, axis: int, check: Check, power: float) -> tuple[Side, float]:
        """For a resistance that rises as this power of the side. It is one step at least."""
        side = self.growth.side(name, axis)
        return side, self._value(side) * min(check.ratio ** (1 / power), MOST_GROWTH) + 2 * NOISE

    def _value(self, side: Side) -> float:
        return self.growth.value(side, self.sides)


def _lacking(check: Check) -> float:
    """In metres, of a check on a length."""
    return (check.demand - check.capacity) / MM
