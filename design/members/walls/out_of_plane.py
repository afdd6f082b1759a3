"""Each leg out of its plane: slenderness, the beams and floors that bend it, and earth."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from ....model.arrays import Array
from ...checks import Check
from ...ec2 import columns as ec2
from ...ec2.cracking import Cracked
from ...ec2.walls import shear_without_links
from ...materials import Concrete, Steel
from ...section import ReinforcedSection
from ..meshes import Mesh
from ..units import KN, KNM, MM
from . import rules
from .bending import Interaction, second_order
from .demands import WallDemand
from .forces import STATIONS
from .layout import Layout

PROPPED = 5 / 8  # of an even load, that the fixed end of a propped span takes


@lru_cache(maxsize=1024)
def _unit_strip(
    b_w: float, inset: float, area: float, concrete: Concrete, steel: Steel
) -> Interaction:
    """A millimetre of wall, bent out of its plane. `area` is the steel of both faces."""
    bars, areas = np.array([(0.0, inset - b_w / 2), (0.0, b_w / 2 - inset)]), np.full(2, area / 2)
    section = ReinforcedSection(_unit_outline(b_w), bars, areas, concrete, steel)
    return Interaction.of(section, np.array([0.0, 1.0]))


@lru_cache(maxsize=64)
def _unit_outline(b_w: float) -> shapely.Polygon:
    return shapely.box(-0.5, -b_w / 2, 0.5, b_w / 2)


def cross_checks(demand: WallDemand, layout: Layout, web: int, mesh: Mesh) -> list[Check]:
    """One leg out of its plane. Against earth, only the web's own bars count."""
    strip, wanted = layout.plan.webs[web], demand.webs[web]
    b_w, length = strip.width, demand.wall.legs[web].axis.length * MM
    area, inset = mesh.ratio(b_w) * b_w, layout.inset(mesh.diameter)
    if wanted.earth_pressure is None:
        at_ends, in_web = layout.leg_steel[web]
        area = (at_ends + in_web * (mesh.ratio(b_w) / layout.meshes[web].ratio(b_w))) / strip.length
        inset = layout.inset(max(mesh.diameter, layout.diameter))
    curve = _unit_strip(b_w, inset, round(float(area), 4), layout.concrete, layout.steel)
    N_Ed, M_0, e_i, e_2, V_Ed = _cross_forces(demand, layout, web, length)
    e_0, thrust = ec2.least_eccentricity(b_w), np.maximum(N_Ed, 0)
    M_Ed = np.maximum(M_0 + thrust * (e_i + e_2), thrust * e_0) / KNM
    if not layout.plan.planar and wanted.earth_pressure is None:
        N_Ed = thrust  # a leg in tension is a flange, and the whole section's check covers that
    M_Rd = curve.moments(N_Ed / length) * length / KNM
    at, where = int((M_Ed / np.maximum(M_Rd, 1e-6)).argmax()), f"leg {web + 1}"
    inputs = {"M_0": M_0[at] / KNM, "N_Ed": thrust[at] / KN, "e_i": e_i[at], "e_2": e_2[at]}
    inputs |= {"e_0": e_0, "l_0": wanted.buckling_length, "M_Rd": M_Rd[at]}
    bending = rules.CROSS_BENDING.check(M_Ed[at], M_Rd[at], demand.name(at), where, **inputs)
    d, at = b_w - inset, int(V_Ed.argmax())
    sigma = float(N_Ed[at]) / (length * b_w)
    V_Rd = shear_without_links(length, d, area / 2 * length, sigma, layout.concrete) / KN
    V = V_Ed[at] / KN
    return [
        bending,
        *_crack_checks(demand, layout, web, mesh, length),
        rules.CROSS_SHEAR.check(V, V_Rd, demand.name(at), where, V_Ed=V, V_Rd_c=V_Rd),
    ]


@lru_cache(maxsize=64)
def _cross_forces(demand: WallDemand, layout: Layout, web: int, length: float) -> Array:
    """(5, sets): N, the first-order moment, e_i, e_2 and V, at the place that governs each set."""
    wanted, height, peak = demand.webs[web], demand.lift.height, demand.earthquake.peak
    gravity, shaken = demand.gravity, demand.shaken
    swing = peak(shaken.axial[:, web]) + demand.dynamic_share * abs(gravity.axial[0, web])
    N_Ed = np.append(
        demand.ultimate.axial[:, web], gravity.axial[0, web] + swing * np.array([-1, 1])
    )
    moments = np.vstack([demand.ultimate.cross_moment[:, web], *[gravity.cross_moment[0, web]] * 2])
    shears = np.vstack([demand.ultimate.cross_shear[:, web], *[gravity.cross_shear[0, web]] * 2])
    ends = moments[:, [0, -1]]
    simple = _on_simple_span(moments)
    load = (wanted.earth_pressure or 0.0) * length * height
    sway = peak(shaken.cross_moment[:, web][:, [0, -1]])
    reverses = shaken.cross_moment[:, web, 0] @ shaken.cross_moment[:, web, -1] < 0
    ends[-2:] = (np.abs(ends[-2:]) + sway + (load * height / 8, 0)) * (1, -1 if reverses else 1)
    simple[-2:] += load * height / 8
    V_Ed = np.abs(shears).max(axis=1)
    V_Ed[-2:] += peak(shaken.cross_shear[:, web]).max() + PROPPED * load
    thrust, lasting = np.maximum(N_Ed, 0), np.arange(len(N_Ed)) < len(N_Ed) - 2
    n = thrust / (length * layout.plan.webs[web].width * layout.concrete.fcd)
    crept, sudden = (
        second_order(demand, layout, web, n, ends, thrust, c) for c in (ec2.EFFECTIVE_CREEP, 0.0)
    )
    e_i, e_2 = (
        ec2.IMPERFECTION * wanted.buckling_length * lasting,
        np.where(lasting, crept[1], sudden[1]),
    )
    in_span = simple if wanted.earth_pressure is not None else crept.M_0e + simple
    at_end = np.abs(ends).max(axis=1)
    if wanted.buckling_length > height:  # a free top sways, and its foot takes it all
        in_span = np.maximum(in_span, at_end)
    middle = in_span + thrust * e_2 > at_end
    return np.array([N_Ed, np.where(middle, in_span, at_end), e_i, e_2 * middle, V_Ed])


def _on_simple_span(moments: Array) -> Array:
    """Floors and footings may fix a wall less than the frame assumes."""
    chord = moments[:, [0, -1]] @ np.array([1 - STATIONS, STATIONS])
    return np.asarray(np.abs(moments - chord).max(axis=1))


def _crack_checks(
    demand: WallDemand, layout: Layout, web: int, mesh: Mesh, length: float
) -> Iterator[Check]:
    """Under G + ψ2·Q, leaving out the compression that helps."""
    if demand.webs[web].earth_pressure is None:
        return
    moments, b_w = demand.gravity.cross_moment[:, web], layout.plan.webs[web].width
    M = np.maximum(np.abs(moments).max(axis=1), _on_simple_span(moments))
    section = Cracked(
        A_s=np.array([mesh.ratio(b_w) * b_w * length / 2]),
        d=np.array([b_w - layout.inset(mesh.diameter)]),
        b=length,
        b_t=length,
        h=b_w,
        diameter=mesh.diameter,
        cover=layout.inset(0),
        pitch=mesh.spacing,
        concrete=layout.concrete,
        steel=layout.steel,
    )
    w_k, s_r, most = section.crack_width(M)[0], section.crack_spacing[0], demand.basis.crack_limit
    yield rules.CRACKING.check(
        w_k, most, "G + ψ2 Q", f"leg {web + 1}", s_r=s_r, epsilon=w_k / s_r, c_w=most
    )
