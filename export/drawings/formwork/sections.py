"""Two sections through a floor, beneath its plan and to the right of it, and in line with it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.building import Beam, Footing, Member, Slab, Wall
from ....model.grouping import grouped
from ..details.plans import HAIRLINE, Floor
from ..details.sections import GAP, section_name
from ..drafting.figures import MEDIUM, XY, Box, Fill, Layer, Text, View, step
from ..drafting.sketch import Sketch
from ..job import fingerprint, mm

SHARES = (0.25, 0.75)  # across a slab: its middle has its name, and its beams' names
WALL_SHOWN = 0.3  # m beneath the floor's lowest soffit
SMALLEST_SCALE = 100  # at any smaller, a slab is only a line


class FloorCut(NamedTuple):
    name: str
    axis: int  # that it runs along
    line: shapely.LineString

    def paper(self, along: float, up: float) -> XY:
        """From metres. One that runs along y is turned on its side, with its top to the left."""
        return (-up, along) if self.axis else (along, up)


def mark_cuts(sketch: Sketch, floor: Floor) -> list[FloorCut]:
    """Along each axis, the line that crosses the most slab and no column."""
    if not floor.slabs or (sketch.scale or 1) > SMALLEST_SCALE:
        return []
    low, high = np.reshape(floor.figure.bounds, (2, 2))
    boxes = shapely.bounds([slab.outline for slab in floor.slabs]).reshape(-1, 2, 2)
    columns = shapely.bounds([m.footprint for m in floor.uprights if m.kind == "column"])
    cuts = []
    for axis in (0, 1):
        first, last = boxes[..., 1 - axis].T
        trials = np.unique((first + np.outer(SHARES, last - first)).round(3))[:, None]
        crossed = ((first < trials) & (trials < last)) @ np.ptp(boxes[..., axis], axis=1)
        near, far = np.reshape(columns, (-1, 2, 2))[..., 1 - axis].T
        is_clear = ~((near <= trials) & (trials <= far)).any(axis=1)
        ends = np.array([low, high])
        ends[:, 1 - axis] = trials[(crossed.round(2) * is_clear).argmax(), 0]
        cuts.append(FloorCut(section_name(axis), axis, shapely.LineString(ends)))
        for end, side in zip(sketch.paper(ends), (-1, 1), strict=True):
            _mark(sketch, cuts[-1].name, end, 90 * axis, side)
    return cuts


def _mark(sketch: Sketch, name: str, end: XY, angle: float, side: int) -> None:
    """A stroke past one end of the cut, with an arrow the way that the section looks."""

    def at(out: float, ahead: float) -> XY:
        return step(end, angle, side * out, ahead)

    sketch.line(Layer.FRAME, at(1.5, 0), at(9, 0))
    sketch.add(Fill(Layer.SOLID, (at(6, 0), at(9, 0), at(7.5, 2.6))))
    sketch.reserve((at(1.5, 0), at(9, 0), at(9, 2.6), at(1.5, 2.6)))
    spots = at(7.5, 5.2), at(7.5, -2.8), at(11.5, 0)
    sketch.place([Text(name, spot, height=MEDIUM, bold=True)] for spot in spots)


def section_views(cuts: Sequence[FloorCut], floor: Floor, plan: View) -> Iterator[View]:
    for cut in cuts:
        view, box = _section(cut, floor, Sketch(plan.scale)), plan.box
        beneath, beside = box.bottom - GAP - view.box.top, box.right + GAP - view.box.left
        yield view.moved((beside, 0.0) if cut.axis else (0.0, beneath))


def _section(cut: FloorCut, floor: Floor, sketch: Sketch) -> View:
    """Only what is cut is drawn."""
    pieces = [(m, box) for m in floor.flats for box in _pieces(cut, floor, m)]
    soffit = min((box.bottom for _, box in pieces), default=0.0) - WALL_SHOWN
    walls = [box._replace(bottom=soffit) for m in floor.uprights for box in _pieces(cut, floor, m)]
    boxes = [*(box for _, box in pieces), *walls]
    outlines = [shapely.Polygon([cut.paper(*corner) for corner in box.corners]) for box in boxes]
    body = shapely.union_all(shapely.buffer(outlines, HAIRLINE, join_style="mitre"))
    body = body.buffer(-HAIRLINE, join_style="mitre").simplify(HAIRLINE / 4)
    sketch.fill(Layer.SHADE, body)
    sketch.outline(Layer.CUT, body)
    _dimension_depths(cut, sketch, pieces)
    start, end = shapely.get_coordinates(cut.line)[:, cut.axis].tolist()
    (level,) = sketch.paper([cut.paper(start, 0.0)])
    angle, top = 90 * cut.axis, max(box.top for box in boxes) if boxes else 0.0
    sketch.line(Layer.GUIDE, step(level, angle, -14), step(level, angle, -1))
    sketch.place([[Text(floor.job.words.floor_level, step(level, angle, -12, 1.8), angle=angle)]])
    (middle,) = sketch.paper([cut.paper((start + end) / 2, top)])
    at = step(middle, angle, 0, 6)
    sketch.add(Text(f"{cut.name}–{cut.name}", at, angle=angle, height=MEDIUM, bold=True))
    return sketch.view()


def _pieces(cut: FloorCut, floor: Floor, member: Member) -> Iterator[Box]:
    """In metres along the cut, and up from the floor's level."""
    if not cut.line.intersects(member.footprint):
        return
    layers: list[tuple[BaseGeometry, float]]
    match member:
        case Slab() if member.ribs:
            layers = [(member.outline, member.ribs.topping)]
            layers.append((member.outline - member.ribs.voids, member.thickness))
        case Slab():
            layers = [(member.outline, member.thickness)]
        case Beam():
            layers = [(member.footprint, member.section.h)]
        case Wall():
            layers = [(member.outline, member.top - member.bottom)]
        case Footing():
            layers = [(member.outline, member.depth)]
        case _:
            return
    for figure, depth in layers:
        for part in shapely.get_parts(cut.line.intersection(figure)):
            if part.length > HAIRLINE:
                top = floor.rise(_top(member, part.centroid))
                yield Box(part.bounds[cut.axis], top - depth, part.bounds[2 + cut.axis], top)


def _top(member: Slab | Beam | Wall | Footing, at: shapely.Point) -> float:
    if not isinstance(member, Beam):
        return member.top
    share = member.axis.project(at, normalized=True)
    return float(member.start[2] + share * (member.end[2] - member.start[2]))


def _dimension_depths(cut: FloorCut, sketch: Sketch, pieces: Sequence[tuple[Member, Box]]) -> None:
    """Once for each kind of member at each depth and level."""
    alike = grouped(pieces, lambda pair: (pair[0].kind, fingerprint(pair[1][1::2])))
    for (kind, _), found in alike.items():
        box = max((box for _, box in found), key=lambda box: (mm(box.width), -mm(box.left)))
        along = box.left if kind == "beam" else box.left + box.width / 4
        start, end = sketch.paper([cut.paper(along, box.bottom), cut.paper(along, box.top)])
        sketch.dimension(start, end, 3.0 if kind == "beam" else 0.0)
