"""Verifies the bars of walls and coupling beams as placed, and says what each still lacks."""

from collections.abc import Iterator, Mapping, Sequence

from ....model.building import BASE, Beam, Slab
from ....model.idealisation.walls import MEET
from ...basis import Basis
from ...checks import Check, Verdict, worst_of_each
from ...ec2.walls import SHORTEST_WALL
from ...ec8 import walls as ec8
from ...ec8.columns import normalised_axial_force
from ..rules import SEISMIC, material_checks, protection_checks
from ..units import KN, MM
from . import rules
from .bending import section_checks
from .boundaries import boundaries_of, element_checks, link_checks
from .cage import WallCage
from .choose import Cage
from .coupling.verify import coupling_checks, coupling_gaps
from .demands import WallDemands
from .laps import splice_checks, unlapped
from .out_of_plane import cross_checks
from .shear import WebShear
from .web_bars import horizontal_limits, vertical_limits

MOST_BARE = 0.02  # share of a section that may lie outside its legs and columns


def verify_walls(cages: Sequence[Cage], demands: WallDemands, basis: Basis) -> dict[str, Verdict]:
    """A column in a wall shares the wall's verdict."""
    walls = _walls(cages)
    sections = section_checks([(cage.demand, cage.layout) for cage in walls.values()])
    bending = dict(zip(walls, sections, strict=True))
    verdicts: dict[str, Verdict] = {}
    for lift in demands.too_thin:
        gap = f"A leg of {lift.plan.thinnest:.0f} mm is too thin for two curtains of bars."
        verdicts |= {m.id: Verdict(m.id, (), (gap,)) for m in (lift.wall, *lift.columns)}
    for cage in cages:
        if isinstance(cage, WallCage):
            checks = worst_of_each(
                [*bending[cage.demand.wall.id], *_wall_checks(cage, walls, basis)]
            )
            members, gaps = (cage.demand.wall, *cage.demand.lift.columns), tuple(_gaps(cage, walls))
            verdicts |= {member.id: Verdict(member.id, checks, gaps) for member in members}
        else:
            name, checks = cage.demand.beam.id, worst_of_each(coupling_checks(cage, basis))
            verdicts[name] = Verdict(name, checks, tuple(coupling_gaps(cage)))
    return verdicts


def base_overstrength(cages: Sequence[Cage]) -> dict[str, float]:
    """Ω = M_Rd/M_Ed, from 1 to q, for the lowest wall of each shaft. EN 1998-1 4.4.2.6(5).

    It is that of the section where the shaft hinges, which over a basement is higher up.
    """
    walls = _walls(cages)
    return {
        name: walls.get(cage.demand.shaft.base.wall.id, cage).hinge.overstrength
        for name, cage in walls.items()
        if cage.demand.lift is cage.demand.shaft.lifts[0]
    }


def _walls(cages: Sequence[Cage]) -> dict[str, WallCage]:
    return {cage.demand.wall.id: cage for cage in cages if isinstance(cage, WallCage)}


def _wall_checks(cage: WallCage, walls: Mapping[str, WallCage], basis: Basis) -> Iterator[Check]:
    demand, layout = cage.demand, cage.layout
    hinge = walls.get(demand.shaft.base.wall.id, cage).hinge
    yield from _seismic_limits(cage, basis)
    for web, (vertical, horizontal) in enumerate(zip(layout.meshes, cage.horizontals, strict=True)):
        shear = WebShear(demand, layout, hinge, web)
        yield from cross_checks(demand, layout, web, vertical)
        yield from shear.strut_checks()
        yield from shear.horizontal_checks(horizontal)
        yield from shear.vertical_checks(vertical, horizontal)
        yield from shear.sliding_checks(cage.inclined[web])
        yield from vertical_limits(demand, web, vertical)
        yield from horizontal_limits(demand, web, horizontal, vertical)
    for boundary in boundaries_of(demand, layout, hinge):
        yield from boundary.hoop_checks(cage.hoops)
        yield from boundary.size_checks(cage.hoops)
    yield from element_checks(demand, layout)
    yield from link_checks(demand, layout, cage.hoops)
    yield from splice_checks(cage, walls)
    (gap, size), least = layout.tightest, layout.least_gap
    yield rules.BAR_GAP.check(max(size, least), gap, d_bL=size, s_least=least, s_clear=gap)
    thickest = int(layout.placed.diameters.max())
    yield from material_checks(layout.concrete, thickest, layout.layer, layout.cover, basis)
    axis = layout.inset(float(layout.placed.diameters.min()))
    yield from protection_checks("wall", layout.plan.thinnest, layout.cover, axis, basis)


def _seismic_limits(cage: WallCage, basis: Basis) -> Iterator[Check]:
    demand = cage.demand
    if demand.regime not in ("ductile", "large"):
        return
    h_s, b_w = demand.lift.clear_height, demand.plan.thinnest
    yield rules.THICKNESS.check(ec8.least_web_thickness(h_s), b_w, h_s=h_s, b_w=b_w)
    hung = sum(isinstance(s, Beam | Slab) and s.storey != BASE for s in demand.supports)
    if hung and hung == len(demand.supports):
        yield rules.SUPPORT.check(hung, 0, supports=hung)
    if demand.regime == "ductile":
        N_Ed, area, fcd = demand.axial_range[1], demand.plan.outline.area, demand.concrete.fcd
        most = ec8.MOST_AXIAL[basis.ductility.name]
        inputs = {"N_Ed": N_Ed / KN, "A_c": area, "f_cd": fcd, "nu_max": most}
        nu_d = normalised_axial_force(N_Ed, area, fcd)
        yield rules.AXIAL_RATIO.check(nu_d, most, SEISMIC, "foot", **inputs)


def _gaps(cage: WallCage, walls: Mapping[str, WallCage]) -> Iterator[str]:
    demand, plan, lift = cage.demand, cage.demand.plan, cage.demand.lift
    if demand.shaft.base.wall.id not in walls:
        yield "The wall at its base is not designed, so its overstrength is not known."
    if demand.pinned:
        yield (
            "It is pinned at its base, where a seismic wall must be fixed (EN 1998-1 5.1.2). "
            "Fix it, or make it secondary."
        )
    if count := unlapped(cage):
        yield f"{count} of its bars stand on no wall or foundation: design the transfer under it."
    if plan.oblique:
        yield "Its legs meet at an angle, and the bars across that corner are not detailed."
    if plan.bare_share > MOST_BARE or any(c.section.shape != "rectangle" for c in lift.columns):
        yield "Part of it is neither a straight leg nor a rectangular column, and has no bars."
    if any(abs(c.head[0] - c.foot[0]) + abs(c.head[1] - c.foot[1]) > MEET for c in lift.columns):
        yield "A column in it leans, and is reinforced as if it were upright."
    if any(
        c.foot[2] < lift.wall.bottom - MEET or c.head[2] > lift.wall.top + MEET
        for c in lift.columns
    ):
        yield "A column in it runs on past the wall, and has no bars there."
    if any(demand.basis.concrete(c.material).fck < demand.concrete.fck for c in lift.columns):
        yield "A column in it is of weaker concrete than the wall, whose grade is used throughout."
    stubby = all(web.length < SHORTEST_WALL * web.width for web in plan.webs)
    if stubby and demand.regime != "basement":
        yield "It is under four times as long as thick: model it as a column, whose rules apply."
    longest = lift.height + max(cage.projections.values(), default=0.0)
    if longest > demand.basis.settings.design.stock_length_m * MM:
        yield "Its vertical bars are longer than the stock: lap them within the storey."
