"""The curves are held against the checks, which reach the same values by another way."""

from types import SimpleNamespace

import numpy as np
import pypdfium2
import pytest
import shapely
from reportlab.lib.colors import Color

from armatura.design.members.footings.actions import Situation
from armatura.design.members.footings.contact import cells
from armatura.design.members.stairs import rules
from armatura.design.settings import Settings
from armatura.export.pdf import pdf_canvas
from armatura.export.report.figures.beams import BOTH_WAYS, LineDiagrams
from armatura.export.report.figures.clearing import Clearing
from armatura.export.report.figures.pen import Pen, Scale
from armatura.export.report.figures.shades import BARE, strips
from armatura.export.report.figures.soil import SoilMap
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


@pytest.mark.parametrize("count", [20, 80], ids=["a cell a point", "more points than cells"])
def test_a_turned_raft_with_a_ring_of_high_pressure_is_pale_inside_it(tmp_path, count):
    axes, centre = np.array([(0.8, 0.6), (-0.6, 0.8)]), np.array([10.0, 10.0, 0.0])
    plan = shapely.box(-6, -4, 6, 4)
    outline = shapely.transform(plan, lambda points: centre[:2] + points @ axes)
    points, _ = cells(np.array([12.0, 8.0]), count)
    pressure = np.where(np.abs(np.hypot(*(points - (2, 0)).T) - 2.5) < 1, 300.0, 10.0)
    loading = SimpleNamespace(
        block=SimpleNamespace(plan=plan, outline=outline, axes=axes, centre=centre),
        pressures=SimpleNamespace(points=points, by_situation={Situation.SERVICE: pressure}),
        basis=SimpleNamespace(settings=Settings()),
    )
    soil = SoilMap([loading], [Situation.SERVICE])
    with pdf_canvas(tmp_path / "a.pdf", pagesize=(400, 400)) as canvas:
        soil.paint(Situation.SERVICE, Pen(canvas, 400, 400), Scale(np.full(2, 20.0), np.zeros(2)))
    grey = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].render(grayscale=True).to_numpy()
    places = np.array([(2, 2.5), (2, 0), (-4, 0), (0, 4.3)])  # ring, within, beside, off the raft
    x, y = (20 * (centre[:2] + places @ axes)).astype(int).T
    ring, within, beside, off = grey[400 - y, x].ravel().tolist()
    assert ring < 128 < within == beside < off == 255
