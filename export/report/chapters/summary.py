"""The first page: the verdict, what fails, what is missing and what must be confirmed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....design.checks import Check, Rule
from ....design.outcome import Outcome
from ...title import Title
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.blocks import Banner, KeyFigures
from ..typesetting.numbers import fixed, significant
from ..typesetting.pages import paginate
from ..typesetting.style import SMALL_CELL, Style
from ..typesetting.tables import Row
from ..typesetting.text import Text, joined
from ..wording import Wording
from . import verdicts


class Detail(NamedTuple):
    """How much the summary shows."""

    type_: Style
    singly: int  # failures that are listed one by one; more are grouped by cause
    names: int  # of members, for a cause
    causes: int
    highest: int  # checks of the building, and of each kind of member
    warnings: int
    letters: int  # of a warning


# The fullest of these that fits on one page is used.
DETAILS = (
    Detail(style.CELL, singly=16, names=12, causes=20, highest=4, warnings=30, letters=600),
    Detail(SMALL_CELL, singly=12, names=6, causes=12, highest=2, warnings=30, letters=260),
    Detail(SMALL_CELL, singly=8, names=3, causes=8, highest=1, warnings=30, letters=260),
    Detail(SMALL_CELL, singly=4, names=2, causes=5, highest=1, warnings=12, letters=130),
    Detail(SMALL_CELL, singly=2, names=1, causes=3, highest=1, warnings=8, letters=130),
)


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    summary = _Summary(outcome, title, page.words)

    def fits(detail: Detail) -> bool:
        trial = Manuscript(page.words)
        summary.write(trial, detail)
        return len(paginate(trial.blocks)) == 1

    summary.write(page, next(filter(fits, DETAILS), DETAILS[-1]))


class _Summary:
    def __init__(self, outcome: Outcome, title: Title, words: Wording) -> None:
        self._outcome, self._words = outcome, words
        self._stamps = verdicts.stamps(outcome, title, words)
        self._failures = verdicts.failures_by_rule(outcome)
        self._gaps = verdicts.gaps_by_cause(outcome, words)
        self._worst = _worst_checks(outcome, words)

    def write(self, page: Manuscript, detail: Detail) -> None:
        page.chapter("summary")
        for stamp in self._stamps:
            page.add(Banner(stamp.headline, stamp.detail, stamp.colour))
        names = self._words.each("summary.figures")
        page.add(KeyFigures(list(zip(self._key_figures(), names, strict=True))))
        page.table("summary.building", "lllr", self._building_failures(), detail.type_)
        if sum(map(len, self._failures.values())) <= detail.singly:
            page.table("summary.failures", "lllr", self._each_failure(), detail.type_)
        else:
            causes = self._first(self._causes(detail), detail.causes, "summary.more_causes")
            page.table("summary.causes", "lrlr", causes, detail.type_)
        gaps = self._first(self._undesigned(detail), detail.causes, "summary.more_causes")
        page.table("summary.gaps", "lrl", gaps, detail.type_)
        page.table("summary.highest", "lllrrr", self._highest(detail), detail.type_)
        warnings = self._first(self._warnings(detail), detail.warnings, "summary.more_warnings")
        page.table("summary.confirm", "l", warnings, detail.type_)
        page.note("summary.scope")

    def _key_figures(self) -> list[str]:
        outcome = self._outcome
        x, y = outcome.analysis.seismic.directions
        return [
            significant(outcome.analysis.basis.agR),
            f"{fixed(x.behaviour.q, 2)} / {fixed(y.behaviour.q, 2)}",
            f"{fixed(x.period, 2)} / {fixed(y.period, 2)}",
            f"{fixed(x.base_shear)} / {fixed(y.base_shear)}",
            fixed(outcome.concrete_volume, 1),
            fixed(outcome.steel_mass),
        ]

    def _building_failures(self) -> Iterator[Row]:
        for rule, checks in verdicts.building_checks_by_rule(self._outcome).items():
            if failing := [check for check in checks if not check.passes]:
                places = joined(", ", dict.fromkeys(self._words.term(c.where) for c in failing))
                yield self._failure(rule, [self._words.term(rule.clause), places], failing)

    def _each_failure(self) -> Iterator[Row]:
        for rule, members in self._failures.items():
            for name, check in members.items():
                yield self._failure(rule, [self._words.term(rule.clause), name], [check])

    def _causes(self, detail: Detail) -> Iterator[Row]:
        for rule, members in self._failures.items():
            names = verdicts.some(list(members), detail.names, self._words)
            yield self._failure(rule, [str(len(members)), names], members.values())

    def _failure(self, rule: Rule, cells: list[Text], checks: Iterable[Check]) -> Row:
        worst = verdicts.ratio(verdicts.worst(checks))
        return Row([self._words.term(rule.name), *cells, worst], style.PALE_RED)

    def _undesigned(self, detail: Detail) -> Iterator[Row]:
        for cause, names in self._gaps.items():
            listed = verdicts.some(names, detail.names, self._words)
            yield Row([cause, str(len(names)), listed], style.PALE_AMBER)

    def _highest(self, detail: Detail) -> Iterator[Row]:
        for found in self._worst:
            for place, check in found[: detail.highest]:
                cells: list[Text] = [
                    place,
                    *map(self._words.term, (check.rule.name, check.rule.clause)),
                ]
                cells += [verdicts.demand(check), verdicts.capacity(check), verdicts.ratio(check)]
                yield Row(cells, verdicts.TINTS[verdicts.status_of(check)])

    def _warnings(self, detail: Detail) -> Iterator[Row]:
        for notice in self._outcome.notices:
            if notice.severity != "info":
                yield Row([_abridged(self._words.translated(notice.message), detail.letters)])

    def _first(self, found: Iterable[Row], most: int, key: str) -> list[Row]:
        rows = list(found)
        if len(rows) <= most + 1:
            return rows
        blanks = [""] * (len(rows[0].cells) - 1)
        return [
            *rows[:most],
            Row([self._words(key, count=len(rows) - most), *blanks], rows[0].tint),
        ]


def _worst_checks(outcome: Outcome, words: Wording) -> list[list[tuple[Text, Check]]]:
    """For the building and for each kind of member: each rule where it is worst, worst first."""
    whole = {check.rule.name for check in outcome.building_checks}
    groups: dict[str, list[tuple[Text, Check]]] = defaultdict(list)
    groups[""] = [
        (words.translated(c.where) or words("summary.highest.building"), c)
        for c in outcome.building_checks
    ]
    for name, verdict in outcome.verdicts.items():
        own = [(name, check) for check in verdict.checks if check.rule.name not in whole]
        groups[outcome.building.members[name].kind] += own
    return [_worst_of_each_rule(group) for group in groups.values()]


def _worst_of_each_rule(entries: Iterable[tuple[Text, Check]]) -> list[tuple[Text, Check]]:
    """The worst first. Of equal ones, the first comes first."""
    worst: dict[str, tuple[float, Text, Check]] = {}
    for place, check in entries:
        name, ratio = check.rule.name, check.ratio
        if (name not in worst or ratio > worst[name][0]) and verdicts.counts(check):
            worst.pop(name, None)
            worst[name] = ratio, place, check
    return [(place, check) for _, place, check in sorted(worst.values(), key=lambda w: -w[0])]


def _abridged(message: str, letters: int) -> str:
    """The start gives the cause and the end the cure. The names between them can go."""
    if len(message) <= letters:
        return message
    cure = message[-letters // 2 :].partition(". ")[2]
    return f"{message[: letters - len(cure)].rsplit(' ', 1)[0]} … {cure}"
