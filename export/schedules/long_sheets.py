"""Rows added to a finished workbook as SpreadsheetML, ECMA-376.

XlsxWriter takes ten times as long as this to write a cell, and a tall building has two million.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from pathlib import Path
from string import ascii_uppercase
from typing import IO, NamedTuple
from xml.sax.saxutils import escape

from .table import Cell

MOST_ROWS = 2**20 - 1  # under a heading: a sheet can hold no more
BATCH = 1000  # rows
COMPRESSION = 2  # zlib's usual level of 6 takes longer than all the rest
# What XML cannot hold is written as _x0001_, so text of that form needs its own escape.
UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Body(NamedTuple):
    """What goes under a sheet's heading row."""

    rows: Iterable[tuple[Cell, ...]]
    height: int
    width: int


def write_filled(book: IO[bytes], bodies: Mapping[int, Body], decimal: int, path: Path) -> None:
    """Copy a workbook, with bodies for its sheets from 1. Floats get the style `decimal`."""
    by_part = {f"xl/worksheets/sheet{number}.xml": body for number, body in bodies.items()}
    with (
        zipfile.ZipFile(book) as source,
        path.open("wb") as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=COMPRESSION) as copy,
    ):
        for name in source.namelist():
            with copy.open(name, "w") as part:
                if name not in by_part:
                    part.write(source.read(name))
                    continue
                for text in _sheet(source.read(name).decode(), by_part[name], decimal):
                    part.write(text.encode(errors="replace"))


def _sheet(headed: str, body: Body, decimal: int) -> Iterator[str]:
    columns = ascii_uppercase[: body.width]
    start, end, rest = headed.partition("</sheetData>")
    extent = f'<dimension ref="A1:{columns[-1]}{body.height + 1}"/>'
    yield re.sub("<dimension [^>]*>", extent, start)

    @lru_cache(maxsize=4096, typed=True)
    def ending(cell: Cell) -> str:
        if isinstance(cell, str):
            text = escape(UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", cell))
            space = ' xml:space="preserve"' * (text != text.strip())
            return f'" t="inlineStr"><is><t{space}>{text}</t></is></c>'
        style = f' s="{decimal}"' * isinstance(cell, float)
        return f'"{style}><v>{cell:.16G}</v></c>'

    # Each cell is three pieces: its start and column, the number of its row, and its ending.
    pieces = [piece for column in columns for piece in (f'<c r="{column}', "", "")]

    def line(number: int, row: tuple[Cell, ...]) -> str:
        pieces[1::3], pieces[2::3] = [str(number)] * body.width, map(ending, row)
        return f'<row r="{number}">{"".join(pieces)}</row>'

    lines = (line(number, row) for number, row in enumerate(body.rows, 2))
    while batch := "".join(islice(lines, BATCH)):
        yield batch
    yield end + rest
