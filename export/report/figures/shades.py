"""Bands of colour for a quantity that is mapped on a plan."""

from collections.abc import Iterator

import numpy as np
from reportlab.lib.colors import Color, HexColor

from ....model.arrays import Array, Indices
from ..typesetting.numbers import significant
from .axes import ticks
from .pen import Key

COLOURS = tuple(
    HexColor(code)
    for code in ("#f1f6fb", "#d3e2f3", "#a9c8e8", "#79a8d8", "#4a86c5", "#2a62a3", "#17365d")
)
BARE = -1  # the band of a square that is not painted


class Shades:
    """Round limits up to about `most`, and one more band for all that is beyond them."""

    def __init__(self, most: float, unit: str) -> None:
        self._limits, self._unit = ticks(most, len(COLOURS) - 1)[1 : len(COLOURS)], unit

    def bands(self, values: Array) -> Indices:
        return np.searchsorted(self._limits, values)

    def colour(self, band: int) -> Color:
        return COLOURS[band]

    @property
    def keys(self) -> list[Key]:
        labels = [f"≤ {significant(limit)}" for limit in self._limits]
        labels.append(f"> {significant(self._limits[-1])} {self._unit}")
        return [Key(label, colour, "patch") for label, colour in zip(labels, COLOURS, strict=False)]


def strips(bands: Indices) -> Iterator[tuple[int, Indices]]:
    """For each band, its runs of squares up the columns, by their corners: (runs, 2, 2)."""
    padded = np.full((len(bands), bands.shape[1] + 2), BARE)
    padded[:, 1:-1] = bands
    column, row = np.nonzero(np.diff(padded, axis=1))
    band = padded[column, row + 1][:-1]
    boxes = np.stack([column[:-1], row[:-1], column[:-1] + 1, row[1:]], axis=1).reshape(-1, 2, 2)
    for each in np.unique(band[band != BARE]).tolist():
        yield each, boxes[band == each]
