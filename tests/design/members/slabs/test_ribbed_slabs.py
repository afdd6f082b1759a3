"""Ribbed and waffle slabs. Expected values are the statics of beams, and sums over thin layers."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from armatura.design.ec2 import ribs
from armatura.design.members.meshes import BOTTOM
from armatura.model.floors import floors
from armatura.model.notices import Refusal
from armatura.model.ribbing import RibPattern, with_ribs
from buildings import UNLOADED, Draft, E, analysed, basis_of, grid_frame
from probes import carried

LOADS = UNLOADED | {"imposed_kPa": 5, "balconies_kPa": 5}
WAFFLE = RibPattern(span="both", spacing=0.8, topping=0.1)


def ribbed(draft, pattern):
    building = draft.build()
    slabs = (with_ribs(s, pattern, building) if s.thickness > 0.2 else s for s in building.slabs)
    return replace(building, slabs=tuple(slabs))


def on_two_walls():
    """5 m between walls. Ribs of 150 at 650 mm, 300 mm deep with a 70 mm topping."""
    draft = Draft()
    for x in (0, 5):
        draft.wall([(x, 0), (x, 8.1)], thickness=0.2)
    draft.slab((0, 0, 5, 8.1), thickness=0.3)
    return ribbed(draft, RibPattern(span="x", solid=0.1))


def with_balconies():
    draft = grid_frame((0, 5.5, 11), (0, 6), slab=0.3, beam=(0.3, 0.6))
    draft.slab((0, 6, 5.5, 7.5), thickness=0.18)
    draft.slab((11, 0, 12.5, 6), thickness=0.18)
    return ribbed(draft, RibPattern(span="x"))


def coffered_up_to_its_beams():
    draft = grid_frame((0, 6), (0, 6), slab=0.3, beam=(0.3, 0.6), column=(0.3, 0.3))
    return ribbed(draft, RibPattern(span="both", spacing=0.73125, solid=0))


def flat_waffle(**changes):
    draft = grid_frame((0, 7, 14), (0, 7), column=(0.5, 0.5), beam=None, slab=None)
    draft.slab((-0.25, -0.25, 14.25, 7.25), thickness=0.4)
    return ribbed(draft, replace(WAFFLE, **changes))


@pytest.fixture(
    scope="module", params=[on_two_walls, with_balconies, coffered_up_to_its_beams, flat_waffle]
)
def floor(request, designed):
    return designed(request.param(), loads=LOADS)


def test_it_passes_and_its_formulas_give_the_recorded_values(floor):
    assert not floor.failures()
    assert {verdict.status for verdict in floor.verdicts.values()} == {"pass"}
    for check in floor.checks(""):
        sides = check.rule.demand, check.rule.capacity
        found = [eval(side, {"sqrt": math.sqrt}, dict(check.inputs)) for side in sides]
        assert found == pytest.approx([check.demand, check.capacity]), check.rule.name


def test_no_bar_lies_in_a_void(floor):
    for slab in (s for cage in floor.cages for s in cage.deck.slabs if s.ribs):
        for bar in floor.bars:
            low = bar.path[:, 2] < slab.top - slab.ribs.topping
            for first in np.flatnonzero(low[:-1] | low[1:]):
                legs = shapely.multipoints(bar.paths[:, first : first + 2, :2])
                assert not slab.ribs.voids.dwithin(shapely.convex_hull(legs), 0.025).any(), bar.role


def test_a_simple_span_by_hand(designed):
    result = designed(on_two_walls(), loads=LOADS)
    [demand] = result.demands.decks
    [slab] = demand.raster.deck.slabs
    # Twelve rows of two voids, 0.5 m wide and 4.45 m long in all, between 4.6 m of ribs.
    assert slab.void_volume == pytest.approx(12 * 0.5 * 4.45 * 0.23)
    g = 25 * (0.3 - 0.23 * 12 * 0.5 * 4.45 / (7.65 * 4.6))
    middle = demand.raster.slab.shape[1] // 2
    assert demand.moments[BOTTOM, 0, :, middle].max() == pytest.approx(
        (1.35 * g + 1.5 * 5) * 5**2 / 8, rel=0.02
    )
    centroid = (0.65 * 0.07 * 0.035 + 0.15 * 0.23 * 0.185) / (0.65 * 0.07 + 0.15 * 0.23)
    inertia = 0.65 * 0.07**3 / 12 + 0.65 * 0.07 * (centroid - 0.035) ** 2
    inertia += 0.15 * 0.23**3 / 12 + 0.15 * 0.23 * (0.185 - centroid) ** 2
    sag = 5 * (g + 0.3 * 5) * 0.65 * 5**4 / (384 * E * inertia)
    at_face = 3.2 * 0.1 / 5  # of the sag, 0.1 m from the wall's middle
    assert demand.sag[:, middle].max() == pytest.approx(sag * (1 - at_face), rel=0.03)
    [shear] = result.checks("Shear in a rib: without")
    assert shear.inputs["b_w"] == pytest.approx(150)
    at_d = (1.35 * g + 1.5 * 5) * 0.65 * (2.4 - 0.255)
    assert at_d < 0.65 * demand.shear[0, :, middle].max() < 1.2 * at_d


@pytest.mark.parametrize(("q", "rule"), [(2, "crushing"), (10, "struts")])
def test_the_struts_take_the_shear_at_the_face(designed, q, rule):
    """By statics, over half the clear span of 4.8 m. At d from the face it is 11% less."""
    result = designed(on_two_walls(), loads=LOADS | {"imposed_kPa": q})
    g = 25 * (0.3 - 0.23 * 12 * 0.5 * 4.45 / (7.65 * 4.6))
    at_face = (1.35 * g + 1.5 * q) * 0.65 * 2.4
    [strut], [beyond] = (
        result.checks(f"Shear in a rib: {name}") for name in (rule, "links" if q > 5 else "without")
    )
    along = result.demands.decks[0].face_shear[0]
    assert at_face < 0.65 * along[:, along.shape[1] // 2].max() < min(1.1 * at_face, strut.demand)
    assert strut.demand - beyond.demand > 0.8 * at_face * 0.255 / 2.4


def test_a_wall_beside_the_support_loads_the_struts(designed):
    """It stands within d of the face, and its share by the lever rule is in the shear there."""
    wall = {"line": [(0.3, 0.3), (0.3, 7.8)], "permanent_kN_m": 100}
    checks = designed(on_two_walls(), loads=LOADS | {"line": [wall]}).checks("Shear in a rib")
    found = max(check.demand for check in checks if "6.2.1(8)" in check.rule.clause)
    g = 25 * (0.3 - 0.23 * 12 * 0.5 * 4.45 / (7.65 * 4.6))
    at_face = 0.65 * ((1.35 * g + 1.5 * 5) * 2.4 + 1.35 * 100 * 4.7 / 5)
    assert at_face < found < 1.1 * at_face


def test_the_frame_carries_the_ribbed_weight_and_the_blocks():
    def weight(pattern):
        building = ribbed(grid_frame((0, 5), (0, 6), slab=0.3), pattern)
        return carried(analysed(building, loads=UNLOADED), "G")[2], building.slabs[0].void_volume

    solid, _ = weight(RibPattern(solid=3))
    (empty, voids), (filled, _) = weight(RibPattern()), weight(RibPattern(blocks=7))
    assert voids == pytest.approx(8 * 0.5 * 4.2 * 0.23)
    assert (solid - empty, filled - empty) == pytest.approx((25 * voids, 7 * voids))


def test_one_way_ribs_load_the_beams_at_their_ends():
    building = ribbed(grid_frame((0, 5), (0, 6), slab=0.3), RibPattern(span="x"))
    parts = [c for c in floors(building)[0].catchments if c.slab]
    at_ends = sum(c.region.area for c in parts if c.carrier.member.id.startswith("Y"))
    assert at_ends > 0.9 * building.slabs[0].outline.area


def test_a_balcony_beside_the_ribs_twists_its_beam():
    twisted = {c.carrier.member.id for c in floors(with_balconies())[0].catchments if c.twists}
    assert twisted == {"X01.0"}


def test_what_is_taken_away_is_missed(designed):
    result = designed(on_two_walls(), loads=LOADS | {"imposed_kPa": 10})
    assert result.checks("Shear in a rib: links") and not result.failures()
    [cage] = result.cages

    def without(**changes):
        return result.failures([replace(cage, layout=replace(cage.layout, **changes))])

    assert without(rib_links=()) == {"Shear in a rib: without links"}
    single = tuple(replace(group, abreast=1) for group in cage.layout.groups)
    assert "Bending: bottom bars along x" in without(groups=single)
    bottom = tuple(group for group in cage.layout.groups if group.face == BOTTOM)
    assert "Bending of the topping" in without(groups=bottom)


def test_the_rules_of_geometry(designed):
    """EN 1992-1-1 5.3.1(6): 1600 > 1500 mm; 70 < 1520 / 10 mm; 380 > 4 × 80 mm."""
    draft = grid_frame((0, 5), (0, 7), slab=0.45, beam=(0.3, 0.7))
    result = designed(ribbed(draft, RibPattern(width=0.08, spacing=1.6)))
    assert result.failures() >= {"Spacing of ribs", "Thickness of the topping", "Depth of ribs"}
    with pytest.raises(Refusal, match="no voids"):
        ribbed(draft, RibPattern(topping=0.5))


def test_ribs_that_an_opening_cuts_are_not_left_to_hang_on_the_topping(designed):
    draft = grid_frame((0, 5), (0, 7), slab=None)
    draft.slab(shapely.box(0, 0, 5, 7) - shapely.box(2, 2.7, 3, 4.3), thickness=0.3)
    [verdict] = designed(ribbed(draft, RibPattern(span="x")), loads=LOADS).verdicts.values()
    assert verdict.status != "pass" and "opening cuts its ribs" in verdict.gaps[0]


def test_a_wall_between_ribs_bends_the_topping_across_them(designed):
    def ratio(kN_m):
        wall = {"line": [(0.5, 4.05), (4.5, 4.05)], "permanent_kN_m": kN_m}
        result = designed(on_two_walls(), loads=LOADS | {"line": [wall]})
        return result.checks("Bending of the topping across")[0].ratio

    assert ratio(5) < 1 < ratio(60)


def test_a_column_needs_a_solid_head(designed):
    assert "Solid head round a column" in designed(flat_waffle(head=0.1)).failures()


def test_skew_ribs_are_not_designed(designed):
    building = ribbed(grid_frame((0, 5), (0, 6), slab=0.3), RibPattern())
    [slab] = building.slabs
    skew = replace(slab, ribs=replace(slab.ribs, angle=0.3))
    [verdict] = designed(replace(building, slabs=(skew,))).verdicts.values()
    assert verdict.status == "not-designed" and "skew" in verdict.gaps[0]


@pytest.mark.parametrize("hogging", [False, True])
@pytest.mark.parametrize("area", [2.0, 30.0])
def test_a_cracked_tee_against_thin_layers(hogging, area):
    z = (np.arange(30_000) + 0.5) / 100
    width = np.where((300 - z if hogging else z) < 60, 1.0, 0.2) / 100
    x, inertia = ribs.Tee.of(300, 60, 0.2, hogging).cracked(np.array(area), np.array(260.0))
    assert (width * (x - z).clip(0)).sum() == pytest.approx(area * (260 - x), rel=1e-4)
    layers = (width * (x - z).clip(0) ** 2).sum() + area * (260 - x) ** 2
    assert inertia == pytest.approx(layers, rel=1e-4)


def test_the_strengths_of_a_rib_by_hand():
    """150 mm wide at 600 mm, d = 260 mm, 2Ø16, C25/30 and B500: EN 1992-1-1 6.1 and 6.2."""
    basis, building = basis_of(), on_two_walls()
    concrete, steel, A_s = basis.concrete(building.slabs[0].material), basis.steel, 402 / 600
    force = 402 * 434.8
    for hogging, width in ((False, 600), (True, 150)):
        x = force / (0.81 * width * 25 / 1.5)
        found = ribs.moment_resistance(
            A_s, 260, ribs.Tee.of(300, 70, 0.25, hogging), concrete, steel
        )
        assert 600 * found == pytest.approx(force * (260 - 0.416 * x), rel=5e-3)
    k, rho = 1 + math.sqrt(200 / 260), 402 / (150 * 260)
    V_Rd_c = 0.12 * k * (100 * rho * 25) ** (1 / 3) * 150 * 260
    assert 600 * ribs.concrete_shear(A_s, 260, 0.25, concrete) == pytest.approx(V_Rd_c)
    assert ribs.link_shear(100 / 175, 260, steel) == pytest.approx(
        100 / 175 * 234 * 434.8 * 2, rel=1e-3
    )
    assert ribs.strut_shear(260, 150, concrete) == pytest.approx(150 * 234 * 0.54 * 25 / 1.5 / 2.5)
