"""Cuts bars to the concrete that they lie in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array, Indices
from ....model.building import Column
from ....model.floors import TOUCH
from ....model.plates.decks import Deck, merged
from ....model.plates.figures import Figure, Span
from ....model.ribs import Ribs
from .layout import Run

SHORTEST_BAR = 0.3  # m
# Beside a skew support, bars are cut alike if that adds no more than WASTE to them all, and takes
# no more than SHORTFALL from any end.
WASTE, SHORTFALL = 6.0, 0.04  # m
BRIDGED = 4.0  # m: a bar runs on across a shorter gap between the places that need it
CUT_STEP = 0.05  # m: lengths that the concrete limits are rounded down to this


@dataclass(frozen=True, eq=False)
class Room:
    """Where the centre of a bar may lie."""

    deck: Deck
    side_cover: float
    cover: float
    _found: dict[tuple[int, ...], Figure] = field(default_factory=dict)
    _by_depths: dict[tuple[float, ...], Figure] = field(default_factory=dict)
    _hollowed: dict[tuple[Figure, str], Figure] = field(default_factory=dict)
    _panels: dict[int, Figure] = field(default_factory=dict)

    def at(self, *depths: float) -> Figure:
        """In the supports, and in those slabs that hold all these depths with cover."""
        if depths not in self._by_depths:
            self._by_depths[depths] = self._holding(depths)
        return self._by_depths[depths]

    def _holding(self, depths: tuple[float, ...]) -> Figure:
        deck, cover = self.deck, self.cover - 1e-6
        holding = tuple(
            index
            for index, slab in enumerate(deck.slabs)
            for drop in [deck.top - slab.top]
            if drop + cover <= min(depths) and max(depths) <= drop + slab.thickness - cover
        )
        if holding not in self._found:
            parts = [deck.slabs[index].outline for index in holding]
            parts += [m.footprint for m in deck.supports if not isinstance(m, Column)]
            parts += [deck.supports[index].footprint for index in deck.flat_columns]
            whole = merged([*parts, *self._column_parts(merged(parts))] if parts else [])
            self._found[holding] = Figure(whole.buffer(-self.side_cover, join_style="mitre"))
        return self._found[holding]

    def faces(self, top: float, soffit: float, radius: float) -> tuple[float, float]:
        """These depths, or those of any slab so nearly flush that bars would run on into it."""
        tops, soffits = self._faces
        lowest = max([top, *(other for other in tops if other <= top + radius)])
        return lowest, min([soffit, *(other for other in soffits if other >= soffit - radius)])

    @cached_property
    def _faces(self) -> tuple[set[float], set[float]]:
        slabs = [(self.deck.top - slab.top, slab.thickness) for slab in self.deck.slabs]
        return {drop for drop, _ in slabs}, {drop + thickness for drop, thickness in slabs}

    def in_ribs(self, depth: float) -> Figure:
        """For a bar along the middle of a rib."""
        return self._without(self.at(depth), "voids")

    def in_solid(self, depth: float) -> Figure:
        """For any other bottom bar."""
        return self._without(self.at(depth), "zone")

    def _without(self, figure: Figure, part: Literal["voids", "zone"]) -> Figure:
        if self._ribs and (figure, part) not in self._hollowed:
            parts = shapely.get_parts([getattr(ribs, part) for ribs in self._ribs])
            grown = shapely.union_all(shapely.buffer(parts, self.cover, join_style="mitre"))
            self._hollowed[figure, part] = Figure(figure.shape.difference(grown))
        return self._hollowed.get((figure, part), figure)

    @cached_property
    def _ribs(self) -> list[Ribs]:
        return [slab.ribs for slab in self.deck.slabs if slab.ribs]

    def abuts(self, index: int) -> bool:
        """Whether a slab meets another with no support between them."""
        return bool(self._meetings[index] > 1)

    @cached_property
    def _meetings(self) -> Indices:
        """How many slabs each touches, itself among them."""
        outlines = [slab.outline for slab in self.deck.slabs]
        return np.bincount(shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH)[0])

    def through(self, index: int) -> BaseGeometry:
        """For bars that reach from the top of a slab to its bottom."""
        slab = self.deck.slabs[index]
        drop = self.deck.top - slab.top
        return self.at(drop + self.cover, drop + slab.thickness - self.cover).shape

    def panel(self, index: int) -> Figure:
        """A slab, with the notches and holes that its columns make filled."""
        if index not in self._panels:
            self._panels[index] = self._filled(index)
        return self._panels[index]

    def _filled(self, index: int) -> Figure:
        deck, outline = self.deck, self.deck.slabs[index].outline
        held = [deck.supports[i] for i in sorted(deck.holders[index])]
        notches = shapely.intersection(
            outline.envelope, [m.footprint for m in held if isinstance(m, Column)]
        )
        return Figure(merged([outline, *(part for part in notches if part.area)]))

    def _column_parts(self, rest: BaseGeometry) -> Iterator[BaseGeometry]:
        """Bars stop at the floor's edge, though a column with beams may stand out from it."""
        deck = self.deck
        framed = [
            member.footprint
            for index, member in enumerate(deck.supports)
            if isinstance(member, Column) and index not in deck.flat_columns
        ]
        around = shapely.buffer(np.array(framed, dtype=object), 2 * TOUCH, join_style="mitre")
        shapely.prepare(rest)
        for footprint, ring, within in zip(
            framed, around, shapely.covers(rest, around), strict=True
        ):
            part = footprint if within else (ring & rest).convex_hull & footprint
            yield from [part] if part.area else []


def across(band: Span, spacing: float) -> tuple[Array, float]:
    """Places for bars that share a band evenly, and their pitch."""
    count = max(math.ceil((band[1] - band[0]) / spacing - 1e-6), 1)
    pitch = (band[1] - band[0]) / count
    return band[0] + pitch * (np.arange(count) + 0.5), pitch


def cut(
    wanted: list[list[Span]],
    rooms: list[list[Span]],
    places: Array,
    anchorage: float,
    step: float,
    hooked: bool,
) -> tuple[Run, ...]:
    """Bars over the `wanted` lengths of each line and an anchorage beyond, as far as there is room.

    Lengths are whole steps. A bar that the concrete stops short is `hooked` there.
    """
    batches: list[_Batch] = []
    previous: list[_Batch] = []
    line: tuple[list[Span], list[Span]] = [], []
    lengths: list[tuple[float, float, float, float]] = []
    for row, (spans, room) in enumerate(zip(wanted, rooms, strict=True)):
        if line != (spans, room):
            line, lengths = (spans, room), list(_lengths(spans, room, anchorage))
        current = []
        for start, end, low, high in lengths:
            for batch in previous:
                if batch.takes(start, end, low, high):
                    previous.remove(batch)
                    break
            else:
                batches.append(batch := _Batch(row, 1, start, end, low, high, end - start))
            current.append(batch)
        previous = current
    runs = []
    for batch in batches:
        start, end, stopped = _sized(batch.start, batch.end, batch.low, batch.high, step)
        hooks = bool(hooked and stopped[0]), bool(hooked and stopped[1])
        if end - start >= SHORTEST_BAR:
            runs.append(Run(start, end, float(places[batch.row]), batch.bars, hooks))
    return tuple(runs)


@dataclass(eq=False)
class _Batch:
    """Neighbouring bars that will be cut alike: what they need, and the room that all have."""

    row: int
    bars: int
    start: float
    end: float
    low: float
    high: float
    needed: float  # the sum of their lengths, if each were cut to suit

    def takes(self, start: float, end: float, low: float, high: float) -> bool:
        """Add the next bar, unless that wastes much steel or leaves any bar short."""
        needed = self.needed + (end - start)
        if (start, end, low, high) != (self.start, self.end, self.low, self.high):
            start, end = min(self.start, start), max(self.end, end)
            low, high = max(self.low, low), min(self.high, high)
            waste = (self.bars + 1) * (end - start) - needed
            if waste > WASTE or start < low - SHORTFALL or end > high + SHORTFALL:
                return False
            self.start, self.end, self.low, self.high = start, end, low, high
        self.bars, self.needed = self.bars + 1, needed
        return True


def _lengths(
    spans: list[Span], room: list[Span], anchorage: float
) -> Iterator[tuple[float, float, float, float]]:
    """Of each bar on one line: its ends, and those of its room."""
    for low, high in room:
        for a, b in _joined([(a, b) for a, b in spans if a < high and low < b], BRIDGED):
            yield max(a - anchorage, low), min(b + anchorage, high), low, high


def _joined(spans: list[Span], gap: float) -> list[Span]:
    joined: list[Span] = []
    for start, end in spans:
        if joined and start - joined[-1][1] < gap:
            start, end = joined[-1][0], max(joined.pop()[1], end)
        joined.append((start, end))
    return joined


def _sized(
    start: float, end: float, low: float, high: float, step: float
) -> tuple[float, float, tuple[bool, bool]]:
    start, end = max(start, low), min(end, high)
    length = step * math.ceil((end - start) / step - 1e-6)
    if length >= high - low:
        length = CUT_STEP * math.floor((high - low) / CUT_STEP + 1e-6)
        start = (low + high - length) / 2
        return round(start, 4), round(start + length, 4), (True, True)
    start = min(max((start + end - length) / 2, low), high - length)
    return round(start, 4), round(start + length, 4), (start <= low, start >= high - length)
