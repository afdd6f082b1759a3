"""What each column must resist.

A triple of forces is (N, M_h, M_b). Planes and ends are numbered as in `joints`.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array, Indices
from ....model.building import Building, Column
from ....model.idealisation.walls import MEET
from ....model.mechanics.response import M_B, M_H, V_B, V_H, N
from ....model.spans import IN_PLANE, column_axes, joint_depths
from ...analysis import Analysis, infills
from ...analysis.earthquake import Earthquake
from ...analysis.infills import Contact
from ...ec8 import columns as ec8
from ...ec8.ductility import Ductility, curvature_ductility
from ...ec8.storeys import THETA_NEGLIGIBLE
from ...given_bars import NOTHING, Given
from ...materials import Concrete
from ..joints import FOOT, HEAD, Framing
from ..units import MM, SECTION_FORCES
from .form import Form, form_of
from .restraint import Restraint

TRIPLE = np.array([N, M_H, M_B])
BATCH = 200  # columns whose forces are held in memory at once
ANGLE_STEP, LEAN_STEP = np.pi / 12, 0.25
# The earthquake's forces fill a convex body. It is probed, at each end, in these directions:
# an angle in the plane of the two moments, and a lean towards N. The slope of a resistance
# surface, M/depth against N, is within ±0.5. The last at each end is N alone.
_HALF = np.array(
    [
        (end, angle * ANGLE_STEP, lean * LEAN_STEP)
        for end in (FOOT, HEAD)
        for angle, lean in [*((a, t) for a in range(12) for t in range(-2, 3)), (0, 1e6)]
    ]
)
PROBES = np.vstack([_HALF, _HALF * (1, 1, -1) + (0, np.pi, 0)])  # the opposites reach as far


class Shortlist(NamedTuple):
    """The sets of design forces that come nearest to a layout's resistance, from the worst."""

    usage: Array  # by interpolation
    forces: Array  # (sets, 3)
    places: Indices
    sets: Indices  # an ultimate combination, or any higher number for the seismic one


@dataclass(frozen=True, eq=False)
class ColumnDemand:
    column: Column
    form: Form
    concrete: Concrete
    ductility: Ductility
    joint_depths: tuple[float, float]  # by plane
    slab_depth: float  # of the thinnest slab at its head, or 0
    buckling_lengths: tuple[float, float]  # l0
    held: tuple[bool, bool]  # whether both its own ends are held against sway
    ultimate: Array  # (combinations, 2 ends, 3)
    gravity: Array  # (2 ends, 3) under G + ψ2·Q
    shaken: Array  # (seismic cases, 2 ends, 3)
    earthquake: Earthquake
    shears: tuple[float, float]  # by plane: the greatest of the analysis
    at_base: bool  # it may hinge at its foot whatever the beams do
    low_storey: bool  # one of the two lowest
    mu_phi: tuple[float, float]  # in full, and where the strong-column rule protects it
    strong_column: tuple[bool, bool]  # whether that rule applies in each plane
    sway_sensitive: tuple[bool, bool]  # θ above 0.1
    contacts: tuple[Contact, Contact]
    beside_ground_infill: bool
    axial_range: Array  # (2 ends, 2): the least and greatest N in the seismic situation
    given: Given = NOTHING

    @cached_property
    def solved(self) -> dict[Hashable, Array]:
        """The end resistances found so far, by the bars that give them."""
        return {}

    @cached_property
    def screened(self) -> dict[Hashable, tuple[Shortlist, int]]:
        """The worst forces found so far, and the worst of the PROBES, by layout."""
        return {}

    @cached_property
    def at_head(self) -> Array:
        """(sets, 3): the forces of the ultimate combinations, and those that PROBES find."""
        return np.concatenate([self.ultimate[:, HEAD], seismic_forces([self])[0, :, HEAD]])

    @cached_property
    def axes(self) -> Array:
        return column_axes(self.column)

    @property
    def sides(self) -> tuple[float, float]:
        """The depth that bends in each plane: h, then b."""
        return self.form.sides

    @property
    def area(self) -> float:
        return self.form.area

    @cached_property
    def length(self) -> float:
        return self.column.length * MM

    @cached_property
    def soffit(self) -> float:
        """Of the deepest beam, from the foot."""
        return self.length - max(self.joint_depths)

    def clear_length(self, plane: int) -> float:
        return self.length - self.joint_depths[plane]

    @cached_property
    def critical_length(self) -> float:
        """l_cr, or the whole column next to infills, EN 1998-1 5.9(1) to (3)."""
        if not self.ductility.ductile:  # EN 1992-1-1 9.5.3(4)
            return min(max(self.sides), self.soffit)
        partly_held = any(c.one_sided or c.free_length is not None for c in self.contacts)
        short = self.soffit < ec8.SHORT_COLUMN * max(self.sides)
        if partly_held or short or self.beside_ground_infill:
            return self.soffit
        longest = self.length - min(self.joint_depths)
        factor = ec8.LOW_STOREYS if self.ductility.high and self.low_storey else 1.0
        return min(
            factor * ec8.critical_length(max(self.sides), longest, self.ductility), self.soffit
        )

    @cached_property
    def heaviest(self) -> float:
        """The greatest N of the persistent situations."""
        return float(self.ultimate[..., 0].max())

    @cached_property
    def pulled(self) -> bool:
        """Whether the earthquake puts it in tension."""
        return min(self.axial_range.ravel().tolist()) < 0

    def nu_d(self, N_Ed: float) -> float:
        return ec8.normalised_axial_force(N_Ed, self.area, self.concrete.fcd)

    def seismic_shear(self, plane: int) -> float:
        """The shear that surely acts with the earthquake along a plane: gravity is against it."""
        lever = self.length - min(self.joint_depths)
        shaken, gravity = (np.diff(f[..., 1 + plane]) / lever for f in (self.shaken, self.gravity))
        return max(float(self.earthquake.peak(shaken)[0] - abs(gravity[0])), 0.0)

    def contraflexure(self, plane: int) -> float:
        """The longer distance from an end to the point of zero seismic moment."""
        moments = self.shaken[..., 1 + plane]
        peaks = self.earthquake.peak(moments)
        reverses = moments[:, FOOT] @ moments[:, HEAD] < 0
        return self.clear_length(plane) * (float(peaks.max() / peaks.sum()) if reverses else 1.0)


def seismic_forces(demands: Sequence[ColumnDemand]) -> Array:
    """(columns, probes, 2 ends, 3): those that PROBES find, with gravity's."""
    reach = probed(demands, _HALF[None])
    gravity = np.array([demand.gravity for demand in demands])[:, None]
    return np.concatenate([gravity + reach, gravity - reach], axis=1)


def probed(demands: Sequence[ColumnDemand], probes: Array) -> Array:
    """(columns, probes, 2 ends, 3): the concurrent forces that reach farthest in each direction.

    `probes` is (columns, n, 3), or one set for all. The columns share a form.
    """
    h, b = demands[0].sides
    end, angle, lean = np.moveaxis(probes, -1, 0)
    direction = np.stack([lean, np.cos(angle) / h, np.sin(angle) / b], axis=-1)
    normals = np.concatenate([direction * (end == e)[..., None] for e in (FOOT, HEAD)], axis=-1)
    values = np.stack([demand.shaken for demand in demands], axis=1).reshape(-1, len(demands), 6)
    normals = np.broadcast_to(normals, (len(demands), *normals.shape[1:]))
    return demands[0].earthquake.concurrent(values, normals).reshape(len(demands), -1, 2, 3)


def column_demands(
    columns: Sequence[Column], analysis: Analysis, framing: Framing, given: Mapping[str, Given]
) -> dict[str, ColumnDemand]:
    frame, basis, seismic = analysis.frame, analysis.basis, analysis.seismic
    building = frame.building
    mu_phi = analysis.curvature_ductility, _protected_ductility(analysis)
    depths = joint_depths(building)
    restraint = Restraint(analysis, framing, depths)
    acting = basis.settings.seismic.infill_shear_MPa > 0 and basis.ductility.ductile
    contacts = infills.contacts(building) if acting else {}
    level_of = dict(zip(frame.verticals.tolist(), seismic.levels.of_vertical, strict=True))
    slab_depths = _slab_depths(columns, building)
    framed = np.array(
        [d.behaviour.frame_like and basis.ductility.ductile for d in seismic.directions]
    )
    swaying = np.array([d.theta for d in seismic.directions]).T > THETA_NEGLIGIBLE
    found = {}
    for first in range(0, len(columns), BATCH):
        batch = columns[first : first + BATCH]
        element = np.array([frame.pieces[column.id] for column in batch])
        distance = np.array([(0.0, column.length - min(depths[column.id])) for column in batch])
        own = np.array([column_axes(column)[:0:-1] for column in batch])
        turn = (own @ frame.elements.axes[element[:, 0], :0:-1].mT).mT
        effects = analysis.effects(element, distance)
        ultimate, gravity, shaken = (_in_own_axes(forces, turn) for forces in effects)
        seismic_size = np.abs(gravity) + seismic.earthquake.peak(shaken)
        size = np.maximum(np.abs(ultimate).max(axis=0), seismic_size).max(axis=1)
        ultimate, gravity, shaken = (forces[..., TRIPLE] for forces in (ultimate, gravity, shaken))
        forms = [form for column in batch if (form := form_of(column.section))]
        # A plane works in x or y, or in both when the column is turned between them.
        works = np.abs([framing.planes[column.id] for column in batch]) > IN_PLANE
        sways = swaying[[level_of[foot] for foot in element[:, 0].tolist()]]
        strong, sensitive = (works @ framed).tolist(), (works @ sways[..., None])[..., 0].tolist()
        shears = size[:, [V_H, V_B]].tolist()
        axial = gravity[..., :1] + seismic.earthquake.peak(shaken[..., :1]) * (-1, 1)
        for i, (column, form) in enumerate(zip(batch, forms, strict=True)):
            (l0_h, held_h), (l0_b, held_b) = (restraint.buckling(column, p) for p in (0, 1))
            below, lowest = framing.below(column), column.storey == seismic.basement
            found[column.id] = ColumnDemand(
                column=column,
                form=form,
                concrete=basis.concrete(column.material),
                ductility=basis.ductility,
                joint_depths=(depths[column.id][0] * MM, depths[column.id][1] * MM),
                slab_depth=slab_depths.get(column.id, 0.0) * MM,
                buckling_lengths=(l0_h * MM, l0_b * MM),
                held=(held_h, held_b),
                ultimate=ultimate[:, i],
                gravity=gravity[i],
                shaken=shaken[:, i],
                earthquake=seismic.earthquake,
                shears=tuple(shears[i]),
                at_base=below is None or lowest,
                low_storey=0 <= column.storey - seismic.basement < 2,
                mu_phi=mu_phi,
                strong_column=tuple(strong[i]),
                sway_sensitive=tuple(sensitive[i]),
                contacts=contacts.get(column.id, (Contact(), Contact())),
                beside_ground_infill=lowest and column.id in contacts,
                axial_range=axial[i],
                given=given.get(column.id, NOTHING),
            )
    return found


def _slab_depths(columns: Sequence[Column], building: Building) -> dict[str, float]:
    """The thinnest slab at the head of each column that has one."""
    found: dict[str, float] = {}
    by_level: dict[float, list[Column]] = defaultdict(list)
    for column in columns:
        by_level[column.head[2]].append(column)
    for level, heads in by_level.items():
        slabs = [slab for slab in building.slabs if abs(slab.top - level) < slab.thickness]
        tree = shapely.STRtree([slab.outline for slab in slabs])
        for head, slab in tree.query([c.footprint for c in heads], "dwithin", MEET).T.tolist():
            name, thickness = heads[head].id, slabs[slab].thickness
            found[name] = min(found.get(name, thickness), thickness)
    return found


def _protected_ductility(analysis: Analysis) -> float:
    TC, steel = analysis.basis.spectrum.TC, analysis.basis.steel.ductility
    return max(
        curvature_ductility(max(ec8.PROTECTED_Q0 * d.behaviour.q0, 1.0), d.T1, TC, steel)
        for d in analysis.seismic.directions
    )


def _in_own_axes(forces: Array, turn: Array) -> Array:
    """(..., columns, ends, 6). An L is analysed on its principal axes, not along its legs."""
    turned = forces * SECTION_FORCES
    if (turn == np.eye(2)).all():
        return np.asarray(turned)
    for pair in (slice(V_H, V_B + 1), slice(M_H, M_B + 1)):
        turned[..., pair] = turned[..., pair] @ turn
    return np.asarray(turned)
