"""A pier too short in plan to be a wall is a column, whatever it was drawn as."""

from collections.abc import Sequence

from ...model.building import Beam, Column, Wall
from ..finder import Finder
from ..plan import Box, point3
from .journal import Journal, Remark
from .levels import Levels
from .roles import WALL_ASPECT
from .shapes import FULL, section_of
from .spans import beams_by_height, is_level
from .tolerances import ROUNDING, TOUCH

AS_COLUMN = Remark(
    "pier-as-column",
    "info",
    "These piers are under four times as long as thick, and are taken as columns",
)


def part_short_piers(
    walls: list[Wall],
    columns: list[Column],
    beams: Sequence[Beam],
    levels: Levels,
    journal: Journal,
) -> tuple[list[Wall], list[Column]]:
    """The walls that remain, and the columns with the new ones. EN 1992-1-1 5.3.1(7)."""
    short = [wall for wall in walls if _is_short(wall) and wall.top in levels.elevations]
    if not short:
        return walls, columns
    posts = Finder(((c, c.footprint) for c in columns), lambda c: (c.foot[2], c.head[2]))
    framing = beams_by_height(beams)
    made = {}
    for wall in short:
        within = wall.bottom + TOUCH, wall.top - TOUCH
        # A wing belongs to its column, and only a wall takes a beam between floors.
        midway = (
            not is_level(beam) or levels.floor_at(beam.start[2], beam.section.h) is None
            for beam in framing.near(wall.outline, TOUCH, within)
        )
        if not posts.near(wall.outline, TOUCH, within) and not any(midway):
            made[wall.id] = _column(wall)
            journal.note(AS_COLUMN, wall)
    return [wall for wall in walls if wall.id not in made], [*columns, *made.values()]


def _is_short(wall: Wall) -> bool:
    box = Box.around(wall.outline)
    plain = wall.outline.area >= FULL * box.length * box.width
    return plain and box.length < WALL_ASPECT * box.width - ROUNDING


def _column(wall: Wall) -> Column:
    section, centre, angle = section_of(wall.outline)
    return Column(
        id=wall.id,
        storey=wall.storey,
        source=wall.source,
        material=wall.material,
        foot=point3(centre, wall.bottom),
        head=point3(centre, wall.top),
        section=section,
        angle=angle,
    )
