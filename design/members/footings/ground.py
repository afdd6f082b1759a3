"""Checks of the soil under a block: bearing, uplift, overturning and sliding."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array, Mask
from ... import ec7
from ...basis import Basis
from ...checks import Check
from ...settings import Soil
from ..units import MM
from . import rules
from .actions import Actions, Situation
from .effects import Pressures, for_strength

NO_AREA = 0.001  # m: what is left of a side when the resultant leaves the footing
SUBGRADE_RATIO = 120  # kN/m³ for each kPa allowed: 25 mm of settlement at a third of failure


class Tie(NamedTuple):
    along: Array  # (2,)
    force: float  # kN that its bars are chosen for


def subgrade_modulus(soil: Soil) -> float:
    return soil.subgrade_modulus_kN_m3 or SUBGRADE_RATIO * soil.allowable_kPa


def bearing_limits(soil: Soil) -> dict[Situation, float]:
    allowable = soil.allowable_kPa
    return {
        Situation.SERVICE: allowable,
        Situation.ULTIMATE: soil.bearing_kPa or ec7.ULTIMATE_BEARING * allowable,
        Situation.SEISMIC: soil.seismic_bearing_kPa or ec7.SEISMIC_BEARING * allowable,
    }


def _worst(demand: Array, capacity: Array, cases: Mask) -> int:
    ratio = np.where(demand > 0, demand / capacity.clip(1e-9), 0.0)
    return int(np.where(cases, ratio, -1.0).argmax())


def effective_bearing(whole: Array, loads: Array, actions: Actions, soil: Soil) -> Iterator[Check]:
    """Of a pad with these `whole` sides, under its `bearing_loads`.

    A case that lifts or topples it fails those checks, and is left out here.
    """
    N = loads[:, 0].clip(1e-9)
    e = np.abs(loads[:, 1:] / N[:, None]).clip(max=(whole - NO_AREA) / 2)
    sides = ec7.effective_sides(whole, e)
    pressure, bears = N / (sides[:, 0] * sides[:, 1]), np.minimum(*sides.T) > 2 * NO_AREA
    for situation, p_Rd in bearing_limits(soil).items():
        cases = (actions.situation == situation) & bears
        if cases.any():
            i = int((pressure * cases).argmax())
            inputs = dict(
                zip(("b", "l", "e_b", "e_l"), (MM * side for side in (*whole, *e[i])), strict=True)
            )
            name = actions.names[i]
            yield rules.BEARING[situation].check(
                pressure[i], p_Rd, name, "", N_Ed=N[i], p_Rd=p_Rd, **inputs
            )


def floor_pressures(basis: Basis) -> Array:
    """By situation, the kPa that a raft gets as a floor. Being even, they do not bend it."""
    use, factors = basis.settings.loads, basis.annex.factors
    category = basis.category(use.category)
    g = use.finishes_kPa + use.partitions_kPa
    q = category.floors_kPa if use.imposed_kPa is None else use.imposed_kPa
    lasting = g + category.psi2 * q
    return np.array([lasting, g + q, factors.gamma_G * g + factors.gamma_Q * q, lasting])


def peak_bearing(actions: Actions, found: Pressures, basis: Basis, floor: bool) -> Iterator[Check]:
    soil = basis.settings.soil
    peaks = found.peaks + floor * floor_pressures(basis)[actions.situation]
    for situation, p_Rd in bearing_limits(soil).items():
        if (cases := actions.situation == situation).any():
            i = int(np.where(cases, peaks, -1.0).argmax())
            rule = rules.PEAK_PRESSURE[situation]
            yield rule.check(peaks[i], p_Rd, actions.names[i], p_max=peaks[i], p_Rd=p_Rd)


def balance(actions: Actions, found: Pressures) -> Check:
    fallen = np.flatnonzero(~found.stands)
    name = actions.names[fallen[0]] if len(fallen) else ""
    return rules.BALANCE.check(len(fallen), 0, name, unbalanced=len(fallen))


def stability(corners: Array, loads: Array, actions: Actions, own: float) -> Iterator[Check]:
    """The resultant stays within two thirds of the way to each edge: e ≤ B/3 in a rectangle.

    `corners` are a block's `hull`, `loads` its `bearing_loads`, and `own` its weight in kN.
    """
    cases = for_strength(actions)
    up = actions.weight * own - loads[:, 0]
    i = int(np.where(cases, up, -np.inf).argmax())
    N_up = max(up[i], 0.0)
    yield rules.UPLIFT.check(N_up, ec7.STABILISING * own, actions.names[i], N_up=N_up, N_weight=own)
    normals = np.diff(corners, axis=0)[:, ::-1] * (1, -1)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    reach = (normals * corners[1:]).sum(axis=1)
    moments = loads[:, 1:] @ normals.T
    edge = (moments / reach).argmax(axis=1)
    M, N = moments[np.arange(len(edge)), edge], loads[:, 0].clip(0)
    resisting = 2 * ec7.MOST_ECCENTRICITY * N * reach[edge]
    i = _worst(M, resisting, cases)
    yield rules.OVERTURNING.check(
        M[i], resisting[i], actions.names[i], M_Ed=M[i], N_Ed=N[i], l_edge=MM * reach[edge[i]]
    )


def sliding(total: Array, actions: Actions, soil: Soil, ties: Sequence[Tie] | None) -> Check:
    """`total` (cases, 6) includes the footings' weight. With no `ties`, it is of a tied group."""
    V, N, mu = _friction(total, actions, soil)
    held = _held(total, ties or ())
    resisting = mu * N + held
    i = _worst(V, resisting, for_strength(actions))
    name, inputs = actions.names[i], {"V_Ed": V[i], "mu_d": mu[i], "N_Ed": N[i]}
    if ties is None:
        return rules.SLIDING_TOGETHER.check(V[i], resisting[i], name, "", **inputs)
    return rules.SLIDING.check(V[i], resisting[i], name, "", N_ties=held[i], **inputs)


def force_to_hold(total: Array, actions: Actions, soil: Soil, ties: Sequence[Array]) -> float:
    """What ties in these directions must each pass on, for a footing not to slide."""
    V, N, mu = _friction(total, actions, soil)
    by_unit = _held(total, [Tie(along, 1.0) for along in ties]).clip(1e-9)
    return float(((V - mu * N) / by_unit)[for_strength(actions)].max(initial=0.0))


def _friction(total: Array, actions: Actions, soil: Soil) -> tuple[Array, Array, Array]:
    """V, N and μ of each case."""
    seismic = actions.situation == Situation.SEISMIC
    mu = np.where(seismic, *(ec7.friction(soil.friction_deg, s) for s in (True, False)))
    return np.linalg.norm(total[:, :2], axis=1), (-total[:, 2]).clip(0), mu


def _held(total: Array, ties: Sequence[Tie]) -> Array:
    toward = total[:, :2] / np.linalg.norm(total[:, :2], axis=1, keepdims=True).clip(1e-9)
    return sum((tie.force * np.abs(toward @ tie.along) for tie in ties), np.zeros(len(total)))
