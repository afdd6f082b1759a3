"""What each wall must resist in its storey, and which rules it is designed to."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ....model.arrays import Array
from ....model.building import Member, Wall
from ...analysis.earthquake import Earthquake
from ...analysis.seismic import Direction
from ...basis import Basis
from ...given_bars import NOTHING, Given
from ...materials import Concrete
from ..rules import SEISMIC
from ..units import MM
from .coupling.demands import CouplingDemand
from .forces import Forces
from .plan import Interval, Plan
from .shafts import Lift, Shaft

# `elastic` is to EN 1992-1-1 alone: any wall in DCL, and one that is secondary.
Regime = Literal["ductile", "large", "basement", "elastic"]

# The earthquake's forces fill a convex body. It is probed at each end in these directions: an
# angle in the plane of the moments, and a lean towards N. The last two are N alone.
ANGLES, LEANS = np.arange(36) * np.pi / 18, (-0.6, -0.3, 0.0, 0.3, 0.6)
PROBES = np.array([*((a, lean) for a in ANGLES for lean in LEANS), (0, 1e6), (0, -1e6)])


@dataclass(frozen=True, eq=False)
class WebDemand:
    V_seismic: float  # on the envelope, before it is magnified
    M_seismic: Array  # (foot and head, 2): of the whole section, compressing each end of the web
    share: float  # of those moments, among the parallel webs
    slender: bool
    direction: Direction  # of the earthquake that asks most of it
    twin: int | None  # the same web at the shaft's base
    buckling_length: float
    earth_pressure: float | None  # MPa that an earthquake adds, if it retains earth


@dataclass(frozen=True, eq=False)
class WallDemand:
    lift: Lift
    shaft: Shaft
    regime: Regime
    concrete: Concrete
    basis: Basis
    names: tuple[str, ...]  # of the ultimate combinations
    ultimate: Forces
    gravity: Forces  # one case: G + ψ2·Q
    shaken: Forces
    earthquake: Earthquake
    added: Array  # (foot and head, principal axes): by the moment envelope
    dynamic_share: float  # of the gravity load, in a large wall
    webs: tuple[WebDemand, ...]
    critical: Interval | None  # from its foot: the part in the critical region
    half_confined: bool  # above that region in DCH, 5.5.3.4.5(11)
    supports: tuple[Member, ...]
    given: Given = NOTHING
    pinned: bool = False  # its shaft turns freely where it should hinge

    @property
    def wall(self) -> Wall:
        return self.lift.wall

    @property
    def plan(self) -> Plan:
        return self.lift.plan

    @property
    def high_ductility(self) -> bool:
        return self.regime == "ductile" and self.basis.ductility.high

    @property
    def height_above(self) -> float:
        return (self.shaft.summit - self.wall.bottom) * MM

    def name(self, row: int) -> str:
        """Of a row of forces, where the seismic ones follow the ultimate combinations."""
        return self.names[row] if row < len(self.names) else SEISMIC

    @cached_property
    def axial_range(self) -> Interval:
        """The least and greatest N at its foot in the seismic situation."""
        N_G = float(self.gravity.section[0, 0, 0])
        peak = float(self.earthquake.peak(self.shaken.section[:, 0, 0]))
        swing = self.dynamic_share * abs(N_G)
        return N_G - peak - swing, N_G + peak + swing

    @cached_property
    def seismic(self) -> Array:
        """(sets, foot and head, 3): forces that act together, with the envelope's moments."""
        axes = self.plan.principal_axes
        angle, lean = PROBES.T
        principal = np.column_stack([np.cos(angle), np.sin(angle)])
        principal /= [self.plan.depth(axis) for axis in axes]
        normal = np.column_stack([lean, principal @ axes])
        normals = np.kron(np.eye(2), normal)
        found = self.earthquake.concurrent(self.shaken.section.reshape(-1, 1, 6), normals[None])
        sets = self.gravity.section + found.reshape(-1, 2, 3)
        # The envelope adds an ellipse, so that it is met along each axis and not exceeded.
        stretched = np.tile(principal, (2, 1))[:, None] * self.added
        size = np.linalg.norm(stretched, axis=-1, keepdims=True).clip(1e-12)
        sets[..., 1:] += (stretched / size * self.added) @ axes
        if self.dynamic_share:
            swing = self.dynamic_share * self.gravity.section * (1, 0, 0)
            sets = np.concatenate([sets - swing, sets + swing])
        return np.asarray(sets)


@dataclass(frozen=True, eq=False)
class WallDemands:
    walls: tuple[WallDemand, ...]  # each shaft in turn, from the bottom
    beams: tuple[CouplingDemand, ...]
    too_thin: tuple[Lift, ...]

    @cached_property
    def members(self) -> frozenset[str]:
        """The walls, the columns in them and the coupling beams."""
        lifts = (*(demand.lift for demand in self.walls), *self.too_thin)
        uprights = [member.id for lift in lifts for member in (lift.wall, *lift.columns)]
        return frozenset((*uprights, *self.coupling_beams))

    @property
    def coupling_beams(self) -> tuple[str, ...]:
        return tuple(demand.beam.id for demand in self.beams)
