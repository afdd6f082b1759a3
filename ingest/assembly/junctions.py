"""Beams that meet other beams where there is no column: which one carries, and where."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import shapely

from ...model.building import Beam, Point3
from ..finder import Finder
from ..plan import forwards
from .journal import Journal, Remark
from .spans import (
    heights_of,
    line_of,
    meet_in_height,
    piece,
    plan_length,
    point_at,
    slope_of,
    top_at,
)
from .tolerances import REACH, SLIVER, TOUCH

KINK = 0.35  # beams at a sine under this meet end to end: their lines may cross far away
STIFFER = 4.0  # a cantilever this many times stiffer than a beam that it meets carries that beam
SETTLING_ROUNDS = 3  # a moved end may move the beams that bear on its beam

CARRIED = Remark("beam-on-beam", "info", "These beams bear on other beams")
CROSSING = Remark(
    "beams-cross", "info", "These beams cross another with no column, and are cut to bear on it"
)


class Meeting(NamedTuple):
    """Where a beam meets another. `end` is 0 or 1 at one of its own ends, or None between."""

    beam: int
    station: float
    end: int | None


class Prop(NamedTuple):
    """The tip of a cantilever, under a beam that runs on past it."""

    beam: int
    point: Point3
    cantilever: str


def join_beams(beams: list[Beam], journal: Journal) -> list[Beam]:
    meetings = list(_meetings(beams))
    ends = [pair for pair in meetings if not _is_crossing(pair)]
    seated, props = _seat_ends(beams, ends, journal)
    crossings = filter(_is_crossing, meetings if seated == beams else _meetings(seated))
    beams = _cut_crossings(seated, list(crossings), props, journal)
    return [_forwards(beam) for beam in _settled(beams, journal)]


def _settled(beams: list[Beam], journal: Journal) -> list[Beam]:
    """Carriers are trimmed too, so take each end to where its carrier now is."""
    by_id = {beam.id: beam for beam in beams}
    carried = [(b.id, end) for b, end in product(beams, (0, 1)) if b.supports[end] in by_id]
    for id, end in carried * SETTLING_ROUNDS:
        beam = by_id[id]
        if carrier := by_id.get(beam.supports[end] or ""):
            x, y, z = (beam.start, beam.end)[end]
            station = min(max(line_of(carrier).station((x, y)), 0.0), plan_length(carrier))
            point = (*point_at(carrier, station)[:2], z)
            if math.dist(point, (x, y, z)) > TOUCH / 20:
                by_id[id] = _with_end(beam, end, point, carrier.id)
    carriers = {support for beam in beams for support in beam.supports}
    stubs = {id for id, beam in by_id.items() if plan_length(beam) < SLIVER} - carriers
    for id in stubs:
        journal.drop(by_id[id].source, "merged", "a stub within a joint")
    return [beam for id, beam in by_id.items() if id not in stubs]


def _forwards(beam: Beam) -> Beam:
    along = line_of(beam).along
    if forwards(along) @ along > 0:
        return beam
    return replace(beam, start=beam.end, end=beam.start, supports=beam.supports[::-1])


def _is_crossing(pair: tuple[Meeting, Meeting]) -> bool:
    return pair[0].end is None and pair[1].end is None


def _meetings(beams: list[Beam]) -> Iterator[tuple[Meeting, Meeting]]:
    finder = Finder(
        ((index, beam.footprint) for index, beam in enumerate(beams)),
        lambda index: heights_of(beams[index]),
    )
    for index, beam in enumerate(beams):
        low, high = heights_of(beam)
        for other in finder.near(beam.footprint, REACH, (low - REACH, high + REACH)):
            if other <= index or _only_share_a_support(beam, beams[other]):
                continue
            if stations := _stations(beam, beams[other]):
                yield (
                    Meeting(index, stations[0], _end_at(beam, stations[0], beams[other])),
                    Meeting(other, stations[1], _end_at(beams[other], stations[1], beam)),
                )


def _only_share_a_support(beam: Beam, other: Beam) -> bool:
    if not all(beam.supports) or not all(other.supports):
        return False
    ends = beam.start[:2], beam.end[:2]
    return other.start[:2] in ends or other.end[:2] in ends


def _stations(beam: Beam, other: Beam) -> tuple[float, float] | None:
    """Where on each of them the two meet, if they do."""
    line, other_line = line_of(beam), line_of(other)
    if line.sine(other_line) >= KINK or beam.axis.crosses(other.axis):
        stations = line.crossing(other_line), other_line.crossing(line)
    else:
        near, far = shapely.get_coordinates(shapely.shortest_line(beam.axis, other.axis))
        stations = line.station(near), other_line.station(far)
        if abs(line.offset(far)) > max(beam.section.b, other.section.b) / 2:
            return None  # side by side
        stations = _ridge(beam, other, stations)
    for each, at, across in ((beam, stations[0], other), (other, stations[1], beam)):
        if not -_slack(each, across) <= at <= plan_length(each) + _slack(each, across):
            return None
    return stations if meet_in_height(beam, stations[0], other, stations[1]) else None


def _ridge(beam: Beam, other: Beam, stations: tuple[float, float]) -> tuple[float, float]:
    """Beams in line that slope differently meet where their tops do, if that is near."""
    sense = 1 if line_of(beam).along @ line_of(other).along > 0 else -1
    pitch = slope_of(beam) - sense * slope_of(other)
    if abs(pitch) < KINK / 2:
        return stations
    shift = (top_at(other, stations[1]) - top_at(beam, stations[0])) / pitch
    moved = stations[0] + shift, stations[1] + sense * shift
    ends = _end_at(beam, moved[0], other), _end_at(other, moved[1], beam)
    inside = all(
        -REACH <= at <= plan_length(b) + REACH for b, at in zip((beam, other), moved, strict=True)
    )
    return moved if inside and None not in ends else stations


def _slack(beam: Beam, across: Beam) -> float:
    """How far an end may be from the other's mid-line, and still be meant to stop on it."""
    square_end = beam.section.h * abs(beam.end[2] - beam.start[2]) / beam.length  # of a rafter
    sine = max(line_of(beam).sine(line_of(across)), KINK)
    return across.section.b / 2 / sine + REACH + square_end


def _end_at(beam: Beam, station: float, across: Beam) -> int | None:
    distance, end = min((station, 0), (plan_length(beam) - station, 1))
    return end if distance <= _slack(beam, across) else None


def _remoteness(beams: list[Beam], meetings: list[tuple[Meeting, Meeting]]) -> list[float]:
    """How many beams lie between each one and a column or wall."""
    hops = [0 if any(beam.supports) else math.inf for beam in beams]
    changed = True
    while changed:
        changed = False
        for own, other in (order for pair in meetings for order in (pair, pair[::-1])):
            if own.end is not None and hops[other.beam] + 1 < hops[own.beam]:
                hops[own.beam], changed = hops[other.beam] + 1, True
    return hops


def _seat_ends(
    beams: list[Beam], meetings: list[tuple[Meeting, Meeting]], journal: Journal
) -> tuple[list[Beam], list[Prop]]:
    """Give each free end that meets a beam its carrier, and take it to that one's mid-line.

    A cantilever may prop that beam instead.
    """
    hops = _remoteness(beams, meetings)

    def strength(meeting: Meeting) -> tuple[bool, float, float, float, int]:
        beam = beams[meeting.beam]
        held = meeting.end is None or beam.supports[meeting.end] is not None
        return held, -hops[meeting.beam], beam.section.h, -round(beam.length, 2), -meeting.beam

    offers: dict[tuple[int, int], list[tuple[Meeting, Meeting]]] = defaultdict(list)
    for own, other in (order for pair in meetings for order in (pair, pair[::-1])):
        if own.end is not None and beams[own.beam].supports[own.end] is None:
            offers[own.beam, own.end].append((own, other))
    joined, props = list(beams), []
    for (index, end), pairs in offers.items():
        own, other = max(pairs, key=lambda pair: strength(pair[1]))
        carried = strength(other) > strength(own)
        beam, carrier = beams[index], beams[other.beam]
        point = point_at(beam, own.station)
        if other.end is None and _props(beam, end, carrier, other.station):
            carried = False
            props.append(Prop(other.beam, point, beam.id))
        if carried:
            point = (*point_at(carrier, other.station)[:2], point[2])
            journal.note_parts(CARRIED, beam.source)
        joined[index] = _with_end(joined[index], end, point, carrier.id if carried else None)
    return joined, props


def _props(beam: Beam, end: int, through: Beam, station: float) -> bool:
    """Whether a beam that is held at its other end is far stiffer than the one that it meets."""
    if beam.supports[1 - end] is None or beam.material.family != through.material.family:
        return False
    span = plan_length(through)
    before, after = station, span - station
    # Deflections under a unit load, times 3E: of a cantilever, and of a span with fixed ends
    tip = beam.length**3 / beam.section.properties.inertia_h
    sag = (before * after / span) ** 3 / through.section.properties.inertia_h
    return min(before, after) > through.section.h and sag > STIFFER * tip


def _with_end(beam: Beam, end: int, point: Point3, support: str | None) -> Beam:
    if math.dist(point[:2], (beam.end, beam.start)[end][:2]) < TOUCH:
        return beam  # a stub that lies within its carrier
    if end == 0:
        return replace(beam, start=point, supports=(support, beam.supports[1]))
    return replace(beam, end=point, supports=(beam.supports[0], support))


def _cut_crossings(
    beams: list[Beam], crossings: list[tuple[Meeting, Meeting]], props: list[Prop], journal: Journal
) -> list[Beam]:
    ids = {beam.id for beam in beams}

    def strength(meeting: Meeting) -> tuple[bool, float, int, float, int]:
        beam = beams[meeting.beam]
        on_columns = sum(each is not None and each not in ids for each in beam.supports)
        length = round(beam.length, 2)
        return all(beam.supports), beam.section.h, on_columns, -length, -meeting.beam

    cuts: dict[int, list[tuple[float, str | None]]] = defaultdict(list)
    for index, point, prop in props:
        station = line_of(beams[index]).station(point)
        inside = SLIVER < station < plan_length(beams[index]) - SLIVER
        if inside and all(abs(station - other) > SLIVER for other, _ in cuts[index]):
            cuts[index].append((station, prop))
    for pair in crossings:
        weaker, stronger = sorted(pair, key=strength)
        if all(abs(weaker.station - station) > SLIVER for station, _ in cuts[weaker.beam]):
            cuts[weaker.beam].append((weaker.station, beams[stronger.beam].id))
    pieces = {beam.id: [beam] for beam in beams}
    for index, stops in cuts.items():
        beam = beams[index]
        stops = [(0.0, beam.supports[0]), *sorted(stops), (plan_length(beam), beam.supports[1])]
        pieces[beam.id] = [
            piece(beam, low, high, (first, second), journal.draft_id())
            for (low, first), (high, second) in pairwise(stops)
        ]
        journal.note_parts(CROSSING, beam.source)

    cut = {beams[index].id for index in cuts}

    def carrier(support: str | None, end: Point3) -> str | None:
        if support not in cut:
            return support
        return min(pieces[support], key=lambda p: p.axis.distance(shapely.Point(end[:2]))).id

    def on_pieces(beam: Beam) -> Beam:
        supports = carrier(beam.supports[0], beam.start), carrier(beam.supports[1], beam.end)
        return beam if supports == beam.supports else replace(beam, supports=supports)

    return [on_pieces(beam) for group in pieces.values() for beam in group]
