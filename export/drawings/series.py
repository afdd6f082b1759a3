"""The whole set of sheets, in series that are drawn and numbered apart."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ...design.bars import Bar
from ...design.basis import Basis
from ...design.checks import Check, Verdict
from ...design.outcome import Outcome
from ...model.building import Building
from ..title import Title
from .details.beams import beam_drafts
from .details.bending import schedule_drafts
from .details.columns import column_drafts
from .details.general import general_drafts, general_strips
from .drafting.sheet import Listing, Sheet
from .files.own_title_block import read_title_block
from .formwork import plan_drafts
from .foundations import footing_drafts, stair_drafts
from .job import Job
from .margin import Draft, finish
from .notes import general_notes
from .panel import add_panel
from .slabs import slab_drafts
from .walls import wall_drafts
from .wording import wording

# By the first digit of their numbers, in the order of building. None depends on another.
SERIES: dict[int, Callable[[Job], list[Draft]]] = {
    2: plan_drafts,
    3: footing_drafts,
    4: column_drafts,
    5: wall_drafts,
    6: beam_drafts,
    7: slab_drafts,
    8: stair_drafts,
}
GENERAL, SCHEDULE = 1, 9  # these two refer to the sheets of the others
NOTES_SHEET = f"S{GENERAL}01"


@dataclass(frozen=True)
class DrawingSet:
    """What a set is drawn from. Any of `failures`, which are the building's, stamps every sheet."""

    job: Job
    title: Title
    notes: Sequence[str]
    failures: Sequence[Check]

    def sheets(self) -> tuple[Sheet, ...]:
        body = [sheet for digit in SERIES for sheet in self.series(digit)]
        general, schedule = self.covers(sheet.listing for sheet in body)
        return (*general, *body, *schedule)

    def series(self, digit: int) -> list[Sheet]:
        """The finished sheets of one of `SERIES`."""
        drafts = SERIES[digit](self.job)
        for draft in drafts:
            if draft.subject in ("plan", "slabs"):
                add_panel(self.job, draft.page, has_bars=draft.subject == "slabs")
        return self._finished(digit, drafts)

    def covers(self, body: Iterable[Listing]) -> tuple[list[Sheet], list[Sheet]]:
        """The general sheets and the bending schedule, given the sheets of all `SERIES`."""
        listed = sorted(body, key=lambda listing: listing.number)
        schedule = self._finished(SCHEDULE, schedule_drafts(self.job, listed))
        listed += [sheet.listing for sheet in schedule]
        strips = general_strips(self.job, self.notes, self.failures)
        own: list[Listing] = []
        while True:  # the list holds its own sheets, and so may outgrow them
            drafts = general_drafts(self.job, [*own, *listed], strips)
            general, before = self._finished(GENERAL, drafts), own
            own = [sheet.listing for sheet in general]
            if [each.paper for each in own] == [each.paper for each in before]:
                return general, schedule

    def _finished(self, digit: int, drafts: Sequence[Draft]) -> list[Sheet]:
        """S201, S202, …: a sheet added to one series renumbers no other."""
        places = 2 if digit == GENERAL else max(2, len(str(len(drafts))))
        job, title, building_fails = self.job, self.title, bool(self.failures)
        return [
            finish(draft, f"S{digit}{n:0{places}}", job, title, building_fails, NOTES_SHEET)
            for n, draft in enumerate(drafts, 1)
        ]


def drawing_set(outcome: Outcome, title: Title) -> DrawingSet:
    """For a finished design, in the title's language. Nothing is drawn yet."""
    notes = general_notes(outcome, title.language)
    job = _job(outcome.building, outcome.bars, outcome.verdicts, title, outcome.analysis.basis)
    return DrawingSet(job, title, notes, [c for c in outcome.building_checks if not c.passes])


def draw_design(outcome: Outcome, title: Title) -> tuple[Sheet, ...]:
    """The set for a finished design, in the title's language."""
    return drawing_set(outcome, title).sheets()


def draw(
    building: Building,
    bars: Sequence[Bar],
    verdicts: Mapping[str, Verdict],
    building_checks: Sequence[Check],
    notes: Sequence[str],
    title: Title,
    basis: Basis | None = None,
) -> tuple[Sheet, ...]:
    """Draw the set. A failure among `building_checks` stamps every sheet."""
    failures = [check for check in building_checks if not check.passes]
    return DrawingSet(_job(building, bars, verdicts, title, basis), title, notes, failures).sheets()


def _job(
    building: Building,
    bars: Sequence[Bar],
    verdicts: Mapping[str, Verdict],
    title: Title,
    basis: Basis | None,
) -> Job:
    words = wording(title.language)
    own = read_title_block(title.title_block) if title.title_block else None
    return Job(building, bars, verdicts, words, basis, own)
