"""The frame of a graph: round ticks, grid, labels and legend."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ....model.arrays import Array
from ..typesetting import style
from ..typesetting.numbers import significant
from ..typesetting.text import Text, width
from .pen import Key, Pen, Scale

TICK_GAP = 24.0  # pt, about
NO_RANGE = 1e-12  # values that differ by less are all zero, but for round-off


def graph(
    pen: Pen, x: ArrayLike, y: ArrayLike, labels: Sequence[Text], keys: Sequence[Key] = ()
) -> Scale:
    """Draw axes that hold zero and these values, and return the scale for the curves."""
    bottom, top = 24.0, pen.height - (16 if keys else 5)
    up = ticks(y, (top - bottom) / TICK_GAP)
    left = 15 + max(width(significant(tick), style.LABEL) for tick in up)
    right = pen.width - 8
    along = ticks(x, (right - left) * 0.8 / TICK_GAP)
    factor = (right - left) / (along[-1] - along[0]), (top - bottom) / (up[-1] - up[0])
    shift = left - factor[0] * along[0], bottom - factor[1] * up[0]
    xs = {tick: tick * factor[0] + shift[0] for tick in along}
    ys = {tick: tick * factor[1] + shift[1] for tick in up}
    upright = [(tick, ((at, bottom), (at, top))) for tick, at in xs.items()]
    level = [(tick, ((left, at), (right, at))) for tick, at in ys.items()]
    pen.lines([ends for tick, ends in upright + level if tick], style.SILVER, 0.25)
    pen.lines([ends for tick, ends in upright + level if not tick], style.GREY, 0.6)
    widest = max(width(significant(tick), style.LABEL) for tick in along)
    every = math.ceil((widest + 3) * (len(along) - 1) / (right - left))
    pen.texts([((xs[tick], bottom - 7), significant(tick)) for tick in along[::every]])
    pen.texts([((left - 3, ys[tick]), significant(tick)) for tick in up], 1.0)
    pen.text(((left + right) / 2, 6), labels[0])
    pen.text((4, (bottom + top) / 2), labels[1], angle=90)
    pen.legend(keys, pen.height - 6)
    return Scale(np.array(factor), np.array(shift))


def curve(x: ArrayLike, y: ArrayLike) -> Array:
    return np.array([x, y]).T


def ticks(values: ArrayLike, steps: float) -> list[float]:
    """Round numbers that hold zero and these values, in about so many steps."""
    known = [0.0, *filter(math.isfinite, np.ravel(values).tolist())]
    low, high = min(known), max(known)
    if high - low <= NO_RANGE:
        high = 1.0
    rough = (high - low) / max(steps, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = power * next(m for m in (1, 2, 2.5, 5, 10) if m * power >= 0.85 * rough)
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step - 1e-9) + 1)]
