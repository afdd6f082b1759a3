"""The first sheets: the sheet list, the general notes, and what fails or is not designed."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ....design.checks import Check
from ....model.grouping import grouped
from ..drafting.figures import MEDIUM, Layer
from ..drafting.layout import A1, A2, A3, COLUMN, pour
from ..drafting.sheet import Listing
from ..drafting.tables import Field, Strip, Table, heading, paragraph
from ..job import Job
from ..margin import Draft, corner_height
from .typical import typical_strips


def general_strips(
    job: Job, notes: Sequence[str], building_failures: Sequence[Check]
) -> list[Strip]:
    """All but the sheet list."""
    return [
        *_notes(job, notes),
        *_concrete_classes(job),
        *typical_strips(job),
        *_proposed_members(job),
        *_building_failures(job, building_failures),
        *_failing_members(job),
        *_undesigned_members(job),
    ]


def general_drafts(job: Job, sheets: Sequence[Listing], rest: Sequence[Strip]) -> list[Draft]:
    strips = [*_sheet_list(job, sheets), *rest]
    # The notes speak for the whole building, so they carry any member's failure.
    strips[0] = replace(strips[0], members=tuple(job.building.members))
    for paper in (A3, A2, A1):
        if len(pages := pour(strips, paper, corner_height((), job))) == 1:
            break
    return [Draft(page, "general", job.words.general) for page in pages]


def _sheet_list(job: Job, sheets: Sequence[Listing]) -> list[Strip]:
    words = job.words
    titles = words.sheet, words.drawing, words.scale, words.size
    table = Table([Field(*field) for field in zip(titles, (18, 124, 26, 12), strict=True)])
    strips = [heading(words.sheet_list), table.header]
    for sheet in sheets:
        strips += table.rows([sheet.number, sheet.name, sheet.scales, sheet.paper.name])
    return strips


def _notes(job: Job, notes: Sequence[str]) -> list[Strip]:
    strips = [heading(job.words.general_notes)]
    for number, note in enumerate((*notes, *job.words.lines("conventions")), 1):
        strips += paragraph(note, COLUMN, MEDIUM, number=f"{number}.")
        strips.append(Strip((), 1.2))
    return strips


def _concrete_classes(job: Job) -> list[Strip]:
    if len(job.concretes) < 2:
        return []
    words = job.words
    table = Table([Field(words.concrete_class, 20), Field(words.members, 160)])
    commonest, *others = job.concretes
    rows = [[each.name, ", ".join(job.concretes[each])] for each in others]
    strips = (s for row in (*rows, [commonest.name, words.all_others]) for s in table.rows(row))
    return [heading(words.concrete_classes), table.header, *strips]


def _proposed_members(job: Job) -> list[Strip]:
    words = job.words
    names = ", ".join(name for name, member in job.building.members.items() if member.proposed)
    text = paragraph(f"{words.proposed_note} {names}", COLUMN)
    return [heading(words.proposed_members), *text] if names else []


def _ratio(check: Check) -> str:
    """Rounded up, so that a failure never prints as 1.00."""
    return f"{math.ceil(100 * check.ratio) / 100:.2f}" if check.ratio < 1e4 else "∞"


def _building_failures(job: Job, failures: Sequence[Check]) -> list[Strip]:
    words = job.words
    fields = Field(words.where, 45), Field(words.check, 70), Field(words.clause, 47)
    table = Table([*fields, Field(words.ratio, 18, 1)])
    rows = [
        strip
        for check in failures
        for strip in table.rows(
            [*map(job.say, (check.where, check.rule.name)), check.rule.clause, _ratio(check)]
        )
    ]
    return [heading(words.building_failures, Layer.FAILURE), table.header, *rows] if rows else []


def _failing_members(job: Job) -> list[Strip]:
    """A row for each rule that is broken, with every member that breaks it."""
    words = job.words
    fields = Field(words.check, 40), Field(words.clause, 32), Field(words.worst_ratio, 13, 1)
    table = Table([*fields, Field(words.members, 95)])
    failures = ((name, check) for name, each in job.verdicts.items() for check in each.failures)
    rows = []
    for rule, found in grouped(
        failures, lambda pair: (job.say(pair[1].rule.name), pair[1].rule.clause)
    ).items():
        members = list(dict.fromkeys(name for name, _ in found))
        worst = max((check for _, check in found), key=lambda check: check.ratio)
        rows += table.rows([*rule, _ratio(worst), ", ".join(members)], members=members)
    return [heading(words.failing_members, Layer.FAILURE), table.header, *rows] if rows else []


def _undesigned_members(job: Job) -> list[Strip]:
    words = job.words

    def reason(member: str) -> str:
        verdict = job.verdicts.get(member)
        return (
            " ".join(map(job.say, verdict.gaps)) if verdict and verdict.gaps else words.no_verdict
        )

    members = (member for member in job.building.members if job.status(member) == "not-designed")
    table = Table([Field(words.reason, 70), Field(words.members, 110)])
    rows = [
        strip
        for why, names in grouped(members, reason).items()
        for strip in table.rows([why, ", ".join(names)])
    ]
    return [heading(words.undesigned_members, Layer.CAUTION), table.header, *rows] if rows else []
