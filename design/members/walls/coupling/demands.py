"""Which beams couple walls, and what they must resist."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from .....model.building import Beam
from .....model.mechanics.response import M_H, V_H
from .....model.spans import beam_axes
from ....analysis import Analysis
from ....ec8.walls import COUPLING_SPAN
from ....given_bars import NOTHING, Given
from ....materials import Concrete
from ...rules import SEISMIC
from ...units import MM, SECTION_FORCES
from ..plan import SQUARE
from ..shafts import Lift

OVERHANG = 30.0  # mm by which a beam may be wider than its walls, on either side
NARROWEST = 60.0  # mm between the covers, for a hoop and two bars


class Abutment(NamedTuple):
    """The wall at one end. Distances run along the beam from its start, and across to its left."""

    face: float
    room: float  # of wall behind the face
    sides: tuple[float, float]
    below: float  # of wall under the beam's top
    rises: bool  # whether a wall stands on all of that room


class Effect(NamedTuple):
    size: float
    combination: str


@dataclass(frozen=True, eq=False)
class CouplingDemand:
    beam: Beam
    concrete: Concrete
    ends: tuple[Abutment, Abutment]
    sides: tuple[float, float]  # of the width that the beam and both walls share
    shear: Effect
    moment: Effect  # at the faces, of either sign
    V_gravity: float  # on a simple span, under G + ψ2·Q
    M_span: Effect  # on a simple span
    mu_phi: float
    carries: bool  # another beam or a column
    given: Given = NOTHING

    @property
    def b(self) -> float:
        return self.sides[1] - self.sides[0]

    @property
    def h(self) -> float:
        return self.beam.section.h * MM

    @property
    def span(self) -> float:
        return self.ends[1].face - self.ends[0].face


def coupling_demands(analysis: Analysis, lifts: Sequence[Lift]) -> Iterator[CouplingDemand]:
    lift_of = {member.id: lift for lift in lifts for member in (lift.wall, *lift.columns)}
    for beam in analysis.frame.building.beams:
        level = abs(beam.start[2] - beam.end[2]) * MM < 1
        if not (level and beam.material.family == "concrete" and beam.section.shape == "rectangle"):
            continue
        first, second = (_abutment(beam, end, lift_of) for end in (0, 1))
        if first and second and 0 < second.face - first.face < COUPLING_SPAN * beam.section.h * MM:
            half = beam.section.b * MM / 2
            right = max(-half, first.sides[0], second.sides[0])
            left = min(half, first.sides[1], second.sides[1])
            wide = left - right >= 2 * analysis.basis.cover + NARROWEST
            if wide and max(right + half, half - left) <= OVERHANG:
                yield _demand(beam, (first, second), (right, left), analysis)


def _abutment(beam: Beam, end: int, lift_of: dict[str, Lift]) -> Abutment | None:
    """The web that runs on in line from one end of the beam, if there is one."""
    lift = lift_of.get(beam.supports[end] or "")
    if lift is None or abs(lift.wall.top - beam.start[2]) * MM > OVERHANG:
        return None
    axes, length = beam_axes(beam)[:2, :2], beam.length * MM
    for index, web in enumerate(lift.plan.webs):
        corners = lift.position.to_building(shapely.get_coordinates(web.outline))
        along, across = ((corners - beam.start[:2]) @ axes.T * MM).T
        face = along.min() if end else along.max()
        in_line = abs(lift.heading(index) @ axes[1]) < SQUARE and across.min() < 0 < across.max()
        if in_line and -OVERHANG <= face <= length + OVERHANG and (2 * face > length) == end:
            above = [o.wall.outline for o in lift_of.values() if lift.wall.id in o.wall.stands_on]
            body = (
                shapely.Polygon(corners).buffer(-OVERHANG / MM / 3).intersection(lift.wall.outline)
            )
            sides = round(across.min(), 1), round(across.max(), 1)
            rises = bool(above) and shapely.union_all(above).contains(body)
            return Abutment(round(face, 1), web.length, sides, lift.height, rises)
    return None


def _demand(
    beam: Beam, ends: tuple[Abutment, Abutment], sides: tuple[float, float], analysis: Analysis
) -> CouplingDemand:
    frame, names = analysis.frame, (*analysis.combinations.names, SEISMIC)
    pieces = np.array(frame.pieces[beam.id])
    starts = np.append(0, np.cumsum(frame.elements.lengths[pieces])[:-1])
    stations = np.linspace(ends[0].face, ends[1].face, 3).clip(0, beam.length * MM) / MM
    which = np.searchsorted(starts, stations, side="right") - 1
    effects = analysis.effects(pieces[which], stations - starts[which])
    ultimate, gravity, shaken = (forces * SECTION_FORCES for forces in effects)
    seismic = np.abs(gravity) + analysis.seismic.earthquake.peak(shaken)
    sizes = np.concatenate([np.abs(ultimate), seismic[None]]).max(axis=1)
    sagging = np.abs(ultimate[..., M_H] @ (-0.5, 1.0, -0.5))
    shear, moment, span = (
        Effect(float(values.max()), names[values.argmax()])
        for values in (sizes[:, V_H], sizes[:, M_H], sagging)
    )
    building = frame.building
    carries = any(beam.id in other.supports for other in building.beams) or any(
        column.stands_on == beam.id for column in building.columns
    )
    return CouplingDemand(
        beam=beam,
        concrete=analysis.basis.concrete(beam.material),
        ends=ends,
        sides=sides,
        shear=shear,
        moment=moment,
        V_gravity=float(np.ptp(gravity[:, V_H])) / 2,
        M_span=span,
        mu_phi=analysis.curvature_ductility,
        carries=carries,
    )
