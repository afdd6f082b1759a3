"""A design is the same whichever process does each part of it."""

import json
import os
from pathlib import Path

import pytest

from armatura.export.results import design_results, write_json
from armatura.pipeline import job, load_project, sharing

EXAMPLE = Path(__file__).parents[2] / "examples" / "apartments" / "project.toml"
SHARE = sharing.share


def all_in_the_second_process(tasks, **_):
    """The first process only waits, so every result must make the journey."""
    reader, writer = os.pipe()

    def everything():
        try:
            return os.getpid(), [task() for task in tasks]
        finally:
            os.write(writer, b".")

    _, (process, results) = SHARE([lambda: os.read(reader, 1), everything])
    os.close(reader)
    os.close(writer)
    assert process != os.getpid()
    return results


def results_of(project, path):
    write_json(design_results(job.run(project), project.title, export_seconds=0.0), path)
    return json.loads(path.read_text(encoding="utf-8")) | {"timings_s": None}


@pytest.mark.skipif(not sharing.can_fork(), reason="this machine designs in one process")
def test_the_second_process_gives_the_same_results_as_the_first(tmp_path, monkeypatch):
    project = load_project(EXAMPLE).opened()
    monkeypatch.setattr(sharing, "share", all_in_the_second_process)
    sent = results_of(project, tmp_path / "sent.json")
    monkeypatch.setattr(sharing, "share", lambda tasks, **_: [task() for task in tasks])
    assert sent == results_of(project, tmp_path / "own.json")


def test_a_chore_is_done_once_and_in_this_process():
    share, done = sharing.Sharer(is_worth_it=True), []
    share.meanwhile(lambda: done.append(os.getpid()))
    assert share([lambda: 1, lambda: 2]) == [1, 2]
    assert share([lambda: 3]) == [3]
    assert done == [os.getpid()]
