"""Punching of a footing, EN 1992-1-1 6.4.4(2): the soil inside a perimeter relieves it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array, Indices
from ...ec2.punching import CONTROL_DISTANCE, USUAL_BETA, moment_share
from ..slabs.perimeters import LoadedArea, perimeter
from .actions import Actions
from .blocks import Block, Stem
from .contact import Contact
from .effects import Perimeter, for_strength
from .rafts import load_points

REACHES = np.linspace(0.5, CONTROL_DISTANCE, 7)  # a over d
LEAST_SHARE = 0.2  # of a perimeter: with less in the concrete, only corners are left to shear
LONGEST_COLUMN = 2.0  # m: a longer stem is a line load, which the check of shear covers
HAIR = 1e-4  # m
DIGITS = 7  # of a metre, to which like footings agree
ROUNDNESS = 16  # straight pieces in a quarter circle
STEP = 0.1  # m between the points of a perimeter


class Punching:
    """`net` (cases, points) is the soil's pressure less the footing's weight."""

    def __init__(self, block: Block, actions: Actions, contact: Contact, net: Array) -> None:
        self._block, self._names = block, actions.names
        self._counted = for_strength(actions) & contact.stands
        places, self._forces = load_points(block, actions)
        self._net, self._areas = net, contact.areas
        self._points = np.vstack([places, contact.points]).T.copy()  # of the loads, then the soil
        self._spread = np.append(np.full(len(places), HAIR / 2), np.sqrt(contact.areas))
        self._plan = shapely.transform(block.outline, self._local).normalize()

    def _local(self, points: Array) -> Array:
        return self._block.local(points).round(DIGITS) + 0.0

    def perimeters(self, stem: Stem, d: float) -> Iterator[Perimeter]:
        """The worst case at the face, and on each perimeter that lies in the concrete."""
        seat = shapely.transform(stem.region, self._local)
        V, *moments = self._crossing(seat, d)
        u, share, W, beta = _rings(seat, self._plan, self._block.is_pad, round(d, DIGITS))
        left, bottom, right, top = seat.bounds
        k = moment_share(right - left, top - bottom), moment_share(top - bottom, right - left)
        length = np.maximum(u, HAIR)[:, None]
        whole = share[:, None] > 1 - HAIR / length  # Eq. (6.51) takes no relief of the moment
        flows = [np.maximum(M, whole * M[0]) * k[a] / W[:, a, None] for a, M in enumerate(moments)]
        by_moment = np.maximum(np.hypot(*flows), (beta[:, None] - 1) * V / length)
        worst = (V / length + by_moment).argmax(axis=1).tolist()
        for ring, (a, i) in enumerate(zip([0.0, *(REACHES * d).tolist()], worst, strict=True)):
            if share[ring] > LEAST_SHARE:
                M, name = by_moment[ring, i] * W[ring, 0] / k[0], self._names[i]
                yield Perimeter(stem.name, name, a, u[ring], V[ring, i], M, k[0], W[ring, 0])

    def _crossing(self, seat: BaseGeometry, d: float) -> Array:
        """(3, rings, cases): the net force inside each ring, and its moments along x and y."""
        near, gaps = self._near(seat, CONTROL_DISTANCE * d)
        spread, loads = self._spread[near], self._forces.shape[1]
        on_seat = (gaps < HAIR) & (spread < HAIR)
        inside = np.vstack([on_seat, (0.5 + (d * REACHES[:, None] - gaps) / spread).clip(0, 1)])
        centre = shapely.get_coordinates(seat.centroid).T
        arms = np.vstack([np.ones(len(near)), self._points[:, near] - centre])
        weights = (arms[:, None] * inside).reshape(3 * len(inside), len(near))
        split = near.searchsorted(loads)
        soil = near[split:] - loads
        totals = weights[:, :split] @ self._forces.T[near[:split]]
        totals -= (weights[:, split:] * self._areas[soil]) @ self._net.T[soil]
        return np.asarray(np.abs(totals * self._counted)).reshape(3, len(inside), -1)

    def _near(self, seat: BaseGeometry, distance: float) -> tuple[Indices, Array]:
        """The points that spread to within a distance of a seat, and their own distances."""
        left, bottom, right, top = seat.bounds
        (x, y), reach = self._points, distance + self._spread
        near = np.flatnonzero((left - reach < x) & (x < right + reach))
        x, y = x[near], y[near]
        gaps = np.hypot(x - x.clip(left, right), y - y.clip(bottom, top))
        if seat.area < (1 - 1e-9) * (right - left) * (top - bottom):  # those are of its rectangle
            close = gaps < reach[near]
            gaps[close] = shapely.distance(seat, shapely.points(x[close], y[close]))
        close = gaps < reach[near]
        return near[close], gaps[close]


class _Rings(NamedTuple):
    """The face, then each of the perimeters."""

    u: Array
    share: Array  # of the whole perimeter, that lies in the concrete
    W: Array  # (rings, 2)
    beta: Array  # the least


@lru_cache(maxsize=1024)  # like footings share them
def _rings(seat: BaseGeometry, plan: BaseGeometry, is_pad: bool, d: float) -> _Rings:
    distances = np.append(HAIR, REACHES * d)
    wholes = shapely.boundary(shapely.buffer(seat, distances, quad_segs=ROUNDNESS))
    shapely.prepare(plan)
    lines, cut, beta = wholes.copy(), ~shapely.covers(plan, wholes), np.ones(len(wholes))
    lines[cut] = shapely.intersection(wholes[cut], plan)
    slender = np.ptp(shapely.get_coordinates(seat), axis=0).max() > LONGEST_COLUMN
    if not (is_pad or slender):
        near = plan.boundary.distance(seat) <= np.pi * distances
        for ring in (ring for ring in range(1, len(wholes)) if near[ring]):
            lines[ring], beta[ring] = _by_edges(seat, lines[ring], plan, distances[ring], d)
    u, around = shapely.length(lines), shapely.length(wholes)
    share = u / around
    # At the face, β is that of the basic control perimeter, 6.4.5(3).
    u[0], share[0], beta[0], lines[0] = (
        max(u[0], LEAST_SHARE * around[0]),
        1.0,
        beta[-1],
        wholes[-1],
    )
    W = _first_moments(lines, np.array(seat.centroid.coords[0]))
    W[0] *= u[0] / around[-1]
    return _Rings(u, share, W, beta)


def _by_edges(
    seat: BaseGeometry, line: BaseGeometry, plan: BaseGeometry, a: float, d: float
) -> tuple[BaseGeometry, float]:
    """The perimeter at `a` and the least β, by Figures 6.15 and 6.21N near a raft's edge.

    A pad or strip has an edge on both sides, and is checked in shear across its width.
    """
    found = perimeter(LoadedArea(0, seat.convex_hull), plan, a, d)
    if len(set(found.open_sides)) < len(found.open_sides):
        return line, 1.0
    shortest = min(line, found.line, key=lambda option: option.length)
    return shortest, USUAL_BETA[found.position] if found.open_sides else 1.0


def _first_moments(lines: NDArray[np.object_], centre: Array) -> Array:
    """(lines, 2): W along each axis, Eq. (6.40)."""
    parts, line = shapely.get_parts(shapely.segmentize(lines, STEP), return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    lengths = np.hypot(*np.diff(points, axis=0).T) * (part[1:] == part[:-1])
    arms = np.abs((points[1:] + points[:-1]) / 2 - centre)
    sums = [np.bincount(line[part[1:]], lengths * arm, len(lines)) for arm in arms.T]
    return np.transpose(sums).clip(1e-6)
