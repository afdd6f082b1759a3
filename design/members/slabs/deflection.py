"""Long-term sag by calculation, EN 1992-1-1 7.4.3.

The elastic sag is multiplied by the ratio of true to elastic curvature. That ratio is a mean
over the slab between the point and its supports, weighted by moment as virtual work would.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter, maximum_filter1d

from ....model.arrays import Array, Mask
from ...ec2 import ribs, slabs
from ..meshes import FACES
from ..units import KN, MM
from .raster import Raster
from .resistance import Provision

CREEP = 2.5  # φ(∞, t0) indoors, loaded at four weeks, Figure 3.1
IN_LINE = 0.995  # cosine: a point this near to an axis through a column is on its column line
OFF_CENTRE = 0.5  # m
SHRINKAGE = 0.0005  # εcs indoors, 3.1.4(6)


class Sags(NamedTuple):
    """(columns, rows), in mm. `elastic` is zero but at the lowest points."""

    elastic: Array
    growth: Array
    span: Array  # twice the distance to a support, which also suits a cantilever

    @property
    def ratio(self) -> Array:
        return self.elastic * self.growth * slabs.SAG_LIMIT / self.span


def sags(provision: Provision) -> Sags:
    demand = provision.demand
    raster, lowest = demand.raster, _lowest(provision)
    work = _work(provision).cumsum(axis=1).cumsum(axis=2)
    work = np.pad(work, ((0, 0), (1, 0), (1, 0)))
    reach = np.ceil(raster.distance[lowest] / raster.step).astype(np.intp) + 1
    (left, right), (bottom, top) = (
        ((index - reach).clip(0), (index + reach + 1).clip(max=count))
        for index, count in zip(np.nonzero(lowest), lowest.shape, strict=True)
    )
    true, elastic = (
        work[:, right, top] - work[:, left, top] - work[:, right, bottom] + work[:, left, bottom]
    )
    growth = np.full(lowest.shape, 1 + CREEP)
    growth[lowest] = np.maximum(true / np.maximum(elastic, 1e-30), 1.0)
    return Sags(MM * demand.sag.clip(0) * lowest, growth, _spans(raster))


def _spans(raster: Raster) -> Array:
    """Effective, as in 5.3.2.2(1). A dish's lowest point may be a little off its middle."""
    by_column = np.isin(raster.support, raster.deck.flat_columns)
    farthest = maximum_filter(raster.distance, 2 * int(OFF_CENTRE / raster.step) + 1)
    return np.asarray(2 * MM * np.where(by_column, raster.distance, farthest) + raster.h)


def _lowest(provision: Provision) -> Mask:
    """The bottom of each dish and the tip of each cantilever, and midway between columns."""
    raster = provision.demand.raster
    sag = np.where(raster.inside, provision.demand.sag, -np.inf)
    by_column = np.isin(raster.support, raster.deck.flat_columns)
    troughs = [(sag == maximum_filter1d(sag, 3, axis)) for axis in (0, 1)]
    # A trough counts only where it lies across the way from the column.
    in_line = np.abs(raster.outward) > IN_LINE
    between = [trough & in_line[..., a] for a, trough in enumerate(troughs)]
    lowest = (sag == maximum_filter(sag, 3)) | (by_column & (between[0] | between[1]))
    for squares in raster.by_slab().values():
        lowest.flat[squares[sag.flat[squares].argmax()]] = True
    return np.asarray(lowest & raster.inside)


def _work(provision: Provision) -> Array:
    """(2, columns, rows): moment times true curvature, and times elastic curvature."""
    demand, raster = provision.demand, provision.demand.raster
    work = np.zeros((2, *raster.slab.shape))
    rigidity = demand.concrete.Ecm * raster.h * raster.h * raster.h / 12
    for face in FACES:
        for axis in (0, 1):
            moment = KN * demand.lasting[face, axis]
            curvature = slabs.lasting_curvature(
                moment,
                KN * demand.characteristic[face, axis],
                provision.bars(face, axis).A_s,
                provision.bars(1 - face, axis).A_s,
                raster.h,
                provision.depth(face, axis),
                demand.concrete,
                provision.basis.steel,
                CREEP,
                SHRINKAGE,
            )
            own = rigidity
            if (hollow := demand.profile.hollow).any():
                tee, A_s = demand.profile.tee(face, axis), provision.bars(face, axis).A_s
                peak, d = KN * demand.characteristic[face, axis], provision.depth(face, axis)
                materials = demand.concrete, provision.basis.steel, CREEP, SHRINKAGE
                of_ribs = ribs.lasting_curvature(moment, peak, A_s, d, tee, *materials)
                curvature = np.where(hollow, of_ribs, curvature)
                own = demand.concrete.Ecm * tee.uncracked()[1]
            work += moment * curvature, moment**2 / own
    return work
