"""Lines that tie words to bars: leaders to callouts, and the range of a set."""

from collections.abc import Iterator, Sequence

from ....model.arrays import Array
from .clearances import Obstacle
from .figures import XY, Circle, Figure, Layer, Line, bearing, step
from .sketch import Sketch, bubble_radius, callout, callout_width, outwards

ROW = 4.6  # mm at least between the callouts on one leader
DOT, ARROW = 0.45, 1.6  # mm
REACHES = (7.0, 12.0, 18.0, 26.0, 36.0)  # mm: the lengths of leader to try

Callout = tuple[str, str]  # a mark and its text


def lead(
    sketch: Sketch,
    root: Array,
    ways: Sequence[Array],
    callouts: Sequence[Callout],
    avoid: Obstacle | None = None,
    clear: float = 0.0,
) -> None:
    """Callouts at the end of a leader from a point in metres, which first goes `clear` mm."""
    (start,) = sketch.paper([root])
    pitch = max(ROW, *(2 * bubble_radius(mark) + 0.5 for mark, _ in callouts))
    width = max(callout_width(*each) for each in callouts)

    def choices() -> Iterator[list[Figure]]:
        for reach in REACHES:
            for u, v in (way.tolist() for way in ways):
                for shift in outwards(3, 6.0):
                    x = start[0] + u * (clear + reach) + shift * v
                    y = start[1] + v * (clear + reach) - shift * u
                    left = x - width * (u < -0.5) - 2.0 * (abs(u) <= 0.5)
                    top = y + (len(callouts) - 1) * pitch * (v > 0.5) + 2.2 * round(v)
                    rows = enumerate(callouts)
                    texts = [f for n, each in rows for f in callout(*each, (left, top - n * pitch))]
                    dot = Circle(Layer.LEADER, start, 0.3, filled=True)
                    yield [Line(Layer.LEADER, (start, (x, y))), dot, *texts]

    sketch.place(choices(), avoid)


def range_line(sketch: Sketch, first: XY, last: XY, dot: XY) -> None:
    """From the first bar of a set to the last, with a dot on the one that is drawn (ISO 3766)."""
    sketch.guide(Layer.DIMENSION, first, last)
    sketch.figures.append(Circle(Layer.BAR, dot, DOT, True))
    for tip, toward in ((first, bearing(first, last)), (last, bearing(last, first))):
        left, right = (step(tip, toward, ARROW, side * ARROW / 4) for side in (1, -1))
        sketch.line(Layer.DIMENSION, left, tip, right)
