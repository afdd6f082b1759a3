"""Parts that were taken for members, but turn out to stand on nothing that bears.

Only those that the source itself leaves in doubt are made loads. The rest stay errors.
"""

from collections.abc import Iterator

from ...model.building import BASE, Beam, Building, Member, Wall
from ..finder import Finder
from ..options import Role
from ..parts import Part
from ..plan import common, grown, union
from .journal import Remark
from .load_path import bottom_of
from .roles import Verdict
from .spans import is_level, soffit
from .tolerances import FLOOR_BAND, REACH, TOUCH

WALL_ON_A_FLOOR = Remark(
    "wall-as-load",
    "warning",
    "These concrete walls have no wall, column or beam under them, and count as loads",
    "Put a beam under any that must bear.",
)
BEAM_AS_LOAD = Remark(
    "beam-as-load",
    "warning",
    "These lintels, pergolas or roof beams do not bear on the frame, and count as loads",
    "They are not designed.",
)


def second_thoughts(
    building: Building, unsupported: set[str], cast: dict[Role, list[Part]]
) -> dict[str, Verdict]:
    held = {s for id, m in building.members.items() if id not in unsupported for s in m.source}
    stray = [member for id, member in building.members.items() if id in unsupported]
    verdicts = {}
    for source in _walls_on_floors(building, stray, cast["wall"]):
        verdicts[source] = Verdict("infill", "a wall that stands on a slab", WALL_ON_A_FLOOR)
    for source in _beams_off_the_frame(building, stray, cast["wall"] + cast["infill"]):
        verdicts[source] = Verdict("roof", "a beam that does not bear on the frame", BEAM_AS_LOAD)
    for source in _low_walls(building, cast["wall"]):
        verdicts[source] = Verdict("finish", "a low wall on the ground, which reaches no floor")
    paving = Verdict("ignored", "paving: a slab on the ground, on which no member stands")
    verdicts = {source: verdict for source, verdict in verdicts.items() if source not in held}
    return verdicts | dict.fromkeys(_paving(building, cast["slab"]), paving)


def _paving(building: Building, slabs: list[Part]) -> set[str]:
    if not (grounded := {s for f in building.footings for s in f.source} & {p.id for p in slabs}):
        return set()
    frame = (*building.columns, *building.walls, *(b for b in building.beams if b.storey == BASE))
    finder = Finder((member, member.footprint) for member in frame)
    used = [f for f in building.footings if finder.near(f.outline, REACH)]
    return grounded - {source for member in (*used, *building.slabs) for source in member.source}


def _low_walls(building: Building, parts: list[Part]) -> Iterator[str]:
    """A garden wall that is no member must not set the base, by being founded deeper."""
    used = {source for member in building.members.values() for source in member.source}
    feet = [*map(bottom_of, building.columns), *map(bottom_of, building.walls)]
    lowest = min(feet, default=building.base)
    if lowest > building.base + TOUCH:
        yield from (p.id for p in parts if p.id not in used and p.solid.bottom < lowest - TOUCH)


def _walls_on_floors(building: Building, stray: list[Member], parts: list[Part]) -> Iterator[str]:
    flagged = {part.id for part in parts if part.bearing}
    for wall in stray:
        if isinstance(wall, Wall) and wall.storey > 0:
            floor = building.floor_plate(wall.storey - 1)
            top_storey = wall.storey == len(building.storeys) - 1
            if floor.dwithin(wall.outline, FLOOR_BAND):
                yield from (each for each in wall.source if top_storey or each not in flagged)


def _beams_off_the_frame(
    building: Building, stray: list[Member], walls: list[Part]
) -> Iterator[str]:
    """Those that carry no slab, and lie on a wall, jut from a slab or make a pitched roof."""
    solids = Finder((wall.solid, wall.solid.plan) for wall in walls)
    slabs = Finder((slab, slab.outline) for slab in building.slabs if slab.source)
    roof = len(building.storeys) - 1
    pitched = any(beam.storey == roof and not is_level(beam) for beam in building.beams)
    for beam in (member for member in stray if isinstance(member, Beam)):
        rim = grown(beam.footprint, REACH)
        floor = union(
            slab.outline for slab in slabs.near(rim) if abs(slab.top - beam.start[2]) <= FLOOR_BAND
        )
        if common(floor, rim).area > REACH * beam.length / 3:
            continue  # a slab runs along a good part of it
        under = union(
            solid.plan
            for solid in solids.near(beam.footprint)
            if solid.bottom < soffit(beam) <= solid.top + REACH
        )
        on_a_wall = common(under, beam.footprint).area > beam.footprint.area / 4
        if on_a_wall or not floor.is_empty or (pitched and beam.storey == roof):
            yield from beam.source
