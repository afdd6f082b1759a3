import csv
import json
import math
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from pytest import approx

from small_house import SITE, house, project_file

EXAMPLES = Path(__file__).parents[2] / "examples"


def results(folder):
    def no_constant(name):
        raise AssertionError(f"{name} is not JSON")

    text = (folder / "results.json").read_text(encoding="utf-8")
    return json.loads(text, parse_constant=no_constant)


def one_line(result):
    assert result.exit_code == 2
    (line,) = result.stderr.splitlines()
    return line


@pytest.fixture(scope="module")
def designed(armatura, tmp_path_factory):
    folder = tmp_path_factory.mktemp("σπίτι 1")
    model = house(origin=(1000.0, 2000.0, 50.0), angle=30.0)
    armatura("design", project_file(folder, model=model), "-o", folder / "out")
    return folder / "out"


def test_the_bundled_example_passes(armatura, tmp_path):
    result = armatura(
        "design", EXAMPLES / "apartments/project.toml", "-o", tmp_path, "--only", "results"
    )
    found = results(tmp_path)
    assert (result.exit_code, found["status"]) == (0, "pass")
    assert {member["status"] for member in found["members"]} == {"pass"}
    assert all(c["demand"] <= c["capacity"] + 1e-6 for m in found["members"] for c in m["checks"])


def test_every_document_is_written(designed):
    names = {
        "report.pdf",
        "drawings.pdf",
        "schedule.csv",
        "results.json",
        "model.html",
        "opensees.py",
    }
    assert names <= {path.name for path in designed.iterdir()}
    assert list(designed.glob("drawings/*.dxf"))


def test_results_have_the_promised_keys(designed):
    found = results(designed)
    assert found["format"] == 1
    assert {"source", "fate", "reason"} <= found["ledger"][0].keys()
    assert {"code", "severity", "message", "members"} <= found["notices"][0].keys()
    assert found["storeys"] == [
        {"name": "Όροφος <b>&", "elevation_m": 53.0},
        {"name": "=Roof/1", "elevation_m": 56.0},
    ]
    column = next(member for member in found["members"] if member["kind"] == "column")
    assert column.keys() >= {"id", "storey", "source", "start_m", "end_m", "b_mm", "h_mm"}
    assert column.keys() >= {"status", "utilisation", "checks", "section"}
    assert column["checks"][0].keys() >= {
        "name",
        "clause",
        "demand",
        "capacity",
        "unit",
        "combination",
    }
    assert column["section"].keys() == {
        *("shape", "fck_MPa", "alpha_cc", "fyk_MPa", "bars", "bending_utilisation"),
        *("hoop_diameter_mm", "critical_hoop_spacing_mm", "N_kN", "M_depth_h_kNm", "M_depth_b_kNm"),
    }
    analysis = found["analysis"]
    assert analysis.keys() >= {"periods_s", "q", "base_shear_kN", "equilibrium_error", "storeys"}
    assert analysis["storeys"][1].keys() >= {"weight_kN", "elastic_displacement_mm", "theta"}
    assert found["timings_s"].keys() == {"ingest", "analysis", "design", "export"}


def test_coordinates_are_the_source_s_own(designed):
    cos, sin = math.cos(math.radians(30)), math.sin(math.radians(30))
    far_corner = approx([1000 + 5 * cos - 4 * sin, 2000 + 5 * sin + 4 * cos, 56.0], abs=1e-3)
    assert any(
        m["end_m"] == far_corner for m in results(designed)["members"] if m["kind"] == "column"
    )


def test_quantities_agree_with_a_take_off_and_the_schedule(designed):
    found = results(designed)
    columns, beams = 4 * 0.45**2 * 3, 0.30 * 0.55 * 2 * (4.55 + 3.55)
    slab = 0.18 * (4.7 * 3.7 - 4 * 0.075**2)
    pad, tie = (next(m for m in found["members"] if m.get("form") == f) for f in ("pad", "tie"))
    side = pad["b_mm"] / 1000
    pads = 4 * side**2 * pad["h_mm"] / 1000
    ties = tie["b_mm"] * tie["h_mm"] / 1e6 * 2 * ((5 - side) + (4 - side))
    assert found["quantities"]["concrete_m3"] == approx(2 * (columns + beams + slab) + pads + ties)
    by_hand = [
        bar["count"] * bar["length_mm"] * bar["diameter_mm"] ** 2 * 6.1654e-6
        for bar in found["bars"]
    ]
    assert [bar["mass_kg"] for bar in found["bars"]] == approx(by_hand, rel=1e-4)
    assert found["quantities"]["steel_kg"] == approx(sum(by_hand), rel=1e-4)
    with (designed / "schedule.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == len(found["bars"])


def test_names_stay_text_in_the_viewer(armatura, tmp_path):
    settings = '[project]\nname = "</title><script>alert(1)</script>"\n'
    assert (
        armatura("inspect", project_file(tmp_path, settings), "-o", tmp_path / "out").exit_code == 0
    )
    page = (tmp_path / "out/model.html").read_text(encoding="utf-8")
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert(1)" in page
    assert "status" not in results(tmp_path / "out")


def test_a_bare_model_is_preliminary_and_a_failure_exits_with_3(armatura, tmp_path):
    path = house(column=0.22).write(tmp_path / "SLENDER.IFC")
    result = armatura("design", path, "-o", tmp_path / "out", "--only", "results")
    found = results(tmp_path / "out")
    assert (result.exit_code, found["status"], found["preliminary"]) == (3, "fail", True)
    assert "FAIL" in result.stdout
    assert any(member["status"] == "fail" for member in found["members"])


@pytest.mark.parametrize(
    ("keep", "cause"),
    [(None, "not exist|no such|not found|no file"), (0, "empty"), (3000, "cut|truncat|incomplete")],
)
def test_a_missing_empty_or_truncated_model_is_refused(armatura, tmp_path, keep, cause):
    path = tmp_path / "bad.ifc"
    if keep is not None:
        path.write_bytes(house().write(path).read_bytes()[:keep])
    line = one_line(armatura("design", path, "-o", tmp_path / "out")).lower()
    assert any(word in line for word in cause.split("|"))
    assert not (tmp_path / "out").exists()


def test_a_file_that_is_not_ifc_is_refused(armatura, tmp_path):
    (tmp_path / "plan.ifc").write_bytes(b"%PDF-1.7\n" + bytes(range(256)))
    assert "IFC" in one_line(armatura("design", tmp_path / "plan.ifc", "-o", tmp_path / "out"))


def test_a_floating_member_is_named_and_can_still_be_inspected(armatura, tmp_path):
    model = house()
    model.column((2.5, 2.0), 4.0, 6.0, (0.4, 0.4))
    model.beam((12.0, 0.0), (16.0, 0.0), 6.0, 0.3, 0.5)
    path = model.write(tmp_path / "floating.ifc")
    line = one_line(armatura("design", path, "-o", tmp_path / "out"))
    assert armatura("inspect", path, "-o", tmp_path / "out").exit_code == 2
    errors = [n for n in results(tmp_path / "out")["notices"] if n["severity"] == "error"]
    names = [name for notice in errors for name in notice["members"]]
    assert names
    assert all(name in line for name in names)


def test_an_unknown_output_is_refused_before_any_work(armatura, tmp_path):
    line = one_line(armatura("design", tmp_path / "none.ifc", "--only", "results,plans"))
    assert '"plans"' in line


def test_members_that_others_design_are_listed_apart(armatura, tmp_path):
    path = project_file(tmp_path, SITE + '[design]\nby_others = ["slab"]\n')
    armatura("design", path, "-o", tmp_path / "out", "--only", "results")
    found = results(tmp_path / "out")
    assert "slab" not in {member["kind"] for member in found["members"]}
    assert [member["kind"] for member in found["by_others"]] == ["slab", "slab"]
    assert "by-others" in {notice["code"] for notice in found["notices"]}


def test_the_nine_storey_sample(armatura, shared, tmp_path):
    path = shared / "samples/ifc/revit-cn-frame-9-storey.ifc"
    result = armatura("design", path, "-o", tmp_path, "--only", "results")
    found = results(tmp_path)
    kinds = [member["kind"] for member in found["members"]]
    assert (kinds.count("column"), kinds.count("beam"), kinds.count("wall")) == (180, 279, 0)
    assert (result.exit_code, found["status"]) == (3, "fail")
    assert found["analysis"]["equilibrium_error"] < 1e-6


def test_the_brazilian_sample(armatura, shared, tmp_path):
    result = armatura("design", shared / "samples/ifc/revit-br-frame-rebar.ifc", "-o", tmp_path)
    assert result.exit_code == 3
    assert sum(member["kind"] == "beam" for member in results(tmp_path)["members"]) == 25


def shown_while_inspecting(folder, stderr):
    command = [sys.executable, "-c", "from armatura.pipeline.cli import main; main()", "inspect"]
    command += [project_file(folder), "-o", folder / "out"]
    settings = {k: v for k, v in os.environ.items() if "COLOR" not in k and "TTY" not in k}
    return subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=stderr, env=settings | {"TERM": "xterm"}
    )


def test_a_terminal_is_shown_the_stage_and_a_pipe_is_not(tmp_path):
    ours, theirs = pytest.importorskip("pty").openpty()
    with shown_while_inspecting(tmp_path, theirs) as process, suppress(OSError):
        os.close(theirs)
        shown = b""
        while more := os.read(ours, 4096):  # Linux ends with an error, not with nothing
            shown += more
    os.close(ours)
    assert process.returncode == 0
    assert b"Writing the viewer" in shown
    assert shown_while_inspecting(tmp_path, subprocess.PIPE).communicate()[1] == b""
