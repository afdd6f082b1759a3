"""Moments and shears along a beam line, under the resistance of the bars as placed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ....design.members.beams.cage import BeamCage
from ....design.members.beams.cuts import Cut
from ....design.members.beams.resistance import bending_along
from ....design.members.beams.shear import DesignShear, Web, webs_of
from ....design.members.hoops import Zone, widest_spacing
from ....design.members.units import KN, KNM, MM
from ....design.outcome import Outcome
from ....model.arrays import Array
from ..typesetting import style
from ..typesetting.text import Text, shortened
from ..wording import Wording
from .axes import graph
from .pen import Key, Panel, Pen

SHARES = np.linspace(0, 1, 30)[1:-1]  # of a span: places drawn besides those that are checked
HEADROOM = 1.25  # for the names of the spans
BOTH_WAYS = np.array([[1.0], [-1.0]])  # hogging is drawn above the axis, and sagging below


class Trace(NamedTuple):
    """An upper and a lower value, at places in metres along the line."""

    x: Array
    values: Array  # (2, places)

    @property
    def curves(self) -> Array:
        """(2, places, 2)."""
        points = np.empty((*self.values.shape, 2))
        points[..., 0], points[..., 1] = self.x, self.values
        return points


class Diagram(NamedTuple):
    """One effect in one span."""

    analysis: Trace
    design: Trace
    resistance: Trace


@dataclass(frozen=True, eq=False)
class LineDiagrams:
    cage: BeamCage
    moments: Sequence[Diagram]
    shears: Sequence[Diagram]

    @classmethod
    def of(cls, cages: Sequence[BeamCage], outcome: Outcome) -> list[Self]:
        basis, joints = outcome.analysis.basis, outcome.joints
        cuts = [
            Cut(cage, span, _places(span.points)) for cage in cages for span in cage.demand.spans
        ]
        moments = map(_moments, cuts, *bending_along(cuts, basis.steel))
        webs = webs_of([DesignShear.of(cage, span, joints, basis) for cage, span, _ in cuts])
        return [
            cls(
                cage,
                [next(moments) for _ in cage.demand.spans],
                [_shears(next(webs), zones) for zones in cage.zones],
            )
            for cage in cages
        ]

    @property
    def likeness(self) -> tuple[object, ...]:
        """The same for lines with the same spans, sections, bars and hoops."""
        cage, line = self.cage, self.cage.demand
        runs = sorted(
            (r.face, r.diameter, len(r.across), round(r.start), round(r.end)) for r in cage.runs
        )
        places = [t.x.round(3).tobytes() for each in (*self.moments, *self.shears) for t in each]
        hoops = [zone.spacing for zones in cage.zones for zone in zones]
        return (line.b, line.h, line.concrete, round(cage.hoop_area), *runs, *places, *hoops)

    def with_alike(self, other: Self) -> Self:
        """The greater effects and the lesser resistance of the two."""
        moments = list(map(_worse, self.moments, other.moments))
        return replace(self, moments=moments, shears=list(map(_worse, self.shears, other.shears)))

    def panels(self, words: Wording) -> list[Panel]:
        return [
            _panel(self.cage, self.moments, words.each("envelope.moment_axes")),
            _panel(self.cage, self.shears, words.each("envelope.shear_axes")),
        ]


def envelope_keys(words: Wording) -> list[Key]:
    colours = (style.PALE_BLUE, style.BLUE, style.INK)
    return list(map(Key, words.each("envelope.keys"), colours, ("patch", "dashed", "line")))


def _places(checked: Array) -> Array:
    first, last = checked[0], checked[-1]
    between = first + SHARES * (last - first)
    return np.array(sorted({*checked.tolist(), *between.tolist()}))


def _moments(cut: Cut, M_Ed: Array, M_Rd: Array) -> Diagram:
    forces, x = cut.span.forces, np.asarray(cut.x)
    parts = (forces.x, forces.moment), (x, M_Ed), (x, M_Rd)
    return Diagram(*(Trace(x / MM, BOTH_WAYS * M / KNM) for x, M in parts))


def _shears(web: Web, zones: Sequence[Zone]) -> Diagram:
    """Each stretch resists what the weaker of its strut and its hoops does."""
    design, span, forces = web.design, web.design.span, web.design.span.forces
    swaying = [forces.free_shear + sway for sway in design.sway] if span.critical_ends else []
    rows = np.array([*forces.shear, *swaying])
    ends, V_Rd = [], []
    for start, end, truss, *_ in web.stretches:
        ends += [start, end]
        V_Rd += [truss.resistance(widest_spacing(zones, start, end)) / KN] * 2
    return Diagram(
        Trace(forces.x / MM, forces.shear / KN),
        Trace(forces.x / MM, np.array([rows.max(axis=0), rows.min(axis=0)]) / KN),
        Trace(np.array(ends) / MM, BOTH_WAYS * np.array(V_Rd)),
    )


def _worse(first: Diagram, second: Diagram) -> Diagram:
    traces = []
    for a, b, pick in zip(first, second, (np.maximum, np.maximum, np.minimum), strict=True):
        traces.append(Trace(a.x, BOTH_WAYS * pick(BOTH_WAYS * a.values, BOTH_WAYS * b.values)))
    return Diagram(*traces)


def _panel(cage: BeamCage, diagrams: Sequence[Diagram], labels: Sequence[Text]) -> Panel:
    line = cage.demand
    seats = np.array([line.seat(index) for index in range(len(line.spans) + 1)]) / MM
    seats = seats.clip(0, max(line.spans[-1].faces[1] / MM, seats[-1].mean()))
    values = np.concatenate([trace.values.ravel() for each in diagrams for trace in each])
    reach = values.min(), HEADROOM * values.max()

    def draw(pen: Pen) -> None:
        scale = graph(pen, seats, reach, labels)
        for (start, axis), (end, _) in scale(np.dstack([seats, 0 * seats])).tolist():
            pen.box((start, axis - 4), (end, axis + 4), style.GREY)
        for span, diagram in zip(line.spans, diagrams, strict=True):
            (upper, lower), design, resistance = (scale(trace.curves) for trace in diagram)
            pen.shape([np.concatenate([upper, lower[::-1]])], style.PALE_BLUE, style.BLUE, 0.2)
            pen.lines(design, style.BLUE, 0.6, dashed=True)
            pen.lines(resistance, style.INK, 0.8)
            (first, top), (last, _) = scale([(x / MM, reach[1]) for x in span.faces]).tolist()
            if len(name := shortened(span.beam.id, style.TINY, last - first, 2)) == 1:
                pen.text(((first + last) / 2, top - 2), name[0], 0.5, style.TINY)

    return draw
