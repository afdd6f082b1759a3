"""The design shear of beams, in the stretches of a span where the same rules apply."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ....model.arrays import Array
from ...bars import bar_area
from ...basis import Basis
from ...ec2 import anchorage, shear, torsion
from ...ec8 import beams as ec8
from ...ec8.ductility import capacity_moment, capacity_shear
from ..joints import Joints
from ..shear import STRUT_RESERVE, Truss
from .cage import BeamCage, Run
from .cuts import Chords
from .demands import HOG, SAG, Span
from .envelopes import TORSION_STRUT
from .rows import interpolated, padded

CAPACITY = -2  # as a cause: capacity design, and not a combination
SHORTEST_STRETCH = 2  # mm: marks nearer than this are one

Laps = list[tuple[Run, float, float]]
Action = tuple[float, int, float]  # the greatest shear, its cause, and the greatest torque


class Stretch(NamedTuple):
    """A length of a span in which the same rules apply, and what acts there."""

    start: float
    end: float
    truss: Truss
    cause: int
    torque: float
    hanging: float  # N for each mm, that hoops lift besides carrying the shear
    critical: bool
    smallest_bar: int
    laps: Laps


class DesignShear:
    """The greater of the analysis and the capacity shear, EN 1998-1 5.4.2.2, along a span.

    `end_moments` are M_i,d at each end, hogging and sagging.
    """

    def __init__(
        self, cage: BeamCage, span: Span, basis: Basis, end_moments: Array | list[list[float]]
    ) -> None:
        self.cage, self.span, self.basis, self.end_moments = cage, span, basis, end_moments
        (start_hog, start_sag), (end_hog, end_sag) = end_moments
        # The shear of those moments, with the start hogging and then with it sagging.
        self.sway = (
            capacity_shear(start_hog, end_sag, span.clear),
            -capacity_shear(start_sag, end_hog, span.clear),
        )
        self.first_hoop = min(ec8.FIRST_HOOP, span.clear / 4)

    @classmethod
    def of(cls, cage: BeamCage, span: Span, joints: Joints, basis: Basis) -> Self:
        moments = span.forces.seismic_moment.tolist()  # an end on a beam has its acting moment
        beam, gamma = span.beam, basis.ductility.gamma_beam
        for end in span.critical_ends:
            M_Rb = joints.beams[beam.id][end].tolist()
            moments[end] = [
                capacity_moment(M_Rb[face], gamma, joints.columns_over_beams(beam, end, face))
                for face in (HOG, SAG)
            ]
        return cls(cage, span, basis, moments)

    @cached_property
    def tube(self) -> torsion.Tube:
        cage = self.cage
        return torsion.Tube.of(cage.demand.b, cage.demand.h, cage.least_inset)

    @cached_property
    def lateral_truss(self) -> Truss:
        """Outside a diaphragm, the level legs of the hoops carry shear in plan."""
        cage, demand, V_Ed = self.cage, self.cage.demand, self.span.forces.lateral_shear
        d, legs = demand.b / 2 + cage.outermost_bar, 2 * bar_area(cage.hoop_diameter)
        return Truss(V_Ed, demand.h, d, legs, demand.concrete, self.basis.steel)

    def stretches(self) -> list[Stretch]:
        """From face to face. For many spans, `webs_of` is far quicker."""
        return next(webs_of([self])).stretches

    def is_critical(self, start: float, end: float) -> bool:
        return any(overlap(region.start, region.end, start, end) for region in self.span.regions)

    def laps_that_matter(self) -> Laps:
        """Those that ask anything of the hoops."""
        return [
            (run, *lap)
            for run in self.cage.runs_passing(*self.span.faces)
            for lap in run.laps
            if overlap(*self.span.faces, *lap)
            and (run.diameter >= anchorage.LARGE_LAPPED_BAR or self.is_critical(*lap))
        ]

    def extents(self, laps: Laps) -> list[tuple[float, float]]:
        span, (first, last) = self.span, self.span.faces
        marks = {span.end_region(0)[1], span.end_region(1)[0]}
        marks.update([x for extent in (*span.hangers, *span.regions) for x in extent[:2]])
        marks.update([x for lap in laps for x in lap[1:]])
        edge = self.first_hoop + SHORTEST_STRETCH
        inner = sorted({round(x, 3) for x in marks if first + edge < x < last - edge})
        return [(a, b) for a, b in pairwise([first, *inner, last]) if b - a > SHORTEST_STRETCH]

    def stretch(self, start: float, end: float, d: float, action: Action, laps: Laps) -> Stretch:
        cage, span, (V_Ed, cause, torque) = self.cage, self.span, action
        demand, critical = cage.demand, self.is_critical(start, end)
        flattest = self.basis.ductility.critical_strut if critical else shear.FLATTEST_STRUT
        if span.deep_lever:  # and no strut is flatter than the line between its supports
            d = min(d, span.deep_lever / shear.LEVER_ARM)
            flattest = min(flattest, max(span.clear / (shear.LEVER_ARM * d), 1.0))
        if span.twisted:  # one angle serves shear and torsion, EN 1992-1-1 6.3.2(2)
            z, tube = shear.LEVER_ARM * d, self.tube
            both = STRUT_RESERVE * (V_Ed + torque * demand.b * z / (2 * tube.A_k * tube.t_ef))
            flattest = min(flattest, TORSION_STRUT)
            flattest = shear.flattest_strut(both, demand.b, z, demand.concrete, flattest)
        return Stretch(
            start,
            end,
            Truss(V_Ed, demand.b, d, cage.hoop_area, demand.concrete, self.basis.steel, flattest),
            cause,
            torque,
            sum([h.force / (h.end - h.start) for h in span.hangers if overlap(*h[:2], start, end)]),
            critical,
            min([run.bond.diameter for run in cage.runs_passing(start, end)], default=0),
            [lap for lap in laps if overlap(lap[1], lap[2], start, end)],
        )

    def leg_steel(self, stretch: Stretch) -> float:
        """The A_sw/s of one outer leg, for shear, torsion and hanging together."""
        truss, fyd = stretch.truss, self.basis.steel.fyd
        upright = (truss.steel_per_length + stretch.hanging / fyd) / (2 + len(self.cage.ties))
        if not stretch.torque:
            return upright
        return upright + self.tube.link_steel(stretch.torque, fyd, truss.cot_theta)


def overlap(first: float, last: float, start: float, end: float) -> bool:
    """Whether two lengths share more than a millimetre."""
    return first < end - 1 and last > start + 1


@dataclass(eq=False)
class Web:
    """A span's shear, and the depths of the bars that are placed in it."""

    design: DesignShear
    stretches: list[Stretch]  # from face to face
    end_depths: list[float]  # the least in the region at each end
    depth: float  # the least in the span

    def reversal(self, end: int) -> tuple[float, float, float]:
        """At one end: the greatest capacity shear, ζ, and the shear that hoops may carry alone."""
        design, d = self.design, self.end_depths[end]
        shears = [design.span.forces.free_shear[-end] + sway for sway in design.sway]
        zeta, demand = ec8.shear_ratio(*shears), design.cage.demand
        alone = ec8.reversal_limit(zeta, demand.concrete.fctd, demand.b, d)
        return max(map(abs, shears)), zeta, alone


def webs_of(designs: Sequence[DesignShear], chords: Chords | None = None) -> Iterator[Web]:
    """`chords` are those of the same spans, if they are at hand."""
    if not designs:
        return
    chords = chords or Chords([(design.cage, design.span) for design in designs])
    laps = [design.laps_that_matter() for design in designs]
    extents = list(map(DesignShear.extents, designs, laps))
    lengths = padded(
        [
            [design.span.end_region(0), design.span.end_region(1), design.span.faces, *own]
            for design, own in zip(designs, extents, strict=True)
        ]
    )
    starts, ends = lengths[..., 0], lengths[..., 1]
    depths, actions = chords.depths(starts, ends).tolist(), _actions(designs, starts, ends)
    for index, design in enumerate(designs):
        first, last, whole, *others = depths[index]
        found = zip(extents[index], others, actions[index][3:], strict=False)
        stretches = [design.stretch(*extent, d, action, laps[index]) for extent, d, action in found]
        yield Web(design, stretches, [first, last], whole)


def _actions(designs: Sequence[DesignShear], starts: Array, ends: Array) -> list[list[Action]]:
    """By span, between each pair of sections."""
    forces, spans = [design.span.forces for design in designs], np.arange(len(designs))[:, None]
    stations = np.array([each.x for each in forces])
    sways = np.array([design.sway for design in designs]).T[..., None]
    yielding = np.array([[bool(design.span.critical_ends)] for design in designs])
    # The envelope's two sides, the capacity shear in each sense of sway, and the torque.
    rows = np.array(
        [
            *np.array([each.shear for each in forces]).swapaxes(0, 1),
            *np.where(yielding, np.array([each.free_shear for each in forces]) + sways, 0.0),
            [each.torsion for each in forces],
        ]
    )
    within = (starts[..., None] <= stations[:, None]) & (stations[:, None] <= ends[..., None])
    at_ends = [interpolated(x, stations, rows)[..., None] for x in (starts, ends)]
    sizes = np.abs(np.concatenate([*at_ends, rows[:, :, None] * within], axis=-1))
    greatest, lengths = sizes.max(axis=-1), np.arange(starts.shape[1])
    row = greatest[:-1].argmax(axis=0)
    point = sizes[row, spans, lengths].argmax(axis=-1)
    x = np.choose(point.clip(max=2), [starts, ends, stations[spans, (point - 2).clip(0)]])
    nearest = np.abs(stations[:, None] - x[..., None]).argmin(axis=-1)
    by_analysis = np.array([each.shear_cause for each in forces])[spans, row % 2, nearest]
    found = greatest[row, spans, lengths], np.where(row > 1, CAPACITY, by_analysis), greatest[-1]
    return [list(zip(*own, strict=True)) for own in zip(*(a.tolist() for a in found), strict=True)]
