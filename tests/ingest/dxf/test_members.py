"""Members added to the drafter's frame. The expected figures are those that each is drawn from."""

import math
from collections import Counter
from itertools import pairwise, product

import pytest

from drafter import BEAM_SIZES, SLAB_AREA, XS, YS, Drafter, beam_sizes, slab_area, warnings
from ifc_model import rectangle


@pytest.fixture
def plan():
    return Drafter("greek", "cm").frame()


def test_a_skew_beam_to_a_round_column(plan, drawn):
    plan.circle("column", (13.0, 2.0), 0.2)
    plan.text("K10 %%c40", (13.7, 2.3))
    plan.beam((9.35, 0.08), (12.83, 1.91), (0.25, 0.7))
    building = drawn(plan)
    (round_one,) = (c for c in building.columns if c.section.shape == "circle")
    (skew,) = (beam for beam in building.beams if round_one.id in beam.supports)
    assert round_one.section.b == 0.4
    assert (skew.section.b, skew.section.h) == (0.25, 0.7)
    assert all(skew.supports)
    assert not warnings(building)


@pytest.mark.parametrize("exploded", [False, True])
def test_a_curved_beam_closes_a_bay(exploded, plan, drawn):
    for radius in (2.075, 2.325):
        if exploded:
            turns = [math.radians(angle) for angle in range(-90, 91, 6)]
            points = [(9.2 + radius * math.cos(a), 2.2 + radius * math.sin(a)) for a in turns]
            for start, end in pairwise(points):
                plan.line("beam", start, end)
        else:
            plan.space.add_arc(
                plan.at((9.2, 2.2)), radius * 100, -90, 90, dxfattribs=plan.on("beam")
            )
    plan.text("Δ20 25/65", (11.8, 2.2), 90)
    plan.text("h=16", (10.3, 2.2))
    building = drawn(plan)
    chords = [beam for beam in building.beams if beam.section.h == 0.65]
    assert sum(beam.length for beam in chords) == pytest.approx(math.pi * 2.2, rel=0.03)
    half_disc = math.pi * 2.075**2 / 2 - 0.15 * 2 * 2.075
    assert slab_area(building) - SLAB_AREA == pytest.approx(half_disc, rel=0.06)
    assert not [notice for notice in building.notices if notice.severity == "error"]


def test_a_narrow_gap_between_two_beams_is_no_third_beam(drawn):
    plan = Drafter().frame(labels=False)
    for x in (6.5, 7.0):
        plan.beam((x, 0.125), (x, 4.275), (0.3, 0), label=False)
    short = [b for b in drawn(plan).beams if 6 < b.start[0] == b.end[0] < 8]
    assert sorted((beam.start[0], beam.section.b) for beam in short) == [(6.5, 0.3), (7.0, 0.3)]


@pytest.mark.parametrize("style", ["two rings", "open faces"])
def test_a_core_is_hollow_and_has_its_legs(style, plan, drawn):
    outer, inner = rectangle(2.4, 5.5, 4.4, 7.5), rectangle(2.65, 5.75, 4.15, 7.25)
    for ring in (outer, inner):
        if style == "two rings":
            plan.outline("wall", ring)
        else:
            for start, end in pairwise(ring):
                plan.line("wall", start, end)
    building = drawn(plan)
    (core,) = building.walls
    assert len(building.columns) == 9
    assert [leg.thickness for leg in core.legs] == [0.25] * (3 if style == "open faces" else 4)


def test_an_outline_that_a_beam_breaks_is_closed_and_a_lone_line_is_reported(plan, drawn):
    corners = rectangle(6, 6, 8, 6.25)
    for start, end in pairwise([(7.15, 6), *corners[1:], corners[0], (6.85, 6)]):
        plan.line("column", start, end)
    lone = plan.line("column", (1, 7), (3, 8))
    building = drawn(plan)
    assert [wall.outline.area for wall in building.walls] == [pytest.approx(2 * 0.25)]
    assert lone.dxf.handle in warnings(building)["outline-not-closed"].message


def test_a_footing_square_on_the_column_layer_is_no_column(plan, drawn):
    for x, y in product(XS, YS):
        plan.outline("column", rectangle(x - 0.6, y - 0.6, x + 0.6, y + 0.6))
    assert {(c.section.b, c.section.h) for c in drawn(plan).columns} == {(0.3, 0.5)}


def test_a_legend_swatch_is_left_out_with_a_warning(plan, drawn):
    plan.column(12.0, -1.5)
    building = drawn(plan)
    assert len(building.columns) == 9
    assert "at (1200, -150)" in warnings(building)["stray-outline"].message


@pytest.mark.parametrize("layer", ["beam", "17"])
def test_a_balcony_is_what_its_edge_and_the_beams_enclose(layer, plan, drawn):
    plan.outline(layer, [(0.5, 9.525), (0.5, 11.025), (4.5, 11.025), (4.5, 9.525)], close=False)
    plan.text("Π9 h=18", (1.5, 10.4))
    (balcony,) = (slab for slab in drawn(plan).slabs if slab.thickness == 0.18)
    assert balcony.outline.area == pytest.approx(4 * 1.5)


def test_a_cross_is_a_void_but_crossing_bars_are_not(plan, drawn):
    plan.outline("17", rectangle(6, 5, 7, 6.5))
    for start, end in (
        ((6, 5), (7, 6.5)),
        ((6, 6.5), (7, 5)),
        ((1, 7), (4, 7)),
        ((2.5, 5), (2.5, 9)),
    ):
        plan.line("17", start, end)
    assert slab_area(drawn(plan)) == pytest.approx(SLAB_AREA - 1.5)


def test_a_flat_slab_is_its_outline(drawn):
    plan = Drafter("spanish", "m")
    for x, y in product(XS, YS):
        plan.column(x, y)
    plan.outline("slab", rectangle(-0.5, -0.5, 9.7, 9.9))
    plan.text("e=25", (2, 2))
    building = drawn(plan)
    assert slab_area(building) == pytest.approx(10.2 * 10.4 - 9 * 0.15)
    assert {slab.thickness for slab in building.slabs} == {0.25}


def test_masonry_is_a_load_on_the_floor_that_it_stands_on(plan, drawn):
    for y in (6.0, 6.2):
        plan.line("ΤΟΙΧΟΙ", (0.5, y), (4.5, y))
    plan.line("ΠΟΡΤΕΣ", (4.5, 6.0), (4.5, 6.8))
    building = drawn(plan, heights=(3.0, 3.0))
    upper = [weight for weight in building.weights if weight.storey == 0]
    # 4 m long, 200 mm thick, up to the slab, at the 15 kN/m³ that is taken for masonry
    assert [weight.force for weight in upper] == [pytest.approx(4 * 0.2 * (3 - 0.16) * 15)]
    assert "masonry" in warnings(building)["wall-layer-guessed"].message


def test_a_label_that_contradicts_the_drawing_names_its_member(plan, drawn):
    texts = {text.dxf.text: text for text in plan.space.query("TEXT")}
    texts["Δ10 25/50"].dxf.text, texts["K5 30/50"].dxf.text = "Δ10 35/45", "K5 40/40"
    building = drawn(plan)
    assert warnings(building)["label-conflict"].members == ("B1-A1-B1", "C1-B2")
    beam = building.members["B1-A1-B1"]
    assert (beam.section.b, beam.section.h) == (0.25, 0.45)
    assert building.members["C1-B2"].section.h == 0.5


def test_what_is_not_labelled_is_assumed_and_says_so(drawn):
    building = drawn(Drafter().frame(labels=False))
    found = warnings(building)
    assert set(found["beam-size-assumed"].members) == {beam.id for beam in building.beams}
    assert set(found["slab-thickness-assumed"].members) == {slab.id for slab in building.slabs}
    assert building.members["B1-A1-B1"].section.h == 0.5  # a tenth of 4.7 m, rounded up


def test_marks_take_their_sizes_from_a_schedule(drawn):
    plan = Drafter()
    plan.forms = ("B{b}", "C1", "{H} THK")
    plan.frame()
    for row, (b, h) in enumerate(BEAM_SIZES):
        plan.text(f"B{b * 100:.0f}", (14, 5 - row / 2))
        plan.text(f"{b * 1000:.0f}x{h * 1000 + 50:.0f}", (15.5, 5 - row / 2))
    deeper = Counter({(b, round(h + 0.05, 2)): count for (b, h), count in BEAM_SIZES.items()})
    assert beam_sizes(drawn(plan)) == deeper


def test_a_label_with_no_beam_is_a_warning(plan, drawn):
    plan.text("Δ30 20/45", (7.1, 6.9))
    assert "Δ30" in warnings(drawn(plan))["label-unmatched"].message


@pytest.mark.parametrize("within_an_outline", [False, True])
def test_a_column_whose_corners_are_in_the_wrong_order(drawn, within_an_outline):
    plan = Drafter().frame()
    a, b, c, d = rectangle(2.3, -0.2, 2.7, 0.2)
    plan.outline("column", [a, c, b, d])
    if within_an_outline:  # it is then only the column's symbol
        plan.outline("column", [a, b, c, d])
    building = drawn(plan)
    (column,) = (each for each in building.columns if each.head[:2] == (2.5, 0.0))
    assert (column.section.shape, column.section.b, column.section.h) == ("rectangle", 0.4, 0.4)
    assert ("outline-crosses" in warnings(building)) != within_an_outline
