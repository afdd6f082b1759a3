"""Verifies every member's bars as placed, and gives a reason for each that has none."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..analysis import Analysis
from ..analysis.stability import theta_checks
from ..checks import Check, Verdict, worst_of_each
from ..sharing import Share, in_turn
from . import footings, slabs, stairs, walls
from .frame import frame_audits
from .reinforce import Cages
from .scope import obstacle

SWAYING = ("column", "beam", "wall")


def verify(analysis: Analysis, cages: Cages, share: Share = in_turn) -> dict[str, Verdict]:
    basis, demands = analysis.basis, cages.demands
    audits: list[Callable[[], dict[str, Verdict]]] = [
        partial(footings.verify_footings, cages.footings, demands.footings, basis),
        partial(walls.verify_walls, cages.walls, demands.walls, basis),
        *frame_audits(cages.beams, cages.columns, demands.frame),
        partial(stairs.verify_stairs, cages.stairs, demands.stairs, basis),
    ]
    if demands.slabs:
        audits.insert(0, partial(slabs.verify_slabs, cages.slabs, demands.slabs, basis))
    found = {name: verdict for part in share(audits) for name, verdict in part.items()}
    unstable = _unstable_storeys(analysis)
    verdicts = {}
    for name, member in analysis.frame.building.members.items():
        if member.kind in basis.settings.design.by_others:
            continue
        reason = obstacle(member, basis.cover) or f"Design this {member.kind} separately."
        verdict = found.get(name, Verdict(name, gaps=(reason,)))
        checks = verdict.checks
        if checks and member.kind in SWAYING and member.storey in unstable:
            checks += (unstable[member.storey],)
        verdicts[name] = replace(verdict, checks=worst_of_each(checks))
    return verdicts


def _unstable_storeys(analysis: Analysis) -> dict[int, Check]:
    """The forces in a storey that is past the limit on θ mean little, so nothing there may pass."""
    storeys = zip(
        analysis.seismic.levels.storey.tolist(), theta_checks(analysis.seismic), strict=True
    )
    return {storey: check for storey, check in storeys if not check.passes}
