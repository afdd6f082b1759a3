"""The set as a whole, read back from its PDF."""

import math
import re
from dataclasses import replace

import pytest
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from armatura.export.drawings import SERIES, DrawingSet, draw, write_pdf
from armatura.export.drawings.drafting.figures import texts
from armatura.export.drawings.job import Job
from armatura.export.title import Title
from drawn_frame import BENDING, cage, frame, verdicts
from sheet_reading import beyond_frame, drawn_out, overlapping_share, page_texts, scheduled

TITLE = Title(project="Test frame", preliminary=False)
FRAMES = {
    "square": frame(),
    "skew": frame(xs=(0, 3, 7), ys=(0, 2.6, 6), names=("Ισόγειο", "标高 2"), turn=math.radians(33)),
    "long": frame(xs=range(0, 66, 6), ys=(0, 5), names=("Roof",)),
    "tall": frame(xs=(0, 5), ys=(0, 5), names=[f"Level {n}" for n in range(1, 13)]),
}


def printed(tmp_path, building, failing=(), checks=(), notes=(), title=TITLE):
    """The sheets by number, as the text of their PDF pages."""
    sheets = draw(building, cage(building), verdicts(building, failing), checks, notes, title)
    write_pdf(sheets, tmp_path / "set.pdf")
    return dict(zip((s.number for s in sheets), page_texts(tmp_path / "set.pdf"), strict=True))


@pytest.fixture(scope="module", params=FRAMES)
def drawn(request, tmp_path_factory):
    building, path = FRAMES[request.param], tmp_path_factory.mktemp("set") / "set.pdf"
    bars = cage(building)
    sheets = draw(building, bars, verdicts(building), (), ["Concrete is C25/30."], TITLE)
    write_pdf(sheets, path)
    return building, bars, sheets, path


def test_no_text_overlaps_and_nothing_leaves_the_frame(drawn):
    *_, sheets, path = drawn
    assert overlapping_share(path) == 0
    assert beyond_frame(path) == []
    assert {sheet.paper.name for sheet in sheets} <= {"A0", "A1", "A2", "A3"}


def test_the_bars_that_are_drawn_out_are_those_of_the_schedule(drawn):
    _, bars, sheets, _ = drawn
    assert drawn_out(sheets) == scheduled(bars)


def test_every_member_with_bars_is_named_beside_them(drawn):
    _, bars, sheets, path = drawn
    pages = zip(sheets, page_texts(path), strict=True)
    text = " ".join(page for sheet, page in pages if sheet.subject in ("beams", "columns"))
    assert {bar.member for bar in bars} <= set(re.findall(r"[\w-]+", text))


def test_the_schedule_sheets_give_each_marks_count_and_the_total_mass(drawn):
    _, bars, sheets, path = drawn
    pages = zip(sheets, page_texts(path), strict=True)
    text = " ".join(" ".join(p.split()) for sheet, p in pages if sheet.subject == "schedule")
    for (mark, diameter, _), count in scheduled(bars).items():
        assert f" {mark} {diameter} {count} " in text
    assert f"{sum(bar.mass for bar in bars):.1f}" in text


def test_the_sheet_list_names_every_sheet(drawn):
    *_, sheets, path = drawn
    listed = re.findall(r"^(S\d{3}) \w", page_texts(path)[0], re.MULTILINE)
    assert listed == [sheet.number for sheet in sheets]


def test_alike_floors_share_a_plan(tmp_path):
    pages = printed(tmp_path, frame())
    assert [number for number in pages if number.startswith("S2")] == ["S201"]
    assert pages["S201"].count("OPENING") == 1
    for words in ("n = 3: Roof, FL +9.000", "Bn-A1-A2", "Sn-A1 N.D."):
        assert words in pages["S201"]


def test_a_failing_member_stamps_its_own_sheets_only(tmp_path):
    pages = printed(tmp_path, frame(), failing=["B3-A1-A2"])
    stamped = [number for number, text in pages.items() if "NOT FOR CONSTRUCTION" in text]
    assert stamped == ["S101", "S201", "S401", "S601", "S901"]
    assert "B3-A1-A2 FAILS" in pages["S401"]  # in a joint
    assert "B3-A1-A2 FAILS" in pages["S201"]
    assert "B3-A1-A2 FAILS" in pages["S601"]
    assert "Bending EN 1992-1-1 6.1 1.20 B3-A1-A2" in pages["S101"]
    assert not any("PRELIMINARY" in text for text in pages.values())


@pytest.mark.parametrize("demand", [101, math.nan])
def test_a_failing_building_and_an_assumed_site_stamp_every_sheet(demand, tmp_path):
    checks, title = [BENDING.check(demand, 100)], replace(TITLE, preliminary=True)
    for text in printed(tmp_path, frame(names=["Roof"]), checks=checks, title=title).values():
        assert "NOT FOR CONSTRUCTION" in text
        assert "PRELIMINARY" in text


def test_members_without_a_design_are_listed_and_marked(tmp_path):
    sheets = draw(frame(names=["Roof"]), (), {}, (), (), TITLE)
    write_pdf(sheets, tmp_path / "set.pdf")
    notes, plan = page_texts(tmp_path / "set.pdf")
    assert "C1-B2" in notes.partition("NOT DESIGNED")[2]
    assert "C1-B2 N.D." in plan


def test_long_texts_stay_on_the_sheet(tmp_path):
    long = "Πολυκατοικία" * 40
    title = Title(**dict.fromkeys(("project", "client", "address", "date", "source"), long))
    pages = printed(tmp_path, frame(names=[long]), notes=[long] * 120, title=title)
    assert "S102" in pages
    assert overlapping_share(tmp_path / "set.pdf") == 0
    assert beyond_frame(tmp_path / "set.pdf") == []


def test_the_reading_of_sheets_finds_overlaps_and_ink_in_each_margin(tmp_path):
    canvas = Canvas(str(path := tmp_path / "faults.pdf"), (420 * mm, 297 * mm))
    for x, y in ((100, 100), (5, 100), (413, 100), (100, 3), (100, 291)):
        for at in (x, 101):
            canvas.drawString(at * mm, y * mm, "88")
        canvas.showPage()
    canvas.save()
    assert (beyond_frame(path), overlapping_share(path)) == ([2, 3, 4, 5], 0.6)


def test_a_lone_plan_has_its_key_and_its_members_beside_it():
    building = frame(xs=(0, 6, 12, 18), ys=(0, 5, 10, 15), names=["Roof"])
    sheet = draw(building, (), {}, (), (), TITLE)[-1]
    plan, panel = sheet.details
    assert plan.box.right < panel.box.left
    cells = " | ".join(text.text for view in panel.views for text in texts(view.figures))
    assert "±0.000 | Base | +3.000 | Roof" in cells
    assert f"Columns | 400×400 | 16 | {16 * 0.4 * 0.4 * 3:.2f}" in cells
    assert "Slabs | h=150 | 8 | " in cells


def test_series_that_are_drawn_apart_make_the_same_set():
    building = FRAMES["skew"]
    bars, judged = cage(building), verdicts(building)

    def afresh():
        return DrawingSet(Job(building, bars, judged), TITLE, (), ())

    body = [sheet for digit in reversed(SERIES) for sheet in afresh().series(digit)]
    general, schedule = afresh().covers(sheet.listing for sheet in body)
    apart = sorted((*general, *body, *schedule), key=lambda sheet: sheet.number)
    assert tuple(apart) == draw(building, bars, judged, (), (), TITLE)
