"""The curves are held against the checks, which reach the same values by another way."""

import numpy as np
import pypdfium2
import pytest
from reportlab.lib.colors import Color

from armatura.design.members.stairs import rules
from armatura.export.pdf import pdf_canvas
from armatura.export.report.figures.beams import BOTH_WAYS, LineDiagrams
from armatura.export.report.figures.clearing import Clearing
from armatura.export.report.figures.pen import Pen
from armatura.export.report.figures.shades import BARE, strips
from armatura.export.report.figures.stairs import RunDiagrams


def test_the_curves_of_a_beam_show_the_ratios_of_its_checks(house):
    outcome, _ = house
    for line in LineDiagrams.of(outcome.cages.beams, outcome):
        for span, moment, shear in zip(
            line.cage.demand.spans, line.moments, line.shears, strict=True
        ):
            checks = {check.rule.name: check for check in outcome.verdicts[span.beam.id].checks}
            drawn = (moment.design.values / moment.resistance.values).max(axis=1)
            ratios = [checks[f"Bending: {sense}"].ratio for sense in ("hogging", "sagging")]
            assert drawn == pytest.approx(ratios, abs=0.02)
            weakest = max(checks["Shear: hoops"], checks["Shear: strut"], key=lambda c: c.ratio)
            assert np.isclose(shear.resistance.values, weakest.capacity).any()
            assert np.abs(shear.design.values).max() == pytest.approx(checks["Shear: strut"].demand)


def test_alike_lines_are_drawn_with_the_worst_of_them(house):
    outcome, _ = house
    lines = LineDiagrams.of(outcome.cages.beams, outcome)
    first, second = next(
        (a, b) for a in lines for b in lines if a is not b and a.likeness == b.likeness
    )
    both = first.with_alike(second).moments[0]
    for each in (first.moments[0], second.moments[0]):
        assert (BOTH_WAYS * (both.design.values - each.design.values) >= 0).all()
        assert (BOTH_WAYS * (both.resistance.values - each.resistance.values) <= 0).all()
    assert len({line.likeness for line in lines}) > 1


def test_the_curves_of_a_stair_show_the_ratios_of_its_checks(walled_house):
    outcome, _ = walled_house
    (cage,), (demand,) = outcome.cages.stairs, outcome.cages.demands.stairs.runs
    run = RunDiagrams.of(cage, demand, outcome.analysis.basis)
    ratios = {check.rule: check.ratio for check in outcome.verdicts[cage.run.names[0]].checks}
    for effect, rule in ((run.moment, rules.BENDING), (run.shear, rules.SHEAR)):
        drawn = effect.design[:, 1] / np.interp(effect.design[:, 0], *effect.resistance.T)
        assert drawn.max() == pytest.approx(ratios[rule], rel=0.06)  # shear is checked at the face


def test_the_strips_of_a_moment_map_cover_each_square_once_in_its_own_band():
    bands = np.random.default_rng(0).integers(BARE, 3, (7, 9))
    painted = np.full(bands.shape, BARE)
    for band, boxes in strips(bands):
        for (left, bottom), (right, top) in boxes:
            painted[left:right, bottom:top] += band - BARE
    assert (painted == bands).all()


def test_a_wash_lets_what_is_under_it_show(tmp_path):
    with pdf_canvas(tmp_path / "a.pdf", pagesize=(30, 10)) as canvas:
        pen = Pen(canvas, 30, 10)
        pen.box((0, 0), (20, 10), Color(0, 0, 0, 0.2))
        pen.box((10, 0), (20, 10), Color(0, 0, 0))
    grey = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].render(grayscale=True).to_numpy()
    assert grey[5, [5, 15, 25]].ravel().tolist() == pytest.approx([0.8 * 255, 0, 255], abs=1)


def test_texts_on_a_plan_may_touch_but_not_overlap():
    clearing = Clearing()
    assert clearing.claim(0, 0, 30, 2)
    assert not clearing.claim(29, 3, 2, 2)
    assert clearing.claim(32, 0, 2, 2)
    assert clearing.claim(29, 5, 2, 2)  # where one was refused
