"""Both opinions on whole frames."""

import json
import math
from dataclasses import replace
from functools import cache

import pytest
import shapely
from pytest import approx

from armatura.design.members.beams import web
from armatura.design.members.frame import joints_of
from armatura.design.members.joints import GREATEST, LEAST
from armatura.design.opinions.exterior_joints import joint_struts
from armatura.design.opinions.hinges import Hinges
from armatura.design.opinions.profiles import beam_profile, column_profile
from armatura.design.opinions.reliability import assess, warnings
from armatura.design.opinions.settings import Opinions
from armatura.design.opinions.variables import Variables
from armatura.design.outcome import Outcome
from armatura.export.results import design_results, site_results, write_json
from armatura.export.title import Title
from armatura.model.sections import Section
from buildings import analysed, grid_frame
from measuring import designed
from printed_report import Printed

BOTH = {"reliability": True, "joint_strut": True, "samples": 400}
ALONE = {"by_others": ["slab", "footing"], "slab_steel_mm2_m": 250}
ELL = shapely.Polygon([(0, 0), (0.7, 0), (0.7, 0.3), (0.3, 0.3), (0.3, 0.7), (0, 0.7)])


def outcome_of(draft, ductility="DCM", opinions=BOTH):
    tables = {"design": ALONE, "materials": {"concrete": "C30/37"}, "opinions": opinions}
    analysis = analysed(draft.build(), seismic={"ductility": ductility}, **tables)
    return Outcome(analysis.frame.building, analysis, *designed(analysis))


def two_bays():
    return grid_frame(xs=(0, 5, 10), heights=(3.0, 3.0), column=(0.4, 0.5))


@cache
def frame(ductility="DCM"):
    return outcome_of(two_bays(), ductility)


def joints(outcome):
    return joints_of(outcome.cages.beams, outcome.cages.columns, outcome.cages.demands.frame)


def reassessed(outcome, cages=None, **settings):
    changed = replace(outcome, cages=cages or outcome.cages)
    return assess(changed.cages, joints(changed), Opinions(**BOTH | settings))


def named(survey, name):
    return next(finding for finding in survey.findings if finding.id == name)


def results(outcome):
    return design_results(outcome, Title(project="Frame"), 0.0)


def test_they_change_no_verdict_and_no_bar():
    without, outcome = outcome_of(two_bays(), opinions={}), replace(frame())
    assert without.reliability is None and without.joint_struts is None
    plain, advised = results(without), results(outcome)
    assert advised.keys() - plain.keys() == {"reliability", "joint_strut"}
    for found in (advised, results(outcome)):  # before the opinions are formed, and after
        for key in ("status", "members", "bars", "checks", "quantities"):
            assert found[key] == plain[key]


def test_every_joint_and_member_has_an_index_and_roof_joints_are_exempt():
    outcome = frame()
    found, building = outcome.reliability, outcome.building
    assert [f.id for f in found.joints.findings] == [c.id for c in building.columns]
    assert [f.id for f in found.columns.findings] == [c.id for c in building.columns]
    assert [f.id for f in found.beams.findings] == [b.id for b in building.beams]
    assert {f.id[-1] for f in found.joints.counted} == {"0"}
    assert named(found.joints, "C00.0").beta == approx(named(found.joints, "C21.0").beta)


def test_a_joint_s_factor_is_that_of_the_code_s_check_and_its_index_is_in_the_study_s_range():
    outcome = frame()
    for finding in outcome.reliability.joints.counted:
        (check,) = (
            c for c in outcome.verdicts[finding.id].checks if c.rule.name == "Strong column"
        )
        assert min(case.factor for case in finding.cases) == approx(1.3 / check.ratio, rel=1e-3)
        assert 2.5 < finding.beta < 18.2


def test_every_joint_s_index_follows_the_study_s_fit():
    """It holds for factors up to 3.2, with a residual deviation of 0.9.

    Its terms in ρ and w, under 0.3, are left out.
    """
    outcome = frame()
    cages = {cage.demand.column.id: cage for cage in outcome.cages.columns}
    framing, residuals = joints(outcome).framing, []
    for finding in outcome.reliability.joints.findings:
        names = finding.id, framing.above.get(finding.id, cages[finding.id].demand.column).id
        demands = [cages[name].demand for name in names]
        nu = sum(demand.nu_d(demand.axial_range.min()) for demand in demands) / 2
        for case, h_c in zip(finding.cases, (400, 500), strict=True):
            a = 21.44 + 9.87 * nu + 8.95 * nu**2 - 0.15 * 3 - 2.07 * 500 / h_c
            fitted = (a * case.factor - 18.78) / math.sqrt(case.factor**2 + 1.38)
            residuals += [case.margin.beta - fitted] * (case.factor <= 3.2)
    assert len(residuals) >= 12
    assert math.sqrt(sum(r**2 for r in residuals) / len(residuals)) < 0.9


def test_a_joint_s_factors_are_on_the_stronger_beams_and_serve_both_senses():
    outcome = frame()
    design, target = joints(outcome), 3.8
    hinges = Hinges(outcome.cages, design, Variables(Opinions(**BOTH)))
    for finding in outcome.reliability.joints.findings:
        column = outcome.building.members[finding.id]
        for case, plane in zip(finding.cases, (1, 0), strict=True):
            columns = sum(design.column_terms(column, plane, LEAST))
            assert case.factor == approx(columns / max(design.beam_sums(column, plane)))
            scaled = hinges.column_sum(column, plane, LEAST, LEAST) * case.needed / case.factor
            margins = (scaled - hinges.beam_sum(column, plane, sense) for sense in (0, 1))
            assert min(Z.mean() / Z.std(ddof=1) for Z in margins) == approx(target)


def test_the_sampled_sections_are_those_that_the_design_checks():
    outcome = frame("DCH")
    design, steel = joints(outcome), outcome.analysis.basis.steel
    for cage in outcome.cages.beams:
        for span in cage.demand.spans:
            for end, face in ((0, 0), (0, 1), (1, 0), (1, 1)):
                profile = beam_profile(cage, span, end, face, steel)
                section = profile.with_strengths(20, steel.fyd)
                moment = (section if face else section.inverted()).resistance(0.0)[0]
                assert moment == approx(design.beams[span.beam.id][end, face], rel=1e-3)
    for cage in outcome.cages.columns:
        for plane in (0, 1):
            section = column_profile(cage, plane).with_strengths(20, steel.fyd)
            moment = section.resistance(cage.demand.axial_range[1, GREATEST])[0]
            expected = design.columns[cage.demand.column.id][1, plane, GREATEST]
            assert moment == approx(expected, rel=1e-3)


def test_a_beam_s_shear_margin_by_hand():
    outcome = frame()
    case = named(reassessed(outcome, variables="simple").beams, "Y00.0").governing
    cage = next(c for c in outcome.cages.beams if c.demand.spans[0].beam.id == "Y00.0")
    (span,), fy = cage.demand.spans, 500 / 0.918
    x = span.faces[0] + case.at
    s = max(zone.spacing for zone in cage.zones[0] if zone.start - 51 <= x <= zone.end + 51)
    d = cage.demand.h - max(cage.steel_at(f, x)[1] for f in (0, 1)) - cage.demand.gives_way
    assert approx(cage.hoop_area / s * 0.9 * d * fy * 2.5, rel=0.02) == case.margin.R
    M_Rd = joints(outcome).beams["Y00.0"]
    sway = fy / 434.8 * (M_Rd[0, 0] + M_Rd[1, 1]) / span.clear
    nearer = min(case.at, span.clear - case.at)
    gravity = span.forces.free_shear[0] * (1 - 2 * nearer / span.clear)
    assert approx(gravity + sway, rel=0.05) == case.margin.S


def test_wider_hoops_lower_a_column_s_index_by_the_factor_that_it_names():
    outcome = frame()
    settings = {"variables": "simple", "target_beta_shear": 1.0}

    def spaced(spacing):
        columns = tuple(
            replace(cage, zones=tuple(zone._replace(spacing=spacing) for zone in cage.zones))
            for cage in outcome.cages.columns
        )
        found = reassessed(outcome, replace(outcome.cages, columns=columns), **settings)
        return named(found.columns, "C10.0").governing

    sparse = spaced(600)
    assert sparse.margin.beta < 0 and sparse.in_frame > sparse.margin.beta
    assert spaced(600 * sparse.factor / sparse.needed).margin.beta == approx(1.0, abs=0.01)


def test_the_seed_moves_an_index_by_less_than_its_standard_error():
    first, again = frame().reliability.joints, reassessed(frame()).joints
    assert first == again
    one, other = (named(survey, "C10.0") for survey in (first, reassessed(frame(), seed=2).joints))
    assert 0 < abs(one.beta - other.beta) < one.governing.margin.standard_error


def test_the_warning_needs_both_much_steel_and_much_load():
    def warned(rho, nu):
        settings = Opinions(**BOTH, heavy_steel_ratio=rho, heavy_axial_ratio=nu)
        return [name for notice in warnings(frame().cages, settings) for name in notice.members]

    assert warned(0.01, 0.05) and all(name.endswith(".0") for name in warned(0.01, 0.05))
    assert not warned(0.03, 0.05) and not warned(0.01, 0.5)


def test_the_strut_stands_beside_the_code_s_own_check():
    outcome = frame("DCH")
    found = outcome.joint_struts
    corners = {(f"C{i}{j}.0", axis) for i in (0, 2) for j in (0, 1) for axis in "xy"}
    assert {(j.id, j.axis) for j in found.joints} == corners | {("C10.0", "y"), ("C11.0", "y")}
    assert {omission.member[-1] for omission in found.omissions} == {"1"}
    corner = [joint for joint in found.joints if joint.id == "C00.0"]
    (check,) = (c for c in outcome.verdicts["C00.0"].checks if c.rule.name == "Joint: strut")
    assert max(joint.ec8_ratio for joint in corner) == approx(check.ratio)
    strut = corner[0].governing  # along x, where the column's side is 400
    assert (strut.h_c, strut.w_j, strut.f_c, strut.f_y) == (400, 250 + 400 / 2, 38, 525)
    assert strut.A_s == approx(joints(outcome).steel["X00.0"][0, 0])
    assert 400 < strut.z_b < 450
    assert strut.V_c == approx(1.2 * strut.A_s * 525 * strut.z_b * 5 / 4.6 / 3000, rel=0.05)
    assert all(joint.ec8_applies for joint in found.joints)
    assert not any(joint.ec8_applies for joint in frame().joint_struts.joints)


def test_inclined_bars_pull_on_the_joint():
    outcome = frame("DCH")
    line = next(c for c in outcome.cages.beams if c.demand.spans[0].beam.id == "X00.0")
    cross = web.cross(line.demand, 0, 0, 300.0, 80.0, outcome.analysis.basis)

    def steel(crosses):
        beams = tuple(replace(c, crosses=crosses) if c is line else c for c in outcome.cages.beams)
        found = joint_struts(replace(outcome.cages, beams=beams), joints(outcome), Opinions())
        return found.joints[0].struts[0].A_s

    assert steel({"X00.0": (cross,)}) - steel({}) == approx(2 * cross.area * math.cos(math.pi / 4))


def test_odd_members_get_an_index_or_a_reason(tmp_path):
    draft = grid_frame(xs=(0, 5, 10), heights=(3.0, 3.0))
    for name, change in {
        "C00": {"section": Section.circle(0.5)},
        "C20": {"section": Section.polygon(ELL)},
        "C21": {"material": replace(draft.members["C21.0"].material, family="steel")},
    }.items():
        for storey in (0, 1):
            draft.members[f"{name}.{storey}"] = replace(draft.members[f"{name}.{storey}"], **change)
    draft.beam((0, 4), (-1.5, 4), 0, id="cantilever")
    draft.beam((2.5, 0), (2.5, 4), 0, id="secondary")
    outcome = outcome_of(draft, "DCL")
    found = outcome.reliability
    omitted = {(omission.member, omission.subject) for omission in found.omissions}
    steel = {(f"C21.{storey}", subject) for storey in (0, 1) for subject in ("joint", "column")}
    assert omitted == steel | {("cantilever", "beam"), ("secondary", "beam")}
    assert len(found.joints.findings) == len(found.columns.findings) == 10
    assert all(math.isfinite(f.beta) for s in found.surveys.values() for f in s.findings)
    assert {"C00.0", "C20.0", "C21.0"} <= {each.member for each in outcome.joint_struts.omissions}
    assert "cantilever, secondary" in Printed(outcome, Title(project="Odd"), tmp_path).text


def test_results_of_separate_blocks_keep_every_joint(tmp_path):
    blocks = {"A": results(frame()), "B": results(frame("DCH"))}
    write_json(site_results(blocks), tmp_path / "results.json")
    site = json.loads((tmp_path / "results.json").read_text("utf-8"))
    for key in ("reliability", "joint_strut"):
        expected = [(n, row["id"]) for n, block in blocks.items() for row in block[key]["joints"]]
        assert [(row["block"], row["id"]) for row in site[key]["joints"]] == expected
    first = frame().reliability.joints.findings[0]
    assert site["reliability"]["joints"][0]["beta"] == approx(first.beta)
    assert site["reliability"]["samples"] == 400


@pytest.mark.parametrize(
    ("language", "depth", "caveat"),
    [
        ("en", "summary", "It is no probability of collapse"),
        ("el", "standard", "Δεν είναι πιθανότητα κατάρρευσης"),
    ],
)
def test_the_report_gives_the_weakest_joint_and_the_caveat(language, depth, caveat, tmp_path):
    text = Printed(frame(), Title(project="Frame", language=language, depth=depth), tmp_path).text
    weakest = frame().reliability.joints.counted[0].governing.margin
    assert caveat in text
    assert f"{weakest.beta:.2f} ± {weakest.standard_error:.2f}" in text
