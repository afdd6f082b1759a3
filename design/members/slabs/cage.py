"""The bars of a deck, as they are bent and placed."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ....model.arrays import Array
from ....model.building import Slab
from ....model.plates.decks import Deck
from ....model.plates.figures import Span
from ....model.ribs import Rib
from ...bars import Bar, Role, Shape, smallest_mandrel
from ..hoops import closed_hoop
from ..meshes import BOTTOM, ROLES
from ..units import MM
from .demands import DeckDemand
from .layout import Group, Layout, Links, RibLinks, Trim, Trimmer


@dataclass(frozen=True, eq=False)
class SlabCage:
    deck: Deck
    demand: DeckDemand
    layout: Layout

    def bars(self) -> tuple[Bar, ...]:
        return self._bars

    @cached_property
    def _bars(self) -> tuple[Bar, ...]:
        """Those of the first deck of its demand, lifted to this one."""
        first = self.demand.decks[0]
        if self.deck is first:
            return _first_bars(first, self.demand, self.layout)
        names = {a.id: b.id for a, b in zip(first.slabs, self.deck.slabs, strict=True)}
        lift = np.array([0.0, 0.0, self.deck.top - first.top])
        return tuple(
            Bar(names[b.member], b.role, b.shape, b.path + lift, b.offsets, b.spacing)
            for b in _first_bars(first, self.demand, self.layout)
        )

    def bent(self) -> tuple[Bar, ...]:
        layout = self.layout
        bars = [bar for group in layout.groups for bar in self._group(group, ROLES[group.face])]
        bars += [bar for group in layout.integrity for bar in self._group(group, "integrity")]
        bars += [*map(self._trim, layout.trims), *map(self._links, layout.links)]
        bars += self._rib_links()
        return (*bars, *(bar for trimmer in layout.trimmers for bar in self._trimmer(trimmer)))

    def _owner(self, point: Array) -> str:
        """The slab whose squares are nearest."""
        raster = self.demand.raster
        return self.deck.slabs[int(raster.nearest_slab[raster.squares(point[:2])])].id

    def _group(self, group: Group, role: Role) -> Iterator[Bar]:
        along, across = np.eye(3)[group.axis], np.eye(3)[1 - group.axis]
        level = np.array([0.0, 0.0, self.deck.top - group.depth])
        radius, size = group.diameter / 2 / MM, group.diameter
        down = np.array([0.0, 0.0, radius - group.hook / MM]) * (-1 if group.face == BOTTOM else 1)
        for run in group.runs:
            places = group.places(run)
            offsets = (places - places[0])[:, None] * across
            pieces = _lapped(
                run.start, run.end, group.lap / MM, self.layout.stock - 2 * group.hook / MM
            )
            for index, (start, end) in enumerate(pieces):
                bent = run.hooks[0] and index == 0, run.hooks[1] and index == len(pieces) - 1
                aside = across if group.rib_of is None else np.eye(3)[2]  # a rib has no spare width
                origin = level + places[0] * across + index % 2 * 2 * radius * aside
                first = origin + (start + radius * bent[0]) * along
                last = origin + (end - radius * bent[1]) * along
                path = np.array([first + down] * bent[0] + [first, last] + [last + down] * bent[1])
                legs = [group.hook] * sum(bent)
                legs.insert(len(legs) > 0, round(MM * (end - start)))
                owner = self._owner((first + last) / 2 + offsets[-1] / 2)
                owner = owner if group.rib_of is None else self.deck.slabs[group.rib_of].id
                if bent == (False, True):
                    path = path[::-1]
                yield Bar(owner, role, _bent(size, legs), path, offsets, group.spacing)

    def _trim(self, trim: Trim) -> Bar:
        slab, radius = self.deck.slabs[trim.slab], trim.diameter / 2 / MM
        top, bottom = self._levels(slab, self.layout.cover / MM + radius)
        bend, tip = (trim.start + reach * trim.axes[1] for reach in (radius, trim.leg / MM))
        path = np.array([[*tip, top], [*bend, top], [*bend, bottom], [*tip, bottom]])
        offsets = np.linspace(0, [*np.subtract(trim.end, trim.start), 0.0], trim.bars)
        shape = _bent(trim.diameter, [trim.leg, self._height(slab), trim.leg])
        if trim.closed:
            middle = trim.start + trim.leg / MM / 2 * trim.axes[1]
            shape, path = self._hoop(slab, trim.diameter, trim.leg, middle, trim.axes[1])
        return Bar(slab.id, "edge", shape, path, offsets, trim.spacing)

    def _trimmer(self, trimmer: Trimmer) -> Iterator[Bar]:
        slab, length = self.deck.slabs[trimmer.slab], math.dist(trimmer.start, trimmer.end)
        top, bottom = self._levels(slab, trimmer.inset)
        along = np.append(np.subtract(trimmer.end, trimmer.start) / length, 0.0)
        aside = np.array([-along[1], along[0], 0.0]) * trimmer.diameter / MM
        pieces = _lapped(0.0, length, trimmer.lap / MM, self.layout.stock)
        for index, piece in enumerate(pieces):
            path = np.array([*trimmer.start, top]) + np.outer(piece, along) + index % 2 * aside
            shape = Shape(trimmer.diameter, (round(MM * (piece[1] - piece[0])),))
            yield Bar(slab.id, "trimmer", shape, path, np.array([[0, 0, 0], [0, 0, bottom - top]]))

    def _links(self, links: Links) -> Bar:
        slab, radius = self.deck.slabs[links.slab], links.diameter / 2 / MM
        top, bottom = self._levels(slab, self.layout.cover / MM + radius)
        tail = link_tail(links.diameter)
        tip = tail / MM - radius
        path = np.array([[tip, 0, top], [0, 0, top], [0, 0, bottom], [tip, 0, bottom]])
        places = np.array([(*point, 0.0) for ring in links.perimeters for point in ring])
        shape = _bent(links.diameter, [tail, self._height(slab), tail])
        return Bar(slab.id, "link", shape, path + places[0], places - places[0], links.spacing)

    def _rib_links(self) -> Iterator[Bar]:
        """One set for those of a slab that lie side by side."""
        alike: dict[Hashable, list[RibLinks]] = defaultdict(list)
        for links in self.layout.rib_links:
            alike[replace(links, rib=Rib(0, 0, 0))].append(links)
        for group in alike.values():
            first = group[0]
            slab, (along, across) = (
                self.deck.slabs[first.slab],
                np.eye(3)[[first.axis, 1 - first.axis]],
            )
            middle = (first.start * along + first.rib.middle * across)[:2]
            shape, path = self._hoop(slab, first.diameter, first.width, middle, across[:2])
            steps = np.linspace(0, first.end - first.start, first.bars)[:, None] * along
            ribs = np.array([links.rib.middle - first.rib.middle for links in group])
            offsets = (ribs[:, None, None] * across + steps).reshape(-1, 3)
            yield Bar(slab.id, "hoop", shape, path, offsets, first.spacing)

    def _hoop(
        self, slab: Slab, diameter: int, width: int, middle: Array, across: Array
    ) -> tuple[Shape, Array]:
        _, shape, points = closed_hoop(diameter, (width, self._height(slab)))
        centre = np.append(middle, slab.top - slab.thickness / 2)
        return shape, centre + np.array(points) @ np.array([[*across, 0.0], [0, 0, 1]]) / MM

    def _height(self, slab: Slab) -> int:
        return round(MM * slab.thickness) - 2 * self.layout.cover

    @staticmethod
    def _levels(slab: Slab, inset: float) -> tuple[float, float]:
        return slab.top - inset, slab.top - slab.thickness + inset


@lru_cache(maxsize=8)
def _first_bars(deck: Deck, demand: DeckDemand, layout: Layout) -> tuple[Bar, ...]:
    return SlabCage(deck, demand, layout).bent()


def link_tail(diameter: int) -> int:
    """Outside length of a link's right-angled end: 10 diameters past the bend, Figure 8.5."""
    return 13 * diameter


def _bent(diameter: int, legs: list[int]) -> Shape:
    bends = len(legs) - 1
    return Shape(diameter, tuple(legs), (90,) * bends, (smallest_mandrel(diameter),) * bends)


def _lapped(start: float, end: float, lap: float, stock: float) -> list[Span]:
    """Whole bars of stock, then the rest."""
    starts = [start]
    while end - starts[-1] > stock + 1e-9:
        starts.append(starts[-1] + stock - lap)
    return [(first, min(first + stock, end)) for first in starts]
