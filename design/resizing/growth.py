"""How members may grow: in practical steps, within limits, and together with their neighbours.

A side is one number of a member's size. A tie says that one side follows another, so that no
column overhangs the one below it and a continuous beam keeps one section.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from ...model.arrays import Array
from ...model.building import BASE, Beam, Building, Column, Footing, Member, Slab, Stair, Wall
from ...model.resizing import DIGITS, Size, size_of
from ...model.spans import beam_axes, beam_lines, column_axes
from ..members.units import MM
from .limits import Limits

B, H, DEPTH = 0, 1, -1  # indices into a size; the last is a footing's depth, or a thickness
STEPS = {"column": 0.05, "beam": 0.05, "wall": 0.05, "slab": 0.01, "stair": 0.01, "footing": 0.1}
SETBACK = 0.1  # m that a column may lose from one storey to the next, so that its bars can crank
COLUMN_ASPECT = 3.0  # at four, EN 1998-1 5.1.2 makes it a wall
BEAM_ASPECT = 3.0  # EN 1992-1-1 5.9(3) and EN 1998-1 5.5.1.2.1(2) stop at 3.5
WALL_ASPECT = 4.0  # EN 1992-1-1 5.3.1(7)
DEEP_BEAM = 3.0  # least span over depth, EN 1992-1-1 5.3.1(3)
CLEAR_SHARE = 0.5  # of the distance between two columns, which stays open
WIDEST_FOOTING = 6.0  # m: beyond that the foundation needs another layout
ALONG = 0.9  # cosine within which a beam runs along a wall
NOISE = 1e-6  # m


class Side(NamedTuple):
    member: str
    axis: int


class Tie(NamedTuple):
    """The follower is at least `factor` times its leader, less `slack`."""

    follower: Side
    slack: float = 0.0
    factor: float = 1.0


Sides = dict[Side, float]  # those that differ from the drawn


class Growth:
    def __init__(self, building: Building, limits: Limits) -> None:
        self.building, self.limits = building, limits
        self.drawn = {name: size_of(member) for name, member in building.members.items()}
        self._ties: dict[Side, list[Tie]] = defaultdict(list)
        for leader, tie in (*self._stacks(), *self._beams(), *self._shapes()):
            self._ties[leader].append(tie)
        self._most = self._ceilings()

    def side(self, member: str, axis: int) -> Side:
        return Side(member, axis % len(self.drawn[member]))

    def value(self, side: Side, sides: Mapping[Side, float]) -> float:
        return sides.get(side) or self.drawn[side.member][side.axis]

    def size(self, member: str, sides: Mapping[Side, float]) -> Size:
        return tuple(self.value(Side(member, a), sides) for a in range(len(self.drawn[member])))

    def sizes(self, sides: Mapping[Side, float]) -> dict[str, Size]:
        changed = {side.member for side in sides}
        return {name: self.size(name, sides) for name in self.drawn if name in changed}

    def has_room(self, side: Side, sides: Mapping[Side, float]) -> bool:
        return side in self._most and self.value(side, sides) < self._most[side] - NOISE

    def grown(self, wishes: Iterable[tuple[Side, float]], sides: Mapping[Side, float]) -> Sides:
        """The sides that change when these are raised to at least these values, with followers."""
        changes: Sides = {}
        waiting = list(wishes)
        while waiting:
            side, wish = waiting.pop()
            now = changes.get(side) or self.value(side, sides)
            if wish < now + NOISE or now > self._most[side] - NOISE:
                continue
            step = STEPS[self.building.members[side.member].kind]
            value = min(round(math.ceil(wish / step - NOISE) * step, DIGITS), self._most[side])
            changes[side] = value
            waiting += [(t.follower, t.factor * value - t.slack) for t in self._ties.get(side, ())]
        return changes

    def facing(self, member: Member, direction: Array) -> Side | None:
        """The side of a member that lies along a direction in plan, if that side can grow."""
        match member:
            case Column():
                along = np.abs(column_axes(member)[1:, :2] @ direction[:2])
                return self.side(member.id, int(along.argmax()))
            case Beam():
                across = bool(abs(beam_axes(member)[0, :2] @ direction[:2]) < ALONG)
                return Side(member.id, B) if across else None
            case Wall():
                runs = (np.subtract(leg.end, leg.start) for leg in member.legs)
                across = any(abs(run @ direction[:2]) < ALONG * np.hypot(*run) for run in runs)
                return Side(member.id, 0) if across else None
            case Footing():
                return Side(member.id, int(np.abs(direction[:2]).argmax()))
        return None

    def _below(self) -> Iterator[tuple[Side, Side]]:
        """Each side of a column or wall, and the one that it stands on, from the bottom."""
        members = self.building.members
        for column in sorted(self.building.columns, key=lambda each: each.foot[2]):
            if under := members.get(column.stands_on or ""):
                for axis in (B, H):
                    if lower := self.facing(under, column_axes(column)[1 + axis]):
                        yield self.side(column.id, axis), lower
        for wall in sorted(self.building.walls, key=lambda each: each.bottom):
            for name in wall.stands_on:
                if isinstance(members[name], Wall):
                    yield Side(wall.id, 0), Side(name, 0)

    def _stacks(self) -> Iterator[tuple[Side, Tie]]:
        members = self.building.members
        for upper, lower in self._below():
            yield upper, Tie(lower)
            first, second = members[upper.member], members[lower.member]
            if first.kind == second.kind:
                least = SETBACK * (first.storey != second.storey)
                yield lower, Tie(upper, max(least, self.value(lower, {}) - self.value(upper, {})))

    def _beams(self) -> Iterator[tuple[Side, Tie]]:
        for line in beam_lines(self.building):
            for first, second in pairwise(span.id for span in line.spans):
                for axis in (B, H):
                    yield Side(first, axis), Tie(Side(second, axis))
                    yield Side(second, axis), Tie(Side(first, axis))
        for beam in self.building.beams:
            for support in (self.building.members[name] for name in beam.supports if name):
                off = 0.0
                if isinstance(support, Beam):  # its bars must rest on those of the carrier
                    leader, follower = self.side(beam.id, H), self.side(support.id, H)
                elif beside := self.facing(support, beam_axes(beam)[1]):  # and enter the support
                    leader, follower = Side(beam.id, B), beside
                    if isinstance(support, Column):
                        shift = np.subtract(support.head, beam.start) @ beam_axes(beam)[1]
                        off = round(2 * abs(float(shift)), 2)
                else:
                    continue
                slack = max(self.value(leader, {}) - self.value(follower, {}), -off)
                yield leader, Tie(follower, slack)

    def _shapes(self) -> Iterator[tuple[Side, Tie]]:
        for column in self.building.columns:
            if column.section.shape == "rectangle":
                for long, short in permutations((B, H)):
                    yield Side(column.id, long), Tie(Side(column.id, short), 0, 1 / COLUMN_ASPECT)
        for beam in self.building.beams:
            yield self.side(beam.id, H), Tie(Side(beam.id, B), 0, 1 / BEAM_ASPECT)
        for first, second in permutations(self.building.stairs, 2):
            if first.source == second.source and first.waist == second.waist:
                yield Side(first.id, 0), Tie(Side(second.id, 0))

    def _ceilings(self) -> Sides:
        most: Sides = {}
        for name, member in self.building.members.items():
            free = member.material.family == "concrete" and not member.locked
            ceilings = self._limits_of(member) if free else self.drawn[name]
            step = STEPS[member.kind]
            for axis, (drawn, ceiling) in enumerate(zip(self.drawn[name], ceilings, strict=False)):
                whole = round(math.floor(ceiling / step + NOISE) * step, DIGITS)
                most[Side(name, axis)] = max(drawn, whole)
        for side, room in self._room_between_columns():
            most[side] = max(self.value(side, {}), min(most[side], room))
        for upper, lower in self._below():
            most[upper] = max(self.value(upper, {}), min(most[upper], most[lower]))
        return most

    def _limits_of(self, member: Member) -> Size:
        limits, building = self.limits, self.building
        match member:
            case Column():
                return limits.column_mm / MM, limits.column_mm / MM
            case Beam(section=section) if section.shape == "rectangle":
                depth = limits.beam_depth_mm / MM
                if None not in member.supports:
                    depth = min(depth, member.length / DEEP_BEAM)
                if member.storey != BASE:
                    height = member.start[2] - building.elevation(member.storey - 1)
                    if height > limits.headroom_m + section.h:  # else nobody walks under it
                        depth = min(depth, height - limits.headroom_m)
                return limits.beam_width_mm / MM, depth
            case Wall():
                longest = max(leg.axis.length for leg in member.legs)
                return (min(limits.wall_mm / MM, longest / WALL_ASPECT),)
            case Slab() | Stair():
                return (limits.slab_mm / MM,)
            case Footing() if member.form != "pile":
                widest = 0.0 if member.form == "raft" else WIDEST_FOOTING
                return widest, widest, limits.footing_depth_mm / MM
        return self.drawn[member.id]

    def _room_between_columns(self) -> Iterator[tuple[Side, float]]:
        for beam in self.building.beams:
            supports = [self.building.members[name] for name in beam.supports if name]
            for column in (each for each in supports if isinstance(each, Column)):
                side = self.facing(column, beam_axes(beam)[0])
                if side and len(supports) == 2:
                    steps = math.floor((1 - CLEAR_SHARE) * beam.length / STEPS["column"] + NOISE)
                    yield side, round(steps * STEPS["column"], DIGITS)
