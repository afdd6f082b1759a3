"""The `design` command's work: propose and resize if asked, design, and write the set.

What only a flag needs is imported when the flag is given.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..design.outcome import Outcome
from .documents import import_writers
from .folder import refuse_strangers
from .job import OnStage, design_blocks, read_blocks
from .outputs import write_documents
from .project import Project


def design_and_write(
    project: Project,
    folder: Path,
    wanted: Collection[str],
    propose: bool,
    resize: bool,
    on_stage: OnStage,
) -> tuple[Outcome, ...]:
    amending = propose or resize
    if amending:
        refuse_strangers(folder, ["project.toml"])
    if propose:
        on_stage("proposing")
        from . import proposing

        project = proposing.propose(project)
    if resize:
        from .resizing import resize_blocks

        project, outcomes = resize_blocks(project, on_stage)
    else:
        outcomes = design_blocks(project, on_stage, partial(import_writers, wanted))

    def write_amendments(stage: Path) -> None:
        if amending:
            from .saving import project_text

            (stage / "project.toml").write_text(project_text(project, folder), encoding="utf-8")
        if "drawings" in wanted:
            _write_changes(outcomes, project, stage)

    on_stage("export")
    write_documents(outcomes, project, folder, wanted, on_stage, write_amendments)
    return outcomes


def _write_changes(outcomes: tuple[Outcome, ...], project: Project, folder: Path) -> None:
    """For the architect, if the program has added or resized anything."""
    if not any(entry.proposed for entry in (*project.add, *project.override)):
        return
    from ..export.changes import Changes, write_changes  # the drawing libraries are slow to import

    kept = tuple(entry for entry in project.override if entry.restructures or not entry.proposed)
    blocks = read_blocks(replace(project, override=kept))
    changes = [
        Changes(outcome.building, block.building.members)
        for outcome, block in zip(outcomes, blocks, strict=True)
    ]
    write_changes(changes, project.title, folder)
