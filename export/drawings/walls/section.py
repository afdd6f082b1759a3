"""A wall's cross-section, with its boundary elements."""

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.grouping import grouped
from ..details.cage import Placed
from ..details.sections import SMALLEST_DOT
from ..details.shapes import bent
from ..drafting.clearances import Obstacle
from ..drafting.figures import MEDIUM, Circle, Layer, Text, View
from ..drafting.leaders import Callout, lead
from ..drafting.sketch import Sketch, outwards
from ..job import fingerprint
from .labels import sized, widest_gap
from .setting import LegFrame, Setting

SCALES = ((20, 7.0, 5.0), (25, 10.0, 7.0), (50, 30.0, 18.0), (100, np.inf, np.inf))  # and m


def section_scale(setting: Setting) -> int:
    left, bottom, right, top = setting.outline.bounds
    return next(s for s, wide, high in SCALES if right - left <= wide and top - bottom <= high)


def wall_section(setting: Setting) -> View:
    sketch = Sketch(section_scale(setting))
    per_mm, links = sketch.per_metre / 1000, _in_plan(setting.sets("hoop", "tie"))
    sketch.fill(Layer.SHADE, setting.outline)
    sketch.outline(Layer.CUT, setting.outline)
    for placed, path in (*_in_plan(setting.sets("horizontal")), *links):
        layer = Layer.HOOP if placed.is_link else Layer.HOOP_RUN
        sketch.line(layer, *bent(sketch.paper(path), placed.bar.shape, per_mm))
    dots = [(placed, at) for placed in setting.sets("vertical") for at in placed.paths[:, 0, :2]]
    for placed, at in dots:
        radius = max(per_mm * placed.bar.shape.diameter / 2, SMALLEST_DOT)
        sketch.add(Circle(Layer.BAR, sketch.paper([at])[0], radius, filled=True))
    hoops = [shapely.MultiPoint(path).convex_hull for p, path in links if p.bar.role == "hoop"]
    elements = list(shapely.get_parts(shapely.union_all(hoops)))
    for number, leg in enumerate(setting.legs, 1):
        _dimension(sketch, setting, leg, elements, number)
    body = Obstacle(setting.outline.buffer(0.5 / sketch.per_metre), sketch.per_metre)
    for element in elements:
        _label_element(sketch, setting, element, dots, links, body)
    hooped = shapely.union_all(elements).buffer(0.005)
    loose = [(p, at) for p, at in dots if not shapely.contains_xy(hooped, *at)]
    ties = [(p, path) for p, path in links if not shapely.contains_xy(hooped, *path.mean(axis=0))]
    for leg in setting.legs:
        _label_web(sketch, setting, leg, loose, ties, body)
    extent = sketch.extent
    sketch.add(
        Text(setting.words.section, (extent.left, extent.top + 3), 0, height=MEDIUM, bold=True)
    )
    return sketch.view()


def _in_plan(sets: list[Placed]) -> list[tuple[Placed, Array]]:
    """Each bar that differs from the others when seen from above."""
    seen: dict[bytes, tuple[Placed, Array]] = {}
    for placed in sets:
        lowest = placed.paths[placed.paths[:, 0, 2] < placed.paths[:, 0, 2].min() + 1e-6]
        for path in lowest[..., :2]:
            seen.setdefault(fingerprint(path), (placed, path))
    return list(seen.values())


def _outward(setting: Setting, leg: LegFrame) -> int:
    """The side of a leg that faces away from the rest of the wall; of a lone leg, the lower."""
    away = (leg.at(leg.length / 2) - setting.outline.centroid.coords[0]) @ leg.across
    return 1 if away > leg.thickness / 2 else -1


def _dimension(
    sketch: Sketch, setting: Setting, leg: LegFrame, elements: list[shapely.Polygon], number: int
) -> None:
    """Its length, where its boundary elements end, and its thickness."""
    side, axis = _outward(setting, leg), shapely.LineString([leg.at(0), leg.at(leg.length)])
    near = setting.outline.intersection(axis.buffer(leg.thickness / 2 + 0.25, cap_style="flat"))
    proud = side * leg.local(shapely.get_coordinates(near))[:, 1].round(4)
    face = side * max(proud[proud < leg.thickness / 2 + 0.24].max(initial=0.0), leg.thickness / 2)
    edges = shapely.get_coordinates(shapely.intersection(axis, elements))
    stations = np.round(leg.local(edges)[:, 0] / 0.005) * 0.005
    inner = sorted(u for u in set(stations.tolist()) if 0.1 < u < leg.length - 0.1)
    chain = sketch.paper([leg.at(u, face) for u in (0.0, *inner, leg.length)])
    if inner:
        sketch.chain(chain, side * 4.5)
    sketch.dimension(chain[0], chain[-1], side * (9.5 if inner else 4.5))
    middle = leg.length / 2
    free = [u for u in (0.0, leg.length) if _is_free_end(setting, leg, u)]
    u, offset = (free[0], 4.0 if free[0] == 0 else -4.0) if free else (middle * 0.8, 0.01)
    start, end = sketch.paper([leg.at(u, v * leg.thickness / 2) for v in (-1, 1)])
    sketch.dimension(start, end, offset, (-side,))
    if len(setting.legs) > 1:
        name, angle = setting.words.leg.format(number=number), 90 * round(abs(leg.along[1]))
        away = face + side * (15.5 if inner else 10.5) / sketch.per_metre
        spots = sketch.paper([leg.at(middle + s / sketch.per_metre, away) for s in outwards(3, 6)])
        sketch.place([Text(name, spot, angle=angle, bold=True)] for spot in spots)


def _is_free_end(setting: Setting, leg: LegFrame, u: float) -> bool:
    inside = min(max(u, 0.02), leg.length - 0.02)
    beside = [leg.at(inside, side * (leg.thickness / 2 + 0.02)) for side in (-1, 1)]
    return not shapely.contains_xy(setting.outline, np.array(beside)).any()


def _label_element(
    sketch: Sketch,
    setting: Setting,
    element: shapely.Polygon,
    dots: list[tuple[Placed, Array]],
    links: list[tuple[Placed, Array]],
    body: Obstacle,
) -> None:
    inside = element.buffer(0.005)
    bars = [(p.bar, at) for p, at in dots if shapely.contains_xy(inside, *at)]
    held = [p.bar for p, path in links if shapely.contains_xy(inside, *path.mean(axis=0))]
    callouts = [
        sized(group[0], len(group))
        for kind in ([bar for bar, _ in bars], held)
        for group in grouped(kind, lambda bar: bar.mark).values()
    ]
    if not bars:
        return
    centre = np.array(element.centroid.coords[0])
    leg = min(setting.legs, key=lambda leg: abs(leg.local(centre)[1]) + (not leg.holds(centre)))
    way = -_outward(setting, leg) * leg.across
    past = leg.along * (1 if leg.local(centre)[0] > leg.length / 2 else -1)
    ways = [way] if len(setting.legs) == 1 else [(past - way) / np.sqrt(2), past, way]
    root = max((at for _, at in bars), key=lambda at: round(float(at @ (ways[0] + past / 10)), 4))
    lead(sketch, root, ways, callouts, body)


def _label_web(
    sketch: Sketch,
    setting: Setting,
    leg: LegFrame,
    loose: list[tuple[Placed, Array]],
    ties: list[tuple[Placed, Array]],
    body: Obstacle,
) -> None:
    own = [(placed.bar, at) for placed, at in loose if leg.holds(at)]
    stations = np.array([leg.local(at)[0] for _, at in own])
    callouts: list[Callout] = [
        sized(group[0][0], "", widest_gap(stations), setting.words.each_face)
        for group in grouped(own, lambda pair: pair[0].mark).values()
    ]
    level = [placed.bar for placed in setting.sets("horizontal") if leg.runs_along(placed)]
    callouts += dict.fromkeys(sized(bar, "", bar.spacing, setting.words.each_face) for bar in level)
    tied = [placed.bar for placed, path in ties if leg.holds(path.mean(axis=0))]
    callouts += dict.fromkeys(sized(bar, "", bar.spacing, setting.words.each_way) for bar in tied)
    if callouts:
        side = -_outward(setting, leg)
        u = stations[np.abs(stations - leg.length / 2).argmin()] if own else leg.length / 2
        root = leg.at(u, side * (leg.thickness / 2 - 0.045))
        lead(sketch, root, [side * leg.across, -side * leg.across], callouts, body)
