"""How surely a member yields at its ends before it fails in shear.

Z = V_R − (V_0 + (M_R1 + M_R2)/L), with the truss of EN 1992-1-1 6.2.3 for V_R.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import Array
from ...model.building import Column, Wall
from ..members.beams.demands import HOG, SAG
from ..members.beams.shear import DesignShear
from ..members.columns.transverse import truss as column_truss
from ..members.hoops import widest_spacing
from ..members.joints import FOOT, GREATEST, HEAD
from ..members.units import MM
from .findings import Case, Finding, Omission, axis_of
from .hinges import Hinges
from .published import column_shear_factor
from .sampling import Margin
from .trusses import SampledTruss
from .variables import LAYOUT_COV

NO_CAGE = "It has no bars as a member of the frame."
NO_HINGE = "It does not span from a column or wall, so sway does not make it yield."


class _Section(NamedTuple):
    """Under one sense of sway."""

    truss: SampledTruss
    V_E: Array  # with hinges at both ends
    V_frame: Array  # with no more than the other members at its joints can give
    V_sway: float  # of the design resistances, which the overstrength factor multiplies
    V_0: float = 0.0
    at: float | None = None

    @property
    def margin(self) -> Margin:
        return Margin.of(self.truss.V_R, self.V_E)

    @property
    def in_frame(self) -> float:
        return Margin.of(self.truss.V_R, self.V_frame).beta

    def factor(self, hoops: float) -> float:
        return (self.truss.V_Rd(hoops) - self.V_0) / max(self.V_sway, 1.0)

    def case(self, target: float, required: bool) -> Case:
        hoops = self.truss.hoops_for(target, self.V_E)
        needed = None if hoops is None else max(self.factor(hoops), 0.0)
        built = self.factor(self.truss.placed)
        return Case(self.margin, built, needed, required, at=self.at, in_frame=self.in_frame)


def beam_findings(hinges: Hinges, target: float) -> Iterator[Finding | Omission]:
    building = hinges.joints.framing.building
    for beam in building.beams:
        supports = [building.members.get(name or "") for name in beam.supports]
        ends = [end for end in (0, 1) if isinstance(supports[end], Column | Wall)]
        if None in beam.supports or not ends:
            yield Omission(beam.id, "beam", NO_HINGE)
        elif beam.id in hinges.spans and (sections := list(_beam_sections(hinges, beam.id, ends))):
            worst = min(sections, key=lambda section: round(section.margin.beta, 6))
            case = worst.case(target, hinges.basis.ductility.ductile)
            yield Finding(beam.id, (replace(case, in_frame=min(s.in_frame for s in sections)),))
        else:
            yield Omission(beam.id, "beam", NO_CAGE)


def _beam_sections(hinges: Hinges, name: str, ends: list[int]) -> Iterator[_Section]:
    """For each sense of sway, and each length of the span with hoops of its own."""
    (cage, span), variables, basis = hinges.spans[name], hinges.variables, hinges.basis
    forces, zones = span.forces, cage.zones[cage.demand.spans.index(span)]
    longer = variables.factor(LAYOUT_COV, "span")
    M_Rd = forces.seismic_moment.copy()  # an end on a beam has its acting moment
    M_Rd[ends] = hinges.joints.beams[name][ends]
    sways = []
    for sign, faces in ((1, (HOG, SAG)), (-1, (SAG, HOG))):
        moments = np.zeros((2, len(longer)))  # its own, and those that the frame can give it
        for end, face in enumerate(faces):
            own = hinges.beam(name, end, face) if end in ends else M_Rd[end, face]
            moments[0] += own
            moments[1] += own * (hinges.beam_share(span.beam, end, face) if end in ends else 1.0)
        design_sway = float(M_Rd[(0, 1), faces].sum()) / span.clear
        sways.append((sign, moments / (span.clear * longer), design_sway))
    design = DesignShear(cage, span, basis, M_Rd)
    for stretch in design.stretches():
        truss, s = stretch.truss, widest_spacing(zones, stretch.start, stretch.end)
        legs = 2 + len(cage.ties)
        taken = (legs * design.leg_steel(stretch) - truss.steel_per_length) * basis.steel.fyd
        sampled = SampledTruss.of(variables, truss, s, "beam", span.beam.storey, taken)
        x = np.append(forces.x, (stretch.start, stretch.end)).clip(stretch.start, stretch.end)
        for sign, sway, design_sway in sways:
            gravity = sign * np.interp(x, forces.x, forces.free_shear)
            V_0, at = float(gravity.max()), float(x[gravity.argmax()]) - span.faces[0]
            V_E, V_frame = V_0 * longer + sway
            yield _Section(sampled, V_E, V_frame, design_sway, V_0, at)


def column_findings(hinges: Hinges, target: float) -> Iterator[Finding | Omission]:
    for column in hinges.joints.framing.building.columns:
        if cage := hinges.columns.get(column.id):
            cases = (_column_case(hinges, column, plane, target) for plane in (0, 1))
            demand = cage.demand
            nu_d = demand.nu_d(float(demand.axial_range.max()))
            proposed = column_shear_factor(max(demand.sides) / MM, nu_d)
            yield Finding(column.id, tuple(sorted(cases, key=lambda case: case.axis)), proposed)
        else:
            yield Omission(column.id, "column", NO_CAGE)


def _column_case(hinges: Hinges, column: Column, plane: int, target: float) -> Case:
    cage, variables = hinges.columns[column.id], hinges.variables
    demand = cage.demand
    clear, free = demand.clear_length(plane), demand.contacts[plane].free_length
    length = max(clear if free is None else free * MM, 1.0)
    own = [hinges.column(column.id, end, plane, GREATEST) for end in (FOOT, HEAD)]
    given = [own[end] * hinges.column_share(column, end, plane) for end in (FOOT, HEAD)]
    truss, s = column_truss(cage, plane, 0.0), widest_spacing(cage.zones, 0, clear)
    sampled = SampledTruss.of(variables, truss, s, "column", column.storey)
    lever = length * variables.factor(LAYOUT_COV, "span")
    V_E, V_frame = ((foot + head) / lever for foot, head in (own, given))
    M_Rd = float(hinges.joints.columns[column.id][:, plane, GREATEST].sum())
    case = _Section(sampled, V_E, V_frame, M_Rd / length).case(target, demand.ductility.ductile)
    return replace(case, axis=axis_of(hinges.joints.framing, column, plane))
