"""Formwork and reinforcement drawings. `draw` makes the sheets, and two back ends write them."""

from .drafting.sheet import Listing, Sheet
from .files.dxf import write_dxf
from .files.own_title_block import read_title_block
from .files.pdf import write_pdf
from .series import SERIES, DrawingSet, draw, draw_design, drawing_set

__all__ = [
    "SERIES",
    "DrawingSet",
    "Listing",
    "Sheet",
    "draw",
    "draw_design",
    "drawing_set",
    "read_title_block",
    "write_dxf",
    "write_pdf",
]
