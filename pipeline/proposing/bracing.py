"""Shear walls for a proposed frame, for as long as its analysis asks for them."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from ...design.analysis import Analysis
from ...design.resizing.stiffening import sway_ratios
from ...ingest.proposal.bracing import NewWall, balanced_pair, places_for_walls
from ...ingest.proposal.casting import Survey
from ...ingest.proposal.layout import Layout
from ...model.arrays import Array
from ...model.building import Placement
from ...model.notices import Refusal
from ..job import analysed, read_blocks
from ..project import Project
from .entries import in_axes, wall_entry

MOST_THETA = 0.2  # beyond it, EN 1998-1 4.4.2.2(3) no longer allows the simple magnification
NEAR_MISS = 0.1  # by which the needs of both directions together pass their limits
NEAR_THE_RIM = 1.5  # m
BRACING_ROUNDS = 4
FLOOR_A_PAIR = 1500.0  # m² of all floors, for each pair of walls that a round adds
WORTHWHILE = 0.9  # walls that leave more than this share of the need are not kept
MOST_SHEAR = 450.0  # kPa on a storey's columns: beyond it the beams and joints grow unwieldy
STOUTER = 50  # mm on each side of a column
ON_A_COLUMN = 0.5  # m: a wall that starts this near a block's column is that block's


def braced(project: Project, found: Survey, layout: Layout, walls: list[NewWall]) -> Project:
    """Add shear walls in pairs, for as long as a block needs them and they help."""
    places = places_for_walls(found.tiers, layout)
    best, least = project.amended(wall_entry(wall, found.placement) for wall in walls), math.inf
    for _ in range(BRACING_ROUNDS + 1 if places else 0):
        trial = project.amended(add=(wall_entry(wall, found.placement) for wall in walls))
        analyses = _analyses(trial)
        needs = [_needs(analysis) for analysis in analyses]
        excess = sum(float((need - 1).clip(0).sum()) for need in needs)
        if analyses and excess < WORTHWHILE * least:
            best, least = trial, excess
        if not walls and 0 < excess < NEAR_MISS:
            stouter = _with_stouter_rim(project)
            if (again := _analyses(stouter)) and all(_needs(each).max() <= 1 for each in again):
                return stouter
        before = len(walls)
        for analysis, need in zip(analyses, needs, strict=True):
            for axis in np.flatnonzero(need > 1):
                walls += _more_walls(analysis, int(axis), places, walls, found.placement)
        if len(walls) == before:
            break
    return best


def _with_stouter_rim(project: Project) -> Project:
    """The new columns round the outside a size larger, which costs less than walls on footings."""
    spots = {
        index: shapely.Point(entry.at)
        for index, entry in enumerate(project.add)
        if entry.proposed and isinstance(entry.at, tuple)
    }
    if not spots:
        return project
    rim = shapely.GeometryCollection(list(spots.values())).convex_hull.boundary
    entries = list(project.add)
    for index in (index for index, spot in spots.items() if spot.dwithin(rim, NEAR_THE_RIM)):
        sides = tuple(side + STOUTER for side in entries[index].section_mm or ())
        entries[index] = entries[index].model_copy(update={"section_mm": sides})
    return replace(project, add=tuple(entries))


def _analyses(project: Project) -> list[Analysis]:
    """None for a model that is still unsound: the design will say why."""
    blocks = read_blocks(project)
    if any(notice.severity == "error" for block in blocks for notice in block.building.notices):
        return []
    try:
        return [analysed(*block) for block in blocks]
    except Refusal:
        return []


def _needs(analysis: Analysis) -> Array:
    """Along x and y: the worst of drift, θ, shear in the frames and twist, over its limit."""
    seismic, (_, drifts) = analysis.seismic, sway_ratios(analysis)
    twist = max((f.gyration / min(f.radius) for f in seismic.regularity.floors), default=0.0)
    lowest = (c for c in analysis.frame.building.columns if c.storey == seismic.basement)
    strength = MOST_SHEAR * sum(column.section.properties.area for column in lowest) or math.inf
    return np.array(
        [
            max(
                drift.max(),
                direction.theta.max() / MOST_THETA,
                direction.base_shear * (1 - direction.behaviour.wall_share) / strength,
                twist,
            )
            for direction, drift in zip(seismic.directions, drifts, strict=True)
        ]
    )


def _more_walls(
    analysis: Analysis, axis: int, places: list[NewWall], built: list[NewWall], axes: Placement
) -> list[NewWall]:
    building = analysis.frame.building
    moved = partial(in_axes, axes, building.placement)
    plates = [building.floor_plate(storey) for storey in range(len(building.storeys))]
    posts = shapely.MultiPoint([moved(column.head) for column in building.columns])
    own = [wall for wall in places if posts.dwithin(shapely.Point(wall.run.start), ON_A_COLUMN)]
    centre = np.array(moved(shapely.GeometryCollection(plates).centroid.coords[0]))
    turn = building.placement.angle - axes.angle + axis * math.pi / 2
    along = np.array([math.cos(turn), math.sin(turn)])
    walls: list[NewWall] = []
    for _ in range(math.ceil(sum(plate.area for plate in plates) / FLOOR_A_PAIR)):
        walls += balanced_pair(own, [*built, *walls], along, centre)
    return walls
