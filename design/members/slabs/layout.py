"""Where a deck's bars lie. Places are in metres, and depths run down from the deck's top."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array
from ....model.building import Point
from ....model.plates.figures import Span
from ....model.ribs import Rib
from ...bars import bar_area
from ..units import MM


class Run(NamedTuple):
    """Like bars side by side."""

    start: float
    end: float
    first: float  # the place of the first, across them
    bars: int
    hooks: tuple[bool, bool] = (False, False)


@dataclass(frozen=True)
class Group:
    """Bars of one size and spacing across a band, cut to the concrete in runs."""

    face: int
    axis: int  # that the bars lie along
    diameter: int
    spacing: int  # mm, as it is written
    pitch: float  # as they are placed: no wider
    band: Span
    depth: float  # of their centres
    runs: tuple[Run, ...]
    hook: int = 0  # mm, outside, of the leg that turns into the slab at an edge
    lap: int = 0  # mm, where a run is longer than the stock
    # In the ribs of a slab, each bar of a run stands for several that lie side by side.
    rib_of: int | None = None
    abreast: int = 1
    apart: float = 0.0

    @property
    def area(self) -> float:
        """mm² in each mm of width."""
        return self.abreast * bar_area(self.diameter) / max(self.spacing, MM * self.pitch)

    def places(self, run: Run) -> Array:
        """Of each bar, across them."""
        middles = run.first + self.pitch * np.arange(run.bars)
        if self.abreast == 1:
            return middles
        beside = self.apart * (np.arange(self.abreast) - (self.abreast - 1) / 2)
        return np.asarray((middles[:, None] + beside).ravel())

    def ends(self) -> Array:
        """(bars, 2, 2): both ends of every bar, in plan."""
        found, first = np.empty((self.abreast * sum(run.bars for run in self.runs), 2, 2)), 0
        for run in self.runs:
            own, first = (
                found[first : first + self.abreast * run.bars],
                first + self.abreast * run.bars,
            )
            own[..., self.axis], own[..., 1 - self.axis] = run[:2], self.places(run)[:, None]
        return found


@dataclass(frozen=True)
class Trim:
    """U-bars round a free edge, which has the slab on its left, EN 1992-1-1 9.3.1.4."""

    slab: int
    start: Point  # at the outside of the first bar's bend
    end: Point
    bars: int
    diameter: int
    spacing: int
    leg: int  # mm
    closed: bool = False  # links, round the edge rib of a ribbed slab

    @cached_property
    def axes(self) -> Array:
        """Along the edge, and into the slab."""
        along = np.subtract(self.end, self.start) / math.dist(self.start, self.end)
        return np.array([along, along[::-1] * (-1, 1)])


@dataclass(frozen=True)
class Trimmer:
    """A top and a bottom bar along a free edge, inside its U-bars."""

    slab: int
    start: Point
    end: Point
    diameter: int
    inset: float  # of each bar's centre from its face
    lap: int  # mm


@dataclass(frozen=True)
class Links:
    """Upright legs round a head, in perimeters."""

    head: int
    slab: int
    diameter: int
    first: int  # mm from the face to the first perimeter
    spacing: int  # mm between perimeters
    perimeters: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class RibLinks:
    """Closed links along a length of one rib."""

    slab: int
    axis: int
    rib: Rib
    start: float
    end: float
    bars: int
    diameter: int
    spacing: int
    width: int  # mm, outside


@dataclass(frozen=True, eq=False)
class Layout:
    """It serves every deck of one demand."""

    groups: tuple[Group, ...]
    trims: tuple[Trim, ...]
    trimmers: tuple[Trimmer, ...]
    links: tuple[Links, ...]
    integrity: tuple[Group, ...]  # bottom bars through the columns, 9.4.1(3)
    cover: int  # mm
    stock: float
    rib_links: tuple[RibLinks, ...] = ()
