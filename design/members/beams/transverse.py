"""Chooses the hoops and inclined bars of beams."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...bars import bar_area
from ...basis import Basis
from ...ec2 import anchorage, deep_beams, shear, torsion
from ...ec8 import beams as ec8
from ...ec8.columns import widest_lap_spacing
from ..hoops import Zone, merged, practical_zone
from ..joints import Joints
from .cage import BeamCage
from .shear import DesignShear, Stretch, Web, overlap, webs_of
from .web import Cross, cross

COMPRESSED_BARS = 15  # diameters between the links that hold them, EN 1992-1-1 9.2.1.2(3)
WIDEST = 250  # mm: hoops farther apart do not hold a cage in shape
BATCH = 200  # spans whose stretches are held in memory at once

Sways = list[tuple[float, float]]  # by span: all that the joints do to a line's hoops


def choose_hoops(
    cages: Sequence[BeamCage], joints: Joints, basis: Basis, hooped: dict[BeamCage, Sways]
) -> list[BeamCage]:
    """`hooped` keeps the sways of the cages made so far, which stand while those do."""
    changed: dict[BeamCage, Sways] = {}
    designs = []
    for cage in cages:
        own = [DesignShear.of(cage, span, joints, basis) for span in cage.demand.spans]
        if hooped.get(cage) != (sways := [design.sway for design in own]):
            hooped.pop(cage, None)
            changed[cage] = sways
            designs += own
    batches = (designs[first : first + BATCH] for first in range(0, len(designs), BATCH))
    webs = (web for batch in batches for web in webs_of(batch))
    fresh = {cage: _hooped(cage, [next(webs) for _ in cage.demand.spans]) for cage in changed}
    hooped.update(zip(fresh.values(), changed.values(), strict=True))
    return [fresh.get(cage, cage) for cage in cages]


def _hooped(cage: BeamCage, webs: Sequence[Web]) -> BeamCage:
    zones, crosses = [], {}
    for index, web in enumerate(webs):
        zones.append(merged([_zone(web.design, stretch) for stretch in web.stretches]))
        if web.design.basis.ductility.high and (found := tuple(_crosses(web, index))):
            crosses[web.design.span.beam.id] = found
    return replace(cage, zones=tuple(zones), crosses=crosses)


def _zone(design: DesignShear, stretch: Stretch) -> Zone:
    cage, span, basis = design.cage, design.span, design.basis
    demand, hoop = cage.demand, cage.hoop_diameter
    start = max(stretch.start, span.faces[0] + design.first_hoop)
    end = min(stretch.end, span.faces[1] - design.first_hoop)
    if given := span.given.hoops:
        at_end = any(overlap(*span.end_region(side), start, end) for side in (0, 1))
        return Zone(start, end, given.spacing if stretch.critical or at_end else given.elsewhere)
    least = shear.least_link_ratio(demand.concrete.fck, basis.steel.fyk) * demand.b
    by_area = [
        bar_area(hoop) / max(design.leg_steel(stretch), 1e-9),
        cage.hoop_area / least,
        design.lateral_truss.widest_spacing,
    ]
    by_rule = [
        shear.widest_link_spacing(stretch.truss.d),
        COMPRESSED_BARS * stretch.smallest_bar,
        WIDEST,
    ]
    if stretch.critical:
        by_rule.append(
            ec8.widest_hoop_spacing(demand.h, hoop, stretch.smallest_bar, basis.ductility)
        )
    if span.deep_lever:
        by_area.append(bar_area(hoop) / deep_beams.least_mesh(demand.b))
    if span.twisted:
        by_rule.append(torsion.widest_link_spacing(demand.b, demand.h))
    for run, first, last in stretch.laps:
        if run.diameter >= anchorage.LARGE_LAPPED_BAR:
            by_area.append(anchorage.widest_links_at_lap(last - first, hoop, run.diameter))
        if design.is_critical(first, last):
            by_rule.append(widest_lap_spacing(min(demand.b, demand.h)))
    return practical_zone(start, end, min(by_area), min(by_rule))


def _crosses(web: Web, index: int) -> Iterator[Cross]:
    """In DCH, where the shear reverses almost wholly, EN 1998-1 5.5.3.1.2(3). They only grow."""
    cage, basis, span = web.design.cage, web.design.basis, web.design.span
    placed = {each.end: each for each in cage.crosses.get(span.beam.id, ())}
    for end in span.critical_ends:
        V_Ed, _, alone = web.reversal(end)
        area = V_Ed / 2 / ec8.inclined_bar_resistance(1.0, basis.steel.fyd) * (V_Ed > alone)
        if end in placed and placed[end].area >= area:
            yield placed[end]
        elif area:
            inset = max(run.inset + 2 * run.diameter for run in cage.runs)
            yield cross(cage.demand, index, end, area, inset, basis)
