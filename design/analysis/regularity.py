"""Regularity in plan and in elevation, EN 1998-1 4.2.3, with the working."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...model.arrays import Array, Indices
from ...model.building import Beam, Building, Column, Wall
from ...model.mechanics.levels import Levels
from ..actions.lateral import perimeter

AXIS_HEIGHT = 0.8  # of the building: the floor whose pole gives the elastic axis
SKEW = math.radians(10)  # principal axes nearer than this to x and y are taken as x and y
ISOTROPIC = 1e-6  # cross sway over direct sway, below which any axes are principal
PENTHOUSE = 0.2  # a top floor lighter than this share of the one below is an appendage
# The standard asks for no abrupt change and gives no figure. These are from storey to storey.
MOST_GAIN, MOST_LOSS = 0.35, 0.5
MOST_RATIO = 100.0  # stands for a length over the torsional radius of a floor that has none
IN_DIAPHRAGM = 0.9  # share of a floor's mass


class Criterion(NamedTuple):
    """Met where the value is at most the limit. Given for the storey where it is worst."""

    name: str
    clause: str
    where: str
    value: float
    limit: float

    @property
    def met(self) -> bool:
        return self.value <= self.limit + 1e-9


class FloorTorsion(NamedTuple):
    storey: int
    mass_centre: tuple[float, float]
    stiffness_centre: tuple[float, float]
    eccentricity: tuple[float, float]  # e0 along the principal axes
    radius: tuple[float, float]  # rx and ry
    gyration: float  # ls


@dataclass(frozen=True)
class Regularity:
    """What the building shows. The engineer may overrule it."""

    floors: tuple[FloorTorsion, ...]
    principal_angle: float  # radians
    plan: tuple[Criterion, ...]
    elevation: tuple[Criterion, ...]

    @property
    def torsionally_flexible(self) -> bool:
        """5.2.2.1(4) and (6)."""
        return any(min(floor.radius) < floor.gyration for floor in self.floors)


def regularity(levels: Levels, flexibility: Array, forces: Array, basement: int) -> Regularity:
    """`flexibility` (levels, 3, levels, 3) is at the mass centres; `forces` are the F_i."""
    judged = levels.main[levels.storey[levels.main] >= basement]
    if len(judged) > 1 and levels.mass[judged[-1]] < PENTHOUSE * levels.mass[judged[-2]]:
        judged = judged[:-1]
    floors, angle = _torsion(levels, flexibility, forces, judged, basement)
    building = levels.frame.building
    plan = _worst(_plan_criteria(levels, judged, floors))
    elevation = _worst(_elevation_criteria(levels, building, [f.storey for f in floors]))
    return Regularity(floors, angle, plan, elevation)


def _torsion(
    levels: Levels, flexibility: Array, forces: Array, judged: Indices, basement: int
) -> tuple[tuple[FloorTorsion, ...], float]:
    """The axis of least twist, and each floor's torsional radii about it."""
    ground = levels.frame.building.elevation(basement - 1)
    heights = levels.elevation[judged] - ground
    reference = judged[np.abs(heights - AXIS_HEIGHT * heights.max()).argmin()]
    twisted = flexibility[..., 2] @ forces
    # A floor that the torques do not turn has no pole, and is given no torsional radius.
    twist = np.where(twisted[:, 2] > 0, twisted[:, 2], np.inf)
    axis = levels.centre[reference] + twisted[reference, 1::-1] * (-1, 1) / twist[reference]
    arm = axis - levels.centre
    to_axis = np.zeros((len(levels), 2, 3))
    to_axis[:, :, :2], to_axis[:, :, 2] = np.eye(2), arm[:, ::-1] * (-1, 1)
    sway = np.einsum("iad,idje,jbe,j->iab", to_axis, flexibility, to_axis, forces, optimize=True)
    (xx, xy), (yx, yy) = sway[reference]
    angle = math.remainder(math.atan2(xy + yx, xx - yy) / 2, math.pi / 2)
    if abs(angle) < SKEW or abs(xy + yx) < ISOTROPIC * (xx + yy):
        angle = 0.0
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    along = np.einsum("pa,iab,pb->ip", turn, sway, turn).clip(0)
    radius = np.sqrt(along[:, ::-1] / twist[:, None])
    eccentricity = np.abs(arm @ turn.T)
    gyration = np.sqrt(levels.inertia / levels.mass)
    floors = tuple(
        FloorTorsion(
            int(levels.storey[i]),
            _pair(levels.centre[i]),
            _pair(axis),
            _pair(eccentricity[i]),
            _pair(radius[i]),
            float(gyration[i]),
        )
        for i in judged
    )
    return floors, angle


def _pair(values: Array) -> tuple[float, float]:
    return float(values[0]), float(values[1])


def _plan_criteria(
    levels: Levels, judged: Indices, floors: tuple[FloorTorsion, ...]
) -> Iterator[Criterion]:
    building, masses = levels.frame.building, levels.masses
    for level, floor in zip(judged, floors, strict=True):
        where = building.storey_name(floor.storey)
        for axis, e0, r in zip("xy", floor.eccentricity, floor.radius, strict=True):
            offset, spread = (min(x / max(r, 1e-9), MOST_RATIO) for x in (e0, floor.gyration))
            yield Criterion(f"e0{axis} / r{axis}", "4.2.3.2(6)", where, offset, 0.3)
            yield Criterion(f"ls / r{axis}", "4.2.3.2(6)", where, spread, 1)
        outline = perimeter(building, floor.storey)
        box = shapely.get_coordinates(outline.minimum_rotated_rectangle)
        short, long = sorted(np.linalg.norm(np.diff(box[:3], axis=0), axis=1))
        yield Criterion("Length over width", "4.2.3.2(5)", where, float(long / short), 4)
        recesses = shapely.area(shapely.get_parts(outline.convex_hull.difference(outline)))
        share = float(recesses.max(initial=0) / outline.area)
        yield Criterion("Largest recess over floor area", "4.2.3.2(3)", where, share, 0.05)
        rigid = (levels.of_body == level) & masses.is_diaphragm
        storey_mass = levels.mass[levels.storey == floor.storey].sum()
        loose = float(1 - masses.mass[rigid].max(initial=0) / storey_mass)
        yield Criterion("Mass outside one diaphragm", "4.2.3.2(4)", where, loose, 1 - IN_DIAPHRAGM)


def _elevation_criteria(
    levels: Levels, building: Building, storeys: list[int]
) -> Iterator[Criterion]:
    frame = levels.frame
    planted = [c.id for c in building.columns if c.storey in storeys and _planted(c, building)]
    planted += [w.id for w in building.walls if w.storey in storeys and _planted(w, building)]
    where = ", ".join(sorted(planted)[:3])
    yield Criterion("Members that stop above the foundation", "4.2.3.3(2)", where, len(planted), 0)
    verticals = frame.verticals
    # ΣEI/h in each direction. Storey shear over drift would call every wall building irregular.
    cosines = frame.elements.axes[verticals, :0:-1, :2] ** 2
    flexural = np.einsum("vp,vpd->vd", frame.elements.bending[verticals], cosines)
    shares = frame.elements.lengths[verticals] / levels.storey_heights**2
    of_storey = levels.storey[levels.of_vertical]
    stiffness = {s: (shares * (of_storey == s) @ flexural).clip(1e-9) for s in storeys}
    mass = {s: levels.mass[levels.storey == s].sum() for s in storeys}
    for below, above in pairwise(storeys):
        where = building.storey_name(above)
        ratios = {"mass": mass[above] / mass[below]}
        for axis, name in enumerate("xy"):
            ratios[f"stiffness along {name}"] = stiffness[above][axis] / stiffness[below][axis]
        for name, ratio in ratios.items():
            yield Criterion(f"Gain of {name}", "4.2.3.3(3)", where, float(ratio - 1), MOST_GAIN)
            if (name, above) != ("mass", storeys[-1]):  # a roof is light
                yield Criterion(f"Loss of {name}", "4.2.3.3(3)", where, float(1 - ratio), MOST_LOSS)
    yield from _setbacks(building, storeys)


def _planted(member: Column | Wall, building: Building) -> bool:
    """A column on a beam, or a wall on beams and columns alone."""
    if isinstance(member, Column):
        return isinstance(building.members.get(member.stands_on or ""), Beam)
    under = [building.members[name] for name in member.stands_on]
    return bool(under) and all(isinstance(support, Beam | Column) for support in under)


def _setbacks(building: Building, storeys: list[int]) -> Iterator[Criterion]:
    """Figure 4.1, without the allowance for one large setback near the base."""
    boxes = [np.array(perimeter(building, storey).bounds).reshape(2, 2) for storey in storeys]
    for storey, (below, above) in zip(storeys[1:], pairwise(boxes), strict=True):
        where = building.storey_name(storey)
        for axis in (0, 1):
            size, first = (np.diff(box[:, axis])[0] for box in (below, boxes[0]))
            steps = ((above - below)[:, axis] * (1, -1)).clip(0) / size
            symmetric = abs(steps[0] - steps[1]) < 0.02
            yield Criterion(
                "Setback", "4.2.3.3(5)", where, float(steps.sum()), 0.2 if symmetric else 0.1
            )
            total = ((above - boxes[0])[:, axis] * (1, -1)).clip(0) / first
            if abs(total[0] - total[1]) >= 0.02:
                yield Criterion("Setbacks in all", "4.2.3.3(5)", where, float(total.sum()), 0.3)


def _worst(criteria: Iterator[Criterion]) -> tuple[Criterion, ...]:
    worst: dict[str, Criterion] = {}
    for new in criteria:
        old = worst.get(new.name)
        if old is None or new.value - new.limit > old.value - old.limit + 1e-9:
            worst[new.name] = new
    return tuple(worst.values())
