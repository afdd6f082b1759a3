"""The bending schedule as a table: one row for each set of bars, and no totals."""

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import TypeAlias

from ...design.bars import Bar, Shape
from ...design.checks import Verdict
from ...design.outcome import Outcome
from ...model.building import Building
from ..title import Title

Cell: TypeAlias = str | int | float

HEADER = (
    "mark", "member", "storey", "diameter_mm", "count", "shape_code", "legs_mm", "bends_deg",
    "mandrel_mm", "length_mm", "mass_kg", "status", "proposed",
)  # fmt: skip
FORMULA_STARTS = ("=", "+", "-", "@")


def rows(
    building: Building, bars: Sequence[Bar], verdicts: Mapping[str, Verdict]
) -> Iterator[tuple[Cell, ...]]:
    """`length_mm` is the cut length of one bar, and `mass_kg` is that of all `count`."""
    bent: dict[str, tuple[Cell, ...]] = {}
    for name, own in groupby(bars, attrgetter("member")):
        member, verdict = building.members[name], verdicts.get(name)
        storey = building.storey_name(member.storey)
        state = verdict.status if verdict else "not-designed", "yes" if member.proposed else "no"
        for bar in own:
            mark, shape, count = bar.mark, bar.shape, bar.count
            if mark not in bent:
                bent[mark] = _bending(shape)
            yield mark, name, storey, shape.diameter, count, *bent[mark], count * shape.mass, *state


def _bending(shape: Shape) -> tuple[Cell, ...]:
    mandrels = shape.mandrels if len(set(shape.mandrels)) > 1 else shape.mandrels[:1]
    return shape.code, *map(_listed, (shape.dimensions, shape.turns, mandrels)), shape.length


def write_csv(
    building: Building, bars: Sequence[Bar], verdicts: Mapping[str, Verdict], path: Path
) -> None:
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        writer.writerows(map(as_text, row) for row in rows(building, bars, verdicts))


def stamp(outcome: Outcome, title: Title) -> str:
    """What a file with no title block must say of the design."""
    if outcome.status != "pass":
        return "NOT FOR CONSTRUCTION"
    return "PRELIMINARY" if title.preliminary else ""


@lru_cache(maxsize=4096, typed=True)
def as_text(cell: Cell) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    if not isinstance(cell, str):
        return f"{cell:.3f}" if isinstance(cell, float) else str(cell)
    is_risky = cell.lstrip().startswith(FORMULA_STARTS) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if is_risky else cell


def _listed(lengths: Iterable[int]) -> str:
    # No spreadsheet takes this for a date, a sum or a field separator.
    return " x ".join(map(str, lengths))
