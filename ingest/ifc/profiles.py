"""The plane figures that IFC extrudes, where their sides are straight or they are circles."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from ...model.arrays import Array
from ..limits import DEEPEST_NESTING
from ..plan import polygons
from .entities import Entity, NotPlain, fields

LOBE = 0.01  # an outline crosses itself if this share of its area is drawn the other way round


class CrossesItself(NotPlain):
    def __init__(self, lobes: list[Polygon]) -> None:
        self.lobes = lobes


def figure_of(profile: Entity) -> tuple[Polygon, Entity | None]:
    """The figure in its own axes, and their placement."""
    kind = profile.is_a()
    if kind == "IfcRectangleProfileDef":
        x, y, position = fields(profile, "XDim", "YDim", "Position")
        return _rectangle(x, y), position
    if kind == "IfcCircleProfileDef":
        return _valid(shapely.Point(0, 0).buffer(profile.Radius, 8)), profile.Position
    if kind not in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        raise NotPlain
    inner = profile.InnerCurves if kind == "IfcArbitraryProfileDefWithVoids" else ()
    return _valid(Polygon(curve_points(profile.OuterCurve), list(map(curve_points, inner)))), None


@lru_cache(maxsize=1024)
def _rectangle(x: float, y: float) -> Polygon:
    return _valid(shapely.box(-x / 2, -y / 2, x / 2, y / 2))


def _valid(figure: Polygon) -> Polygon:
    if figure.is_valid and figure.area:
        return figure
    if np.isfinite(shapely.get_coordinates(figure)).all() and not figure.is_empty:
        rim = Polygon(figure.exterior)
        if shapely.make_valid(rim).area > (1 + LOBE) * rim.area:
            raise CrossesItself(polygons(shapely.make_valid(figure)))
    raise NotPlain


def curve_points(curve: Entity, depth: int = 0) -> Array:
    """The corners of a plane curve of straight segments."""
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return np.array([fields(point, "Coordinates")[0][:2] for point in curve.Points])
    if kind == "IfcCompositeCurve" and depth < DEEPEST_NESTING:
        runs = (
            curve_points(segment.ParentCurve, depth + 1)[:: 1 if segment.SameSense else -1]
            for segment in curve.Segments
        )
        return np.concatenate(list(runs))
    if kind == "IfcIndexedPolyCurve":
        points: Array = np.array(curve.Points.CoordList)[:, :2]
        segments = curve.Segments
        if not segments:
            return points
        if all(segment.is_a("IfcLineIndex") for segment in segments):
            return points[[index - 1 for segment in segments for index in segment.wrappedValue]]
    raise NotPlain
