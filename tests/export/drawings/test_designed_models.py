"""Sets drawn from whole designs: the bundled example, and real models."""

import csv
import json
import re
from collections import Counter

import ifcopenshell
import openpyxl
import pytest

from armatura.export.drawings import draw_design, write_pdf
from armatura.pipeline import write_outputs
from designs import APARTMENTS, whole_design
from sheet_reading import beyond_frame, drawn_out, overlapping_share, page_texts, scheduled

REAL_MODELS = {
    "ifc/revit-cn-frame-9-storey.ifc": (),
    "ifc/revit-es-frame-core-georef.ifc": (),
    "dxf/in-plinth-beams.dxf": (3, 3, 3),
}


def bars_in_each_file(folder):
    """Counts by mark, and the total mass, as each file has them."""
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))["bars"]
    with (folder / "schedule.csv").open(encoding="utf-8-sig") as file:
        table = list(csv.DictReader(file))
    header, *rows = openpyxl.load_workbook(folder / "schedule.xlsx", read_only=True)["Bars"].values
    model = ifcopenshell.open(folder / "structure.ifc")
    # The schema's rule, which the corners of a core's links would break.
    assert all(n.ConnectsStructuralMembers for n in model.by_type("IfcStructuralPointConnection"))
    # Tag, CrossSectionArea and BarLength: by name they take several times as long.
    placed = [
        {"mark": mark, "count": count, "mass_kg": 7850 * count * area * length}
        for (mark, area, length), count in Counter(
            (bar[7], bar[10], bar[11]) for bar in model.by_type("IfcReinforcingBar")
        ).items()
    ]
    for sets in (results, table, [dict(zip(header, row, strict=True)) for row in rows], placed):
        counts = Counter()
        for bar in sets:
            counts[bar["mark"]] += int(bar["count"])
        yield counts, sum(float(bar["mass_kg"]) for bar in sets)


def overlaps_in_a_complete_set(outcome, project, path):
    write_outputs(outcome, project, path.parent, ["results", "schedule", "ifc"])
    for counts, mass in bars_in_each_file(path.parent):
        assert counts == Counter(bar.mark for bar in outcome.bars for _ in range(bar.count))
        assert mass == pytest.approx(outcome.steel_mass, rel=1e-4)
    sheets = draw_design(outcome, project.title)
    write_pdf(sheets, path)
    assert drawn_out(sheets) == scheduled(outcome.bars)
    reinforced = {bar.member for bar in outcome.bars}
    cages = [sheet for sheet in sheets if sheet.subject not in ("general", "plan", "schedule")]
    assert reinforced <= {member for sheet in cages for member in sheet.members}
    # The slabs of alike floors share a name, with n for the floor.
    named = {name for name in reinforced if outcome.building.members[name].kind != "slab"}
    assert named <= set(re.findall(r"[\w-]+", " ".join(page_texts(path))))
    assert beyond_frame(path) == []
    return overlapping_share(path)


def test_the_example_is_drawn_with_no_overlapping_text(tmp_path):
    assert overlaps_in_a_complete_set(*whole_design(APARTMENTS), tmp_path / "set.pdf") == 0


@pytest.mark.parametrize("name", REAL_MODELS)
def test_a_real_model_is_drawn_with_hardly_any(name, shared, tmp_path):
    design = whole_design(shared / "samples" / name, *REAL_MODELS[name])
    assert overlaps_in_a_complete_set(*design, tmp_path / "set.pdf") < 0.01
