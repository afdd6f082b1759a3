"""The points of a whole sheet at once, as both back ends print them."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ....model.arrays import Array
from ..drafting.figures import XY


def as_array(points: Sequence[XY]) -> Array:
    """(points, 2). `np.array` takes three times as long over a list of pairs."""
    return np.fromiter(chain.from_iterable(points), float, 2 * len(points)).reshape(-1, 2)
