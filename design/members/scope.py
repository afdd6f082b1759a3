"""Which beams and columns get bars as a frame, and why other members get none."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ...model.building import Beam, Column, Member, Point
from ...model.spans import beam_lines
from ..analysis import Analysis
from ..given_bars import Given, unplaceable
from .beams.demands import LineDemand, line_demands
from .beams.supports import SlabSteel, Supports
from .columns.demands import ColumnDemand, column_demands
from .columns.form import form_of
from .joints import FOOT, LEAST, Framing
from .units import MM

SMALLEST_SIDE = 150  # mm: a cage does not fit in less
CAGE_ROOM = 60  # mm inside the cover, for a hoop and two bars


@dataclass(frozen=True, eq=False)
class FrameDemands:
    analysis: Analysis
    framing: Framing
    lines: tuple[LineDemand, ...]
    columns: dict[str, ColumnDemand]


def frame_demands(
    analysis: Analysis, taken: Collection[str], slab_steel: SlabSteel, given: Mapping[str, Given]
) -> FrameDemands:
    """`taken` names the beams and columns that are designed as parts of something else."""
    building = analysis.frame.building
    without = {
        name
        for name, member in building.members.items()
        if name in taken or obstacle(member, analysis.basis.cover)
    }
    for name in given:
        if reason := obstacle(building.members[name], analysis.basis.cover):
            raise unplaceable(name, f"it gets no bars. {reason}")
    framing = Framing(building)
    columns = column_demands(
        [c for c in building.columns if c.id not in without], analysis, framing, given
    )
    axial_ratio_above = {
        demand.column.stands_on: demand.nu_d(demand.axial_range.item(FOOT, LEAST))
        for demand in columns.values()
        if demand.column.stands_on
    }
    supports = Supports(analysis, axial_ratio_above, slab_steel)
    lines = line_demands(beam_lines(building, without), analysis, supports, given)
    return FrameDemands(analysis, framing, tuple(lines), columns)


def assumed_slab_steel(analysis: Analysis) -> SlabSteel:
    """For slabs that others design."""
    rate = analysis.basis.settings.design.slab_steel_mm2_m

    def steel(beam: Beam, point: Point, width: float) -> float:
        sides = analysis.frame.floors[beam.storey].flanges[beam.id].widths
        return rate * sum(min(side, width) for side in sides)

    return steel


def obstacle(member: Member, cover: float) -> str:
    """What keeps a member from being reinforced, if anything does."""
    if member.material.family != "concrete":
        return f"It is of {member.material.family}: it is analysed, but only concrete is designed."
    if isinstance(member, Column | Beam):
        form = form_of(member.section)
        if form is None or (isinstance(member, Beam) and form.shape != "rectangle"):
            return "It is analysed, but a section of this shape is not designed."
        if form.thinnest < max(SMALLEST_SIDE, 2 * cover + CAGE_ROOM) - 1 / MM:
            return "It is too thin for a cage of bars and hoops."
    return ""
