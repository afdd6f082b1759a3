"""Formwork and reinforcement drawings. `draw` makes the sheets, and two back ends write them."""

from .drafting.sheet import Listing, Sheet
from .files.dxf import write_dxf
from .files.own_title_block import read_title_block
from .files.pdf import Page, page_of, write_pages, write_pdf
from .series import SERIES, DrawingSet, draw, draw_design, drawing_set

__all__ = [
    "SERIES",
    "DrawingSet",
    "Listing",
    "Page",
    "Sheet",
    "draw",
    "draw_design",
    "drawing_set",
    "page_of",
    "read_title_block",
    "write_dxf",
    "write_pages",
    "write_pdf",
]
