"""A wall of 30 kN/m beside a support. Expected values are the statics of a simple span."""

from dataclasses import replace

import numpy as np
import pytest

from armatura.design.members.slabs import design_slabs
from armatura.model.ribbing import RibPattern, with_ribs
from buildings import UNLOADED, Draft, analysed

SPAN, WIDTH, FACE = 5.0, 8.1, 0.1  # m
WALL, IMPOSED = 1.35 * 30, 1.5 * 2
RIBBED_WEIGHT = 25 * (0.3 - 0.18 * 12 * 0.5 * 4.45 / (7.65 * 4.6))  # kPa


def span(ribbed):
    draft = Draft()
    for x in (0, SPAN):
        draft.wall([(x, 0), (x, WIDTH)], thickness=2 * FACE)
    draft.slab((0, 0, SPAN, WIDTH), thickness=0.3 if ribbed else 0.2)
    building, pattern = draft.build(), RibPattern(span="x", solid=0.1, topping=0.12)
    slabs = (with_ribs(slab, pattern, building) if ribbed else slab for slab in building.slabs)
    return replace(building, slabs=tuple(slabs))


def loads(x, kN_m=30):
    wall = {"line": [(x, 0), (x, WIDTH)], "permanent_kN_m": kN_m}
    return UNLOADED | {"imposed_kPa": 2, "line": [wall]}


def shears(ribbed, x, kN_m=30):
    """For the concrete and for the struts, in kN/m, away from the free edges."""
    [demand] = design_slabs(analysed(span(ribbed), loads=loads(x, kN_m)))[0].decks
    read = (np.abs(demand.raster.centres[..., 1] - WIDTH / 2) < 1) & (
        demand.profile.hollow == ribbed
    )
    return demand.shear[0][read].max(), demand.face_shear[0][read].max()


@pytest.mark.parametrize("x", [0.15, 0.3, 0.4, 0.45, 0.6, 0.9, SPAN - 0.4])
@pytest.mark.parametrize(("ribbed", "g", "d"), [(True, RIBBED_WEIGHT, 0.266), (False, 5, 0.17)])
def test_a_wall_near_a_support_is_in_the_shear(ribbed, g, d, x):
    near, pressure = min(x, SPAN - x), 1.35 * g + IMPOSED
    at_d, wall = pressure * (SPAN / 2 - FACE - d), WALL * (1 - near / SPAN)
    beta = np.clip((near - FACE) / (2 * d), 0.25, 1)
    V_Ed, at_face = shears(ribbed, x)
    assert at_d + beta * wall <= V_Ed < 1.08 * (at_d + wall)
    if ribbed:
        assert 1 <= at_face / (at_d + pressure * d + wall) < 1.08


@pytest.mark.parametrize("ribbed", [True, False])
def test_a_wall_on_the_support_adds_no_shear(ribbed):
    assert shears(ribbed, 0) == pytest.approx(shears(ribbed, 0, kN_m=0.01), rel=0.01)


def test_ribs_get_links_under_a_wall_near_their_support(designed):
    """By hand, 14 + 0.66 × 24 = 30 kN a rib, where the concrete takes 23 kN."""
    result = designed(span(ribbed=True), loads=loads(0.45))
    [links] = result.checks("Shear in a rib: links")
    assert 30 < links.demand < links.capacity
