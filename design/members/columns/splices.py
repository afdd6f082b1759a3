"""How a column's bars lap with those below, run on into the column above, or end."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import shapely

from ....model.building import Beam, Column, Footing, Member, Wall
from ...ec8.columns import TENSILE_ANCHORAGE
from ..hooks import Hook
from ..joints import Framing
from ..units import MM, round_down, round_up
from .cage import ColumnCage, Starters, head_level
from .demands import ColumnDemand
from .layout import Layout
from .pattern import Pattern

LAP_DISTANCE = 4  # diameters clear between lapped bars, EN 1992-1-1 8.7.2(3)
ASSUMED_FOOTING = 700.0  # mm deep, for starters where the model has none
FOOTING_COVER = 80.0  # mm under starters, which stand on the footing's mesh
IN_LINE = 0.9999  # cosine: bars run on into a column that turns by under a degree
LONGEST_FOOT = 1000.0  # mm, of a starter


def tension_factor(demand: ColumnDemand) -> float:
    """On anchorages and laps of a column that an earthquake pulls, EN 1998-1 5.6.2.1(2)."""
    pulled = demand.ductility.ductile and demand.pulled
    return TENSILE_ANCHORAGE if pulled else 1.0


def head_reach(demand: ColumnDemand, layout: Layout) -> float:
    """How far bars that stop are anchored in the joint, above the shallower beams' soffit."""
    depth = min((depth for depth in demand.joint_depths if depth > 0), default=demand.slab_depth)
    lost = demand.ductility.yield_penetration * layout.diameter
    return head_level(demand, layout) - (demand.length - depth) - lost


def head_hook(demand: ColumnDemand, layout: Layout) -> Hook:
    bond, room = layout.bond, layout.form.thinnest - 2 * layout.cover - 2 * layout.hoop_diameter
    if not (needed := head_need(demand, layout)):
        return bond.plain_hook(room)
    return bond.hook(head_reach(demand, layout), room, needed)


def head_need(demand: ColumnDemand, layout: Layout) -> float:
    """Among beams, bars are anchored for their yield force. In a flat slab it is for their stress.

    That is of the worst corner, with a quarter of the bars on each face. A free head needs none.
    """
    share = float(any(demand.joint_depths))
    if not share and demand.slab_depth:
        forces = demand.at_head
        levers = np.subtract(demand.sides, 2 * layout.inset)
        pull = (np.abs(forces[:, 1:]) / levers).sum(axis=1) - forces[:, 0] / 2
        share = float(np.clip(4 * pull.max() / (layout.area * layout.steel.fyd), 0, 1))
    return share * tension_factor(demand) * layout.bond.length


def head_anchorage(demand: ColumnDemand, layout: Layout, hook: Hook) -> tuple[float, float]:
    """The length needed and given."""
    return head_need(demand, layout), max(head_reach(demand, layout) + layout.bond.gain(hook), 1.0)


def running_on(
    lower: ColumnDemand, layout: Layout, upper: ColumnDemand, above: Layout
) -> Mapping[int, int | None]:
    """The lower column's bars that arrive inside the upper's hoops, each with the bar it laps."""
    if lower.column.head == upper.column.foot and _upright_alike(lower.column, upper.column):
        return _arriving(layout, above, (1.0, 0.0, 0.0, 1.0, 0.0, 0.0))
    shift = np.subtract(lower.column.head, upper.column.foot) * MM
    placing = np.array([*lower.axes, shift]) @ upper.axes.T
    if placing[0, 0] < IN_LINE:
        return {}
    return _arriving(layout, above, tuple(placing[1:, 1:].round(9).ravel().tolist()))


def _upright_alike(lower: Column, upper: Column) -> bool:
    return lower.angle == upper.angle and lower.foot[:2] == lower.head[:2] == upper.head[:2]


@lru_cache(maxsize=2048)
def _arriving(
    layout: Layout, above: Layout, placing: tuple[float, ...]
) -> Mapping[int, int | None]:
    """`placing` holds the lower column's two sides, and its centre, on the upper's sides."""
    turn = np.reshape(placing, (3, 2))
    arriving = layout.positions @ turn[:2] + turn[2]
    ring = (
        above.ring
        if above.form.legs
        else shapely.Point(0, 0).buffer(above.sides[0] / 2 - above.inset)
    )
    inside = np.asarray(shapely.dwithin(ring, shapely.points(arriving), above.hoop_diameter / 2))
    found: dict[int, int | None] = dict.fromkeys(np.flatnonzero(inside).tolist())
    gaps = np.linalg.norm(arriving[:, None] - above.positions, axis=2).round(3)
    lapping = (gaps <= (LAP_DISTANCE + 1) * np.array(above.diameters)) & inside[:, None]
    near = np.argwhere(lapping & np.greater_equal.outer(layout.diameters, above.diameters))
    for i, j in sorted(near.tolist(), key=lambda pair: gaps[pair[0], pair[1]]):
        if found[i] is None and j not in found.values():
            found[i] = j
    return found


def spliced(
    name: str, demands: Mapping[str, ColumnDemand], layouts: Mapping[str, Layout], framing: Framing
) -> ColumnCage:
    demand, layout = demands[name], layouts[name]
    column = demand.column
    above, below = framing.above.get(name), framing.below(column)
    arriving: Mapping[int, int | None] = {}
    crossing = 0.0
    if below and below.id in layouts:
        arriving = running_on(demands[below.id], layouts[below.id], demand, layout)
        crossing = sum([layouts[below.id].diameters[bar] ** 2 for bar in arriving])
    alone = tuple(sorted(set(range(layout.count)).difference(arriving.values())))
    crossing += sum(layout.diameters[bar] ** 2 for bar in alone)
    continuing: tuple[int, ...] = ()
    projection = 0.0
    if above and above.id in layouts:
        continuing = tuple(sorted(running_on(demand, layout, demands[above.id], layouts[above.id])))
        own = round_up(tension_factor(demand) * layout.bond.length - max(demand.joint_depths), 50)
        projection = max(lap_length(demands[above.id], layouts[above.id]), own)
    support = framing.building.members.get(column.stands_on or "")
    return ColumnCage(
        demand,
        Pattern(layout),
        lap_length(demand, layout),
        starters(alone, demand, layout, support),
        max(crossing / sum([size**2 for size in layout.diameters]), 1.0),
        continuing,
        projection,
        head_hook(demand, layout),
    )


def lap_length(demand: ColumnDemand, layout: Layout) -> int:
    return round_up(max(layout.bond.lap, tension_factor(demand) * layout.bond.length), 50)


def starters(
    bars: tuple[int, ...], demand: ColumnDemand, layout: Layout, support: Member | None
) -> Starters:
    lap, inside = lap_length(demand, layout), _inside(bars, demand, layout, support)
    depth = ASSUMED_FOOTING - FOOTING_COVER
    if isinstance(support, Footing):
        depth = support.depth * MM - FOOTING_COVER
    elif isinstance(support, Beam):
        depth = support.section.h * MM - 2 * layout.cover
    elif isinstance(support, Column | Wall):
        depth = (
            support.length if isinstance(support, Column) else support.top - support.bottom
        ) * MM
        if depth >= lap:
            return Starters(bars, lap, None, inside)
    depth = round_down(depth, 10)
    hook = layout.bond.hook(depth, LONGEST_FOOT, starter_need(demand, layout))
    return Starters(bars, depth, hook, inside)


def _inside(
    bars: tuple[int, ...], demand: ColumnDemand, layout: Layout, support: Member | None
) -> bool:
    if support is None or not bars:
        return True
    places = demand.column.foot[:2] + layout.positions[list(bars)] @ demand.axes[1:, :2] / MM
    return bool(shapely.contains_xy(support.footprint.buffer(-layout.cover / MM), *places.T).all())


def starter_anchorage(
    demand: ColumnDemand, layout: Layout, placed: Starters
) -> tuple[float, float]:
    """The length needed and given."""
    needed = tension_factor(demand) * layout.bond.length
    lost = (starter_need(demand, layout) - needed) * bool(placed.hook)
    return needed, placed.embedded + layout.bond.gain(placed.hook) - lost


def starter_need(demand: ColumnDemand, layout: Layout) -> float:
    lost = demand.ductility.yield_penetration * layout.diameter
    return tension_factor(demand) * layout.bond.length + lost
