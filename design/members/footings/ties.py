"""Tie beams, EN 1998-5 5.4.1.2: which beams they are, their force, and what they join."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array, Indices
from ....model.building import BASE, Beam, Building, Column, Footing, Wall
from ....model.frame import GRAVITY
from ....model.graphs import components
from ....model.spans import beam_axes
from ... import ec7
from ...analysis import Analysis
from ...basis import Basis
from ..units import KN, MM
from .actions import Combining, seismic_factor
from .blocks import TOUCH, Block, blocks
from .ground import force_to_hold
from .guesses import likely_overstrength
from .loads import Load, ground_loads
from .sharing import shared_loads

LOW_SEISMICITY = 0.1  # a_g·S in g, EN 1998-1 3.2.1(4)
UNDERSIZE = 0.002  # m by which a section read from a model may fall short of its name
SPARE = 1.05  # on the force that holds a footing, since its overstrength is still a guess


def ties_needed(basis: Basis) -> bool:
    """5.4.1.2(3)."""
    ground, spectrum = basis.settings.site.ground, basis.spectrum
    calm = spectrum.ag * spectrum.S <= LOW_SEISMICITY * GRAVITY
    return not (ground == "A" or (ground == "B" and calm))


def _footing_under(name: str | None, building: Building) -> Footing | None:
    member = building.members.get(name or "")
    below: Sequence[str | None] = ()
    if isinstance(member, Column):
        below = (member.stands_on,)
    elif isinstance(member, Wall):
        below = member.stands_on
    found = (member, *(building.members.get(name or "") for name in below))
    return next((m for m in found if isinstance(m, Footing)), None)


def tie_beams(building: Building) -> dict[str, tuple[Footing, Footing]]:
    """The beams that run low between two footings, with those footings."""
    found = {}
    for beam in building.beams:
        first, second = (_footing_under(name, building) for name in beam.supports)
        if first and second and first is not second:
            soffit = max(beam.start[2], beam.end[2]) - beam.section.h
            underside = min(footing.top - footing.depth for footing in (first, second))
            if beam.storey == BASE or soffit - underside <= ec7.TIE_HEIGHT + 1e-6:
                found[beam.id] = first, second
    return found


class TieActions(NamedTuple):
    """What a tie beam takes in an earthquake, besides the forces of the frame's analysis."""

    force: float  # kN, of either sign
    moments: Array | None  # (seismic cases, 2 ends), kNm


@lru_cache(maxsize=1)  # the beams and the footings both ask
def tie_actions(analysis: Analysis) -> dict[str, TieActions]:
    building, basis = analysis.frame.building, analysis.basis
    ties = tie_beams(building)
    if not ties:
        return {}
    loads, moments = shared_loads(analysis)
    dragged = _dragged(loads, analysis)
    loads = [load for load in ground_loads(analysis) if load.upright]
    lasting, earthquake = analysis.combinations.quasi_permanent, analysis.seismic.earthquake
    by_member: dict[str, list[int]] = defaultdict(list)
    for index, load in enumerate(loads):
        by_member[load.member.id].append(index)
    heaviest: dict[str, float] = defaultdict(float)
    for name, own in by_member.items():
        if footing := _footing_under(name, building):
            gravity = -sum(lasting @ loads[i].static[:, 2] for i in own)
            shaken = earthquake.peak(np.sum([loads[i].shaken[:, 2] for i in own], axis=0))
            heaviest[footing.id] = max(heaviest[footing.id], float(gravity + shaken))
    ground, spectrum = basis.settings.site.ground, basis.spectrum
    unit = ec7.tie_force(ground, spectrum.ag / GRAVITY, spectrum.S, 1.0)
    return {
        name: TieActions(
            max(unit * sum(heaviest[f.id] for f in ends) / 2, dragged[name]), moments.get(name)
        )
        for name, ends in ties.items()
    }


def _dragged(loads: Sequence[Load], analysis: Analysis) -> dict[str, float]:
    """By tie, the shear that friction cannot take from a footing at either end, in kN."""
    building, basis = analysis.frame.building, analysis.basis
    tying = Tying(blocks(building.footings, loads), building, basis)
    combining, overstrength = Combining(analysis), likely_overstrength(loads, analysis)
    forces: dict[str, float] = defaultdict(float)
    for index, block in enumerate(tying.blocks):
        if not (block.loads and (beams := tying.beams(index))):
            continue
        factor = seismic_factor(block.loads, overstrength, analysis)
        actions = combining.actions(block.loads, block.centre, block.sides.min(), factor)
        total = actions.total(block.loads, block.centre)
        total[:, 2] -= actions.weight * block.weight(basis) * block.outline.area
        directions = [beam_axes(beam)[0, :2] for beam in beams]
        needed = SPARE * force_to_hold(total, actions, basis.settings.soil, directions)
        for beam in beams:
            most = ec7.LEAST_TIE_STEEL * beam.section.properties.area * basis.steel.fyd * MM**2 / KN
            forces[beam.id] = max(forces[beam.id], min(needed, most))
    return forces


@dataclass(frozen=True, eq=False)
class Tying:
    """How tie beams hold the blocks together."""

    blocks: Sequence[Block]
    building: Building
    basis: Basis

    @cached_property
    def _links(self) -> list[tuple[int, int, Beam]]:
        """Only concrete beams of the least section count, EN 1998-1 5.8.2(3)."""
        index = {f.id: i for i, block in enumerate(self.blocks) for f in block.footings}
        b, h = np.subtract(ec7.least_tie_section(len(self.building.storeys)), UNDERSIZE)
        ties = tie_beams(self.building)
        return [
            (index[first.id], index[second.id], beam)
            for beam in self.building.beams
            if beam.id in ties and beam.material.family == "concrete"
            if beam.section.b >= b and beam.section.h >= h
            for first, second in [ties[beam.id]]
            if first.id in index and second.id in index and index[first.id] != index[second.id]
        ]

    @cached_property
    def group(self) -> Indices:
        """A label for each block, shared by those that are tied together."""
        return components(len(self.blocks), [link[:2] for link in self._links])

    @cached_property
    def touching(self) -> list[list[int]]:
        """For each loaded block, the other loaded blocks that it touches, in order."""
        outlines = np.array([block.outline for block in self.blocks], dtype=object)
        found: list[list[int]] = [[] for _ in self.blocks]
        for i, j in sorted(shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH).T.tolist()):
            if i != j and self.blocks[i].loads and self.blocks[j].loads:
                found[i].append(j)
        return found

    @cached_property
    def _joined(self) -> Indices:
        """As `group`, with the blocks that touch."""
        pairs = [(i, j) for i, others in enumerate(self.touching) for j in others]
        return components(len(self.blocks), [*pairs, *(link[:2] for link in self._links)])

    def beams(self, block: int) -> list[Beam]:
        return [beam for first, second, beam in self._links if block in (first, second)]

    def adrift_from(self, index: int) -> Block | None:
        """The nearest block that nothing joins to this one, in a group at least as large."""
        label, own = self._joined, self.blocks[index].outline
        sizes = np.bincount(label, [len(block.stems) for block in self.blocks])
        apart = (label != label[index]) & (sizes[label] >= max(sizes[label[index]], 1))
        others = compress(self.blocks, apart)
        return min(others, key=lambda other: other.outline.distance(own), default=None)
