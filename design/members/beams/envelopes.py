"""The envelopes of a beam's forces, from face to face. Distances run along its beam line."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....model.arrays import Array, Indices
from ....model.building import Beam
from ....model.mechanics.response import M_B, M_H, V_B, V_H, N, T
from ....model.spans import BeamLine
from ...actions.gravity import PERMANENT
from ...actions.lateral import EARTH, SWAY
from ...analysis import Analysis
from ...ec2 import bending, shear
from ...ec2.torsion import Tube
from ...ec7 import COMMON_FOUNDATION
from ..footings.ties import TieActions, tie_actions
from ..units import KN, KNM, MM, SECTION_FORCES
from .rows import interpolated

STATIONS = 25
BATCH = 64  # spans whose forces are held in memory at once
BAR_INSET = 20  # mm from the cover to the bars' centres, before any bar is chosen
TORSION_STRUT = 1.5  # the flattest cot θ in a twisted beam: flatter needs more longitudinal steel
# Shares of the cracking torque from which torsion is designed for. With a tenth of the
# torsional stiffness, compatibility torsion stays under the first (EN 1992-1-1 6.3.1(2)).
ANY_TORQUE, NEEDED_TORQUE = 0.5, 0.05
PARTIAL_FIXITY = 0.15  # of the span's moment, EN 1992-1-1 9.2.1.2(1)


@dataclass(frozen=True, eq=False)
class SpanForces:
    x: Array
    moment: Array  # (2, stations): hogging and sagging, both positive
    moment_cause: Indices  # (2, stations): an ultimate combination, or -1 for the seismic one
    shear: Array  # (2, stations): the greatest and the least
    shear_cause: Indices
    free_shear: Array  # under G + ψ2·Q, were the clear span simply supported
    seismic_moment: Array  # (2 ends, 2): hogging and sagging at the faces
    service: Array  # (2, 2, stations): by face, the quasi-permanent and characteristic moments
    compression: float
    lateral_shear: float
    torsion: Array  # at each station; zero where it is only for compatibility
    tie: bool = False  # it ties two footings together


def shifted_moments(forces: Sequence[SpanForces], x: Array, d: Array) -> tuple[Array, Indices]:
    """(2 faces, spans, points): the envelopes moved by a_l for the flattest strut, and causes."""
    shift = bending.tension_shift(shear.LEVER_ARM * d, shear.FLATTEST_STRUT)
    stations = np.array([each.x for each in forces])
    moments = np.array([each.moment for each in forces]).swapaxes(0, 1)
    causes = np.array([each.moment_cause for each in forces]).swapaxes(0, 1)
    within = np.abs(stations[:, None] - x[..., None]) <= shift[..., None]
    reached = np.where(within, moments[:, :, None], -1.0)
    nearest = reached.argmax(axis=-1)
    shifted = np.take_along_axis(reached, nearest[..., None], axis=-1)[..., 0]
    behind, ahead = (interpolated(x + way * shift, stations, moments) for way in (-1, 1))
    return np.maximum(shifted, np.maximum(behind, ahead)), np.take_along_axis(causes, nearest, -1)


def envelopes(lines: Sequence[BeamLine], analysis: Analysis) -> dict[str, SpanForces]:
    placed = [(line, index) for line in lines for index in range(len(line.spans))]
    twisted, ties = _twisted_for_equilibrium(analysis), tie_actions(analysis)
    found: dict[str, SpanForces] = {}
    for first in range(0, len(placed), BATCH):
        found |= _batch(placed[first : first + BATCH], analysis, twisted, ties)
    return found


def _twisted_for_equilibrium(analysis: Analysis) -> set[str]:
    """Beams that hold a cantilever, meet at a free corner, or carry a column."""
    frame, building = analysis.frame, analysis.frame.building
    found = {c.carrier.member.id for f in frame.floors.values() for c in f.catchments if c.twists}
    found.update(column.stands_on or "" for column in building.columns)
    for beam in building.beams:
        for end, name in enumerate(beam.supports):
            other = building.members.get(name or "")
            if isinstance(other, Beam):
                point = (beam.start, beam.end)[end][:2]
                tips = (other.start[:2], other.end[:2])
                corner = min(np.hypot(*np.subtract(point, tip)) for tip in tips) < other.section.b
                if corner:
                    found.add(beam.id)
                if corner or beam.supports[1 - end] is None:
                    found.add(other.id)
    return found


def _stations(line: BeamLine, index: int, analysis: Analysis) -> tuple[Array, Indices, Array]:
    """Distances along the line, with the element and the place on it of each."""
    frame, beam = analysis.frame, line.spans[index]
    pieces = np.array(frame.pieces[beam.id])
    starts = line.distance(beam.start) + np.append(0, frame.elements.lengths[pieces].cumsum()[:-1])
    x = np.linspace(*line.clear_span(index), STATIONS)
    taken = 0
    for joint in starts[1:]:  # the shear jumps here, so a station goes to each side
        after = max(int(np.searchsorted(x, joint)), taken + 2)
        if after < STATIONS - 1:
            x[after - 1 : after + 1] = joint - 1e-6, joint + 1e-6
            taken = after
    x.sort()
    piece = (np.searchsorted(starts, x, side="right") - 1).clip(0)
    return x, pieces[piece], x - starts[piece]


def _service_factors(analysis: Analysis) -> Array:
    """The quasi-permanent combination, then the characteristic ones, EN 1990 6.5.3."""
    combinations = analysis.combinations
    rare = combinations.factors / analysis.basis.annex.factors.gamma_Q
    rare[:, np.isin(combinations.cases, (PERMANENT, EARTH))] = 1.0
    rare[:, np.isin(combinations.cases, SWAY)] = 0.0
    return np.vstack([combinations.quasi_permanent, np.unique(rare, axis=0)])


def _batch(
    placed: Sequence[tuple[BeamLine, int]],
    analysis: Analysis,
    twisted: Collection[str],
    ties: Mapping[str, TieActions],
) -> dict[str, SpanForces]:
    beams = [line.spans[index] for line, index in placed]
    stations = [_stations(line, index, analysis) for line, index in placed]
    x, element, distance = (np.array(column) for column in zip(*stations, strict=True))
    static = analysis.static.at(element, distance) * SECTION_FORCES
    ultimate = np.tensordot(analysis.combinations.factors, static, 1)
    gravity = np.tensordot(analysis.combinations.quasi_permanent, static, 1)
    shaken = analysis.seismic.response.at(element, distance) * SECTION_FORCES
    for i, beam in enumerate(beams):
        # The faces get the moments of the pads' centres, since these bars carry them there.
        if beam.id in ties and (ends := ties[beam.id].moments) is not None:
            shaken[:, i, :, M_H] += KNM * np.linspace(ends[:, 0], ends[:, 1], STATIONS).T
            shaken[:, i, :, V_H] += KN * np.diff(ends) / beam.length
    peak = analysis.seismic.earthquake.peak(shaken)
    for i, beam in enumerate(beams):
        if beam.id in ties:  # EN 1998-1 5.8.1(2) and EN 1998-5 5.4.1.2(6)
            peak[i] *= COMMON_FOUNDATION if analysis.basis.ductility.ductile else 1.0
            peak[i, :, N] += KN * ties[beam.id].force
    high, low = (np.concatenate([ultimate, [gravity + sign * peak]]) for sign in (1, -1))
    size = np.maximum(high, -low)
    extra, torque = _chord_moments(beams, size, (-low[..., N]).clip(0), analysis, twisted)

    moments = np.stack([extra - low[..., M_H], extra + high[..., M_H]], axis=2)
    shears = np.stack([high[..., V_H], -low[..., V_H]], axis=2)
    last = len(ultimate)
    moment_cause, shear_cause = (
        np.where(a.argmax(axis=0) == last, -1, a.argmax(axis=0)) for a in (moments, shears)
    )
    moment, envelope = moments.max(axis=0).clip(0), shears.max(axis=0) * [[1], [-1]]
    held = np.array([[name is not None for name in beam.supports] for beam in beams])
    fixity = PARTIAL_FIXITY * moment[:, 1].max(axis=1, keepdims=True) * held
    moment[:, 0, [0, -1]] = np.maximum(moment[:, 0, [0, -1]], fixity)
    in_service = np.tensordot(_service_factors(analysis), static[..., M_H], 1)
    service = np.array([[m[0], m[1:].max(axis=0)] for m in (-in_service, in_service)]).clip(0)
    x = x * MM
    chord = np.diff(gravity[:, [0, -1], M_H]) / np.diff(x[:, [0, -1]])
    compression, lateral = high[..., N].max(axis=(0, 2)), size[..., V_B].max(axis=(0, 2))
    return {
        beam.id: SpanForces(
            x[i],
            moment[i],
            moment_cause[i],
            envelope[i],
            shear_cause[i],
            gravity[i, :, V_H] - chord[i],
            moments[last, i][:, [0, -1]].T,
            service[:, :, i],
            float(compression[i]),
            float(lateral[i]),
            torque[i],
            beam.id in ties,
        )
        for i, beam in enumerate(beams)
    }


def _chord_moments(
    beams: Sequence[Beam], size: Array, tension: Array, analysis: Analysis, twisted: Collection[str]
) -> tuple[Array, Array]:
    """Tension, bending in plan and torsion load both chords, and count as the moment that would.

    Also gives the torque (beams, stations) that is designed for.
    """
    basis = analysis.basis
    inset = basis.cover + BAR_INSET
    b, h = np.array([(beam.section.b, beam.section.h) for beam in beams]).T * MM
    tubes = [Tube.of(width, depth, inset) for width, depth in zip(b, h, strict=True)]
    threshold = [
        tube.cracking_torque(basis.concrete(beam.material))
        * (NEEDED_TORQUE if beam.id in twisted else ANY_TORQUE)
        for tube, beam in zip(tubes, beams, strict=True)
    ]
    torque = size[..., T] * (size[..., T].max(axis=(0, 2)) > threshold)[:, None]
    pull = np.array([tube.longitudinal_force(TORSION_STRUT) for tube in tubes])[:, None]
    chords = (tension + torque * pull) / 2 + size[..., M_B] / (b - 2 * inset).clip(b / 3)[:, None]
    return chords * shear.LEVER_ARM * h[:, None], torque.max(axis=0)
