"""What each beam must resist. Distances run along its beam line."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array
from ....model.building import Beam
from ....model.floors import Flange
from ....model.spans import BeamLine
from ...analysis import Analysis
from ...basis import ZERO_MOMENT_SHARE
from ...ec2 import bending, deep_beams
from ...ec8.beams import critical_length
from ...given_bars import NOTHING, Given
from ...materials import Concrete
from ..units import MM
from .envelopes import SpanForces, envelopes
from .supports import End, Planted, Supports

HOG, SAG = 0, 1  # also the top and bottom faces, which they put in tension
FACES = ("top", "bottom")
DEEP_SPAN = 1.15  # of the clear span: the most that a deep beam is taken to span
CROSSING = 20  # mm that bars give way where another beam's cross them


class Hanger(NamedTuple):
    """The stretch of a beam that lifts another beam's reaction to its top, EN 1992-1-1 9.2.5."""

    start: float
    end: float
    force: float
    carried: str


class Region(NamedTuple):
    """Where a beam may yield in an earthquake."""

    start: float
    end: float
    slab_steel: float
    flange_width: float


@dataclass(frozen=True, eq=False)
class Span:
    beam: Beam
    forces: SpanForces
    ends: tuple[End, End]
    flange_width: float  # b_eff
    flange_depth: float
    hangers: tuple[Hanger, ...]
    planted: tuple[Planted, ...]
    l_cr: float
    given: Given = NOTHING

    @cached_property
    def faces(self) -> tuple[float, float]:
        return float(self.forces.x[0]), float(self.forces.x[-1])

    @cached_property
    def clear(self) -> float:
        return self.faces[1] - self.faces[0]

    @cached_property
    def twisted(self) -> bool:
        return bool(self.forces.torsion.any())

    @cached_property
    def deep_lever(self) -> float | None:
        """z, if it is a deep beam."""
        length, h = self.beam.length * MM, self.beam.section.h * MM
        if None in self.beam.supports or length >= deep_beams.DEEP * h:
            return None
        return deep_beams.lever_arm(min(length, DEEP_SPAN * self.clear), h)

    def place(self, x: float) -> str:
        return f"{(x - self.faces[0]) / MM:.2f} m from the start face"

    def end_region(self, end: int) -> tuple[float, float]:
        first, last = self.faces
        length = min(self.l_cr, self.clear)
        return (last - length, last) if end else (first, first + length)

    @cached_property
    def critical_ends(self) -> list[int]:
        return [end for end in (0, 1) if self.ends[end].critical]

    @cached_property
    def regions(self) -> list[Region]:
        first, last = self.faces
        web = self.beam.section.b * MM
        found = [
            Region(
                *self.end_region(end),
                self.ends[end].slab_steel,
                min(web + self.ends[end].slab_width, self.flange_width),
            )
            for end in self.critical_ends
        ]
        under = [(max(p.start, self.points[0]), min(p.end, self.points[-1])) for p in self.planted]
        return found + [
            Region(a, b, 0.0, self.flange_width) for a, b in under if a < last and b > first
        ]

    @cached_property
    def points(self) -> Array:
        """Where bending is checked: not in a free tip, whose bars are only starting."""
        first, last = self.faces
        tip = min(self.beam.section.h * MM, self.clear) / 2
        first += tip * (self.beam.supports[0] is None)
        last -= tip * (self.beam.supports[1] is None)
        edges = [*self.end_region(0), *self.end_region(1)]
        edges += [x for planted in self.planted for x in (planted.start, planted.end)]
        inner = [x for x in self.forces.x.tolist() + edges if first < x < last]
        return np.array(sorted({first, last, *inner}))


@dataclass(frozen=True, eq=False)
class LineDemand:
    line: BeamLine
    spans: tuple[Span, ...]
    concrete: Concrete
    mu_phi: float

    @cached_property
    def b(self) -> float:
        return self.spans[0].beam.section.b * MM

    @cached_property
    def h(self) -> float:
        return self.spans[0].beam.section.h * MM

    @cached_property
    def gives_way(self) -> float:
        """The depth lost where beams cross. Those along y pass inside those along x."""
        along_y = abs(self.line.axes[0, 1]) > abs(self.line.axes[0, 0])
        return CROSSING * (along_y and any(e.crossed for span in self.spans for e in span.ends))

    @cached_property
    def faces(self) -> list[tuple[float, float]]:
        return [span.faces for span in self.spans]

    @cached_property
    def ties_footings(self) -> bool:
        return any(span.forces.tie for span in self.spans)

    @cached_property
    def tips(self) -> list[tuple[float, float]]:
        """Where the axis of each span starts and ends."""
        distance = self.line.distance
        return [(distance(s.beam.start) * MM, distance(s.beam.end) * MM) for s in self.spans]

    def far_face(self, index: int, end: int) -> float:
        """The depth of the support at one end of a span, behind every bar."""
        (near, far), tip = self.seat(index + end), self.tips[index][end]
        to_tip = tip - near if end else far - tip
        return min(far - near, to_tip + self.spans[index].ends[end].reach)

    def seat(self, index: int) -> tuple[float, float]:
        seat = self.line.seats[index]
        return seat.start * MM, seat.end * MM


def line_demands(
    lines: Sequence[BeamLine], analysis: Analysis, supports: Supports, given: Mapping[str, Given]
) -> list[LineDemand]:
    basis, mu_phi = analysis.basis, analysis.curvature_ductility
    forces = envelopes(lines, analysis)
    hangers = _hangers(lines, forces)

    def span(beam: Beam, line: BeamLine) -> Span:
        flange = analysis.frame.floors[beam.storey].flanges.get(beam.id, Flange())
        l0 = ZERO_MOMENT_SHARE * beam.length
        width = beam.section.b + sum(bending.flange_outstand(side, l0) for side in flange.widths)
        return Span(
            beam,
            forces[beam.id],
            (supports.end(beam, 0, flange), supports.end(beam, 1, flange)),
            width * MM,
            flange.thickness * MM,
            tuple(hangers[beam.id]),
            supports.planted(beam, line),
            critical_length(beam.section.h * MM, basis.ductility),
            given.get(beam.id, NOTHING),
        )

    return [
        LineDemand(
            line,
            tuple(span(beam, line) for beam in line.spans),
            basis.concrete(line.spans[0].material),
            mu_phi,
        )
        for line in lines
    ]


def _hangers(
    lines: Sequence[BeamLine], forces: Mapping[str, SpanForces]
) -> dict[str, list[Hanger]]:
    homes = {beam.id: (line, beam) for line in lines for beam in line.spans}
    found: dict[str, list[Hanger]] = defaultdict(list)
    for _, beam in homes.values():
        reactions = forces[beam.id].shear.item(0, 0), -forces[beam.id].shear.item(1, -1)
        for name, point, force in zip(
            beam.supports, (beam.start, beam.end), reactions, strict=True
        ):
            if name in homes and force > 0:
                line, carrier = homes[name]
                width = min(carrier.section.h, beam.section.b + 2 * carrier.section.h / 3) * MM
                first, last = forces[name].x[[0, -1]].tolist()
                middle = line.distance(point) * MM
                start, end = max(middle - width / 2, first), min(middle + width / 2, last)
                if end - start > width / 4:  # else it lands on the carrier's own support
                    found[name].append(Hanger(start, end, force, beam.id))
    return found
