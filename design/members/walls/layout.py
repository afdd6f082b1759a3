"""The vertical bars of a wall's section, and the hoops and ties that hold those at its ends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array, Indices, Mask
from ...bars import bar_area
from ...materials import Concrete, Steel
from ...section import ReinforcedSection
from ..meshes import Mesh
from .plan import SLACK, Interval, Plan, Strip, Web

if TYPE_CHECKING:
    from scipy.spatial import KDTree

SAME_BAR = 12.0  # mm: a bar this near a hoop's corner or a tie's hook is held by it
INTO_COLUMN = 100.0  # mm by which a web's hoops overlap those of the column at its end
SHORTEST_WEB = 150.0  # mm: boundary elements nearer than this become one


@dataclass(frozen=True, eq=False)
class Element:
    """A boundary element or a column: bars round a grid, with a hoop or tie on each grid line."""

    strip: Strip
    stations: Array  # u
    rows: Array  # v

    @cached_property
    def local(self) -> Array:
        """(bars, 2): u and v, in order round the edge."""
        us, vs = self.stations.tolist(), self.rows.tolist()
        sides = [(u, vs[0]) for u in us[:-1]] + [(us[-1], v) for v in vs[:-1]]
        sides += [(u, vs[-1]) for u in us[:0:-1]] + [(us[0], v) for v in vs[:0:-1]]
        return np.array(sides)

    @cached_property
    def ring(self) -> Array:
        return self.strip.place(self.local)

    @cached_property
    def widest_pitch(self) -> float:
        return float(np.diff(self.stations).max())

    @cached_property
    def spans(self) -> Interval:
        """Between the outermost bars' centres: across, then along."""
        return float(np.ptp(self.rows)), float(np.ptp(self.stations))


class Placed(NamedTuple):
    points: Array  # (bars, 2)
    diameters: Indices
    in_element: Mask
    across: Array  # (bars, 2): the way to the other face, in which a hook is turned


@dataclass(frozen=True)
class Layout:
    plan: Plan
    concrete: Concrete
    steel: Steel
    cover: float
    layer: int  # the thickest of the hoops and horizontal bars, which lie outermost
    least_gap: float  # that the aggregate needs
    diameter: int  # in the boundary elements
    pitch: int  # the most between those bars
    ends: tuple[Interval, ...]  # by web: the least length of the element at each end
    meshes: tuple[Mesh, ...]  # by web: the vertical bars between the elements
    end_bars: int = 0  # in each element of a plain wall, where the engineer gives their number

    def inset(self, diameter: float) -> float:
        return self.cover + self.layer + diameter / 2

    def closest(self, diameter: float) -> float:
        """Between centres, leaving room for the lapped bar as well, EN 1992-1-1 8.2."""
        return 2 * diameter + max(diameter, self.least_gap)

    @cached_property
    def columns(self) -> tuple[Element, ...]:
        inset = self.inset(self.diameter)
        return tuple(
            Element(c, self._divided([inset, c.length - inset]), self._rows(c))
            for c in self.plan.columns
        )

    @cached_property
    def web_elements(self) -> tuple[tuple[Element | None, Element | None], ...]:
        """By web and end. None where a column is the whole boundary element."""
        return tuple(map(self._web_elements, self.plan.webs, self.ends))

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        in_webs = (element for pair in self.web_elements for element in pair if element)
        return tuple(dict.fromkeys((*self.columns, *in_webs)))

    @cached_property
    def hooped(self) -> tuple[Element, ...]:
        """Those with hoops of their own. At a corner, one set may serve both legs."""
        kept: list[Element] = []
        for element in sorted(self.elements, key=lambda element: -len(element.ring)):
            apart = (distances_between(element.ring, other.ring).min(axis=1) for other in kept)
            if all(nearest.max() > 1 for nearest in apart):
                kept.append(element)
        return tuple(kept)

    def elements_at(self, web: int, end: int) -> list[Element]:
        crossing, own = self.plan.webs[web].at_end(end), self.web_elements[web][end]
        column = self.columns[crossing.column] if crossing and crossing.column is not None else None
        return [element for element in (column, own) if element]

    def end_length(self, web: int, end: int) -> float:
        """l_c: from the end face to the inside of the last hoop."""
        strip, element = self.plan.webs[web], self.web_elements[web][end]
        if element is None:
            return strip.end_depth(end) - self.cover - self.layer
        if element is self.web_elements[web][1 - end]:
            return strip.length
        return strip.from_end(end, element.stations[end - 1]) + self.diameter / 2

    @cached_property
    def placed(self) -> Placed:
        """Where elements overlap, as at a corner, they share their bars."""
        parts = [
            _listed(element.strip, element.local, self.diameter, index)
            for index, element in enumerate(self.elements)
        ]
        for index, (web, mesh) in enumerate(zip(self.plan.webs, self.meshes, strict=True)):
            half = web.width / 2 - self.inset(mesh.diameter)
            pairs = [(u, v) for u in self._web_stations(web, mesh) for v in (-half, half)]
            parts.append(_listed(web, np.reshape(pairs, (-1, 2)), mesh.diameter, -1 - index))
        table, room = np.concatenate(parts), _inside(self.plan, self.inset(0))
        kept = np.asarray(shapely.contains_xy(room, *table[:, :2].T))
        crowded = _tree_of(table[:, :2]).query_pairs(self.closest(self.diameter) - 1e-6)
        for first, second in sorted(crowded):
            kept[second] &= not kept[first] or table[first, 6] == table[second, 6]
        table = table[kept]
        return Placed(table[:, :2], table[:, 2].astype(np.intp), table[:, 3] > 0, table[:, 4:6])

    @cached_property
    def areas(self) -> Array:
        return np.asarray(np.pi * self.placed.diameters**2 / 4)

    @cached_property
    def section(self) -> ReinforcedSection:
        points, outline = self.placed.points, self.plan.outline
        return ReinforcedSection(outline, points, self.areas, self.concrete, self.steel)

    @cached_property
    def _tree(self) -> "KDTree":
        return _tree_of(self.placed.points)

    def held(self, element: Element) -> Array:
        """The points of its ring at which there is a bar."""
        return np.asarray(element.ring[self._tree.query(element.ring)[0] <= SAME_BAR])

    def held_gaps(self, element: Element) -> list[float]:
        """b_i, all round."""
        held = self.held(element)
        if len(held) < 4:
            return [2 * sum(element.spans)]
        return list(map(float, np.linalg.norm(held - np.roll(held, 1, axis=0), axis=1)))

    @cached_property
    def steel_ratios(self) -> list[float]:
        return [self.steel_ratio(element) for element in self.elements]

    def steel_ratio(self, element: Element) -> float:
        """Over its concrete, out to the faces and to the inside of its last hoop."""
        length = element.spans[1] + 2 * self.inset(self.diameter)
        area = min(length, element.strip.length) * element.strip.width
        return len(self.held(element)) * bar_area(self.diameter) / area

    def within(self, web: Web) -> Mask:
        return self._within[self.plan.webs.index(web)]

    @cached_property
    def _within(self) -> list[Mask]:
        return [web.holds(self.placed.points) for web in self.plan.webs]

    @cached_property
    def leg_steel(self) -> list[tuple[float, float]]:
        """By web: the areas of its vertical bars in the boundary elements, and between them."""
        areas, held = self.areas, self.placed.in_element
        return [
            (float(areas[own & held].sum()), float(areas[own & ~held].sum()))
            for own in self._within
        ]

    @cached_property
    def tightest(self) -> tuple[float, int]:
        """The clear gap at a lap that is least for its bar's size, and that size."""
        found = self._tree.query(self.placed.points, [2])
        distances, neighbours = np.ravel(found[0]), np.ravel(found[1]).astype(np.intp)
        sizes = np.maximum(self.placed.diameters, self.placed.diameters[neighbours])
        gaps = distances - 2 * sizes
        worst = (gaps / np.maximum(sizes, self.least_gap)).argmin()
        return float(gaps[worst]), int(sizes[worst])

    def _rows(self, strip: Strip) -> Array:
        half = strip.width / 2 - self.inset(self.diameter)
        return self._divided([-half, half])

    def _divided(self, fixed: list[float]) -> Array:
        """The fixed points, with enough between them."""
        points = [fixed[0]]
        for low, high in pairwise(fixed):
            fitting = math.floor((high - low) / self.closest(self.diameter))
            bays = max(min(math.ceil((high - low) / self.pitch - 1e-6), fitting), 1)
            points += [*(low + i * ((high - low) / bays) for i in range(1, bays)), high]
        return np.array(points)

    def _web_elements(self, web: Web, lengths: Interval) -> tuple[Element | None, Element | None]:
        inset, rows = self.inset(self.diameter), self._rows(web)
        if self.end_bars:
            return self._counted(web, 0, lengths[0]), self._counted(web, 1, lengths[1])
        starts, stops = [], []
        for end, length in enumerate(lengths):
            crossing, depth = web.at_end(end), web.end_depth(end)
            in_column = crossing is not None and crossing.column is not None
            start = max(depth - inset - INTO_COLUMN, inset) if in_column else inset
            stop = max(length - self.diameter / 2, start + self.closest(self.diameter))
            if in_column and length <= depth - self.cover - self.layer:
                stop = -math.inf
            elif crossing:
                stop = max(stop, depth - inset)
            starts.append(start)
            stops.append(stop)
        if web.length - sum(max(stop, 0.0) for stop in stops) < SHORTEST_WEB:
            last = max(web.length - starts[1], starts[0] + 1)
            whole = Element(web, self._stations(web, 0, starts[0], last, exact=True), rows)
            return whole, whole
        first, second = (
            Element(web, self._stations(web, end, start, stop), rows) if stop > 0 else None
            for end, (start, stop) in enumerate(zip(starts, stops, strict=True))
        )
        return first, second

    def _counted(self, web: Web, end: int, length: float) -> Element:
        """It stays in its own half of the web, however long it should be."""
        inset, rows = self.inset(self.diameter), self._rows(web)
        if len(rows) > self.end_bars // 2:
            rows = np.linspace(rows[0], rows[-1], self.end_bars // 2)
        bays, closest = self.end_bars // 2 - len(rows) + 1, self.closest(self.diameter)
        stop = max(length - self.diameter / 2, inset + bays * closest)
        stations = np.linspace(inset, min(stop, (web.length - closest) / 2), bays + 1)
        return Element(web, np.sort([web.from_end(end, u) for u in stations.tolist()]), rows)

    def _stations(
        self, web: Web, end: int, start: float, stop: float, exact: bool = False
    ) -> Array:
        """Measured from an end, with a station on each curtain of the legs that cross."""
        inset, closest = self.inset(self.diameter), self.closest(self.diameter)
        curtains = sorted(
            web.from_end(end, u)
            for crossing in web.crossings
            for u in (crossing.low + inset, crossing.high - inset)
        )
        fixed = [start]
        for u in curtains:
            room = stop - closest if exact else stop + closest
            if fixed[-1] + 2 * self.diameter < u < room:
                fixed.append(u)
        if exact:
            fixed.append(stop)
        elif stop > fixed[-1] + 1e-6:
            fixed.append(
                max(fixed[-1] + 5 * math.ceil((stop - fixed[-1]) / 5), fixed[-1] + closest)
            )
        return np.sort([web.from_end(end, u) for u in self._divided(fixed)])

    def _web_stations(self, web: Web, mesh: Mesh) -> Iterator[float]:
        """Evenly between the elements that lie across the web."""
        taken = []
        for element in self.elements:
            u, v = web.local(element.ring).T
            if v.min() < 0 < v.max() and u.min() < web.length and u.max() > 0:
                taken.append((float(u.min()), float(u.max())))
        inset = self.inset(mesh.diameter)
        for crossing in web.crossings:  # two webs that cross share the four bars there
            if not any(low < crossing.high and crossing.low < high for low, high in taken):
                taken.append((crossing.low + inset, crossing.high - inset))
                yield from taken[-1]
        reached = min((low for low, _ in taken), default=0.0)
        for low, high in sorted(taken):
            if low > reached:
                bays = math.ceil((low - reached) / mesh.spacing - 1e-6)
                yield from np.linspace(reached, low, bays + 1)[1:-1].tolist()
            reached = max(reached, high)


def distances_between(points: Array, others: Array) -> Array:
    """(points, others)."""
    return np.asarray(np.linalg.norm(points[:, None] - others, axis=-1))


def _tree_of(points: Array) -> "KDTree":
    from scipy.spatial import KDTree  # slow to import, and only walls need it

    return KDTree(points)


def _listed(strip: Strip, local: Array, diameter: int, owner: int) -> Array:
    """A row for each bar: its point, size, whether in an element, way inward, and owner."""
    table = np.empty((len(local), 7))
    table[:, :2], table[:, 2:4], table[:, 6] = strip.place(local), (diameter, owner >= 0), owner
    table[:, 4:6] = np.where(local[:, 1:] > 0, -1.0, 1.0) * strip.axes[1]
    return table


@lru_cache(maxsize=256)
def _inside(plan: Plan, inset: float) -> shapely.Polygon:
    return plan.outline.buffer(SLACK - inset, join_style="mitre")
