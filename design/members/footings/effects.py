"""What the soil's pressure does to a block's concrete, in kN and m."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....model.arrays import Array, Mask
from .actions import Actions, Situation
from .contact import Contact


class Peak(NamedTuple):
    value: float = 0.0
    combination: str = ""


class Pressures(NamedTuple):
    """What is kept of the soil's pressure on a block, in kPa. Where it topples, there is none."""

    points: Array  # (points, 2), in the block's coordinates
    by_situation: Array  # (situations, points): the greatest
    peaks: Array  # (cases,)
    stands: Mask  # (cases,)

    @classmethod
    def of(cls, contact: Contact, actions: Actions) -> "Pressures":
        cases = (actions.situation == situation for situation in Situation)
        greatest = np.array([contact.pressure[own].max(axis=0, initial=0.0) for own in cases])
        return cls(contact.points, greatest, contact.pressure.max(axis=1), contact.stands)


class Perimeter(NamedTuple):
    """A control perimeter, with the net force and moment that cross it."""

    stem: str
    combination: str
    a: float  # from the face
    u: float
    V: float
    M: float  # of both axes together, as if about the first
    k: float
    W: float

    @property
    def flow(self) -> float:
        """v_Ed·d, EN 1992-1-1 Eq. (6.51)."""
        return self.V / self.u + self.k * self.M / self.W


class BarEnd(NamedTuple):
    """The force to be anchored near an edge, EN 1992-1-1 9.8.2.2, for a metre of width."""

    R: float
    z_e: float
    x: float
    combination: str


@dataclass(frozen=True)
class Flexure:
    """For a metre of width. Pairs are by the block's axis; moments are first by face."""

    moments: tuple[tuple[Peak, ...], ...]
    lasting: tuple[tuple[Peak, ...], ...]
    shears: tuple[Peak, ...]
    ends: tuple[BarEnd | None, ...] = (None, None)


def _peaks(values: Array, actions: Actions, *among: Mask) -> list[Peak]:
    """The greatest of `values` (cases, places) in each set of cases, and not below zero."""
    greatest = values.max(axis=1, initial=0.0)
    worst = [int(np.where(cases, greatest, -1.0).argmax()) for cases in among]
    return [
        Peak(float(greatest[i] * own[i]), actions.names[i])
        for i, own in zip(worst, among, strict=True)
    ]


def for_strength(actions: Actions) -> Mask:
    return np.asarray(actions.situation >= Situation.ULTIMATE)


def flexure(
    moments: list[list[Array]],
    shears: list[Array],
    actions: Actions,
    ends: tuple[BarEnd | None, ...] = (None, None),
) -> Flexure:
    """From values (cases, places), by face and axis."""
    strength, lasting = for_strength(actions), actions.situation == Situation.LASTING
    found = [[_peaks(m, actions, strength, lasting) for m in face] for face in moments]
    return Flexure(
        tuple(tuple(peak for peak, _ in face) for face in found),
        tuple(tuple(peak for _, peak in face) for face in found),
        tuple(_peaks(np.abs(v), actions, strength)[0] for v in shears),
        ends,
    )
