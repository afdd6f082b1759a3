"""Shear walls: beside a column, under a beam, and in masonry that is solid in every storey."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ..assembly.tolerances import FLOOR_BAND, SLIVER
from ..plan import Line, grown, polygons, union
from .layout import Layout
from .runs import Run, Runs, leftwards
from .tiers import Tier

SHORTEST, LONGEST = 1.3, 4.0  # m beyond the column
SHORTEST_BEAM = 2.3  # m clear between a wall and the next column
ALONG = 0.7  # cosine: a wall within 45° of a direction works in it
APART = 1.5  # m between two walls
CENTRAL = 1.5  # m: a wall this near the centre may stand for either side
TALLEST_SHARE = 0.7  # of the building's height, which a wall must reach


class NewWall(NamedTuple):
    run: Run
    bottom: float
    top: float


def places_for_walls(tiers: Sequence[Tier], layout: Layout) -> list[NewWall]:
    """Every wall that could be built."""
    height = tiers[-1].top - tiers[0].bottom
    wanted = min(1.2 + 0.1 * height, LONGEST)
    storeys = [Storey(tier, layout) for tier in tiers]
    found = []
    for post in storeys[0].posts:
        for ray in storeys[0].rays_from(post):
            lengths = []
            for storey in storeys:
                if not (room := storey.room_along(ray, wanted)):
                    break
                lengths.append(room)
            if lengths and tiers[len(lengths) - 1].top >= tiers[0].bottom + TALLEST_SHARE * height:
                run = ray.part(0.0, math.floor(min(lengths) * 20 + 1e-6) / 20)
                found.append(NewWall(run, tiers[0].bottom, tiers[len(lengths) - 1].top))
    return found


class Storey:
    """A storey with its new frame."""

    def __init__(self, tier: Tier, layout: Layout) -> None:
        self.tier = tier
        new = [c.outline for c in layout.columns if c.bottom < tier.top - FLOOR_BAND < c.top]
        self.posts = [*new, *(c.footprint for c in tier.columns if c.material.family == "concrete")]
        self.uprights = union([*new, tier.uprights])
        self.beams = Runs(beam.run for beam in layout.beams if beam.top == tier.top)
        self.masonry = Runs(tier.masonry)
        self.openings = grown(tier.openings, SLIVER)

    def rays_from(self, post: BaseGeometry) -> Iterator[Run]:
        """Along each beam, from abreast of the column's centre."""
        centre = post.centroid.coords[0]
        for beam in (run for run in self.beams.runs if run.axis.intersects(post)):
            at = beam.line.station(centre)
            for sense, left in ((1, beam.length - at), (-1, at)):
                if left > SHORTEST:
                    line = Line(beam.line.at(at), sense * beam.line.along)
                    yield Run.on(line, 0.0, 3 * LONGEST, beam.width)

    def is_solid(self, bay: Run) -> bool:
        """Whether masonry fills it from column to column."""
        clear = bay.axis.difference(self.uprights)
        walled = self.masonry.beside(bay, 0.25) > 0.95 * clear.length
        return walled and not self.tier.openings.dwithin(clear, SLIVER)

    def room_along(self, ray: Run, wanted: float) -> float:
        """How far a wall can run, or 0 if it would be too short."""
        met = sorted(ray.line.extent(p) for p in polygons(self.uprights.intersection(ray.outline)))
        if len(met) < 2 or met[0][0] > SLIVER:
            return 0.0
        face, next_face = met[0][1], met[1][0]
        wide = ray.line.strip(face, ray.length, ray.width + 2 * SLIVER)
        holes = [ray.line.extent(p)[0] for p in polygons(self.openings.intersection(wide))]
        tip = min(face + wanted, next_face - SHORTEST_BEAM, *holes)
        # A beam that came in just past the tip would leave a stub.
        for at in np.sort(self.beams.crossings(ray, SLIVER)):
            tip = min(tip, at - 0.8) if abs(at - tip) < 0.8 else tip
        if tip - face < SHORTEST:
            return 0.0
        wall = ray.part(face, tip)
        covered = min(self.masonry.beside(wall, 0.25), self.beams.beside(wall, SLIVER))
        return tip if covered > 0.95 * wall.length else 0.0


def balanced_pair(
    places: Sequence[NewWall], built: Sequence[NewWall], along: Array, centre: Array
) -> list[NewWall]:
    """A wall to each side of the centre of mass, as far out as can be."""
    taken = shapely.MultiLineString([wall.run.axis for wall in built])
    free = [
        wall
        for wall in places
        if abs(wall.run.line.along @ along) > ALONG and not taken.dwithin(wall.run.axis, APART)
    ]

    gaps = {wall: wall.run.axis.distance(taken) if built else 0.0 for wall in free}

    @cache
    def lever(wall: NewWall) -> float:
        return float((np.mean(wall.run.ends, axis=0) - centre) @ leftwards(along))

    def merit(pair: tuple[NewWall, NewWall]) -> float:
        stiffness = np.array([wall.run.length**2 for wall in pair])
        levers = np.array([lever(wall) for wall in pair])
        spread = min(gaps[wall] for wall in pair) + pair[0].run.axis.distance(pair[1].run.axis) / 4
        twist = stiffness @ np.abs(levers) - 1.5 * abs(stiffness @ levers)
        return round(float(twist + 0.1 * stiffness.sum() * min(spread, 15.0)), 2)

    first, second = ([w for w in free if sense * lever(w) > -CENTRAL] for sense in (1, -1))
    pairs = [(a, b) for a in first for b in second if not a.run.axis.dwithin(b.run.axis, APART)]
    return list(max(pairs, key=merit, default=()))
