"""Checks every slab's bars as they are placed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from ....model.arrays import Array, Indices
from ....model.building import Building
from ....model.plates.decks import Deck
from ...basis import Basis
from ...checks import Check, Rule, Verdict
from ...ec2 import punching, slabs
from ...ec2.bending import MOST_STEEL, least_bar_gap
from ..meshes import BOTTOM, TOP
from ..rules import FIRE_SIZE
from ..units import KN, MM
from . import rules, verify_ribs
from .cage import SlabCage
from .deflection import sags
from .demands import LAYERS, DeckDemand, SlabDemands
from .integrity import integrity_checks
from .layout import Layout
from .punching import SEISMIC, Punching
from .raster import WHOLE
from .resistance import Bars, Provision
from .verify_details import cover_checks, edge_checks

LASTING = "G + ψ2 Q"
SMALLEST_LOAD = 300  # mm round the smallest area that a load is spread on

Finding = tuple[int, Check, int | None]  # the slab, its check, and the support that it is at


def verify_slabs(
    cages: Sequence[SlabCage], demands: SlabDemands, basis: Basis
) -> dict[str, Verdict]:
    building = demands.analysis.frame.building
    found: dict[tuple[DeckDemand, Layout], list[Finding]] = {}
    worst: dict[str, dict[str, Check]] = defaultdict(dict)
    for cage in cages:
        key = cage.demand, cage.layout
        if key not in found:
            found[key] = list(_Audit(*key, basis, building).findings())
        for slab, check, support in found[key]:
            known = worst[cage.deck.slabs[slab].id]
            if check.rule.name not in known or check.ratio > known[check.rule.name].ratio + 1e-9:
                known[check.rule.name] = _named(check, cage.deck, support)
    return {
        name: Verdict(name, tuple(worst[name].values()), tuple(_gaps(gaps, bool(worst[name]))))
        for name, gaps in demands.gaps.items()
    }


def _named(check: Check, deck: Deck, support: int | None) -> Check:
    return check if support is None else replace(check, where=f"at {deck.supports[support].id}")


def _gaps(gaps: list[str], checked: bool) -> list[str]:
    return gaps or ([] if checked else ["It has not been given bars."])


@dataclass(frozen=True, eq=False)
class _Audit:
    demand: DeckDemand
    layout: Layout
    basis: Basis
    building: Building

    @cached_property
    def provision(self) -> Provision:
        trims = self.layout.trims
        return self.straight.trimmed(trims, self.layout.cover) if trims else self.straight

    @cached_property
    def straight(self) -> Provision:
        return Provision.of(self.layout, self.demand, self.basis)

    @cached_property
    def heads(self) -> list[Punching]:
        return [Punching(head, self.provision) for head in self.demand.heads]

    @cached_property
    def squares(self) -> dict[int, Indices]:
        return self.demand.raster.by_slab()

    def findings(self) -> Iterator[Finding]:
        yield from self._bending()
        yield from self._shear()
        yield from self._punching()
        yield from self._service()
        yield from self._amounts()
        yield from self._details()
        yield from self._ribs()

    def _worst(
        self,
        rule: Rule,
        demand: Array,
        capacity: Array,
        combination: str | Array = "",
        **inputs: Array | float,
    ) -> Iterator[Finding]:
        """The check of each slab in its worst square, unless it has no demand."""
        if not demand.any():
            return
        ratio = (demand / np.maximum(capacity, 1e-12)).ravel().round(9)
        sections = self.demand.raster.sections.reshape(-1, 2)
        for slab, squares in self.squares.items():
            worst = squares[ratio[squares].argmax()]  # a NaN counts as the greatest
            if demand.flat[worst] <= 0:
                continue
            x, y, _ = self.building.placement.to_source((sections[worst, 0], sections[worst, 1], 0))
            name = combination if isinstance(combination, str) else str(combination.flat[worst])
            values = {
                k: v.flat[worst] if isinstance(v, np.ndarray) else v for k, v in inputs.items()
            }
            where = f"x = {x:.2f} m, y = {y:.2f} m"
            yield (
                slab,
                rule.check(demand.flat[worst], capacity.flat[worst], name, where, **values),
                None,
            )

    def _bending(self) -> Iterator[Finding]:
        demand = self.demand
        names = np.array([demand.envelope.name, SEISMIC], dtype=object)
        for face, axis in LAYERS:
            bars, m_Ed = self.provision.bars(face, axis), demand.moments[face, axis]
            # The moment is a mean over a short width, so the bars of that width may resist it.
            wide = Bars(*demand.raster.shared(np.array(bars), axis))
            bars = Bars(*np.where(wide.anchored > bars.anchored + 1e-9, wide, bars))
            m_Rd = self.provision.resistance((face, axis, WHOLE), bars.anchored, bars.d)
            yield from self._worst(
                rules.BENDING[face][axis],
                m_Ed,
                m_Rd,
                names[1 * demand.swayed[face, axis]],
                m_Ed=m_Ed,
                m_Rd=m_Rd,
                A_s=MM * bars.A_s,
                A_anchored=MM * bars.anchored,
                d=bars.d,
            )

    def _shear(self) -> Iterator[Finding]:
        """ρl is that of the bars along the greater shear, in the face that bends more."""
        demand, provision, raster = self.demand, self.provision, self.demand.raster
        hogs = demand.moments[TOP] > demand.moments[BOTTOM]
        anchored, depths = (
            np.where(hogs, *([value(face, axis) for axis in (0, 1)] for face in (TOP, BOTTOM)))
            for value in (lambda *layer: provision.bars(*layer).anchored, provision.depth)
        )
        d = depths.mean(axis=0)
        along = np.abs(demand.shear).argmax(axis=0)[None]
        rho = np.take_along_axis(anchored / depths, along, 0)[0].clip(0, slabs.MOST_RATIO_IN_SHEAR)
        v_Rd_c, V_Ed = slabs.shear_strength(d, rho, demand.concrete), np.hypot(*demand.shear)
        links = {each.head: each for each in self.layout.links}
        for index, study in enumerate(self.heads):
            V_Ed[raster.near(study.head.area.outline, study.reach(links.get(index)) / MM)] = 0
        name, solid = demand.envelope.name, ~demand.profile.hollow
        V_Ed *= solid
        yield from self._worst(
            rules.SHEAR, V_Ed, v_Rd_c * d, name, V_Ed=V_Ed, v_Rd_c=v_Rd_c, rho_l=rho, d=d
        )
        u_1, P_Ed = (
            SMALLEST_LOAD + 2 * np.pi * punching.CONTROL_DISTANCE * d,
            demand.concentrated,
        )
        yield from self._worst(
            rules.POINT_LOAD,
            KN * P_Ed / (u_1 * d) * solid,
            v_Rd_c,
            name,
            P_Ed=P_Ed,
            u_1=u_1,
            d=d,
            v_Rd_c=v_Rd_c,
        )

    def _punching(self) -> Iterator[Finding]:
        links = {each.head: each for each in self.layout.links}
        for index, study in enumerate(self.heads):
            area = study.head.area
            checks = list(study.checks(links.get(index), ""))
            checks += verify_ribs.head_checks(study, links.get(index))
            if area.rest is None:
                checks += integrity_checks(study, self.layout.integrity, "")
                if rating := self.basis.settings.materials.fire:
                    least = slabs.FLAT_IN_FIRE[rating]
                    checks.append(FIRE_SIZE.check(least, study.h, rating, b_min=least, b=study.h))
            yield from ((study.slab, check, area.support) for check in checks)

    def _service(self) -> Iterator[Finding]:
        elastic, growth, span = sags(self.provision)
        yield from self._worst(
            rules.SAG,
            elastic * growth,
            span / slabs.SAG_LIMIT,
            LASTING,
            e_elastic=elastic,
            k_long=growth,
            l=span,
        )
        for face, axis in (layer for layer in LAYERS if self.provision.cracks(*layer, WHOLE)):
            stress, most = self.provision.stresses(face, axis)
            bars = self.provision.bars(face, axis)
            yield from self._worst(
                rules.CRACKING,
                stress,
                most,
                LASTING,
                f_s=stress,
                f_s_max=most,
                d_bL=bars.diameter,
                s=bars.spacing,
            )

    def _amounts(self) -> Iterator[Finding]:
        provision, h = self.provision, self.demand.raster.h
        aggregate = self.basis.settings.materials.aggregate_mm
        for face, axis in LAYERS:
            bars, across = provision.bars(face, axis), provision.across(face, axis)
            A_s, s = MM * bars.A_s, np.minimum(bars.spacing, 1e6)
            least = {"A_s_min": MM * provision.least_main[face, axis], "A_across": MM * across}
            yield from self._worst(
                rules.LEAST_STEEL, MM * provision.least(face, axis), A_s, A_s=A_s, **least
            )
            yield from self._worst(rules.MOST_STEEL, A_s, MOST_STEEL * MM * h, A_s=A_s, h=h)
            widest = np.minimum(2 * h, slabs.WIDEST_SPACING)
            yield from self._worst(rules.SPACING, s * provision.spaced[face], widest, s=s, h=h)
            straight = self.straight.bars(face, axis)  # U-bars lap with these, and may touch them
            s, size = straight.gathered, straight.diameter
            gap = np.maximum(size, least_bar_gap(0.0, aggregate)) * (straight.A_s > 0)
            yield from self._worst(rules.BAR_GAP, gap, s - size, s=s, d_bL=size, d_g=aggregate)

    def _details(self) -> Iterator[Finding]:
        P, R = float(self.demand.applied.sum()), float(self.demand.reactions.sum())
        balance = rules.EQUILIBRIUM.check(abs(R - P), 1e-4 * P, R=R, P=P)
        found = chain(
            cover_checks(self.provision, self.layout),
            ((index, balance) for index in self.squares),
            edge_checks(self.demand.raster, self.layout),
        )
        return ((index, check, None) for index, check in found)

    def _ribs(self) -> Iterator[Finding]:
        deck, provision, groups = self.demand.raster.deck, self.provision, self.layout.groups
        for index in (index for index in self.squares if deck.slabs[index].ribs):
            checks = [*verify_ribs.geometry_checks(deck.slabs[index])]
            checks += verify_ribs.placing_checks(
                deck.slabs[index], index, deck.top, groups, self.basis
            )
            yield from ((index, check, None) for check in checks)
        if self.demand.profile.any_ribs:
            fields = (
                *verify_ribs.shear_fields(provision, self.layout),
                *verify_ribs.topping_fields(provision),
            )
            for rule, demand, capacity, inputs in fields:
                name = "" if rule.detailing else self.demand.envelope.name
                yield from self._worst(rule, demand, capacity, name, **inputs)
