"""One pad, against a published example and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from armatura.design import ec7
from armatura.design.members.footings.actions import Actions, Situation
from armatura.design.members.footings.blocks import Block
from armatura.design.members.footings.choose import choose_meshes
from armatura.design.members.footings.contact import cells, rigid_contact
from armatura.design.members.footings.demands import Loading
from armatura.design.members.footings.ground import sliding
from armatura.design.members.footings.loads import Load
from armatura.design.members.footings.pads import pad_flexure
from armatura.design.members.footings.punching import Punching
from armatura.design.members.footings.verify import concrete_checks
from armatura.design.members.meshes import BOTTOM, TOP
from armatura.model.building import Column, Footing, Material
from armatura.model.sections import Section
from buildings import basis_of

SQUARE = Section.rectangle(0.4, 0.4)


def loaded(sides, depth, columns, form="pad", section=SQUARE, **soil):
    """`columns` gives the action (Fx, Fy, Fz, Mx, My, Mz) of a 400 mm column at each place."""
    outline = shapely.box(*-np.divide(sides, 2), *np.divide(sides, 2))
    more = {"storey": -1, "material": Material(fck=30)}
    footing = Footing(id="F", form=form, outline=outline, top=0, depth=depth, **more)
    loads, none = [], np.zeros((1, 6))
    for at in columns:
        column = Column(id=f"C{at}", foot=(*at, 0), head=(*at, 3), section=section, **more)
        loads.append(Load(column, column.footprint, np.array(column.foot, float), none, none))
    forces = np.array([list(columns.values())], float)
    actions = Actions(("ULS",), np.array([Situation.ULTIMATE]), forces, np.ones(1))
    return Loading(Block((footing,), outline, tuple(loads)), actions, basis_of(soil=soil))


def named(checks):
    return {check.rule.name: check for check in checks}


def test_a_published_pad():
    """The example of "Basic Steps for foundation design" (scribd.com/document/362837346).

    It is 2.9 m square under 1815 kN, with d = 452 mm, and rounds the pressure to 216 kPa.
    """
    loading = loaded((2.9, 2.9), 0.5, {(0, 0): (0, 0, -1815, 0, 0, 0)})
    block, actions, contact = loading.block, loading.actions, loading.solve()[0]
    net = contact.pressure - 12.5
    assert net == approx(216, rel=2e-3)
    assert 2.9 * pad_flexure(block, actions, net, 0.452).moments[BOTTOM][0].value == approx(
        490, 3e-3
    )
    *_, basic = Punching(block, actions, contact, net).perimeters(block.stems[0], 0.452)
    assert (basic.u, basic.V, basic.flow / 452) == approx((7.28, 915.84, 0.28), rel=0.01)


def test_bars_shear_and_punching_by_hand():
    """With p = 215.8 kPa and a 1.25 m overhang, M = p·a²/2 and V = p·(a − d).

    Punching is least safe at a = 0.75 d or d, by EN 1992-1-1 Eq. (6.48) to (6.50).
    """
    loading = loaded((2.9, 2.9), 0.6, {(0, 0): (0, 0, -1815, 0, 0, 0)})
    cage, p = choose_meshes(loading, loading.basis), 1815 / 2.9**2
    checks = list(concrete_checks(cage, loading))
    assert all(check.passes for check in checks)
    assert {layer.face for layer in cage.layers} == {BOTTOM}
    for layer in cage.layers:
        needed = p * 1.25**2 / 2 * 1e6 / (434.8 * 0.98 * cage.d(layer))
        assert needed <= layer.area <= 1.25 * needed
    assert named(checks)["Shear"].demand == approx(p * (1.25 - 0.525))
    d = np.mean([cage.d(layer) for layer in cage.layers])
    a = np.linspace(0.2, 2, 200) * 0.525
    v_Ed = (1815 - p * (0.16 + 1.6 * a + np.pi * a**2)) / (1.6 + 2 * np.pi * a) / d
    v_min = 0.035 * (1 + (200 / d) ** 0.5) ** 1.5 * 30**0.5
    assert named(checks)["Punching"].ratio == approx((v_Ed / (v_min * 1.05 / a)).max(), rel=0.02)
    assert named(checks)["Punching at the face"].demand == approx(1815 / 1.6 / d, rel=1e-3)


def test_all_the_load_of_a_round_column_punches_at_its_face():
    loading = loaded((2.9, 2.9), 0.6, {(0, 0): (0, 0, -1815, 0, 0, 0)}, section=Section.circle(0.5))
    face = loading.perimeters[0]
    assert (face.a, face.u, face.V) == approx((0, np.pi * 0.5, 1815), rel=0.01)


def test_a_wall_that_crosses_a_gap_loads_only_the_concrete():
    """It bears on both arms of a U, 1 m wide. Stiff, the U has a uniform 400 / 14 kPa, and each arm
    is a cantilever from the wall."""
    whole = loaded((6, 5), 1.0, {(0, 0): (0, 0, -400, 0, 0, 0)}, "raft", allowable_kPa=20)
    outline = whole.block.outline - shapely.box(-2, -1.5, 2, 3)
    y = outline.centroid.y
    seat = outline & shapely.box(-3, y - 0.1, 3, y + 0.1)
    wall = replace(whole.block.loads[0], region=seat, point=np.array([0, y, 0]))
    loading = replace(whole, block=replace(whole.block, outline=outline, loads=(wall,)))
    assert shapely.intersects_xy(seat, wall.spread[0]).all()
    face = loading.perimeters[0]
    assert (face.a, face.V) == approx((0, 400))
    sagging = loading.flexure.moments[BOTTOM][1].value
    assert sagging == approx(400 / 14 * (2.5 - y - 0.1) ** 2 / 2, rel=0.1)


@pytest.mark.parametrize("e", [0.2, 0.5, 0.9])
def test_pressure_follows_the_middle_third_rule(e):
    points, areas = cells(np.array([3.0, 2.0]), 60)
    contact = rigid_contact(points, areas, np.array([[600, 600 * e, 0]]))
    x, length = points[:, 0], 3 * (1.5 - e)
    triangle = (2 * 600 / (2 * length) * (x - 1.5 + length) / length).clip(0)
    expected = 100 * (1 + 12 * e * x / 9) if e <= 0.5 else triangle
    assert contact.pressure[0] == approx(expected, abs=0.5)


def test_no_pressure_holds_a_pad_that_lifts_or_topples():
    loads = np.array([[-10.0, 0, 0], [600, 600 * 1.6, 0], [600, 0, 0]])
    assert rigid_contact(*cells(np.array([3.0, 2.0]), 30), loads).stands.tolist() == [0, 0, 1]


def test_an_eccentric_pad_bears_on_its_effective_area():
    """By EN 1997-1 Annex D, with the column's offset, and its shear on the pad's depth."""
    loading = loaded((3, 2), 0.6, {(0.3, 0): (50, 0, -800, 89, 100, 0)})
    N = 800 + 25 * 0.6 * 6
    M_x, M_y = 800 * 0.3 + 100 + 50 * 0.6, 89
    checks = named(loading.soil_checks)
    assert checks["Bearing"].demand == approx(N / ((3 - 2 * M_x / N) * (2 - 2 * M_y / N)))
    assert checks["Overturning"].ratio == approx(M_x / N / (3 / 3))
    total = np.array([[50.0, 0, -N, 0, 0, 0]])
    check = sliding(total, loading.actions, loading.basis.settings.soil, [])
    assert check.capacity == approx(N * 0.57735 / 1.1, rel=1e-5)


def test_a_pulled_pad_needs_its_weight_and_top_bars():
    loading = loaded((2, 2), 0.6, {(0, 0): (0, 0, 50, 0, 0, 0)})
    assert named(loading.soil_checks)["Uplift"].ratio == approx(50 / (0.9 * 60))
    assert TOP in {layer.face for layer in choose_meshes(loading, loading.basis).layers}


def test_a_long_strip_is_a_beam_on_springs():
    """Hetényi's infinite beam: p = Pλ/2b under the load, and M = P/4λ·e^-λx·(cos λx − sin λx)."""
    loading = loaded((24, 0.8), 0.5, {(0, 0): (0, 0, -300, 0, 0, 0)}, "strip")
    EI = 0.5 * 22e6 * 3.8**0.3 * 0.8 * 0.5**3 / 12
    decay = (24_000 * 0.8 / (4 * EI)) ** 0.25
    assert loading.pressures.peaks.max() - 12.5 == approx(300 * decay / 1.6, rel=0.02)
    x = 0.2 * decay
    sagging, hogging = (0.8 * face[0].value for face in loading.flexure.moments)
    # Beside a column a plate bends more than its mean, which is the beam's moment at the face.
    assert np.exp(-x) * (np.cos(x) - np.sin(x)) < sagging / (300 / (4 * decay)) < 1
    assert hogging == approx(0.2079 * 300 / (4 * decay), rel=0.05)


def test_a_shared_pad_hogs_between_its_columns():
    """Stiff, it has a uniform 200 kN/m, so M = 500·2 − 200·2.5²/2 and V = 200·(1.8 − d)."""
    down = (0, 0, -500, 0, 0, 0)
    loading = loaded((5, 1.5), 1.0, {(-2, 0): down, (2, 0): down}, allowable_kPa=20)
    assert 1.5 * loading.flexure.moments[TOP][0].value == approx(375, rel=0.04)
    assert 1 <= 1.5 * loading.flexure.shears[0].value / (200 * (1.8 - 0.925)) < 1.3


def test_a_raft_that_lifts_is_held_by_pressure_alone():
    """Stiff, with e = 1.4 m in 6 m, it bears on a triangle 3·(3 − 1.4) m long."""
    N = 400 + 25 * 1.2 * 24
    loading = loaded((6, 4), 1.2, {(0, 0): (0, 0, -400, 0, 1.4 * N, 0)}, "raft", allowable_kPa=20)
    points, areas, [pressure], stands = loading.solve()[0]
    assert stands.all()
    assert (pressure @ areas, pressure * areas @ points[:, 0]) == approx((N, 1.4 * N))
    assert pressure == approx((2 * N / (4 * 4.8**2) * (points[:, 0] + 1.8)).clip(0), abs=1.5)


def test_the_factors_of_eurocode_8():
    """EN 1998-1 4.4.2.6(2) and (4), and EN 1998-5 5.4.1.2(6)."""
    factors = [ec7.capacity_factor(*pair) for pair in ((1.5, 3), (1.5, 3.9), (9, 3.9), (0.8, 3))]
    assert factors == approx([1.5, 1.8, 3.9, 1.0])
    assert [ec7.tie_force(g, 0.2, 1.25, 1000) for g in "ABCD"] == approx([0, 75, 100, 150])


def test_a_large_raft_keeps_the_peak_under_a_column():
    """Far from the edges the size cannot matter, so a small raft with fine cells is the measure."""
    small, large = (
        loaded((side, side), 0.6, {(0.6, 0.6): (0, 0, -2000, 0, 0, 0)}, "raft").flexure
        for side in (10, 26)
    )
    assert large.moments[BOTTOM][0].value == approx(small.moments[BOTTOM][0].value, rel=0.06)
    assert large.shears[0].value > 0.9 * small.shears[0].value


@pytest.mark.parametrize(
    ("at", "faces", "turn", "beta"),
    [((2.8, 0), 1.2, np.pi, 1.4), ((2.8, 2.8), 0.8, np.pi / 2, 1.5), ((2, 2), 2.4, np.pi / 2, 1.5)],
)
def test_a_column_by_the_edge_of_a_raft(at, faces, turn, beta):
    """Perimeters of EN 1992-1-1 Figure 6.15, and β of Figure 6.21N."""
    down = (0, 0, -500, 0, 0, 0)
    loading = loaded((6, 6), 0.6, {at: down, (-at[0], -at[1]): down}, "raft")
    basic = max(loading.perimeters, key=lambda perimeter: perimeter.a)
    assert basic.u == approx(faces + turn * basic.a, rel=2e-3)
    assert basic.flow == approx(beta * basic.V / basic.u)


def test_a_raft_bears_the_loads_of_the_floor_that_it_is():
    raft, strip = (
        loaded((4, 4), 0.6, {(0, 0): (0, 0, -900, 0, 0, 0)}, form) for form in ("raft", "strip")
    )
    use = raft.basis.settings.loads
    more = named(raft.soil_checks)["Bearing"].demand - named(strip.soil_checks)["Bearing"].demand
    assert more == approx(1.35 * (use.finishes_kPa + use.partitions_kPa) + 1.5 * 2.0)
