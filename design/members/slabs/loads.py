"""The frame's floor loads, put on a deck, and the worst of their patterns."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import NamedTuple, Self

import numpy as np
import shapely

from ....model.arrays import Array, Indices, Mask
from ....model.building import Beam, Member
from ....model.floors import TOUCH
from ....model.loading.patches import Patch
from ....model.plates.decks import Deck
from ....model.plates.points import scatter
from ...actions.combinations import Combiner
from ...actions.gravity import PERMANENT, SNOW
from ...analysis import Analysis
from ...ec2.ribs import CONCENTRATED
from .raster import Raster

# A deck's cases: permanent load, snow, imposed load on the supports, then on each set of bays.
WEIGHT, SNOWFALL, IMPOSED = range(3)
BAY_SETS = 12  # bays that share a case are at least three apart


@dataclass(frozen=True)
class Envelope:
    """The greatest of a result (..., cases, points), with imposed load on any bays.

    EN 1990 Eq. (6.10), (6.14) and (6.16). A deck with several uses takes the largest ψ of any.
    """

    gamma_G: tuple[float, float]
    gamma_Q: float
    psi0: tuple[float, float]  # of snow, and of imposed load
    psi2: tuple[float, float]

    @property
    def name(self) -> str:
        return f"{self.gamma_G[0]:g} G + {self.gamma_Q:g} (Q, S), worst pattern"

    @staticmethod
    def summed(values: Array) -> Array:
        """With the adverse imposed cases as one. It has the same envelopes, and they cost less."""
        imposed = np.maximum(values[..., IMPOSED:, :], 0.0).sum(axis=-2, keepdims=True)
        return np.concatenate([values[..., :IMPOSED, :], imposed], axis=-2)

    def ultimate(self, values: Array) -> Array:
        weight = np.maximum(*(gamma * values[..., WEIGHT, :] for gamma in self.gamma_G))
        return np.asarray(weight + self.gamma_Q * self._variable(values))

    def characteristic(self, values: Array) -> Array:
        return values[..., WEIGHT, :] + self._variable(values)

    def lasting(self, values: Array) -> Array:
        snow, imposed = self._adverse(values)
        return values[..., WEIGHT, :] + self.psi2[0] * snow + self.psi2[1] * imposed

    def _variable(self, values: Array) -> Array:
        snow, imposed = self._adverse(values)
        return np.asarray(np.maximum(imposed + self.psi0[0] * snow, snow + self.psi0[1] * imposed))

    @staticmethod
    def _adverse(values: Array) -> tuple[Array, Array]:
        adverse = np.maximum(values[..., SNOWFALL:, :], 0.0)
        return adverse[..., 0, :], adverse[..., 1:, :].sum(axis=-2)


class PointLoads(NamedTuple):
    points: Array
    forces: Array
    case: Indices
    cases: int
    local: Mask  # walls, stairs and the like: not part of a pressure all over a panel

    def only(self, kept: Mask) -> "PointLoads":
        points, forces, case, cases, local = self
        return PointLoads(points[kept], forces[kept], case[kept], cases, local[kept])


@dataclass(frozen=True, eq=False)
class DeckLoads:
    deck: Deck
    patches: Sequence[Patch]
    analysis: Analysis

    @classmethod
    def on(cls, deck: Deck, on_storey: Sequence[Patch], analysis: Analysis) -> Self:
        """What goes to the deck's supports, and what lies on it and goes elsewhere."""
        held = {member.id for member in deck.supports}
        others = [patch for patch in on_storey if patch.carrier.member.id not in held]
        within = shapely.point_on_surface([patch.region for patch in others])
        off = {id(patch) for patch in compress(others, ~shapely.intersects(deck.panels, within))}
        patches = [patch for patch in on_storey if id(patch) not in off]
        return cls(deck, patches, analysis)

    @cached_property
    def kinds(self) -> list[int]:
        known = {PERMANENT: WEIGHT, SNOW: SNOWFALL}
        return [known.get(name, IMPOSED) for name in self.analysis.combinations.cases]

    @cached_property
    def envelope(self) -> Envelope:
        basis = self.analysis.basis
        combiner, factors = Combiner(self.analysis.combinations.cases, basis), basis.annex.factors
        used = list({patch.case for patch in self.patches})
        psi0, psi2 = (float(combiner.imposed(psi)[used].max(initial=0)) for psi in ("psi0", "psi2"))
        gamma_G, snow = (factors.gamma_G, factors.gamma_G_inf), combiner.snow
        return Envelope(gamma_G, factors.gamma_Q, (snow.psi0, psi0), (snow.psi2, psi2))

    @cached_property
    def concentrated(self) -> float:
        """The design value of Q_k, in kN, for the heaviest use that the deck has."""
        cases = self.analysis.combinations.cases
        used = {cases[patch.case] for patch in self.patches if self.kinds[patch.case] == IMPOSED}
        loads = (CONCENTRATED.get(name.removeprefix("Q ")[0], 0.0) for name in used)
        return self.envelope.gamma_Q * max(loads, default=0.0)

    def signature(self) -> Hashable:
        regions = {id(patch.region): patch.region for patch in self.patches}
        figures = np.array(list(regions.values()), dtype=object)
        centres = shapely.get_coordinates(shapely.centroid(figures))
        facts = np.column_stack([shapely.bounds(figures), centres, shapely.area(figures)])
        known = dict(zip(regions, map(tuple, facts.round(4).tolist()), strict=True))
        rows = (
            (self.kinds[patch.case], known[id(patch.region)], round(patch.pressure, 4))
            for patch in self.patches
        )
        return self.envelope, self.concentrated, frozenset(Counter(rows).items())

    def as_points(self, raster: Raster, pitch: float) -> PointLoads:
        pressures: dict[int, Array] = defaultdict(lambda: np.zeros(3))
        for patch in self.patches:  # the cases on one catchment share its region
            pressures[id(patch.region)][self.kinds[patch.case]] += patch.pressure
        patches = list({id(patch.region): patch for patch in self.patches}.values())
        points, areas, region = scatter([patch.region for patch in patches], pitch)
        off = ~shapely.intersects_xy(self.deck.plan, points)
        carriers = [patches[index].carrier.member for index in region[off]]
        points[off], kept = self._landings(points[off], carriers)
        areas[off] *= kept
        forces = np.reshape(list(pressures.values()), (-1, 3))[region] * areas[:, None]
        point, kind = np.nonzero(forces)
        patterned = self.analysis.basis.settings.loads.pattern
        sets = _bay_sets(raster) if patterned else np.zeros_like(raster.slab)
        case = kind + (kind == IMPOSED) * sets[raster.squares(points[point])]
        whole = {
            id(part.region) for part in self.analysis.frame.floors[self.deck.storey].catchments
        }
        partial = np.array([id(patch.region) not in whole for patch in patches], dtype=bool)
        down, cases = forces[point, kind], IMPOSED + 1 + int(sets.max())
        local = (partial[region] | off)[point] & (down > 0)
        return PointLoads(points[point], down, case, cases, local)

    def _landings(self, points: Array, carriers: list[Member]) -> tuple[Array, Array]:
        """Where load that is off the deck comes onto it, and whether it does.

        A stair bears on the nearest edge. Another deck bears on nothing here but a beam.
        """
        deck, spots = self.deck, np.asarray(shapely.points(points))
        others = [s.outline for s in self.analysis.frame.building.slabs if s.storey == deck.storey]
        elsewhere = np.isin(
            np.arange(len(points)), shapely.STRtree(others).query(spots, "intersects")[0]
        )
        landings = np.asarray(shapely.get_point(shapely.shortest_line(deck.plan, spots), 0))
        beams = [(i, member) for i, member in enumerate(carriers) if isinstance(member, Beam)]
        if beams:
            own = np.array([index for index, _ in beams])
            footprints, axes = np.array([(b.footprint, b.axis) for _, b in beams], dtype=object).T
            on_beam = elsewhere[own] | shapely.dwithin(footprints, landings[own], 2 * TOUCH)
            links = shapely.shortest_line(axes[on_beam], spots[own[on_beam]])
            landings[own[on_beam]], elsewhere[own] = shapely.get_point(links, 0), False
        return shapely.get_coordinates(landings), np.where(elsewhere, 0.0, 1.0)


def _bay_sets(raster: Raster) -> Indices:
    """From 1 for each square, or 0 off the slabs. Each bay joins the set that is farthest off."""
    bays = raster.bay
    bay = bays[raster.inside]
    sums = [np.bincount(bay, values) for values in raster.centres[raster.inside].T]
    centres = np.stack(sums, axis=1) / np.bincount(bay)[:, None]
    gaps = np.full((BAY_SETS, len(centres)), np.inf)
    sets = []
    for index, centre in enumerate(centres):
        sets.append(chosen := int(gaps[:, index].round(6).argmax()))
        gaps[chosen] = np.minimum(gaps[chosen], np.linalg.norm(centres - centre, axis=1))
    return np.asarray(np.array([*sets, -1])[bays] + 1)
