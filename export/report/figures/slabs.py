"""The design moments of a floor's slabs, as patches of colour."""

import numpy as np

from ....design.members.slabs.demands import DeckDemand
from ....model.arrays import Array
from ..typesetting import style
from ..typesetting.numbers import fixed
from ..typesetting.text import Text, width
from .clearing import Clearing
from .pen import Key, Panel, Pen, Scale
from .plans import Plans
from .shades import BARE, Shades, strips


class MomentMaps:
    """A plan for each face and direction, all on one scale of colours."""

    def __init__(self, demand: DeckDemand, plans: Plans) -> None:
        self._demand, self._plans = demand, plans
        # The peak over a column must not take all the colours.
        moments = demand.moments[..., demand.raster.inside]
        self._shades = Shades(float(np.quantile(moments.max(axis=(0, 1)), 0.98)), "kNm/m")

    @property
    def keys(self) -> list[Key]:
        return self._shades.keys

    def panel(self, face: int, axis: int, title: Text) -> Panel:
        raster, moments = self._demand.raster, self._demand.moments[face, axis]
        bands = np.where(raster.inside, self._shades.bands(moments), BARE)

        def draw(pen: Pen) -> None:
            scale = self._plans.frame(pen, title)
            corner = np.array([line[0] for line in raster.lines]) - raster.step / 2
            for band, boxes in strips(bands):
                pen.boxes(scale(corner + raster.step * boxes), self._shades.colour(band))
            self._plans.outline(pen, scale, raster.deck.slabs, raster.deck.supports)
            self._peaks(pen, scale, moments)

        return draw

    def _peaks(self, pen: Pen, scale: Scale, moments: Array) -> None:
        """The greatest of each panel. Of two that would overlap, only the higher is written."""
        raster, clearing = self._demand.raster, Clearing()
        order = np.argsort(-moments[raster.inside].round(3), kind="stable")
        peaks = order[np.sort(np.unique(raster.bay[raster.inside][order], return_index=True)[1])]
        places = scale(raster.centres[raster.inside][peaks]).tolist()
        for value, (x, y) in zip(moments[raster.inside][peaks].tolist(), places, strict=True):
            text = fixed(value, 1 if value < 100 else 0)
            dx, dy = (width(text, style.TINY) + 1) / 2, style.TINY.size / 2
            if value > 0 and clearing.claim(x, y, dx, dy):
                pen.box((x - dx, y - dy), (x + dx, y + dy), style.WHITE)
                pen.text((x, y), text, 0.5, style.TINY)
