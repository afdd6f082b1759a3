"""The section of a deck in each of its squares: solid, or ribs under a topping. In mm."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....model.arrays import Array, Mask
from ....model.plates.orthotropy import is_one_way, massive_part
from ....model.plates.points import holds
from ...ec2 import ribs, slabs
from ...materials import Concrete, Steel
from ..meshes import TOP
from ..units import MM
from .raster import WHOLE, Raster, Window

THINNEST_WEB = 1e-3  # share that stands for none, so that nothing is divided by zero


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays are (columns, rows), after the axis if they have one."""

    raster: Raster
    any_ribs: bool
    ribbed: Mask  # reinforced rib by rib: the hollow squares, and narrow solid bands beside them
    hollow: Mask  # among the voids
    idle: Mask  # by axis: it spans the other way, and no moment this way is counted on
    topping: Array
    rib_share: Array  # by axis, of the width, all over a ribbed slab
    clear: Array  # the span of the topping

    @classmethod
    def of(cls, raster: Raster) -> Self:
        shape, deck = raster.slab.shape, raster.deck
        ribbed, hollow, idle = (np.zeros(s, dtype=bool) for s in (shape, shape, (2, *shape)))
        if not any(slab.ribs for slab in deck.slabs):  # views, which take no memory
            share, clear = np.broadcast_to(1.0, idle.shape), np.broadcast_to(0.0, shape)
            return cls(raster, False, ribbed, hollow, idle, raster.h, share, clear)
        topping, share, clear = raster.h.copy(), np.ones((2, *shape)), np.zeros(shape)
        for index, slab in enumerate(deck.slabs):
            if slab.ribs is None:
                continue
            own = raster.slab == index
            hollow[own] = holds(slab.ribs.zone, raster.centres[own])
            ribbed[own] = hollow[own] | ~holds(massive_part(slab), raster.centres[own])
            topping[own] = round(MM * slab.ribs.topping, 3)
            clear[own] = MM * min(map(slab.ribs.clear, slab.ribs.spans))
            for axis in (0, 1):
                share[axis, own] = max(slab.ribs.web(axis), THINNEST_WEB)
                if axis not in slab.ribs.spans:
                    idle[axis, own] = True if is_one_way(deck, index) else ribbed[own]
        return cls(raster, bool(ribbed.any()), ribbed, hollow, idle, topping, share, clear)

    def web(self, axis: int, window: Window = WHOLE) -> Array:
        """The share of the width that is concrete below the topping."""
        return np.where(self.hollow[window], self.rib_share[axis][window], 1.0)

    def spanning_ribs(self, axis: int) -> Mask:
        """The squares among the voids whose ribs carry load along an axis."""
        return np.asarray(self.hollow & ~self.idle[axis])

    def tee(self, face: int, axis: int, window: Window = WHOLE) -> ribs.Tee:
        """With `face` in tension. A solid square is a tee whose step is at its middle."""
        h = self.raster.h[window]
        topping = np.where(self.hollow[window], self.topping[window], h / 2)
        return ribs.Tee.of(h, topping, self.web(axis, window), face == TOP)

    def moment_resistance(
        self,
        layer: tuple[int, int, Window],
        A_s: Array | float,
        d: Array,
        concrete: Concrete,
        steel: Steel,
    ) -> Array:
        if not self.any_ribs:
            return slabs.moment_resistance(A_s, d, concrete, steel)
        return ribs.moment_resistance(A_s, d, self.tee(*layer), concrete, steel)

    def cracking_moments(self, concrete: Concrete) -> Array:
        """(face, axis, columns, rows), or what broadcasts to that."""
        if not self.any_ribs:
            return slabs.cracking_moment(self.raster.h, concrete)
        tees = ([self.tee(face, axis) for axis in (0, 1)] for face in (0, 1))
        return np.array([[ribs.cracking_moment(tee, concrete) for tee in row] for row in tees])
