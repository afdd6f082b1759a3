"""A bar as it is bent: its rounded centre line, and a dimensioned sketch of it."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from ....design.bars import RING_TURNS, Bar, Shape
from ..drafting.figures import (
    XY,
    Figure,
    Layer,
    Line,
    Text,
    bearing,
    box_around,
    midway,
    readable,
    shifted,
    step,
    text_width,
    unit_vector,
)
from ..drafting.sketch import LIFT

ARC_STEP = 22.5  # degrees of a bend that are drawn as one chord
# A sketch is not to scale: these are its sizes on paper, in mm.
SKETCH_RADIUS, SKETCH_TAIL, SKETCH_SHORT, SKETCH_LONG = 0.8, 2.2, 6.0, 26.0
SKETCH_SLANT, SKETCH_RING = 10.0, 4.0
OFF_LEG = LIFT + 0.2


def bent(points: Sequence[XY], shape: Shape, per_mm: float) -> tuple[XY, ...]:
    """A centre line through sharp corners, rounded on its mandrels, to scale."""
    if not shape.turns:
        return tuple(points)
    radii = [per_mm * (mandrel + shape.diameter) / 2 for mandrel in shape.mandrels]
    return _rounded(points, shape, radii, (per_mm * shape.legs[0], per_mm * shape.legs[-1]))


def _rounded(
    points: Sequence[XY], shape: Shape, radii: Sequence[float], tails: tuple[float, float]
) -> tuple[XY, ...]:
    if len(points) != len(shape.turns) + 2:
        return tuple(points)
    line = [points[0]]
    last = len(shape.turns) - 1
    for n, (turn, radius) in enumerate(zip(shape.turns, radii, strict=True)):
        before, corner, after = points[n : n + 3]
        if n == 0 and 0 in shape.tails:
            line = _hook(after, corner, before, turn, radius, tails[0])[::-1]
        elif turn > 90 and n == last:
            return (*line, *_hook(before, corner, after, turn, radius, tails[1]))
        else:
            line += _fillet(before, corner, after, radius)
    return (*line, points[-1])


def _turn(before: XY, corner: XY, after: XY) -> float:
    """Degrees to the left."""
    return (bearing(corner, after) - bearing(before, corner) + 180) % 360 - 180


def _arc(start: XY, heading: float, turn: float, radius: float) -> list[XY]:
    side = math.copysign(radius, turn)
    x, y = step(start, heading, 0, side)
    return [(x + side * sin, y - side * cos) for cos, sin in _headings(heading, turn)]


@lru_cache(maxsize=1024)
def _headings(heading: float, turn: float) -> list[XY]:
    """Unit vectors along an arc, at the ends of its chords."""
    chords = max(1, math.ceil(abs(turn) / ARC_STEP - 1e-6))
    return [unit_vector(heading + turn * n / chords) for n in range(chords + 1)]


def _fillet(before: XY, corner: XY, after: XY, radius: float) -> list[XY]:
    turn, heading = _turn(before, corner, after), bearing(before, corner)
    tangent = radius * math.tan(math.radians(abs(turn)) / 2)
    if tangent > min(math.dist(before, corner), math.dist(corner, after)):
        return [corner]  # a leg that is seen end on
    return _arc(step(corner, heading, -tangent), heading, turn, radius)


def _hook(before: XY, corner: XY, tip: XY, turn: float, radius: float, tail: float) -> list[XY]:
    """A hook wraps the bar in the corner, and reaches no further than the corner does."""
    heading, turn = bearing(before, corner), math.copysign(turn, _turn(before, corner, tip))
    arc = _arc(step(corner, heading, -radius), heading, turn, radius)
    return [*arc, step(arc[-1], heading + turn, tail)]


def leg_labels(points: Sequence[XY], shape: Shape) -> list[Text]:
    """Each leg's length beside it, on the outside of the shape. Opposite sides are given once."""
    if shape.turns == RING_TURNS:
        return _ring_labels(points, shape)
    box = box_around(points)
    centre, closed = midway(box[:2], box[2:]), shape.code == "52"
    labels = []
    for n, ((start, end), leg) in enumerate(zip(pairwise(points), shape.dimensions, strict=False)):
        angle, text = readable(bearing(start, end)), str(leg)
        if closed and n not in (0, 2, 3):
            continue
        if n in shape.tails:  # labelled at its corner
            x, y = end if n == 0 else start
            side = 1 if x >= centre[0] else -1
            over = Text(text, (x, y + math.copysign(OFF_LEG, y - centre[1])))
            labels.append(over if closed else Text(text, (x + side * 1.0, y), (1 - side) / 2))
            continue
        spots = [step(midway(start, end), angle, 0, side * OFF_LEG) for side in (1, -1)]
        x, y = max(spots, key=lambda spot: round(math.dist(spot, centre), 3))
        if abs(angle) > 80 and not closed:  # written level, beside an upright leg
            x, angle = x + math.copysign(text_width(text) / 2 - 1, x - centre[0]), 0
        labels.append(Text(text, (x, y), angle=angle))
    return labels


def _ring_labels(points: Sequence[XY], shape: Shape) -> list[Text]:
    """The overlap over the ends, a hook beside them, and the outside diameter beneath."""
    hook, across, overlap, _ = shape.dimensions
    box = box_around(points)
    middle = (box.left + box.right) / 2
    return [
        Text(f"{hook}+{overlap}+{hook}", (middle, box.top + OFF_LEG)),
        Text(f"D={across}", (middle, box.bottom - OFF_LEG)),
    ]


def sketch_of(bar: Bar) -> tuple[Figure, ...]:
    """The shape with its legs dimensioned, not to scale: about 36 by 12 mm, round the origin."""
    layer = Layer.HOOP if bar.role in ("hoop", "tie") else Layer.BAR
    hands = bar.hands if len(bar.shape.turns) > 1 else [1] * len(bar.shape.turns)
    return _sketch(bar.shape, tuple(hands), layer)


@lru_cache(maxsize=2048)
def _sketch(shape: Shape, hands: tuple[int, ...], layer: Layer) -> tuple[Figure, ...]:
    points = _ring() if shape.turns == RING_TURNS else _schematic(shape, hands)
    line = _rounded(points, shape, [SKETCH_RADIUS] * len(shape.turns), (SKETCH_TAIL,) * 2)
    labels = leg_labels(points, shape)
    box = box_around([*line, *(corner for label in labels for corner in label.corners)])
    if any(turn not in (90, 135, 360) for turn in shape.turns):
        angles = ", ".join(f"{turn}°" for turn in shape.turns)
        labels.append(Text(angles, ((box.left + box.right) / 2, box.bottom - OFF_LEG)))
        box = box._replace(bottom=box.bottom - 2 * OFF_LEG)
    x, y = midway(box[:2], box[2:])
    figures: list[Figure] = [Line(layer, line), *labels]
    return tuple([shifted(figure, (-x, -y)) for figure in figures])


def _ring() -> list[XY]:
    """A spiral, so that its ends are seen to overlap."""
    turn = [step((0, 0), 65 + 410 * n / 32, SKETCH_RING + 0.5 * n / 32) for n in range(33)]
    first, last = (step(end, bearing(end, (0, 0)), SKETCH_TAIL) for end in (turn[0], turn[-1]))
    return [first, *turn, last]


def _schematic(shape: Shape, hands: Sequence[int]) -> list[XY]:
    """Corners with the true turns, the longest leg level, and the legs at standard lengths."""
    turns, tails = [sign * turn for sign, turn in zip(hands, shape.turns, strict=True)], shape.tails
    longest = max(range(len(shape.legs)), key=lambda n: (n not in tails, shape.legs[n]))
    headings = list(accumulate(turns, initial=-sum(turns[:longest])))
    closed = shape.code == "52"
    # Legs that follow one another along the sketch share its length.
    onward = [n not in tails and abs(heading) < 90 for n, heading in enumerate(headings)]
    level = SKETCH_LONG * (0.6 if closed or 0 in tails else 1)
    if sum(onward) > 1 and not closed:
        level = max(1.4 * SKETCH_LONG / sum(onward), SKETCH_SLANT)
    points = [(0.0, 0.0)]
    for n, heading in enumerate(headings):
        length = SKETCH_SHORT + 2 * closed if heading % 180 == 90 else SKETCH_SLANT
        length = level if heading % 180 == 0 else length
        points.append(step(points[-1], heading, SKETCH_TAIL if n in tails else length))
    return points
