"""Seeded random frames. The limits here are typed from the standards, not taken from the code."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
import shapely
from pytest import approx

from armatura.design import members
from armatura.design.members.columns.pattern import Pattern
from armatura.model.sections import Section
from armatura.model.spans import joint_depths, seat
from buildings import analysed, grid_frame
from measuring import (
    area,
    crossing,
    designed,
    hoop_stations,
    local_paths,
    outside_concrete,
    widest_gap,
)

ELL = shapely.Polygon([(0, 0), (0.8, 0), (0.8, 0.4), (0.4, 0.4), (0.4, 0.8), (0, 0.8)])
TEE = shapely.union(shapely.box(-0.45, 0.1, 0.45, 0.45), shapely.box(-0.2, -0.35, 0.2, 0.45))
CASES = [  # seed, class, column
    (1, "DCM", (0.5, 0.5)),
    (2, "DCM", (0.45, 0.65)),
    (3, "DCH", (0.6, 0.6)),
    (4, "DCL", (0.4, 0.4)),
    (5, "DCM", Section.circle(0.6)),
    (6, "DCM", Section.polygon(TEE)),
    (7, "DCH", Section.circle(0.7)),
    (8, "DCM", Section.polygon(ELL)),
]
each_case = pytest.mark.parametrize("case", range(len(CASES)))


@cache
def design(case):
    seed, ductility, column = CASES[case]
    chance = random.Random(seed)
    xs, ys = (
        np.cumsum([0, *(chance.randrange(35, 62) / 10 for _ in range(bays))]).round(1).tolist()
        for bays in (3, 1)
    )
    beam = (0.3, chance.choice((0.5, 0.55, 0.6)))
    draft = grid_frame(xs, ys, (chance.choice((3.0, 3.6)), 3.0), column, beam, 0.16)
    draft.beam((xs[-1], 0), (xs[-1] + 1.8, 0), 0, beam, id="cantilever")
    draft.beam((xs[1] / 2, 0), (xs[1] / 2, ys[1]), 0, (0.25, 0.45), id="secondary")
    analysis = analysed(
        draft.build(),
        site={"agR_g": 0.08 if ductility == "DCL" else chance.choice((0.16, 0.24))},
        materials={"concrete": chance.choice(("C30/37", "C35/45"))},
        seismic={"ductility": ductility},
        design={"by_others": ["slab", "footing"]},
    )
    return analysis, *designed(analysis)


def passing(case, kind):
    analysis, cages, verdicts = design(case)
    found = [m for m in analysis.frame.building.members.values() if m.kind == kind]
    passed = [member for member in found if verdicts[member.id].status == "pass"]
    assert len(passed) > len(found) / 2
    return [(member, local_paths(cages.bars, member)) for member in passed]


@each_case
def test_no_bar_leaves_the_concrete(case):
    analysis, cages, _ = design(case)
    strays = outside_concrete(cages.bars, analysis.frame.building)
    assert [(bar.member, bar.role) for bar in strays] == []


@each_case
def test_cut_lengths_agree_with_the_bars_in_place(case):
    for bar in design(case)[1].bars:
        through_corners = 1000 * np.linalg.norm(np.diff(bar.path, axis=0), axis=1).sum()
        bends = zip(bar.shape.turns, bar.shape.mandrels, strict=True)
        slack = sum(mandrel / 2 + bar.shape.diameter for turn, mandrel in bends if turn < 360)
        assert bar.shape.length == approx(through_corners, abs=1.5 * slack + 10)
        assert bar.shape.length <= 12_000


@each_case
def test_passing_beams_meet_the_limits(case):
    analysis, _, _ = design(case)
    building, ductility = analysis.frame.building, CASES[case][1]
    fctm = 0.3 * float(analysis.basis.settings.materials.concrete[1:3]) ** (2 / 3)
    for beam, placed in passing(case, "beam"):
        b, h = 1000 * beam.section.b, 1000 * beam.section.h
        first, last = 1000 * seat(beam, 0, building).end, 1000 * seat(beam, 1, building).start
        stations = hoop_stations([(bar, ps) for bar, ps in placed if bar.member == beam.id])
        assert stations[0] - first <= 50.5
        assert last - stations[-1] <= 50.5
        assert widest_gap(stations, first, last) <= 0.75 * (h - 100)
        if ductility == "DCL" or not all(n and n[0] == "C" for n in beam.supports):
            continue
        l_cr, bars, most = (1.5 * h, 6, 175) if ductility == "DCH" else (h, 8, 225)
        for face, inward in ((first, 1), (last, -1)):
            cut = crossing(placed, face + inward, ("top", "bottom"))
            cut = cut[(np.abs(cut[:, 0]) < b / 2) & (np.abs(cut[:, 1]) < h / 2)]
            top, bottom = cut[cut[:, 1] > 0], cut[cut[:, 1] < 0]
            assert area(bottom) >= area(top) / 2
            d = h / 2 + top[:, 1].mean()
            assert min(area(top), area(bottom)) >= 0.5 * fctm / 500 * b * d
            limit = min(h / 4, 24 * 8, bars * cut[:, 2].min(), most)
            assert widest_gap(stations, *sorted((face, face + inward * l_cr))) <= limit + 1e-3
            apart = np.linalg.norm(cut[:, None, :2] - cut[:, :2], axis=2) + 1e9 * np.eye(len(cut))
            assert apart.min() - cut[:, 2].max() >= 25 - 1e-3


@each_case
def test_passing_columns_meet_the_limits(case):
    depths, ductility = joint_depths(design(case)[0].frame.building), CASES[case][1]
    for column, placed in passing(case, "column"):
        own = [(bar, paths) for bar, paths in placed if bar.member == column.id]
        length, A_c = 1000 * column.length, 1e6 * column.section.properties.area
        clear = length - 1000 * max(depths[column.id])
        cut, stations = crossing(own, clear, ("vertical",)), hoop_stations(own)
        assert (0.002 if ductility == "DCL" else 0.01) <= area(cut) / A_c <= 0.04
        assert widest_gap(stations, 0, length) <= min(20 * cut[0, 2], 400)
        # Every bar has another beside it from below, for at least a lap.
        lapped = crossing(placed, 30 * cut[0, 2], ("vertical", "starter"))
        assert (np.linalg.norm(lapped[:, None, :2] - cut[:, :2], axis=2) < 100).sum(0).min() >= 2
        if ductility == "DCL":
            continue
        high = ductility == "DCH"
        apart = np.linalg.norm(cut[:, None, :2] - cut[:, :2], axis=2)
        assert np.sort(apart, axis=1)[:, 2].max() <= (150 if high else 200) + 1e-3
        side = 1000 * max(column.section.b, column.section.h)
        l_cr = max(1.5 * side, clear / 6, 600) if high else max(side, clear / 6, 450)
        limit = min(125, 6 * cut[0, 2]) if high else min(175, 8 * cut[0, 2])
        assert widest_gap(stations, 0, l_cr) <= min(limit, 100) + 1e-3
        assert widest_gap(stations, clear - l_cr, length) <= limit + 1e-3


@each_case
def test_every_printed_formula_gives_its_recorded_value(case):
    analysis, _, verdicts = design(case)
    functions = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt}
    for check in (*analysis.checks, *(c for v in verdicts.values() for c in v.checks)):
        found = [
            eval(f, functions, dict(check.inputs)) for f in (check.rule.demand, check.rule.capacity)
        ]
        assert found == approx([check.demand, check.capacity], rel=1e-6), check.rule.name


@pytest.mark.parametrize("case", [0, 2, 7])
def test_a_member_is_designed_alike_alone_and_among_others(case, monkeypatch):
    """Like lines share their layouts, and members of different sizes share padded arrays."""
    analysis, cages, verdicts = design(case)
    for name in (
        "beams.longitudinal.BATCH",
        "beams.transverse.BATCH",
        "columns.screening.SETS_AT_ONCE",
        "frame.AUDITED_TOGETHER",
    ):
        monkeypatch.setattr(f"armatura.design.members.{name}", 1)
    alone, own_verdicts = designed(analysis)
    assert [(b.member, b.shape, b.count) for b in alone.bars] == [
        (b.member, b.shape, b.count) for b in cages.bars
    ]
    for name, verdict in verdicts.items():
        found = {check.rule.name: check.ratio for check in own_verdicts[name].checks}
        assert found == approx({check.rule.name: check.ratio for check in verdict.checks})


def without_a_bar_in_two(cage):
    runs = tuple(run._replace(across=run.across[:1]) for run in cage.runs)
    return replace(cage, runs=runs)


def with_wide_hoops(zones):
    return tuple(zone._replace(spacing=3 * zone.spacing) for zone in zones)


def with_thin_bars(cage):
    return replace(cage, pattern=Pattern(replace(cage.layout, diameter=6), cage.pattern.every))


WEAKENINGS = {
    "beam bars": ("beams", without_a_bar_in_two),
    "beam hoops": ("beams", lambda c: replace(c, zones=tuple(map(with_wide_hoops, c.zones)))),
    "column bars": ("columns", with_thin_bars),
    "column hoops": ("columns", lambda c: replace(c, zones=with_wide_hoops(c.zones))),
    "column laps": ("columns", lambda c: replace(c, lap=c.lap / 2)),
}


@pytest.mark.parametrize(("case", "what"), list(product((0, 2, 5), WEAKENINGS)))
def test_weakened_bars_fail(case, what):
    analysis, cages, _ = design(case)
    group, weaken = WEAKENINGS[what]
    weak = replace(cages, **{group: tuple(map(weaken, getattr(cages, group)))})
    verdicts = members.verify(analysis, weak)
    for member in getattr(analysis.frame.building, group):
        assert verdicts[member.id].status == "fail", member.id


def test_the_governing_section_agrees_with_structuralcodes(structuralcodes):
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    section = design(1)[2]["C11.0"].section
    concrete = ConcreteEC2_2004(section.fck, alpha_cc=section.alpha_cc, gamma_c=1.5)
    steel = ReinforcementEC2_2004(500, 200_000, 500, 1.0, gamma_s=1.15)
    geometry = SurfaceGeometry(shapely.Polygon(section.outline), concrete)
    for y, z, diameter in section.bars:
        geometry = add_reinforcement(geometry, (y, z), diameter, steel)
    calculator = BeamSection(geometry).section_calculator
    contour = np.abs(
        [
            (found.m_y, found.m_z)
            for angle in np.linspace(0, np.pi / 2, 19)
            for found in [calculator.calculate_bending_strength(angle, -1000 * section.N)]
        ]
    )
    direction = math.atan2(section.M_b, section.M_h)
    M_Rd = (
        np.interp(direction, np.arctan2(contour[:, 1], contour[:, 0]), np.hypot(*contour.T)) / 1e6
    )
    assert section.utilisation == approx(math.hypot(section.M_h, section.M_b) / M_Rd, rel=0.005)
