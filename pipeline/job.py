"""The whole job, from a model to verified bars."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

from ..design import members
from ..design.analysis import Analysis, analyse
from ..design.outcome import Outcome
from ..ingest import read_drawn
from ..ingest.parts import Source
from ..model.building import Building
from ..model.frame import Frame
from ..model.idealisation import idealise
from ..model.mechanics.solver import Solver
from ..model.notices import Notice, Refusal
from ..model.tracing import Tracing
from .decisions.deciding import (
    Block,
    decided_blocks,
    refuse_unmatched_foundations,
    with_foundations,
)
from .project import Project
from .sharing import Sharer

OnStage = Callable[[str], None]
WORTH_SHARING = 150  # members: with fewer, a second process saves less than it costs
PROPOSALS = 3  # of foundations, which are sized before the bars that load them are known


def run(project: Project, on_stage: OnStage = lambda _: None) -> Outcome:
    """Read, analyse, reinforce and verify. Raises `Refusal` if the model cannot be used.

    The source is taken as one building. `run_blocks` gives separate blocks an analysis each.
    """
    stage = Stopwatch(on_stage)
    with stage("ingest"):
        (block,) = read_blocks(project, parted=False)
        refuse_errors(block.building.notices)
    outcome = designed(*block, stage)
    refuse_unmatched_foundations(project, [outcome.building])
    return outcome


def run_blocks(project: Project, on_stage: OnStage = lambda _: None) -> tuple[Outcome, ...]:
    """As `run`, for each structure of the source that stands on its own. The largest is first."""
    return design_blocks(project, on_stage)


def design_blocks(
    project: Project, on_stage: OnStage, prepare: Callable[[], object] | None = None
) -> tuple[Outcome, ...]:
    """`prepare` readies the documents that will follow, while a second process designs."""
    stage = Stopwatch(on_stage)
    with stage("ingest"):
        blocks = read_blocks(project)
        refuse_errors(tuple(notice for block in blocks for notice in block.building.notices))
    outcomes = []
    for block in blocks:
        outcomes.append(designed(*block, stage, prepare))
        stage = Stopwatch(on_stage, {"ingest": 0.0})
    refuse_unmatched_foundations(project, [outcome.building for outcome in outcomes])
    return tuple(outcomes)


@dataclass
class Stopwatch:
    on_stage: OnStage
    timings: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def __call__(self, name: str) -> Iterator[None]:
        self.on_stage(name)
        start = time.perf_counter()
        yield
        self.timings[name] = self.timings.get(name, 0.0) + time.perf_counter() - start


def designed(
    building: Building,
    project: Project,
    stage: Stopwatch | None = None,
    prepare: Callable[[], object] | None = None,
) -> Outcome:
    """One block, with its own project."""
    stage = stage or Stopwatch(lambda _: None, {"ingest": 0.0})
    drawn, bare = Block(building, project), None
    known: members.Hindsight = {}
    share = Sharer(is_worth_it=len(building.members) >= WORTH_SHARING)
    if prepare:
        share.meanwhile(prepare)
    for _ in range(PROPOSALS):
        with stage("analysis"):
            analysis = bare = bare or analysed(building, project)
            if (founded := members.propose_foundations(bare, known)) is not drawn.building:
                building, project = with_foundations(drawn, founded)
                analysis = analysed(building, project)
        with stage("design"):
            cages = members.reinforce(analysis, share)
            if prepare:  # every document reads the placed bars
                share.meanwhile(partial(getattr, cages, "bars"))
            verdicts = members.verify(analysis, cages, share)
        if (learnt := members.lessons(founded, cages.demands.footings, verdicts, known)) == known:
            break
        known = learnt
    return Outcome(building, analysis, cages, verdicts, stage.timings)


def analysed(building: Building, project: Project) -> Analysis:
    return analyse(idealise(building, project.basis.modelling(building)), project.basis)


@dataclass(frozen=True, eq=False)
class Inspection:
    building: Building
    frame: Frame | None  # None where the model is too broken to have one
    notices: tuple[Notice, ...]
    tracings: tuple[Tracing, ...] = ()  # of DXF plans


def inspect(project: Project) -> tuple[Inspection, ...]:
    """Read and idealise each block. What would stop a design is an error notice, not a refusal."""
    project = project.opened()
    tracings = project.drawn.tracings if project.drawn else ()
    return tuple(_inspected(*block, tracings) for block in read_blocks(project))


def _inspected(building: Building, project: Project, tracings: tuple[Tracing, ...]) -> Inspection:
    if any(notice.severity == "error" for notice in building.notices):
        return Inspection(building, None, building.notices, tracings)
    frame = idealise(building, project.basis.modelling(building))
    notices = (*building.notices, *frame.notices)
    try:
        Solver(frame)
    except Refusal as refusal:
        notices += (refusal.notice,)
    return Inspection(building, frame, notices, tracings)


def read_building(project: Project) -> Building:
    return read_blocks(project, parted=False)[0].building


def read_source(project: Project) -> Source:
    """The parts as the source draws them, without the project's additions."""
    return (project.drawn or read_drawn(project.source, project.options)).source


def read_blocks(project: Project, parted: bool = True) -> tuple[Block, ...]:
    """Each separate structure with its own settings, after the additions and overrides."""
    by_others = project.basis.settings.design.by_others
    blocks = decided_blocks(project, parted)
    return tuple(Block(_hand_over(building, by_others), own) for building, own in blocks)


def refuse_errors(notices: tuple[Notice, ...]) -> None:
    errors = [notice for notice in notices if notice.severity == "error"]
    if errors:
        names = dict.fromkeys(name for error in errors for name in error.members)
        raise Refusal(errors[0].code, " ".join(error.message for error in errors), list(names))


def _hand_over(building: Building, kinds: tuple[str, ...]) -> Building:
    """Say in the ledger and in a notice which members others design."""
    theirs = [member for member in building.members.values() if member.kind in kinds]
    if not theirs:
        return building
    ours = {
        s for member in building.members.values() if member.kind not in kinds for s in member.source
    }
    sources = {source for member in theirs for source in member.source} - ours
    ledger = tuple(
        replace(entry, fate="load", reason="designed by others, as the project file says")
        if entry.source in sources and entry.fate == "member"
        else entry
        for entry in building.ledger
    )
    message = (
        f"As the project file says, others design these members: every {' and '.join(kinds)}. "
        "They take part in the analysis, but are not checked or reinforced here."
    )
    notice = Notice("by-others", "warning", message, tuple(member.id for member in theirs))
    return replace(building, ledger=ledger, notices=(*building.notices, notice))
