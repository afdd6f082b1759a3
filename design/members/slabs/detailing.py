"""What the rules of detailing add to the moments of the analysis."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import find_objects, maximum_filter, maximum_filter1d

from ....model.arrays import Array, Mask
from ....model.building import Beam, Wall
from ...ec2 import slabs
from ..meshes import BOTTOM, TOP
from ..units import MM
from .perimeters import LoadedArea
from .raster import Raster

USUAL_DEPTH = 0.85  # d over h, before the bars are known
NEAR_WEDGE = 0.5  # m round a square, all of which must be that narrow
ASKEW = 0.3  # cosine: bars nearer than this to parallel with an edge do not cross it


def shifted(moments: Array, raster: Raster) -> Array:
    """Each section takes the greatest moment within a_l = d of it, 9.3.1.1(4)."""
    size = 2 * int(np.ceil(USUAL_DEPTH * raster.h.max() / MM / raster.step - 1e-6)) + 1
    each = [maximum_filter1d(moments[:, axis], size, axis=1 + axis) for axis in (0, 1)]
    return np.asarray(np.stack(each, axis=1) * raster.inside)


def partial_fixity(moments: Array, raster: Raster) -> Array:
    """Hogging beside beams and walls that the analysis leaves free to turn, 9.3.1.2(2)."""
    deck, greatest, outward = raster.deck, raster.greatest, raster.outward
    lines = [i for i, member in enumerate(deck.supports) if isinstance(member, Beam | Wall)]
    near = raster.distance <= slabs.FIXITY_REACH * 2 * greatest(raster.distance)
    near &= raster.inside & np.isin(raster.support, lines)
    least = np.zeros_like(moments)
    squares = outward**2 * (outward**2 > ASKEW**2)
    # Across a skew support, bars along each axis resist by the square of their cosine.
    whole = (squares > 0) / np.maximum(squares[..., :1] + squares[..., 1:], 1e-9)
    shares = np.where(raster.skew[..., None], whole, squares)
    spans = [greatest(moments[BOTTOM, axis]) for axis in (0, 1)]
    for axis in (0, 1):
        span = np.where(raster.skew, np.maximum(*spans), spans[axis])
        least[TOP, axis] = slabs.FIXITY_SHARE * span * shares[..., axis] * near
    return least


def gather_over_columns(
    hogging: Array, heads: Sequence[tuple[LoadedArea, float]], raster: Raster
) -> None:
    """Half of a bay's top steel lies within an eighth of its width of the column, 9.4.1(2)."""
    for area, width in (head for head in heads if head[0].rest is None):
        for axis in (0, 1):
            along, across = area.centre[axis], area.centre[1 - axis]
            reach = area.sides[axis] / 2 + raster.step
            bay, band = (
                raster.window(axis, (along - reach, along + reach), (across - half, across + half))
                for half in (width / 2, slabs.COLUMN_BAND * width)
            )
            total = hogging[axis][bay].sum(axis=1 - axis).max(initial=0.0)
            least = slabs.COLUMN_SHARE * total / max(raster.slab[band].shape[1 - axis], 1)
            hogging[axis][band] = np.maximum(hogging[axis][band], least * raster.inside[band])


def wedged(raster: Raster) -> Mask:
    """Slab that is all within its thickness of a support, as in a sharp corner between beams.

    It arches to them, and any moment in it is theirs.
    """
    size = 2 * int(NEAR_WEDGE / raster.step) + 1
    narrow = np.zeros_like(raster.inside)
    for index, window in enumerate(find_objects(raster.slab + 1)):
        if window and index not in raster.deck.cantilevers:
            own = raster.slab[window] == index
            farthest = maximum_filter(raster.distance[window] * own, size)
            narrow[window] |= own & (farthest < raster.h[window] / MM)
    return narrow
