"""DCH joints, L and round columns, and what a pass must not skip, by arithmetic typed here."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq

from armatura.design import members
from armatura.design.members.columns.bending import end_resistances
from armatura.design.members.columns.pattern import Pattern
from armatura.model.building import BASE
from armatura.model.sections import Section
from buildings import analysed, basis_of, grid_frame
from measuring import area, crossing, designed, hoop_stations, local_paths, outside_concrete

FYD, FCD, FCTD = 500 / 1.15, 20.0, 0.7 * 0.3 * 30 ** (2 / 3) / 1.5  # B500 and C30/37
FRAME_ALONE = {"by_others": ["slab", "footing"], "slab_steel_mm2_m": 0}
DCH = {"seismic": {"ductility": "DCH"}, "site": {"agR_g": 0.3}}
ELL = shapely.Polygon([(0, 0), (0.7, 0), (0.7, 0.3), (0.3, 0.3), (0.3, 0.7), (0, 0.7)])


def design(draft, materials=(), **tables):
    tables = {
        "design": FRAME_ALONE,
        "materials": {"concrete": "C30/37", **dict(materials)},
    } | tables
    analysis = analysed(draft.build(), **tables)
    return analysis, *designed(analysis)


def check(verdict, name):
    (found,) = [check for check in verdict.checks if check.rule.name.startswith(name)]
    return found


def cage_of(cages, name):
    return next(cage for cage in cages.columns if cage.demand.column.id == name)


def chords(analysis, cages, name, at):
    """The top and the bottom bars of a beam, measured at a section."""
    beam = analysis.frame.building.members[name]
    cut = crossing(local_paths(cages.bars, beam), at, ("top", "bottom"))
    cut = cut[(np.abs(cut[:, :2]) < 500 * np.array([beam.section.b, beam.section.h])).all(axis=1)]
    return cut[cut[:, 1] > 0], cut[cut[:, 1] < 0]


def two_bays(column=(0.6, 0.6)):
    return grid_frame((0, 5, 10), (0, 4), (3.0, 3.0), column, (0.3, 0.55))


def test_an_interior_joint_from_the_bars_in_place():
    analysis, cages, verdicts = design(two_bays(), **DCH)
    top, bottom = chords(analysis, cages, "X10.0", 301)
    above, layout = cage_of(cages, "C10.1").demand, cage_of(cages, "C10.0").layout
    least, greatest = above.axial_range[0] / (600 * 600 * FCD)
    strut, hoops = (check(verdicts["C10.0"], f"Joint: {part}") for part in ("strut", "hoops"))
    pull = 1.2 * (area(top) + area(bottom)) * FYD
    V_jhd, h_jc, eta = pull - 1000 * strut.inputs["V_c"], np.ptp(layout.positions[:, 0]), 0.528
    assert 0 < 1000 * strut.inputs["V_c"] <= above.shears[1]
    assert 1000 * strut.demand == approx(V_jhd)
    assert 1000 * strut.capacity == approx(eta * FCD * math.sqrt(1 - greatest / eta) * 600 * h_jc)
    h_jw = top[:, 1].mean() - bottom[:, 1].mean()
    uncracked = 600 * h_jw * ((V_jhd / (600 * h_jc)) ** 2 / (FCTD + least * FCD) - FCTD)
    assert hoops.demand == approx(min(uncracked, pull * (1 - 0.8 * least)) / FYD, rel=1e-3)


@pytest.mark.parametrize("cover", [35, 55])
def test_the_hoops_counted_in_a_joint_lie_between_the_beam_bars(cover):
    analysis, cages, _ = design(two_bays(), {"cover_mm": cover}, **DCH)
    close = [
        replace(c, zones=tuple(z._replace(spacing=50) for z in c.zones)) for c in cages.columns
    ]
    cages = replace(cages, columns=tuple(close))
    counted = check(members.verify(analysis, cages)["C10.0"], "Joint: hoops").inputs
    cage = cage_of(cages, "C10.0")
    levels = hoop_stations(local_paths(list(cage.bars()), cage.demand.column))
    assert (np.abs(levels - (3000 - 275)) <= counted["h_jw"] / 2).sum() >= counted["layers"]


def test_a_cantilever_pulls_on_its_joint():
    draft = grid_frame((0, 5), (0,), (3.0, 3.0), (0.6, 0.6), (0.3, 0.55))
    draft.beam((5, 0), (7.5, 0), 0, (0.3, 0.55), id="balcony")
    line = [{"beams": ["balcony"], "permanent_kN_m": 60}]
    analysis, cages, verdicts = design(draft, loads={"line": line}, **DCH)
    _, bottom = chords(analysis, cages, "X00.0", 4699)
    pull = 60 * 2.2**2 / 2 / 0.45  # kN, before its own weight
    strut = check(verdicts["C10.0"], "Joint: strut")
    assert strut.demand + strut.inputs["V_c"] >= 1.2 * area(bottom) * FYD / 1000 + pull


def test_a_joint_with_a_beam_that_is_not_designed_does_not_pass():
    draft = two_bays()
    draft.remove("X10.1", "C10.1")
    draft.beam((5, 0), (10, 0), 1, (0.3, 0.55), id="steel", family="steel")
    draft.column((5, 0), 1, (0.6, 0.6), id="post", family="steel")
    verdicts = design(draft, **DCH)[2]
    assert any("shear in the joint" in gap for gap in verdicts["C20.1"].gaps)
    assert check(verdicts["C10.0"], "Joint: strut").inputs["nu_d"] > 0


def test_a_round_joint_is_no_larger_than_its_circle():
    verdict = design(two_bays(Section.circle(0.6)), **DCH)[2]["C10.0"]
    strut, side = check(verdict, "Joint: strut").inputs, math.sqrt(math.pi) * 300
    assert strut["b_j"] == approx(side)
    assert strut["h_jc"] < side - 2 * (35 + 8)
    bars = np.array(verdict.section.bars)
    assert check(verdict, "Joint: vertical").capacity <= area(bars[np.abs(bars[:, 0]) < side / 2])


@cache
def ells():
    return design(grid_frame((0, 5), (0, 4), (3.0, 3.0), Section.polygon(ELL), (0.3, 0.55)))


def ultimate_forces(layout, angle, N_Ed):
    """M_b and M_h by 5 mm fibres and the parabola-rectangle, compressed towards `angle`."""
    left, low, right, high = layout.form.outline.bounds
    grid = np.meshgrid(np.arange(left + 2.5, right, 5), np.arange(low + 2.5, high, 5))
    fibres = np.stack(grid, axis=-1)[shapely.contains_xy(layout.form.outline, *grid)]
    points, way = np.vstack([fibres, layout.positions]), (math.cos(angle), math.sin(angle))
    depths = (shapely.get_coordinates(layout.form.outline) @ way).max() - points @ way

    def forces(x):
        concrete, steel = np.split(0.0035 * (1 - depths / x), [len(fibres)])
        stress = FCD * (1 - (1 - concrete.clip(0, 0.002) / 0.002) ** 2)
        bars = (200_000 * steel).clip(-FYD, FYD) * math.pi / 4 * layout.diameter**2
        return np.append(25 * stress, bars)

    return forces(brentq(lambda x: forces(x).sum() - N_Ed, 1, 700)) @ points


def test_an_ell_in_biaxial_bending_by_fibres():
    _, cages, verdicts = ells()
    section, layout = verdicts["C00.0"].section, cage_of(cages, "C00.0").layout
    heading = math.atan2(section.M_h, section.M_b)

    def aside(angle):
        return ultimate_forces(layout, angle, 1000 * section.N) @ (section.M_h, -section.M_b)

    M_Rd = ultimate_forces(layout, brentq(aside, heading - 1, heading + 1), 1000 * section.N) / 1e6
    M_Ed = math.hypot(section.M_h, section.M_b)
    assert section.utilisation == approx(M_Ed / np.hypot(*M_Rd), rel=0.005)


def test_an_ell_overstrength_is_that_of_its_restrained_section():
    cage = cage_of(ells()[1], "C00.0")
    N_Ed, greatest = cage.demand.axial_range[1, 1], end_resistances([cage])["C00.0"][1, :, 1]
    for plane, angle in enumerate((math.pi / 2, 0.0)):
        senses = [ultimate_forces(cage.layout, angle + a, N_Ed)[1 - plane] for a in (0, math.pi)]
        assert greatest[plane] == approx(np.abs(senses).max(), rel=0.005)


def test_an_ell_is_confined_for_the_force_in_one_leg():
    _, cages, verdicts = ells()
    N_Ed = cage_of(cages, "C00.0").demand.axial_range[0, 1]
    assert check(verdicts["C00.0"], "Confinement").inputs["nu_d"] == approx(
        N_Ed / (300 * 700 * FCD)
    )


def test_the_tips_of_an_ell_need_a_bar_between_their_corners():
    analysis, cages, verdicts = ells()
    cage = cage_of(cages, "C00.0")
    for along in cage.layout.positions.T:
        assert min((np.abs(along - tip) < 1).sum() for tip in (along.min(), along.max())) >= 3
    assert check(verdicts["C00.0"], "Bars between the corners").passes
    bare = replace(cage, pattern=Pattern(replace(cage.layout, divisions=((1, 3), (1, 3)))))
    columns = tuple(bare if other is cage else other for other in cages.columns)
    verdict = members.verify(analysis, replace(cages, columns=columns))["C00.0"]
    assert not check(verdict, "Bars between the corners").passes


def test_bars_that_stop_in_a_flat_slab_are_anchored_for_their_stress():
    verdict = design(grid_frame((0, 7), (0, 7), (3.0,), (0.4, 0.4), None, 0.22))[2]["C00.0"]
    anchorage = check(verdict, "Anchorage of bars that stop")
    assert 0.5 < anchorage.inputs["k_t"] <= 1  # a corner column has much moment and little load
    assert anchorage.capacity < 220 + 400


def test_a_tall_column_is_beyond_the_stock_and_the_fire_table():
    draft = grid_frame((0, 5), (0, 4), (6.5, 3.0), (0.6, 0.6), (0.3, 0.6))
    verdicts = design(draft, {"fire": "R90"}, design=FRAME_ALONE | {"stock_length_m": 6})[2]
    gaps = " ".join(verdicts["C00.0"].gaps)
    assert "longer than the stock" in gaps
    assert "fire table" in gaps
    assert verdicts["C00.1"].status == "pass"


def test_a_cantilever_does_not_make_its_back_span_continuous():
    draft = grid_frame((0, 6), (0, 4), (3.0,), (0.5, 0.5), (0.3, 0.55))
    draft.beam((6, 0), (7, 0), 0, (0.3, 0.55))
    assert check(design(draft)[2]["X00.0"], "Deflection").inputs["K"] == 1.0


def test_crossed_bars_are_bent_round_a_mandrel_that_spares_the_concrete():
    draft = grid_frame((0, 2.6, 5.2), (0, 4), (3.0, 3.0), (0.7, 0.7), (0.3, 0.6))
    slabs = FRAME_ALONE | {"slab_steel_mm2_m": 400}
    analysis, cages, verdicts = design(draft, design=slabs, **DCH | {"site": {"agR_g": 0.45}})
    (line,) = [cage for cage in cages.beams if "X00.0" in cage.crosses]
    for cross in line.crosses["X00.0"]:
        size, bond = cross.bond.diameter, cross.bond
        F_bt = math.pi / 4 * size**2 * FYD * (1 - math.sqrt(2) * cross.into_joint / bond.length)
        assert cross.mandrel >= F_bt * (1 / bond.a_b + 1 / (2 * size)) / FCD  # EN 1992-1-1 (8.1)
    assert check(verdicts["X00.0"], "Anchorage of inclined").passes
    assert not outside_concrete(cages.bars, analysis.frame.building)


def test_steel_ratios_are_checked_under_a_carried_column():
    draft = grid_frame((0, 8), (0, 4), (3.5, 3.0), (0.6, 0.6), (0.45, 0.7))
    draft.column((4, 0), 1, (0.35, 0.35))
    analysis, cages, _ = design(draft)
    line = next(cage for cage in cages.beams if cage.demand.spans[0].beam.id == "X00.0")
    middle, bottom = sum(line.demand.spans[0].faces) / 2, next(r for r in line.runs if r.face)
    extra = bottom._replace(start=middle - 900, end=middle + 900, hooks=(None, None), laps=())
    heavy = replace(line, runs=(*line.runs, *[extra] * 4))
    beams = tuple(heavy if other is line else other for other in cages.beams)
    verdict = members.verify(analysis, replace(cages, beams=beams))["X00.0"]
    assert not check(verdict, "Compression steel in a critical").passes


@pytest.mark.parametrize(
    ("materials", "cover"),
    [
        ({"exposure": "XC1"}, 15 + 10),  # EN 1992-1-1 Table 4.4N, class S4, and the deviation
        ({"exposure": "XS3"}, 45 + 10),
        ({"exposure": "XC3", "design_life_years": 100}, 35 + 10),  # class S6
        ({"exposure": "XC1", "fire": "R120"}, 60),  # a_sd = 59 + 10 in a 250 mm beam, Table 5.5
    ],
)
def test_cover_follows_exposure_life_and_fire(materials, cover):
    assert basis_of(materials=materials).cover == cover


def failures(name, materials, **tables):
    verdict = design(grid_frame(column=(0.3, 0.3)), materials, **tables)[2][name]
    return {check.rule.name: (check.demand, check.capacity) for check in verdict.failures}


def test_too_little_cover_fails():
    found = failures("C00.0", {"exposure": "XC4", "cover_mm": 30, "fire": "R90"})
    assert found["Cover for durability"] == (40, 30)
    assert found["Size for fire"] == approx((350, 300))  # EN 1992-1-2 Table 5.2a
    assert found["Axis distance for fire"][0] == 53


def test_materials_must_suit_the_ductility_class():
    found = failures("X00.0", {"concrete": "C16/20", "steel": "B500B"}, **DCH)
    assert found["Concrete class"] == (20, 16)
    assert found["Steel ductility class (A = 1, C = 3)"] == (3, 2)


def test_an_infill_that_stops_short_shortens_the_shear_span():
    draft = grid_frame()
    draft.infill((0.2, 0), (4.8, 0), BASE, height=1.5)
    _, cages, verdicts = design(draft)
    assert check(verdicts["C00.0"], "Capacity shear").inputs["l_cl"] == approx(3000 - 500 - 1500)
    assert cage_of(cages, "C00.0").demand.critical_length == approx(2500)  # EN 1998-1 5.9(2)
