"""Curtain walls and railings, reduced to the sheet that they fill. They are weighed by its size."""

import numpy as np
import shapely

from ..plan import distinct_rows, hull, polygons, union
from ..solids import Solid

STEP = 0.05  # m: the detail that is kept in plan
HALF_WIDTH = 0.1  # m: posts and panes nearer than twice this are one sheet


def screen(solid: Solid) -> Solid | None:
    """None for what has no height."""
    if solid.height < STEP:
        return None
    corners = (solid.triangles[..., :2] / STEP).round() * STEP
    shadow = hull(shapely.MultiPoint(distinct_rows(corners.reshape(-1, 2))))
    edges = np.concatenate([corners, np.roll(corners, 1, axis=1)], axis=2).reshape(-1, 4)
    lines = shapely.linestrings(distinct_rows(edges).reshape(-1, 2, 2))
    straight = shadow.area < shadow.length * HALF_WIDTH
    sweep = np.array([0.0, 0.0, solid.height])
    figures = shapely.buffer(
        [shadow] if straight and shadow.area else lines, HALF_WIDTH, quad_segs=1
    )
    lift = np.eye(4)
    lift[2, 3] = solid.bottom
    plans = polygons(union(np.asarray(figures)).simplify(STEP))
    sheets = [Solid.extruded(plan, sweep) for plan in plans]
    return Solid.joined(sheets).moved(lift) if sheets else None
