"""Writing a whole set: with awkward names, in one process or two, and when things go wrong."""

import ast
import builtins
import csv
import errno
import io
import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from itertools import product

import ezdxf
import ifcopenshell
import openpyxl
import pytest

from armatura.model import Refusal
from armatura.pipeline import load_project, outputs, run, write_outputs
from armatura.pipeline.outputs import OUTPUTS, write_documents
from ifc_model import IfcModel, rectangle
from sheet_reading import page_texts
from small_house import SITE, project_file

STOREYS = ("=A1/..\\CON:*?", "NUL")
NAME = "@Οικία %%d <b>'\"&"
FILES = {
    "report": "report.pdf",
    "drawings": "drawings.pdf",
    "schedule": "schedule.xlsx",
    "ifc": "structure.ifc",
    "viewer": "model.html",
    "opensees": "opensees.py",
    "results": "results.json",
}


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    model = IfcModel("Hut", concrete="Concrete C30/37")
    for name, level in zip(("Ground", *STOREYS), (0.0, 3.0, 6.0), strict=True):
        model.storey(name, level)
    for top in (3.0, 6.0):
        for place in product((0.0, 4.0), repeat=2):
            model.column(place, top - 3, top, (0.45, 0.45))
        for at in (0.0, 4.0):
            model.beam((0.0, at), (4.0, at), top, 0.3, 0.5)
            model.beam((at, 0.0), (at, 4.0), top, 0.3, 0.5)
        model.slab(rectangle(0.0, 0.0, 4.0, 4.0), top, 0.16)
    (folder := tmp_path_factory.mktemp("job") / "Έργο 1").mkdir()
    settings = f'{SITE}[project]\nname = {json.dumps(NAME)}\n[report]\ndepth = "summary"\n'
    project = load_project(project_file(folder, settings, model))
    return run(project), project


@pytest.fixture(scope="module")
def written(job):
    """The folder, and the documents in the order that they were announced."""
    folder, told = job[1].source.parent / "νέα σχέδια" / "out", []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outputs, "WORTH_SHARING", 0)
        write_outputs(*job, folder, on_document=told.append)
    return folder, told


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def test_each_document_is_announced_once(written):
    assert sorted(written[1]) == sorted(OUTPUTS)


def test_one_process_writes_the_same_bytes_as_two(job, written, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "WORTH_SHARING", 10**9)
    write_outputs(*job, tmp_path)
    alone, shared = contents(tmp_path), contents(written[0])
    for files in (alone, shared):
        del files[".armatura.json"]  # it holds the checksum of the timings
        files["results.json"] = json.loads(files["results.json"])
        assert files["results.json"]["timings_s"].pop("export") > 0
    assert alone.keys() == shared.keys()
    assert [name for name in alone if alone[name] != shared[name]] == []


def test_no_name_from_the_model_gets_into_a_file_s_name(written):
    for name in contents(written[0]):
        assert re.fullmatch(r"(drawings/S\d{3}-)?[a-z.]+", name)


def test_names_stay_text_in_every_document(written):
    folder = written[0]
    for name in ("report.pdf", "drawings.pdf"):
        text = " ".join(page_texts(folder / name))
        assert all(words in text for words in (NAME, *STOREYS))
    with (folder / "schedule.csv").open(encoding="utf-8-sig", newline="") as file:
        assert {row["storey"] for row in csv.DictReader(file)} == {"Base", f"'{STOREYS[0]}", "NUL"}
    book = openpyxl.load_workbook(folder / "schedule.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {NAME, *STOREYS} <= {cell.value for cell in cells if cell.data_type == "s"}
    model = ifcopenshell.open(folder / "structure.ifc")
    assert {NAME, *STOREYS} <= {each.Name for each in model.by_type("IfcSpatialStructureElement")}
    plan = ezdxf.readfile(folder / "drawings" / "S201-plan.dxf").paperspace("S201")
    assert STOREYS[0] in " ".join(text.dxf.text for text in plan.query("TEXT"))
    assert plan.query("INSERT")[0].get_attrib_text("PROJECT") == NAME.replace("%", "%%%")
    ast.parse((folder / "opensees.py").read_text(encoding="ascii"))


def test_a_name_that_is_not_even_text_breaks_no_document(job, tmp_path):
    """A file name in a legacy code page reaches Python with halves of surrogate pairs."""
    outcome, project = job
    odd = project.job.model_copy(update={"name": "A\udce1\x01\nB", "engineer": "\x00"})
    write_outputs(outcome, replace(project, job=odd), tmp_path)
    assert openpyxl.load_workbook(tmp_path / "schedule.xlsx").properties.title == "A?  B"
    assert ifcopenshell.open(tmp_path / "structure.ifc").by_type("IfcProject")[0].Name == "A?  B"


@pytest.mark.parametrize("output", FILES)
def test_a_full_disk_leaves_the_earlier_set(job, written, output, monkeypatch):
    folder, real_open = written[0], io.open
    before = contents(folder)

    class Full(io.FileIO):
        def write(self, _):
            raise OSError(errno.ENOSPC, "No space left on device")

    def opened(file, mode="r", *options, **named):
        if "w" not in mode or os.path.basename(str(file)) != FILES[output]:  # noqa: PTH119
            return real_open(file, mode, *options, **named)
        return Full(file, "w") if "b" in mode else io.TextIOWrapper(Full(file, "w"), "utf-8")

    for module in (io, builtins):
        monkeypatch.setattr(module, "open", opened)
    with pytest.raises(Refusal, match=r"No space left on device.*free some space"):
        write_outputs(*job, folder, [output])
    assert contents(folder) == before


def test_an_interrupt_leaves_the_earlier_set_and_no_process(job, written, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(outputs, "WORTH_SHARING", 0)
    before, children = contents(written[0]), []
    if fork := getattr(os, "fork", None):
        monkeypatch.setattr(os, "fork", lambda: children.append(fork()) or children[-1])
    with pytest.raises(KeyboardInterrupt):
        write_outputs(*job, written[0], on_document=interrupt)
    assert contents(written[0]) == before
    for child in children:
        with pytest.raises(ChildProcessError):
            os.waitpid(child, os.WNOHANG)


def test_a_project_file_in_the_set_outlives_the_run_that_reads_it(job, tmp_path):
    outcome, project = job

    def further(stage):
        (stage / "project.toml").write_text("amended")

    write_documents(outcome, project, tmp_path, ["opensees"], further=further)
    write_outputs(outcome, replace(project, file=tmp_path / "project.toml"), tmp_path, ["results"])
    assert sorted(contents(tmp_path)) == [".armatura.json", "project.toml", "results.json"]


def test_a_script_without_a_main_guard_runs_once(job, tmp_path):
    script = f"""
from armatura.pipeline import load_project, outputs, run, write_outputs
print("started")
outputs.WORTH_SHARING = 0
project = load_project({str(job[1].file)!a})
write_outputs(run(project), project, "out", ["opensees", "results"])
print("finished")
"""
    (tmp_path / "script.py").write_text(script, encoding="ascii")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"started", b"finished"], b"")
    assert json.loads((tmp_path / "out" / "results.json").read_bytes())["members"]
