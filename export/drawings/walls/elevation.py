"""One leg of a wall from the side: laps, hoop zones, web bars and inclined bars."""

import math

import numpy as np
import shapely

from ....model.grouping import grouped
from ..details.cage import Zone, boundaries, upright
from ..drafting.figures import MEDIUM, Layer, Text, View
from ..drafting.leaders import lead
from ..drafting.sketch import Sketch, outwards
from ..job import fingerprint, level, mm
from .labels import sized
from .setting import LegFrame, Setting

LONGEST_AT_FIFTY = 14.0  # m: a longer leg is drawn at 1:100
RIGHT = np.array([1.0, 0.0])


def elevation_scale(setting: Setting) -> int:
    return 50 if max(leg.length for leg in setting.legs) <= LONGEST_AT_FIFTY else 100


def leg_elevation(setting: Setting, number: int, levels: bool) -> View:
    """`levels` are written only where the drawing is of one storey."""
    sketch, leg = Sketch(elevation_scale(setting)), setting.legs[number - 1]
    sketch.outline(Layer.CONCRETE, shapely.box(0, 0, leg.length, setting.height))
    _draw_level_bars(sketch, setting, leg)
    heights = _draw_uprights(sketch, setting, leg)
    if levels:
        for z in (0.0, setting.height):
            text, (_, y) = level(setting.wall.bottom + z), sketch.paper([(0, z)])[0]
            sketch.guide(Layer.GUIDE, (-22.0, y), (0.0, y))
            sketch.add(Text(text, (-22.0, y + 1.6), 0))
    sketch.chain(sketch.paper([(0.0, z) for z in heights]), 6.0)
    _draw_zones(sketch, setting, leg)
    _draw_inclined(sketch, setting, leg)
    extent = sketch.extent
    sketch.dimension((0.0, extent.bottom), (leg.length * sketch.per_metre, extent.bottom), -4.5)
    name = setting.words["elevation" if len(setting.legs) > 1 else "only_elevation"]
    sketch.add(Text(name.format(number=number), (0.0, extent.top + 3), 0, height=MEDIUM, bold=True))
    return sketch.view()


def _draw_level_bars(sketch: Sketch, setting: Setting, leg: LegFrame) -> None:
    seen = set()
    for placed in setting.sets("hoop", "horizontal"):
        is_hoop = placed.bar.role == "hoop"
        if leg.holds(placed.paths[0].mean(axis=0)) if is_hoop else leg.runs_along(placed):
            u = leg.local(placed.paths[0])[:, 0]
            for z in placed.paths[:, 0, 2].tolist():
                if (key := fingerprint([u.min(), u.max(), z])) not in seen:
                    seen.add(key)
                    sketch.line(Layer.HOOP_RUN, *sketch.paper([(u.min(), z), (u.max(), z)]))


def _draw_uprights(sketch: Sketch, setting: Setting, leg: LegFrame) -> list[float]:
    """Returns the heights to dimension: the floors, and the farthest ends beyond them."""
    lines = {}
    low, lap, high = 0.0, 0.0, setting.height
    for placed in setting.sets("vertical", "starter"):
        starter = placed.bar.role == "starter"
        for path in placed.paths[leg.holds(placed.paths[:, 0])]:
            # A starter is drawn a little to the side of the bar that it laps with.
            u = leg.local(path[0])[0] + starter * 0.6 / sketch.per_metre
            ends = (u, path[:, 2].min()), (u, path[:, 2].max())
            lines[fingerprint(ends)] = ends
            if starter:
                low, lap = (
                    min(low, ends[0][1] - placed.bar.shape.diameter / 2000),
                    max(lap, ends[1][1]),
                )
            high = max(high, ends[1][1])
    for ends in lines.values():
        sketch.line(Layer.BAR, *sketch.paper(ends))
    return sorted({low, 0.0, lap, setting.height, high})


def _draw_zones(sketch: Sketch, setting: Setting, leg: LegFrame) -> None:
    x, k = leg.length * sketch.per_metre + 1.0, sketch.per_metre
    runs = grouped(upright(setting.sets("hoop")), lambda placed: fingerprint(placed.reach))
    hoops = [Zone((sets[0],)) for _, sets in sorted(runs.items())]
    marks = sorted({0.0, *boundaries(hoops)})
    sketch.chain([(x, k * at) for at in marks], -4.0)
    for zone in hoops:
        text = f"{setting.words.of('roles').hoop} {zone.text}"
        sketch.place([Text(text, (x + 7.5, k * zone.middle + s), 0)] for s in outwards(6, 1.5))
    bars = [placed for placed in setting.sets("horizontal") if leg.runs_along(placed)]
    if bars:
        z = np.sort(bars[0].paths[:, 0, 2])[-2:][0]
        texts = (sized(p.bar, p.bar.count, p.bar.spacing, setting.words.each_face) for p in bars)
        root = np.array([leg.length / 2, z])
        lead(sketch, root, [RIGHT], list(dict.fromkeys(texts)), clear=k * leg.length / 2 + 1.5)


def _draw_inclined(sketch: Sketch, setting: Setting, leg: LegFrame) -> None:
    sets = [placed for placed in setting.sets("inclined") if leg.runs_along(placed)]
    for placed in sets:
        flat = np.stack([leg.local(placed.paths)[..., 0], placed.paths[..., 2]], axis=-1)
        for path in {fingerprint(path): path for path in flat}.values():
            sketch.line(Layer.BAR, *sketch.paper(path))
    if sets:
        run = flat[0, -1] - flat[0, 0]
        feet = np.unique((flat[:, 0, 0] - run[0] * flat[0, 0, 1] / run[1]).round(4))
        foot = float(feet.max() if run[0] < 0 else feet.min())
        bottom = sketch.extent.bottom
        edge = leg.length if run[0] < 0 else 0.0
        ends = sorted((sketch.per_metre * u, bottom) for u in (foot, edge))
        sketch.dimension(ends[0], ends[1], -4.5)
        note = f"{setting.words.each_way}, {math.degrees(math.atan2(run[1], abs(run[0]))):.0f}°"
        text = sized(placed.bar, placed.bar.count, mm(np.diff(feet).max(initial=0.0)), note)
        root = flat[flat[:, 0, 0].argmax(), 0]
        lead(sketch, root, [RIGHT], [text], clear=sketch.per_metre * (leg.length - root[0]))
