"""Make wall panels into the piers, cores and lintels of each storey."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.building import BASE, Beam, Column, Material, Wall, Weight
from ...model.sections import Section
from ..finder import Finder
from ..materials import CONCRETE
from ..plan import (
    DIGITS,
    GRAIN,
    REMEMBERED,
    Box,
    Line,
    cells,
    clusters,
    common,
    grown,
    less,
    overlap,
    point3,
    polygons,
    tidy,
    union,
    without_gaps,
    without_slivers,
)
from ..solids import Layer
from .drafts import WallPanel
from .foundations import Foundations
from .journal import Journal, Remark
from .legs import legs_of
from .levels import Levels
from .spans import line_of, plumb_depth, top_at
from .tolerances import FLOOR_BAND, REACH, SLIVER, STACK_GAP, TOUCH

FLOOR_DEPTH = 0.8  # m under a floor, where a wall may be missing for the slab and beams
LARGE_OPENING = 0.9  # m: an opening this high, and wider than NARROWEST_OPENING, parts a wall
NARROWEST_OPENING = 0.5  # m
SHALLOWEST_LINTEL = 0.2  # m: less wall than this over an opening is only the slab
LOWEST_WALL = 1.0  # m: less wall than this in a storey is a kerb or an edge

SMALL_OPENINGS = Remark(
    "wall-opening-ignored",
    "warning",
    "These walls have small openings or recesses, which are left out",
    "Trim them with bars.",
)
KNEE = Remark("knee-wall", "info", "These walls stop short of a floor, at a beam that they carry")
PARTED = Remark("wall-parted", "info", "Openings part these walls into piers and lintels")


@dataclass
class Walling:
    walls: list[Wall] = field(default_factory=list)
    lintels: list[Beam] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)  # sills and parapets


def build_walls(
    panels: list[WallPanel],
    columns: list[Column],
    beams: list[Beam],
    levels: Levels,
    foundations: Foundations,
    journal: Journal,
) -> Walling:
    walling = Walling()
    if not panels:
        return walling
    posts = Finder((column, column.footprint) for column in columns)
    framing = Finder((beam, beam.footprint) for beam in beams)
    top = max(panel.solid.top for panel in panels)
    heights = [levels.base, *levels.elevations, max(top, levels.elevations[-1])]
    for storey, (low, high) in enumerate(pairwise(heights)):
        # What a wall of the next storey dips or rises into this one is not a wall of this one.
        here = [
            panel
            for panel in panels
            if min(panel.solid.top, high) - max(panel.solid.bottom, low) > TOUCH
            and not (panel.solid.bottom < low - TOUCH and panel.solid.top <= low + SLIVER)
        ]
        for group in _touching(here):
            lift = _Lift(group, storey, low, high, journal)
            if storey < len(levels.storeys):
                lift.build(posts, framing, foundations, walling)
            else:
                lift.weigh(lift.gross, high, walling)
    return walling


def _touching(panels: list[WallPanel]) -> Iterator[list[WallPanel]]:
    finder = Finder((index, panel.solid.plan) for index, panel in enumerate(panels))
    links = [(i, j) for i, panel in enumerate(panels) for j in finder.near(panel.solid.plan, TOUCH)]
    return ([panels[index] for index in group] for group in clusters(len(panels), links))


@lru_cache(maxsize=REMEMBERED)
def _cells_of(plans: tuple[BaseGeometry, ...]) -> list[Polygon]:
    rims = [plan.boundary for plan in plans if not plan.is_empty]
    return cells(shapely.union_all(rims, grid_size=10.0**-DIGITS))


class _Lift:
    """Touching wall panels, between one floor and the next."""

    def __init__(
        self, panels: list[WallPanel], storey: int, low: float, high: float, journal: Journal
    ) -> None:
        self.panels, self.storey, self.low, self.high = panels, storey, low, high
        self.journal = journal
        layers = [layer for panel in panels for layer in panel.solid.layers]
        steps = {min(max(z, low), high) for layer in layers for z in (layer.bottom, layer.top)}
        self.courses = [
            Layer(self._plan_at((a + b) / 2, layers), a, b) for a, b in pairwise(sorted(steps))
        ]
        self.gross = without_gaps(union(course.plan for course in self.courses), TOUCH)

    @staticmethod
    def _plan_at(z: float, layers: list[Layer]) -> BaseGeometry:
        return without_gaps(union(e.plan for e in layers if e.bottom < z < e.top), TOUCH)

    def build(
        self, posts: Finder[Column], beams: Finder[Beam], foundations: Foundations, walling: Walling
    ) -> None:
        piers = self._piers(foundations)
        embedded = [
            column.footprint
            for column in posts.near(piers)
            if column.foot[2] < (self.low + self.high) / 2 <= column.head[2]
        ]
        cores = self._cores(piers)
        for outline in polygons(less(cores, union(embedded)) if embedded else cores):
            for pier in polygons(without_slivers(outline, SLIVER / 2)):
                walling.walls.append(self._wall(tidy(pier), foundations))
        for opening in polygons(without_slivers(less(self.gross, piers), SLIVER / 2)):
            lintels = list(self._lintels(opening))
            walling.lintels += lintels
            if not lintels and (top := self._knee_top(opening, beams)) is not None:
                walling.walls.append(replace(self._wall(tidy(opening), foundations), top=top))
                self.journal.note(KNEE, walling.walls[-1])
                continue
            self.weigh(opening, self.high - max((e.section.h for e in lintels), default=0), walling)

    def _knee_top(self, region: Polygon, beams: Finder[Beam]) -> float | None:
        """Where wall that stops short of the floor carries a beam, as at eaves, that beam's top."""
        runs = self._filled(region)
        if self.storey == 0 or len(runs) != 1 or runs[0][0] > self.low + TOUCH:
            return None
        tops = []
        for beam in beams.near(region):
            seat = common(beam.footprint, region)
            if beam.storey == self.storey and seat.area > SLIVER**2:
                top = top_at(beam, line_of(beam).station(seat.centroid.coords[0]))
                under = self._filled(polygons(seat)[0])
                if under and top - plumb_depth(beam) - REACH <= under[-1][1]:
                    tops.append(min(round(top, DIGITS), self.high))
        return max((top for top in tops if top > self.low + FLOOR_BAND), default=None)

    def _piers(self, foundations: Foundations) -> BaseGeometry:
        """Where in plan the wall runs from floor to floor, but for small openings."""
        solid, holed = [], []
        for cell in self._cells():
            runs = self._filled(cell)
            foot = runs[0][0] if runs else self.low
            # The lowest storey may be founded at several levels.
            founded = self.storey == 0 and bool(foundations.under(cell, foot))
            missing = self._missing(runs, foot if founded else self.low)
            if missing < LARGE_OPENING and sum(b - a for a, b in runs) >= self._least_height:
                solid.append(cell)
                holed += [cell] if missing > TOUCH else []
        concrete = without_slivers(union(solid), SLIVER / 2)
        slits = [
            gap
            for gap in polygons(less(self.gross, concrete))
            if Box.around(gap).length < NARROWEST_OPENING
            and sum(gap.dwithin(pier, TOUCH) for pier in polygons(concrete)) > 1
        ]
        if holed or slits:
            self.journal.note_parts(SMALL_OPENINGS, self._sources(union([*holed, *slits])))
        return union([concrete, *slits]) if slits else concrete

    def _cores(self, piers: BaseGeometry) -> BaseGeometry:
        """Without the layers that do not bear, which are taken to be alike on both faces."""
        skins = [
            common(less(piers, grown(piers, -panel.coats / 2)), grown(panel.solid.plan, TOUCH))
            for panel in self.panels
            if panel.coats
        ]
        return less(piers, union(skins)) if skins else piers

    @property
    def _least_height(self) -> float:
        return min(LOWEST_WALL, (self.high - self.low) / 2)

    def _cells(self) -> list[Polygon]:
        """The regions of the plan that are alike all the way up."""
        return _cells_of(tuple(dict.fromkeys(course.plan for course in self.courses)))

    def _filled(self, region: Polygon) -> list[tuple[float, float]]:
        """The ranges of height in which there is wall over a region, lowest first."""
        spot = region.representative_point()
        runs: list[tuple[float, float]] = []
        for course in self.courses:
            if course.plan.contains(spot):
                joined = runs and course.bottom - runs[-1][1] <= TOUCH
                runs.append((runs.pop()[0] if joined else course.bottom, course.top))
        return runs

    def _missing(self, runs: list[tuple[float, float]], floor: float) -> float:
        """The height with no wall, between the floor and the beams above."""
        if runs and runs[0][0] - floor <= STACK_GAP:
            floor = runs[0][0]
        ceiling = self.high - FLOOR_DEPTH
        if not runs or runs[-1][1] < ceiling - SLIVER:
            return self.high - self.low  # it carries nothing from above
        return ceiling - floor - sum(max(min(top, ceiling) - bottom, 0.0) for bottom, top in runs)

    def _over(self, region: BaseGeometry) -> list[WallPanel]:
        return [
            panel for panel in self.panels if overlap(panel.solid.plan, region) > TOUCH * SLIVER
        ]

    def _sources(self, region: BaseGeometry) -> tuple[str, ...]:
        return tuple(sorted(panel.source for panel in self._over(region)))

    def _material(self, region: BaseGeometry) -> Material:
        """The weakest, since the wall is designed as one."""
        materials = [panel.material for panel in self._over(region) or self.panels]
        return min(materials, key=lambda material: (material.fck or 0.0, material.name))

    def _wall(self, outline: Polygon, foundations: Foundations) -> Wall:
        foot = min(e.bottom for e in self.courses if overlap(e.plan, outline) > GRAIN)
        if self.storey > 0 or (foot - self.low <= TOUCH):
            foot = self.low
        return Wall(
            id=self.journal.draft_id(),
            storey=self.storey,
            source=self._sources(outline),
            material=self._material(outline),
            legs=legs_of(outline),
            outline=outline,
            bottom=foot if self.storey else foundations.level_for(outline, foot, self.high),
            top=self.high,
        )

    def _lintels(self, opening: Polygon) -> Iterator[Beam]:
        for leg in legs_of(tidy(opening)):
            line = Line.through(leg.start, leg.end)
            strips = (
                line.strip(at * leg.axis.length, (at + 0.1) * leg.axis.length, TOUCH)
                for at in (0.1, 0.45, 0.8)
            )
            heads = [(self._filled(strip) or [(self.low, self.low)])[-1] for strip in strips]
            soffit, top = max(head[0] for head in heads), min(head[1] for head in heads)
            depth = round(self.high - soffit, DIGITS)
            if top < self.high - FLOOR_BAND or top - soffit < SLIVER or depth < SHALLOWEST_LINTEL:
                continue
            sources = self._sources(opening)
            coats = min(
                max((p.coats for p in self._over(opening)), default=0), leg.thickness - SLIVER
            )
            coats = max(coats, 0.0)
            self.journal.note_parts(PARTED, sources)
            yield Beam(
                id=self.journal.draft_id(),
                storey=self.storey,
                source=sources,
                material=self._material(opening),
                start=point3(leg.start, self.high),
                end=point3(leg.end, self.high),
                section=Section.rectangle(round(leg.thickness - coats, DIGITS), depth),
                supports=(None, None),
            )

    def weigh(self, region: BaseGeometry, below: float, walling: Walling) -> None:
        """The concrete over a region that is no member loads the floor that it stands on."""
        volume = sum(
            common(course.plan, region).area * max(min(course.top, below) - course.bottom, 0.0)
            for course in self.courses
        )
        if volume < SLIVER**3:
            return
        sources = self._sources(region)
        self.journal.drop(sources, "load", "a concrete wall that does not reach the floor above")
        for outline in polygons(region):
            force = CONCRETE.unit_weight * volume * outline.area / region.area
            walling.weights.append(
                Weight(
                    what="concrete",
                    storey=self.storey + BASE,
                    region=tidy(outline),
                    force=force,
                    source=sources,
                )
            )
