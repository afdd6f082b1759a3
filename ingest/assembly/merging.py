"""Merge the beams that are one span: pieces in line, copies, and one on top of another."""

from dataclasses import replace

from ...model.building import Beam
from ...model.sections import Section
from ..finder import Finder
from ..plan import DIGITS, clusters, point3, spot
from .journal import Journal, Remark, sources_of
from .spans import (
    PARALLEL,
    is_level,
    line_of,
    meet_in_height,
    piece,
    plan_length,
    slope_of,
    soffit,
    storey_of,
    top_at,
)
from .tolerances import FLOOR_BAND, REACH, SLIVER, TOUCH

ACROSS = 0.5  # the sine of the angle from which a beam runs into the side of another

MERGED = Remark("beam-merged", "info", "These spans are drawn in pieces or twice, and are merged")
UNLIKE = Remark(
    "beam-section-varies",
    "warning",
    "These spans are drawn with more than one section or level, and are given one",
    "Check their sizes.",
)


def merge_spans(spans: list[Beam], journal: Journal) -> list[Beam]:
    finder = Finder(
        ((index, span.footprint) for index, span in enumerate(spans)),
        lambda index: storey_of(spans[index]),
    )
    links = []
    for index, span in enumerate(spans):
        near = finder.near(span.axis, 2 * FLOOR_BAND, storey_of(span))
        others = [spans[i] for i in near]
        links += [(index, i) for i in near if i > index and _one_span(span, spans[i], others)]
    groups = [[spans[i] for i in group] for group in clusters(len(spans), links)]
    fused = [_fused(group, journal) for group in groups]
    narrowed = Finder(
        ((each, span), each.footprint)
        for group, span in zip(groups, fused, strict=True)
        for each in group
        if each.section.b > span.section.b + TOUCH
    )
    return [_kept_bearing(span, narrowed) for span in fused]


def _kept_bearing(beam: Beam, narrowed: Finder[tuple[Beam, Beam]]) -> Beam:
    """A beam that stops at the face of a wide piece still reaches the narrower span it became."""
    line, ends = line_of(beam), [0.0, plan_length(beam)]
    moved = False
    for end, point in enumerate((beam.start, beam.end)):
        for drawn, span in [] if beam.supports[end] else narrowed.near(spot(point[:2]), TOUCH):
            if span.storey == beam.storey and line.sine(line_of(drawn)) > ACROSS:
                ends[end], moved = line.crossing(line_of(span)), True
    return (
        piece(beam, ends[0], ends[1], beam.supports)
        if moved and ends[1] - ends[0] > SLIVER
        else beam
    )


def _one_span(beam: Beam, other: Beam, neighbours: list[Beam]) -> bool:
    """Whether two beams in line overlap, or have free ends that meet."""
    line, length = line_of(beam), plan_length(beam)
    half_width = max(beam.section.b, other.section.b) / 2
    if line.sine(line_of(other)) > PARALLEL:
        return False
    low, high = line.station(other.start), line.station(other.end)
    gap = max(low - length, -high)
    middle = (max(low, 0.0) + min(high, length)) / 2
    if (
        abs(line_of(other).offset(line.place(middle))) > half_width
        or abs(slope_of(beam) - slope_of(other)) > PARALLEL
        or not meet_in_height(beam, middle, other, middle - low)
    ):
        return False
    before, after = (beam, other) if low + high > length else (other, beam)
    if before.supports[1] or after.supports[0]:  # they only share a support, unless they overlap
        shorter = min(length, high - low)
        return before.supports[1] != after.supports[0] and -gap > shorter / 2
    joint = spot(line.place(middle))
    across = [
        each
        for each in neighbours
        if line.sine(line_of(each)) > PARALLEL
        and each.footprint.dwithin(joint, each.section.b)
        and meet_in_height(beam, middle, each, line_of(each).station(line.at(middle)))
    ]
    through = any(line.offset(e.start) * line.offset(e.end) < -half_width for e in across)
    if through and gap > -SLIVER and not _alike(beam, other):
        return False
    return gap <= REACH + max((each.section.b for each in across), default=0.0)


def _alike(beam: Beam, other: Beam) -> bool:
    rise = top_at(beam, line_of(beam).station(other.start)) - other.start[2]
    return beam.section == other.section and abs(rise) <= TOUCH


def _fused(group: list[Beam], journal: Journal) -> Beam:
    """One span, with the weakest section that makes up a fair part of it."""
    if len(group) == 1:
        return group[0]
    longest = max(map(plan_length, group))
    main = min(
        (beam for beam in group if plan_length(beam) > longest / 3),
        key=lambda beam: beam.section.b * beam.section.h**2,
    )
    line = line_of(main)
    # An end on a support counts for more than a free one just beyond it.
    first = min(group, key=lambda b: line.station(b.start) - REACH * bool(b.supports[0]))
    last = max(group, key=lambda b: line.station(b.end) + REACH * bool(b.supports[1]))
    low, high = line.station(first.start), line.station(last.end)
    sources = sources_of(*group)
    journal.note_parts(MERGED if all(_alike(main, beam) for beam in group) else UNLIKE, sources)
    whole = [beam for beam in group if plan_length(beam) >= high - low - TOUCH]
    for beam in whole[1:]:
        journal.drop(beam.source, "merged", "it lies in or on another beam")
    fused = piece(_stacked(main, whole), low, high, (first.supports[0], last.supports[1]))
    return replace(fused, source=sources)


def _stacked(main: Beam, whole: list[Beam]) -> Beam:
    """Concrete beams of one width that lie on one another are cast as one."""
    layers = [
        beam
        for beam in (main, *whole)
        if is_level(beam)
        and beam.material.family == "concrete"
        and beam.section.shape == "rectangle"
        and abs(beam.section.b - main.section.b) <= TOUCH
    ]
    if main not in whole or main not in layers or len({beam.start[2] for beam in layers}) == 1:
        return main
    top = max(beam.start[2] for beam in layers)
    section = Section.rectangle(main.section.b, round(top - min(map(soffit, layers)), DIGITS))
    return replace(main, start=point3(main.start, top), end=point3(main.end, top), section=section)
