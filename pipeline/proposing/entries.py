"""Proposed members as [[add]] entries, in the source's coordinates."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ...ingest.proposal.bracing import NewWall
from ...ingest.proposal.layout import Layout
from ...model.building import Placement, Point

Entry = dict[str, Any]


def layout_entries(layout: Layout, placement: Placement) -> Iterator[Entry]:
    for column in layout.columns:
        yield _entry(
            "column",
            at=_in_source(column.at, placement),
            section_mm=_mm(column.side, column.side),
            angle_deg=round(math.degrees(column.angle + placement.angle), 4) + 0.0,
            bottom_m=column.bottom,
            top_m=column.top,
        )
    for beam in layout.beams:
        line = [_in_source(end, placement) for end in beam.run.ends]
        yield _entry("beam", line=line, section_mm=_mm(beam.run.width, beam.depth), top_m=beam.top)
    for slab in layout.slabs:
        outline = [_in_source(p, placement) for p in slab.outline.exterior.coords[:-1]]
        yield _entry("slab", outline=outline, thickness_mm=_mm(slab.thickness)[0], top_m=slab.top)


def wall_entry(wall: NewWall, placement: Placement) -> Entry:
    return _entry(
        "wall",
        line=[_in_source(end, placement) for end in wall.run.ends],
        thickness_mm=_mm(wall.run.width)[0],
        bottom_m=wall.bottom,
        top_m=wall.top,
    )


def _entry(kind: str, **keys: Any) -> Entry:
    return {"kind": kind, **keys, "proposed": True}


def _mm(*sides: float) -> list[int]:
    return [round(1000 * side) for side in sides]


def _in_source(point: Sequence[float], placement: Placement) -> Point:
    x, y, _ = placement.to_source((point[0], point[1], 0.0))
    return round(x, 4) + 0.0, round(y, 4) + 0.0


def in_axes(axes: Placement, own: Placement, point: Sequence[float]) -> Point:
    """New columns may move a building's origin."""
    return axes.from_source(_in_source(point, own))
