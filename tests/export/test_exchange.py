"""The workbook, the BVBS file and structure.ifc, read back by other programs."""

import io
import re
from collections import Counter
from itertools import islice

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.shape
import ifcopenshell.validate
import numpy as np
import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from armatura.design.analysis import analyse
from armatura.design.bars import Bar, Shape
from armatura.export.schedules import bvbs, workbook
from armatura.export.schedules.cutting import cutting_list
from armatura.export.schedules.long_sheets import Body, write_filled
from armatura.ingest import read
from armatura.model.formwork import formwork_areas
from armatura.model.idealisation import idealise
from armatura.pipeline import load_project, run, write_outputs
from small_house import SITE, house, project_file


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exchange")
    model = house(origin=(1000.0, 2000.0, 50.0), angle=30.0)
    model.wall((0.3, 0.0), (4.7, 0.0), 3.0, 5.45, 0.2, material="Brick", bearing=False)
    project = load_project(project_file(folder, SITE + '[project]\nname = "=Οικία @ 1"\n', model))
    outcome = run(project)
    write_outputs(outcome, project, folder / "out", ["schedule", "ifc"])
    return project, outcome, folder / "out"


@pytest.fixture(scope="module")
def ifc(job):
    return ifcopenshell.open(job[2] / "structure.ifc")


def counts(outcome):
    found = Counter()
    for bar in outcome.bars:
        found[bar.mark] += bar.count
    return found


def bar(shape, path=((0, 0, 0), (1, 0, 0)), count=1, mark="1"):
    return Bar("B", "top", shape, np.array(path, float), np.zeros((count, 3)), mark=mark)


def test_the_workbook_agrees_with_the_bars_and_keeps_names_as_text(job):
    _, outcome, out = job
    book = openpyxl.load_workbook(out / "schedule.xlsx")
    header, *rows = book["Bars"].values
    listed = Counter()
    for row in rows:
        listed[row[0]] += row[header.index("count")]
    assert listed == counts(outcome)
    assert list(book["Totals"].values)[-1][-1] == approx(outcome.steel_mass)
    *_, concrete, _, steel = list(book["Quantities"].values)[-1]
    assert (concrete, steel) == approx((outcome.concrete_volume, outcome.steel_mass))
    bought, wasted = (sum(row[i] for row in list(book["Waste"].values)[1:]) for i in (2, 3))
    assert bought - wasted == approx(outcome.steel_mass)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"=Roof/1", "=Οικία @ 1"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_bars_that_one_sheet_cannot_hold_go_on_the_next(job, tmp_path, monkeypatch):
    project, outcome, out = job
    monkeypatch.setattr(workbook, "MOST_ROWS", len(outcome.bars) - 1)
    workbook.write_workbook(outcome, project.title, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True)
    *first, last = openpyxl.load_workbook(out / "schedule.xlsx")["Bars"].values
    assert list(book["Bars"].iter_rows(max_col=2, values_only=True)) == [row[:2] for row in first]
    assert [row[:2] for row in book["Bars 2"].values] == [first[0][:2], last[:2]]


def test_added_rows_are_as_xlsxwriter_writes_them(tmp_path):
    row = (" <a> & ", "\x01_x0041_\r", "=Ω", 3, 3.0, 1e-7)
    with xlsxwriter.Workbook(file := io.BytesIO(), {"strings_to_formulas": False}) as book:
        decimal, ours, theirs = (
            book.add_format({"num_format": "0.00"}),
            *map(book.add_worksheet, "ab"),
        )
        ours.write(0, 0, "heading")
        for column, cell in enumerate(row):
            theirs.write(1, column, cell, decimal if isinstance(cell, float) else None)
    write_filled(file, {1: Body([row], 1, len(row))}, decimal.xf_index, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    ours, theirs = ([(c.value, c.data_type, c.number_format) for c in sheet[2]] for sheet in book)
    # openpyxl leaves the escapes of ECMA-376 22.9.2.19 in an inline string.
    assert ours.pop(1)[0] == "_x0001__x005F_x0041__x000D_"
    assert ours == [theirs[0], *theirs[2:]]


def test_formwork_by_hand(job):
    building = job[1].building
    areas = formwork_areas(building)
    slab = building.slabs[0]
    assert areas[slab.id] == approx(4.7 * 3.7 - 4 * 0.075**2)
    beam = next(b for b in building.beams if b.storey == 0 and b.length == approx(5))
    assert areas[beam.id] == approx(4.55 * (0.3 + 0.55 + 0.55 - 0.18), rel=0.001)


def test_the_cutting_list_makes_every_bar_and_pairs_long_with_short():
    bars = [
        bar(Shape(16, (n,)), count=c, mark=str(n)) for n, c in ((7000, 3), (5000, 3), (2900, 8))
    ]
    cuts = cutting_list(bars, 12_000)
    assert [(c.stock_bars, c.offcut) for c in cuts] == [(3, 0), (2, 400)]
    made = Counter({mark: c.stock_bars * n for c in cuts for mark, _, n in c.pieces})
    assert made == {"7000": 3, "5000": 3, "2900": 8}


def test_bvbs_checksums_are_those_of_the_guideline():
    example = "BF2D@HjTestPDF@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@"
    assert bvbs.sealed(example).endswith("@C72@")
    assert bvbs.sealed("abcde@") == "abcde@C78@"


def test_bvbs_geometry_has_outside_lengths_signed_bends_and_arcs():
    crank = bar(
        Shape(12, (300, 424, 300), (45, 45), (48, 48)), [(0, 0, 0), (1, 0, 0), (2, 0, 1), (3, 0, 1)]
    )
    assert "@s48@v@Gl300@w45@l424@w-45@l300@w0@C" in bvbs.line(crank, 1, "B500C", "", "")
    hooks = bar(
        Shape(16, (300, 5000, 500), (90, 90), (64, 200)),
        [(0, 0, -1), (0, 0, 0), (5, 0, 0), (5, 0, -1)],
    )
    assert "Gl300@w90@l4884@w0@r100@w90@w0@l384@w0@C" in bvbs.line(hooks, 1, "B500C", "", "")


def test_the_bvbs_file_holds_every_mark(job):
    text = (job[2] / "schedule.abs").read_bytes().decode("ascii")
    found = re.findall(
        r"^BF2D@Hj[^@]*@r[^@]*@i@p(\d+)@l\d+@n(\d+)@.*@C\d\d@\r$", text, re.MULTILINE
    )
    assert {mark: int(count) for mark, count in found} == counts(job[1])


def test_the_ifc_file_is_valid(ifc):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, logger, express_rules=True)
    assert [statement["message"] for statement in logger.statements][:3] == []


def test_the_ifc_file_holds_members_results_and_the_frame(job, ifc):
    _, outcome, _ = job
    building = outcome.building
    column = building.columns[0]
    results = ifcopenshell.util.element.get_pset(ifc.by_guid(column.source[0]), "Armatura_Results")
    assert results["Status"] == outcome.verdicts[column.id].status
    frame = outcome.analysis.frame
    assert len(ifc.by_type("IfcStructuralCurveMember")) == len(frame.elements)
    assert len(ifc.by_type("IfcStructuralPointConnection")) == len(frame.nodes)


def sets_of(outcome, ifc):
    """Each set of the design, with its bars in the file."""
    bars = iter(sorted(ifc.by_type("IfcReinforcingBar"), key=lambda each: each.id()))
    return [(given, list(islice(bars, given.count))) for given in outcome.bars]


def test_the_ifc_file_has_an_entity_for_every_bar(job, ifc):
    bars = ifc.by_type("IfcReinforcingBar")
    assert Counter(each.Tag for each in bars) == counts(job[1])
    mass = sum(7850 * each.CrossSectionArea * each.BarLength for each in bars)
    assert mass == approx(job[1].steel_mass, rel=1e-4)


def test_each_bar_is_in_its_place_with_its_mark_and_member(job, ifc):
    outcome = job[1]
    for given, bars in sets_of(outcome, ifc):
        for written, path in (bars[0], given.paths[0]), (bars[-1], given.paths[-1]):
            (assignment,) = written.HasAssignments
            assert (written.Tag, assignment.RelatingProduct.Name) == (given.mark, given.member)
            assert ifcopenshell.util.element.get_type(written).Tag == given.mark
            placed = ifcopenshell.util.placement.get_local_placement(written.ObjectPlacement)
            (solid,) = written.Representation.Representations[0].Items
            points = np.array([(*at, 1) for at in solid.Directrix.Points.CoordList]) @ placed.T
            # The tip of a hook lies beside the path's, by the width of its bend.
            room = 6e-3 * given.shape.diameter if given.shape.tails else 3e-4
            ends = [outcome.building.placement.to_source(end) for end in path[[0, -1]]]
            assert np.abs(points[[0, -1], :3] - ends).max() < room


def test_every_kind_of_bar_meshes_to_its_cut_length_and_its_height(job, ifc):
    kinds = {given.shape.turns: (given, bars[-1]) for given, bars in sets_of(job[1], ifc)}
    assert {(), (90,), (135, 90, 90, 90, 135)} <= set(kinds)
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for given, each in kinds.values():
        solid = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), each)
        length = ifcopenshell.util.shape.get_volume(solid.geometry) / each.CrossSectionArea
        assert length == approx(each.BarLength, rel=0.03)  # the mesh is of chords
        solid = ifcopenshell.geom.create_shape(settings, each)
        meshed, path = np.reshape(solid.geometry.verts, (-1, 3))[:, 2], given.paths[-1, :, 2]
        assert (meshed.min(), meshed.max()) == approx((path.min(), path.max()), abs=0.02)


def test_proposed_members_say_so_in_the_ifc_file_and_the_schedule(job, ifc):
    _, outcome, out = job
    proposed = {name for name, member in outcome.building.members.items() if member.proposed}
    assert set() < proposed < set(outcome.building.members)
    marked = [each for each in ifc.by_type("IfcBuildingElement") if each.Description]
    assert {each.Name for each in marked} == proposed
    assert all(each.Representation.Representations[0].Items[0].StyledByItem for each in marked)
    header, *rows = openpyxl.load_workbook(out / "schedule.xlsx")["Bars"].values
    assert {row[1] for row in rows if row[header.index("proposed")] == "yes"} == proposed


def test_the_ifc_file_reads_back_to_the_same_frame(job):
    project, outcome, out = job
    again = read(out / "structure.ifc")
    # Once they are in a file, proposed ties are beams of the base like any other.
    written = [name.replace("T-", "B0-") for name in outcome.building.members]
    assert sorted(again.members) == sorted(written)
    analysis = analyse(idealise(again, project.basis.modelling(again)), project.basis)
    assert analysis.seismic.modes.periods == approx(
        outcome.analysis.seismic.modes.periods, rel=1e-4
    )
