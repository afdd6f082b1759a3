"""Which documents a run writes."""

import gc
import mmap
import os
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..design.basis import choose
from ..design.outcome import Outcome
from ..export.results import design_results, model_results, site_results, write_json
from ..export.title import Title
from ..export.viewer import Scene, write_viewer
from ..model.notices import Refusal
from .documents import Documents, Plotted, Task, scene_of
from .folder import staged
from .job import Inspection
from .project import Project
from .sharing import share

OnDocument = Callable[[str], None]

OUTPUTS = ("results", "report", "drawings", "schedule", "ifc", "viewer", "opensees")
WORTH_SHARING = 300  # sets of bars: with fewer, a second process saves less than it costs
YOUNG_OBJECTS = 200_000  # made between two runs of the garbage collector


def chosen_outputs(only: Collection[str] | None) -> Collection[str]:
    if unknown := [name for name in only or () if name not in OUTPUTS]:
        message = f'There is no output "{unknown[0]}". Choose from {", ".join(OUTPUTS)}.'
        raise Refusal("unknown-output", message)
    return only or OUTPUTS


def write_outputs(
    outcome: Outcome | Sequence[Outcome],
    project: Project,
    folder: str | os.PathLike[str],
    only: Collection[str] | None = None,
    on_document: OnDocument = lambda _: None,
) -> None:
    """Write the documents named in `only`, or all of them, in place of an earlier run's.

    Several blocks get a folder each, beside one results.json and one model.html over them all.
    `on_document` is told each name of `OUTPUTS` as work on that document starts.
    """
    write_documents(outcome, project, Path(folder), only, on_document)


def write_documents(
    outcome: Outcome | Sequence[Outcome],
    project: Project,
    folder: Path,
    only: Collection[str] | None = None,
    on_document: OnDocument = lambda _: None,
    further: Callable[[Path], None] = lambda _: None,
) -> None:
    """As `write_outputs`. `further` adds files to the set, in the folder that it is given."""
    wanted, title = chosen_outputs(only), project.title
    outcomes = [outcome] if isinstance(outcome, Outcome) else outcome
    members = {name: m for each in outcomes for name, m in each.building.members.items()}
    for name in title.worked:
        choose(members, name, "the member for the report")
    with staged(folder, _inputs(project)) as stage, _seldom_collecting():
        start = time.perf_counter()
        further(stage)
        sets = _sets(outcomes, title, stage)
        _write(sets, title, stage, wanted, on_document)
        if "results" in wanted:
            seconds = time.perf_counter() - start
            spent = {each.folder: seconds / len(sets) for each in sets} | {stage: seconds}
            for inner, part in spent.items():
                _enter_time(inner / "results.json", part)


def _write(
    sets: Sequence[Documents],
    title: Title,
    folder: Path,
    wanted: Collection[str],
    on_document: OnDocument,
) -> None:
    # The bars are placed here, once, and not again in each process.
    is_worth_sharing = sum(len(each.outcome.bars) for each in sets) >= WORTH_SHARING
    untold = set(wanted)

    def do(tasks: Sequence[Task]) -> list[tuple[Task, Plotted | None]]:
        tasks = [task for task in tasks if task.output in wanted]

        def tell(number: int) -> None:
            if (output := tasks[number].output) in untold:
                untold.remove(output)
                on_document(output)

        results = share([task.work for task in tasks], tell, is_worth_sharing, keeps_identity=False)
        return list(zip(tasks, results, strict=True))

    drawn: dict[Path, Plotted] = defaultdict(list)
    for task, pages in do([task for each in sets for task in each.tasks(wanted)]):
        drawn[task.folder] += pages or ()
    outcomes = [each.outcome for each in sets]
    do(
        [
            *(each.binding(drawn[each.folder]) for each in sets),
            Task("results", folder, partial(_write_results, sets, title, folder)),
            Task("viewer", folder, partial(_write_viewer, outcomes, title, folder)),
        ]
    )


def _sets(outcomes: Sequence[Outcome], title: Title, folder: Path) -> list[Documents]:
    if len(outcomes) == 1:
        return [Documents(outcomes[0], title, folder)]
    sets = []
    for outcome in outcomes:
        block = outcome.building.block
        (folder / f"block-{block}").mkdir()
        own = replace(title, project=f"{title.project}, block {block}")
        sets.append(Documents(outcome, own, folder / f"block-{block}"))
    return sets


def _write_viewer(outcomes: Sequence[Outcome], title: Title, folder: Path) -> None:
    write_viewer([scene_of(outcome) for outcome in outcomes], title, folder / "model.html")


def _write_results(sets: Sequence[Documents], title: Title, folder: Path) -> None:
    results = {}
    for each in sets:
        block = each.outcome.building.block
        results[block] = design_results(each.outcome, each.title, export_seconds=0.0)
        write_json(results[block], each.folder / "results.json")
    if len(sets) > 1:
        write_json(site_results(results) | {"project": title.project}, folder / "results.json")


def _enter_time(path: Path, seconds: float) -> None:
    """results.json is written beside the other documents, before their time is known."""
    blank = b'"export": 0.0'
    with path.open("r+b") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
            at = text.rfind(blank)
            rest = text[at + len(blank) :]
        file.seek(at)
        file.write(b'"export": %.3f' % seconds + rest)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Sheets are millions of small objects in no cycle, which the collector searches in vain."""
    before = gc.get_threshold()
    gc.set_threshold(YOUNG_OBJECTS, 100, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def write_inspection(blocks: Sequence[Inspection], project: Project, folder: Path) -> None:
    title = project.title
    results = {b.building.block: model_results(b.building, b.notices, title) for b in blocks}
    scenes = [Scene(block.building, block.frame, block.notices) for block in blocks]
    with staged(folder, _inputs(project)) as stage:
        write_json(site_results(results), stage / "results.json")
        write_viewer(scenes, title, stage / "model.html")
        if blocks[0].tracings:
            from ..export.overlay import write_overlay

            write_overlay(blocks[0].tracings, stage / "overlay.pdf")


def _inputs(project: Project) -> list[Path]:
    """The files that a run reads, any of which may be an earlier run's output."""
    plans = project.options.plans
    named = (each.file for each in (plans.foundation, *plans.storeys) if each)
    files = (project.file, project.source, project.job.title_block, *named)
    return [Path(file) for file in files if file]
