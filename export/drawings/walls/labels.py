"""The words of callouts, and the list of a member's bars."""

from collections.abc import Iterable

import numpy as np

from ....design.bars import Bar, smallest_mandrel
from ....model.arrays import Array
from ....model.grouping import grouped
from ..details.shapes import sketch_of
from ..drafting.figures import View
from ..drafting.leaders import Callout
from ..drafting.sketch import Sketch, callout
from ..job import Job


def sized(bar: Bar, count: int | str = "", spacing: float | None = None, more: str = "") -> Callout:
    pitch = f"/{spacing:.0f}" if spacing else ""
    return bar.mark, f"{count}Ø{bar.shape.diameter}{pitch} {more}".strip()


def bar_list(job: Job, bars: Iterable[Bar]) -> list[View]:
    """Every mark once for each use: its shape, its count and its cut length."""
    roles, views = job.words.of("walls").of("roles"), []
    ordered = sorted(bars, key=lambda bar: list(roles.entries).index(bar.role))
    for sets in grouped(ordered, lambda bar: (bar.role, bar.mark)).values():
        sketch, bar = Sketch(), sets[0]
        text = f"{sum(each.count for each in sets)}Ø{bar.shape.diameter} L={bar.shape.length}"
        note = roles[bar.role]
        if (mandrel := max(bar.shape.mandrels, default=0)) > smallest_mandrel(bar.shape.diameter):
            note += f", {job.words.large_mandrel.format(diameter=mandrel)}"
        sketch.add(*sketch_of(bar))
        sketch.add(*callout(bar.mark, f"{text} {note}", (0.0, sketch.extent.bottom - 3.0), 0.5))
        views.append(sketch.view().moved((0.0, -sketch.extent.bottom)))
    return views


def widest_gap(stations: Array) -> float | None:
    """In mm, between neighbouring bars. A gap for a cross wall or a column does not count."""
    gaps = np.diff(np.unique((1000 * stations).round()))
    return float(5 * np.ceil(gaps[gaps < 1.6 * gaps.min()].max() / 5)) if len(gaps) else None
