"""Every member: on a plan, in a table with its bars, and among the failures if it is one."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping

from ....design.checks import Status
from ....design.outcome import Outcome
from ...kinds import counted_as
from ...title import Title
from ..figures.plans import Plans
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.numbers import NO_VALUE
from ..typesetting.tables import AnyRow, Row, Subheading
from ..typesetting.text import Text, stacked, tinted
from ..wording import Wording
from . import verdicts
from .basis import combination_marks
from .reinforcement import bars_by_table, size_of


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    words = page.words
    page.chapter("members")
    page.section("tally")
    page.table("tally", "lrrrrr", _tally(outcome, words))
    _plans(page, outcome)
    if failures := list(_failures(outcome, words)):
        page.section("failures")
        page.table("failures", "l", failures, style.SMALL_CELL)
    if gaps := verdicts.gaps_by_cause(outcome, words):
        page.section("gaps")
        rows = (Row([cause, str(len(names)), ", ".join(names)]) for cause, names in gaps.items())
        page.table("gaps", "lrl", rows, style.SMALL_CELL, shares=(0.35, 0.07, 0.58))
    if title.depth != "summary":
        _tables(page, outcome)


def _tables(page: Manuscript, outcome: Outcome) -> None:
    listed: set[str] = set()
    marks = combination_marks(outcome)
    for key, bars in bars_by_table(outcome, page.words).items():
        if bars:
            page.section(key)
            rows = _designed(outcome, bars, marks, page.words)
            page.table(key, "lllllrcrl", rows, style.SMALL_CELL)
            listed.update(bars)
    if others := list(_without_bars(outcome, listed, page.words)):
        page.section("others")
        page.table("others", "llll", others, style.SMALL_CELL)


def _tally(outcome: Outcome, words: Wording) -> Iterator[Row]:
    counts: dict[str, Counter[str | None]] = defaultdict(Counter)
    for name, member in outcome.building.members.items():
        verdict = outcome.verdicts.get(name)
        counts[counted_as(member)][verdict.status if verdict else None] += 1
    for kind, count in counts.items():
        split = (count[status] for status in ("pass", "fail", "not-designed", None))
        yield Row([words(f"kinds.{kind}"), *map(str, (count.total(), *split))])


def _plans(page: Manuscript, outcome: Outcome) -> None:
    plans = Plans(outcome.building, page.words)
    storeys = sorted({member.storey for member in outcome.building.members.values()})
    panels = [plans.utilisation(storey, outcome.verdicts) for storey in storeys]
    page.section("plans")
    page.legend(plans.keys)
    page.panels(panels, plans.across, plans.height)


def _failures(outcome: Outcome, words: Wording) -> Iterator[AnyRow]:
    for rule, members in verdicts.failures_by_rule(outcome).items():
        name, count = words.term(rule.name), len(members)
        yield Subheading(
            words("failures.cause", rule=name, clause=words.term(rule.clause), count=count)
        )
        names = ", ".join(f"{m}\u00a0({verdicts.ratio(check)})" for m, check in members.items())
        remedy = tinted(words.sentence(rule.remedy), style.RED) if rule.remedy else ()
        yield [stacked(remedy, names)]


def _by_storey(outcome: Outcome, rows: Mapping[str, Row], words: Wording) -> Iterator[AnyRow]:
    """Each row goes under the storey of the member that is its key."""
    building = outcome.building
    storeys: dict[int, list[Row]] = defaultdict(list)
    for name, member in building.members.items():
        if name in rows:
            storeys[member.storey].append(rows[name])
    for storey in sorted(storeys):
        yield Subheading(words.storey(building, storey))
        yield from storeys[storey]


def _designed(
    outcome: Outcome,
    bars: Mapping[str, list[Text]],
    marks: Mapping[str, tuple[str, int]],
    words: Wording,
) -> Iterator[AnyRow]:
    rows = {}
    for name, cells in bars.items():
        verdict = outcome.verdicts[name]
        result: list[Text] = [NO_VALUE] * 4
        if check := verdict.governing:
            result = [
                words.term(check.rule.name),
                stacked(verdicts.demand(check), verdicts.capacity(check)),
                marks[check.combination][0] if check.combination else NO_VALUE,
                verdicts.ratio(check),
            ]
        member = outcome.building.members[name]
        origin = tinted(words("status.proposed"), style.AMBER) if member.proposed else ()
        rows[name] = verdicts.judged(
            [stacked(name, origin), size_of(member), *cells, *result], verdict.status, words
        )
    return _by_storey(outcome, rows, words)


def _without_bars(outcome: Outcome, listed: Container[str], words: Wording) -> Iterator[AnyRow]:
    """Like members of a storey share a row."""
    alike: dict[tuple[int, str, str, Status | None], list[str]] = defaultdict(list)
    for name, member in outcome.building.members.items():
        if name not in listed:
            status = outcome.verdicts[name].status if name in outcome.verdicts else None
            alike[member.storey, member.kind, size_of(member), status].append(name)
    rows = {}
    for (_, kind, size, status), names in alike.items():
        cells: list[Text] = [words(f"kinds.{kind}"), size, ", ".join(names)]
        by_others = Row([*cells, tinted(words("status.by-others"), style.GREY)])
        rows[names[0]] = verdicts.judged(cells, status, words) if status else by_others
    return _by_storey(outcome, rows, words)
