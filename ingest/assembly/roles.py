"""Decide what each part is, from its class, shape, material and flag, and what it stands on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..finder import Finder
from ..materials import CONCRETE, says_reinforced
from ..options import Options, Role
from ..parts import Part
from ..plan import Box, common, union
from . import shapes
from .fabric import core_of, may_be_concrete, substance
from .journal import Journal, Remark
from .ribs import toppings
from .tolerances import FLOOR_BAND, ROUNDING, SLIVER, TOUCH

WALL_ASPECT = 4.0  # EN 1992-1-1 5.3.1(7): a longer section is a wall
THINNEST_WALL = 0.12  # m: a thinner concrete wall is a partition or a facing
THINNEST_SLAB = 0.07  # m: a thinner slab is a finish
WIDEST_BAR = 1.5  # m: a beam or proxy wider than this is a slab
DEEPEST_BEAM = 2.2  # m: a beam as deep as a storey is a wall
LARGEST_FITTING = 0.001  # m³
FALL = 0.25  # m: a slab that rises no more than this is level, and laid to falls

SET_ROLE = "Set the role if that is wrong."
NOT_SHEAR_WALLS = Remark(
    "wall-as-infill",
    "warning",
    "These walls are flagged as bearing, but are not known to be concrete and count as infill",
    SET_ROLE,
)
CONCRETE_INFILL = Remark(
    "concrete-infill",
    "warning",
    "These concrete walls count as infill, since they or the walls under them do not bear",
    "If they are cast with the frame they stiffen it: flag them as bearing, or set the role.",
)
FLAG_OVERRULED = Remark(
    "wall-as-structure",
    "warning",
    "These walls are taken as structural concrete, although they are not flagged as bearing",
    SET_ROLE,
)
SLOPED = Remark(
    "sloped-slab",
    "warning",
    "These sloping slabs are loads on the floor beneath, and are not designed",
)
LIGHT_FLOOR = Remark(
    "floor-not-concrete",
    "warning",
    "These floors are not of concrete. They count as loads, and give no diaphragm",
)


class Verdict(NamedTuple):
    role: Role
    reason: str
    remark: Remark | None = None


class Habits(NamedTuple):
    """How the model as a whole is drawn, which says how far its flags can be trusted."""

    flags_walls: bool
    has_columns: bool
    has_concrete_walls: bool


def judge(parts: Sequence[Part], options: Options) -> dict[str, Verdict]:
    walls = [part for part in parts if part.claim == "wall"]
    habits = Habits(
        flags_walls=any(wall.bearing for wall in walls),
        has_columns=any(part.claim == "column" for part in parts),
        has_concrete_walls=any(substance(wall) is CONCRETE for wall in walls),
    )
    chosen = chosen_roles(parts, options)
    verdicts = {part.id: _judge(part, habits) for part in parts} | chosen
    _promote_walls_under_walls([wall for wall in walls if wall.id not in chosen], walls, verdicts)
    _demote_walls_on_infill([wall for wall in walls if wall.id not in chosen], walls, verdicts)
    layers = [p for p in parts if p.claim == "slab" and verdicts[p.id].role == "finish"]
    beams = [p for p in parts if verdicts[p.id].role == "beam"]
    for topping in toppings(layers, beams) if layers else ():
        verdicts[topping.id] = Verdict("slab", "a slab")
    _demote_toppings([p for p in parts if verdicts[p.id].role == "slab"], verdicts)
    return verdicts | chosen


def cast_roles(
    parts: Sequence[Part], verdicts: dict[str, Verdict], journal: Journal
) -> dict[Role, list[Part]]:
    cast: dict[Role, list[Part]] = defaultdict(list)
    for part in parts:
        role, reason, remark = verdicts[part.id]
        cast[role].append(part)
        journal.explain([part.id], reason)
        if role == "ignored":
            journal.drop([part.id], "ignored", reason)
        if remark:
            journal.note_parts(remark, [part.id])
    return cast


def chosen_roles(parts: Sequence[Part], options: Options) -> dict[str, Verdict]:
    return {
        part.id: Verdict(role, f"its role is set to {role}")
        for key, role in reversed(list(options.roles.items()))
        for part in parts
        if answers_to(part, key) and not part.solid.plan.is_empty and part.solid.height
    }


def answers_to(part: Part, key: str) -> bool:
    return key == part.id or key.casefold() in part.name.casefold()


def _judge(part: Part, habits: Habits) -> Verdict:
    if _is_fitting(part):
        return Verdict("ignored", "a fitting, too small to be a member")
    if part.solid.plan.is_empty or not part.solid.height:
        remark = Remark(
            "unreadable-body", "warning", "These elements have no volume, and are left out"
        )
        return Verdict("ignored", "it has no volume", remark)
    match part.claim:
        case "column":
            return _judge_column(part)
        case "beam":
            return _judge_beam(part)
        case "bar" | "unknown":
            return _judge_by_shape(part, habits)
        case "wall":
            return _judge_wall(part, habits)
        case "slab" | "roof":
            return _judge_slab(part)
        case "footing" | "pile":
            return Verdict("footing", "a foundation")
        case "stair":
            return Verdict("stair", "a stair, ramp or landing, which loads the floors it joins")
        case "finish":
            return Verdict("finish", "a floor finish")
        case "facade":
            return Verdict("facade", "a curtain wall, weighed by its face")
        case "railing":
            return Verdict("railing", "a railing, weighed by its length")


def _is_fitting(part: Part) -> bool:
    """An anchor, sleeve, bearing or bracket, which detailers draw as beams by the thousand."""
    solid = part.solid
    if part.claim not in ("beam", "bar") or not 0 < abs(solid.enclosed) < LARGEST_FITTING:
        return False
    short = np.ptp(solid.points, axis=0).max() < FLOOR_BAND
    return solid.is_closed and bool(short or may_be_concrete(part))


def _judge_column(part: Part) -> Verdict:
    bar = shapes.column_bar(part.solid)
    if bar is None:
        return Verdict("column", "a column")
    found, section = substance(part), bar.section
    if found and found.family in ("masonry", "other") and not part.bearing:
        return Verdict("infill", f"a pier or casing of {found.name} that does not bear")
    if may_be_concrete(part) and not shapes.is_thin_walled(section):
        thickness = shapes.wall_thickness(section.outline)
        if thickness < SLIVER - ROUNDING:
            return Verdict("ignored", "a post too thin to be a concrete column")
        if max(section.b, section.h) > WALL_ASPECT * thickness + ROUNDING:
            return Verdict("wall", "a column more than four times as long as it is thick")
    return Verdict("column", "a column")


def _judge_beam(part: Part) -> Verdict:
    solid = part.solid
    if shapes.cranked_bars(solid):
        return Verdict("beam", "a cranked beam")
    if solid.slopes and shapes.is_upright(solid):
        return Verdict("column", "a beam steeper than 45°")
    if may_be_concrete(part):
        thickness = shapes.wall_thickness(solid.plan)
        if not solid.slopes and solid.height > DEEPEST_BEAM:
            if shapes.is_upright(solid):
                return _judge_column(part)
            return Verdict("wall", "a beam as deep as a storey")
        if thickness > WIDEST_BAR:
            return _judge_slab(part)
        if min(thickness, solid.height) < SLIVER - TOUCH:
            return Verdict("ignored", "trim, too slight to be a concrete beam")
    return Verdict("beam", "a beam")


def _judge_by_shape(part: Part, habits: Habits) -> Verdict:
    if part.claim == "bar" and not part.bearing and substance(part) is not CONCRETE:
        return Verdict("ignored", "a light member that is not flagged as bearing")
    solid, box = part.solid, Box.around(part.solid.plan)
    if part.claim == "unknown" and part.bearing is False and substance(part) is not CONCRETE:
        return Verdict("ignored", "a proxy that is flagged as not bearing")
    if shapes.cranked_bars(solid):
        verdict = _judge_beam(part)
    elif shapes.is_upright(solid) and solid.height > 2 * FLOOR_BAND:
        verdict = _judge_column(part)
    elif not solid.slopes and solid.height > DEEPEST_BEAM and box.width < WIDEST_BAR:
        verdict = _judge_wall(part, habits)
    elif box.length > 2 * box.width or solid.height < FLOOR_BAND < WIDEST_BAR < box.width:
        verdict = _judge_beam(part)
    else:
        return Verdict("finish", "a block with the shape of no member, which counts as a load")
    return verdict._replace(reason=f"{verdict.reason}, by its shape")


def _judge_wall(part: Part, habits: Habits) -> Verdict:
    found, core = substance(part), core_of(part)
    thickness = (core and core.thickness) or shapes.wall_thickness(part.solid.plan)
    remark = NOT_SHEAR_WALLS if part.bearing else None
    if found not in (CONCRETE, None):
        return Verdict("infill", f"a wall of {found.name if found else ''}", remark)
    if thickness < THINNEST_WALL - ROUNDING:
        return Verdict("infill", "a wall too thin to be structural")
    if found is None:
        if habits.has_columns or habits.has_concrete_walls:
            return Verdict("infill", "a wall that is not known to be concrete", remark)
        if part.bearing or not habits.flags_walls:
            remark = None if part.bearing else FLAG_OVERRULED
            return Verdict("wall", "a wall in a building that has nothing else to stand on", remark)
        return Verdict("infill", "a wall flagged as not bearing")
    if part.bearing is not False:
        return Verdict("wall", "a concrete wall")
    if not habits.flags_walls and (_reinforced(part) or not habits.has_columns):
        return Verdict("wall", "a concrete wall, in a model that flags none", FLAG_OVERRULED)
    return Verdict("infill", "a concrete wall flagged as not bearing", CONCRETE_INFILL)


def _reinforced(part: Part) -> bool:
    core = core_of(part)
    return says_reinforced(f"{core.material if core else ''} {part.name}")


def _judge_slab(part: Part) -> Verdict:
    solid, found = part.solid, substance(part)
    thickness = solid.volume / solid.plan.area
    load: Role = "roof" if part.claim == "roof" else "finish"
    if solid.slopes and solid.height - thickness > FALL:
        remark = SLOPED if may_be_concrete(part) else None
        return Verdict("roof", "a sloping roof or slab, which loads the floor beneath", remark)
    if thickness < THINNEST_SLAB:
        return Verdict(load, "a layer too thin to be a slab")
    if found and found is not CONCRETE:
        remark = LIGHT_FLOOR if found.family in ("timber", "steel") else None
        return Verdict(load, f"a layer of {found.name}", remark)
    return Verdict("slab", "a slab")


def _promote_walls_under_walls(
    open_to_doubt: list[Part], walls: list[Part], verdicts: dict[str, Verdict]
) -> None:
    """Reinforced concrete under a bearing wall bears, whatever its flag."""
    finder = Finder((wall, wall.solid.plan) for wall in walls)
    for wall in reversed(open_to_doubt):
        if verdicts[wall.id].remark is not CONCRETE_INFILL or not _reinforced(wall):
            continue
        plan, top = wall.solid.plan, wall.solid.top
        above = union(
            other.solid.plan
            for other in finder.near(plan)
            if verdicts[other.id].role == "wall" and abs(other.solid.bottom - top) <= FLOOR_BAND
        )
        if common(plan, above).area > plan.area / 2:
            reason = "a wall of reinforced concrete under one that bears"
            verdicts[wall.id] = Verdict("wall", reason, FLAG_OVERRULED)


def _demote_walls_on_infill(
    open_to_doubt: list[Part], walls: list[Part], verdicts: dict[str, Verdict]
) -> None:
    """A wall cannot bear if all that it stands on is walls that do not. Parts come lowest first."""
    finder = Finder((wall, wall.solid.plan) for wall in walls)
    for wall in open_to_doubt:
        if verdicts[wall.id].role != "wall":
            continue
        plan, bottom = wall.solid.plan, wall.solid.bottom
        under = [
            other
            for other in finder.near(plan)
            if other.solid.bottom < bottom - FLOOR_BAND <= other.solid.top
        ]
        infill, bearing = (
            common(plan, union(o.solid.plan for o in under if verdicts[o.id].role == role)).area
            for role in ("infill", "wall")
        )
        if infill > plan.area / 2 and bearing < plan.area / 4:
            reason = "a wall that stands on walls that do not bear"
            verdicts[wall.id] = Verdict("infill", reason, CONCRETE_INFILL)


def _demote_toppings(slabs: list[Part], verdicts: dict[str, Verdict]) -> None:
    """Of two slabs that lie one on the other, the lesser is a load."""

    def merit(part: Part) -> tuple[bool, bool, float, float]:
        solid = part.solid
        return substance(part) is CONCRETE, part.bearing is not False, solid.volume, -solid.top

    finder = Finder((slab, slab.solid.plan) for slab in slabs)
    for slab in slabs:
        solid = slab.solid
        hosts = [
            other.solid.plan
            for other in finder.near(solid.plan)
            if merit(other) > merit(slab)
            and min(abs(solid.bottom - other.solid.top), abs(solid.top - other.solid.bottom))
            < SLIVER / 2
        ]
        if hosts and common(solid.plan, union(hosts)).area > solid.plan.area / 2:
            verdicts[slab.id] = Verdict("finish", "a layer on or under another slab")
