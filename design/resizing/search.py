"""Remembers what each failure has been given, and tries another cure when one does not work."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ...model.notices import Notice, name_some
from ..checks import Check, Verdict
from ..outcome import Outcome
from .cures import Cure, Cures
from .growth import Growth, Side, Sides
from .stiffening import sway_ratios

PROGRESS = 0.98  # a cure works if it brings the ratio down to this share of what it was
NEAR_MISS = 1.05  # so small a ratio is the chooser's best try, and says nothing of progress
PATIENCE = 2  # rounds without progress, since the forces change as other members grow
TOGETHER = 2  # cures at once where progress is slow, since each round costs a whole design


@dataclass
class _Treatment:
    """Of one check of one member."""

    spent: int = 0  # how many cures, in the order of `Cures`, have not helped
    ratio: float | None = None  # when it was last given
    setbacks: int = 0
    given_up: bool = False
    wishes: Cure = field(default_factory=list)  # of the cures that helped
    on_trial: Cure = field(default_factory=list)


class Search:
    def __init__(self, growth: Growth) -> None:
        self.growth = growth
        self._treatments: dict[tuple[str, str], _Treatment] = {}
        self._at_limit: set[tuple[str, str]] = set()

    @property
    def sides(self) -> Sides:
        """What the members need for their own checks."""
        wishes = (w for each in self._treatments.values() for w in (*each.wishes, *each.on_trial))
        return self.growth.grown(wishes, {})

    def treat(
        self, verdicts: Mapping[str, Verdict], checked: Mapping[Side, float], last: bool
    ) -> None:
        """Take in the verdicts on the building with these sides. In the last round, give up."""
        failing = set()
        for name, check, cures in self._failures(verdicts, checked):
            key = name, check.rule.name if check else ""
            failing.add(key)
            treatment = self._treatments.setdefault(key, _Treatment())
            if any(self._wants_room(cure, checked) for cure in cures):
                self._at_limit.add(key)
            ratio = check.ratio if check else 1.0
            slow = treatment.ratio is not None and ratio - 1 > (treatment.ratio - 1) / 2
            self._judge(treatment, ratio)
            left = [c for c in cures[treatment.spent :] if self.growth.grown(c, checked)]
            if last or treatment.given_up or not left:
                self._treatments[key] = _Treatment(given_up=True)
                continue
            for cure in left[: TOGETHER if slow else 1]:
                treatment.on_trial += cure
        for key in self._treatments.keys() - failing:
            cured = self._treatments[key]
            self._treatments[key] = _Treatment(wishes=cured.wishes + cured.on_trial)

    def obstacles(self, outcome: Outcome) -> Iterator[Notice]:
        """Why the last design that was tried still fails."""
        found: dict[bool, list[tuple[str, str]]] = {True: [], False: []}
        for name, verdict in outcome.verdicts.items():
            for check in verdict.failures:
                found[(name, check.rule.name) in self._at_limit].append((name, check.rule.name))
        if found[True]:
            names, rules = _listed(found[True])
            message = (
                f"Resizing cannot go on with {name_some(names)}: they or their supports are "
                f"locked, or at a limit of size. They fail: {rules}. Unlock them, raise the limits "
                "under [resize], or change the layout."
            )
            yield Notice("resize-at-limit", "warning", message, names)
        if found[False]:
            names, rules = _listed(found[False])
            message = (
                f"Larger sections do not cure {name_some(names)}. They fail: {rules}. Change the "
                "layout or the materials, as the report's remedies say."
            )
            yield Notice("resize-no-cure", "warning", message, names)
        if sway_ratios(outcome.analysis).max() > 1:
            message = (
                "The building sways too far, even with its members as large as they may be. "
                "Add shear walls, or raise the limits under [resize]."
            )
            yield Notice("resize-sway", "warning", message)

    def _wants_room(self, cure: Cure, checked: Mapping[Side, float]) -> bool:
        return bool(cure) and not any(self.growth.has_room(side, checked) for side, _ in cure)

    def _failures(
        self, verdicts: Mapping[str, Verdict], checked: Mapping[Side, float]
    ) -> Iterator[tuple[str, Check | None, list[Cure]]]:
        cures = Cures(self.growth, checked)
        for name, verdict in verdicts.items():
            for check in verdict.failures:
                yield name, check, cures.of(name, check)
            if not verdict.checks:
                yield name, None, cures.of_thinness(name)

    def _judge(self, treatment: _Treatment, ratio: float) -> None:
        """Keep a cure that helps. Take back one that does not, and pass on to the next."""
        if treatment.ratio is not None and treatment.on_trial:
            if ratio < max(PROGRESS * treatment.ratio, NEAR_MISS):
                treatment.wishes, treatment.on_trial = treatment.wishes + treatment.on_trial, []
                treatment.setbacks = 0
            else:
                treatment.setbacks += 1
                if treatment.setbacks == PATIENCE:
                    treatment.spent += TOGETHER
                    treatment.setbacks, treatment.on_trial = 0, []
        treatment.ratio = ratio


def _listed(failures: list[tuple[str, str]]) -> tuple[tuple[str, ...], str]:
    names, rules = (tuple(dict.fromkeys(column)) for column in zip(*failures, strict=True))
    return names, name_some(rules)
