"""Beams between the columns and walls that a storey already has."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Column, Point
from ..assembly.tolerances import SLIVER, TOUCH
from ..plan import Line, forwards, grown, point2, polygons
from .outlines import LONGEST_BAY
from .runs import HAIR, Run, Runs, edges, leftwards
from .tiers import Tier

SHORTEST_CLEAR = 0.9  # m: supports that are nearer need no beam
NARROWEST_ANGLE = math.radians(50)  # between two beams at a support, if one is skew
SKEW = 6.0  # a beam at 45° to its neighbours counts as this many times longer, or so
NEARLY_SQUARE = 0.06  # the sine of the skew that a beam between two walls may have
STRAYS = 0.2  # a floor with beams, and no more of its columns bare than this, is as it was meant
SIDE_BY_SIDE = 1.2  # m


class Post(NamedTuple):
    """A column, or an end or corner of a wall."""

    point: Point
    outline: BaseGeometry
    along: Array
    bare: bool
    column: bool


class Link(NamedTuple):
    cost: float
    run: Run
    ends: tuple[int, ...]
    square: bool


def bare_columns(tier: Tier) -> list[Column]:
    """The concrete columns with no beam or wall at their heads."""
    held = shapely.STRtree([run.lengthened(TOUCH).outline for run in tier.framing])
    return [
        column
        for column in tier.columns
        if column.material.family == "concrete"
        and not len(held.query(column.footprint, "dwithin", TOUCH))
    ]


def links_in(tier: Tier, floor: BaseGeometry, laid: Sequence[Run], width: float) -> list[Run]:
    """`laid` are the storey's other new beams."""
    fresh = shapely.STRtree([run.axis for run in laid])
    bare = [c for c in bare_columns(tier) if not len(fresh.query(c.footprint, "intersects"))]
    open_top = tier.cover == "missing" and not tier.beams and not laid
    framed = bool(tier.beams) and not laid and len(bare) < STRAYS * len(tier.columns)
    if (framed or not bare) and not open_top:
        return []
    unframed = 2 * len(bare) > max(len(tier.columns), len(tier.legs), 4)
    posts = _posts(tier, bare, open_top or unframed)
    offers = sorted(_Offers(tier, posts, floor, width), key=lambda link: round(link.cost, 2))
    drawn = [*tier.framing, *laid]
    chosen: list[Link] = []
    for link in offers:
        if _fits(link, Runs([*drawn, *(each.run for each in chosen)]), posts):
            chosen.append(link)
    return [link.run for link in chosen]


def _posts(tier: Tier, bare: list[Column], walls_too: bool) -> list[Post]:
    names = {column.id for column in bare}
    posts = [
        Post(c.head[:2], c.footprint.convex_hull, _direction(c.angle), c.id in names, True)
        for c in tier.columns
        if c.material.family == "concrete"
    ]
    for leg in tier.legs:
        half = min(leg.width, leg.length) / 2
        for end, inner in zip(leg.ends, (half, leg.length - half), strict=True):
            at_corner = sum(other.axis.dwithin(shapely.Point(end), HAIR) for other in tier.legs) > 1
            point = end if at_corner else point2(leg.line.at(inner))
            if all(math.dist(point, post.point) > 2 * SLIVER for post in posts):
                outline = Line(np.array(point), leg.line.along).strip(-half, half, leg.width)
                posts.append(Post(point, outline, leg.line.along, walls_too, False))
    return posts


def _direction(angle: float) -> Array:
    return np.array([math.cos(angle), math.sin(angle)])


class _Offers:
    def __init__(self, tier: Tier, posts: list[Post], floor: BaseGeometry, width: float) -> None:
        self.tier, self.posts, self.width = tier, posts, width
        self.floor = grown(floor, 0.6)
        self.masonry, self.rim = Runs(tier.masonry), Runs(edges(tier.slab))
        self.solids = shapely.STRtree(polygons(tier.uprights))
        self.stairs = tier.stairwells.buffer(-0.3)

    def __iter__(self) -> Iterator[Link]:
        for (i, first), (j, second) in combinations(enumerate(self.posts), 2):
            near = SHORTEST_CLEAR < math.dist(first.point, second.point) <= LONGEST_BAY
            if near and (first.bare or second.bare):
                run, skew = self._between(first, second)
                yield from self._offer(run, skew, (i, j))
        for index, post in enumerate(self.posts):
            for run in self._to_walls(post) if post.bare and post.column else ():
                yield from self._offer(run, 0.0, (index,))

    def _offer(self, run: Run, skew: float, ends: tuple[int, ...]) -> Iterator[Link]:
        strip = run.line.strip(0.0, run.length, self.width + 2 * SLIVER)
        met = self.solids.geometries.take(self.solids.query(strip, "intersects"))
        clear = shapely.get_parts(run.axis.difference(shapely.union_all(met)))
        if len(clear) != 1 or clear[0].length < SHORTEST_CLEAR:
            return
        low, high = run.line.extent(clear[0])
        middle = run.line.strip(low + 0.4, max(high - 0.4, low + 0.41), self.width + SLIVER)
        outside = run.axis.difference(self.floor).length
        if shapely.intersects(met, middle).any() or outside > run.length / 4:
            return
        if self.stairs.intersection(run.axis).length > SHORTEST_CLEAR:
            return
        walled = self.masonry.beside(run, 0.4) / run.length
        skew *= 1 - walled
        yield Link(run.length * (1 + SKEW * skew - walled / 4), run, ends, skew < NEARLY_SQUARE)

    def _between(self, first: Post, second: Post) -> tuple[Run, float]:
        """Square to the grid where both supports allow it. With the sine of what skew is left."""
        straight = Run(first.point, second.point, self.width)
        ways = [
            way
            for along in (np.array([1.0, 0.0]), first.along, second.along)
            for way in (along, leftwards(along))
        ]
        skews = [abs(float(leftwards(way) @ straight.line.along)) for way in ways]
        for way, skew in zip(ways, skews, strict=True):
            if skew < 0.3 and (line := self._through(forwards(way), first, second)):
                stations = sorted(line.station(post.point) for post in (first, second))
                return Run.on(line, stations[0], stations[1], self.width), 0.0
        return straight, min(skews)

    def _through(self, along: Array, first: Post, second: Post) -> Line | None:
        """Within a quarter of each column's width of its centre, EN 1998-1 5.4.1.2.1(2)."""
        left = leftwards(along)
        centres = np.array([first.point, second.point]) @ left
        sides = np.array(
            [np.ptp(shapely.get_coordinates(p.outline) @ left) for p in (first, second)]
        )
        play = np.minimum(sides / 4 - HAIR, (sides - self.width).clip(0) / 2 + HAIR)
        low, high = float((centres - play).max()), float((centres + play).min())
        if low > high:
            return None
        middle = Run.on(
            Line((low + high) / 2 * left, along),
            *sorted(np.array([first.point, second.point]) @ along),
        )
        wanted = float(centres.mean())
        for guides, inset in ((self.masonry, 0.0), (self.rim, self.width / 2)):
            seen = guides.abreast(middle.line)
            shared = seen.overlap(-LONGEST_BAY, middle.length + LONGEST_BAY)
            shared *= np.abs(seen.offset) < sides.max() / 2 + 0.2
            if shared.sum() > middle.length / 3:
                offset = float(seen.offset[shared.argmax()])
                wanted = (low + high) / 2 + offset - math.copysign(inset, offset)
        return Line(min(max(wanted, low), high) * left, along)

    def _to_walls(self, post: Post) -> Iterator[Run]:
        """Straight across to the side of a wall."""
        legs = Runs(self.tier.legs)
        for along in (post.along, -post.along, leftwards(post.along), -leftwards(post.along)):
            ray = Run.on(Line(np.array(post.point), along), 0.0, LONGEST_BAY, self.width)
            hits = legs.crossings(ray)
            if not np.isnan(hits).all() and np.nanmin(hits) > SHORTEST_CLEAR:
                yield ray.part(0.0, float(np.nanmin(hits)))


def _fits(link: Link, present: Runs, posts: list[Post]) -> bool:
    run = link.run
    crossings = present.crossings(run, SLIVER)
    if ((crossings > 0.5) & (crossings < run.length - 0.5)).any():
        return False
    if present.beside(run, SIDE_BY_SIDE) > run.length / 2:
        return False
    if not link.square and not any(posts[end].column for end in link.ends):
        return False
    for point, away in ((run.start, run.line.along), (run.end, -run.line.along)):
        for side, sense in ((0, 1), (1, -1)):
            here = np.hypot(*(present.ends[:, side] - point).T) < 0.6
            if (sense * present.along[here] @ away > math.cos(NARROWEST_ANGLE)).any():
                return False
    return True
