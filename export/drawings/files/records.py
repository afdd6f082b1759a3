"""Figures as the text of DXF entities.

ezdxf takes many times as long as this to make and write an entity, and a large set has several
hundred thousand. Like entities share a form, with `%s` for each coordinate.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np
from ezdxf.lldxf import const

from ... import fonts
from ..drafting.figures import (
    CONDENSED,
    XY,
    Circle,
    Dimension,
    Figure,
    Fill,
    Layer,
    Line,
    Text,
    bearing,
    step,
)
from ..drafting.sheet import TITLE_BLOCK, TitleBlock
from .coordinates import as_array

DECIMALS = 3
POINT = "10\n%s\n20\n%s\n"
SECOND_POINT = "11\n%s\n21\n%s\n"
SPECIAL = re.compile(r"[\x00-\x1f^\\%]")
PLACED_DIMENSION = const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE


class Space(NamedTuple):
    """Where a view goes: its paper millimetres are enlarged by `scale`, about `origin`."""

    owner: str  # the handle of a block record
    origin: XY = (0.0, 0.0)
    scale: int = 1
    is_paper: bool = False

    def point(self, paper: XY) -> XY:
        x, y = (self.origin[n] + self.scale * paper[n] for n in (0, 1))
        return round(x, DECIMALS), round(y, DECIMALS)


class _Part:
    """Entities that lie together in the file, and the points on paper that fill their forms."""

    def __init__(self) -> None:
        self.forms: list[str] = []
        self.points: list[XY] = []
        self._spaces: list[tuple[float, float, int]] = []
        self._ends = [0]

    def place(self, space: Space) -> None:
        """The points that were added since the last call lie in this space."""
        self._spaces.append((*space.origin, space.scale))
        self._ends.append(len(self.points))

    def text(self) -> str:
        spaces = np.repeat(np.reshape(self._spaces, (-1, 3)), np.diff(self._ends), axis=0)
        placed = (spaces[:, :2] + spaces[:, 2:] * as_array(self.points)).round(DECIMALS) + 0.0
        # Most lines are level or upright, so few coordinates differ.
        values, which = np.unique(placed.ravel(), return_inverse=True)
        printed = np.array((f"%.{DECIMALS}f " * len(values) % tuple(values.tolist())).split(), "O")
        return "".join(self.forms) % tuple(printed[which].tolist())


class Records:
    """A file's entities, its title block and the anonymous blocks that picture its dimensions."""

    def __init__(self, first_handle: str, block_table: str) -> None:
        self._handles = map("%X".__mod__, count(int(first_handle, 16)))
        self._block_table = block_table
        self._block_records: list[str] = []
        self._entities, self._blocks, self._title_block = _Part(), _Part(), _Part()

    def finished(self) -> dict[str, str]:
        """The values for a template's blanks."""
        return {
            "block_records": "".join(self._block_records),
            "blocks": self._blocks.text(),
            "title_block": self._title_block.text(),
            "entities": self._entities.text(),
            "next_handle": next(self._handles),
        }

    def add(self, space: Space, figures: Iterable[Figure]) -> None:
        self._add(self._entities, space, figures)

    def add_title_block(self, title: TitleBlock, block: str, paper: str) -> None:
        """Its form and attributes go in the record `block`, and its entries on the `paper`."""
        own, placed = Space(block), Space(paper, title.origin, is_paper=True)
        self._add(self._title_block, own, title.form)
        head, insert = _heads(paper, 1, True)[Layer.FRAME], next(self._handles)
        self._entities.forms.append(
            f"0\nINSERT\n5\n{insert}{head}100\nAcDbBlockReference\n66\n1\n2\n{TITLE_BLOCK}\n{POINT}"
        )
        self._entities.points.append((0.0, 0.0))
        for tag, text in title.entries:
            style = _style(text.text, text.bold)
            for part, space, kind, value, subclass in (
                (self._title_block, own, "ATTDEF", "", "AcDbAttributeDefinition\n3\n"),
                (self._entities, placed, "ATTRIB", text.text, "AcDbAttribute"),
            ):
                part.forms.append(
                    f"0\n{kind}\n5\n{next(self._handles)}"
                    f"{_heads(space.owner, 1, space.is_paper)[text.layer]}"
                    f"{_lettering(value, text.height, text.angle, text.anchor, style)}"
                    f"100\n{subclass}\n2\n{tag}\n70\n0\n74\n2\n"
                )
                part.points += text.at, text.at
        head = _heads(insert, 1, True)[Layer.FRAME]
        self._entities.forms.append(f"0\nSEQEND\n5\n{next(self._handles)}{head}")
        self._title_block.place(own)
        self._entities.place(placed)

    def _add(self, part: _Part, space: Space, figures: Iterable[Figure]) -> None:
        owner, _, scale, is_paper = space
        heads = _heads(owner, scale, is_paper)
        forms, points, handles = part.forms, part.points, self._handles
        for figure in figures:
            if type(figure) is Line:
                layer, corners, closed = figure
                kind, form = _line(len(corners), closed)
                points += corners
            elif type(figure) is Text:
                text, at, anchor, angle, height, layer, bold = figure
                kind, form = "0\nTEXT\n5\n", _text(text, scale * height, angle, anchor, bold)
                points += at, at
            elif type(figure) is Circle:
                layer, (x, y), radius, filled = figure
                kind, form = _circle(scale * radius, filled)
                points += ((x - radius / 2, y), (x + radius / 2, y)) if filled else ((x, y),)
            elif type(figure) is Dimension:
                start, end, offset, label = figure
                layer, angle = Layer.DIMENSION, bearing(start, end)
                kind, form = "0\nDIMENSION\n5\n", self._dimension(figure, scale, angle)
                points += step(end, angle, 0, offset), label.at, start, end
            else:
                assert isinstance(figure, Fill)
                layer, rings = figure.layer, (figure.corners, *figure.holes)
                kind, form = "0\nHATCH\n5\n", _hatch(*map(len, rings))
                points += [corner for ring in rings for corner in ring]
            forms += kind, next(handles), heads[layer], form
        part.place(space)
        self._blocks.place(space)

    def _dimension(self, dimension: Dimension, scale: int, angle: float) -> str:
        """A rotated DIMENSION. Its picture is the PDF's, until it is edited in CAD."""
        handles, name = self._handles, f"*D{len(self._block_records) + 1}"
        record, trace, label = next(handles), dimension.trace, dimension.label
        self._block_records.append(
            f"0\nBLOCK_RECORD\n5\n{record}\n330\n{self._block_table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n70\n0\n280\n1\n281\n0\n"
        )
        owned = f"\n330\n{record}\n100\nAcDbEntity\n"
        kind, line = _line(len(trace), False)
        said = _text(label.text, scale * label.height, label.angle, label.anchor, label.bold)
        self._blocks.forms.append(
            f"0\nBLOCK\n5\n{next(handles)}{owned}8\n0\n100\nAcDbBlockBegin\n2\n{name}\n70\n1\n"
            f"10\n0\n20\n0\n30\n0\n3\n{name}\n1\n\n"
            f"{kind}{next(handles)}{owned}{_pen(Layer.DIMENSION, scale)}{line}"
            f"0\nTEXT\n5\n{next(handles)}{owned}{_pen(label.layer, scale)}{said}"
            f"0\nENDBLK\n5\n{next(handles)}{owned}8\n0\n100\nAcDbBlockEnd\n"
        )
        self._blocks.points += *trace, label.at, label.at
        return f"100\nAcDbDimension\n280\n0\n2\n{name}\n{_measured(scale, angle)}"


@lru_cache(maxsize=256)
def _heads(owner: str, scale: int, is_paper: bool) -> dict[Layer, str]:
    """What follows the handle of an entity on each layer."""
    paper = "67\n1\n" * is_paper
    return {
        layer: f"\n330\n{owner}\n100\nAcDbEntity\n{paper}{_pen(layer, scale)}" for layer in Layer
    }


@lru_cache(maxsize=256)
def _pen(layer: Layer, scale: int) -> str:
    return f"8\n{layer.value.title}\n" + f"48\n{scale}\n" * bool(layer.value.dashes)


@lru_cache(maxsize=1024)
def _line(corners: int, closed: bool) -> tuple[str, str]:
    """What comes before its handle, and its form."""
    if corners == 2:
        return "0\nLINE\n5\n", f"100\nAcDbLine\n{POINT}{SECOND_POINT}"
    form = f"100\nAcDbPolyline\n90\n{corners}\n70\n{closed:d}\n{POINT * corners}"
    return "0\nLWPOLYLINE\n5\n", form


@lru_cache(maxsize=1024)
def _circle(radius: float, filled: bool) -> tuple[str, str]:
    """As `_line`. CAD's filled circle is two half circles, as wide as the radius."""
    if not filled:
        return "0\nCIRCLE\n5\n", f"100\nAcDbCircle\n{POINT}40\n{radius:.3f}\n"
    halves = 2 * f"{POINT}42\n1\n"
    return "0\nLWPOLYLINE\n5\n", f"100\nAcDbPolyline\n90\n2\n70\n1\n43\n{radius:.3f}\n{halves}"


@lru_cache(maxsize=1024)
def _hatch(outside: int, *holes: int) -> str:
    """From the number of corners of each ring."""
    flags = const.BOUNDARY_PATH_POLYLINE | const.BOUNDARY_PATH_EXTERNAL
    loops = [(flags, outside), *((const.BOUNDARY_PATH_POLYLINE, hole) for hole in holes)]
    paths = "".join(f"92\n{kind}\n72\n0\n73\n1\n93\n{n}\n{POINT * n}97\n0\n" for kind, n in loops)
    return (
        "100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\nSOLID\n70\n1\n71\n0\n"
        f"91\n{len(loops)}\n{paths}75\n1\n76\n1\n98\n0\n"
    )


@lru_cache(maxsize=1024)
def _measured(scale: int, angle: float) -> str:
    return (
        f"3\nS-{scale}\n{POINT}{SECOND_POINT}70\n{PLACED_DIMENSION}\n71\n5\n1\n<>\n"
        "100\nAcDbAlignedDimension\n13\n%s\n23\n%s\n14\n%s\n24\n%s\n"
        f"50\n{angle + 0.0:.6f}\n100\nAcDbRotatedDimension\n"
    )


@lru_cache(maxsize=16384)
def _text(text: str, height: float, angle: float, anchor: float, bold: bool) -> str:
    return _lettering(text, height, angle, anchor, _style(text, bold)) + "100\nAcDbText\n73\n2\n"


def _lettering(text: str, height: float, angle: float, anchor: float, style: str) -> str:
    return (
        f"100\nAcDbText\n{POINT}40\n{height:.3f}\n1\n{_literal(text).replace('%', '%%')}\n"
        f"50\n{angle + 0.0:.6f}\n41\n{CONDENSED}\n7\n{style}\n72\n{round(2 * anchor)}\n"
        f"{SECOND_POINT}"
    )


def _style(text: str, bold: bool) -> str:
    if any(font != fonts.REGULAR for font, _ in fonts.runs(text)):
        return "S-CJK"
    return "S-BOLD" if bold else "S-TEXT"


def _literal(text: str) -> str:
    """Escape what CAD would take for a control code, a field or a Unicode escape."""
    if not SPECIAL.search(text):
        return text
    text = re.sub(r"[\x00-\x1f]", " ", text).replace("^", "^ ")
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)
    return re.sub(r"%(?=[%<])|(?<=%)%", "%%%", text)
