"""A finished design, as the documents read it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..model.building import Building
from ..model.notices import Notice
from ..model.takeoff import concrete_volume
from .analysis import Analysis
from .bars import Bar
from .checks import Check, Verdict
from .given_bars import given_notices
from .members import Cages
from .members.frame import joints_of
from .members.joints import Joints
from .opinions.exterior_joints import JointStruts, joint_struts
from .opinions.reliability import Reliability, assess, warnings
from .opinions.settings import Opinions


@dataclass(frozen=True, eq=False)
class Outcome:
    building: Building
    analysis: Analysis
    cages: Cages
    verdicts: Mapping[str, Verdict]  # without the members that others design
    timings: Mapping[str, float] = field(default_factory=dict)  # seconds, by stage

    @property
    def bars(self) -> tuple[Bar, ...]:
        return self.cages.bars

    @property
    def building_checks(self) -> tuple[Check, ...]:
        return self.analysis.checks

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        analysis, slabs = self.analysis, self.cages.demands.slabs
        found = (*self.building.notices, *analysis.frame.notices, *analysis.notices)
        found += given_notices(given, self.bars) if (given := self.cages.demands.given) else ()
        return (*found, *(slabs.notices if slabs else ()), *warnings(self.cages, self._opinions))

    @cached_property
    def status(self) -> Literal["pass", "fail"]:
        """`pass` only if every check passes and every member is designed."""
        members = all(verdict.status == "pass" for verdict in self.verdicts.values())
        return "pass" if members and all(c.passes for c in self.building_checks) else "fail"

    @cached_property
    def concrete_volume(self) -> float:
        """m³, with overlaps counted once."""
        return concrete_volume(self.building)

    @cached_property
    def steel_mass(self) -> float:
        """kg."""
        return sum(bar.mass for bar in self.bars)

    @cached_property
    def reliability(self) -> Reliability | None:
        """A second opinion, if the project file asks for it."""
        asked = self._opinions
        return assess(self.cages, self.joints, asked) if asked.reliability else None

    @cached_property
    def joint_struts(self) -> JointStruts | None:
        """A second opinion, if the project file asks for it."""
        asked = self._opinions
        return joint_struts(self.cages, self.joints, asked) if asked.joint_strut else None

    @property
    def _opinions(self) -> Opinions:
        return self.analysis.basis.settings.opinions

    @cached_property
    def joints(self) -> Joints:
        return joints_of(self.cages.beams, self.cages.columns, self.cages.demands.frame)
