"""The combinations that a block is checked for, with the capacity design of EN 1998-1 4.4.2.6."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import numpy as np
import shapely

from ....model.arrays import Array, Indices
from ... import ec7
from ...actions.combinations import Combiner
from ...actions.gravity import PERMANENT, SNOW
from ...analysis import Analysis
from .blocks import stems
from .loads import Load, transfer

PAD_ANGLES, SHARED_ANGLES = 24, 8  # directions in plan in which the earthquake is probed
LARGEST_CORE = 10.0  # m across: a larger wall with columns in it is their common foundation
FEW_STEMS, ALL_BUT = 12, 0.002  # on a larger raft, a force may be missed by this share of its load
NUDGE = 1e-3  # of shear in each probe, so that one finds a direction where its own effect is nil


class Situation(IntEnum):
    LASTING = 0
    SERVICE = 1
    ULTIMATE = 2
    SEISMIC = 3


@dataclass(frozen=True, eq=False)
class Actions:
    names: tuple[str, ...]
    situation: Indices  # (cases,)
    forces: Array  # (cases, loads, 6), each about its load's point
    weight: Array  # (cases,): the factor on the footing's own weight
    factor: float = 0.0  # on the earthquake

    def only(self, cases: Indices) -> "Actions":
        names = tuple(self.names[i] for i in cases.tolist())
        return Actions(
            names, self.situation[cases], self.forces[cases], self.weight[cases], self.factor
        )

    def total(self, loads: Sequence[Load], about: Array) -> Array:
        """(cases, 6)."""
        matrix = np.array([transfer(load.point - about) for load in loads]).reshape(-1, 6)
        return np.asarray(self.forces.reshape(len(self.names), len(matrix)) @ matrix)

    def governing(self, loads: Sequence[Load], about: Array, size: float) -> "Actions":
        """Without the ultimate combinations that are extreme in nothing."""
        ultimate = np.flatnonzero(self.situation == Situation.ULTIMATE)
        kept = self.situation != Situation.ULTIMATE
        pull = np.abs(self.forces[ultimate, :, 2])
        overall = self.total(loads, about)[ultimate] @ _leaning(SHARED_ANGLES, size).T
        kept[ultimate[np.append(pull.argmax(axis=0), overall.argmax(axis=0))]] = True
        return self.only(np.flatnonzero(kept))


def seismic_factor(
    loads: Sequence[Load], overstrength: Mapping[str, float], analysis: Analysis
) -> float:
    """γ_Rd·Ω. `overstrength` gives Ω by column or wall."""
    q = max(direction.behaviour.q for direction in analysis.seismic.directions)
    if analysis.basis.settings.seismic.ductility == "DCL":
        return 1.0  # 4.4.2.6(3)
    uprights = [load for load in loads if load.upright]
    if any(load.tied for load in loads) or not _one_element(uprights):
        return min(ec7.COMMON_FOUNDATION, q)
    walls = [load for load in uprights if load.member.kind == "wall"]  # they hold their columns
    return ec7.capacity_factor(max(overstrength.get(x.member.id, q) for x in walls or uprights), q)


def _one_element(uprights: Sequence[Load]) -> bool:
    """One column or wall, or several that are cast together as a wall or core."""
    if len({load.member.id for load in uprights}) == 1:
        return True
    found = stems(uprights)
    if len(found) != 1:
        return False
    return bool(2 * shapely.minimum_bounding_radius(found[0].region) <= LARGEST_CORE)


class Combining:
    """Holds what is the same for every block."""

    def __init__(self, analysis: Analysis) -> None:
        self._earthquake = analysis.seismic.earthquake
        combinations = analysis.combinations
        combiner = Combiner(combinations.cases, analysis.basis)
        lasting = combinations.quasi_permanent
        service = np.maximum(lasting, combiner.imposed() + combiner.snow.psi0 * combiner.on(SNOW))
        self._factors = np.vstack([lasting, service, combinations.factors])
        self._names = ("G + ψ2 Q", "G + Q", *combinations.names)
        self._weight = self._factors[:, combinations.cases.index(PERMANENT)]

    def actions(self, loads: Sequence[Load], about: Array, size: float, factor: float) -> Actions:
        """`about` is the middle of the underside, and `size` a side of the footing."""
        static = np.array([self._factors @ load.static for load in loads])
        static = static.reshape(len(loads), len(self._names), 6).transpose(1, 0, 2)
        seismic = static[:1] + factor * self._shaken(loads, about, size) if loads else static[:0]
        situation = np.arange(len(static)).clip(max=Situation.ULTIMATE)
        return Actions(
            (*self._names, *[f"G + ψ2 Q ± {factor:.2f} E"] * len(seismic)),
            np.append(situation, [Situation.SEISMIC] * len(seismic)).astype(np.intp),
            np.concatenate([static, seismic]),
            np.append(self._weight, np.ones(len(seismic))),
            factor,
        )

    def _shaken(self, loads: Sequence[Load], about: Array, size: float) -> Array:
        """(probes, loads, 6): forces that act together when one effect is at its peak."""
        totals = np.array([transfer(load.point - about) for load in loads])
        groups = stems(loads)
        if len(groups) == 1:
            probes = np.vstack([_leaning(PAD_ANGLES, size), _sliding(PAD_ANGLES, size)])
            normals = np.einsum("lij,pj->pli", totals, probes)
        else:
            probes = np.vstack([_leaning(SHARED_ANGLES, size), _sliding(SHARED_ANGLES, size)])
            own = np.zeros((len(groups), len(loads), 6))
            for row, stem in zip(own, groups, strict=True):
                row[list(stem.loads), 2] = 1.0
            normals = np.concatenate([np.einsum("lij,pj->pli", totals, probes), own, -own])
        normals[..., 0] += NUDGE
        values = np.stack([load.shaken for load in loads], axis=1).reshape(-1, 1, 6 * len(loads))
        found = self._earthquake.concurrent(values, normals.reshape(1, len(normals), -1))
        found = found.reshape(normals.shape)
        return found if len(groups) <= FEW_STEMS else self._fewer(found, own, loads)

    def _fewer(self, states: Array, own: Array, loads: Sequence[Load]) -> Array:
        """Without the probe of any stem whose force another state all but reaches."""
        lasting = np.array([self._factors[0] @ load.static for load in loads])
        general, own = len(states) - 2 * len(own), np.concatenate([own, -own])
        reach = np.tensordot(own, states, ((1, 2), (1, 2)))  # (probes, states)
        wanted = reach[:, general:].diagonal() - ALL_BUT * np.abs(np.tensordot(own, lasting, 2))
        kept, reached = list(range(general)), reach[:, :general].max(axis=1)
        for probe in range(len(own)):
            if reached[probe] < wanted[probe]:
                kept.append(general + probe)
                reached = np.maximum(reached, reach[:, general + probe])
        return np.asarray(states[kept])


def _leaning(angles: int, size: float) -> Array:
    """(probes, 6): overturning, with more or less weight, and the weight alone."""
    probes = _around(angles, 3, 3).copy()
    probes[:, 2] = np.tile((-size / 3, 0.0, size / 3), angles)
    return np.vstack([probes, (0, 0, 1, 0, 0, 0), (0, 0, -1, 0, 0, 0)])


def _sliding(angles: int, size: float) -> Array:
    """(probes, 6): shear with the least weight, and with either sense of torque."""
    probes = _around(angles, 2, 0).copy()
    probes[:, 2], probes[:, 5] = 0.5, np.tile((-1 / size, 1 / size), angles)
    return probes


@cache
def _around(angles: int, each: int, first: int) -> Array:
    """`each` rows for every direction in plan, with its cosine and sine from column `first`."""
    turns = np.repeat(np.arange(angles) * 2 * np.pi / angles, each)
    probes = np.zeros((len(turns), 6))
    probes[:, first], probes[:, first + 1] = np.cos(turns), np.sin(turns)
    return probes
