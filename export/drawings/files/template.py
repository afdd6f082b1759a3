"""A DXF file's header, tables and layouts, made by ezdxf, with blanks for what a sheet adds."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from io import StringIO
from typing import NamedTuple

import ezdxf
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Paperspace
from ezdxf.lldxf import const

from ..drafting.figures import CONDENSED, OVERSHOOT, SMALL, TICK, Layer
from ..drafting.layout import Paper
from ..drafting.sheet import TITLE_BLOCK

VIEWPORTS = "S-VIEWPORT"
# Every CAD seat has these. Arial is narrower than the PDF's font, so labels stay clear.
STYLES = {"S-TEXT": "arial.ttf", "S-BOLD": "arialbd.ttf", "S-CJK": "simsun.ttc"}
VIEWPORT_CODES = {
    "x": 10, "y": 20, "width": 40, "height": 41, "seen_x": 12, "seen_y": 22, "seen_height": 45,
}  # fmt: skip
OPENING_VIEW_CODES = {"seen_x": 12, "seen_y": 22, "seen_height": 40}


class Template(NamedTuple):
    """`text` takes a mapping with `%`.

    Its keys are `number`, `next_handle`, `block_records`, `blocks`, `title_block`, `entities`,
    and for each scale those of `VIEWPORT_CODES`, as in `50.width`. The other fields are handles.
    """

    text: str
    model: str
    paper: str
    title_block: str
    block_table: str
    first_free: str


@lru_cache(maxsize=64)
def template(paper: Paper, scales: tuple[int, ...]) -> Template:
    """With a viewport and a dimension style for each scale."""
    with _no_time_stamps():
        document = new("R2013", units=4)  # millimetres
        _define_tables(document, scales)
        layout = _layout(document, paper)
        viewports = {scale: _viewport(layout) for scale in scales}
        if scales:
            document.set_modelspace_vport(1, (1, 1))
        block = document.blocks.new(TITLE_BLOCK)
        # ezdxf lists the classes in use from a set, whose order changes from run to run.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        document.write(stream := StringIO())
    return Template(
        _with_blanks(stream.getvalue(), viewports),
        document.modelspace().block_record_handle,
        layout.block_record_handle,
        block.block_record_handle,
        document.block_records.head.dxf.handle,
        document.entitydb.handles.next(),
    )


@contextmanager
def _no_time_stamps() -> Iterator[None]:
    options = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def _define_tables(document: Drawing, scales: tuple[int, ...]) -> None:
    document.header["$LWDISPLAY"] = 1
    document.header["$PSLTSCALE"] = 0  # each dashed line carries the scale of its view
    for name, font in STYLES.items():
        document.styles.add(name, font=font).dxf.width = CONDENSED
    for pen in (layer.value for layer in Layer):
        if pen.dashes:
            signed = [-dash if n % 2 else dash for n, dash in enumerate(pen.dashes)]
            document.linetypes.add(pen.title, [sum(pen.dashes), *signed])
        linetype = pen.title if pen.dashes else "Continuous"
        weight = round(100 * pen.weight)
        document.layers.add(pen.title, color=pen.colour, linetype=linetype, lineweight=weight)
    document.layers.add(VIEWPORTS, color=8, plot=False)
    for scale in scales:
        settings = {
            "dimscale": scale, "dimtxt": SMALL, "dimtsz": TICK, "dimexe": OVERSHOOT, "dimexo": 0,
            "dimgap": 0.7, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimdec": 0, "dimlfac": 1,
            "dimtmove": 2, "dimtxsty": "S-TEXT",
        }  # fmt: skip
        document.dimstyles.new(f"S-{scale}", dxfattribs=settings)


def _layout(document: Drawing, paper: Paper) -> Paperspace:
    document.layouts.rename("Layout1", name := "%(number)s")
    layout = document.paperspace(name)
    layout.page_setup((paper.width, paper.height), (0, 0, 0, 0), name=paper.name)
    layout.dxf_layout.dxf.layout_flags = 0  # this layout's own $PSLTSCALE
    document.header["$TILEMODE"] = 0  # open on the sheet
    return layout


def _viewport(layout: Paperspace) -> str:
    viewport = layout.add_viewport((1, 1), (1, 1), (1, 1), 1)
    viewport.dxf.layer = VIEWPORTS
    viewport.dxf.flags |= const.VSF_VIEWPORT_ZOOM_LOCKING
    return str(viewport.dxf.handle)


def _with_blanks(text: str, viewports: dict[int, str]) -> str:
    text = _replaced(text, "$HANDSEED", 5, "%(next_handle)s")
    for scale, handle in viewports.items():
        for key, code in VIEWPORT_CODES.items():
            text = _replaced(text, f"VIEWPORT\n  5\n{handle}\n", code, f"%({scale}.{key})s")
    for first in list(viewports)[:1]:
        for key, code in OPENING_VIEW_CODES.items():
            text = _replaced(text, "*Active", code, f"%({first}.{key})s")
    block, end = f"AcDbBlockBegin\n  2\n{TITLE_BLOCK}", "  0\nENDSEC\n"
    text = _replaced(text, block, 70, str(const.BLK_NON_CONSTANT_ATTRIBUTES))
    text = _spliced(text, block, "  0\nENDBLK\n", "%(title_block)s")
    text = _spliced(text, "TABLE\n  2\nBLOCK_RECORD\n", "  0\nENDTAB\n", "%(block_records)s")
    text = _spliced(text, "SECTION\n  2\nBLOCKS\n", end, "%(blocks)s")
    return _spliced(text, "SECTION\n  2\nENTITIES\n", end, "%(entities)s")


def _replaced(text: str, after: str, code: int, value: str) -> str:
    """With another value for the first tag of a group code that follows `after`."""
    tag = f"\n{code:3}\n"
    start = text.index(tag, text.index(after)) + len(tag)
    return text[:start] + value + text[text.index("\n", start) :]


def _spliced(text: str, after: str, before: str, blank: str) -> str:
    """With a blank just before the first `before` that follows `after`."""
    at = text.index(before, text.index(after))
    return text[:at] + blank + text[at:]
