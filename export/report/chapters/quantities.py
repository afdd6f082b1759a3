"""Concrete and steel, by storey and by bar size."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ....design.members.units import MM
from ....design.outcome import Outcome
from ....model.arrays import Array
from ....model.takeoff import volumes
from ...kinds import counted_as
from ...title import Title
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.numbers import NO_VALUE, fixed, percent
from ..typesetting.tables import Row
from ..typesetting.text import Text, bold
from ..wording import Wording


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    words, building = page.words, outcome.building
    concrete = {
        name: volume
        for name, volume in volumes(building).items()
        if building.members[name].material.family == "concrete"
    }
    steel: dict[str, float] = defaultdict(float)
    for bar in outcome.bars:
        steel[bar.member] += bar.mass

    def row(label: Text, names: list[str]) -> Row:
        volume, mass = (sum(amount.get(n, 0.0) for n in names) for amount in (concrete, steel))
        reinforced = sum(concrete.get(name, 0.0) for name in names if name in steel)
        amounts = (fixed(mass), fixed(mass / reinforced)) if reinforced else (NO_VALUE, NO_VALUE)
        return Row([label, fixed(volume, 1), *amounts])

    kinds: dict[str, list[str]] = defaultdict(list)
    storeys: dict[int, list[str]] = defaultdict(list)
    for name, member in building.members.items():
        kinds[counted_as(member)].append(name)
        storeys[member.storey].append(name)
    total = _total(row(words("lists.total"), list(building.members)))
    page.chapter("quantities")
    page.paragraph("quantities.text")
    by_kind = [row(words(f"kinds.{kind}"), names) for kind, names in kinds.items()]
    page.table("quantities.kinds", "lrrr", [*by_kind, total])
    by_storey = [row(words.storey(building, s), storeys[s]) for s in sorted(storeys, reverse=True)]
    page.table("quantities.storeys", "lrrr", [*by_storey, total])
    proposed = [name for name, member in building.members.items() if member.proposed]
    if proposed:
        volume, mass, _ = row("", proposed).cells[1:]
        page.note("quantities.proposed", volume=volume, mass=mass)
    page.table("quantities.sizes", "lrrrr", _sizes(outcome, words))


def _total(row: Row) -> Row:
    return Row([bold(cell) for cell in row.cells], style.MIST)


def _sizes(outcome: Outcome, words: Wording) -> Iterator[Row]:
    amounts: dict[int, list[tuple[float, float, float]]] = defaultdict(list)
    for bar in outcome.bars:
        shape, count = bar.shape, bar.count
        amounts[shape.diameter].append((count, count * shape.length / MM, count * shape.mass))
    totals = {size: np.sum(amounts[size], axis=0) for size in sorted(amounts)}

    def row(label: Text, total: Array) -> Row:
        return Row([label, *map(fixed, total), percent(total[-1] / outcome.steel_mass)])

    if totals:
        yield from (row(f"Ø{size}", total) for size, total in totals.items())
        yield _total(row(words("lists.total"), np.sum([*totals.values()], axis=0)))
