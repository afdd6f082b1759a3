"""Pressure on polygons, turned into loads on the carriers' elements and nodes, all at once.

Seen from a carrier's axis, each side of a polygon bounds a trapezoid of depth. Their signed sum
is the polygon's depth at every point, for any shape.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Array, Indices, expand
from ..building import Beam, Column
from ..floors import Carrier
from ..frame import Frame
from ..mechanics.loads import SpanLoads

SHORTEST_LOAD = 1e-9  # m
DOWN = np.array([0.0, 0.0, -1.0])


class Patch(NamedTuple):
    case: int
    region: BaseGeometry
    carrier: Carrier
    pressure: float
    twists: bool = False


class _Track(NamedTuple):
    """Where a carrier takes load: stretches of a line in plan, each on an element or a node."""

    origin: Array
    along: Array
    lever: float  # 0 where load acts at the origin, wherever it lies
    stretches: list[tuple[float, float, int, int]]  # from, to, element or -1, node
    ends: tuple[int, int]  # the nodes that share its mass
    length: float


class _Sides(NamedTuple):
    patch: Indices
    start: Array  # (sides, 2)
    end: Array


def carry(frame: Frame, patches: Sequence[Patch], nodal: Array, weights: Array) -> SpanLoads:
    """Add to `nodal` (cases, nodes, 6) and `weights` (cases, nodes, 4); return the span loads."""
    if not patches:
        return SpanLoads.none()
    known: dict[tuple[str, int], int] = {}
    keys = [(patch.carrier.member.id, patch.carrier.leg) for patch in patches]
    track_of = np.array([known.setdefault(key, len(known)) for key in keys])
    carriers = {key: patch.carrier for key, patch in zip(keys, patches, strict=True)}
    tracks = [_track(frame, carriers[key]) for key in known]
    case = np.array([patch.case for patch in patches])
    pressure = np.array([patch.pressure for patch in patches])
    sides = _sides_of_each([patch.region for patch in patches])
    moments = _moments(sides, len(patches)) * pressure[:, None]
    _lump(tracks, track_of, case, moments, weights)
    spans = _along_tracks(frame, tracks, track_of, sides, case, pressure, nodal)
    twisting = [i for i, patch in enumerate(patches) if patch.twists]
    torques = [_twist(frame, tracks[track_of[i]], case[i], moments[i], nodal) for i in twisting]
    return SpanLoads.join([spans, *torques])


def _track(frame: Frame, carrier: Carrier) -> _Track:
    member, elements = carrier.member, frame.elements
    if isinstance(member, Beam):
        pieces = frame.pieces[member.id]
        (x, y, _), length = member.start, member.plan_length
        cos, sin = (member.end[0] - x) / length, (member.end[1] - y) / length
        first, last = int(elements.nodes[pieces[0], 0]), int(elements.nodes[pieces[-1], 1])
        stretches = []
        for piece in pieces:
            a, b = ((p[0] - x) * cos + (p[1] - y) * sin for p in elements.points[piece].tolist())
            stretches.append((a, b, piece, first))
        stretches += [(-np.inf, 0.0, -1, first), (length, np.inf, -1, last)]
        return _Track(np.array([x, y]), np.array([cos, sin]), 1.0, stretches, (first, last), length)
    point = isinstance(member, Column)
    element = frame.pieces[member.id][carrier.leg]
    node = int(elements.nodes[element, 1])
    along = np.array([1.0, 0.0]) if point else elements.axes[element, 2, :2]
    origin = elements.points[element, 1, :2]
    return _Track(origin, along, float(not point), [(-np.inf, np.inf, -1, node)], (node, node), 1.0)


def _sides_of_each(regions: list[BaseGeometry]) -> _Sides:
    """Cases and floors share their regions, and each is taken apart once."""
    _, first, which = np.unique([*map(id, regions)], return_index=True, return_inverse=True)
    sides = _sides([regions[index] for index in first])
    counts = np.bincount(sides.patch, minlength=len(first))
    patch, rank = expand(counts[which])
    side = (np.cumsum(counts) - counts)[which[patch]] + rank
    return _Sides(patch, sides.start[side], sides.end[side])


def _sides(regions: list[BaseGeometry]) -> _Sides:
    """With the inside on their left. A ring's signed area tells its sense even if it has spikes."""
    parts, patch = shapely.get_parts(regions, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    same = ring[:-1] == ring[1:]
    start, end, ring = points[:-1][same], points[1:][same], ring[:-1][same]
    swept = (start[:, 0] - end[:, 0]) * (start[:, 1] + end[:, 1])
    outer = np.diff(part, prepend=-1) > 0
    turn = ((np.bincount(ring, swept, len(rings)) > 0) != outer)[ring, None]
    return _Sides(patch[part[ring]], np.where(turn, end, start), np.where(turn, start, end))


def _moments(sides: _Sides, count: int) -> Array:
    """(patches, 4): integrals of 1, x, y and x² + y²."""
    a, b = sides.start, sides.end
    cross = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
    terms = (1 / 2, *((a + b).T / 6), (a * a + a * b + b * b).sum(axis=1) / 12)
    return np.stack([np.bincount(sides.patch, cross * t, count) for t in terms], axis=1)


def _lump(
    tracks: list[_Track], track_of: Indices, case: Indices, moments: Array, weights: Array
) -> None:
    """Share each patch's weight between its carrier's ends, keeping its place in plan."""
    origin = np.array([track.origin for track in tracks])[track_of]
    run = np.array([track.along / track.length for track in tracks])[track_of]
    ends = np.array([track.ends for track in tracks])[track_of]
    centre = moments[:, 1:3] / np.where(moments[:, :1] == 0, 1.0, moments[:, :1])
    far = ((centre - origin) * run).sum(axis=1, keepdims=True).clip(0, 1)
    np.add.at(weights, (case, ends[:, 0]), moments * (1 - far))
    np.add.at(weights, (case, ends[:, 1]), moments * far)


def _along_tracks(
    frame: Frame,
    tracks: list[_Track],
    track_of: Indices,
    sides: _Sides,
    case: Indices,
    pressure: Array,
    nodal: Array,
) -> SpanLoads:
    counts = np.array([len(track.stretches) for track in tracks])
    table = np.array([stretch for track in tracks for stretch in track.stretches])
    side, rank = expand(counts[track_of[sides.patch]])
    patch = sides.patch[side]
    track = track_of[patch]
    stretch = table[(np.cumsum(counts) - counts)[track] + rank]
    origin = np.array([t.origin for t in tracks])[track]
    along = np.array([t.along for t in tracks])[track]
    ends = np.stack([sides.start[side], sides.end[side]], axis=1) - origin[:, None]
    s = (ends * along[:, None]).sum(axis=2)
    depth = (ends * (along[:, None, ::-1] * (-1, 1))).sum(axis=2)
    extent = np.sort(s, axis=1).clip(stretch[:, :1], stretch[:, 1:2])
    kept = np.diff(extent, axis=1)[:, 0] > SHORTEST_LOAD
    patch, track, stretch = patch[kept], track[kept], stretch[kept]
    origin, along, s, depth, extent = (a[kept] for a in (origin, along, s, depth, extent))
    run = np.diff(s, axis=1)
    load = depth[:, :1] + np.diff(depth, axis=1) * (extent - s[:, :1]) / run
    load *= -np.sign(run) * pressure[patch, None]

    on_node = stretch[:, 2] < 0
    node = stretch[on_node, 3].astype(np.intp)
    (a, b), (qa, qb) = extent[on_node].T, load[on_node].T
    force = (b - a) * (qa + qb) / 2
    lever = np.array([t.lever for t in tracks])[track[on_node]]
    first_moment = (b - a) * (qa * (2 * a + b) + qb * (a + 2 * b)) / 6 * lever
    arm = force[:, None] * (origin[on_node] - frame.nodes[node, :2])
    arm += first_moment[:, None] * along[on_node]
    for dof, value in ((2, -force), (3, -arm[:, 1]), (4, arm[:, 0])):
        np.add.at(nodal[..., dof], (case[patch[on_node]], node), value)

    element = stretch[~on_node, 2].astype(np.intp)
    axes = frame.elements.axes[element]
    level = np.linalg.norm(axes[:, 0, :2], axis=1)[:, None]  # cosine of the slope
    intensity = np.zeros((len(element), 2, 4))
    intensity[..., :3] = (load[~on_node] * level)[..., None] * (axes @ DOWN)[:, None]
    placed = (extent[~on_node] - stretch[~on_node, :1]) / level
    return SpanLoads(case[patch[~on_node]], element, placed, intensity)


def _twist(frame: Frame, track: _Track, case: int, moments: Array, nodal: Array) -> SpanLoads:
    """The moment of a cantilever about its carrier, spread evenly along it."""
    arm = moments[1:3] - moments[0] * track.origin
    moment = np.array([-arm[1], arm[0]])
    torque = float(moment @ track.along)
    pieces = np.array([piece for _, _, piece, _ in track.stretches if piece >= 0], dtype=np.intp)
    if not len(pieces):
        nodal[case, track.ends[0], 3:5] += torque * track.along if track.lever else moment
        return SpanLoads.none()
    lengths = frame.elements.lengths[pieces]
    intensity = np.zeros((len(pieces), 2, 4))
    intensity[..., 3] = torque / lengths.sum()
    extent = np.stack([0 * lengths, lengths], axis=1)
    return SpanLoads(np.full(len(pieces), case), pieces, extent, intensity)
