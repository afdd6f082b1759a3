"""The steel that a layout puts in each square, and what that steel can do."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from ....model.arrays import Array, Mask
from ...bars import bar_area, smallest_mandrel
from ...basis import Basis
from ...ec2 import anchorage, ribs, slabs
from ...ec2.bending import least_tension_steel
from ...materials import Concrete, Steel
from ..hooks import Bond, Hook
from ..meshes import BOTTOM, FACES, TOP
from ..units import KN, MM
from .demands import DeckDemand
from .detailing import ASKEW
from .layout import Group, Layout, Trim
from .raster import WHOLE, Window

LONG_TERM_RATIO = 15  # Es over Ec, for the stress at a crack
END_COVER = 0.1  # m past a bar's end within which a square still counts it towards the least steel
ABSENT = -1.0  # m of bar past a square that has none: short of any that counts
OUTER_LAYER = 4  # mm from the cover to the centres of the smallest bars
INNER_LAYER = 20  # mm from the cover to the bars' centres, where there are none to measure


class Bars(NamedTuple):
    """The bars of one face and axis in some squares, for each mm of width."""

    A_s: Array
    anchored: Array  # the part of A_s that can yield there
    first_moment: Array  # Σ A_s·d
    number: Array

    @property
    def d(self) -> Array:
        return np.maximum(self.first_moment / np.maximum(self.A_s, 1e-12), 1.0)

    @property
    def spacing(self) -> Array:
        return 1 / np.maximum(self.number, 1e-9)

    @property
    def gathered(self) -> Array:
        """The mean spacing, with bars that lap counted once."""
        return self.spacing * np.maximum(self.A_s, 1e-9) / np.maximum(self.anchored, 1e-9)

    @property
    def diameter(self) -> Array:
        return np.sqrt(4 / np.pi * self.A_s * self.spacing)


def _bond(face: int, diameter: int, h: float, concrete: Concrete, steel: Steel) -> Bond:
    """Bars are taken as 100 mm apart, the closest that they are put."""
    good = face != TOP or anchorage.has_good_bond(h, 0.0)
    return Bond(diameter, good, 50.0, concrete, steel)


@lru_cache(maxsize=256)
def _hook_gain(held: Bond, leg: int) -> float:
    return held.gain(Hook(smallest_mandrel(held.diameter), leg))


@dataclass(frozen=True, eq=False)
class Provision:
    demand: DeckDemand
    basis: Basis
    values: Array = field(init=False)  # (face, axis, the four of `Bars`, columns, rows)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", np.zeros((2, 2, 4, *self.demand.raster.slab.shape)))

    @classmethod
    def of(cls, layout: Layout, demand: DeckDemand, basis: Basis) -> Self:
        """Of its straight bars."""
        provision = cls(demand, basis)
        for group in layout.groups:
            provision.add(group)
        return provision

    def trimmed(self, trims: Sequence[Trim], cover: int) -> "Provision":
        """With these U-bars as well."""
        provision = Provision(self.demand, self.basis)
        provision.values[:] = self.values
        for trim in trims:
            provision._add_trim(trim, cover)
        return provision

    def bars(self, face: int, axis: int, window: Window = WHOLE) -> Bars:
        values = self.values[face, axis, :, window[0], window[1]]
        return Bars(values[0], values[1], values[2], values[3])

    def bond(self, face: int, diameter: int) -> Bond:
        return self._bonds(face, diameter)

    @cached_property
    def _bonds(self) -> Callable[[int, int], Bond]:
        h, concrete, steel = (
            float(self.demand.raster.h.max()),
            self.demand.concrete,
            self.basis.steel,
        )
        return cache(lambda face, diameter: _bond(face, diameter, h, concrete, steel))

    def add(self, group: Group, times: float = 1.0) -> None:
        if group.runs:
            self._add(group, self._window(group), times)

    def tried(self, group: Group) -> Callable[[], None]:
        """Add the group, and give what takes it away again."""
        if not group.runs:
            return lambda: None
        window = self._window(group)
        values = self.values[group.face, group.axis, :, window[0], window[1]]
        undo = partial(np.copyto, values, values.copy())
        self._add(group, window, 1.0)
        return undo

    def _window(self, group: Group) -> Window:
        start, end = min(run.start for run in group.runs), max(run.end for run in group.runs)
        return self.demand.raster.window(
            group.axis, (start - END_COVER, end + END_COVER), group.band
        )

    def _add(self, group: Group, window: Window, times: float) -> None:
        """A square counts a run whose nearest bar is within one pitch of it."""
        raster, axis = self.demand.raster, group.axis
        held = self.bond(group.face, group.diameter)
        gain = _hook_gain(held, group.hook) / MM if group.hook else 0.0
        along = raster.sections[window][..., axis].swapaxes(0, axis)
        lines = raster.lines[1 - axis][window[1 - axis]].tolist()
        reach = np.full(along.shape, ABSENT)
        for start, end, first, bars, hooks in group.runs:
            beside = first - group.pitch - 1e-6, first + bars * group.pitch + 1e-6
            rows = slice(bisect_left(lines, beside[0]), bisect_left(lines, beside[1]))
            own, before, after = reach[:, rows], along[:, rows] - start, end - along[:, rows]
            embedded = np.minimum(before, after)
            within = embedded >= -END_COVER
            if any(hooks):
                embedded = np.minimum(before + gain * hooks[0], after + gain * hooks[1])
            np.maximum(own, embedded, out=own, where=within)
        reach = reach.swapaxes(0, axis)
        present = reach > ABSENT
        if group.rib_of is not None:
            present &= raster.slab[window] == group.rib_of
        elif group.face == BOTTOM and self.demand.profile.any_ribs:
            present &= ~self.demand.profile.hollow[window]
        below_top = MM * (group.depth - raster.drop[window])
        d = raster.h[window] - below_top if group.face == TOP else below_top
        area = np.where(present, times * group.area, 0.0)
        self._count(group.face, axis, window, area, reach, d, held)

    def _add_trim(self, trim: Trim, cover: int) -> None:
        """U-bars are anchored by their bend, and count in both faces."""
        raster = self.demand.raster
        window, inward, within = trimmed_squares(trim, self.demand)
        area = np.where(within, bar_area(trim.diameter) / trim.spacing, 0.0)
        d = raster.h[window] - cover - trim.diameter / 2
        for face in FACES:
            for axis in np.flatnonzero(np.abs(trim.axes[1]) > ASKEW).tolist():
                held = self.bond(face, trim.diameter)
                reach = trim.leg / MM - inward + trim.closed * held.length / MM
                self._count(face, axis, window, area, reach, d, held)

    def _count(
        self, face: int, axis: int, window: Window, area: Array, reach: Array, d: Array, held: Bond
    ) -> None:
        reach = MM * reach
        share = np.minimum(reach / held.length, 1.0)
        share[reach < anchorage.least_anchorage(held.diameter)] = 0.0
        values = self.values[face, axis, :, window[0], window[1]]
        values += area, area * share, area * d, area / bar_area(held.diameter)
        values[values < 1e-12] = 0.0  # what is left when bars are taken away again

    def depth(self, face: int, axis: int, window: Window = WHOLE) -> Array:
        """d, also where there are no bars."""
        bars = self.bars(face, axis, window)
        usual = self.demand.raster.h[window] - self.basis.slab_cover - INNER_LAYER
        return np.where(bars.A_s > 1e-9, bars.d, np.maximum(usual, 1.0))

    def moment(self, face: int, axis: int, window: Window = WHOLE) -> Array:
        """m_Rd in kNm/m."""
        bars = self.bars(face, axis, window)
        return self.resistance((face, axis, window), bars.anchored, bars.d)

    def resistance(self, layer: tuple[int, int, Window], A_s: Array | float, d: Array) -> Array:
        """m_Rd in kNm/m of other bars than those that are there."""
        demand = self.demand
        return (
            demand.profile.moment_resistance(layer, A_s, d, demand.concrete, self.basis.steel) / KN
        )

    def least(self, face: int, axis: int, window: Window = WHOLE) -> Array:
        """9.3.1.1(1) and (2), both ways wherever the face needs bars either way."""
        across = slabs.SECONDARY_SHARE * self.across(face, axis, window)
        least = np.maximum(self.least_main[face, axis][window], across)
        return np.asarray(least * self.needed[face][window])

    def across(self, face: int, axis: int, window: Window = WHOLE) -> Array:
        """The steel that these bars must distribute for. The bars in ribs have none."""
        A_s, profile = self.bars(face, 1 - axis, window).A_s, self.demand.profile
        return A_s * ~profile.ribbed[window] if face == BOTTOM and profile.any_ribs else A_s

    def cracks(self, face: int, axis: int, window: Window) -> bool:
        return bool(np.count_nonzero(self._cracked[face, axis][window]))

    def stresses(self, face: int, axis: int, window: Window = WHOLE) -> tuple[Array, Array]:
        """σs under the lasting load and its limit, where ribs or over 200 mm of slab crack."""
        demand, cracked = self.demand, self._cracked[face, axis][window]
        stress, most = np.zeros(cracked.shape), np.ones(cracked.shape)
        if cracked.any():
            bars = Bars(*(values[cracked] for values in self.bars(face, axis, window)))
            A_s, d, h = np.maximum(bars.A_s, 1e-9), bars.d, demand.raster.h[window][cracked]
            M, spacing = KN * demand.lasting[face, axis][window][cracked], bars.spacing
            if demand.profile.any_ribs:
                tee = ribs.Tee(*(part[cracked] for part in demand.profile.tee(face, axis, window)))
                stress[cracked] = ribs.steel_stress(M, A_s, d, tee, LONG_TERM_RATIO)
                spacing = spacing * tee.far  # bars in a rib lie close together
            else:
                x, _ = slabs.cracked_section(A_s, d, LONG_TERM_RATIO)
                stress[cracked] = M / (A_s * (d - x / 3))
            most[cracked] = slabs.stress_for_crack_width(
                self.basis.crack_limit, bars.diameter, spacing, h, d, demand.concrete.fctm
            )
        return stress, most

    @cached_property
    def _cracked(self) -> Mask:
        demand, h = self.demand, self.demand.raster.h
        cracks = KN * demand.characteristic > demand.profile.cracking_moments(demand.concrete)
        return np.asarray(cracks & ((h > slabs.THIN) | demand.profile.hollow))

    @cached_property
    def least_main(self) -> Array:
        """(face, axis, columns, rows). A rib's is for its own width, and a topping's for its depth
        wherever the slab does not hog."""
        demand, profile = self.demand, self.demand.profile
        depth = demand.raster.h - self.basis.slab_cover - OUTER_LAYER
        ratio = least_tension_steel(1.0, 1.0, demand.concrete.fctm, self.basis.steel.fyk)
        least = np.array(np.broadcast_to(ratio * depth, demand.moments.shape))
        least[BOTTOM] *= np.where(profile.ribbed, profile.rib_share * ~profile.idle, 1.0)
        unbent = profile.ribbed & (demand.moments[TOP] == 0)
        least[TOP] = np.where(unbent, ratio * profile.topping, least[TOP])
        return least

    @cached_property
    def needed(self) -> Mask:
        """(face, columns, rows). Cantilevers, flat slabs and toppings have top bars all over."""
        raster = self.demand.raster
        whole = np.isin(raster.slab, [*raster.deck.cantilevers, *raster.meshed_on_top])
        return np.array([raster.inside, whole | self.demand.moments[TOP].any(axis=0)])

    @cached_property
    def spaced(self) -> Mask:
        """(face, columns, rows): where the widest spacing of 9.3.1.1(3) applies."""
        return np.array([self.needed[BOTTOM] & ~self.demand.profile.ribbed, self.needed[TOP]])


def trimmed_squares(trim: Trim, demand: DeckDemand) -> tuple[Window, Array, Mask]:
    """A window, its squares' distances from the bends, and those that the U-bars reach."""
    raster, leg, spare = demand.raster, trim.leg / MM, trim.spacing / MM
    ends = np.array([trim.start, trim.end])
    low, high = ends.min(axis=0) - leg - spare, ends.max(axis=0) + leg + spare
    window = raster.window(0, (low[0], high[0]), (low[1], high[1]))
    along, inward = np.moveaxis((raster.centres[window] - trim.start) @ trim.axes.T, -1, 0)
    length = np.linalg.norm(ends[1] - ends[0])
    half = length / max(trim.bars - 1, 1) / 2
    within = (-half <= along) & (along < length + half) & (inward > -END_COVER) & (inward < leg)
    return window, inward, within & (raster.slab[window] == trim.slab)
