"""The bending resistance of one section in a thousand samples at once.

A sample's outline is the nominal one stretched, so its concrete force is the nominal one scaled.
The section engine therefore integrates the concrete once, at every stage of failure. Each sample
then finds its own stage, with its own bars, whose steel may harden.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from ...model.arrays import Array, Indices
from ..materials import Concrete, Steel
from ..section.resultants import FIRST_STAGE, LAST_STAGE, resultants, strain_planes
from ..section.stack import Stack

Corners: TypeAlias = tuple[tuple[float, float], ...]  # anticlockwise: across, then level
Sampled: TypeAlias = Array | float

HALVINGS = 9  # 512 intervals leave a moment within 0.02% of the engine's own root
# Closer where the compressed zone is shallow, as under a flange.
STAGES = (2 * np.linspace(0, 1, 2**HALVINGS + 1) ** 2).clip(FIRST_STAGE, LAST_STAGE)
PLATEAU = 2  # yield strains, after which steel hardens


class SteelLaw(NamedTuple):
    """Elastic, flat, then rising to `fu` at `eps_su`."""

    fy: Sampled
    Es: Sampled
    fu: Sampled | None = None
    eps_su: Sampled = 1.0


@dataclass(frozen=True)
class Confined(Concrete):
    """Concrete with the strains of a confined core."""

    strains: tuple[float, float] = (0.002, 0.0035)

    @property
    def eps_c2(self) -> float:
        return self.strains[0]

    @property
    def eps_cu2(self) -> float:
        return self.strains[1]


@dataclass(frozen=True, eq=False)
class SampledSection:
    """The upper side is compressed, and moments are about level 0."""

    outline: Corners
    concrete: Concrete  # for the shape of its stress block alone
    fc: Sampled  # the stress block's peak
    steel: SteelLaw
    levels: Array  # (layers, samples)
    areas: Array
    wider: Sampled = 1.0  # than the outline
    deeper: Sampled = 1.0

    def inverted(self) -> Self:
        return replace(self, outline=turned(self.outline, 2), levels=-self.levels)

    def resistance(self, N: Sampled) -> Array:
        """M_R, which is nothing where the section cannot carry N."""
        return self.at_failure(N)[0]

    def at_failure(self, N: Sampled) -> tuple[Array, Array]:
        """M_R, and the depth of the neutral axis, which stops at the far face."""
        block = _block(self.outline, self.concrete)
        force = self.fc * self.wider * self.deeper
        levels = self.levels / self.deeper

        def bar_forces(stage: Indices) -> Array:
            strain = block.strain[stage] + block.curvature[stage] * levels
            return _stress(strain, self.steel) * self.areas

        low = np.zeros(np.broadcast(force, N, levels[0], self.areas[0]).shape, dtype=np.intp)
        for step in 2 ** np.arange(HALVINGS)[::-1]:
            middle = low + step
            low += step * (force * block.N[middle] + bar_forces(middle).sum(axis=0) < N)
        (N_0, M_0), (N_1, M_1) = (
            (
                force * block.N[stage] + bars.sum(axis=0),
                force * block.M[stage] * self.deeper + (bars * self.levels).sum(axis=0),
            )
            for stage, bars in ((low, bar_forces(low)), (low + 1, bar_forces(low + 1)))
        )
        share = (N - N_0) / np.maximum(N_1 - N_0, 1e-9)
        moment = np.where((share >= 0) & (share <= 1), M_0 + share * (M_1 - M_0), 0.0)
        stage = STAGES[low] + share.clip(0, 1) * (STAGES[low + 1] - STAGES[low])
        return moment.clip(0), stage.clip(max=1) * block.height * self.deeper


def turned(outline: Corners, quarters: int) -> Corners:
    """By right angles, anticlockwise."""
    for _ in range(quarters):
        outline = tuple((-level, across) for across, level in outline)
    return outline


class _Block(NamedTuple):
    """By stage: the concrete's resultants for a peak stress of 1, and the plane of strain."""

    N: Array
    M: Array
    strain: Array  # at level 0
    curvature: Array
    height: float


@lru_cache(maxsize=2048)
def _block(outline: Corners, concrete: Concrete) -> _Block:
    corners, count = np.array(outline).T, len(STAGES)
    vertices = np.repeat(corners[..., None], count, axis=2)
    plain = Stack(vertices, np.zeros((2, 1, count)), np.zeros((1, count)), concrete, Steel())
    N, _, M = resultants(plain, np.full(count, np.pi / 2), STAGES)
    pivot, curvature = strain_planes(plain, np.full(count, np.pi / 2), STAGES)
    strain, height = concrete.eps_c2 - curvature * pivot, float(np.ptp(corners[1]))
    return _Block(N / concrete.fcd, M / concrete.fcd, strain, curvature, height)


def _stress(strain: Array, law: SteelLaw) -> Array:
    size = np.abs(strain)
    stress = np.minimum(law.Es * size, law.fy)
    if law.fu is not None:
        start = PLATEAU * law.fy / law.Es
        hardened = np.minimum(np.maximum(size - start, 0.0), law.eps_su - start)
        stress += (law.fu - law.fy) / (law.eps_su - start) * hardened
    return np.asarray(np.copysign(stress, strain))
