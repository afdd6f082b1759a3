"""Checks as records, and the verdict that they give a member."""

import math
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Status = Literal["pass", "fail", "not-designed"]

ROUND_OFF = 1e-9  # a value set exactly at its limit must not fail on the last binary digit


@dataclass(frozen=True)
class Rule:
    """A requirement: demand ≤ capacity.

    Both formulas are arithmetic on the symbols of a check's inputs, in Python's notation, with
    `min`, `max`, `abs` and `sqrt`. A test evaluates them against the recorded values.
    """

    name: str
    clause: str
    unit: str
    demand: str
    capacity: str
    # A limit on detailing is met or not. Its ratio says nothing of the strength in reserve.
    detailing: bool = False
    remedy: str = ""  # for a failure that more bars cannot cure

    def check(
        self,
        demand: float,
        capacity: float,
        combination: str = "",
        where: str = "",
        **inputs: float,
    ) -> "Check":
        symbols = _SYMBOLS.setdefault(names := tuple(inputs), names)
        values = array("d", [*inputs.values()])
        return Check(self, float(demand), float(capacity), combination, where, symbols, values)


_SYMBOLS: dict[tuple[str, ...], tuple[str, ...]] = {}  # each list once, for all its checks


def limit(name: str, clause: str, unit: str, demand: str, capacity: str, remedy: str = "") -> Rule:
    return Rule(name, clause, unit, demand, capacity, detailing=True, remedy=remedy)


def unit_of(symbol: str) -> str:
    """The unit of a check's input, which the start of its symbol tells."""
    return _UNITS.get(symbol.split("_")[0], "")


_UNITS = {
    **dict.fromkeys(("b", "c", "d", "e", "h", "l", "s", "u", "z"), "mm"),
    **dict.fromkeys(("N", "P", "R", "V"), "kN"),
    **{
        "A": "mm²",
        "f": "MPa",
        "H": "m",
        "M": "kNm",
        "T": "s",
        "m": "kNm/m",
        "q": "kN/m",
        "v": "MPa",
        "p": "kPa",
    },
}


def ratio_of(demand: float, capacity: float) -> float:
    """Demand over capacity; infinite where there is no capacity or no number."""
    if demand >= 0 and capacity > 0:
        return demand / capacity if demand < math.inf else math.inf
    return 0.0 if demand <= capacity else math.inf


@dataclass(frozen=True, slots=True)
class Check:
    """A rule applied where it comes nearest to failing.

    A tower has half a million of these, so the inputs are packed.
    """

    rule: Rule
    demand: float
    capacity: float
    combination: str
    where: str
    symbols: tuple[str, ...]
    values: "array[float]"

    def __reduce__(self) -> tuple[type["Check"], tuple[object, ...]]:
        """Several times quicker than a frozen dataclass's own."""
        fields = self.rule, self.demand, self.capacity, self.combination, self.where
        return Check, (*fields, self.symbols, self.values)

    @property
    def inputs(self) -> dict[str, float]:
        return dict(zip(self.symbols, self.values, strict=True))

    @property
    def ratio(self) -> float:
        return ratio_of(self.demand, self.capacity)

    @property
    def passes(self) -> bool:
        return self.ratio <= 1 + ROUND_OFF


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """One check for each rule: the first of those that come nearest to failing."""
    worst: dict[str, Check] = {}
    for check in checks:
        other = worst.setdefault(check.rule.name, check)
        if other is not check and check.ratio > other.ratio + ROUND_OFF:
            worst[check.rule.name] = check
    return tuple(worst.values())


@dataclass(frozen=True)
class GoverningSection:
    """The column section and forces that govern bending, for an independent check."""

    shape: str
    outline: tuple[tuple[float, ...], ...]  # mm along b and h; none for a circle
    fck: float
    alpha_cc: float
    fyk: float
    bars: tuple[tuple[float, float, int], ...]  # mm from the centroid along b and h; diameter
    hoop_diameter: int
    critical_hoop_spacing: float
    N: float  # kN, compression positive
    M_h: float  # kNm, named by the depth that bends
    M_b: float
    utilisation: float


@dataclass(frozen=True)
class Verdict:
    member: str
    checks: tuple[Check, ...] = ()
    gaps: tuple[str, ...] = ()  # what the member needs and has not been given, as sentences
    section: GoverningSection | None = None

    @cached_property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.passes)

    @cached_property
    def status(self) -> Status:
        if self.failures:
            return "fail"
        return "not-designed" if self.gaps or not self.checks else "pass"

    @cached_property
    def governing(self) -> Check | None:
        """The worst check of strength, or a broken detailing limit if that is worse."""
        counted = [c for c in self.checks if not (c.rule.detailing and c.passes)]
        return max(counted, key=lambda check: check.ratio, default=None)

    @property
    def utilisation(self) -> float:
        governing = self.governing
        return governing.ratio if governing else 0.0
