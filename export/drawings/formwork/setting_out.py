"""The dimensions from which a floor is set out."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import Beam, Column
from ..details.grid import astray, draw_edge_chains, draw_grid
from ..details.plans import HAIRLINE, Floor
from ..drafting.clearances import straights
from ..drafting.figures import bearing, midway, step
from ..drafting.sketch import Sketch

SKEW_OFFSET = 11.0  # mm on paper from a skew line to its dimension, past its name


def set_out(sketch: Sketch, floor: Floor) -> None:
    grid, plan = floor.job.building.grid, floor.figure
    edges, skew = list(_edges(floor)), _skew_lines(floor)
    draw_grid(sketch, grid, plan, edges)
    draw_edge_chains(sketch, grid, edges, _loose_ends(floor, skew), plan)
    for ends in skew:
        _dimension_along(sketch, ends, plan)


def _edges(floor: Floor) -> Iterator[BaseGeometry]:
    """What the chains set out. Columns, and the notches round them, go by their centres."""
    columns = floor.merged([m for m in floor.uprights if isinstance(m, Column)])
    notches = columns.buffer(2 * HAIRLINE, join_style="mitre")
    for member in floor.members:
        if isinstance(member, Beam):
            yield from (member.axis.offset_curve(side * member.section.b / 2) for side in (1, -1))
        elif not isinstance(member, Column):
            yield member.footprint.boundary.difference(notches)
    yield from (hole.boundary.difference(notches) for hole in floor.openings)


def _skew_lines(floor: Floor) -> Array:
    """The centre lines of beams, and the free edges of slabs, that run with no axis."""
    frame = floor.frame.buffer(2 * HAIRLINE, join_style="mitre")
    free = floor.figure.boundary.difference(frame)
    return astray(straights([free, *(beam.axis for beam in floor.beams)]), floor.job.building.grid)


def _loose_ends(floor: Floor, lines: Array) -> Array:
    """Those that no column or wall fixes."""
    ends = lines.reshape(-1, 2)
    fixed = shapely.dwithin(floor.cut, shapely.points(ends), 5 * HAIRLINE)
    return np.asarray(ends[~fixed])


def _dimension_along(sketch: Sketch, ends: Array, plan: BaseGeometry) -> None:
    """On the side that is off the floor; failing that, beneath, since names are over beams."""
    start, end = sketch.paper(sorted(ends.tolist()))
    over = step(midway(start, end), bearing(start, end), 0, SKEW_OFFSET)
    is_off = not plan.contains(shapely.Point(np.divide(over, sketch.per_metre)))
    sketch.dimension(start, end, offset := SKEW_OFFSET if is_off else -SKEW_OFFSET)
    first, last = (step(at, bearing(start, end), 0, offset) for at in (start, end))
    sketch.reserve((first, last, last, first))
