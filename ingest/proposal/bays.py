"""Divide the floors into bays, by lines that follow the walls and run on through the building.

Each bay is planned whole: the cheapest set of parallel cuts is found for each direction. Only the
best cut of all is then made, so that what follows can line up with it. Costs are in columns.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Point
from ..plan import Line, forwards, less, union
from .outlines import floor_of
from .runs import HAIR, PARALLEL, Run, Runs, chords, edges, faces, filled, joined, leftwards, split
from .sites import IN_A_ROOM, IN_WALL, LONGEST_SPAN, Sites
from .tiers import Tier

USUAL_SPAN, EASY_SPAN = 5.5, 4.5  # m
CORRIDOR = 2.6  # m: a strip this narrow spans one way, and needs few cross beams
CROWDED = 2.4  # m between two columns
TOO_NEAR = 1.9  # m between two parallel lines
ON_THE_WALL, OFF_THE_WALL = 0.17, 0.5  # m from its mid-line
BEARING_WALL = 0.2  # m: a thinner wall counts for less
OVER_A_WALL, OVER_A_ROOM, OVER_A_VOID, OVER_A_STAIR = -0.15, 0.25, 0.5, 6.0  # a metre of beam
CARRIED = 4.5  # an end that bears on a beam, since no column can stand there
IN_LINE = 0.5  # saved by an end that carries on from another line
LEANING = 0.3  # a metre of line, at most, by which a variant favours it
TRIALS = 0.5  # m between the cuts that are tried where no wall suggests one


class Cut(NamedTuple):
    rank: float  # the least is made first
    run: Run


class Divider:
    def __init__(self, rings: Sequence[BaseGeometry], sites: Sites) -> None:
        self.sites, tiers = sites, sites.tiers
        framed = [tier for tier, ring in zip(tiers, rings, strict=True) if not ring.is_empty]
        self.whole, self.floor = union(rings), union(map(floor_of, framed))
        guides = [guide for tier in framed for guide in _guides(tier)]
        self.guides = Runs(run for run, _ in guides)
        self.weights = np.array([weight for _, weight in guides]) / len(framed)
        self.stairs = union(tier.stairwells for tier in framed).buffer(-0.2)
        self.voids = less(self.whole, self.floor).buffer(-0.3)
        self.posts = np.array([c.head[:2] for t in tiers for c in t.columns]).reshape(-1, 2)
        self.rings = self.lines = Runs(joined(edge for ring in rings for edge in edges(ring)))
        corners = [
            run.line.at(at)
            for run in self.rings.runs
            for at in self.rings.crossings(run)
            if not np.isnan(at)
        ]
        self.corners = self.nodes = np.array(corners).reshape(-1, 2)
        self.known: dict[Run, tuple[float, float]] = {}
        self.variant = 0

    def divided(self, variant: int = 0) -> list[Run]:
        """The lines of the frame, for all storeys. Each variant leans towards other cuts."""
        self.lines, self.nodes, self.variant = self.rings, self.corners, variant
        bays = [
            bay for bay in faces(self.lines.runs) if self.whole.contains(bay.representative_point())
        ]
        queue: list[tuple[float, int, Polygon]] = []
        serial = count()
        settled: list[Polygon] = []

        def consider(bay: Polygon) -> None:
            if cut := self._best_cut(bay):
                heapq.heappush(queue, (cut.rank, next(serial), bay))
            else:
                settled.append(bay)

        for bay in bays:
            consider(bay)
        while queue:
            while queue:
                bay = heapq.heappop(queue)[2]
                cut = self._best_cut(bay)  # its neighbours may have changed
                pieces = split(bay, cut.run) if cut else []
                if not cut or len(pieces) == 0:
                    settled.append(bay)
                    continue
                self.lines = Runs([*self.lines.runs, cut.run])
                self.nodes = np.concatenate([self.nodes, cut.run.ends])
                for piece in pieces:
                    consider(piece)
            # Columns that came later may now face each other across a bay.
            waiting, settled = settled, []
            for bay in waiting:
                consider(bay)
        return joined(self.lines.runs)

    def _best_cut(self, bay: Polygon) -> Cut | None:
        if bay.area < 2 * TOO_NEAR or bay.intersection(self.floor).area < bay.area / 10:
            return None
        cuts = [cut for along in self._directions(bay) for cut in self._plan(bay, along)]
        return min(cuts, key=lambda cut: round(cut.rank, 3), default=None)

    def _directions(self, bay: Polygon) -> Iterator[Array]:
        """Along and across its main sides, and along any long skew wall in it."""
        sides = sorted(edges(bay), key=lambda side: -round(side.length, 2))
        middles = shapely.contains_xy(bay, *self.guides.ends.mean(axis=1).T)
        walls = [self.guides.runs[i] for i in np.flatnonzero(middles)]
        walls = sorted((w for w in walls if w.length > EASY_SPAN), key=lambda w: -w.length)
        square = [s for s in sides if np.abs(s.line.along).min() < PARALLEL][:1]
        found: list[Array] = []
        main = [*square, *(side for side in sides if side.length > 0.6 * sides[0].length)]
        for run in (*main, *walls):
            along = run.line.along
            near = 0.3 if run in main else 2 * PARALLEL
            known = any(np.abs([along @ d, along @ leftwards(d)]).min() < near for d in found)
            if not known and len(found) < 6:
                found += [forwards(along), forwards(leftwards(along))]
        return iter(found)

    def _plan(self, bay: Polygon, along: Array) -> list[Cut]:
        """The cuts in one direction that leave the best strips."""
        left = leftwards(along)
        across = shapely.get_coordinates(bay) @ left
        low, high = float(across.min()), float(across.max())
        if high - low < 2 * TOO_NEAR:
            return []
        offsets = [low, *self._offsets(bay, along, low, high), high]
        options = [
            [self._priced(run) for run in chords(bay, Line(offset * left, along))]
            for offset in offsets[1:-1]
        ]
        costs = [0.0, *(sum(cost for cost, _ in each) for each in options), 0.0]
        depth = bay.area / (high - low)
        best, before = [0.0], [0]
        for index, offset in enumerate(offsets[1:], 1):
            widths = offset - np.array(offsets[:index])
            totals = np.array(best) + strip_cost(widths, depth, self.sites.longest) + costs[index]
            before.append(int(totals.round(6).argmin()))
            best.append(float(totals[before[-1]]))
        chosen, index = [], before[-1]
        while index:
            chosen += [cut for _, cut in options[index - 1]]
            index = before[index]
        return chosen

    def _offsets(self, bay: Polygon, along: Array, low: float, high: float) -> list[float]:
        """Those worth trying, the likeliest first, so that near misses fall in with them."""
        origin, left = Line(np.zeros(2), along), leftwards(along)
        points = np.concatenate([self.nodes, self.posts])
        offers = (points[shapely.dwithin(bay, shapely.points(points), HAIR * 2)] @ left).tolist()
        taken = self.lines.abreast(origin)
        start, end = origin.extent(bay)
        offers += taken.offset[taken.overlap(start - 20, end + 20) > 0].tolist()
        walls = self.guides.abreast(origin)
        merit = self.weights * self.guides.lengths
        inside = np.flatnonzero(walls.overlap(start, end) > 0.5)
        offers += walls.offset[inside[np.argsort(-merit[inside].round(2), kind="stable")]].tolist()
        kept: list[float] = []
        for offset in offers:
            inner = low + TOO_NEAR * 0.7 < offset < high - TOO_NEAR * 0.7
            if inner and all(abs(offset - other) > ON_THE_WALL for other in kept):
                kept.append(offset)
        stops, trials = sorted([low, *kept, high]), []
        for first, last in [(low, high), *pairwise(stops)]:
            if last - first > LONGEST_SPAN:
                for bays in {math.ceil((last - first) / s) for s in (LONGEST_SPAN, USUAL_SPAN)}:
                    trials += np.linspace(first, last, bays + 1)[1:-1].tolist()
        if LONGEST_SPAN < high - low < 3 * LONGEST_SPAN:
            trials += np.arange(low + CROWDED + 0.1, high - CROWDED, TRIALS).tolist()
        kept += [t for t in trials if all(abs(t - stop) > OFF_THE_WALL for stop in stops)]
        return sorted({round(offset, 4) for offset in kept})

    def on_its_own(self, run: Run) -> tuple[float, float]:
        """What a line costs whatever the others are, and the share of it that has a wall."""
        length = run.length
        walls = self.guides.abreast(run.line)
        nearness = np.interp(np.abs(walls.offset), [0, ON_THE_WALL, OFF_THE_WALL], [1, 0.85, 0])
        walled = min(float(walls.overlap(0.0, length) @ (nearness * self.weights)) / length, 1.0)
        beyond = walls.overlap(-15.0, length + 15.0) - walls.overlap(0.0, length)
        cost = length * (walled * OVER_A_WALL + (1 - walled) * OVER_A_ROOM)
        cost += max(length / USUAL_SPAN - 1, 0) * (walled * IN_WALL / 2 + (1 - walled) * IN_A_ROOM)
        cost -= min(float(beyond @ (nearness * self.weights)) / 15.0, 0.6)
        for figure, price in ((self.voids, OVER_A_VOID), (self.stairs, OVER_A_STAIR)):
            if not figure.is_empty:
                cost += price * figure.intersection(run.axis).length
        return cost, walled

    def _priced(self, run: Run) -> tuple[float, Cut]:
        if run not in self.known:
            self.known[run] = self.on_its_own(run)
        (cost, walled), length = self.known[run], run.length
        lines = self.lines.abreast(run.line)
        apart = np.abs(lines.offset)
        cost += 3 * float(lines.overlap(0.0, length) @ (1 - apart / TOO_NEAR).clip(0))
        same = lines.parallel & (apart < 2 * HAIR)
        cost -= IN_LINE * bool((same * lines.overlap(-EASY_SPAN, length + EASY_SPAN)).any())
        for point, station in zip(run.ends, (0.0, length), strict=True):
            continues = same & (lines.low <= station + HAIR) & (lines.high >= station - HAIR)
            cost += self._end_cost(point) - IN_LINE * bool(continues.any())
        rank = cost / length - walled * min(length, 30.0) / 30.0
        if self.variant:
            offset = run.line.offset(self.corners.min(axis=0))
            turn = abs(run.line.along[0]) * (1 + self.variant % 3)
            cost += (
                LEANING
                * length
                * math.sin(offset * (1 + 0.37 * self.variant) + self.variant + turn)
            )
            rank = cost / length + (-1) ** self.variant * abs(run.line.along[0])
        return cost, Cut(rank, run)

    def _end_cost(self, point: Point) -> float:
        nearest = float(np.hypot(*(self.nodes - point).T).min())
        if nearest < 4 * HAIR:
            return 0.0
        crowding = CARRIED * min(2 * max(1 - nearest / CROWDED, 0.0), 1.0)
        # A beam that just misses a column can neither bear on it nor clear it.
        return min(self.sites.cost(point) + crowding, CARRIED) + 2 * CARRIED * (nearest < 0.7)


def strip_cost(widths: Array, depth: float, longest: float) -> Array:
    """Of the floor between two cuts. Long beams are set closer, since each then carries less."""
    longest = longest if depth > EASY_SPAN else LONGEST_SPAN
    over = (widths - LONGEST_SPAN).clip(0)
    heavy = 0.007 * (widths - over - EASY_SPAN).clip(0) ** 2 + 0.01 * over
    heavy *= 4 if LONGEST_SPAN < depth <= longest else 1
    heavy += 0.4 * (widths - longest).clip(0) + 0.4 * over * (LONGEST_SPAN < depth <= longest)
    heavy *= np.interp(depth, (CORRIDOR, EASY_SPAN), (0.15, 1))
    return np.asarray(depth * widths * (heavy + 0.05 * (3.0 - widths).clip(0) ** 2))


def _guides(tier: Tier) -> Iterator[tuple[Run, float]]:
    """What a beam had best follow, and how strongly."""
    for run in tier.masonry:
        yield run, 0.8 * min(run.width / BEARING_WALL, 1.0)
    for run in tier.carried or tier.masonry:
        yield run, 0.2 * min(run.width / BEARING_WALL, 1.0)
    yield from ((run, 1.5) for run in tier.framing)
    yield from ((run, 0.5) for run in tier.glazing)
    holes = less(filled(tier.slab), tier.slab).buffer(0.15, join_style="mitre")
    yield from ((run, 0.4) for run in edges(holes.simplify(0.1)) if run.length > TOO_NEAR)
