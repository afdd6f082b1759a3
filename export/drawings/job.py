"""What the sheets are drawn from, and the notation that they share."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...design.bars import Bar
from ...design.basis import Basis
from ...design.checks import Status, Verdict
from ...design.materials import Concrete
from ...design.members.walls import is_coupling_beam
from ...model.arrays import Array
from ...model.building import BASE, Beam, Building
from ...model.grouping import grouped
from ...model.sections import Section
from ..languages import translator
from .drafting.figures import Layer
from .drafting.sheet import Blank
from .wording import ENGLISH, Wording

Item = TypeVar("Item")

INK: dict[Status, Layer] = {
    "pass": Layer.TEXT,
    "fail": Layer.FAILURE,
    "not-designed": Layer.CAUTION,
}


@dataclass(frozen=True)
class Job:
    building: Building
    bars: Sequence[Bar]
    verdicts: Mapping[str, Verdict]
    words: Wording = ENGLISH
    basis: Basis | None = None  # without it, nothing is said of concrete classes or laps
    own_title_block: Blank | None = None
    _made: dict[Hashable, Any] = field(default_factory=dict, init=False, compare=False)

    def once(self, key: Hashable, make: Callable[[], Item]) -> Item:
        """What several details share is worked out for the first that asks."""
        if key not in self._made:
            self._made[key] = make()
        made: Item = self._made[key]
        return made

    @cached_property
    def cages(self) -> dict[str, list[Bar]]:
        """By member, for those that have bars."""
        return grouped(self.bars, lambda bar: bar.member)

    @cached_property
    def marks(self) -> dict[str, list[Bar]]:
        return grouped(self.bars, lambda bar: bar.mark)

    @cached_property
    def _statuses(self) -> dict[str, Status]:
        return {member: verdict.status for member, verdict in self.verdicts.items()}

    @cached_property
    def coupling_beams(self) -> list[Beam]:
        """They are drawn with the walls, and not with the frames."""
        designed = (beam for beam in self.building.beams if beam.id in self.verdicts)
        return [beam for beam in designed if is_coupling_beam(self.verdicts[beam.id])]

    @cached_property
    def say(self) -> Callable[[str], str]:
        """The design's own English, such as the name of a check, in the set's language."""
        return translator(self.words.language, self.building)

    def bars_of(self, members: Iterable[str]) -> list[Bar]:
        return [bar for member in members for bar in self.cages.get(member, ())]

    def status(self, member: str) -> Status:
        return self._statuses.get(member, "not-designed")

    def flagged(self, text: str, member: str, short: bool = False) -> tuple[str, Layer]:
        """A member's label with its status, and the layer that it is written on."""
        status, words = self.status(member), self.words
        gap = words.not_designed_short if short else words.not_designed
        flag = {"pass": "", "fail": words.fails, "not-designed": gap}[status]
        proposed = words.proposed_short if short else words.proposed
        parts = text, proposed * self.building.members[member].proposed, flag
        return " ".join(filter(None, parts)), INK[status]

    @cached_property
    def concretes(self) -> dict[Concrete, list[str]]:
        """The members of each class of concrete, from the commonest class down."""
        if (basis := self.basis) is None:
            return {}
        members = self.building.members
        cast = (name for name, member in members.items() if member.material.family == "concrete")
        found = grouped(cast, lambda name: basis.concrete(members[name].material))
        return dict(sorted(found.items(), key=lambda item: -len(item[1])))

    def concrete_of(self, member: str) -> str:
        """Its class, where the building has more than one."""
        material = self.building.members[member].material
        if self.basis is None or len(self.concretes) < 2 or material.family != "concrete":
            return ""
        return self.basis.concrete(material).name

    def concrete_note(self, members: Iterable[str]) -> list[str]:
        names = ", ".join(dict.fromkeys(filter(None, map(self.concrete_of, members))))
        return [self.words.concrete.format(name=names)] if names else []

    def traits(self, member: str) -> Hashable:
        """What members must share, besides their shape and bars, to be drawn as one."""
        return self.status(member), self.building.members[member].proposed, self.concrete_of(member)

    def storey_name(self, storey: int) -> str:
        return self.words.base if storey == BASE else self.building.storey_name(storey)

    def storey_range(self, storeys: Iterable[int]) -> str:
        """Names of storeys, with three or more in a row given by the first and last."""
        runs = grouped(enumerate(sorted(set(storeys))), lambda pair: pair[1] - pair[0])
        names = [[self.storey_name(storey) for _, storey in run] for run in runs.values()]
        return ", ".join(f"{n[0]} – {n[-1]}" if len(n) > 2 else ", ".join(n) for n in names)


def mm(metres: float) -> int:
    return round(round(1e6 * metres) / 1000)


def fingerprint(metres: ArrayLike) -> bytes:
    """Coordinates to the millimetre: things are alike if they would be dimensioned alike."""
    return millimetres(metres).tobytes()


def fingerprints(points: Array, counts: Iterable[int]) -> list[bytes]:
    """Of so many of the points at a time."""
    whole, size = fingerprint(points), np.dtype(np.int64).itemsize * points.shape[1]
    ends = pairwise(accumulate(counts, initial=0))
    return [whole[size * first : size * last] for first, last in ends]


def millimetres(metres: ArrayLike) -> NDArray[np.int64]:
    microns = np.rint(np.multiply(metres, 1e6))
    return np.asarray(np.rint(microns / 1000), np.int64)


def level(metres: float) -> str:
    return f"{mm(metres) / 1000:+.3f}".replace("-", "−") if mm(metres) else "±0.000"


def size(section: Section) -> str:
    return f"Ø{mm(section.b)}" if section.shape == "circle" else f"{mm(section.b)}×{mm(section.h)}"
