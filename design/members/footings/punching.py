"""Punching of a footing, EN 1992-1-1 6.4.4(2): the soil inside a perimeter relieves it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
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
        counted = for_strength(actions) & contact.stands
        places, forces = load_points(block, actions)
        self._points = np.vstack([places, contact.points])
        self._loads, self._soil = forces * counted[:, None], (net, contact.areas, counted)
        self._spread = np.append(np.full(len(places), HAIR / 2), np.sqrt(contact.areas))
        self._plan = shapely.transform(block.outline, self._local).normalize()

    def _local(self, points: Array) -> Array:
        return self._block.local(points).round(DIGITS) + 0.0

    def perimeters(self, stem: Stem, d: float) -> Iterator[Perimeter]:
        """The worst case at the face, and on each perimeter that lies in the concrete."""
        seat = shapely.transform(stem.region, self._local)
        reach = CONTROL_DISTANCE * d + self._spread
        low, high = np.reshape(seat.bounds, (2, 2))
        outside = np.maximum(low - self._points, self._points - high).clip(0)
        gaps = np.hypot(*outside.T)  # exact for a rectangle, and too small for anything else
        if seat.area < (1 - 1e-9) * (high - low).prod():
            close = gaps < reach
            gaps[close] = shapely.distance(seat, shapely.points(self._points[close]))
        near = gaps < reach
        gaps, spread = gaps[near], self._spread[near]
        centre = np.array(seat.centroid.coords[0])
        arms = np.column_stack([np.ones(len(gaps)), self._points[near] - centre])
        sides, loaded = high - low, self._loads.shape[1]
        net, areas, counted = self._soil
        distances = REACHES * d
        on_seat = (gaps < HAIR) & (spread < HAIR)
        inside = np.vstack([on_seat, (0.5 + (distances[:, None] - gaps) / spread).clip(0, 1)])
        weights = (inside.T[:, :, None] * arms[:, None]).reshape(len(arms), 3 * len(inside))
        pressed, rows = np.flatnonzero(near[:loaded]), np.flatnonzero(near[loaded:])
        under = net if len(rows) == len(areas) else net.take(rows, axis=1)
        soil = under @ (weights[len(pressed) :] * areas[rows, None]) * counted[:, None]
        totals = self._loads[:, pressed] @ weights[: len(pressed)] - soil
        V, *turning = np.abs(totals).reshape(len(net), -1, 3).T  # each (rings, cases)
        u, share, W, beta = _rings(seat, self._plan, self._block.is_pad, round(d, DIGITS))
        whole = (share > 1 - HAIR / np.maximum(u, HAIR))[:, None]  # Eq. (6.51) has no relief of M
        k = moment_share(*sides), moment_share(*sides[::-1])
        flows = [np.maximum(M, whole * M[0]) * k[a] / W[:, a, None] for a, M in enumerate(turning)]
        direct = V / np.maximum(u, HAIR)[:, None]
        skewing = np.maximum(np.hypot(*flows), (beta[:, None] - 1) * direct)
        for ring, i in enumerate((direct + skewing).argmax(axis=1).tolist()):
            if share[ring] > LEAST_SHARE:
                a, M = [0.0, *distances.tolist()][ring], skewing[ring, i] * W[ring, 0] / k[0]
                yield Perimeter(
                    stem.name, self._names[i], a, u[ring], V[ring, i], M, k[0], W[ring, 0]
                )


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


def _first_moments(lines: Array, centre: Array) -> Array:
    """(lines, 2): W along each axis, Eq. (6.40)."""
    parts, line = shapely.get_parts(shapely.segmentize(lines, STEP), return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    lengths = np.hypot(*np.diff(points, axis=0).T) * (part[1:] == part[:-1])
    arms = np.abs((points[1:] + points[:-1]) / 2 - centre)
    sums = [np.bincount(line[part[1:]], lengths * arm, len(lines)) for arm in arms.T]
    return np.transpose(sums).clip(1e-6)
