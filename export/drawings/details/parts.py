"""Breaking a long member into parts that fit a sheet, and the name that says so."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..drafting.layout import A1, Detail, fits
from ..wording import Wording

SCALES = (50, 100, 200)


class Part(NamedTuple):
    pieces: range  # spans of a beam line, or storeys of a column
    number: int
    of: int
    scale: int

    def name(self, subject: str, copies: int, words: Wording) -> str:
        name = [subject]
        name += [words.part.format(part=self.number, parts=self.of)] if self.of > 1 else []
        name += [words.copies.format(count=copies)] if copies > 1 else []
        return " · ".join(name)


def in_parts(
    draw: Callable[[Part], Detail], pieces: int, length: float, room: float, kept: float
) -> list[Detail]:
    """As few parts as fit, of a member `length` metres long where a sheet has `room` mm.

    Only a piece that is too long by itself takes a smaller scale.
    """
    details: list[Detail] = []
    for scale in SCALES:
        fewest = min(pieces, math.ceil(1000 * length / scale / room))
        for count in range(fewest, pieces + 1):
            shares = enumerate(np.array_split(np.arange(pieces), count), 1)
            details = []
            for n, share in shares:
                details.append(draw(Part(range(share[0], share[-1] + 1), n, count, scale)))
                if not fits(details[-1], A1, kept) and (scale, count) != (SCALES[-1], pieces):
                    break
            else:
                return details
    return details
