"""The hoops and ties of a member, drawn out."""

from collections.abc import Iterable
from functools import lru_cache

from ....design.bars import Shape
from ....model.grouping import grouped
from ..drafting.figures import XY, Figure, Layer, Line, View, box_around
from ..drafting.sketch import Sketch, callout
from .cage import Placed
from .shapes import bent, leg_labels, sketch_of

SMALLEST_HOOP = 4.5  # mm on paper: a narrower one has no room for its dimensions, and is sketched


def link_views(cage: Iterable[Placed], scale: int) -> list[View]:
    """Each mark of hoop or tie, to scale and as it lies in the section, with its total count."""
    views = []
    links = sorted((placed for placed in cage if placed.is_link), key=lambda p: p.bar.role)
    # Sketches stand level with the middle of the first hoop.
    heights = links[0].paths[0, :, 2].tolist() if links else [0.0]
    level = 1000 / scale * (min(heights) + max(heights)) / 2
    for mark, sets in grouped(links, lambda placed: placed.bar.mark).items():
        bar = sets[0].bar
        points = Sketch(scale).paper(sets[0].paths[0, :, 1:])
        box = box_around(points)
        text = f"{sum(p.bar.count for p in sets)}Ø{bar.shape.diameter} L={bar.shape.length}"
        if bar.role == "hoop" and min(box.width, box.height) > SMALLEST_HOOP:
            views.append(_named(_to_scale(points, bar.shape, scale), mark, text, scale))
        else:
            views.append(_named(sketch_of(bar), mark, text, None).moved((0, level)))
    return views


@lru_cache(maxsize=1024)
def _to_scale(points: tuple[XY, ...], shape: Shape, scale: int) -> tuple[Figure, ...]:
    return Line(Layer.HOOP, bent(points, shape, 1 / scale)), *leg_labels(points, shape)


@lru_cache(maxsize=1024)
def _named(figures: tuple[Figure, ...], mark: str, text: str, scale: int | None) -> View:
    sketch = Sketch(scale)
    sketch.add(*figures)
    box = sketch.extent
    sketch.add(*callout(mark, text, ((box.left + box.right) / 2, box.bottom - 3.4), 0.5))
    return sketch.view()
