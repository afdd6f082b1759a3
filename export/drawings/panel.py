"""Beside a plan that has a sheet to itself: where its floor is, and what the floor is made of."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from ...model.building import BASE, Beam, Column, Footing, Kind, Member, Slab, Wall
from ...model.grouping import grouped
from ...model.takeoff import volumes
from .details.bending import sketched
from .details.plans import depth_of, floor_of, plan_size
from .drafting.figures import MEDIUM, Figure, Layer, Line, Text
from .drafting.layout import COLUMN, Detail, Page
from .drafting.tables import Field, Strip, Table, beside, heading, shorten
from .job import Job, level, mm, size

WIDTH = COLUMN - 10.0  # mm
KEY_WIDTH = 60.0  # mm across the building
KEY_PITCHES = 7.0, 3.4  # mm between floors: of a low building, and at least
KEY_HEIGHT = 70.0  # mm, while the floors are no closer than that
MOST_SIZES = 10  # that are listed for one kind of member
KINDS: tuple[Kind, ...] = ("footing", "column", "wall", "beam", "slab")


def add_panel(job: Job, page: Page, has_bars: bool) -> None:
    """Each part is left out if there is no room for the whole of it."""
    if len(page.details) != 1:
        return
    (plan,) = page.details
    table = _shapes(job, plan) if has_bars else _members(job, plan.storeys[0])
    key = _storey_key(job, plan.storeys)
    for strips in ([*key, *table], table, key):
        if strips and page.take_aside(strips, WIDTH):
            return


def _storey_key(job: Job, shown: Sequence[int]) -> list[Strip]:
    """An elevation, not to scale, with these floors drawn heavily."""
    building = job.building
    reaches = job.once(_reaches, lambda: _reaches(job))
    count, (most, least) = len(building.storeys), KEY_PITCHES
    pitch = max(least, min(most, KEY_HEIGHT / max(count, 1)))
    figures: list[Figure] = []
    for storey in range(BASE, count):
        y, is_shown = -3.0 - pitch * (count - 1 - storey), storey in shown
        left, right = reaches.get(storey, (0.0, KEY_WIDTH))
        figures.append(Line(Layer.FRAME if is_shown else Layer.OPENING, ((left, y), (right, y))))
        if storey != BASE:
            figures += [Line(Layer.OPENING, ((x, y), (x, y - pitch))) for x in (left, right)]
        if is_shown:
            tip = KEY_WIDTH + 2, y
            arrow = tip, (tip[0] + 3, y + 1), (tip[0] + 3, y - 1)
            figures.append(Line(Layer.FRAME, arrow, True))
        name = shorten(job.storey_name(storey), WIDTH - KEY_WIDTH - 28, bold=is_shown)
        figures += [
            Text(level(building.elevation(storey)), (KEY_WIDTH + 22, y), 1, bold=is_shown),
            Text(name, (KEY_WIDTH + 26, y), 0, bold=is_shown),
        ]
    return [heading(job.words.of("panel").storeys), Strip(tuple(figures), pitch * count + 6.0)]


def _reaches(job: Job) -> dict[int, tuple[float, float]]:
    """From left to right of each storey, in mm on the key."""
    storeys = grouped(job.building.members.values(), lambda member: member.storey)
    bounds = {
        storey: shapely.total_bounds([member.footprint for member in members])[::2].tolist()
        for storey, members in storeys.items()
    }
    left, right = min(b[0] for b in bounds.values()), max(b[1] for b in bounds.values())
    k = KEY_WIDTH / (right - left)
    return {storey: (k * (b[0] - left), k * (b[1] - left)) for storey, b in bounds.items()}


def _members(job: Job, storey: int) -> list[Strip]:
    words, own = job.words, job.words.of("panel")
    volume = volumes(job.building)
    fields = Field(own.kind, 45), Field(own.size, WIDTH - 95)
    table = Table([*fields, Field(words.count, 20, 1), Field(own.volume, 30, 1)])

    def row(kind: str, sizes: str, members: Sequence[Member], bold: bool = False) -> list[Strip]:
        cast = [volume[member.id] for member in members if member.material.family == "concrete"]
        amount = f"{sum(cast):.2f}" if cast else "–"
        return table.rows([kind, sizes, str(len(members)), amount], bold=bold)

    members = [member for member in floor_of(job, storey).members if member.storey == storey]
    # Floors that share a plan may differ in height, so the table names its own.
    title = shorten(f"{own.members}: {job.storey_name(storey)}", WIDTH, MEDIUM, bold=True)
    strips, kinds = [heading(title), table.header], grouped(members, lambda member: member.kind)
    for kind in filter(kinds.__contains__, KINDS):
        name = words.of("notes").of("kinds")[kind].capitalize()
        sizes = grouped(kinds[kind], lambda member: " ".join(_described(job, member)))
        commonest = sorted(sizes, key=lambda text: -len(sizes[text]))
        strips += [
            strip for text in commonest[:MOST_SIZES] for strip in row(name, text, sizes[text])
        ]
        if others := [member for text in commonest[MOST_SIZES:] for member in sizes[text]]:
            strips += row(name, own.other_sizes, others)
    return [*strips, *row(words.total, "", members, bold=True)] if members else []


def _described(job: Job, member: Member) -> Iterator[str]:
    thickness = job.words.thickness.format
    match member:
        case Column() | Beam():
            yield size(member.section)
        case Wall():
            yield " + ".join(f"{mm(leg.thickness)}×{mm(leg.axis.length)}" for leg in member.legs)
        case Slab():
            yield thickness(thickness=depth_of(member))
        case Footing():
            yield from (*plan_size(member.outline), thickness(thickness=mm(member.depth)))
    yield from filter(None, (job.concrete_of(member.id), job.words.proposed * member.proposed))


def _shapes(job: Job, plan: Detail) -> list[Strip]:
    """The shape of each mark, in two tables side by side. The counts are on the plan."""
    words = job.words
    half = WIDTH / 2 - 1.5
    fields = Field(words.mark, 11, 0.5), Field(words.diameter, 7, 0.5)
    table = Table([*fields, Field(words.sketch, half - 31, 0.5), Field(words.cut_length, 13, 1)])
    rows = []
    for mark in sorted(plan.marks & job.marks.keys(), key=lambda mark: (len(mark), mark)):
        bar = job.marks[mark][0]
        rows += sketched(table, [mark, str(bar.shape.diameter), "", str(bar.shape.length)], 2, bar)
    cuts = pairwise((0, (len(rows) + 1) // 2, len(rows)))
    piles = [[table.header, *rows[first:last]] for first, last in cuts if first < last]
    return [heading(words.of("panel").shapes), beside(piles, WIDTH - half)] if rows else []
