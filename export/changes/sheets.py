"""The sheets of changes.pdf: the list, and a plan for each storey that changes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...model.building import BASE
from ...model.grouping import grouped
from ..drawings.drafting.figures import Box, Circle, Figure, Fill, Layer, Line, Text
from ..drawings.drafting.layout import A3, COLUMN, PAPERS, Detail, Page, fits, pack, pour
from ..drawings.drafting.sheet import Sheet
from ..drawings.drafting.tables import Field, Strip, Table, heading, paragraph, stack
from ..drawings.files.own_title_block import read_title_block
from ..drawings.job import Job, level
from ..drawings.margin import Draft, corner_height, finish
from ..drawings.wording import Wording, wording
from ..languages import language_file
from ..title import Title
from .listing import Change, Changes
from .plans import CLASH, INKS, KEPT, MASONRY, OPENING, plan_of

SCALES = (50, 100, 200, 500)
LARGEST_AT_1_50 = 16.0  # m
MOST_NAMED = 12  # members in a row of the list: changes.csv has them all
KEY_PITCH = 4.5  # mm


def change_sheets(blocks: Sequence[Changes], title: Title) -> list[Sheet]:
    words = Wording(language_file(title.language)["changes"], title.language)
    own = read_title_block(title.title_block) if title.title_block else None
    jobs = [Job(b.building, (), {}, wording(title.language), None, own) for b in blocks]
    kept = corner_height((), jobs[0])
    strips = [s for block, job in zip(blocks, jobs, strict=True) for s in _list(block, job, words)]
    drafts = [Draft(page, "changes", words.list) for page in pour(strips, A3, kept)]
    for block, job in zip(blocks, jobs, strict=True):
        for storey, changes in grouped(block.listed, lambda c: c.member.storey).items():
            name = _of_block(block, words.plan.format(storey=_storey(job, storey)), words)
            drafts.append(Draft(_plan_page(block, storey, changes, kept, words), "changes", name))
    return [finish(d, f"A{n:02}", jobs[0], title, False, "") for n, d in enumerate(drafts, 1)]


def _of_block(block: Changes, text: str, words: Wording) -> str:
    letter = block.building.block
    return f"{words.block.format(block=letter)}: {text}" if letter else text


def _storey(job: Job, storey: int) -> str:
    name, height = job.say(job.storey_name(storey)), level(job.building.elevation(storey))
    return name if storey == BASE or height[1:-1] in name else f"{name} ({height})"


def _list(block: Changes, job: Job, words: Wording) -> Iterator[Strip]:
    yield heading(_of_block(block, words.list, words))
    if not block.listed:
        yield from paragraph(words.nothing, COLUMN)
        return
    yield from paragraph(words.purpose, COLUMN)
    yield from paragraph(_totals(block.listed, words), COLUMN, bold=True)
    if clashes := [change.member.id for change in block.listed if change.in_opening]:
        yield from paragraph(words.clashes.format(names=", ".join(clashes)), COLUMN, layer=CLASH)
    widths = zip(words.lines("fields"), (22, 20, 25, 25, 12, 62, 14), strict=True)
    table = Table([Field(name, width, float(width < 15)) for name, width in widths])
    for storey, changes in grouped(block.listed, lambda change: change.member.storey).items():
        yield from (heading(_storey(job, storey)), table.header)
        alike = grouped(changes, lambda c: (c.member.kind, c.what, c.old, c.new))
        for (kind, what, old, new), group in alike.items():
            names = ", ".join(change.member.id for change in group[:MOST_NAMED])
            cells = (words.of("kinds")[kind], words[what], old, new, str(len(group)))
            volume = f"{sum(change.concrete for change in group):.2f}"
            more = " …" * (len(group) > MOST_NAMED)
            yield from table.rows((*cells, names + more, volume), layer=INKS[what][0])


def _totals(changes: Sequence[Change], words: Wording) -> str:
    return " ".join(
        words.of("totals")[what].format(
            count=len(own), volume=f"{sum(c.concrete for c in own):.1f}"
        )
        for what, own in sorted(grouped(changes, lambda change: change.what).items())
    )


def _plan_page(
    block: Changes, storey: int, changes: list[Change], kept: float, words: Wording
) -> Page:
    key = stack(_key(changes, words))
    height = sum(view.box.height for view in key)
    left, bottom, right, top = block.building.floor_plate(max(storey, 0)).bounds
    small = max(right - left, top - bottom) <= LARGEST_AT_1_50
    for scale in SCALES[not small :]:
        detail = Detail((plan_of(block, storey, changes, scale),))
        if any(fits(detail, paper, kept + height) for paper in PAPERS):
            break
    (page,) = pack([detail], kept + height)
    page.centre()
    corner = page.corner.left, page.corner.top
    page.details.append(Detail(tuple(view.moved(corner) for view in key)))
    return page


def _key(changes: list[Change], words: Wording) -> Iterator[Strip]:
    patch = Box(0, -KEY_PITCH + 1, 8, -1).corners
    marks: list[tuple[Figure, str]] = [
        (Fill(MASONRY, patch), "masonry"),
        (Line(OPENING, patch, True), "opening"),
        (Fill(KEPT, patch), "kept"),
    ]
    for what in sorted({change.what for change in changes}):
        fill, pen = INKS[what]
        marks += [(Fill(fill, patch), f"{what}_upright"), (Line(pen, patch, True), f"{what}_beam")]
    if any(change.in_opening for change in changes):
        marks.append((Circle(CLASH, (4, -KEY_PITCH / 2), 1.6), "clash"))
    for mark, name in marks:
        yield Strip((mark, Text(words.of("key")[name], (11, -KEY_PITCH / 2), 0)), KEY_PITCH)
    yield from paragraph(words.sizes, COLUMN - 4)
    totals = paragraph(_totals(changes, words), COLUMN - 4, layer=Layer.TEXT, bold=True)
    yield from (replace(strip, height=KEY_PITCH) for strip in totals)
