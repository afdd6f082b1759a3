"""Puts the bars that the engineer gives some spans of a line in the place of those chosen.

A given bar runs on through a support if the next span has one of its size there. Otherwise it is
anchored in the support, and only where that is too short does it enter the next span.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ....model.arrays import Array
from ...bars import bar_area
from ...basis import Basis
from ...ec2 import bending
from ...given_bars import unplaceable
from ...notation import Spaced
from ..hooks import Hook
from ..units import round_down, round_up
from .cage import BeamCage, Run
from .cuts import Points
from .demands import HOG, SAG, LineDemand
from .mould import mould_of
from .placing import LENGTH_STEP, Placer, spread

LEAST_SHARE = 0.25  # of the clear span, over which the bars of an end are wanted
MOST_LAYERS = 3


@dataclass(eq=False)
class _Piece:
    """One bar. At a support it stops on the face until it is joined or anchored."""

    diameter: int
    start: float
    end: float
    layer: int = 0
    across: float = 0.0
    slots: int = 2  # in its layer


def given_hoops(demand: LineDemand) -> Spaced | None:
    """The size and legs that the whole line takes."""
    found = [(span.beam.id, hoops) for span in demand.spans if (hoops := span.given.hoops)]
    for name, hoops in found:
        if len(hoops.legs) > 1:
            raise unplaceable(name, 'a beam has one number of legs, as "Ø8/100, 4 legs".')
        if (hoops.diameter, hoops.legs) != (found[0][1].diameter, found[0][1].legs):
            raise unplaceable(
                name, f"it is continuous with {found[0][0]}. Give both one size of hoop, and legs."
            )
    return found[0][1] if found else None


def with_given_bars(cage: BeamCage, basis: Basis) -> BeamCage:
    demand, hoops = cage.demand, given_hoops(cage.demand)
    if not hoops and not any(any(span.given.faces) for span in demand.spans):
        return cage
    runs: list[Run] = []
    for face in (HOG, SAG):
        chosen = [run for run in cage.runs if run.face == face]
        given = any(span.given.faces[face] for span in demand.spans)
        runs += _Face(cage, face, basis).runs(chosen) if given else chosen
    placer = Placer(mould_of(demand), runs[0].diameter, cage.hoop_diameter, basis)
    # A tie needs a top bar in its hook all along.
    outer = [run for run in runs if run.face == HOG and run.cover < placer.inset]
    held = [
        {y for run in outer if run.covers(span.points) for y in run.across} for span in demand.spans
    ]
    top = tuple(sorted(set.intersection(*held)))
    if not (hoops and hoops.legs):
        return replace(cage, runs=tuple(runs), ties=placer.ties(top))
    if hoops.legs[0] > max(len(top), 2):
        name = next(span.beam.id for span in demand.spans if span.given.hoops)
        raise unplaceable(
            name, f"{hoops.legs[0]} legs need as many top bars side by side, all along its line."
        )
    ties = tuple(top[slot] for slot in spread(hoops.legs[0], len(top))[1:-1])
    return replace(cage, runs=tuple(runs), ties=ties)


class _Face:
    def __init__(self, cage: BeamCage, face: int, basis: Basis) -> None:
        self.cage, self.demand, self.face, self.basis = cage, cage.demand, face, basis
        self.given = [span.given.faces[face] for span in self.demand.spans]

    def runs(self, chosen: list[Run]) -> tuple[Run, ...]:
        pieces = [*self._kept(chosen)]
        sizes = {piece.diameter for piece in pieces}
        sizes.update(size for sets in self.given for bars in sets for size in bars)
        mould, hoop = mould_of(self.demand), self.cage.hoop_diameter
        self.placers = {size: Placer(mould, size, hoop, self.basis) for size in sizes}
        self.largest = self.placers[max(sizes)]
        for placer in self.placers.values():  # so that layers of any size clear each other
            placer.pitch = self.largest.pitch
        for index, sets in enumerate(self.given):
            pieces += self._in_span(index) if sets else ()
        for index in range(1, len(self.given)):
            self._join(pieces, index)
        # Bars that must enter the next span take up room there, which may push others inward.
        while True:
            for group in self._groups(pieces):
                self._arrange(group)
            if not self._run_on(pieces):
                break
        alike: dict[tuple[int, int, int, float, float], list[float]] = defaultdict(list)
        for piece in pieces:
            key = piece.layer, piece.slots, piece.diameter, piece.start, piece.end
            alike[key].append(piece.across)
        runs = [self._run(*key, tuple(sorted(across))) for key, across in alike.items()]
        return self.largest.lapped(sorted(runs, key=lambda run: (run.start - run.end, run.inset)))

    def _kept(self, chosen: list[Run]) -> Iterator[_Piece]:
        """The parts of the chosen bars in the spans that are given none."""
        for given, group in groupby(enumerate(self.given), key=lambda pair: bool(pair[1])):
            spans = [self.demand.spans[index] for index, _ in group]
            first, last = spans[0].faces[0], spans[-1].faces[1]
            for run in () if given else chosen:
                start = first if run.start < first + LENGTH_STEP or run.hooks[0] else run.start
                end = last if run.end > last - LENGTH_STEP or run.hooks[1] else run.end
                if run.passes(first, last):
                    yield from (_Piece(run.diameter, start, end) for _ in run.across)

    def _in_span(self, index: int) -> Iterator[_Piece]:
        span, counts = self.demand.spans[index], [Counter(bars) for bars in self.given[index]]
        (first, last), through = span.faces, counts[0] & counts[1] & counts[2]
        x, middle = span.points, (first + last) / 2
        short = x[self._needed(index) > sum(map(bar_area, through.elements()))].tolist()
        near = max(span.l_cr, LEAST_SHARE * span.clear)
        for size in sorted(set().union(*counts), reverse=True):
            l_bd = self.placers[size].bond(self.face, 0, 2).length
            # Bars stop an anchorage past the need for them, and short of where none are given.
            after_start = max([first + near, *(at for at in short if at < middle)]) + l_bd
            before_end = min([last - near, *(at for at in short if at > middle)]) - l_bd
            from_middle = min([first + LEAST_SHARE * span.clear, *short]) - l_bd
            to_middle = max([last - LEAST_SHARE * span.clear, *short]) + l_bd
            edge = min(2 * LENGTH_STEP, span.clear / 4)
            for bar in range(max(count[size] for count in counts)):
                at_start, at_middle, at_end = (bar < count[size] for count in counts)
                if at_middle:
                    start = first if at_start else max(from_middle, first + edge)
                    yield _Piece(size, start, last if at_end else min(to_middle, last - edge))
                    continue
                if at_start:
                    yield _Piece(size, first, min(after_start, middle - edge))
                if at_end:
                    yield _Piece(size, max(before_end, middle + edge), last)

    def _needed(self, index: int) -> Array:
        """For bending, near enough to find where bars may stop."""
        demand, span, placer = self.demand, self.demand.spans[index], self.largest
        points = Points([span], [span.points.tolist()])
        M_Ed = points.shifted_moments(np.array([[demand.h - self.basis.cover]]))[0][self.face, 0]
        d = max(demand.h - placer.inset - placer.pitch, 2 * placer.inset)
        materials = demand.concrete, self.basis.steel
        return bending.required_steel(M_Ed, demand.b, d, placer.inset, *materials)[0]

    def _join(self, pieces: list[_Piece], index: int) -> None:
        """Through the support before a span, the longest with the longest."""
        before, after = self.demand.faces[index - 1][1], self.demand.faces[index][0]
        onward = sorted((p for p in pieces if p.start == after), key=lambda piece: -piece.end)
        for piece in sorted((p for p in pieces if p.end == before), key=lambda piece: piece.start):
            if partner := next((p for p in onward if p.diameter == piece.diameter), None):
                piece.end = partner.end
                onward.remove(partner)
                pieces.remove(partner)

    def _groups(self, pieces: list[_Piece]) -> list[list[_Piece]]:
        """Bars that never meet are spaced apart, unless the line's ties need them in step."""
        hoops = given_hoops(self.demand)
        if self.face == HOG and (self.cage.ties or (hoops and hoops.legs > (2,))):
            return [pieces]
        groups: list[list[_Piece]] = []
        reached = -math.inf
        for piece in sorted(pieces, key=lambda piece: piece.start):
            if piece.start > reached:
                groups.append([])
            groups[-1].append(piece)
            reached = max(reached, piece.end)
        return groups

    def _arrange(self, pieces: list[_Piece]) -> None:
        """Gives each a layer and a place in it."""
        most = max(sum(o.start <= p.start <= o.end for o in pieces) for p in pieces)
        slots, width = min(most, self.largest.per_layer), self.largest.width

        def spans(piece: _Piece) -> int:
            return sum(piece.start <= a and b <= piece.end for a, b in self.demand.faces)

        whole = (sum(p.start <= a and b <= p.end for p in pieces) for a, b in self.demand.faces)
        through = max(min([slots, *filter(None, whole)]), 2)
        slots += slots % 2 == 0 and through % 2 and slots < self.largest.per_layer
        across = np.linspace(-width / 2, width / 2, slots).tolist()
        outward = sorted(range(slots), key=lambda slot: -round(abs(across[slot]), 3))
        main = spread(through, slots)
        places = [(0, slot) for slot in sorted(outward, key=lambda slot: slot not in main)]
        places += [(layer, slot) for layer in range(1, MOST_LAYERS) for slot in outward]
        taken: dict[tuple[int, int], list[_Piece]] = {place: [] for place in places}
        for piece in sorted(pieces, key=lambda p: (not spans(p), -p.diameter, p.start - p.end)):
            free = (
                place
                for place, others in taken.items()
                if all(o.end <= piece.start or piece.end <= o.start for o in others)
            )
            if (place := next(free, None)) is None:
                raise unplaceable(
                    self._named_near((piece.start + piece.end) / 2),
                    f"its width takes {slots} in each of {MOST_LAYERS} layers. "
                    "Use fewer and larger bars, or widen it.",
                )
            taken[place].append(piece)
            piece.layer, piece.across, piece.slots = place[0], across[place[1]], slots

    def _named_near(self, x: float) -> str:
        spans = (span for span in self.demand.spans if span.given.faces[self.face])
        return min(spans, key=lambda span: abs(sum(span.faces) / 2 - x)).beam.id

    def _inner_ends(self, start: float, end: float) -> Iterator[tuple[int, int]]:
        """The span and end at which a bar stops on the face of an inner support."""
        for index, faces in enumerate(self.demand.faces):
            for side, x in enumerate((start, end)):
                if x == faces[side] and 0 < index + side < len(self.given):
                    yield index, side

    def _run_on(self, pieces: list[_Piece]) -> bool:
        """Lengthens the bars that their support cannot anchor, EN 1998-1 5.6.2.2(4)."""
        lengthened = False
        for piece in pieces:
            placer = self.placers[piece.diameter]
            bond = placer.bond(self.face, piece.layer, piece.slots)
            for index, side in list(self._inner_ends(piece.start, piece.end)):
                span, (near, far) = self.demand.spans[index], self.demand.seat(index + side)
                reach, hook = placer.anchored(self.face, piece.layer, piece.slots, index, side)
                needed = bond.length + placer.lost(index, side)
                if reach + bond.gain(hook) < needed:
                    past = far - near + span.l_cr + LENGTH_STEP if span.ends[side].critical else 0
                    length, lengthened = max(needed, past), True
                    piece.start -= length * (side == 0)
                    piece.end += length * (side == 1)
        return lengthened

    def _run(
        self, layer: int, slots: int, size: int, start: float, end: float, across: tuple[float, ...]
    ) -> Run:
        placer, faces = self.placers[size], self.demand.faces
        first = faces[0][0]
        ends: list[tuple[float, Hook | None]] = [
            (first + round_down(start - first, LENGTH_STEP), None),
            (first + round_up(end - first, LENGTH_STEP), None),
        ]
        stops = list(self._inner_ends(start, end))
        stops += [(0, 0)] * (ends[0][0] < first + LENGTH_STEP)
        stops += [(len(faces) - 1, 1)] * (ends[1][0] > faces[-1][1] - LENGTH_STEP)
        for index, side in stops:
            reach, hook = placer.anchored(self.face, layer, slots, index, side)
            ends[side] = faces[index][side] + (reach if side else -reach), hook
        (start, start_hook), (end, end_hook) = ends
        bond, inset = placer.bond(self.face, layer, slots), placer.inset + layer * placer.pitch
        return Run(self.face, bond, across, inset, start, end, (start_hook, end_hook))
