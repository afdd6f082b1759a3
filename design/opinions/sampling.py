"""Latin hypercube samples, and the reliability index of a sampled margin."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...model.arrays import Array

FRACTILE = 1.64  # standard deviations from the mean down to a characteristic value
PAIRINGS = 3


def hypercube(variables: int, samples: int, seed: int) -> Array:
    """(variables, samples): standard normal, with one sample in each of equally likely strata.

    Pairing the strata at random leaves chance correlations, which are most of an index's error.
    They are paired again by the ranks of their decorrelated values (Iman and Conover).
    """
    from scipy.special import ndtri  # slow to import, and seldom needed

    chance = np.random.default_rng(seed)
    strata = np.arange(samples) + chance.random((variables, samples))
    rising = ndtri((strata / samples).clip(1e-12, 1 - 1e-12))
    drawn = chance.permuted(rising, axis=1)
    for _ in range(PAIRINGS):
        unrelated = np.linalg.solve(np.linalg.cholesky(np.corrcoef(drawn)), drawn)
        np.put_along_axis(drawn, unrelated.argsort(axis=1), rising, axis=1)
    return np.asarray(drawn)


def correlated(first: Array, independent: Array, r: float) -> Array:
    """A standard normal variable whose correlation with `first` is r."""
    return r * first + math.sqrt(1 - r**2) * independent


def mean_strength(characteristic: float, cov: float) -> float:
    return characteristic / (1 - FRACTILE * cov)


def failure_probability(beta: float) -> float:
    """EN 1990 Eq. (C.1)."""
    return math.erfc(beta / math.sqrt(2)) / 2


@dataclass(frozen=True)
class Margin:
    """Z = R − S, where R should be the stronger and S the one that yields first."""

    R: float  # means
    S: float
    variance_R: float
    variance_S: float
    covariance: float
    samples: int

    @classmethod
    def of(cls, R: Array, S: Array) -> Self:
        (variance_R, covariance), (_, variance_S) = np.cov(R, S).tolist()
        return cls(float(R.mean()), float(S.mean()), variance_R, variance_S, covariance, len(R))

    @property
    def beta(self) -> float:
        variance = self.variance_R + self.variance_S - 2 * self.covariance
        return (self.R - self.S) / math.sqrt(max(variance, 1e-12))

    @property
    def standard_error(self) -> float:
        """Of β from independent normal samples. The hypercube does better."""
        return math.sqrt((1 + self.beta**2 / 2) / self.samples)

    def scale_for(self, target: float) -> float | None:
        """The k that gives k·R − S the target index. None if R scatters too much for any."""
        a = self.R**2 - target**2 * self.variance_R
        b = self.R * self.S - target**2 * self.covariance
        c = self.S**2 - target**2 * self.variance_S
        return (b + math.sqrt(max(b**2 - a * c, 0.0))) / a if a > 0 else None
