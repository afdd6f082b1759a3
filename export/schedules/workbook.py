"""The bending schedule as a workbook, with totals, quantities and a cutting list."""

import datetime
import io
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from ...design.bars import Shape
from ...design.outcome import Outcome
from ...model.formwork import formwork_areas
from ...model.takeoff import volumes
from ..title import Title
from .cutting import Cuts, cutting_list
from .long_sheets import MOST_ROWS, Body, write_filled
from .table import HEADER, Cell, rows, stamp

CREATED = datetime.datetime(2000, 1, 1)  # fixed, so that a rerun gives the same file
WIDEST_COLUMN = 70  # characters


def write_workbook(outcome: Outcome, title: Title, path: Path) -> None:
    status = stamp(outcome, title)
    stock = round(1000 * outcome.analysis.basis.settings.design.stock_length_m)
    cuts = cutting_list(outcome.bars, stock)
    sheets: dict[str, Sequence[Sequence[Cell]]] = {
        "Totals": list(_totals(outcome)),
        "Quantities": list(_quantities(outcome)),
        "Cutting list": list(_cutting(cuts, stock)),
        "Waste": list(_waste(cuts, stock)),
        "Job": [
            ("item", "value"),
            ("project", title.project),
            ("model", title.source),
            ("program", f"Armatura {title.version}"),
            ("status", status),
        ],
    }
    bodies, widths = _bar_bodies(outcome), _bar_widths(outcome)
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"title": title.project, "created": CREATED})
        decimal = book.add_format({"num_format": "#,##0.00"})
        for number in bodies:
            name = f"Bars {number}" if number > 1 else "Bars"
            _add_sheet(book, name, [HEADER], widths, decimal, status)
        for name, table in sheets.items():
            _add_sheet(book, name, table, _widths(table), decimal, status)
    write_filled(file, bodies, decimal.xf_index, path)


def _bar_bodies(outcome: Outcome) -> dict[int, Body]:
    """By the number of their sheet: one, unless it cannot hold them all."""
    bars, starts = outcome.bars, range(0, len(outcome.bars) or 1, MOST_ROWS)
    return {
        number: Body(rows(outcome.building, share, outcome.verdicts), len(share), len(HEADER))
        for number, share in enumerate((bars[start : start + MOST_ROWS] for start in starts), 1)
    }


def _bar_widths(outcome: Outcome) -> list[int]:
    """A row's texts follow from its mark and its member, so one row for each is enough."""
    by_mark = {bar.mark: bar for bar in outcome.bars}
    by_member = {bar.member: bar for bar in outcome.bars}
    sample = [*by_mark.values(), *by_member.values()]
    return _widths([HEADER, *rows(outcome.building, sample, outcome.verdicts)])


def _widths(table: Sequence[Sequence[Cell]]) -> list[int]:
    longest = (
        max(len(cell) if isinstance(cell, str) else 9 for cell in set(column))
        for column in zip(*table, strict=True)
    )
    return [min(length + 3, WIDEST_COLUMN) for length in longest]


def _add_sheet(
    book: xlsxwriter.Workbook,
    name: str,
    table: Sequence[Sequence[Cell]],
    widths: Sequence[int],
    decimal: Any,
    status: str,
) -> None:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
    for r, row in enumerate(table):
        for c, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(r, c, cell, None if r else heading)
            else:
                sheet.write_number(r, c, cell, decimal if isinstance(cell, float) else None)
    for c, width in enumerate(widths):
        sheet.set_column(c, c, width)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    sheet.set_header(f"&L&A&R{status}")


def _with_total(labelled: Iterable[Sequence[Cell]], labels: int) -> Iterator[Sequence[Cell]]:
    found = list(labelled)
    yield from found
    sums = (sum(map(float, column)) for column in list(zip(*found, strict=True))[labels:])
    if found:
        yield ("total", *[""] * (labels - 1), *sums)


def _totals(outcome: Outcome) -> Iterator[Sequence[Cell]]:
    """Steel by storey and diameter."""
    building = outcome.building
    mass: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for bar in outcome.bars:
        mass[building.members[bar.member].storey][bar.shape.diameter] += bar.mass
    sizes = sorted({size for by_size in mass.values() for size in by_size})
    yield ("storey", *(f"Ø{size}_kg" for size in sizes), "all_kg")
    table = (
        (building.storey_name(storey), *(by_size[size] for size in sizes), sum(by_size.values()))
        for storey, by_size in sorted(mass.items())
    )
    yield from _with_total(table, 1)


def _quantities(outcome: Outcome) -> Iterator[Sequence[Cell]]:
    building, basis = outcome.building, outcome.analysis.basis
    volume, formwork = volumes(building), formwork_areas(building)
    steel: dict[str, float] = defaultdict(float)
    for bar in outcome.bars:
        steel[bar.member] += bar.mass
    groups: dict[tuple[int, str, str], list[str]] = defaultdict(list)
    for name, member in building.members.items():
        if member.material.family == "concrete":
            groups[member.storey, member.kind, basis.concrete(member.material).name].append(name)
    yield ("storey", "kind", "concrete", "concrete_m3", "formwork_m2", "steel_kg")
    table: Iterator[Sequence[Cell]] = (
        (
            building.storey_name(storey),
            kind,
            grade,
            *(float(sum(amounts[name] for name in names)) for amounts in (volume, formwork, steel)),
        )
        for (storey, kind, grade), names in sorted(groups.items())
    )
    yield from _with_total(table, 3)


def _cutting(listed: Sequence[Cuts], stock: int) -> Iterator[Sequence[Cell]]:
    yield ("diameter_mm", "stock_bars", "stock_mm", "cut from each", "offcut_mm")
    for cuts in listed:
        pieces = " + ".join(f"{n} x {length} (mark {mark})" for mark, length, n in cuts.pieces)
        yield (cuts.diameter, cuts.stock_bars, stock, pieces, cuts.offcut)


def _waste(listed: Sequence[Cuts], stock: int) -> Iterator[Sequence[Cell]]:
    bought: Counter[int] = Counter()
    wasted: Counter[int] = Counter()
    for cuts in listed:
        bought[cuts.diameter] += cuts.stock_bars
        wasted[cuts.diameter] += cuts.stock_bars * max(cuts.offcut, 0)
    yield ("diameter_mm", "stock_bars", "stock_kg", "waste_kg", "waste_percent")
    for size, count in bought.items():
        mass, share = count * Shape(size, (stock,)).mass, wasted[size] / (count * stock)
        yield (size, count, mass, share * mass, 100 * share)
