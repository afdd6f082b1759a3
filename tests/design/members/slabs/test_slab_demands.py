"""Expected values are the statics of beams, which a wide one-way slab follows."""

import numpy as np
import pytest
import shapely

from armatura.design.members.meshes import BOTTOM, TOP
from armatura.design.members.slabs import design_slabs, steel_beside
from buildings import UNLOADED, Draft, E, analysed, grid_frame, moved

LOADS = UNLOADED | {"imposed_kPa": 5, "balconies_kPa": 5}
G, Q = 1.35 * 25 * 0.2, 1.5 * 5  # kPa


def on_walls(xs, width=14.0, overhang=0.0):
    draft = Draft()
    for x in xs:
        draft.wall([(x, 0), (x, width)], thickness=0.2)
    draft.slab((xs[0], 0, xs[-1] + overhang, width), thickness=0.2, id="S")
    return draft


def demand_of(draft, **tables):
    (demand,) = design_slabs(analysed(draft.build(), **tables))[0].decks
    return demand


def middle_row(values):
    return values[..., values.shape[-1] // 2]


def test_a_one_way_slab():
    demand = demand_of(on_walls((0, 4)), loads=LOADS)
    sagging, hogging = middle_row(demand.moments[:, 0])
    assert sagging.max() == pytest.approx((G + Q) * 4**2 / 8, rel=0.02)
    assert hogging[0] == pytest.approx(0.25 * demand.moments[BOTTOM, 0].max())  # 9.3.1.2(2)
    at_d = (G + Q) * (2 - 0.1 - 0.17)
    assert at_d < middle_row(demand.shear[0]).max() < 1.2 * at_d


def test_two_spans_take_the_worst_pattern_and_the_moment_at_the_face():
    sagging, hogging = middle_row(demand_of(on_walls((0, 4, 8)), loads=LOADS).moments[:, 0])
    end_reaction = 3 / 8 * G * 4 + 7 / 16 * Q * 4  # with one span's imposed load
    assert sagging.max() == pytest.approx(end_reaction**2 / (2 * (G + Q)), rel=0.02)
    at_face = (G + Q) * (3.9**2 / 2 - 3 / 8 * 4 * 3.9)
    assert hogging.max() == pytest.approx(at_face, rel=0.03)
    everywhere = demand_of(on_walls((0, 4, 8)), loads=LOADS | {"pattern": False})
    assert middle_row(everywhere.moments[BOTTOM, 0]).max() == pytest.approx(
        9 / 128 * (G + Q) * 4**2, rel=0.02
    )


@pytest.mark.parametrize("degrees", [20, 45])
def test_bars_along_x_and_y_resist_the_moments_of_skew_spans(degrees):
    """Square to the walls, bars give m_x·cos² + m_y·sin²: Johansen's yield criterion."""
    angle = np.radians(degrees)
    (demand,) = design_slabs(analysed(moved(on_walls((0, 4, 8)).build(), angle), loads=LOADS))[
        0
    ].decks
    cos, sin, raster = np.cos(angle), np.sin(angle), demand.raster
    along, across = np.moveaxis(raster.centres @ np.array([[cos, -sin], [sin, cos]]), -1, 0)
    middle = raster.inside & (np.abs(across - 7) < 1)
    sagging, hogging = demand.moments[:, 0] * cos**2 + demand.moments[:, 1] * sin**2
    span = (3 / 8 * G * 4 + 7 / 16 * Q * 4) ** 2 / (2 * (G + Q))
    at_face = (G + Q) * (3.9**2 / 2 - 3 / 8 * 4 * 3.9)
    assert sagging[middle].max() > 0.98 * span
    assert hogging[middle & raster.at_face & (np.abs(along - 4) < 1)].min() > 0.97 * at_face
    assert hogging[middle & raster.at_face & (along < 1)].min() > 0.25 * 0.98 * span
    assert np.hypot(*demand.shear)[middle].max() > (G + Q) * (5 / 8 * 4 - 0.1 - 0.17)


def test_a_balcony_with_a_parapet():
    parapet = {"line": [(5.5, 0), (5.5, 14)], "permanent_kN_m": 4}
    demand = demand_of(on_walls((0, 4), overhang=1.6), loads=LOADS | {"line": [parapet]})
    at_wall = (G + Q) * 1.6**2 / 2 + 1.35 * 4 * 1.5
    inner_face = at_wall * 3.9 / 4 - G * 0.1 * 3.9 / 2  # with no imposed load on the span
    assert middle_row(demand.moments[TOP, 0]).max() == pytest.approx(inner_face, rel=0.02)


def test_the_sag_of_an_uncracked_slab(designed):
    """5wL⁴/384D with creep, and a little more for shrinkage."""
    (check,) = designed(on_walls((0, 3), 12), loads=UNLOADED).checks("Deflection")
    elastic = 1000 * 5 * 5 * 3**4 / (384 * E * 0.2**3 / 12 / 0.96)
    assert check.inputs["e_elastic"] == pytest.approx(elastic, rel=0.12)  # it is from the faces
    assert 3.5 < check.inputs["k_long"] < 6


def test_shallow_beams_leave_more_to_the_slab():
    deep, shallow = (
        demand_of(grid_frame((0, 5), (0, 5), beam=(0.3, h), slab=0.2)).moments[BOTTOM].max()
        for h in (0.9, 0.3)
    )
    assert shallow > 1.4 * deep


def test_the_slab_carries_what_the_frame_was_given():
    draft = grid_frame((0, 5, 9), (0, 4), slab=None)
    hole = shapely.box(1, 1, 3, 3)
    draft.slab(shapely.box(0, -1.5, 9, 4).difference(hole))
    draft.weight("stair", hole, 0, 30)
    draft.infill((6, 1), (8, 3), on=0)
    loads = {
        "self_weight": ["slab", "beam"],
        "snow": {"sk_kPa": 1},
        "point": [{"storeys": [1], "at": (7, 1), "imposed_kN": 12}],
    }
    analysis = analysed(draft.build(), loads=loads)
    (demand,) = design_slabs(analysis)[0].decks
    by_case = dict(zip(analysis.combinations.cases, -analysis.applied[:, 2], strict=True))
    imposed = sum(force for name, force in by_case.items() if name.startswith("Q"))
    found = [*demand.reactions[:2], demand.reactions[2:].sum()]
    assert found == pytest.approx([by_case["G"], by_case["snow"], imposed], rel=1e-5)


def test_alike_floors_are_solved_once():
    demands = design_slabs(analysed(grid_frame(heights=(3,) * 5).build()))[0]
    assert sorted(len(demand.decks) for demand in demands.decks) == [1, 4]  # the roof differs


def test_a_cantilever_below_a_step_is_not_passed(designed):
    draft = grid_frame()
    draft.slab((0.3, -1.5, 4.7, 0), top=2.85, id="balcony")
    verdicts = designed(draft).verdicts
    assert verdicts["S.0"].status == "pass"
    assert "cantilever" in verdicts["balcony"].gaps[0]


def test_a_slab_that_is_too_thin_for_its_span_fails(designed):
    assert "Deflection: long-term sag" in designed(on_walls((0, 8), 6)).failures()


def test_the_steel_beside_a_beam(designed):
    result = designed(grid_frame((0, 5, 10), (0, 4, 8)))
    beam = result.demands.analysis.frame.building.members["X01.0"]
    counted = sum(
        np.pi * bar.shape.diameter**2 / 4
        for bar in result.bars
        for path in bar.paths
        if path[:, 0].min() < 4.5 < path[:, 0].max() and abs(path[0, 1] - 4) <= 0.125 + 0.6
    )
    assert counted > 300
    assert steel_beside(result.cages, beam, (4.5, 4), 0.6) == pytest.approx(counted)


def test_a_slab_sags_from_both_of_its_supports():
    """It lies between clamped, q·l⁴/384D, and hinged, however much a secondary beam sags."""
    draft = grid_frame((0, 8, 16), (0, 8), beam=(0.3, 0.9), slab=0.16)
    for x in (4, 12):
        draft.beam((x, 0), (x, 8), size=(0.25, 0.5))
    demand = demand_of(draft, loads=UNLOADED)
    clamped = 25 * 0.16 * 4**4 / (384 * E * 0.16**3 / 12)
    assert clamped < middle_row(demand.sag).max() < 5 * clamped
