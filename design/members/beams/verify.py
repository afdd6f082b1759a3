"""Verifies the bars of beams as they are placed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from ....model.arrays import Array
from ....model.building import Column, Wall
from ...basis import Basis
from ...checks import ROUND_OFF, Check, ratio_of, worst_of_each
from ...ec2 import anchorage, bending
from ...ec8 import beams as ec8
from ...materials import Concrete
from ..joints import Joints
from ..rules import SEISMIC, bond_inputs, material_checks, protection_checks
from . import rules
from .cage import BeamCage, Run
from .cuts import Cut, Cuts
from .demands import FACES, HOG, Span
from .ratios import Ratios, joint_anchorage, joint_bond, ratios
from .shear import DesignShear, webs_of
from .verify_sections import amount_checks, strength_checks
from .verify_web import ENDS, WebVerifier

ON_THE_AXIS = 10  # mm: setting out is no nearer than this


def verify_spans(
    spans: Sequence[tuple[BeamCage, Span]],
    joints: Joints,
    combinations: Sequence[str],
    basis: Basis,
) -> dict[str, tuple[Check, ...]]:
    """All their sections are held in memory at once."""
    alike: dict[Concrete, list[Cut]] = defaultdict(list)
    for cage, span in spans:
        alike[cage.demand.concrete].append(_cut(cage, span))
    names = (*combinations, "capacity design", SEISMIC)  # causes count back from the end
    return dict(chain(*(_verified(Cuts(cuts), joints, names, basis) for cuts in alike.values())))


def _cut(cage: BeamCage, span: Span) -> Cut:
    """The span's points, and those where a bar ends and the resistance is least."""
    points = span.points.tolist()
    first, last = points[0], points[-1]
    runs = cage.runs_passing(first, last)
    ends = [x for run in runs for x in (run.start, run.end) if first < x < last]
    return Cut(cage, span, sorted({*points, *ends}))


def _verified(
    cuts: Cuts, joints: Joints, names: Sequence[str], basis: Basis
) -> Iterator[tuple[str, tuple[Check, ...]]]:
    placed = zip(cuts.cages, cuts.spans, strict=True)
    webs = webs_of(
        [DesignShear.of(cage, span, joints, basis) for cage, span in placed], cuts.chords
    )
    strengths, amounts = strength_checks(cuts, names, basis), amount_checks(cuts, basis)
    for web, strength, amount, top in zip(
        webs, strengths, amounts, cuts.present[0][HOG], strict=True
    ):
        cage, span = web.design.cage, web.design.span
        index = cage.demand.spans.index(span)
        detailing = _Detailing(cage, index, top, basis).checks()
        checks = chain(strength, WebVerifier(web, index, names).checks(), amount, detailing)
        yield span.beam.id, worst_of_each(checks)


class _Detailing:
    """Of the top and bottom bars of one span. `top` is the area of its top bars at each point."""

    def __init__(self, cage: BeamCage, index: int, top: Array, basis: Basis) -> None:
        self.cage, self.index, self.top, self.basis = cage, index, top, basis
        self.demand, self.span = cage.demand, cage.demand.spans[index]
        self.b, self.h = self.demand.b, self.demand.h
        self.concrete, self.steel = self.demand.concrete, basis.steel
        self.runs = cage.runs_passing(*self.span.faces)
        self.largest = max([run.diameter for run in self.runs], default=0)
        self.crossing = [[r for r in self.runs if r.start < x < r.end] for x in self.span.faces]

    def checks(self) -> Iterator[Check]:
        cage, basis = self.cage, self.basis
        for end in (0, 1):
            yield from self._anchorage(end)
        if self.span.regions:
            yield from self._critical_regions()
        for end in self.span.critical_ends:
            yield from self._joint(end)
        if self.span.planted:
            yield from self._planted()
        if basis.ductility.high and self.span.critical_ends:
            yield from self._high_ductility()
        yield self._gaps()
        yield from material_checks(
            self.concrete, self.largest, cage.hoop_diameter, cage.cover, basis
        )
        axis = min((run.inset for run in self.runs), default=0.0)
        yield from protection_checks("beam", min(self.b, self.h), cage.cover, axis, basis)

    def _anchorage(self, end: int) -> Iterator[Check]:
        face, support = self.span.faces[end], self.span.ends[end]
        at_line_end = self.index + end in (0, len(self.demand.spans))
        far = self.demand.seat(self.index + end)[end]
        for run in self.crossing[end] if self.span.beam.supports[end] else ():
            where = f"{FACES[run.face]} bars at the {ENDS[end]}"
            in_column = support.column_sides and (run.end <= far if end else far <= run.start)
            outer = at_line_end or in_column
            if outer and support.critical:
                l_b, inputs = joint_anchorage(run, face, end, self.basis), bond_inputs(run.bond)
                yield rules.ANCHORAGE.check(run.bond.length, l_b, "", where, l_b=l_b, **inputs)
            elif outer:
                l_b, least = run.anchored_length(face, end), anchorage.least_anchorage(run.diameter)
                yield rules.LEAST_ANCHORAGE.check(least, l_b, "", where, d_bL=run.diameter, l_b=l_b)
            elif support.critical and support.column_sides and self._stops_short(run, end):
                l_past, l_cr = run.end - far if end else far - run.start, self.span.l_cr
                yield rules.PAST_JOINT.check(l_cr, l_past, "", where, l_cr=l_cr, l_past=l_past)
            if outer and math.isfinite(support.reach):
                yield self._within_support(run, end, where)
            if outer and support.column_sides:
                yield self._within_column(run, support.column_sides, where)

    def _within_support(self, run: Run, end: int, where: str) -> Check:
        face, c = self.span.faces[end], self.cage.cover
        l_in, l_far = (
            run.end - face if end else face - run.start,
            self.demand.far_face(self.index, end),
        )
        return rules.WITHIN_SUPPORT.check(l_in + c, l_far, "", where, l_in=l_in, c=c, l_far=l_far)

    def _within_column(self, run: Run, sides: tuple[float, float], where: str) -> Check:
        e_side = min(min(run.across) - sides[0], sides[1] - max(run.across)) - run.diameter / 2
        return rules.WITHIN_COLUMN.check(
            self.cage.cover, e_side, "", where, c=self.cage.cover, e_side=e_side
        )

    def _stops_short(self, run: Run, end: int) -> bool:
        """Whether a bar could go farther: it ends in no end support and at no free tip."""
        x = run.end if end else run.start
        return bool(self.demand.spans[0].points[0] < x < self.demand.spans[-1].points[-1])

    def _critical_regions(self) -> Iterator[Check]:
        sections = [
            at for region in self.span.regions for at in ratios(self.cage, region, self.basis)
        ]

        def worst(usages: list[float]) -> tuple[Ratios, str, dict[str, float]]:
            least = max(usages) - ROUND_OFF
            at = next(at for at, usage in zip(sections, usages, strict=True) if usage >= least)
            where = f"{FACES[at.face]} in tension, {self.span.place(at.x)}"
            return at, where, {"A_s": at.A_s - at.A_slab, "A_slab": at.A_slab, "A_s2": at.A_s2}

        found, where, steel = worst([ratio_of(at.A_s / 2, at.A_s2) for at in sections])
        yield rules.HALF_IN_COMPRESSION.check(found.A_s / 2, found.A_s2, "", where, **steel)
        found, where, steel = worst([ratio_of(at.rho, at.rho_max) for at in sections])
        yield rules.MOST_RATIO.check(
            found.rho,
            found.rho_max,
            "",
            where,
            **steel,
            b=found.b,
            d=found.d,
            f_cd=self.concrete.fcd,
            mu_phi=self.demand.mu_phi,
            epsilon_yd=self.steel.eps_yd,
            f_yd=self.steel.fyd,
        )

    def _joint(self, end: int) -> Iterator[Check]:
        d_bL = max([run.diameter for run in self.crossing[end]], default=0)
        largest, inputs = joint_bond(self.cage, self.index, end, self.basis)
        yield rules.JOINT_BOND.check(d_bL, largest, SEISMIC, ENDS[end], d_bL=d_bL, **inputs)
        if sides := self.span.ends[end].column_sides:
            b_c, e = sides[1] - sides[0], abs(sum(sides)) / 2
            yield rules.ECCENTRICITY.check(e, b_c / 4, "", ENDS[end], e=e, b_c=b_c)
            widest = ec8.widest_beam(b_c, self.h)
            yield rules.WIDTH.check(self.b, widest, "", ENDS[end], b=self.b, b_c=b_c, h=self.h)

    def _planted(self) -> Iterator[Check]:
        seats = self.demand.line.seats
        direct = sum(isinstance(seat.member, Column | Wall) for seat in seats)
        for member, _, _, e in self.span.planted:
            walls = int(isinstance(member, Wall))
            yield rules.CARRIED_WALLS.check(walls, 0, "", member.id, walls=walls)
            yield rules.PLANTED_OFF_AXIS.check(e, ON_THE_AXIS, "", member.id, e=e)
            yield rules.DIRECT_SUPPORTS.check(2, direct, "", member.id, supports=direct)

    def _high_ductility(self) -> Iterator[Check]:
        b, h, l_0 = self.b, self.h, self.span.clear
        yield rules.LEAST_WIDTH.check(200, b, b=b)
        stout = ec8.most_slender_web(h / b)
        yield rules.WEB_SLENDERNESS.check(max(h / b / 3.5, l_0 / b / stout), 1, h=h, b=b, l_0=l_0)
        for face, name in enumerate(FACES):
            through = [r for r in self.runs if r.face == face and r.covers(self.span.points)]
            bars = sum(len(run.across) for run in through if run.diameter >= ec8.THROUGH_BAR)
            yield rules.THROUGH_BARS.check(2, bars, "", name, bars=bars)
        A_max, A_s = self.top.max(), self.top.min()
        yield rules.THROUGH_TOP.check(A_max / 4, A_s, A_max=A_max, A_s=A_s)

    def _gaps(self) -> Check:
        gaps = [self.b]
        for i, run in enumerate(self.runs):
            gaps += [b - a - run.diameter for a, b in pairwise(sorted(run.across))]
            for other in (o for o in self.runs[i + 1 :] if o.passes(run.start, run.end)):
                rise = run.inset - (other.inset if other.face == run.face else self.h - other.inset)
                radii = (run.diameter + other.diameter) / 2
                if abs(rise) - radii < min(gaps):
                    beside = min(abs(a - b) for a in run.across for b in other.across)
                    gaps.append(math.hypot(beside, rise) - radii)
        d_bL, d_g, s_clear = self.largest, self.basis.settings.materials.aggregate_mm, min(gaps)
        least = bending.least_bar_gap(d_bL, d_g)
        return rules.BAR_GAP.check(least, s_clear, d_bL=d_bL, d_g=d_g, s_clear=s_clear)
