"""Solid slabs and flat slabs: their demands, their bars, and the checks of those bars."""

from .beside import steel_beside
from .cage import SlabCage
from .choose import choose_slabs
from .demands import SlabDemands
from .floors import slab_demands
from .verify import verify_slabs

__all__ = [
    "SlabCage",
    "SlabDemands",
    "choose_slabs",
    "slab_demands",
    "steel_beside",
    "verify_slabs",
]
