from typing import NamedTuple

import pytest

from armatura.design.members.slabs import design_slabs, verify_slabs
from buildings import analysed


class Designed(NamedTuple):
    demands: object
    cages: tuple
    verdicts: dict

    @classmethod
    def of(cls, analysis):
        demands, cages = design_slabs(analysis)
        return cls(demands, cages, verify_slabs(cages, demands, analysis.basis))

    @property
    def bars(self):
        return [bar for cage in self.cages for bar in cage.bars()]

    def checks(self, name):
        found = (check for verdict in self.verdicts.values() for check in verdict.checks)
        return [check for check in found if check.rule.name.startswith(name)]

    def failures(self, cages=None):
        """The names of the rules that are broken, by these cages or by others."""
        basis = self.demands.analysis.basis
        verdicts = self.verdicts if cages is None else verify_slabs(cages, self.demands, basis)
        return {check.rule.name for verdict in verdicts.values() for check in verdict.failures}


@pytest.fixture(scope="session")
def designed():
    """Designs the slabs of a draft or a building, under tables of the project file."""

    def design(draft, **tables):
        return Designed.of(analysed(draft.build() if hasattr(draft, "build") else draft, **tables))

    return design
