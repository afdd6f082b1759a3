"""Each line of beams in elevation, with its sections and its bars drawn out."""

import math
from bisect import bisect_right
from collections.abc import Hashable, Sequence
from functools import partial
from itertools import combinations, pairwise, starmap

import shapely

from ....model.grouping import grouped
from ..drafting.clearances import Quad
from ..drafting.figures import XY, Figure, Layer, Line, Text
from ..drafting.layout import A1, Detail, pack
from ..drafting.sketch import joint_callout, outwards
from ..job import INK, Job, level, size
from ..margin import Draft, corner_height
from .arranging import arrangements
from .beam_setting import STUB, Setting, reinforced_lines, surroundings
from .cage import Placed, Zone, boundaries, zones
from .captions import captioned
from .drawn_out import draw_out, point_out, runs, tally
from .elevation import Elevation, blocks_with_breaks
from .grid import grid_bubble
from .links import link_views
from .parts import Part, in_parts
from .sections import (
    LAYER_GAP,
    ROW,
    Cut,
    beam_section,
    cut,
    section_mark,
    section_name,
    section_scale,
    section_view,
)

RUN_ON = 0.6  # m of the next span that is shown where a line is broken
FROM_FACE = 0.25  # m from a support to the section beside it
NAME_LIFT = 8.8  # mm from a span to its name, which is over the marks of its bars
BANDS = {"top": 0, "bottom": 2}  # the bars of the web are drawn out between these

LayerNames = dict[Placed, list[str]]


def beam_drafts(job: Job) -> list[Draft]:
    key = job.words.lines("beam_key")
    kept = corner_height(key, job)
    groups, details, drafts = _alike(job)[::-1], [], []
    while groups:  # each is let go, with its cage, once it is drawn
        details += _details(groups.pop(), kept)
    for page in pack(details, kept):
        floors = job.storey_range(storey for detail in page.details for storey in detail.storeys)
        drafts.append(Draft(page, "beams", job.words.beams.format(floors=floors), key))
    return drafts


def _alike(job: Job) -> list[list[Setting]]:
    around = surroundings(job)
    lines = sorted(reinforced_lines(job), key=lambda line: line.spans[0].storey)
    settings = (Setting(job, line, around) for line in lines)
    return list(grouped((each for each in settings if each.bars), Setting.signature).values())


def _details(alike: Sequence[Setting], kept: float) -> list[Detail]:
    line = alike[0].line
    length = line.seats[-1].end - line.seats[0].start
    draw = partial(_detail, alike, _layer_names(alike[0]))
    return in_parts(draw, len(line.spans), length, A1.room.width, kept)


def _detail(alike: Sequence[Setting], layers: LayerNames, part: Part) -> Detail:
    setting, view, spans = alike[0], Elevation(part.scale, 0.0), part.pieces
    line = setting.line
    names = {line.spans[index].id for index in spans}
    own = [placed for placed in setting.cage if placed.bar.member in names]
    window = (
        line.seats[spans.start].start - (RUN_ON if spans.start else 0),
        line.seats[spans.stop].end + (RUN_ON if spans.stop < len(line.spans) else 0),
    )
    _draw_concrete(view, setting, spans, window)
    view.bars(setting.cage, 2, window)
    cuts = _draw_section_marks(view, alike, spans)
    _draw_spans(view, setting, spans)
    top = _draw_zones(view, setting, spans, zones(own))
    _draw_bars(view, setting, own, layers, top)

    small = section_scale(setting.outline)
    sections = [section_view(setting.job, beam_section, each, name, small) for name, each in cuts]
    name, lines = _caption(alike, part, small)
    forms = arrangements(view.sketch.view(), [*sections, *link_views(own, small)])
    views, *variants = (captioned(form, name, lines) for form in forms)
    members = tuple(each.line.spans[index].id for each in alike for index in spans)
    storeys = tuple(each.line.spans[0].storey for each in alike)
    return Detail(views, members, storeys, len(alike), tuple(variants))


def _draw_concrete(
    view: Elevation, setting: Setting, spans: range, window: tuple[float, float]
) -> None:
    depth, line = setting.depth, setting.line
    (left, right), cuts = window, []
    body: list[Quad] = [((right, -depth), (right, 0.0), (left, 0.0), (left, -depth))]
    for end, broken in zip(window, (spans.start > 0, spans.stop < len(line.spans)), strict=True):
        cuts += [((end, -depth), (end, 0.0))] if broken else []
    for block in setting.blocks:
        if not window[0] <= (block.start + block.end) / 2 <= window[1]:
            continue
        corners = block.corners(setting.lean)
        if block.is_crossing:
            view.sketch.line(Layer.HIDDEN, *view.sketch.paper(corners), closed=True)
            continue
        body.append(corners)
        view.sketch.reserve(view.sketch.paper(corners))
        cuts += [(corners[0], corners[1])] if block.bottom <= -depth - STUB else []
        cuts += [(corners[3], corners[2])] if block.top >= STUB else []
    blocks_with_breaks(view.sketch, body, cuts)


def _draw_section_marks(
    view: Elevation, alike: Sequence[Setting], spans: range
) -> list[tuple[str, Cut]]:
    """Cut each span at its ends and middle. Sections that are alike share a name."""
    setting = alike[0]
    cuts: dict[Hashable, tuple[str, Cut]] = {}
    for index in spans:
        start, end = setting.line.clear_span(index)
        name = setting.line.spans[index].id
        hoops = zones(placed for placed in setting.cage if placed.bar.member == name)
        # Alike beams may have their slabs on different sides; then none is drawn.
        slabs = {each.flanges[index] for each in alike}
        flanges = slabs.pop() if len(slabs) == 1 else ()
        bars = [
            p for p in setting.cage if not p.is_link and p.reach[0] < end and start < p.reach[1]
        ]
        stations = [_clear_of_laps(setting.outline, bars, start, end)]
        if end - start > 4 * FROM_FACE:
            stations = [start + FROM_FACE, *stations, end - FROM_FACE]
        for at in stations:
            section = cut(setting.outline, bars, _zone_at(hoops, at), at, flanges)
            mark, _ = cuts.setdefault(section.signature, (section_name(len(cuts)), section))
            section_mark(
                view.sketch, mark, (view.at(at, 0), view.at(at, -view.k * setting.depth)), 0
            )
    return list(cuts.values())


def _clear_of_laps(
    outline: shapely.Polygon, bars: Sequence[Placed], start: float, end: float
) -> float:
    """The station nearest the middle of a span at which no two bars touch."""
    middle, reach = (start + end) / 2, (end - start) / 2 - 2 * FROM_FACE
    for shift in outwards(int(reach / FROM_FACE), FROM_FACE):
        places = [place for _, place in cut(outline, bars, None, middle + shift).bars]
        if all(gap > LAYER_GAP for gap in starmap(math.dist, combinations(places, 2))):
            return middle + shift
    return middle


def _zone_at(hoops: Sequence[Zone], at: float) -> Zone | None:
    return min(hoops, key=lambda zone: max(zone.reach[0] - at, at - zone.reach[1]), default=None)


def _draw_spans(view: Elevation, setting: Setting, spans: range) -> None:
    """Above the beam: the spans' names, the faces of the supports, and the grid."""
    sketch, line = view.sketch, setting.line
    top = max(view.k * STUB, NAME_LIFT) + 1.0
    seats = line.seats[spans.start : spans.stop + 1]
    marks = [
        (at, name) for at, name in setting.grid_marks if seats[0].start - 1 < at < seats[-1].end + 1
    ]
    for at, name in marks:
        sketch.guide(
            Layer.GRID, view.at(at, -view.k * (setting.depth + STUB)), view.at(at, top + 9)
        )
        grid_bubble(sketch, name, view.at(at, top + 9), 90)
    sketch.chain([view.at(at, top + 7) for at, _ in marks], 1.0)
    sketch.chain([view.at(at, top) for seat in seats for at in (seat.start, seat.end)], 2.0)
    for index in spans:
        name = line.spans[index].id
        text, layer = setting.job.flagged(name, name, short=True)
        middle = sum(line.clear_span(index)) / 2
        sketch.place(
            [Text(text, view.at(middle + shift / view.k, lift), layer=layer, bold=True)]
            for lift in (NAME_LIFT, *(top + 20 + 3.2 * n for n in range(4)))
            for shift in outwards(2, 3.0)
        )


def _draw_zones(view: Elevation, setting: Setting, spans: range, hoops: Sequence[Zone]) -> float:
    """Beneath the beam: each run of hoops. Returns the height at which the next thing can start."""
    sketch = view.sketch
    top = -view.k * (setting.depth + STUB) - 1.5
    for index in spans:
        start, end = setting.line.clear_span(index)
        marks = boundaries([zone for zone in hoops if start <= zone.middle <= end])
        sketch.chain([view.at(at, top) for at in (start, *marks, end)] if marks else [], -3.5)
    for zone in sorted(hoops, key=lambda zone: zone.reach[1] - zone.reach[0]):
        (x, y), words = view.at(zone.middle, top - 7.2), (zone.marks, zone.text)
        sketch.place(
            _zone_label(*words, (x, top - 3.5), (x + shift, y - drop))
            for drop in (0, ROW, 2 * ROW, 3 * ROW, 4 * ROW, 6 * ROW)
            for shift in outwards(4, 2.0)
        )
    return sketch.extent.bottom - 1.0


def _zone_label(marks: Sequence[str], text: str, root: XY, at: XY) -> list[Figure]:
    leader = Line(Layer.LEADER, (root, (at[0], at[1] + 1.6)))
    return [leader, *joint_callout(marks, text, at, 0.5)]


def _draw_bars(
    view: Elevation, setting: Setting, own: Sequence[Placed], layers: LayerNames, top: float
) -> None:
    """Beneath the hoops: the bars from top to bottom, with the supports' faces carried down."""
    faces = [(seat.start, seat.end) for seat in setting.line.seats]
    words = setting.job.words

    def remark(sets: Sequence[Placed]) -> str:
        half = sum(placed.bar.count for placed in sets) // 2
        web = {"side": words.side_bars, "inclined": words.crossed_bars}.get(sets[0].bar.role, "")
        return web.format(count=half) or tally(name for p in sets for name in layers.get(p, ()))

    bands = grouped(runs(own, words, remark), lambda run: BANDS.get(run.first.bar.role, 1))
    for band, named in sorted(bands.items()):
        for run in named:
            point_out(view, run, faces, -view.k * setting.depth if band == 2 else 0.0)
        top = draw_out(view, named, faces, top, with_laps=True)
    reach = [at for placed in own for at in placed.reach]
    first, last = min(reach, default=0.0), max(reach, default=0.0)
    soffit = -view.k * (setting.depth + STUB)
    for at in sorted({at for pair in faces for at in pair}) if reach else ():
        if first - 1 < at < last + 1:
            view.sketch.guide(Layer.GUIDE, view.at(at, soffit), view.at(at, top))


def _layer_names(setting: Setting) -> LayerNames:
    """For each bar of each set: T1 for the outer top layer, T2 for the next, and so on."""
    words, names = setting.job.words, {}
    for role, side, letter in (("top", 1, words.top_layer), ("bottom", -1, words.bottom_layer)):
        depths = {p: _depths(p, side) for p in setting.cage if p.bar.role == role}
        ranked = sorted(depth for each in depths.values() for depth in each)
        starts = [depth for before, depth in pairwise(ranked) if depth - before > LAYER_GAP]
        for placed, each in depths.items():
            names[placed] = [f"{letter}{bisect_right(starts, depth) + 1}" for depth in each]
    return names


def _depths(placed: Placed, side: int) -> list[float]:
    """How far in each bar's longest leg lies, from the top (1) or the bottom (-1)."""
    legs = [abs(end - start) for start, end in pairwise(placed.paths[0, :, 0].tolist())]
    return [-side * height for height in placed.paths[:, legs.index(max(legs)), 2].tolist()]


def _caption(
    alike: Sequence[Setting], part: Part, section_scale: int
) -> tuple[str, list[tuple[str, Layer]]]:
    line, job, words = alike[0].line, alike[0].job, alike[0].job.words
    subject = f"{words.beam.format(name=line.name)} · {size(line.spans[0].section)}"
    scales = words.scales.format(elevation=part.scale, section=section_scale)
    slope = math.degrees(math.asin(line.axes[0, 2]))
    remarks = [scales, *([words.slope.format(degrees=slope)] if abs(slope) > 0.05 else [])]
    remarks += job.concrete_note(line.spans[index].id for index in part.pieces)
    lines = [(". ".join(remarks), Layer.TEXT)]
    parts = ([each.line.spans[index] for index in part.pieces] for each in alike)
    for (storey, height), group in grouped(
        parts, lambda p: (p[0].storey, level(p[0].start[2]))
    ).items():
        names = "; ".join(", ".join(job.flagged(b.id, b.id)[0] for b in beams) for beams in group)
        worst = min(job.status(beam.id) for beam in group[0])  # fail, not-designed, pass
        text = f"{job.storey_name(storey)}, {height}: {names}"
        lines.append((text, INK[worst]))
    return part.name(subject, len(alike), words), lines
