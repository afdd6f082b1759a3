"""Adds bars to one face of a deck, a zone at a time, in the lightest size that will do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from ....model.arrays import Array, Mask
from ....model.plates.figures import Span
from ...bars import bar_area
from ...ec2 import slabs
from ...ec2.bending import required_steel
from ..meshes import BOTTOM, TOP
from ..units import KN, MM, round_down, round_up
from .layout import Group, Run
from .placing import Room, across, cut
from .raster import WHOLE, Raster, Window
from .resistance import OUTER_LAYER, Provision
from .rules import OVER_VOIDS
from .zones import Zone

Size: TypeAlias = tuple[int, int]  # diameter and spacing

# By rising area. A flat slab keeps to two spacings, so that extra bars go between the others.
SIZES: tuple[Size, ...] = (
    (8, 250), (8, 200), (8, 150), (10, 200), (10, 150), (10, 125), (12, 150), (12, 125),
    (12, 100), (16, 150), (16, 125), (16, 100), (20, 125), (20, 100), (25, 100),
)  # fmt: skip
FLAT_SIZES: tuple[Size, ...] = (
    (8, 200), (10, 200), (12, 200), (16, 200), (20, 200), (16, 100), (20, 100), (25, 100),
)  # fmt: skip
THIN_MESH: Size = 6, 150  # for a topping with little room
THICKEST_BAR = 1 / 10  # of the slab, though 12 mm is always allowed
RIB_LINK = 8  # mm. Every rib has room for links, whether or not it needs them
HOOK = 8  # diameters, outside, that a hook needs
LENGTH_STEP = {BOTTOM: 0.1, TOP: 0.25}  # m
RUN_ON = {BOTTOM: 0.8, TOP: 1.0}  # of an anchorage length, past where bars are needed
# Share of a panel that its mesh serves, if the rest needs PEAKY times more; and of a flat slab.
MESH_SHARE, PEAKY, FLAT_MESH_SHARE = 0.9, 1.5, 0.6
TOPPING_SHARE = 0.2  # likewise of a ribbed slab, whose mesh is for the topping
TRIES = 4  # heavier sizes that are tried, for want of anchorage or for cracking
AWKWARD = 0.02  # share of squares that is better left to bars of its own than to a heavier size
LEAST_GOOD = 0.1  # share of the shortfall that bars must make up, to be worth laying
CLOSEST = 60  # mm between bars, on average: closer groups are made into one of larger bars


class Place(NamedTuple):
    """Where a group is to go, and the squares of its window that it is to serve."""

    zone: Zone
    window: Window
    squares: Mask
    wanted: Callable[[Array], list[list[Span]]]  # the lengths that need bars, on lines across
    mesh: bool = False
    lapped: bool = False


@dataclass(eq=False)
class Course:
    """The bars of one face along one axis, against the `moments` that they are to resist."""

    face: int
    axis: int
    moments: Array
    outermost: Mask  # where they lie outside the bars that cross them
    provision: Provision
    room: Room
    crossing: "Course | None" = None
    laid: list[tuple[Group, Place]] = field(default_factory=list)

    @cached_property
    def raster(self) -> Raster:
        return self.provision.demand.raster

    def lack(self, window: Window = WHOLE) -> Array:
        """The share of what each square needs that it does not have."""
        provision, layer = self.provision, (self.face, self.axis, window)
        bars = provision.bars(*layer)
        pairs = [
            (provision.resistance(layer, bars.anchored, bars.d), self.moments[window]),
            (bars.A_s + 1e-9, provision.least(*layer)),
        ]
        if provision.cracks(*layer):
            pairs.append(provision.stresses(*layer)[::-1])
        if provision.demand.profile.any_ribs:  # where ribs run on into a solid zone
            widest = np.minimum(2 * self.raster.h[window], slabs.WIDEST_SPACING) * (1 + 1e-9)
            pairs.append((bars.number, provision.spaced[self.face][window] / widest))
        shares = ((need - have) / np.maximum(need, 1e-12) for have, need in pairs)
        return np.asarray(np.maximum(reduce(np.maximum, shares), 0.0) * self.raster.inside[window])

    def mesh(self, index: int) -> None:
        """Over the whole of one slab."""
        deck, axis = self.raster.deck, self.axis
        slab, panel = deck.slabs[index], self.room.panel(index)
        left, bottom, right, top = slab.outline.bounds
        zone = Zone(*((left, right), (bottom, top))[:: -1 if axis else 1])
        window = self.raster.window(axis, *zone)
        own, moments = self.raster.slab[window] == index, self.moments[window]
        flat = index in self.raster.meshed_on_top
        share = TOPPING_SHARE if slab.ribs else FLAT_MESH_SHARE if flat else MESH_SHARE
        ranked = np.sort(moments[own])
        usual = np.interp(share * (len(ranked) - 1), np.arange(len(ranked)), ranked)
        if flat or ranked[-1] > PEAKY * usual:
            own &= moments <= usual
        lapped = self.room.abuts(index)
        self._add(Place(zone, window, own, lambda at: panel.crossings(axis, at), True, lapped))

    def fill(self, zone: Zone, within: Mask) -> None:
        """Over a zone, if any square there is short."""
        window = self.raster.window(self.axis, *zone)
        if not self.lack(window)[within[window]].any():
            return
        place = self._place(zone, within)
        if not self._add(place):
            return
        bars = self.provision.bars(self.face, self.axis, place.window)
        if not (close := place.squares & (bars.gathered < CLOSEST)).any():
            return
        crowded = np.zeros_like(within)
        crowded[place.window] = close
        stacked = [
            (group, at) for group, at in self.laid if not at.mesh and crowded[at.window].any()
        ]
        if len(stacked) > 1:
            for group, _ in stacked:
                self.provision.add(group, -1)
            self.laid = [pair for pair in self.laid if all(pair[1] is not at for _, at in stacked)]
            self._add(self._place(Zone.around([at.zone for _, at in stacked]), within))

    def _place(self, zone: Zone, within: Mask) -> Place:
        """The band is trimmed to the slabs in it, and the bars reach the faces that they serve."""
        raster, axis = self.raster, self.axis
        window = raster.window(axis, *zone)
        grown = (zone.along[0] - raster.step / 2, zone.along[1] + raster.step / 2), zone.band
        (left, right), (bottom, top) = grown[:: -1 if axis else 1]
        within_slabs = shapely.clip_by_rect(raster.deck.panels, left, bottom, right, top).bounds
        bounds = within_slabs[::2], within_slabs[1::2]
        ends = raster.sections[window][..., axis][within[window]]
        along = float(ends.min(initial=zone.along[0])), float(ends.max(initial=zone.along[1]))
        zone = Zone(along, bounds[1 - axis])
        window = raster.window(axis, *zone)
        return Place(zone, window, within[window], lambda at: [[along]] * len(at))

    def _add(self, place: Place) -> bool:
        """The lightest bars that leave the fewest squares short, unless they do no good."""
        if not place.squares.any():
            return False
        before, trials = self.lack(place.window)[place.squares], []
        under = self._under(place)
        for size in self._sizes(place, under)[:TRIES]:
            group = self._group(place, size, under)
            undo = self.provision.tried(group)
            trials.append((self.lack(place.window)[place.squares], group))
            if not trials[-1][0].any() and before.any():
                self.laid.append((group, place))
                return True
            undo()
        fewest = min(np.count_nonzero(lack) for lack, _ in trials)
        allowed = fewest and fewest + AWKWARD * len(before)
        lack, group = next(trial for trial in trials if np.count_nonzero(trial[0]) <= allowed)
        if lack.sum() >= (1 - LEAST_GOOD) * before.sum():
            return False
        self.provision.add(group)
        self.laid.append((group, place))
        return True

    def _sizes(self, place: Place, under: int) -> Sequence[Size]:
        """Those that fit the slab, from the first that has the area."""
        provision, basis, (_, window, squares, *_) = self.provision, self.provision.basis, place
        bars, h = provision.bars(self.face, self.axis, window), self.raster.h[window][squares]
        d = np.maximum(h - basis.slab_cover - OUTER_LAYER, 10.0)
        profile = provision.demand.profile
        width = profile.web(self.axis, window)[squares] if self.face == TOP else 1.0
        moments = KN * self.moments[window][squares] / d**2 / width
        ratio, _ = required_steel(moments, 1.0, 1.0, 0.0, provision.demand.concrete, basis.steel)
        least = provision.least(self.face, self.axis, window) - bars.A_s
        area = np.maximum(ratio * d * width - bars.anchored[squares], least[squares]).max()
        flat, thinnest = self.raster.flat[window][squares].any(), float(h.min())
        widest = round_down(slabs.widest_spacing(thinnest), 25)
        sizes = [
            (diameter, min(spacing, widest))
            for diameter, spacing in (FLAT_SIZES if flat else SIZES)
            if diameter <= max(THICKEST_BAR * thinnest, 12)
        ]
        if flat and sizes[-1][1] > FLAT_SIZES[-1][1]:
            sizes.append((sizes[-1][0], FLAT_SIZES[-1][1]))
        if self.face == TOP and (hollow := profile.hollow[window][squares]).any():
            sizes = self._in_topping(
                place, sizes, under, float(profile.topping[window][squares][hollow].min())
            )
        return [size for size in sizes if bar_area(size[0]) / size[1] >= area] or sizes[-1:]

    def _in_topping(
        self, place: Place, sizes: list[Size], under: int, topping: float
    ) -> list[Size]:
        """First the bars that leave room in it for those that cross them, then any larger."""
        room = topping - self.provision.basis.slab_cover - OVER_VOIDS
        thinnest = [THIN_MESH] if room < 3 * SIZES[0][0] else []
        crossing = under or (thinnest or sizes)[0][0]
        if self.is_outer(place) and not self.provision.demand.profile.idle[:, *place.window].any():
            crossing = int(room / 2)
        fitting = [size for size in sizes if size[0] + crossing <= room]
        fitting += [(size, 100) for size, _ in fitting[-1:] if fitting[-1][1] > 100]
        most = max((bar_area(size) / spacing for size, spacing in fitting), default=0.0)
        return thinnest + fitting + [size for size in sizes if bar_area(size[0]) / size[1] > most]

    def _group(self, place: Place, size: Size, under: int) -> Group:
        face, axis, (diameter, spacing) = self.face, self.axis, size
        held, nominal = self.provision.bond(face, diameter), self.provision.basis.slab_cover
        cover = max(nominal + under, diameter + 10)
        drops, h = (v[place.window][place.squares] for v in (self.raster.drop, self.raster.h))
        top, soffit = self.room.faces(
            float(drops.max()), float((drops + h / MM).min()), diameter / 2 / MM
        )
        inset = (cover + diameter / 2) / MM
        depth = round(top + inset if face == TOP else soffit - inset, 4)
        hook = round_down(MM * (soffit - top) - cover - nominal, 10)
        hook = hook if face == TOP and hook >= HOOK * diameter else 0
        places, pitch = across(place.zone.band, spacing / MM)
        tip = depth + max(hook - diameter / 2, 0) / MM
        rooms = self.room.at(depth, tip) if face == TOP else self.room.in_solid(depth)
        beyond = (held.lap if place.lapped else RUN_ON[face] * held.length) / MM
        lines = place.wanted(places), rooms.crossings(axis, places)
        runs = cut(*lines, places, beyond, LENGTH_STEP[face], hook > 0)
        runs = tuple(run for run in runs if self.serves(run, pitch))
        lap = round_up(held.lap, 50)
        return Group(face, axis, diameter, spacing, pitch, place.zone.band, depth, runs, hook, lap)

    def serves(self, run: Run, pitch: float) -> bool:
        """A run that lies wholly in a beam does not."""
        rows = run.first - pitch, run.first + run.bars * pitch
        return bool(self.raster.inside[self.raster.window(self.axis, run[:2], rows)].any())

    def is_outer(self, place: Place) -> bool:
        outer = self.outermost[place.window][place.squares]
        return 0 < len(outer) <= 2 * int(np.count_nonzero(outer))

    def _under(self, place: Place) -> int:
        """The largest bar that lies between these and the face."""
        if self.crossing is None or self.is_outer(place):
            return 0
        turned = Zone(*place.zone[::-1])
        largest = 0
        for group, other in self.crossing.laid:
            diameter = group.diameter + (group.rib_of is not None) * RIB_LINK
            if diameter > largest and turned.meets(other.zone) and self.crossing.is_outer(other):
                largest = diameter
        return largest or SIZES[0][0]
