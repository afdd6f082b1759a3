"""The structural system and behaviour factor of each direction, EN 1998-1 5.1.2 and 5.2.2."""

from dataclasses import dataclass

import numpy as np

from ...model.arrays import Array, Mask
from ...model.building import BASE, Beam, Building, Column, Wall
from ...model.floors import STEP
from ...model.frame import Frame
from ...model.mechanics.levels import Levels
from ...model.mechanics.response import M_B, V_H, N, Response
from ...model.spans import IN_PLANE, beams_at_heads
from ..basis import Basis
from ..ec8 import behaviour
from ..ec8.behaviour import System
from .regularity import Regularity

ALONG = 0.7  # cosine: a member within 45° of a direction works in it
COUPLING = 0.25  # the share of the walls' overturning moment that coupling beams must take
NOT_CONCRETE = 0.15  # share of the base shear in other materials above which q is 1.5
TIED_AXIAL = 0.3  # ν_d up to which a tied one-storey frame is no inverted pendulum


@dataclass(frozen=True)
class Behaviour:
    """One direction. `overruled` names what the project file gave in place of our finding."""

    wall_share: float
    by_shear: System  # from the walls' share alone: it decides the strong-column and infill rules
    system: System
    regular_in_plan: bool
    regular_in_elevation: bool
    overstrength: float  # α_u/α_1
    q0: float
    wall_aspect: float | None  # α_0
    kw: float
    q: float
    reason: str
    overruled: tuple[str, ...]

    @property
    def frame_like(self) -> bool:
        return self.by_shear in behaviour.FRAME_LIKE


def classify(
    axis: int,
    levels: Levels,
    pushed: Response,
    gravity: Response,
    found: Regularity,
    basis: Basis,
    basement: int,
) -> Behaviour:
    """`pushed` holds the lateral forces along x, then along y, whose signs survive."""
    given, name = basis.settings.seismic, "xy"[axis]
    building = levels.frame.building
    storeys = len(building.storeys) - basement
    shares = _ShearPaths(axis, levels, pushed, basement)
    by_shear = behaviour.system_by_wall_share(shares.walls, shares.coupled)
    system, reason = by_shear, f"walls take {shares.walls:.0%} of the base shear"
    if _decided(given.torsionally_flexible, found.torsionally_flexible):
        system, reason = "torsionally flexible", "the torsional radius is below the floor's ls"
        if not found.torsionally_flexible:
            reason = "as the project file says"
    if cause := _pendulum(axis, levels, gravity, basis, basement, by_shear):
        system, reason = "inverted pendulum", cause
    if chosen := (given.system_x, given.system_y)[axis]:
        system, reason = chosen, "as the project file says"
        if chosen not in ("torsionally flexible", "inverted pendulum"):
            by_shear = chosen
    in_plan = _decided(given.regular_in_plan, all(c.met for c in found.plan))
    in_elevation = _decided(given.regular_in_elevation, all(c.met for c in found.elevation))
    bays = _bays(building, axis, basement)
    ratio = behaviour.overstrength_ratio(system, storeys, bays, shares.wall_count, in_plan)
    q0 = behaviour.basic_behaviour_factor(system, given.ductility, ratio)
    kw = (given.kw_x, given.kw_y)[axis] or behaviour.failure_mode_factor(system, shares.aspect)
    q = behaviour.behaviour_factor(q0, kw, in_elevation)
    if shares.not_concrete > NOT_CONCRETE:
        q = behaviour.LEAST_Q
        reason += f"; members that are not concrete take {shares.not_concrete:.0%}, so q is 1.5"
    q = (given.q_x, given.q_y)[axis] or q
    keys = ["regular_in_plan", "regular_in_elevation", "torsionally_flexible"]
    keys += [f"system_{name}", f"kw_{name}", f"q_{name}"]
    return Behaviour(
        wall_share=shares.walls,
        by_shear=by_shear,
        system=system,
        regular_in_plan=in_plan,
        regular_in_elevation=in_elevation,
        overstrength=ratio,
        q0=max(q0, q),
        wall_aspect=shares.aspect,
        kw=kw,
        q=q,
        reason=reason,
        overruled=tuple(key for key in keys if getattr(given, key) is not None),
    )


def _decided(given: bool | None, found: bool) -> bool:
    return found if given is None else given


class _ShearPaths:
    """Who carries the lateral force just above the base, or above a rigid basement."""

    def __init__(self, axis: int, levels: Levels, pushed: Response, basement: int) -> None:
        frame = levels.frame
        building, verticals = frame.building, frame.verticals
        members = [building.members[frame.elements.members[e]] for e in verticals]
        rises = frame.elements.lengths[verticals]
        shear = -levels.vertical_forces(pushed)[axis, :, axis]
        lowest, above = _at_base(frame, basement)
        total = float(shear[lowest].sum())
        cosine = frame.elements.axes[verticals, 2, axis]
        is_wall = np.array([isinstance(member, Wall) for member in members])
        forces = pushed.at(verticals, np.zeros(len(verticals)))[axis]
        in_plane = np.where(is_wall, -forces[:, V_H] * cosine, 0.0)
        self.walls = min(max(float(in_plane[lowest].sum()) / total, 0.0), 1.0)
        other = np.array([member.material.family != "concrete" for member in members])
        self.not_concrete = float(shear[lowest & other].sum()) / total

        working: Mask = lowest & is_wall & (np.abs(cosine) > ALONG)
        legs = {
            element: (wall, leg)
            for wall in building.walls
            for element, leg in zip(frame.legs(wall.id), wall.legs, strict=True)
        }
        at_work = [legs[element] for element in verticals[working].tolist()]
        walls = {wall.id: wall for wall, _ in at_work}
        self.wall_count = len(walls)
        heights = sum(_wall_height(wall, building) for wall, _ in at_work)
        self.aspect = heights / sum(leg.axis.length for _, leg in at_work) if walls else None

        overturning = float((in_plane * rises)[above].sum())
        moments = [pushed.wall_forces(wall, 0.0)[axis, M_B - axis] for wall in walls.values()]
        linked = any(_couples(beam, building, axis) for beam in building.beams)
        self.coupled = bool(linked and np.abs(moments).sum() <= (1 - COUPLING) * overturning)


def _at_base(frame: Frame, basement: int) -> tuple[Mask, Mask]:
    """The verticals that carry the base shear, and all those that reach above the base.

    The base is where most are founded. In a pit beneath it, shear reverses as in a basement.
    """
    feet, heads = frame.elements.points[frame.verticals, :, 2].T
    founded = frame.storey[frame.elements.nodes[frame.verticals, 0]] == BASE
    level = np.quantile(feet[founded] if founded.any() else feet, 0.5, method="lower")
    level = max(float(level), frame.building.elevation(basement - 1))
    level += min(STEP, (heads.max() - level) / 2)
    above = heads > level
    return above & (founded | (feet <= level)), above


def _wall_height(wall: Wall, building: Building) -> float:
    top, names = wall.top, {wall.id}
    for other in sorted(building.walls, key=lambda other: other.bottom):
        if names.intersection(other.stands_on):
            names.add(other.id)
            top = max(top, other.top)
    return top - wall.bottom


def _couples(beam: Beam, building: Building, axis: int) -> bool:
    ends = [building.members.get(name or "") for name in beam.supports]
    between = all(isinstance(end, Wall) for end in ends) and ends[0] is not ends[1]
    return between and abs(beam.direction[axis]) > ALONG


def _bays(building: Building, axis: int, basement: int) -> int:
    """2 where most of the lowest floor's frame beams are in frames of several bays, else 1."""
    beams = [
        beam
        for beam in building.beams
        if beam.storey == basement
        and abs(beam.direction[axis]) > ALONG
        and all(isinstance(building.members.get(n or ""), Column | Wall) for n in beam.supports)
    ]
    ends = {beam.supports[1] for beam in beams}
    starts = {beam.supports[0] for beam in beams}
    continuous = [b for b in beams if b.supports[0] in ends or b.supports[1] in starts]
    return 2 if 2 * len(continuous) > len(beams) else 1


def _pendulum(
    axis: int, levels: Levels, gravity: Response, basis: Basis, basement: int, by_shear: System
) -> str:
    """Why the building is an inverted pendulum, if it is one."""
    frame, building = levels.frame, levels.frame.building
    framing = beams_at_heads(building)
    columns = [column for column in building.columns if column.storey >= basement]
    tied = [c for c in columns if any(_ties(b, axis) for b, _ in framing[c.id])]
    if by_shear in behaviour.FRAME_LIKE and 2 * len(tied) < len(columns):
        return "most columns have no beam at their heads in this direction"
    if len(building.storeys) - basement == 1:
        if by_shear not in behaviour.FRAME_LIKE:
            return ""
        axial = [
            gravity.start_forces[0, frame.pieces[c.id][0], N]
            / (1000 * c.section.properties.area * basis.concrete(c.material).fcd)
            for c in columns
        ]
        return "it has one storey, with ν_d above 0.3" if max(axial, default=0) > TIED_AXIAL else ""
    # A floor's mass is taken as spread over the storey beneath it.
    tops: Array = levels.elevation - building.elevation(basement - 1)
    upper = ((tops - 2 / 3 * tops.max()) / levels.height).clip(0, 1)
    heavy = levels.mass @ upper >= levels.mass[levels.storey >= basement].sum() / 2
    return "half the mass is in the top third of the height" if heavy else ""


def _ties(beam: Beam, axis: int) -> bool:
    return all(beam.supports) and abs(beam.direction[axis]) > IN_PLANE
