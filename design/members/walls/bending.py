"""A wall in axial force and bending: the whole section, and its effective flanges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
import shapely

from ....model.arrays import Array
from ...checks import Check
from ...ec2 import columns as ec2
from ...ec8 import walls as ec8
from ...materials import Concrete, Steel
from ...section import ReinforcedSection, Surface, resistance
from ...section.resultants import FIRST_STAGE, LAST_STAGE, resultants, strain_planes
from ...section.stack import Stack
from ..units import KN, KNM
from . import rules
from .demands import WallDemand
from .layout import Layout
from .plan import Plan
from .trials import all_pass

PLACES = ("foot", "head", "mid-height")
SOLVED_EXACTLY = 6  # of the forces that the interpolated surface finds worst
SURFACE_ERROR = 0.02  # of M_Rd, with a margin
# Closest where the compression zone is shallow, as it is in a flange.
STAGES = np.append(np.linspace(0, 1, 120) ** 2.5, np.linspace(1, 2, 12)[1:])


@dataclass(frozen=True, eq=False)
class Interaction:
    """N against M with the neutral axis held square to a direction, whose side is compressed."""

    N: Array
    M: Array  # about the origin
    x: Array  # depth of the compression zone

    @classmethod
    def of(cls, section: ReinforcedSection, direction: Array) -> Self:
        concrete, steel, (b, h) = section.concrete, section.steel, direction.tolist()
        N, M, x, peak, curvature = _plain(section.outline, concrete, b, h)
        u = section.bars @ direction
        stress = steel.Es * (concrete.eps_c2 + curvature[:, None] * (u - peak[:, None]))
        stress = np.minimum(np.maximum(stress, -steel.fyd), steel.fyd)
        N_s, M_s = stress @ section.areas, stress @ (section.areas * u)
        return cls(np.maximum.accumulate(N + N_s), M + M_s, x)

    def moments(self, N_Ed: Array) -> Array:
        """M_Rd. The curve is concave, so its chords are safe. Beyond its ends there is none."""
        return np.maximum(np.interp(N_Ed, self.N, self.M, left=0.0, right=0.0), 0)

    def moment(self, N_Ed: float) -> float:
        return float(self.moments(np.array(N_Ed)))

    def depth(self, N_Ed: float) -> float:
        return float(np.interp(N_Ed, self.N, self.x))


@lru_cache(maxsize=1024)
def _plain(outline: shapely.Polygon, concrete: Concrete, b: float, h: float) -> tuple[Array, ...]:
    """By stage, of the concrete alone: N, M, x, and the plane of strain."""
    section = ReinforcedSection(outline, np.zeros((1, 2)), np.zeros(1), concrete, Steel())
    stack, angle = Stack.of([section]), np.array([np.arctan2(h, b)])
    stages = STAGES.clip(FIRST_STAGE, LAST_STAGE)[:, None]
    N, M_b, M_h = resultants(stack, angle, stages)
    x = stages.clip(max=1) * np.ptp(section.boundary @ (b, h))
    found = N, M_b * b + M_h * h, x, *strain_planes(stack, angle, stages)
    return tuple(values.ravel() for values in found)


def towards(plan: Plan, web: int, end: int) -> Array:
    return np.asarray(plan.webs[web].axes[0] * (1 if end else -1))


@lru_cache(maxsize=4096)
def in_plane(layout: Layout, web: int, end: int) -> Interaction:
    """Of the whole section, with one end of a web compressed."""
    return Interaction.of(layout.section, towards(layout.plan, web, end))


@lru_cache(maxsize=256)
def _surface(layout: Layout) -> Surface:
    return Surface(layout.section)


class Slenderness(NamedTuple):
    """A leg's first-order moment at mid-height, and the eccentricities to add to it."""

    M_0e: Array
    e_2: Array


def second_order(
    demand: WallDemand, layout: Layout, web: int, n: Array, ends: Array, N_Ed: Array, creep: float
) -> Slenderness:
    """By nominal curvature. `ends` are the signed moments (sets, 2) out of the web's plane."""
    strip, l0 = layout.plan.webs[web], demand.webs[web].buckling_length
    concrete, steel, b_w = layout.concrete, layout.steel, strip.width
    larger = np.abs(ends).max(axis=1)
    r_m = ends.prod(axis=1) / (larger**2).clip(1e-9)
    # With little moment the imperfection governs, and that bends in single curvature. So does
    # a load across the wall, and a wall that is longer than its storey.
    plain = demand.webs[web].earth_pressure is None and l0 <= demand.lift.height
    r_m = np.where(plain & (larger > N_Ed * ec2.least_eccentricity(b_w)), r_m, 1.0)
    area = sum(layout.leg_steel[web])
    omega = area * steel.fyd / (strip.length * b_w * concrete.fcd)
    slenderness, d = ec2.slenderness(l0, b_w), b_w - layout.inset(layout.diameter)
    e_2 = ec2.second_order_eccentricity(
        n, omega, l0, d, slenderness, concrete.fck, steel.eps_yd, creep
    )
    slender = slenderness > ec2.slenderness_limit(n, omega, r_m)
    return Slenderness(ec2.equivalent_moment(r_m * larger, larger), slender * e_2)


def design_forces(demand: WallDemand, layout: Layout) -> Array:
    """(sets, places, 3): the ultimate combinations, then the seismic one's probes.

    A planar wall bows as a whole, so its second-order moment joins the others at mid-height.
    """
    groups = [(demand.ultimate.section, ec2.EFFECTIVE_CREEP), (demand.seismic, 0.0)]
    if not layout.plan.planar:
        return np.concatenate([forces for forces, _ in groups])
    found = []
    for forces, creep in groups:
        middle = forces.mean(axis=1)
        thrust = middle[:, 0].clip(0)
        n = thrust / (layout.plan.outline.area * layout.concrete.fcd)
        M_0e, e_2 = second_order(demand, layout, 0, n, forces[..., 1], thrust, creep)
        e_i = ec2.IMPERFECTION * demand.webs[0].buckling_length if creep else 0.0
        middle[:, 1] = np.copysign(M_0e + thrust * (e_i + e_2), middle[:, 1])
        found.append(np.concatenate([forces, middle[:, None]], axis=1))
    return np.concatenate(found)


def seismic_usage(demand: WallDemand, layout: Layout) -> float:
    """The greatest M_Ed/M_Rd at the foot, in any direction."""
    N_Ed, M_b, M_h = demand.seismic[:, 0].T
    return float((np.hypot(M_b, M_h) / _surface(layout).resistance(N_Ed, M_h, M_b).clip(1)).max())


class _Screened(NamedTuple):
    """The forces that the interpolated surface finds worst, and the checks that need no surface."""

    usage: float
    forces: Array  # (few, 3)
    places: list[tuple[str, str]]
    others: tuple[Check, ...]


@lru_cache(maxsize=4096)
def _screened(demand: WallDemand, layout: Layout) -> _Screened:
    forces = design_forces(demand, layout)
    N_Ed, M_b, M_h = forces.reshape(-1, 3).T
    usage = np.hypot(M_b, M_h) / _surface(layout).resistance(N_Ed, M_h, M_b).clip(1.0)
    rows = np.argsort(-usage, kind="stable")[:SOLVED_EXACTLY].tolist()

    def place(row: int) -> tuple[str, str]:
        return demand.name(row // forces.shape[1]), PLACES[row % forces.shape[1]]

    tension, squash = (limit / KN for limit in layout.section.axial_limits)
    push, pull = N_Ed.max() / KN, -N_Ed.min() / KN
    checks = [
        rules.COMPRESSION.check(push, squash, *place(int(N_Ed.argmax())), N_Ed=push, N_Rd=squash),
        *_flange_checks(demand, layout, forces),
    ]
    if pull > 0:
        steel = {"A_s": layout.areas.sum(), "f_yd": layout.steel.fyd}
        where = place(int(N_Ed.argmin()))
        checks.append(rules.TENSION.check(pull, -tension, *where, N_Ed=pull, **steel))
    worst = forces.reshape(-1, 3)[rows]
    return _Screened(float(usage.max()), worst, [place(row) for row in rows], tuple(checks))


def carries(demand: WallDemand, layout: Layout) -> bool:
    """Whether the section checks pass. Only a near thing is solved exactly."""
    screened = _screened(demand, layout)
    if abs(screened.usage - 1) < SURFACE_ERROR:
        return all_pass(section_checks([(demand, layout)])[0])
    return screened.usage < 1 and all_pass(screened.others)


def section_checks(walls: Sequence[tuple[WallDemand, Layout]]) -> list[tuple[Check, ...]]:
    """For each wall, in one call of the section engine."""
    if not walls:
        return []
    screened = [_screened(*wall) for wall in walls]
    N_Ed, M_b, M_h = np.moveaxis(np.array([each.forces for each in screened]), -1, 0)
    sections, which = [layout.section for _, layout in walls], np.arange(len(walls))[:, None]
    M_Ed, M_Rd = np.hypot(M_b, M_h) / KNM, resistance(sections, which, N_Ed, M_h, M_b) / KNM
    found = []
    for wall, row in enumerate((M_Ed / M_Rd.clip(1e-6)).argmax(axis=1).tolist()):
        at = wall, row
        inputs = {"N_Ed": N_Ed[at] / KN, "M_h": M_h[at] / KNM, "M_b": M_b[at] / KNM}
        combination, where = screened[wall].places[row]
        check = rules.BENDING.check(M_Ed[at], M_Rd[at], combination, where, M_Rd=M_Rd[at], **inputs)
        found.append((check, *screened[wall].others))
    return found


@lru_cache(maxsize=1024)
def effective_outline(plan: Plan, web: int, height_above: float) -> shapely.Polygon:
    return plan.effective(plan.webs[web], ec8.flange_outstand(height_above))


def _flange_checks(demand: WallDemand, layout: Layout, forces: Array) -> Iterator[Check]:
    """Flanges too wide to act with their webs keep their share of N, and take no moment."""
    plan = layout.plan
    for index, web in enumerate(() if plan.planar else plan.webs):
        outline = effective_outline(plan, index, demand.height_above)
        if plan.parallel(web)[0] is not web or outline is plan.outline:
            continue
        inside = shapely.contains_xy(outline, *layout.placed.points.T)
        centre = np.array(outline.centroid.coords[0])
        section = replace(
            layout.section,
            outline=shapely.affinity.translate(outline, *-centre),
            bars=layout.placed.points[inside] - centre,
            areas=layout.areas[inside],
        )
        N_Ed = forces[..., 0] * outline.area / plan.outline.area
        for end in (0, 1):
            direction = towards(plan, index, end)
            M_Ed = forces[..., 1:] @ direction / KNM
            M_Rd = Interaction.of(section, direction).moments(N_Ed) / KNM
            at = np.unravel_index((M_Ed / M_Rd.clip(1e-6)).argmax(), M_Ed.shape)
            where = demand.name(int(at[0])), f"{PLACES[at[1]]}, along leg {index + 1}"
            N, M, limit = (float(values[at]) for values in (N_Ed / KN, M_Ed, M_Rd))
            yield rules.FLANGES.check(M, limit, *where, N_Ed=N, M_Ed=M, M_Rd=limit)
