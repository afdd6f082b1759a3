"""Chooses the bottom bars of each rib, and links where the concrete alone cannot take its shear."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array, Mask
from ....model.plates.figures import Span
from ....model.ribs import IN_LINE, Rib, Ribs
from ...bars import bar_area
from ...ec2 import ribs as clauses
from ...ec2.bending import least_bar_gap
from ...ec2.shear import least_link_ratio, widest_link_spacing
from ..meshes import BOTTOM, TOP
from ..units import MM, round_down, round_up
from .layout import Group, RibLinks
from .placing import Room, cut
from .raster import Window
from .resistance import Provision
from .sizing import HOOK, LENGTH_STEP, RIB_LINK, RUN_ON, Course, Place
from .zones import Zone

LINK_WIDTH = 6 * RIB_LINK  # mm, outside: the least that its bends allow
CLOSEST_LINKS = 75  # mm
DIAMETERS = (10, 12, 14, 16, 20, 25)
LONGEST_HOOK = 15  # diameters
WORTH_LESS = 0.7  # of the area: ribs get lighter bars than their neighbours only if this will do
FEWEST_ALIKE = 3  # ribs side by side, for a size of their own


class Size(NamedTuple):
    abreast: int
    diameter: int

    @property
    def area(self) -> float:
        return self.abreast * bar_area(self.diameter)


@dataclass(frozen=True, eq=False)
class RibCourse:
    """The ribs of one slab along the axis of a bottom course."""

    course: Course
    index: int

    @cached_property
    def ribs(self) -> Ribs:
        ribs = self.course.raster.deck.slabs[self.index].ribs
        assert ribs is not None
        return ribs

    @cached_property
    def _bounds(self) -> Array:
        """Along the ribs, then across them."""
        outline, axis = self.course.raster.deck.slabs[self.index].outline, self.course.axis
        return np.reshape(outline.bounds, (2, 2)).T[[axis, 1 - axis]]

    @cached_property
    def _lines(self) -> list[Rib]:
        """Those that lie in the slab. Where a beam takes the place of the outermost, the floor
        beside it is its flange, and is counted with the next rib."""
        (low, high), every = self._bounds[1].tolist(), self.ribs.lines(self.course.axis)
        lines = [rib for rib in every if low < rib.middle < high]
        if lines and lines[0] != every[0]:
            lines[0] = lines[0]._replace(low=low)
        if lines and lines[-1] != every[-1]:
            lines[-1] = lines[-1]._replace(high=high)
        return lines

    @cached_property
    def _inside_links(self) -> float:
        """mm."""
        cover = self.course.provision.basis.slab_cover
        return MM * self.ribs.width[self.course.axis] - 2 * (cover + RIB_LINK)

    @cached_property
    def _sizes(self) -> list[Size]:
        """By rising area: pairs as far as they fit, and else single bars."""
        aggregate = self.course.provision.basis.settings.materials.aggregate_mm
        sizes = [
            Size(count, size)
            for count in (2, 3, 4)
            for size in DIAMETERS[0 if count == 2 else -3 :]
            if count * size + (count - 1) * least_bar_gap(size, aggregate) <= self._inside_links
        ]
        most = max((size.area for size in sizes), default=0.0)
        sizes += [Size(1, size) for size in DIAMETERS if bar_area(size) > most]
        return sorted(sizes, key=lambda size: size.area)

    def lay(self) -> None:
        if self.course.axis not in self.ribs.spans:
            self._cross_ribs()
            return
        for lines in _even_stretches(self._lines):
            first = 0
            for size, alike in groupby(_evened(self._needs(lines), self._sizes)):
                last = first + len(list(alike))
                self._keep(self._group(lines[first:last], size), self._place(lines[first:last]))
                first = last

    def _cross_ribs(self) -> None:
        """They share out local loads, and get the bars of the ribs that they cross."""
        main = self.course.crossing.laid if self.course.crossing else []
        sizes = [Size(g.abreast, g.diameter) for g, _ in main if g.rib_of == self.index]
        most = max((size.area for size in sizes), default=0.0)
        size = next((size for size in self._sizes if size.area >= most), self._sizes[-1])
        low, high = np.reshape(self.ribs.zone.bounds, (2, 2))[:, 1 - self.course.axis]
        for rib in (rib for rib in self._lines if low < rib.middle < high):
            half = self.ribs.spacing[self.course.axis] / 2
            line = [Rib(rib.middle, rib.middle - half, rib.middle + half)]
            self._keep(self._group(line, size), self._place(line))

    def _keep(self, group: Group, place: Place) -> None:
        if group.runs:
            self.course.provision.add(group)
            self.course.laid.append((group, place))

    def _needs(self, lines: Sequence[Rib]) -> list[int]:
        """For each rib, the first of the sizes that leaves the fewest of its squares short."""
        course, place = self.course, self._place(lines)
        places = course.raster.lines[1 - course.axis][place.window[1 - course.axis]]
        rib = np.searchsorted([line.high for line in lines[:-1]], places)
        short = []
        for size in self._sizes:
            undo = course.provision.tried(self._group(lines, size))
            lacking = (course.lack(place.window) > 0) & place.squares
            undo()
            short.append(np.bincount(rib, lacking.sum(axis=course.axis), len(lines)))
            if not short[-1].any():
                break
        return [int(first) for first in np.argmin(short, axis=0)]

    def _place(self, lines: Sequence[Rib]) -> Place:
        course, (start, end) = self.course, self._bounds[0].tolist()
        zone = Zone((start, end), (lines[0].low, lines[-1].high))
        window = course.raster.window(course.axis, *zone)
        own = course.raster.slab[window] == self.index
        squares = own & course.provision.demand.profile.ribbed[window]
        return Place(zone, window, squares, self._lengths, True, course.room.abuts(self.index))

    def _lengths(self, places: Array) -> list[list[Span]]:
        """Of the panel on either side of each rib, which may lie along a re-entrant edge."""
        panel, axis = self.course.room.panel(self.index), self.course.axis
        sides = (panel.crossings(axis, places + s * self.ribs.width[axis]) for s in (-0.6, 0.6))
        return [sorted(left + right) for left, right in zip(*sides, strict=True)]

    def _group(self, lines: Sequence[Rib], size: Size) -> Group:
        course, axis, place = self.course, self.course.axis, self._place(lines)
        deck, nominal = course.raster.deck, course.provision.basis.slab_cover
        slab, held = deck.slabs[self.index], course.provision.bond(BOTTOM, size.diameter)
        cover = max(nominal + max(RIB_LINK, self._under), size.diameter + 10)
        soffit = deck.top - slab.top + slab.thickness
        depth = round(soffit - (cover + size.diameter / 2) / MM, 4)
        hook = min(
            round_down(MM * slab.thickness - cover - nominal, 10), LONGEST_HOOK * size.diameter
        )
        hook = hook if hook >= HOOK * size.diameter else 0
        places = np.array([line.middle for line in lines])
        beyond = (held.lap if place.lapped else RUN_ON[BOTTOM] * held.length) / MM
        rooms = course.room.in_ribs(depth).crossings(axis, places)
        runs = cut(place.wanted(places), rooms, places, beyond, LENGTH_STEP[BOTTOM], hook > 0)
        spacing = self.ribs.spacing[axis]
        pitch = float(np.diff(places).mean()) if len(lines) > 1 else spacing
        group = Group(
            BOTTOM, axis, size.diameter, round(MM * spacing), pitch, place.zone.band, depth,
            tuple(run for run in runs if course.serves(run, pitch)), hook, round_up(held.lap, 50),
        )  # fmt: skip
        apart = (self._inside_links - size.diameter) / max(size.abreast - 1, 1) / MM
        return replace(group, rib_of=self.index, abreast=size.abreast, apart=apart)

    @cached_property
    def _under(self) -> int:
        """mm from the cover to the top of the bars that these lie on."""
        crossing = self.course.crossing.laid if self.course.crossing else []
        return max(
            (RIB_LINK + g.diameter for g, _ in crossing if g.rib_of == self.index), default=0
        )


def _even_stretches(lines: Sequence[Rib]) -> Iterator[list[Rib]]:
    """Ribs that follow one another at one pitch."""
    stretch: list[Rib] = []
    for rib in lines:
        if stretch:
            gap = rib.middle - stretch[-1].middle
            pitch = stretch[1].middle - stretch[0].middle if len(stretch) > 1 else gap
            if abs(gap - pitch) > IN_LINE / 5 or abs(rib.low - stretch[-1].high) > IN_LINE:
                yield stretch
                stretch = []
        stretch.append(rib)
    yield from [stretch] if stretch else []


def _evened(needs: list[int], sizes: Sequence[Size]) -> list[Size]:
    """Few sizes: a rib keeps the heavier bars unless a run of ribs can do with much less."""
    most = sizes[max(needs)]
    chosen: list[Size] = []
    for light, alike in groupby(needs, lambda need: sizes[need].area <= WORTH_LESS * most.area):
        run = list(alike)
        chosen += _evened(run, sizes) if light and len(run) >= FEWEST_ALIKE else [most] * len(run)
    return chosen


def rib_shear(provision: Provision, axis: int) -> tuple[Array, Array, Array]:
    """V_Ed and V_Rd,c in kN/m, and d, in the hollow squares. If both faces bend, the weaker."""
    demand, web = provision.demand, provision.demand.profile.web(axis)
    depths = [provision.depth(face, axis) for face in (TOP, BOTTOM)]
    strengths = [
        clauses.concrete_shear(provision.bars(face, axis).anchored, d, web, demand.concrete)
        for face, d in zip((TOP, BOTTOM), depths, strict=True)
    ]
    sags, hogs = demand.moments[:, axis] > 0
    top = hogs & (~sags | (strengths[0] < strengths[1]))
    V_Ed = np.abs(demand.shear[axis]) * demand.profile.spanning_ribs(axis)
    return V_Ed, np.where(top, *strengths), np.where(top, *depths)


def rib_links(provision: Provision, room: Room) -> Iterator[RibLinks]:
    """Over each length of a rib that needs them, and on to the end of its void."""
    raster, basis = provision.demand.raster, provision.basis
    for axis in (0, 1) if provision.demand.profile.any_ribs else ():
        V_Ed, V_Rd_c, d = rib_shear(provision, axis)
        wanted = V_Ed / clauses.link_shear(1.0, d, basis.steel) * (V_Ed > V_Rd_c)
        for index in raster.slabs_in(wanted > 0):
            ribs, own = raster.deck.slabs[index].ribs, raster.slab == index
            assert ribs is not None
            width = round(MM * ribs.width[axis]) - 2 * basis.slab_cover
            least = least_link_ratio(provision.demand.concrete.fck, basis.steel.fyk) * ribs.web(
                axis
            )
            area = max(wanted[own].max(), least) * MM * ribs.spacing[axis]
            widest = min(
                2 * bar_area(RIB_LINK) / area, widest_link_spacing(d[own & (wanted > 0)].min())
            )
            spacing = max(round_down(widest, 25), CLOSEST_LINKS)
            for rib in ribs.lines(axis) if width >= LINK_WIDTH else ():
                window = raster.window(axis, (-np.inf, np.inf), rib[1:])
                for start, end in _lengths((wanted > 0) & own, window, rib, axis, provision, room):
                    count = int(np.ceil(MM * (end - start) / spacing - 1e-6)) + 1
                    yield RibLinks(index, axis, rib, start, end, count, RIB_LINK, spacing, width)


def _lengths(
    short: Mask, window: Window, rib: Rib, axis: int, provision: Provision, room: Room
) -> Iterator[tuple[float, float]]:
    """Each reaches one depth past the squares that are short, as far as the floor does."""
    raster = provision.demand.raster
    places = raster.lines[axis][short[window].any(axis=1 - axis)]
    if not len(places):
        return
    reach = float(raster.h[window].max()) / MM
    [spans] = room.at(raster.drop[window].max() + reach / 2).crossings(axis, np.array([rib.middle]))
    for run in np.split(places, np.flatnonzero(np.diff(places) > 3 * reach) + 1):
        for low, high in spans:
            start, end = max(run[0] - reach, low), min(run[-1] + reach, high)
            if low <= run[-1] and run[0] <= high:
                yield round(float(start), 4), round(float(end), 4)
