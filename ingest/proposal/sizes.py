"""First sizes, from the spans and a rough takedown of the loads. The design has the last word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import Point
from .runs import Run, Runs
from .tiers import Tier

MODULE = 0.05  # m
CONCRETE, MASONRY = 25.0, 15.0  # kN/m³
SUPERIMPOSED = 4.5  # kPa of finishes, partitions and imposed load
ULTIMATE = 1.4
ROOF = 3.0  # kPa of a pitched roof, with its snow
SAMPLE = 0.5  # m between the points at which a floor is weighed
SPAN_OVER_DEPTH, SECONDARY_OVER_DEPTH = 12, 14
SHALLOWEST_FRAME_BEAM, SHALLOWEST_BEAM = 0.5, 0.4  # m
STIFF_SUPPORT = 2.3  # a beam's depth over its slab's: with less, the slab takes the beam's moments
BENDING = 3900.0  # kPa: M/(b·d²) under gravity, which leaves room for the earthquake in C25/30
AXIAL = 6500.0  # kPa: N/A in service, for ν_d near 0.35
DEEP_BEAM = 3.2  # a span under three depths is a deep beam, EN 1992-1-1 5.3.1(3)
STOUTEST = 11  # a storey's height over its columns' side
# m: by a beam's depth, the column that its likely bars can pass through, EN 1998-1 5.6.2.2(2)
JOINTS = ((0.5, 0.55, 0.75, 1.0), (0.4, 0.5, 0.5, 0.6))
THINNEST_SLAB, SLAB_SLENDERNESS = 0.16, 30


@dataclass
class Span:
    run: Run
    load: float = 0.0  # kN in service, spread along it
    carried: float = 0.0  # kN from other beams
    carriers: tuple["Span | None", ...] = ()  # by end
    depth: float = 0.0


def rounded_up(size: float, module: float = MODULE) -> float:
    return round(math.ceil(size / module - 1e-6) * module, 3)


def slab_thickness(panels: Sequence[Polygon]) -> float:
    """For most of these panels."""
    widths = [2 * shapely.maximum_inscribed_circle(panel, MODULE).length for panel in panels]
    wide = float(np.quantile(widths, 0.8, method="higher")) if widths else 0.0
    return max(THINNEST_SLAB, rounded_up(wide / SLAB_SLENDERNESS, 0.01))


def loaded_spans(
    tier: Tier, beams: Sequence[Run], floor: BaseGeometry, uprights: BaseGeometry, slab: float
) -> list[Span]:
    """Each with its depth. A carried beam is shallower than its carrier."""
    spans = [Span(run) for run in beams]
    if not spans:
        return []
    tree = shapely.STRtree([run.axis for run in (*beams, *tier.framing)])
    points, forces = _floor_loads(tier, floor, slab)
    totals = np.bincount(tree.nearest(shapely.points(points)), forces, len(tree))
    for span, total in zip(spans, totals, strict=False):
        span.load = total + CONCRETE * span.run.width * SHALLOWEST_BEAM * span.run.length
        span.carriers = tuple(_carrier(end, span, spans, tree, uprights) for end in span.run.ends)
    for span in sorted(spans, key=_order, reverse=True):
        span.depth = max(span.depth, _depth(span, slab))
        for carrier in filter(None, span.carriers):
            carrier.carried += (span.load + span.carried) / 2
            carrier.depth = max(carrier.depth, span.depth + MODULE)
    for span in sorted(spans, key=_order):
        limits = [carrier.depth - MODULE for carrier in span.carriers if carrier]
        clear = span.run.axis.difference(uprights).length
        limits.append(MODULE * math.floor(clear / DEEP_BEAM / MODULE))
        span.depth = round(max(min([span.depth, *limits]), slab + MODULE, 0.25), 3)
    return spans


def _floor_loads(tier: Tier, floor: BaseGeometry, slab: float) -> tuple[Array, Array]:
    left, bottom, right, top = floor.bounds if not floor.is_empty else (0, 0, 0, 0)
    grid = np.mgrid[left + SAMPLE / 2 : right : SAMPLE, bottom + SAMPLE / 2 : top : SAMPLE]
    points = grid.reshape(2, -1).T
    points = points[shapely.contains_xy(floor, *points.T)]
    pressure = ROOF if tier.cover == "roof" else CONCRETE * slab + SUPERIMPOSED
    walls = Runs(tier.carried)
    shares = np.linspace(0.025, 0.975, 20)[:, None, None]
    on_walls = walls.ends[:, 0] * shares + walls.ends[:, 1] * (1 - shares)
    weights = MASONRY * walls.widths * walls.lengths * 0.75 * tier.height / len(shares)
    forces = [np.full(len(points), pressure * SAMPLE**2), np.tile(weights, len(shares))]
    return np.concatenate([points, on_walls.reshape(-1, 2)]), np.concatenate(forces)


def _carrier(
    end: Point, span: Span, spans: list[Span], tree: shapely.STRtree, uprights: BaseGeometry
) -> Span | None:
    spot = shapely.Point(end)
    if uprights.dwithin(spot, MODULE):
        return None
    near = (spans[i] for i in sorted(tree.query(spot, "dwithin", 0.25)) if i < len(spans))
    through = (o for o in near if min(math.dist(end, tip) for tip in o.run.ends) > 0.25)
    return next((other for other in through if other is not span), None)


def _order(span: Span, most: int = 5) -> int:
    """How many beams lie between it and the columns."""
    return max((1 + _order(c, most - 1) for c in span.carriers if c and most), default=0)


def _depth(span: Span, slab: float) -> float:
    length, secondary = span.run.length, all(span.carriers)
    moment = ULTIMATE * length * (span.load / 10 + span.carried / 6)
    by_moment = math.sqrt(moment / (BENDING * span.run.width)) + MODULE
    by_span = length / (SECONDARY_OVER_DEPTH if secondary else SPAN_OVER_DEPTH)
    least = max(SHALLOWEST_BEAM if secondary else SHALLOWEST_FRAME_BEAM, STIFF_SUPPORT * slab)
    return rounded_up(max(by_moment, by_span, least))


def ending_at(point: Point, spans: Sequence[Span]) -> list[Span]:
    return [s for s in spans if min(math.dist(point, end) for end in s.run.ends) < 0.2]


def reactions(point: Point, spans: Sequence[Span]) -> tuple[float, float]:
    """The load that a floor's beams put on a column, and the depth of the deepest."""
    ending = ending_at(point, spans)
    return sum(s.load + s.carried for s in ending) / 2, max((s.depth for s in ending), default=0.0)


def column_side(load: float, height: float, beam_depth: float, busy: bool) -> float:
    """A `busy` one has beams all round it, or holds up more than two storeys."""
    least = float(np.interp(beam_depth, *JOINTS)) + MODULE * busy
    return rounded_up(max(least, math.sqrt(load / AXIAL), height / STOUTEST))
