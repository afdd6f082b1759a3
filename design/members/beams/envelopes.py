"""The envelopes of a beam's forces, from face to face. Distances run along its beam line."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....model.arrays import Array, Indices
from ....model.building import Beam
from ....model.frame import Frame
from ....model.mechanics.response import M_B, M_H, V_B, V_H, N, T
from ....model.spans import BeamLine
from ...actions.combinations import Combinations
from ...actions.gravity import PERMANENT
from ...actions.lateral import EARTH, SWAY
from ...analysis import Analysis
from ...ec2 import shear
from ...ec2.torsion import Tube
from ...ec7 import COMMON_FOUNDATION
from ..footings.ties import TieActions, tie_actions
from ..units import KN, KNM, MM, SECTION_FORCES

STATIONS = 25
BATCH = 32  # spans whose forces are held in memory at once
BESIDE = 1e-6  # m from a joint of two elements, to be surely on one of them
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


def envelopes(lines: Sequence[BeamLine], analysis: Analysis) -> dict[str, SpanForces]:
    placed = [(line, index) for line in lines for index in range(len(line.spans))]
    twisted, ties = _twisted_for_equilibrium(analysis), tie_actions(analysis)
    in_service = _service_factors(analysis)
    found: dict[str, SpanForces] = {}
    for first in range(0, len(placed), BATCH):
        found |= _batch(placed[first : first + BATCH], analysis, twisted, ties, in_service)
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


def _stations(placed: Sequence[tuple[BeamLine, int]], frame: Frame) -> tuple[Array, Indices, Array]:
    """(spans, stations): distances along the line, with the element and the place on it of each."""
    first, last = np.array([line.clear_span(index) for line, index in placed]).T
    x = np.ascontiguousarray(np.linspace(first, last, STATIONS, axis=1))
    element, start = np.empty(x.shape, dtype=np.intp), np.empty(x.shape)
    for row, (line, index) in enumerate(placed):
        beam = line.spans[index]
        pieces, origin = frame.pieces[beam.id], line.distance(beam.start)
        if len(pieces) == 1:
            element[row], start[row] = pieces[0], origin
            continue
        starts = origin + np.append(0, frame.elements.lengths.take(pieces).cumsum()[:-1])
        _straddle(x[row], starts[1:])
        piece = (np.searchsorted(starts, x[row], side="right") - 1).clip(0)
        element[row], start[row] = np.take(pieces, piece), starts[piece]
    return x, element, x - start


def _straddle(x: Array, joints: Array) -> None:
    """The shear jumps between two elements, so a station is moved to each side."""
    taken = 0
    for joint in joints:
        after = max(int(np.searchsorted(x, joint)), taken + 2)
        if after < STATIONS - 1:
            x[after - 1 : after + 1] = joint - BESIDE, joint + BESIDE
            taken = after
    x.sort()


def _service_factors(analysis: Analysis) -> Array:
    """The quasi-permanent combination, then the characteristic ones, EN 1990 6.5.3."""
    combinations = analysis.combinations
    rare = combinations.factors / analysis.basis.annex.factors.gamma_Q
    rare[:, np.isin(combinations.cases, (PERMANENT, EARTH))] = 1.0
    rare[:, np.isin(combinations.cases, SWAY)] = 0.0
    return np.vstack([combinations.quasi_permanent, np.unique(rare, axis=0)])


class _Combined:
    """The forces of the ultimate combinations, and last those of the seismic one.

    Each method gives one force as (combinations, beams, stations).
    """

    def __init__(self, static: Array, peak: Array, combinations: Combinations) -> None:
        self.peak = peak
        self.gravity = np.tensordot(combinations.quasi_permanent, static, 1)
        self._signed = [
            np.concatenate(
                [np.tensordot(combinations.factors, static[..., f], 1), [self.gravity[..., f]]]
            )
            for f in range(static.shape[-1])
        ]

    def towards(self, force: int, sense: int) -> Array:
        return self._shaken(sense * self._signed[force], force)

    def size(self, force: int) -> Array:
        return self._shaken(np.abs(self._signed[force]), force)

    def _shaken(self, values: Array, force: int) -> Array:
        values[-1] += self.peak[..., force]
        return values


def _greatest(sides: Sequence[Array]) -> tuple[Array, Indices]:
    """(beams, 2 sides, stations), and the combination that gives each: -1 for the last."""
    greatest = [side.max(axis=0) for side in sides]
    causes = [(side == most).argmax(axis=0) for side, most in zip(sides, greatest, strict=True)]
    cause = np.stack(causes, axis=1)
    return np.stack(greatest, axis=1), np.where(cause == len(sides[0]) - 1, -1, cause)


def _seismic_peaks(
    beams: Sequence[Beam], shaken: Array, analysis: Analysis, ties: Mapping[str, TieActions]
) -> Array:
    tied = [(i, beam, ties[beam.id]) for i, beam in enumerate(beams) if beam.id in ties]
    for i, beam, tie in tied:
        # The faces get the moments of the pads' centres, since these bars carry them there.
        if (ends := tie.moments) is not None:
            shaken[:, i, :, M_H] += KNM * np.linspace(ends[:, 0], ends[:, 1], STATIONS).T
            shaken[:, i, :, V_H] += KN * np.diff(ends) / beam.length
    peak = analysis.seismic.earthquake.peak(shaken)
    for i, _, tie in tied:  # EN 1998-1 5.8.1(2) and EN 1998-5 5.4.1.2(6)
        peak[i] *= COMMON_FOUNDATION if analysis.basis.ductility.ductile else 1.0
        peak[i, :, N] += KN * tie.force
    return peak


def _batch(
    placed: Sequence[tuple[BeamLine, int]],
    analysis: Analysis,
    twisted: Collection[str],
    ties: Mapping[str, TieActions],
    service_factors: Array,
) -> dict[str, SpanForces]:
    beams = [line.spans[index] for line, index in placed]
    x, element, distance = _stations(placed, analysis.frame)
    static = analysis.static.at(element, distance) * SECTION_FORCES
    shaken = analysis.seismic.response.at(element, distance) * SECTION_FORCES
    combined = _Combined(
        static, _seismic_peaks(beams, shaken, analysis, ties), analysis.combinations
    )
    extra, torque = _chord_moments(beams, combined, analysis, twisted)
    moments = [extra + combined.towards(M_H, sense) for sense in (-1, 1)]
    moment, moment_cause = _greatest(moments)
    envelope, shear_cause = _greatest([combined.towards(V_H, sense) for sense in (1, -1)])
    moment, envelope, gravity = moment.clip(0), envelope * [[1], [-1]], combined.gravity
    at_faces = np.stack([side[-1][:, [0, -1]] for side in moments], axis=-1)
    held = np.array([[name is not None for name in beam.supports] for beam in beams])
    fixity = PARTIAL_FIXITY * moment[:, 1].max(axis=1, keepdims=True) * held
    moment[:, 0, [0, -1]] = np.maximum(moment[:, 0, [0, -1]], fixity)
    in_service = np.tensordot(service_factors, static[..., M_H], 1)
    service = np.array([[m[0], m[1:].max(axis=0)] for m in (-in_service, in_service)]).clip(0)
    x = x * MM
    chord = np.diff(gravity[:, [0, -1], M_H]) / np.diff(x[:, [0, -1]])
    compression = combined.towards(N, 1).max(axis=0).max(axis=1)
    free_shear, lateral = gravity[..., V_H] - chord, combined.size(V_B).max(axis=0).max(axis=1)
    return {
        beam.id: SpanForces(
            x[i],
            moment[i],
            moment_cause[i],
            envelope[i],
            shear_cause[i],
            free_shear[i],
            at_faces[i],
            service[:, :, i],
            float(compression[i]),
            float(lateral[i]),
            torque[i],
            beam.id in ties,
        )
        for i, beam in enumerate(beams)
    }


def _chord_moments(
    beams: Sequence[Beam], combined: _Combined, analysis: Analysis, twisted: Collection[str]
) -> tuple[Array, Array]:
    """Tension, bending in plan and torsion load both chords, and count as the moment that would.

    Also gives the torque (beams, stations) that is designed for.
    """
    basis = analysis.basis
    inset = basis.cover + BAR_INSET
    sizes = [(beam.section.b * MM, beam.section.h * MM) for beam in beams]
    (b, h), tubes = np.array(sizes).T, [Tube.of(*size, inset) for size in sizes]
    threshold = [
        tube.cracking_torque(basis.concrete(beam.material))
        * (NEEDED_TORQUE if beam.id in twisted else ANY_TORQUE)
        for tube, beam in zip(tubes, beams, strict=True)
    ]
    torque, tension = combined.size(T), combined.towards(N, -1).clip(0)
    torque *= (torque.max(axis=0).max(axis=1) > threshold)[:, None]
    pull = np.array([tube.longitudinal_force(TORSION_STRUT) for tube in tubes])[:, None]
    chords = (tension + torque * pull) / 2 + combined.size(M_B) / (b - 2 * inset).clip(b / 3)[
        :, None
    ]
    return chords * shear.LEVER_ARM * h[:, None], torque.max(axis=0)
