"""Grid lines, and their names from the bubbles at their ends."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.building import GridAxis
from ...finder import Finder
from ...plan import Line, point2
from ..drawing import SNAP, Stroke, Text
from ..figures import is_rounded, segments_of

SHORTEST = 1.0  # m: a stub at the edge of the plan is at least this long
BUBBLE_REACH = 3.0  # m from a line's end, or three times that for a bubble that is dead in line
LARGEST_BUBBLE = 4.0  # m²
CRANK = 1.0  # m that a crowded bubble may be moved aside
NAME = re.compile(r"(?=\w)[^\W\d_]{0,2}[-.]?\d{0,3}(?:[-./]?\w)?['′’\"]*")


def find_grid(
    lines: Sequence[Stroke],
    others: Sequence[Stroke],
    everything: Sequence[Stroke],
    texts: Sequence[Text],
    plan: BaseGeometry,
) -> list[tuple[GridAxis, Stroke]]:
    """`lines` are on grid layers. One of the `others` is a grid line if it has a bubble."""
    rings = [s.region for s in everything if s.region is not None and is_rounded(s.region)]
    bubbles = Finder((ring, ring) for ring in rings if ring.area < LARGEST_BUBBLE)
    names = [text for text in texts if NAME.fullmatch(text.words) and not plan.contains(text.point)]
    ringed = {text for text in names if bubbles.near(text.point, 0.0)}
    segments, owners = segments_of([s for s in lines or others if s.region is None])
    drawn = [
        (Line.through(*ends), length, stroke)
        for ends, stroke in zip(segments, owners, strict=True)
        if (length := float(np.hypot(*(ends[1] - ends[0])))) >= SHORTEST
    ]
    offers = []
    for text in names:
        if text in ringed or (lines and not ringed):
            ring = bubbles.near(text.point, 0.0)
            centre = np.array(ring[0].centroid.coords[0]) if ring else text.centre
            for index, (line, length, _) in enumerate(drawn):
                station, aside = line.station(centre), abs(line.offset(centre))
                beyond = max(-station, station - length)
                reach = BUBBLE_REACH * (3 if lines and ring and aside < SNAP else 1)
                if -CRANK < beyond < reach and aside < (CRANK if lines else 5 * SNAP):
                    offers.append(
                        (round(aside + abs(beyond) / 20, 2), -len(text.words), index, text)
                    )
    axes: list[tuple[GridAxis, Stroke]] = []
    named: list[Line] = []
    for *_, index, text in sorted(offers, key=lambda offer: offer[:3]):
        line, length, stroke = drawn[index]
        ends = line.at(0), line.at(length)
        taken = any(all(abs(other.offset(end)) < 2 * SNAP for end in ends) for other in named)
        if not taken and all(axis.name != text.words for axis, _ in axes):
            low, high = line.extent(shapely.GeometryCollection([plan, shapely.MultiPoint(ends)]))
            axes.append((GridAxis(text.words, point2(line.at(low)), point2(line.at(high))), stroke))
            named.append(line)
    return axes
