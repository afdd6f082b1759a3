"""Makes a solid panel into a ribbed or waffle slab: sets out its voids and its solid zones."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .arrays import Array
from .building import Building, Slab
from .floors import TOUCH
from .notices import Refusal
from .ribs import Ribs

LONGEST_VOID = 10  # overall depths between cross ribs
NEIGHBOUR = 1.5  # m: a nearer support does not bound a column's bay
JUTTING = 0.4  # share of the floor round a wall's end that is this slab, if the end may punch it
HEAD_DEPTHS, HEAD_SPAN = 3.0, 0.15  # of solid slab past a column's face: depths, and share of a bay


@dataclass(frozen=True, kw_only=True)
class RibPattern:
    """In metres."""

    width: float = 0.15
    spacing: float = 0.65  # between centres
    topping: float = 0.07
    span: Literal["x", "y", "both", "short"] = "short"
    solid: float = 0.2  # the least solid band along supports, edges and openings
    head: float | None = None  # solid past the face of a column with no beam
    blocks: float = 0.0  # kN/m³ of permanent blocks in the voids


def with_ribs(slab: Slab, pattern: RibPattern, building: Building) -> Slab:
    """The slab's thickness is the overall depth. A panel too small for a void stays solid."""
    if pattern.topping >= slab.thickness or pattern.width >= pattern.spacing:
        raise Refusal(
            "ribs-impossible",
            f"The ribs of {slab.id} leave no voids. Make the topping thinner than the slab, and "
            "the ribs narrower than their spacing.",
            [slab.id],
        )
    inner = slab.outline.buffer(-pattern.solid, join_style="mitre")
    if inner.is_empty:
        return replace(slab, ribs=None)
    bounds = np.reshape(inner.bounds, (2, 2)).T
    room = inner.difference(shapely.union_all(list(_heads(slab, pattern, building))))
    if pattern.span == "both":
        spans: tuple[int, ...] = (0, 1)
        voids = _coffers(room, bounds, pattern)
    else:
        spans = (
            "xy".index(pattern.span) if pattern.span != "short" else _short_way(slab, building),
        )
        voids = list(_troughs(room, bounds, spans[0], pattern, LONGEST_VOID * slab.thickness))
    if not voids:
        return replace(slab, ribs=None)
    ribs = Ribs(
        voids=shapely.MultiPolygon(voids),
        topping=pattern.topping,
        spans=spans,
        width=(pattern.width, pattern.width),
        spacing=(pattern.spacing, pattern.spacing),
        blocks=pattern.blocks,
    )
    return replace(slab, ribs=ribs)


def _short_way(slab: Slab, building: Building) -> int:
    """The axis along which the panel is shorter, among those with the most ends held."""
    lines = [m.footprint for m in (*building.beams, *building.walls) if m.storey == slab.storey]
    left, bottom, right, top = slab.outline.bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    ends = shapely.points([(left, y), (right, y), (x, bottom), (x, top)])
    held = np.isin(np.arange(4), shapely.STRtree(lines).query(ends, "dwithin", 10 * TOUCH)[0])
    counts = held.reshape(2, 2).sum(axis=1)
    return int((-counts[1], top - bottom) < (-counts[0], right - left))


def _heads(slab: Slab, pattern: RibPattern, building: Building) -> Iterator[BaseGeometry]:
    """Where the slab may punch: round columns and the ends of walls that have no beam."""
    beams = shapely.STRtree([b.footprint for b in building.beams if b.storey == slab.storey])
    spots: list[BaseGeometry] = [c.footprint for c in building.columns if c.storey == slab.storey]
    for wall in (wall for wall in building.walls if wall.storey == slab.storey):
        tips = (
            (shapely.Point(p), leg.thickness) for leg in wall.legs for p in (leg.start, leg.end)
        )
        around = (tip.buffer(thickness, cap_style="square") for tip, thickness in tips)
        spots += [wall.outline & a for a in around if (a & slab.outline).area > JUTTING * a.area]
    for spot in spots:
        if spot.dwithin(slab.outline, TOUCH) and len(beams.query(spot, "dwithin", TOUCH)) < 2:
            gaps = shapely.distance(spot, spots)
            bay = gaps[gaps > NEIGHBOUR].min(initial=np.inf)
            usual = max(HEAD_DEPTHS * slab.thickness, HEAD_SPAN * bay if bay < np.inf else 0.0)
            reach = usual if pattern.head is None else pattern.head
            yield spot.envelope.buffer(reach, join_style="mitre")


def _rows(extent: Array, pattern: RibPattern) -> Array:
    """(rows, 2): the sides of as many whole voids as fit, set about the middle."""
    count = math.floor((extent[1] - extent[0] + pattern.width) / pattern.spacing + 1e-6)
    middles = extent.mean() + pattern.spacing * (np.arange(count) - (count - 1) / 2)
    return np.asarray(middles[:, None] + np.array([-0.5, 0.5]) * (pattern.spacing - pattern.width))


def _coffers(room: BaseGeometry, bounds: Array, pattern: RibPattern) -> list[shapely.Polygon]:
    xs, ys = (_rows(extent, pattern) for extent in bounds)
    boxes = shapely.box(xs[:, :1], ys[:, 0], xs[:, 1:], ys[:, 1]).ravel()
    return list(boxes[shapely.covers(room.buffer(TOUCH / 10), boxes)])


def _troughs(
    room: BaseGeometry, bounds: Array, axis: int, pattern: RibPattern, longest: float
) -> Iterator[shapely.Polygon]:
    """Rectangles between ribs along an axis, parted by cross ribs."""

    def box(along: Array, across: Array) -> shapely.Polygon:
        return shapely.box(*np.transpose([along, across][:: 1 - 2 * axis]).ravel())

    start, end = bounds[axis]
    count = math.ceil((end - start + pattern.width) / (longest + pattern.width) - 1e-6)
    crossings = np.linspace(start, end + pattern.width, count + 1)
    lengths = np.stack([crossings[:-1], crossings[1:] - pattern.width], axis=1)
    room = room.buffer(TOUCH / 10, join_style="mitre")
    for across in _rows(bounds[1 - axis], pattern):
        for along in lengths:
            whole = box(along, across)
            blocked = shapely.bounds([p for p in shapely.get_parts(whole - room) if p.area])
            stops = [box(b[axis::2], np.add(across, (-1, 1))) for b in blocked.reshape(-1, 4)]
            for void in shapely.get_parts(whole - shapely.union_all(stops)):
                if void.area > (across[1] - across[0]) ** 2 / 2:
                    yield void
