"""Supports for the landings of stairs, which rested on the masonry."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..assembly.tolerances import FLOOR_BAND, SLIVER, TOUCH
from ..plan import polygons
from .bracing import LONGEST, NewWall, Storey
from .layout import Layout, NewBeam
from .runs import Run
from .sizes import SHALLOWEST_BEAM, SPAN_OVER_DEPTH, rounded_up
from .tiers import Tier

NEAR = 0.45  # m from a landing's edge to the mid-line of the frame that can hold it
LONGEST_BEAM = 7.5  # m


class Landing(NamedTuple):
    edge: Run  # that needs a support
    top: float


def landing_supports(
    landings: Sequence[Landing], tiers: Sequence[Tier], layout: Layout
) -> tuple[list[NewWall], list[NewBeam]]:
    """A short bay of solid masonry becomes a wall, which leaves its columns their whole height.

    Any other gets a beam at each landing.
    """
    storeys = [Storey(tier, layout) for tier in tiers]
    walls: list[NewWall] = []
    beams: list[NewBeam] = []
    for landing in sorted(landings, key=lambda landing: -landing.top):
        below = [storey for storey in storeys if storey.tier.bottom + FLOOR_BAND < landing.top]
        between = below and landing.top < below[-1].tier.top - FLOOR_BAND
        if not between or not (bay := _bay_beside(landing.edge, below[-1])):
            continue
        if any(wall.run.outline.contains(bay.axis.centroid) for wall in walls):
            continue
        if bay.length <= LONGEST and all(storey.is_solid(bay) for storey in below):
            walls.append(NewWall(bay, tiers[0].bottom, below[-1].tier.top))
        else:
            depth = rounded_up(max(bay.length / SPAN_OVER_DEPTH, SHALLOWEST_BEAM))
            beams.append(NewBeam(bay, depth, landing.top))
    return walls, beams


def _bay_beside(edge: Run, storey: Storey) -> Run | None:
    """From column to column, under the floor's beam, and wide enough to reach the landing."""
    seen = storey.beams.abreast(edge.line)
    shared = seen.overlap(0.0, edge.length) * (np.abs(seen.offset) < NEAR)
    if shared.sum() < edge.length / 2:
        return None
    beam, offset = storey.beams.runs[shared.argmax()], abs(seen.offset[shared.argmax()])
    middle = beam.line.station(edge.axis.centroid.coords[0])
    strip = beam.line.strip(middle - LONGEST_BEAM, middle + LONGEST_BEAM, SLIVER)
    posts = [sum(beam.line.extent(p)) / 2 for p in polygons(storey.uprights.intersection(strip))]
    low = max((at for at in posts if at < middle), default=-math.inf)
    high = min((at for at in posts if at > middle), default=math.inf)
    width = max(beam.width, rounded_up(2 * (offset - TOUCH)))
    return Run.on(beam.line, low, high, width) if high - low <= LONGEST_BEAM else None
