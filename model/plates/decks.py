"""Decks: the slabs of a floor that bend together, with the members that hold them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Array
from ..building import Beam, Building, Column, Member, Slab, Wall
from ..floors import STEP, TOUCH
from ..graphs import components

FLUSH = 0.051  # m: straight top bars can pass a step of up to 50 mm
SKEW = 0.05  # sine of the angle to the nearer axis
OVERHANG = 0.1  # m by which a cantilever's centroid lies outside its supports

Placed = TypeVar("Placed", bound=Member)


def merged(figures: Sequence[BaseGeometry]) -> BaseGeometry:
    """One figure, without the hairline gaps that round-off leaves between members."""
    return _merged(*shapely.to_wkb(np.array(figures, dtype=object)))


@lru_cache(maxsize=512)
def _merged(*figures: bytes) -> BaseGeometry:
    """Floors repeat, so most are known."""
    grown = shapely.buffer(shapely.from_wkb(np.array(figures, object)), TOUCH, join_style="mitre")
    whole = shapely.union_all(grown).buffer(-TOUCH, join_style="mitre").simplify(TOUCH / 50)
    shapely.prepare(whole)
    return whole


@dataclass(frozen=True, eq=False)
class Deck:
    """Slabs and supports are in an order that depends on their places alone."""

    slabs: tuple[Slab, ...]
    supports: tuple[Member, ...]  # those that the slabs touch, and what those rest on
    holders: tuple[frozenset[int], ...]  # for each slab, the supports that it touches

    @property
    def storey(self) -> int:
        return self.slabs[0].storey

    def shape(self) -> Hashable:
        """The same for decks that have one plan, and are held alike."""
        figures = shapely.normalize([m.footprint for m in (*self.slabs, *self.supports)])
        sizes = [size for slab in self.slabs for size in (slab.thickness, self.top - slab.top)]
        places = np.append(shapely.get_coordinates(figures), sizes).round(4) + 0.0
        number: dict[str | None, int] = {m.id: index for index, m in enumerate(self.supports, 1)}
        number[None] = 0
        rests = [
            frozenset(map(number.get, m.supports)) if isinstance(m, Beam) else m.kind
            for m in self.supports
        ]
        return places.tobytes(), self.holders, tuple(rests), tuple(s.ribs for s in self.slabs)

    @cached_property
    def top(self) -> float:
        return max(slab.top for slab in self.slabs)

    @cached_property
    def plan(self) -> BaseGeometry:
        return merged([member.footprint for member in (*self.slabs, *self.supports)])

    @cached_property
    def panels(self) -> BaseGeometry:
        return merged([slab.outline for slab in self.slabs])

    @cached_property
    def bearing(self) -> BaseGeometry:
        return merged([member.footprint for member in self.supports])

    @cached_property
    def flat_columns(self) -> tuple[int, ...]:
        """The supports that are columns with neither a beam nor a wall at their heads."""
        lines = shapely.STRtree([m.footprint for m in self.supports if not isinstance(m, Column)])
        return tuple(
            index
            for index, member in enumerate(self.supports)
            if isinstance(member, Column)
            and not len(lines.query(member.footprint, "dwithin", TOUCH))
        )

    @cached_property
    def skew_supports(self) -> tuple[int, ...]:
        return tuple(
            index
            for index, member in enumerate(self.supports)
            if any(np.abs(run).min() > SKEW for run in _directions(member))
        )

    @cached_property
    def cantilevers(self) -> tuple[int, ...]:
        """The slabs that lie outside their supports."""
        return tuple(
            index
            for index, (slab, held) in enumerate(zip(self.slabs, self.holders, strict=True))
            if held
            and _overhangs(slab.outline, *(self.supports[i].footprint for i in sorted(held)))
        )

    def spanned_to(self, index: int) -> frozenset[int]:
        """A slab's holders, but for those that lie beside its ribs."""
        slab, held = self.slabs[index], self.holders[index]
        return frozenset(i for i in held if not _along_ribs(self.supports[i], slab))

    @cached_property
    def clamps(self) -> frozenset[int]:
        """The beams and walls that hold a cantilever with no slab behind it."""
        spans = [self.spanned_to(i) for i in range(len(self.slabs)) if i not in self.cantilevers]
        alone = frozenset[int]().union(*(self.holders[i] for i in self.cantilevers))
        return frozenset(
            i for i in alone.difference(*spans) if not isinstance(self.supports[i], Column)
        )

    @cached_property
    def built_in(self) -> frozenset[int]:
        """The columns that must not turn: under a flat slab, a cantilever beam or a clamp."""
        holding = {
            name
            for index, member in enumerate(self.supports)
            if isinstance(member, Beam) and (index in self.clamps or None in member.supports)
            for name in member.supports
        }
        named = (index for index, member in enumerate(self.supports) if member.id in holding)
        flat = [held for held in self.holders if not held.isdisjoint(self.flat_columns)]
        beside = (i for held in flat for i in held if isinstance(self.supports[i], Column))
        return frozenset((*beside, *named))

    @cached_property
    def span(self) -> float:
        """The width of the panels that make up most of the deck."""
        outlines = [slab.outline for slab in self.slabs]
        widths = 2 * shapely.length(shapely.maximum_inscribed_circle(outlines, 0.05))
        areas = shapely.area(outlines)
        return float(np.quantile(widths, 0.5, weights=areas, method="inverted_cdf"))


@lru_cache(maxsize=4096)
def _overhangs(outline: BaseGeometry, *faces: BaseGeometry) -> bool:
    edge = outline.buffer(2 * TOUCH, join_style="mitre")
    between = shapely.GeometryCollection(list(shapely.intersection(edge, faces)))
    return bool(between.convex_hull.distance(outline.centroid) > OVERHANG)


def _along_ribs(support: Member, slab: Slab) -> bool:
    """Ribs that span one way cannot take a moment from a support beside them."""
    if slab.ribs is None or isinstance(support, Column):
        return False
    return not any(slab.ribs.spans_to(run[::-1] * (1, -1)) for run in _directions(support))


def _directions(member: Member) -> list[Array]:
    """Unit vectors along a beam, or along each leg of a wall."""
    ends = [(leg.start, leg.end) for leg in member.legs] if isinstance(member, Wall) else []
    ends += [(member.start[:2], member.end[:2])] if isinstance(member, Beam) else []
    return [np.subtract(end, start) / math.dist(start, end) for start, end in ends]


def decks(building: Building) -> Iterator[Deck]:
    """Every concrete slab is in one deck."""
    for storey in sorted({slab.storey for slab in building.slabs}):
        here = [m for m in building.members.values() if m.storey == storey]
        slabs = [m for m in here if isinstance(m, Slab) and m.material.family == "concrete"]
        frame = [m for m in here if isinstance(m, Beam | Wall | Column)]
        if slabs:
            yield from _floor_decks(_by_place(slabs), _by_place(frame), building)


def _by_place(members: list[Placed]) -> list[Placed]:
    bounds = shapely.bounds([member.footprint for member in members]).reshape(-1, 4).round(3)
    return [members[index] for index in np.lexsort(bounds.T[::-1])]


def _floor_decks(slabs: list[Slab], frame: Sequence[Member], building: Building) -> Iterator[Deck]:
    outlines = np.array([slab.outline for slab in slabs], dtype=object)
    held: list[set[str]] = [set() for _ in slabs]
    footprints = shapely.STRtree([member.footprint for member in frame])
    for slab, member in footprints.query(outlines, "dwithin", TOUCH).T:
        if _level_with(frame[member], slabs[slab]):
            held[slab].add(frame[member].id)
    columns = {member.id for member in frame if isinstance(member, Column)}
    pairs = shapely.STRtree(outlines).query(outlines, "dwithin", TOUCH).T.tolist()
    sharing: dict[str, list[int]] = {}
    for index, names in enumerate(held):
        for name in names - columns:
            sharing.setdefault(name, []).append(index)
    pairs += [pair for group in sharing.values() for pair in combinations(group, 2)]
    flush = [(a, b) for a, b in pairs if abs(slabs[a].top - slabs[b].top) < FLUSH]
    label = components(len(slabs), flush)
    for group in (np.flatnonzero(label == value) for value in np.unique(label)):
        names = _with_bearers(set().union(*(held[i] for i in group)), building)
        supports = tuple(member for member in frame if member.id in names)
        number = {member.id: index for index, member in enumerate(supports)}
        holders = tuple(frozenset(number[name] for name in held[i]) for i in group)
        yield Deck(tuple(slabs[i] for i in group), supports, holders)


def _level_with(member: Member, slab: Slab) -> bool:
    if isinstance(member, Beam):
        top = (member.start[2] + member.end[2]) / 2
        bottom = top - member.section.h
    elif isinstance(member, Column):
        bottom, top = member.foot[2], member.head[2]
    else:
        assert isinstance(member, Wall)
        bottom, top = member.bottom, member.top
    return bottom - STEP < slab.top and slab.top - slab.thickness - STEP < top


def _with_bearers(names: set[str], building: Building) -> set[str]:
    queue, found = list(names), set(names)
    for member in map(building.members.__getitem__, queue):
        if isinstance(member, Beam):
            fresh = {name for name in member.supports if name} - found
            queue += fresh
            found |= fresh
    return found
