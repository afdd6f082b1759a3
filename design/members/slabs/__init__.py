"""Solid slabs and flat slabs: their demands, their bars, and the checks of those bars."""

from .beside import steel_beside
from .cage import SlabCage
from .demands import SlabDemands
from .floors import design_slabs
from .verify import verify_slabs

__all__ = [
    "SlabCage",
    "SlabDemands",
    "design_slabs",
    "steel_beside",
    "verify_slabs",
]
