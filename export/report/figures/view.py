"""The structure in three dimensions, painted from the back to the front."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np
import shapely
from reportlab.lib.colors import Color, HexColor

from ....model.arrays import Array
from ....model.building import Beam, Building, Column, Footing, Member, Slab, Stair, Wall
from ....model.takeoff import net_footprints
from ..typesetting import style
from ..wording import Wording
from .pen import Key, Panel, Pen, Scale

TURN, TILT = math.radians(32), math.radians(22)
ACROSS = np.array([math.cos(TURN), -math.sin(TURN), 0.0])
AWAY = np.array([math.sin(TURN), math.cos(TURN), 0.0])
SCREEN = np.array([ACROSS, math.sin(TILT) * AWAY + (0, 0, math.cos(TILT))]).T
COLOURS = {
    "column": HexColor("#5c86b8"),
    "wall": HexColor("#c9a36b"),
    "beam": HexColor("#b9c7d8"),
    "slab": HexColor("#e6ebf1"),
    "stair": HexColor("#cfd8c4"),
    "footing": HexColor("#a9a9a4"),
}
ORIGIN = np.array([20.0, 12.0])  # pt, of the little axes
GLASS = Color(*COLOURS["slab"].rgb(), alpha=0.55)
LIGHTS = (0.88, 0.72)  # of its colour, on a side along x and along y
SMOOTHING = 0.02  # m: detail of an outline that is too small to see


class _Prisms(NamedTuple):
    """One for each part of a member's plan. Its rings are closed, and the first is its outline."""

    members: list[Member]
    rings: list[list[slice]]  # of the corners
    top: Array  # (corners, 3), anticlockwise in an outline
    bottom: Array


def view(building: Building, words: Wording) -> Panel:
    prisms = _prisms(building)
    kinds = {member.kind for member in prisms.members}

    def draw(pen: Pen) -> None:
        corners = np.concatenate([prisms.bottom, prisms.top]) @ SCREEN
        _paint(pen, Scale.fitting(corners, (40, 20), (pen.width - 40, pen.height - 2)), prisms)
        for name, direction in zip("xyz", SCREEN, strict=True):
            pen.line([ORIGIN, ORIGIN + 22 * direction], style.INK, 0.7)
            pen.text(ORIGIN + 28 * direction, name)
        keys = [Key(words(f"kinds.{k}"), c, "patch") for k, c in COLOURS.items() if k in kinds]
        pen.legend(keys, 6)

    return draw


def _paint(pen: Pen, scale: Scale, prisms: _Prisms) -> None:
    bottom, top = scale(prisms.bottom @ SCREEN), scale(prisms.top @ SCREEN)
    # Each corner but the last of a ring starts an edge, and a side under it.
    sides = np.stack([bottom[:-1], bottom[1:], top[1:], top[:-1]], axis=1)
    edges, away = np.diff(prisms.top, axis=0), (prisms.top @ AWAY).tolist()
    facing = (edges @ ACROSS > 0).tolist()
    lights = np.where(np.abs(edges[:, 0]) > np.abs(edges[:, 1]), *LIGHTS).tolist()

    def order(prism: tuple[Member, list[slice]]) -> tuple[int, bool, float]:
        member, (outline, *_) = prism
        return member.storey, member.kind == "slab", -fmean(away[outline])

    for member, rings in sorted(zip(prisms.members, prisms.rings, strict=True), key=order):
        if member.kind == "slab":
            pen.shape([top[ring] for ring in rings], GLASS, style.SILVER)
            continue
        seen = [i for i in range(rings[0].start, rings[0].stop - 1) if facing[i]]
        for i in sorted(seen, key=lambda i: -away[i] - away[i + 1]):
            pen.shape([sides[i]], _shaded(member.kind, lights[i]), style.GREY, 0.1)
        pen.shape([top[rings[0]]], COLOURS[member.kind], style.GREY, 0.1)


@cache
def _shaded(kind: str, light: float) -> Color:
    return Color(*(light * share for share in COLOURS[kind].rgb()))


def _prisms(building: Building) -> _Prisms:
    net, members = net_footprints(building), list(building.members.values())
    plans = shapely.simplify([net.get(m.id, m.footprint) for m in members], SMOOTHING)
    parts, member_of = shapely.get_parts(shapely.orient_polygons(plans), return_index=True)
    rings, part_of = shapely.get_rings(parts, return_index=True)
    points, ring_of = shapely.get_coordinates(rings, return_index=True)
    slices: dict[int, list[slice]] = defaultdict(list)
    ends = accumulate(shapely.get_num_coordinates(rings).tolist(), initial=0)
    for part, (start, stop) in zip(part_of.tolist(), pairwise(ends), strict=True):
        slices[part].append(slice(start, stop))
    owners = member_of[part_of[ring_of]]
    planes = np.array([_top(member) for member in members])[owners]
    top = np.column_stack([points, (planes[:, :2] * points).sum(axis=1) + planes[:, 2]])
    bottom = top - np.array([_rise(member) for member in members])[owners]
    return _Prisms([members[member_of[part]] for part in slices], [*slices.values()], top, bottom)


def _top(member: Member) -> tuple[float, float, float]:
    """Its plane: the slopes along x and y, and the level over the origin."""
    match member:
        case Beam(start=(x, y, z)) | Stair(start=(x, y, z)):
            dx, dy, dz = member.end[0] - x, member.end[1] - y, member.end[2] - z
            rate = dz / (dx**2 + dy**2 or 1.0)
            return rate * dx, rate * dy, z - rate * (dx * x + dy * y)
        case Column():
            return 0.0, 0.0, member.head[2]
        case Wall() | Slab() | Footing():
            return 0.0, 0.0, member.top
    return 0.0, 0.0, 0.0


def _rise(member: Member) -> Sequence[float]:
    """From the bottom face to the top one."""
    match member:
        case Column():
            return [head - foot for head, foot in zip(member.head, member.foot, strict=True)]
        case Beam():
            depth = member.section.h
        case Wall():
            depth = member.top - member.bottom
        case Stair():
            depth = member.waist
        case Footing():
            depth = member.depth
        case _:
            depth = 0.0
    return 0.0, 0.0, depth
