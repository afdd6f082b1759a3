"""The sampled shear resistance of a beam or column: the truss of EN 1992-1-1 6.2.3."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ...model.arrays import Array
from ..ec2.shear import strut_efficiency
from ..members.shear import Truss
from .sampling import Margin
from .sections import Sampled
from .variables import LAYOUT_COV, Kind, Variables

STEP = 1.25  # between the amounts of hoops that are tried


def truss_resistance(hoops: Sampled, web: Sampled, z: Sampled, flattest: float) -> Array:
    """At the best strut angle. `hoops` is A_sw·f_yw/s and `web` is b_w·ν·f_c, both in N/mm."""
    balanced = np.sqrt(np.maximum(web / np.maximum(hoops, 1e-9) - 1, 1.0))
    cot_theta = np.minimum(balanced, flattest)
    return np.asarray(z * np.minimum(hoops * cot_theta, web / (cot_theta + 1 / cot_theta)).clip(0))


@dataclass(frozen=True, eq=False)
class SampledTruss:
    """An amount of hoops is their nominal A_sw/s."""

    truss: Truss
    placed: float
    taken: float  # the hoops' force in N/mm that has other work
    f_yw: Array  # with the scatter of their area and spacing
    web: Array
    z: Array
    model: Array

    @classmethod
    def of(
        cls, variables: Variables, truss: Truss, s: float, kind: Kind, storey: int, taken: float = 0
    ) -> Self:
        area, spacing = (variables.factor(LAYOUT_COV, n, "hoops") for n in ("area", "spacing"))
        b_w = truss.b_w * variables.stretch(truss.b_w, "b", kind, storey)
        return cls(
            truss,
            truss.A_sw / s,
            taken,
            variables.fy(truss.steel, "hoops") * area / spacing,
            b_w * strut_efficiency(truss.concrete.fck) * variables.fc(truss.concrete, storey),
            truss.z * variables.stretch(truss.d, "h", kind, storey),
            variables.model_factor(),
        )

    @cached_property
    def V_R(self) -> Array:
        return self._sampled(self.placed)

    def V_Rd(self, hoops: float) -> float:
        truss = self.truss
        force = hoops * truss.steel.fyd - self.taken
        return float(truss_resistance(force, self._design_web, truss.z, truss.flattest))

    def hoops_for(self, target: float, V_E: Array) -> float | None:
        """The least that reach an index. None if the design strut would crush before they do.

        Only the hoops change. To scale all of V_R would credit them with the concrete's reserve.
        """
        from scipy.optimize import brentq  # slow to import, and seldom needed

        def excess(hoops: float) -> float:
            return Margin.of(self._sampled(hoops), V_E).beta - target

        most = (self._design_web / 2 + self.taken) / self.truss.steel.fyd
        even = max(float(V_E.mean()), 1.0) / (self.truss.z * self.truss.flattest)
        low, high = 0.0, even / float(self.f_yw.mean()) / STEP**2  # surely too few
        while low < most:
            high = min(STEP * high, most)
            if excess(high) >= 0:
                return float(brentq(excess, low, high, rtol=1e-4)) if low else high
            low = high
        return None

    @property
    def _design_web(self) -> float:
        concrete = self.truss.concrete
        return self.truss.b_w * strut_efficiency(concrete.fck) * concrete.fcd

    def _sampled(self, hoops: float) -> Array:
        force = hoops * self.f_yw - self.taken
        return self.model * truss_resistance(force, self.web, self.z, self.truss.flattest)
