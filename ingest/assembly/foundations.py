"""Tell what rests on the ground from what is a floor."""

from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import Beam, Column, Footing, Slab
from ..finder import Finder
from ..plan import point3
from .drafts import as_footing
from .journal import Journal, Remark
from .spans import soffit
from .tolerances import FLOOR_BAND, HEADROOM, REACH, STACK_GAP, TOUCH

PAVING = 0.05  # a slab with less than this share over a basement only laps its walls

GROUND_SLAB = Remark(
    "ground-slab",
    "info",
    "These slabs rest on the ground. They are no floor, and do not load the frame",
)


class Foundations:
    """The footings, and what stands on them."""

    def __init__(self, footings: list[Footing]) -> None:
        self.footings = footings
        self._finder = Finder((footing, footing.outline) for footing in footings)

    def under(self, footprint: BaseGeometry, foot: float) -> list[Footing]:
        """Those that a foot at this height stands on or in, the likeliest first."""
        found = [
            footing
            for footing in self._finder.near(footprint)
            if footing.top - footing.depth - TOUCH <= foot <= footing.top + STACK_GAP
        ]
        order = ("pad", "strip", "raft", "pile")
        return sorted(found, key=lambda f: (order.index(f.form), round(abs(f.top - foot), 2)))

    def level_for(self, footprint: BaseGeometry, foot: float, head: float) -> float:
        """The height at which a column or wall leaves its footing."""
        found = self.under(footprint, foot)
        return found[0].top if found and found[0].top < head - TOUCH else foot

    def seated(self, column: Column) -> Column:
        """The column with its foot on top of its footing, if it has one."""
        found = self.under(column.outline_at(column.foot), column.foot[2])
        if not found or found[0].top >= column.head[2] - TOUCH:
            return column
        return replace(column, foot=point3(column.foot, found[0].top), stands_on=found[0].id)

    def touches(self, beam: Beam) -> bool:
        """Whether a beam lies on or between pads, strips or piles."""
        return any(
            footing.form != "raft"
            and soffit(beam) - REACH <= footing.top
            and footing.top - footing.depth <= max(beam.start[2], beam.end[2])
            for footing in self._finder.near(beam.footprint, REACH)
        )


def part_ground_slabs(
    slabs: list[Slab],
    beams: list[Beam],
    feet: list[tuple[float, BaseGeometry]],
    footings: list[Footing],
    ground: float | None,
    journal: Journal,
) -> tuple[list[Slab], list[Footing]]:
    """The floors, and the slabs on the ground. `feet` are those of the columns and walls."""
    base = min(foot for foot, _ in feet)
    framing = Finder((beam, beam.footprint) for beam in beams)
    # Where one beam of a level lies on a footing, that level's beams are ties and carry no floor.
    tied = {max(b.start[2], b.end[2]) for b in filter(Foundations(footings).touches, beams)}

    def on_ground(slab: Slab) -> bool:
        if slab.top <= base + FLOOR_BAND:
            return True
        if slab.top < base + HEADROOM:  # over a crawl space if it has beams, or else on fill
            if any(abs(level - slab.top) <= FLOOR_BAND for level in tied):
                return True
            near = framing.near(slab.outline, REACH)
            return not any(abs(beam.start[2] - slab.top) <= FLOOR_BAND for beam in near)
        if ground is None or slab.top > ground + FLOOR_BAND:
            return False
        # At ground level, a slab is a floor if the greater part of it is over a basement.
        lower = [plan for foot, plan in feet if foot < slab.top - HEADROOM]
        basement = shapely.GeometryCollection(lower).convex_hull
        framed = any(
            abs(beam.start[2] - slab.top) <= FLOOR_BAND
            and slab.outline.contains(beam.axis.centroid)
            for beam in framing.near(slab.outline)
        )
        over = slab.outline.intersection(basement).area / slab.outline.area
        return over < PAVING or (over < 0.5 and not framed)

    floors, grounded = [], []
    for slab in slabs:
        if on_ground(slab):
            grounded.append(as_footing(slab))
            journal.explain(slab.source, "a slab on the ground")
        else:
            floors.append(slab)
    return floors, grounded


def note_ground_slabs(footings: list[Footing], journal: Journal) -> None:
    for footing in footings:
        if footing.form == "raft":
            journal.note(GROUND_SLAB, footing)
