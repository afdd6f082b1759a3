"""The columns, beams and slabs of a proposal, and the roles that go with them."""

from collections import defaultdict
from dataclasses import replace

from ...ingest.options import Role
from ...ingest.proposal.casting import Survey, survey
from ...ingest.proposal.landings import Landing, landing_supports
from ...ingest.proposal.layout import Layout, lay_out
from ...ingest.proposal.runs import Run
from ...model import stair_runs
from ...model.building import Building, Footing, Placement
from ...model.notices import Refusal
from ..job import read_building, read_source
from ..project import Project
from .bracing import braced
from .entries import Entry, in_axes, layout_entries

THINNEST_RAFT = 0.45  # m: a thinner slab on the ground is a floor, and the columns get footings
AS_LOADS: dict[str, Role] = {"beam": "roof", "slab": "finish"}


def propose(project: Project) -> Project:
    """With [[add]] entries, and the roles that go with them. A sound frame gets none."""
    project = project.opened()
    source = read_source(project)
    if not source.parts:  # the design says why
        return project
    found = survey(source, project.options, _as_drawn(project))
    layout = lay_out(found.tiers, found.ground) if found.tiers else Layout()
    if not (layout.columns or layout.beams or layout.slabs):
        return project
    framed = project.amended(add=layout_entries(layout, found.placement))
    building = read_building(framed)
    landings = _loose_landings(building, found.placement)
    walls, beams = landing_supports(landings, found.tiers, layout)
    framed = framed.amended(
        layout_entries(Layout(beams=beams), found.placement), _roles(building, found)
    )
    return braced(framed, found, layout, walls)


def _as_drawn(project: Project) -> Building | None:
    """Overrides of members wait, since they may name some that are yet to be proposed."""
    roles = tuple(entry for entry in project.override if entry.restructures)
    try:
        return read_building(replace(project, override=roles))
    except Refusal as refusal:
        if refusal.notice.code != "no-structure":
            raise
    return None


def _loose_landings(building: Building, axes: Placement) -> list[Landing]:
    """A run that is held at both ends carries the others that share its landings."""
    found, held = [], set[str]()
    for run in sorted(stair_runs.runs(building), key=lambda r: (not all(r.seats), -len(r.pieces))):
        loose = [end for end in (0, 1) if run.seats[end] is None]
        if held & set(run.names) or any(run.pieces[-end].slope for end in loose):
            continue
        held.update(run.names)
        for end in loose:
            piece = run.pieces[-end]
            middle = run.origin + (piece.start, piece.end)[end] * run.along
            tips = (middle + side * run.width / 2 * run.across for side in (-1, 1))
            first, last = (in_axes(axes, building.placement, tip.tolist()) for tip in tips)
            found.append(Landing(Run(first, last), round(piece.top, 3)))
    return found


def _roles(building: Building, found: Survey) -> list[Entry]:
    """Walls keep the roles that the layout took them for. What is off the frame is a load."""
    roles: dict[str, Role] = {}
    for body in building.bodies:
        wanted = found.roles.get(body.source)
        if wanted == "infill" and body.role == "wall":
            roles[body.source] = wanted
        elif body.role == "infill" and body.source in found.walls:
            roles[body.source] = "wall"
        elif body.role == "beam" and body.source in found.lintels:
            roles[body.source] = AS_LOADS["beam"]
    for column in (each for each in building.columns if each.proposed):
        under = building.members.get(column.stands_on or "")
        if isinstance(under, Footing) and under.depth < THINNEST_RAFT:
            roles |= {s: AS_LOADS["slab"] for s in under.source if found.roles.get(s) == "slab"}
    faulty = {id for n in building.notices if n.severity == "error" for id in n.members}
    sound = {
        s for id, member in building.members.items() if id not in faulty for s in member.source
    }
    for member in (building.members[id] for id in faulty if id in building.members):
        if member.kind in AS_LOADS and not member.proposed:
            roles |= {s: AS_LOADS[member.kind] for s in member.source if s not in sound}
    elements = defaultdict(list)
    for source, role in sorted(roles.items()):
        elements[role].append(source)
    return [{"global_ids": ids, "role": role, "proposed": True} for role, ids in elements.items()]
