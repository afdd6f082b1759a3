"""Chooses all the bars, each kind of member after those that it depends on."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain

from ..analysis import Analysis
from ..bars import Bar, with_marks
from ..given_bars import Given, given_by_member
from ..sharing import Share, in_turn
from . import footings, slabs, stairs, walls
from .beams.cage import BeamCage
from .columns.cage import ColumnCage
from .frame import choose_frame
from .scope import FrameDemands, assumed_slab_steel, frame_demands


@dataclass(frozen=True, eq=False)
class Demands:
    slabs: slabs.SlabDemands | None  # None where others design them
    frame: FrameDemands
    walls: walls.WallDemands
    footings: footings.FootingDemands
    stairs: stairs.StairDemands
    given: Mapping[str, Given]  # by the engineer


@dataclass(frozen=True, eq=False)
class Cages:
    demands: Demands
    beams: tuple[BeamCage, ...]
    columns: tuple[ColumnCage, ...]
    walls: tuple[walls.Cage, ...]
    slabs: tuple[slabs.SlabCage, ...]
    footings: tuple[footings.FootingCage, ...]
    stairs: tuple[stairs.StairCage, ...]

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        sets = [
            *(cage.bars() for cage in self.columns),
            *(cage.bars() for cage in self.walls),
            *(cage.bars() for cage in self.beams),
            *(cage.bars() for cage in self.slabs),
            *(cage.bars() for cage in self.footings),
            *(cage.bars() for cage in self.stairs),
        ]
        return with_marks(chain.from_iterable(sets))


def reinforce(analysis: Analysis, share: Share = in_turn) -> Cages:
    basis = analysis.basis
    given = given_by_member(basis.settings.design.bars, analysis.frame.building)
    ours = "slab" not in basis.settings.design.by_others
    on_slabs, slab_cages = slabs.design_slabs(analysis, share) if ours else (None, ())
    slab_steel = (
        partial(slabs.steel_beside, slab_cages) if on_slabs else assumed_slab_steel(analysis)
    )
    on_walls = walls.wall_demands(analysis, given)
    on_frame = frame_demands(analysis, on_walls.members, slab_steel, given)
    beams, columns = choose_frame(on_frame, share)
    wall_cages = walls.choose_walls(on_walls, basis)
    on_footings = footings.footing_demands(analysis, columns, walls.base_overstrength(wall_cages))
    footing_cages = footings.choose_footings(on_footings, basis)
    on_stairs = stairs.stair_demands(analysis)
    stair_cages = stairs.choose_stairs(on_stairs, basis)
    demands = Demands(on_slabs, on_frame, on_walls, on_footings, on_stairs, given)
    return Cages(demands, beams, columns, wall_cages, slab_cages, footing_cages, stair_cages)
