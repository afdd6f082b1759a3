"""The grid of a plan: axes, bubbles and dimension chains."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import GridAxis
from ....model.grouping import grouped
from ..drafting.clearances import straights
from ..drafting.figures import MEDIUM, XY, Layer, Line, bearing, readable, step
from ..drafting.sketch import Sketch, bubble, bubble_radius, outwards
from ..drafting.tables import shorten

NEAR = 1.0  # m: an axis further than this from a floor is not drawn on its plan
SAME_EDGE = 0.005  # m: edges nearer than this are set out as one
SHORTEST_SKEW = 1.0  # m: a shorter edge is a chamfer, or a chord of a curve
STANDOFF = 24.0  # mm on paper from the concrete to the first chain, which leaves room for labels
CHAIN_PITCH = 8.0
LONGEST_NAME = 14.0  # mm in a bubble


def direction(axis: GridAxis) -> float:
    return readable(round(bearing(axis.start, axis.end), 1))


def grid_bubble(sketch: Sketch, name: str, tip: XY, outward: float) -> None:
    """A bubble at the tip of an axis. Where axes crowd, it stands aside on a cranked line."""
    name = shorten(name, LONGEST_NAME, MEDIUM)
    reach = 3.0 + (radius := bubble_radius(name, MEDIUM))
    sketch.place(
        (
            Line(Layer.LEADER, (tip, step(tip, outward, reach - radius, aside))),
            *bubble(name, step(tip, outward, reach, aside), Layer.TEXT, MEDIUM),
        )
        for aside in outwards(12, 2.0)
    )


def draw_grid(
    sketch: Sketch, grid: Sequence[GridAxis], plan: BaseGeometry, lines: Sequence[BaseGeometry] = ()
) -> None:
    """Axes, with their bays and overall length, towards the top and left of the plan.

    Skew axes have one more chain, of the parts of `lines` that run with them.
    """
    families, edges = grouped(grid, direction), straights(lines)
    for angle in sorted({0.0, 90.0, *families}, key=lambda angle: angle % 90 != 0):
        turn = np.radians(angle)
        # Along the axes towards their bubbles, and to the left of that.
        sign = -1 if abs(angle) <= 45 else 1
        frame = sign * np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
        outward = angle + (180 if sign < 0 else 0)
        reach = shapely.get_coordinates(plan) @ frame.T
        axes = [
            (axis.name, np.array([axis.start, axis.end]) @ frame.T)
            for axis in families.get(angle, ())
            if angle % 90 == 0 or plan.distance(shapely.LineString([axis.start, axis.end])) < NEAR
        ]
        low, high = reach.min(axis=0).tolist(), reach.max(axis=0).tolist()
        axes = [(n, ends) for n, ends in axes if low[1] - NEAR < ends[0, 1] < high[1] + NEAR]
        if not axes:
            continue
        if angle % 90:  # a skew wing's axes stay with the wing
            low[0] = max(low[0], min(float(ends[:, 0].min()) for _, ends in axes))
            high[0] = min(high[0], max(float(ends[:, 0].max()) for _, ends in axes))
        k = sketch.per_metre
        places = sorted((k * float(ends[:, 1].mean()), name) for name, ends in axes)
        _family(sketch, places, outward, k * low[0] - 6, k * high[0] + STANDOFF)
        if angle % 90:
            local = edges @ frame.T
            near = (local[:, :, 0].max(axis=1) > low[0]) & (local[:, :, 0].min(axis=1) < high[0])
            across = _set_out([at / k for at, _ in places], _square(local[near], 1))
            spots = [step((0, 0), outward, k * high[0] + STANDOFF - 9, k * at) for at in across]
            sketch.chain(spots if len(spots) > len(places) else (), -1)


def _family(
    sketch: Sketch, places: list[tuple[float, str]], outward: float, tail: float, chain: float
) -> None:
    tip = chain + CHAIN_PITCH * (1.5 if len(places) > 2 else 0.7)
    for across, name in places:
        ends = [step((0, 0), outward, along, across) for along in (tail, tip)]
        sketch.guide(Layer.GRID, *ends)
        grid_bubble(sketch, name, ends[1], outward)
    points = [step((0, 0), outward, chain - 1, across) for across, _ in places]
    if len(points) > 2:
        sketch.dimension(points[0], points[-1], -1 - CHAIN_PITCH)
    sketch.chain(points, -1)


def _square(edges: Array, axis: int) -> list[float]:
    """Where the edges lie that are square to a coordinate."""
    run = np.abs(edges[:, 1] - edges[:, 0])
    square = (run[:, axis] < SAME_EDGE) & (run[:, 1 - axis] > 20 * SAME_EDGE)
    return list(edges[square, 0, axis].tolist())


def _set_out(axes: Sequence[float], edges: Iterable[float]) -> list[float]:
    places = list(axes)
    for at in edges:
        if all(abs(at - other) >= SAME_EDGE for other in places):
            places.append(at)
    return sorted(places)


def astray(edges: Array, grid: Sequence[GridAxis]) -> Array:
    """The long edges that no chain sets out, since they run with no axis."""
    run = edges[:, 1] - edges[:, 0]
    turns = np.radians([0.0, 90.0, *{bearing(axis.start, axis.end) for axis in grid}])
    drift = np.abs(run @ np.array([-np.sin(turns), np.cos(turns)])).min(axis=1)
    return np.asarray(edges[(drift >= SAME_EDGE) & (np.linalg.norm(run, axis=1) > SHORTEST_SKEW)])


def draw_edge_chains(
    sketch: Sketch,
    grid: Sequence[GridAxis],
    lines: Iterable[BaseGeometry],
    points: Array,
    plan: BaseGeometry,
) -> None:
    """Below and to the right of the plan, and tied to the grid: square `lines`, and `points`."""
    edges, k = straights(lines), sketch.per_metre
    left, bottom, right, top = plan.bounds
    for axis, (low, high) in enumerate([(left, right), (bottom, top)]):
        axes = [a.start[axis] for a in grid if direction(a) == 90 * (1 - axis)]
        axes = [at for at in axes if low - NEAR < at < high + NEAR]
        places, on_grid = (
            _set_out(axes, [*_square(edges, axis), *points[:, axis].tolist()]),
            len(axes),
        )
        # Both chains run so that their offsets point away from the plan.
        spots = [
            (k * right + STANDOFF - 4, k * at) if axis else (k * at, k * bottom - STANDOFF + 4)
            for at in (low, high, *places)
        ]
        sketch.chain(spots[2:] if len(places) > on_grid else (), -4)
        sketch.dimension(spots[0], spots[1], -4 - 1.5 * CHAIN_PITCH * (len(places) > on_grid))
