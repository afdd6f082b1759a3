"""Beams and columns together: capacity design makes each depend on the other's bars."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from ...model.building import Footing
from ..basis import Basis
from ..checks import Verdict
from ..ec2 import cover
from ..ec2.anchorage import staggered
from ..sharing import Share, in_turn
from . import hoops
from .beams import longitudinal as beam_bars
from .beams import resistance as beam_resistance
from .beams import transverse as beam_hoops
from .beams.cage import BeamCage
from .beams.demands import Span
from .beams.given import given_hoops
from .beams.verify import verify_spans
from .columns import bending as column_resistance
from .columns import longitudinal as column_bars
from .columns import transverse as column_hoops
from .columns.cage import ColumnCage
from .columns.demands import ColumnDemand
from .columns.verify import verify_columns
from .joints import Joints
from .scope import FrameDemands
from .units import MM

ROUNDS = 12
AUDITED_TOGETHER = 200  # members: enough to pay for the batches, and few enough to share out
BURIED = 0.1  # m of a beam's depth that a footing must share, to hold its bars
CAPTIVE = 1.5  # free length over depth below which diagonal bars are needed, EN 1998-1 5.9(2)b


def joints_of(
    beams: Sequence[BeamCage], columns: Sequence[ColumnCage], demands: FrameDemands
) -> Joints:
    M_Rb, steel = beam_resistance.at_ends(beams, demands.analysis.basis.steel)
    return Joints(demands.framing, M_Rb, column_resistance.end_resistances(columns), steel)


def choose_frame(
    demands: FrameDemands, share: Share = in_turn
) -> tuple[tuple[BeamCage, ...], tuple[ColumnCage, ...]]:
    """Beam bars, then column bars, then the hoops of both.

    A thicker hoop moves the bars inward, and inclined bars strengthen a beam's ends. Either
    changes the capacity design, so it goes round until nothing more is wanted.
    """
    basis, thinnest = demands.analysis.basis, hoops.DIAMETERS[0]
    fixed = [given_hoops(line) for line in demands.lines]
    beams = beam_bars.choose_bars(
        demands.lines, [h.diameter if h else thinnest for h in fixed], basis, share
    )
    chooser = column_bars.Chooser(demands.columns, basis)
    sizes = {
        name: d.given.hoops.diameter if d.given.hoops else thinnest
        for name, d in demands.columns.items()
    }
    hooped: dict[BeamCage, beam_hoops.Sways] = {}
    for rounds_left in reversed(range(ROUNDS)):
        columns, joints = _choose_columns(chooser, sizes, joints_of(beams, (), demands))
        inclined = [cage.crosses for cage in beams]
        beams = beam_hoops.choose_hoops(beams, joints, basis, hooped)
        wanted = (_thicker(cage.hoop_diameter, sum(cage.zones, ())) for cage in beams)
        thicker = {index: size for index, size in enumerate(wanted) if size and not fixed[index]}
        if not rounds_left or (not thicker and inclined == [cage.crosses for cage in beams]):
            break
        again = beam_bars.choose_bars(
            [demands.lines[i] for i in thicker], [*thicker.values()], basis
        )
        for index, cage in zip(thicker, again, strict=True):
            beams[index] = cage
    return tuple(beams), tuple(columns)


def _choose_columns(
    chooser: column_bars.Chooser, sizes: dict[str, int], joints: Joints
) -> tuple[list[ColumnCage], Joints]:
    """Raises the hoops' `sizes` where they crowd, and adds the columns to the joints."""
    while True:
        bare = chooser.choose_bars(sizes, joints)
        joints = replace(joints, columns=column_resistance.end_resistances(bare))
        columns = [
            column_hoops.choose_hoops(c, joints, chooser.demands, chooser.basis) for c in bare
        ]
        wanted = ((c.demand.column.id, _thicker(c.layout.hoop_diameter, c.zones)) for c in columns)
        if not (thicker := {name: size for name, size in wanted if size}):
            return columns, joints
        sizes |= thicker


def _thicker(diameter: int, zones: Sequence[hoops.Zone]) -> int | None:
    """The next size of hoop, if these crowd and there is one."""
    crowded = any(zone.wants_thicker for zone in zones)
    return next((size for size in hoops.DIAMETERS if size > diameter and crowded), None)


def frame_audits(
    beams: Sequence[BeamCage], columns: Sequence[ColumnCage], demands: FrameDemands
) -> list[Callable[[], dict[str, Verdict]]]:
    """Tasks that together verify every beam and column once, in any order."""
    basis, names = demands.analysis.basis, demands.analysis.combinations.names
    shared = joints_of(beams, columns, demands), names, basis
    spans = [(cage, span) for cage in beams for span in cage.demand.spans]
    stacks = {cage.demand.column.id: cage.demand for cage in columns}
    size = AUDITED_TOGETHER
    return [
        *(partial(_of_spans, spans[i : i + size], *shared) for i in range(0, len(spans), size)),
        *(
            partial(_of_columns, columns[i : i + size], stacks, *shared)
            for i in range(0, len(columns), size)
        ),
    ]


def _of_spans(
    spans: Sequence[tuple[BeamCage, Span]], joints: Joints, names: Sequence[str], basis: Basis
) -> dict[str, Verdict]:
    checks = verify_spans(spans, joints, names, basis)
    return {
        name: Verdict(name, checks[name], tuple(_beam_gaps(cage, span, basis)))
        for cage, span in spans
        for name in [span.beam.id]
    }


def _of_columns(
    cages: Sequence[ColumnCage],
    demands: Mapping[str, ColumnDemand],
    joints: Joints,
    names: Sequence[str],
    basis: Basis,
) -> dict[str, Verdict]:
    found = verify_columns(cages, demands, joints, names, basis)
    return {
        name: Verdict(name, checks, tuple(_column_gaps(cage, joints, basis)), section)
        for cage, (name, (checks, section)) in zip(cages, found.items(), strict=True)
    }


def _beam_gaps(cage: BeamCage, span: Span, basis: Basis) -> Iterator[str]:
    soffit = span.beam.start[2] - span.beam.section.h
    under = (seat.member for seat in cage.demand.line.seats if isinstance(seat.member, Footing))
    if any(pad.id in span.beam.supports and pad.top < soffit + BURIED for pad in under):
        yield "It sits on top of a footing, which cannot anchor its bars: run it to the column."
    sides = cage.sides.get(span.beam.id)
    if sides and sides.end - sides.start > basis.settings.design.stock_length_m * MM:
        yield "Its side bars are longer than the stock: lap them within the span."
    first, last = span.faces
    runs = cage.runs_passing(first, last)
    laps = [(run, lap) for run in runs for lap in run.laps if lap[0] < last and lap[1] > first]
    if any(
        a.face == b.face and a.inset != b.inset and not staggered(one, other)
        for (a, one), (b, other) in combinations(laps, 2)
    ):
        yield "Bars in two layers are lapped in it: stagger the laps (EN 1992-1-1 8.7.2(4))."


def _column_gaps(cage: ColumnCage, joints: Joints, basis: Basis) -> Iterator[str]:
    demand = cage.demand
    if not cage.starters.inside:
        yield "Some of its bars lie outside what it stands on: design the transfer separately."
    if any(column_bars.joint_need(demand, plane, joints) is None for plane in (0, 1)):
        yield "A beam at its head is not designed, so the strong-column rule is not checked."
    spanning = joints.framing.spanning(demand.column)
    if demand.ductility.high and any(beam.id not in joints.steel for beam, _, _ in spanning):
        yield "A beam at its head is not designed, so the shear in the joint is not checked."
    longest = demand.length + (cage.projection if cage.continuing else cage.head_hook.leg)
    if longest > basis.settings.design.stock_length_m * MM:
        yield "Its vertical bars are longer than the stock: lap them within the storey."
    planes = zip(demand.buckling_lengths, demand.held, strict=True)
    in_fire = max(l0 * (cover.HELD_IN_FIRE if held else 1.0) for l0, held in planes)
    if basis.settings.materials.fire and in_fire > cover.LONGEST_FIRE_COLUMN:
        yield "It is too long for the fire table: check it to EN 1992-1-2 5.3.3 or Annex B."
    if cage.lap > cage.top and not cage.is_stub:
        yield "It is shorter than a lap: run its bars through from the column below."
    for contact, side in zip(demand.contacts, demand.sides, strict=True):
        if contact.free_length is not None and contact.free_length * MM < CAPTIVE * side:
            yield "An infill leaves so little of it free that it needs diagonal bars."
            return
