"""A frame while it is being drawn: points that may yet be welded into one node."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from ..arrays import Array
from ..building import Building, Member
from ..frame import Strip
from ..notices import Notice
from ..sections import Properties
from .choices import Modelling


class Rank(IntEnum):
    """Of points that are welded together, the highest gives the node its place."""

    BEAM = 0
    FOOT = 1
    HEAD = 2
    WALL = 3
    FOOTING = 4


class Spot(NamedTuple):
    place: Array
    rank: Rank
    member: Member


class Stick(NamedTuple):
    """An element between two spots."""

    member: Member
    spots: tuple[int, int]
    axes: Array
    properties: Properties
    rigid: ArrayLike = ((0.0, 0.0), (0.0, 0.0))
    fixity: tuple[float, float] = (1.0, 1.0)


@dataclass
class Sketch:
    building: Building
    modelling: Modelling
    spots: list[Spot] = field(default_factory=list)
    sticks: list[Stick] = field(default_factory=list)
    welds: list[tuple[int, int]] = field(default_factory=list)
    arms: list[tuple[Stick, float]] = field(default_factory=list)  # with their twisting stiffness
    strips: list[Strip] = field(default_factory=list)
    clamped: list[int] = field(default_factory=list)
    bedded: list[tuple[int, BaseGeometry]] = field(default_factory=list)
    # The spots at which others can be joined to each member.
    ports: dict[str, list[int]] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def spot(self, place: ArrayLike, rank: Rank, member: Member, port: bool = True) -> int:
        self.spots.append(Spot(np.asarray(place, dtype=float), rank, member))
        if port:
            self.ports.setdefault(member.id, []).append(len(self.spots) - 1)
        return len(self.spots) - 1

    def nearest_port(self, member: str, place: Sequence[float]) -> int:
        ports = self.ports[member]
        return min(ports, key=lambda port: math.dist(self.spots[port].place.tolist(), place))
