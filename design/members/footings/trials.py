"""A proposed footing, which is made larger or deeper until it passes."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import BASE, Footing, Material
from ...analysis import Analysis
from ...checks import Check
from . import ground
from .actions import Combining, seismic_factor
from .blocks import Block, main_axes, own_weight, stems
from .choose import choose_meshes
from .demands import Loading
from .hindsight import Hindsight, Lesson
from .loads import Load, moved
from .pads import on_soil
from .ties import ties_needed
from .verify import concrete_checks

STEP = 0.1  # m, of sides and depths
LEAST_OVERHANG, MOST_OVERHANG = 0.3, 4.0  # m
LEAST_DEPTH, MOST_DEPTH = 0.6, 3.5  # m
DEPTH_SHARE = 0.4  # of a lone pad's overhang
SAME_LOAD = 0.01  # of its largest part
STRIP_ASPECT = 3.0
ONE_ROW = 1.5  # m across: columns and walls within this stand on a strip
TURNED = 1.05  # on the area of a rectangle that is skew to the axes
CORNERS = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)]) / 2  # of a unit square
# Shares of the resistances that are used. The rest is for what a proposal has to guess.
USAGE, CONCRETE_USAGE = 0.9, 0.95
RAFT_USAGE = 0.98  # a raft has no ties or overstrength to guess
# On the earthquake. A light column's pad is held down by a small difference of two forces.
SEISMIC_MARGIN = 1.05


@dataclass(frozen=True, eq=False)
class Site:
    analysis: Analysis
    combining: Combining
    overstrength: dict[str, float]
    hindsight: Hindsight


@dataclass(frozen=True, eq=False)
class Trial:
    """A rectangle round some columns and walls, with one overhang."""

    site: Site
    loads: tuple[Load, ...]
    overhang: float = LEAST_OVERHANG
    depth: float = LEAST_DEPTH

    @property
    def level(self) -> float:
        return min(float(load.point[2]) for load in self.loads)

    @cached_property
    def lesson(self) -> Lesson:
        known = (self.site.hindsight.get(load.member.id, Lesson()) for load in self.loads)
        factors, usages = zip(*known, strict=True)
        return Lesson(max(factors), min(usages))

    @cached_property
    def outline(self) -> Polygon:
        axes, low, high = self._seats
        return Polygon(((low + high) / 2 + self._sides(self.overhang) * CORNERS) @ axes)

    @cached_property
    def _seats(self) -> tuple[Array, Array, Array]:
        return _bounding(tuple(load.region for load in self.loads))

    def _sides(self, overhang: float) -> Array:
        _, low, high = self._seats
        return np.asarray(np.ceil((high - low + 2 * overhang) / STEP - 1e-3) * STEP)

    @cached_property
    def footing(self) -> Footing:
        short, long = sorted(
            np.linalg.norm(np.diff(self.outline.exterior.coords[:3], axis=0), axis=1)
        )
        form: Literal["pad", "strip", "raft"] = "raft" if len(stems(self.loads)) > 2 else "pad"
        if long > STRIP_ASPECT * short or (form == "raft" and short < 2 * self.overhang + ONE_ROW):
            form = "strip"
        first = min((load.member for load in self.loads), key=lambda member: member.id)
        return Footing(
            id=f"F-{first.id.partition('-')[2] or first.id}",
            storey=BASE,
            material=first.material if first.material.family == "concrete" else Material(),
            location=first.location,
            proposed=True,
            form=form,
            outline=self.outline,
            top=self.level,
            depth=round(self.depth, 3),
        )

    @cached_property
    def loading(self) -> Loading:
        site, block = self.site, Block((self.footing,), self.outline, self.loads)
        factor = max(
            seismic_factor(self.loads, site.overstrength, site.analysis), self.lesson.factor
        )
        factor *= 1.0 if self.footing.form == "raft" else SEISMIC_MARGIN
        actions = site.combining.actions(self.loads, block.centre, block.sides.min(), factor)
        return Loading(block, actions, site.analysis.basis)

    def under(self, loads: tuple[Load, ...]) -> "Trial":
        """Itself, with all that it has solved, if the loads are all but the same."""
        pairs = list(zip(self.loads, loads, strict=True))
        same = all(
            a.tied == b.tied and _near(a.static, b.static) and _near(a.shaken, b.shaken)
            for a, b in pairs
        )
        return self if same else replace(self, loads=loads)

    def grown(self, overhang: float) -> "Trial":
        lone = len({load.member.id for load in self.loads}) == 1
        depth = max(self.depth, stepped(DEPTH_SHARE * overhang) if lone else 0.0)
        return replace(self, overhang=overhang, depth=depth)

    def sized(self) -> "Trial":
        """The least overhang that the soil allows under a rigid footing, by bisection."""
        usual, basis = self.grown(1.0).loading, self.site.analysis.basis
        actions, axes, material = usual.actions, self._seats[0], usual.block.footings[0].material
        at_top = actions.total(self.loads, np.append(usual.block.centre[:2], self.level))

        def stands(overhang: float) -> bool:
            sides, depth = self._sides(overhang), self.grown(overhang).depth
            own = own_weight(material, depth, basis) * sides.prod()
            loads = on_soil(moved(at_top, np.array([0, 0, depth])), actions.weight * own, axes)
            bearing = ground.effective_bearing(sides, loads, actions, basis.settings.soil)
            checks = chain(bearing, ground.stability(sides * CORNERS, loads, actions, own))
            return all(check.ratio <= USAGE for check in checks)

        overhangs = np.arange(self.overhang, MOST_OVERHANG + 0.01, STEP / 2).tolist()
        index = bisect_left(overhangs, True, key=stands)
        return self.grown(overhangs[min(index, len(overhangs) - 1)])

    def _concrete_usage(self) -> float:
        cage = choose_meshes(self.loading, self.loading.basis)
        strength = [c for c in concrete_checks(cage, self.loading) if not c.rule.detailing]
        shear = worst_ratio(c for c in strength if c.rule.name.startswith(("Shear", "Punching")))
        return max(shear / CONCRETE_USAGE / self.lesson.usage, worst_ratio(strength))

    def _sliding(self) -> Iterator[Check]:
        """Where no ties will come to its help."""
        loading = self.loading
        if not ties_needed(loading.basis):
            total = loading.actions.total(self.loads, loading.block.centre)
            total[:, 2] -= loading.actions.weight * loading.weight * self.outline.area
            yield ground.sliding(total, loading.actions, loading.basis.settings.soil, ())

    @cached_property
    def improved(self) -> "Trial":
        """Itself if it passes, or if it cannot grow. Else wider or deeper."""
        loading = self.loading
        usage = self.lesson.usage * (RAFT_USAGE if self.footing.form == "raft" else USAGE)
        soil = worst_ratio([*loading.soil_checks, *self._sliding()]) / usage
        # A pad that has to grow is deepened with it, and its concrete can wait until then.
        waits = soil > 1 and loading.block.is_rigid and self.overhang < MOST_OVERHANG - STEP
        concrete = 0.0 if waits else self._concrete_usage()
        overhang, depth = self.overhang, self.depth
        if soil > 1:  # by steps that soon close in: too wide a footing is never made narrower
            overhang = min(
                overhang + stepped(min(soil - 1, 0.5) * 2 * overhang**0.5), MOST_OVERHANG
            )
        if soil > 1.1 and self.overhang >= MOST_OVERHANG - STEP / 2 and self.depth > MOST_DEPTH / 2:
            return self  # the soil cannot carry it, however deep it is made
        if concrete > 1:  # strength grows a little slower than the square of the depth
            depth = min(stepped(depth * min(concrete, 1.6) ** 0.6), MOST_DEPTH)
            if self.footing.form == "raft" and depth > 1.0:
                # Its edge columns punch for want of a perimeter, which depth alone cannot give.
                overhang = max(overhang, min(depth, 1.5))
        same = math.isclose(overhang, self.overhang) and math.isclose(depth, self.depth)
        return self if same else replace(self, depth=depth).grown(overhang)


@lru_cache(maxsize=1024)
def _bounding(regions: tuple[BaseGeometry, ...]) -> tuple[Array, Array, Array]:
    """The axes of the rectangle round some seats, and its least and greatest place along them."""
    seats = shapely.GeometryCollection(regions)
    corners = shapely.get_coordinates(seats)
    axes = min(np.eye(2), main_axes(seats), key=lambda a: _extent(corners @ a.T, a))
    return axes, (corners @ axes.T).min(axis=0), (corners @ axes.T).max(axis=0)


def _extent(corners: Array, axes: Array) -> float:
    """The area of a bounding rectangle. A turned one must be clearly smaller to be chosen."""
    return float(np.ptp(corners, axis=0).prod()) * (1.0 if axes[0, 0] == 1 else TURNED)


def _near(first: Array, second: Array) -> bool:
    return bool(np.abs(first - second).max() <= SAME_LOAD * np.abs(first).max())


def stepped(length: float) -> float:
    return STEP * math.ceil(length / STEP - 1e-6)


def worst_ratio(checks: Iterable[Check]) -> float:
    return max((check.ratio for check in checks), default=0.0)
