"""Where a member's name may go on a plan, from the usual place outwards."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.ops import polylabel

from ....model.building import Beam, Column, Footing, Member, Slab
from ..drafting.figures import XY, Layer, Line, Text, bearing, readable, step, text_width
from ..drafting.sketch import Label, Sketch
from ..drafting.tables import LEADING

COMPACT = 200.0  # mm round an outline: a name at the corner of a larger one seems astray
LEADER_LENGTHS = (5, 8, 12, 16, 21, 27, 34, 42)  # mm
LEADER_ANGLES = (45, 135, -45, -135, 70, 110, -70, -110, 20, 160, -20, -160, 0, 180, 90, -90)


class Tag:
    def __init__(self, lines: Sequence[str], layer: Layer, height: float) -> None:
        self.lines, self.layer, self.height = lines, layer, height
        self.half_width = max([text_width(line, height) for line in lines]) / 2 + 0.3
        self.half_depth = LEADING * height * len(lines) / 2

    def on_one_line(self) -> "Tag":
        return Tag(["  ".join(self.lines)], self.layer, self.height)

    def at(self, centre: XY, angle: float = 0.0) -> list[Text]:
        pitch = LEADING * self.height
        lifts = (self.half_depth - pitch * (n + 0.5) for n in range(len(self.lines)))
        return [
            Text(line, step(centre, angle, 0, lift), 0.5, angle, self.height, self.layer)
            for line, lift in zip(self.lines, lifts, strict=True)
        ]


def places(sketch: Sketch, member: Member, outline: shapely.Polygon, tag: Tag) -> Iterator[Label]:
    figure = shapely.transform(outline, lambda points: points * sketch.per_metre)
    centre = heart(figure)
    if isinstance(member, Beam):
        yield from _along(member, centre, sketch.per_metre, tag)
    if isinstance(member, Slab | Footing):
        yield from _inside(figure, centre, tag)
    if isinstance(member, Column) or (not isinstance(member, Slab | Beam) and _is_compact(figure)):
        left, bottom, right, top = figure.bounds
        xs = right + 1 + tag.half_width, left - 1 - tag.half_width
        ys = top + 0.6 + tag.half_depth, bottom - 0.6 - tag.half_depth
        yield from (tag.at((x, y)) for y in ys for x in xs)
    yield from _on_leaders(centre, tag)


def _is_compact(figure: shapely.Polygon) -> bool:
    return figure.area > 0.9 * figure.envelope.area and figure.length < COMPACT


def heart(figure: shapely.Polygon) -> XY:
    """The centroid, unless that lies near the edge or outside, as it does in an L."""
    is_hollow = figure.area < 0.9 * figure.convex_hull.area
    point = polylabel(figure, 0.5) if is_hollow else figure.centroid
    x, y = shapely.get_coordinates(point)[0].tolist()
    return x, y


def _along(beam: Beam, centre: XY, per_metre: float, tag: Tag) -> Iterator[Label]:
    angle = readable(bearing(beam.start[:2], beam.end[:2]))
    for form in (tag.on_one_line(), tag):
        spare = per_metre * beam.length / 2 - form.half_width
        lift = per_metre * beam.section.b / 2 + form.half_depth + 0.4
        for shift in (0.0, 0.4, -0.4, 0.8, -0.8) if spare > 0 else ():
            for side in (1, -1):
                yield form.at(step(centre, angle, shift * spare, side * lift), angle)


def _inside(figure: shapely.Polygon, centre: XY, tag: Tag) -> Iterator[Label]:
    for form in (tag, tag.on_one_line()):
        for angle in (0, 90):
            for shift in (0, 1, -1, 2, -2):
                label = form.at(step(centre, angle, 0, shift * form.half_depth), angle)
                xs, ys = zip(*[corner for text in label for corner in text.corners], strict=True)
                if all(shapely.contains_xy(figure, xs, ys).tolist()):
                    yield label


def _on_leaders(root: XY, tag: Tag) -> Iterator[Label]:
    for length in LEADER_LENGTHS:
        for angle in LEADER_ANGLES:
            x, y = tip = step(root, angle, length)
            cos, sin = step((0, 0), angle, 1)
            out = 1 / max(abs(cos), abs(sin))
            centre = x + tag.half_width * cos * out, y + tag.half_depth * sin * out
            yield (Line(Layer.LEADER, (root, tip)), *tag.at(centre))
