"""The bending schedule as sheets: a row and a sketch for each mark, then the totals."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....design.bars import Bar, Shape
from ..drafting.figures import box_around, shifted
from ..drafting.layout import A3, pour
from ..drafting.sheet import Listing
from ..drafting.tables import Field, Strip, Table, heading
from ..job import Job
from ..margin import Draft, corner_height
from .shapes import sketch_of

SKETCH_FIELD = 4
SHORT_TABLE = 15  # rows: it is not split between columns
SHEETS_LISTED = 6  # for one mark; a common hoop is on every sheet


def schedule_drafts(job: Job, sheets: Sequence[Listing]) -> list[Draft]:
    if not job.bars:
        return []
    words = job.words
    key = list(words.lines("schedule_key"))
    if any(job.status(member) == "fail" for member in job.cages):
        key.append(words.failing_marks)
    strips = [*_marks(job, _sheets_by_mark(sheets)), *_totals(job)]
    pages = pour(strips, A3, corner_height(key, job))
    return [Draft(page, "schedule", words.schedule, key) for page in pages]


def sketched(
    table: Table, cells: Sequence[str], field: int, bar: Bar, members: Sequence[str] = ()
) -> list[Strip]:
    """A row with the bar's shape drawn in one of its fields."""
    drawn = sketch_of(bar)
    height = box_around(corner for figure in drawn for corner in figure.corners).height + 2.5
    middle = sum(table.edges[field : field + 2]) / 2
    sketch = [shifted(figure, (middle, -height / 2)) for figure in drawn]
    return table.rows(cells, least_height=height, extra=sketch, members=members)


def _sheets_by_mark(sheets: Sequence[Listing]) -> dict[str, set[str]]:
    found = defaultdict(set)
    for sheet in sheets:
        for mark in sheet.marks:
            found[mark].add(sheet.number)
    return found


def _marks(job: Job, shown_on: Mapping[str, set[str]]) -> list[Strip]:
    words = job.words
    table = Table(
        [
            Field(words.mark, 12, 0.5),
            Field(words.diameter, 8, 0.5),
            Field(words.count, 13, 1),
            Field(words.shape_code, 13, 0.5),
            Field(words.sketch, 54, 0.5),
            Field(words.mandrel, 16, 0.5),
            Field(words.cut_length, 13, 1),
            Field(words.total_length, 14, 1),
            Field(words.mass, 14, 1),
            Field(words.used_in, 23),
        ]
    )
    strips = [table.header]
    marks = job.marks
    for mark in sorted(marks, key=lambda mark: (len(mark), mark)):
        bars, shape = marks[mark], marks[mark][0].shape
        members = tuple(dict.fromkeys(bar.member for bar in bars))
        fails = any(job.status(member) == "fail" for member in members)
        sheets, count = sorted(shown_on.get(mark, ())), sum([bar.count for bar in bars])
        cells = [
            mark + "*" * fails,
            str(shape.diameter),
            str(count),
            shape.code,
            "",
            ", ".join(map(str, _mandrels(shape))),
            str(shape.length),
            *_amounts(job, {mark: count})[1:],
            ", ".join(sheets[:SHEETS_LISTED]) + "…" * (len(sheets) > SHEETS_LISTED),
        ]
        strips += sketched(table, cells, SKETCH_FIELD, bars[0], members)
    return strips


def _mandrels(shape: Shape) -> Sequence[int]:
    """One size, or one for each bend in the order of the sketch. A ring's own curve has none."""
    sizes = [size for size, turn in zip(shape.mandrels, shape.turns, strict=True) if turn < 360]
    return sizes if len(set(sizes)) > 1 else sizes[:1]


def _totals(job: Job) -> list[Strip]:
    words, members = job.words, job.building.members
    storeys: dict[int, Counter[str]] = defaultdict(Counter)
    for member, cage in job.cages.items():
        counts = storeys[members[member].storey]
        for bar in cage:
            counts[bar.mark] += bar.count
    everything = sum(storeys.values(), Counter[str]())
    diameters: dict[int, Counter[str]] = defaultdict(Counter)
    for mark, count in everything.items():
        diameters[job.marks[mark][0].shape.diameter][mark] = count
    strips = []
    for name, first, rows in (
        (words.by_diameter, words.diameter, [(f"Ø{d}", diameters[d]) for d in sorted(diameters)]),
        (
            words.by_storey,
            words.storey,
            [(job.storey_name(s), storeys[s]) for s in sorted(storeys)],
        ),
    ):
        amounts = [Field(title, 30, 1) for title in (words.count, words.total_length, words.mass)]
        table = Table([Field(first, 90), *amounts])
        strips += [heading(name), table.header]
        for label, counts in rows:
            row = table.rows([label, *_amounts(job, counts)])
            strips += [replace(strip, keep_with_next=len(rows) <= SHORT_TABLE) for strip in row]
        total = [words.total, *_amounts(job, everything)]
        strips += table.rows(total, bold=True, members=tuple(job.cages))
    return strips


def _amounts(job: Job, counts: Mapping[str, int]) -> list[str]:
    """The number, length and mass of so many bars of each mark."""
    shapes = [(count, job.marks[mark][0].shape) for mark, count in counts.items()]
    length = sum(count * shape.length for count, shape in shapes) / 1000
    mass = sum(count * shape.mass for count, shape in shapes)
    return [str(sum(counts.values())), f"{length:.1f}", f"{mass:.1f}"]
