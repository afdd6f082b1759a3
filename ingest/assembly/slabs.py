"""Make the drawn slabs into panels that are clear between beams, columns and walls."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...model.building import Beam, Column, Slab, Wall, Weight
from ..finder import Finder
from ..materials import CONCRETE
from ..plan import (
    common,
    grown,
    is_wider,
    less,
    overlap,
    polygons,
    tidy,
    union,
    without_gaps,
    without_slivers,
)
from .journal import Journal, Remark, sources_of
from .levels import Levels
from .load_path import head_of
from .ribs import ribs_within
from .spans import soffit
from .tolerances import FLOOR_BAND, LIGHTEST, ROUNDING, SLIVER, TOUCH

LARGEST_CRUMB = 0.1  # m²: a piece no larger than this is a weight, whatever its shape
WIDEST_LEDGE = 0.22  # m: so is a strip that is nowhere wider, and has no room for bars of its own

LARGEST_SHAFT = 10.0  # m²: a bay this small, with walls round SHAFT_WALLS of it, is a shaft
SHAFT_WALLS = 0.75

GAP_CLOSED = Remark(
    "slab-extended", "info", "These slabs stop just short of a member's face, and are taken to it"
)
OVERLAP = Remark(
    "duplicate-slab", "warning", "These slabs overlap others. The thicker one is kept there"
)
LANDING = Remark(
    "slab-between-floors",
    "warning",
    "These slabs lie between floors. They count as loads on the nearest, and are not designed",
)


def place_slabs(
    slabs: list[Slab], levels: Levels, journal: Journal
) -> tuple[list[Slab], list[Weight]]:
    """Give each slab its floor. One that has none is a landing."""
    placed, landings = [], []
    for slab in slabs:
        floor = levels.floor_at(slab.top)
        if floor is not None:
            placed.append(replace(slab, storey=floor))
            continue
        journal.note_parts(LANDING, slab.source)
        journal.drop(slab.source, "load", "a landing or canopy between floors")
        nearest = min(enumerate(levels.elevations), key=lambda floor: abs(floor[1] - slab.top))[0]
        landings.append(_weight("stair", replace(slab, storey=nearest), slab.outline))
    return placed, landings


def clear_panels(
    slabs: list[Slab], frame: Sequence[Column | Wall | Beam], levels: Levels, journal: Journal
) -> tuple[list[Slab], list[Weight]]:
    """The panels, and the weight of the slivers between them."""
    panels, slivers = [], []
    framing = defaultdict(list)
    for member in frame:
        framing[member.storey].append(member)
    for storey, level in enumerate(levels.elevations):
        here = [slab for slab in slabs if slab.storey == storey]
        bounds = union(m.footprint for m in framing[storey] if _in_floor(m, level, here))
        for drawn, region in _regions(here, bounds, journal):
            finder = Finder((slab, slab.outline) for slab in drawn)
            wide = union(
                piece
                for piece in polygons(without_slivers(region, SLIVER - ROUNDING))
                if piece.area > LARGEST_CRUMB and is_wider(piece, WIDEST_LEDGE)
            )
            panels += [_panel(outline, finder, journal) for outline in polygons(wide)]
            slivers += [
                _weight("concrete", _panel(outline, finder, journal), outline)
                for outline in polygons(less(region, wide))
            ]
    return panels, [sliver for sliver in slivers if sliver.force > LIGHTEST]


def _in_floor(member: Column | Wall | Beam, level: float, slabs: list[Slab]) -> bool:
    if isinstance(member, Beam):
        top = min(member.start[2], member.end[2])
        return top >= level - FLOOR_BAND - TOUCH and any(soffit(member) < s.top for s in slabs)
    return abs(head_of(member) - level) <= TOUCH


def _regions(
    slabs: list[Slab], bounds: BaseGeometry, journal: Journal
) -> Iterator[tuple[list[Slab], BaseGeometry]]:
    """The clear region of each kind of slab. Where kinds overlap, the thicker has it."""
    kinds: dict[tuple[float, float], list[Slab]] = defaultdict(list)
    for slab in slabs:
        kinds[round(slab.thickness, 3), round(slab.top, 3)].append(slab)
    plans = {kind: union(slab.outline for slab in drawn) for kind, drawn in kinds.items()}
    everything = union([bounds, *plans.values()])
    gaps = less(without_gaps(everything, SLIVER), everything)
    taken = bounds
    for kind, drawn in sorted(kinds.items(), reverse=True):
        plan = plans[kind]
        clear = less(plan, taken)
        if sum(less(slab.outline, bounds).area for slab in drawn) - clear.area > LARGEST_CRUMB:
            journal.note_parts(OVERLAP, sources_of(*drawn))
        beside = common(gaps, grown(clear, SLIVER))
        closed = less(beside, taken)
        for slab in drawn:
            if closed.area > TOUCH**2 and slab.outline.dwithin(closed, TOUCH):
                journal.note_parts(GAP_CLOSED, slab.source)
        region = union([clear, closed])
        taken = union([taken, region])
        yield drawn, region


def _panel(outline: Polygon, drawn: Finder[Slab], journal: Journal) -> Slab:
    within = drawn.near(outline, 2 * SLIVER)
    if len(within) > 1:
        shares = [overlap(slab.outline, outline) for slab in within]
        least = min(max(shares), SLIVER**2)
        within = [slab for slab, share in zip(within, shares, strict=True) if share >= least]
    weakest = min(within, key=lambda slab: slab.material.fck or 0.0)
    return replace(
        weakest,
        id=journal.draft_id(),
        outline=tidy(outline),
        source=sources_of(*within),
        ribs=ribs_within(outline, within),
    )


def _weight(what: Literal["stair", "concrete"], slab: Slab, region: Polygon) -> Weight:
    force = CONCRETE.unit_weight * replace(slab, outline=region).volume
    return Weight(what=what, storey=slab.storey, region=region, force=force, source=slab.source)
