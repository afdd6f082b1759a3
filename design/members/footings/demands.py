"""What each block of footings must resist."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array
from ....model.building import Building, Footing
from ....model.spans import beam_axes
from ...analysis import Analysis
from ...basis import Basis
from ...checks import Check
from ...materials import Concrete
from ..columns.bending import end_resistances
from ..columns.cage import ColumnCage
from ..joints import FOOT, GREATEST
from ..units import KN, MM
from . import ground
from .actions import Actions, Combining, seismic_factor
from .blocks import TOUCH, Block, blocks
from .contact import Contact
from .effects import Flexure, Perimeter, Pressures, for_strength
from .loads import Load
from .pads import bearing_loads, pad_contact, pad_flexure
from .punching import Punching
from .rafts import Raft
from .sharing import shared_loads
from .ties import Tying, tie_actions, ties_needed

BARS_ALLOWED_FOR = 0.025  # m from the cover to the bars, in placing the sections for shear
GROUP_SIZE = 1e3  # m: so large that torque does not steer the search for a group's shear
OVERLAP = 0.05  # m²: footings that overlap by less only touch
THINNEST = 0.10  # m: a mesh with its cover does not fit in less


@dataclass(frozen=True, eq=False)
class Loading:
    """A block under its actions, solved when asked."""

    block: Block
    actions: Actions
    basis: Basis

    @property
    def concrete(self) -> Concrete:
        return self.basis.concrete(self.block.footings[0].material)

    @property
    def weight(self) -> float:
        return self.block.weight(self.basis)

    @property
    def reach(self) -> float:
        """The d, in metres, from which sections and perimeters are set out."""
        depth = self.block.depth
        return max(depth - self.basis.settings.soil.cover_mm / MM - BARS_ALLOWED_FOR, depth / 2)

    @cached_property
    def governing(self) -> Actions:
        block = self.block
        return self.actions.governing(block.loads, block.centre, block.sides.min())

    def solve(self) -> tuple[Contact, Flexure, list[Perimeter]]:
        block, actions, weight, d = self.block, self.governing, self.weight, self.reach
        if block.is_rigid:
            contact = pad_contact(block, actions, weight)
            net = _net(contact, actions, weight)
            flexure = pad_flexure(block, actions, net, d)
        else:
            settings = self.basis.settings
            modulus = KN * self.concrete.Ecm * settings.modelling.cracked_bending
            raft = Raft(block, actions, weight, modulus, ground.subgrade_modulus(settings.soil))
            contact, flexure = raft.contact, raft.flexure(d)
            net = _net(contact, actions, weight)
        punching = Punching(block, actions, contact, net)
        return contact, flexure, [p for stem in block.stems for p in punching.perimeters(stem, d)]

    @cached_property
    def _kept(self) -> tuple[Pressures, Flexure, list[Perimeter]]:
        """The pressure of every case at every point is large, and is not read again."""
        contact, flexure, perimeters = self.solve()
        return Pressures.of(contact, self.governing), flexure, perimeters

    @property
    def pressures(self) -> Pressures:
        return self._kept[0]

    @property
    def flexure(self) -> Flexure:
        return self._kept[1]

    @property
    def perimeters(self) -> list[Perimeter]:
        return self._kept[2]

    @cached_property
    def soil_checks(self) -> list[Check]:
        """All but sliding, which depends on the neighbours."""
        block, actions, weight = self.block, self.actions, self.weight
        loads = bearing_loads(block, actions, weight)
        checks = list(ground.stability(block.hull, loads, actions, weight * block.outline.area))
        if block.is_pad:
            checks += ground.effective_bearing(
                block.sides, loads, actions, self.basis.settings.soil
            )
        else:
            floor = any(footing.form == "raft" for footing in block.footings)
            checks += ground.peak_bearing(self.governing, self.pressures, self.basis, floor)
        if all(check.passes for check in checks):  # else they say better what is wrong
            checks.append(ground.balance(self.governing, self.pressures))
        return checks


def _net(contact: Contact, actions: Actions, weight: float) -> Array:
    """(cases, points): the soil's pressure less the footing's weight."""
    return contact.pressure - (actions.weight * weight * contact.stands)[:, None]


class FootingDemand(NamedTuple):
    loading: Loading
    sliding: tuple[Check, ...]
    gaps: tuple[str, ...]


class FootingDemands(NamedTuple):
    blocks: tuple[FootingDemand, ...]
    left_out: dict[str, str]  # by footing, the reason


def footing_demands(
    analysis: Analysis,
    column_cages: Sequence[ColumnCage] = (),
    wall_overstrength: Mapping[str, float] | None = None,
) -> FootingDemands:
    """`wall_overstrength` gives Ω = M_Rd / M_Ed at the foot of each wall that has bars."""
    building, basis = analysis.frame.building, analysis.basis
    if not building.footings or "footing" in basis.settings.design.by_others:
        return FootingDemands((), {})
    loads = shared_loads(analysis).loads
    combining = Combining(analysis)
    names = {footing.id for footing in building.footings}
    cages = [cage for cage in column_cages if cage.demand.column.stands_on in names]
    overstrength = {**_column_overstrength(cages), **(wall_overstrength or {})}
    loadings = []
    left_out: dict[str, str] = {}
    for block in blocks(building.footings, loads):
        factor = seismic_factor(block.loads, overstrength, analysis)
        actions = combining.actions(block.loads, block.centre, block.sides.min(), factor)
        if reason := _left_out(block, actions, building):
            left_out |= dict.fromkeys((footing.id for footing in block.footings), reason)
        else:
            loadings.append(Loading(block, actions, basis))
    tying = Tying([loading.block for loading in loadings], building, basis)
    sliding = sliding_checks(loadings, tying, combining, analysis)
    found = (
        FootingDemand(loading, sliding[index], tuple(_gaps(index, tying)))
        for index, loading in enumerate(loadings)
    )
    return FootingDemands(tuple(found), left_out)


def sliding_checks(
    loadings: Sequence[Loading], tying: Tying, combining: Combining, analysis: Analysis
) -> list[tuple[Check, ...]]:
    """Each block with the help of its ties, and each tied group as a common foundation."""
    soil, designed_for = analysis.basis.settings.soil, tie_actions(analysis)

    def ties(index: int) -> list[ground.Tie]:
        beams = tying.beams(index)
        return [ground.Tie(beam_axes(b)[0, :2], designed_for[b.id].force) for b in beams]

    def check(
        group: Sequence[Loading],
        loads: Sequence[Load],
        actions: Actions,
        ties: Sequence[ground.Tie] | None,
    ) -> Check:
        total = actions.total(loads, np.zeros(3))
        total[:, 2] -= actions.weight * sum(g.weight * g.block.outline.area for g in group)
        return ground.sliding(total, actions, soil, ties)

    together: dict[int, list[Check]] = {}
    for label in np.flatnonzero(np.bincount(tying.group) > 1).tolist():
        group = [loadings[i] for i in np.flatnonzero(tying.group == label).tolist()]
        loads = _loads(group)
        if loads:
            whole, factor = [reduce(Load.plus, loads)], seismic_factor(loads, {}, analysis)
            actions = combining.actions(whole, whole[0].point, GROUP_SIZE, factor)
            together[label] = [check(group, whole, actions, None)]
    return [
        (
            check([own], own.block.loads, own.actions, ties(i)),
            *together.get(int(tying.group[i]), ()),
        )
        for i, own in enumerate(loadings)
    ]


def _loads(group: Sequence[Loading]) -> list[Load]:
    return [load for loading in group for load in loading.block.loads]


def _column_overstrength(cages: Sequence[ColumnCage]) -> dict[str, float]:
    """Ω, the lesser M_Rd / M_Ed of the two planes at the foot, EN 1998-1 4.4.2.6(5)."""
    resistances = end_resistances(cages) if cages else {}
    found = {}
    for cage in cages:
        demand = cage.demand
        shaken = demand.earthquake.peak(demand.shaken[:, FOOT, 1:])
        M_Ed = (np.abs(demand.gravity[FOOT, 1:]) + shaken).clip(1.0)
        M_Rd = resistances[demand.column.id][FOOT, :, GREATEST]
        found[demand.column.id] = float((M_Rd / M_Ed).min())
    return found


def _left_out(block: Block, actions: Actions, building: Building) -> str:
    if any(footing.material.family != "concrete" for footing in block.footings):
        return "It is not of concrete, and only concrete is designed."
    if any(footing.form == "pile" for footing in block.footings) and not block.loads:
        return "Piles are not designed. The loads are given with their caps."
    if any(_is_pile_under(footing, block) for footing in building.footings):
        total = actions.total(block.loads, block.centre)[for_strength(actions)]
        N, V, M = -total[:, 2], np.hypot(*total[:, :2].T), np.hypot(*total[:, 3:5].T)
        return (
            "Piles and their caps are not designed. Without its own weight, the design loads at "
            f"the middle of its underside are N = {N.min():.0f} to {N.max():.0f} kN "
            f"(compression positive), V = {V.max():.0f} kN and M = {M.max():.0f} kNm."
        )
    if not block.loads and any(footing.form != "raft" for footing in block.footings):
        return "No column, wall or beam stands on it, so its load is not known."
    if block.depth < THINNEST - 1e-6 or block.plan.buffer(-THINNEST).is_empty:
        return "It is too thin for a mesh with its cover."
    return ""


def _is_pile_under(footing: Footing, block: Block) -> bool:
    return footing.form == "pile" and footing.outline.intersects(block.outline.buffer(-TOUCH))


def _gaps(index: int, tying: Tying) -> Iterator[str]:
    block = tying.blocks[index]
    if not (block.loads and any(other.loads for other in tying.blocks if other is not block)):
        return
    touching = [tying.blocks[other] for other in tying.touching[index]]
    if stacked := [o.name for o in touching if (o.outline & block.outline).area > OVERLAP]:
        yield f"It overlaps {stacked[0]} at another level or depth, and the two share their soil."
    if ties_needed(tying.basis) and (other := tying.adrift_from(index)):
        yield (
            f"No tie beam of the size in EN 1998-1 5.8.2(3) joins it to {other.name} (EN 1998-5 "
            "5.4.1.2), and the frame is not checked for their moving apart."
        )
