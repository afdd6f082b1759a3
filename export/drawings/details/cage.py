"""Bars in the frame of their member: along it, then right and up in its cross-section."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ....design.bars import Bar
from ....model.arrays import Array
from ..drafting.figures import XY
from ..job import fingerprints, mm

SAME_ZONE = 0.05  # m: a tie lies beside its hoop, so the middles of their runs nearly agree


class Placed:
    """A set of bars, with its centre lines (count, points, 3) in the member's frame."""

    def __init__(self, bar: Bar, paths: Array) -> None:
        self.bar, self.paths = bar, paths
        self.is_link = bar.role in ("hoop", "tie")

    @cached_property
    def reach(self) -> tuple[float, float]:
        """Along the member: of links, from the first to the last."""
        along = self.paths[:, :, 0]
        places = (along.sum(axis=1) / along.shape[1] if self.is_link else along.ravel()).tolist()
        return min(places), max(places)

    @cached_property
    def _legs(self) -> list[list[float]]:
        """Both ends of each leg that runs along the member. A set has too few for arrays to pay."""
        legs = (start + end for path in self.paths.tolist() for start, end in pairwise(path))
        return [leg for leg in legs if leg[0] != leg[3]]

    def places(self, at: float) -> list[XY]:
        """Where the bars pierce the cross-section at a station."""
        if not self.reach[0] <= at <= self.reach[1]:
            return []
        return [
            (y0 + (y1 - y0) * (share := (at - x0) / (x1 - x0)), z0 + (z1 - z0) * share)
            for x0, y0, z0, x1, y1, z1 in self._legs
            if (x0 <= at) != (x1 <= at)
        ]

    def crossings(self, at: float) -> Array:
        """The `places` as an array, (count, 2)."""
        return np.array(self.places(at)).reshape(-1, 2)


@dataclass(frozen=True)
class Zone:
    """A run of hoops, with the ties that go with them. Hoops come first."""

    links: tuple[Placed, ...]

    @property
    def reach(self) -> tuple[float, float]:
        return self.links[0].reach

    @property
    def middle(self) -> float:
        return sum(self.reach) / 2

    @property
    def spacing(self) -> int:
        return self.links[0].bar.spacing or 0

    @property
    def marks(self) -> list[str]:
        return list(dict.fromkeys(link.bar.mark for link in self.links))

    @property
    def text(self) -> str:
        """Its layers, as 7Ø8/100."""
        count = self.links[0].bar.count
        sizes = "+".join(dict.fromkeys(f"Ø{link.bar.shape.diameter}" for link in self.links))
        return f"{count}{sizes}" + (f"/{self.spacing}" if self.spacing and count > 1 else "")


def place(bars: Iterable[Bar], origin: Array, axes: Array) -> list[Placed]:
    return [Placed(bar, (bar.paths - origin) @ axes.T) for bar in bars if bar.count]


def upright(cage: Iterable[Placed]) -> list[Placed]:
    """A cage with its last coordinate, the height, made the first."""
    return [Placed(placed.bar, np.roll(placed.paths, 1, axis=2)) for placed in cage]


def zones(cage: Iterable[Placed]) -> list[Zone]:
    runs: list[list[Placed]] = []
    for link in sorted((p for p in cage if p.is_link), key=lambda p: sum(p.reach)):
        if not runs or sum(link.reach) - sum(runs[-1][0].reach) > 2 * SAME_ZONE:
            runs.append([])
        runs[-1].append(link)
    return [Zone(tuple(sorted(run, key=lambda link: link.bar.role))) for run in runs]


def boundaries(hoops: Sequence[Zone]) -> list[float]:
    """What a fixer chalks: the first hoop, the last, and the hoop at each change of spacing."""
    marks = [hoops[0].reach[0]] if hoops else []
    for before, after in pairwise(hoops):
        ends = before.reach[1], after.reach[0]
        if mm(ends[1] - ends[0]) > max(before.spacing, after.spacing):
            marks += ends
        else:
            marks.append(ends[after.spacing < before.spacing])
    return [*marks, hoops[-1].reach[1]] if hoops else []


def cage_signature(bars: Sequence[Bar], origin: Array, axes: Array) -> Hashable:
    """Equal for cages that have the same bars in the same places, each in its own frame."""
    if not bars:
        return ()
    paths = _fingerprints([bar.path for bar in bars], origin, axes)
    offsets = _fingerprints([bar.offsets for bar in bars], np.zeros(3), axes)
    sets = zip(bars, paths, offsets, strict=True)
    return tuple(sorted([(bar.mark, bar.role, bar.spacing or 0, *where) for bar, *where in sets]))


def _fingerprints(points: Sequence[Array], origin: Array, axes: Array) -> list[bytes]:
    return fingerprints((np.concatenate(points) - origin) @ axes.T, map(len, points))
