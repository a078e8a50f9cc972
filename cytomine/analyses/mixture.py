"""Turn p-values into scores by a beta-uniform mixture, as BioNet and Heinz do.

The density is f(p) = λ + (1 − λ)·a·p^(a − 1): uniform noise, and a signal that gathers near 0
(Pounds and Morris 2003; Dittrich and others 2008).
"""

import math
from typing import NamedTuple

import numpy as np

from cytomine.errors import InputError, counted
from cytomine.solvers.arrays import Floats

FEWEST_VALUES = 10

_LEAST_GAIN = math.log(100)
"""The log-likelihood that a fit must gain on pure noise: a likelihood-ratio test at 1%, by χ² with 2 df."""
_BINS_PER_UNIT = 2048
_SHAPE_LOGITS = np.linspace(-9.0, 9.0, 73)
"""Where the search for a starts. Even if every p is the least float, the best a is 1/744."""


class Mixture(NamedTuple):
    noise: float
    """λ, the weight of the uniform part."""
    shape: float
    """a. The lower it is, the stronger the signal."""
    count: int  # type: ignore[assignment]
    log_likelihood: float

    @property
    def pi_upper(self) -> float:
        """π, the density at p = 1: at most this share of the values is noise."""
        return self.noise + (1 - self.noise) * self.shape

    def threshold(self, fdr: float) -> float:
        """τ: of the p-values below it, a share `fdr` is noise. From `fdr` = π on it is 1, and all pass."""
        return math.exp(-self._score_of_threshold(fdr) / (1 - self.shape))

    def scores(self, p: Floats, fdr: float) -> Floats:
        """(a − 1)(ln p − ln τ): positive below the threshold, and negative above it."""
        return (1 - self.shape) * np.abs(np.log(p)) - self._score_of_threshold(fdr)

    def to_dict(self, fdr: float) -> dict[str, float]:
        return {
            "lambda": self.noise,
            "a": self.shape,
            "pi_upper": self.pi_upper,
            "threshold": self.threshold(fdr),
            "fdr": fdr,
            "p_values": self.count,
            "log_likelihood": self.log_likelihood,
        }

    def _score_of_threshold(self, fdr: float) -> float:
        """(a − 1) ln τ, which stays finite where τ underflows."""
        if fdr >= self.pi_upper:
            return 0.0
        return math.log(self.pi_upper - fdr * self.noise) - math.log(fdr) - math.log1p(-self.noise)


class _Sample(NamedTuple):
    surprise: Floats
    """−ln p."""
    weight: Floats


def fit_mixture(p: Floats) -> Mixture:
    """The mixture of the greatest likelihood. Every value is above 0 and at most 1."""
    if len(p) < FEWEST_VALUES:
        raise InputError(
            f"Cannot fit a mixture to {counted(len(p), 'p-value')}: it takes at least {FEWEST_VALUES}. "
            "Give the p-values of every gene that was tested, or give scores with --score."
        )
    surprise = np.sort(-np.log(p))  # Sorted, so that sums round alike whatever the order of rows.
    sample = _binned(surprise)
    shape = _best_shape(sample)
    noise = _best_noise(sample, shape)
    gain = _log_likelihood(_Sample(surprise, np.ones(len(p))), noise, shape)
    if gain < _LEAST_GAIN:
        raise InputError(
            f"The {counted(len(p), 'p-value')} show no signal: small ones are no more common than by chance "
            f"({np.mean(p < 0.05):.1%} are below 0.05, where chance gives 5%). Use raw p-values, not "
            "adjusted ones, or give scores with --score."
        )
    return Mixture(noise, shape, len(p), gain)


def _binned(surprise: Floats) -> _Sample:
    """Narrow bins, each at its mean. The error is of second order, and a million rows become thousands."""
    bins = (np.log1p(surprise) * _BINS_PER_UNIT).astype(np.int64)
    weight = np.bincount(bins).astype(np.float64)
    filled = weight > 0
    return _Sample(np.bincount(bins, surprise)[filled] / weight[filled], weight[filled])


def _best_shape(sample: _Sample) -> float:
    """The likelihood can have several peaks in a, so each peak of a coarse grid is climbed."""
    heights = np.array([-math.inf, *(_height(sample, logit) for logit in _SHAPE_LOGITS), -math.inf])
    is_peak = (heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:])
    return _shape_at(max(_climb(sample, logit) for logit in _SHAPE_LOGITS[is_peak])[1])


def _climb(sample: _Sample, logit: float) -> tuple[float, float]:
    """The height and the place of the peak within one grid step."""
    best, step = (_height(sample, logit), logit), _SHAPE_LOGITS[1] - _SHAPE_LOGITS[0]
    while (step := step / 2) > 1e-7:
        best = max(best, *((_height(sample, near), near) for near in (best[1] - step, best[1] + step)))
    return best


def _shape_at(logit: float) -> float:
    return 1 / (1 + math.exp(-logit))


def _height(sample: _Sample, logit: float) -> float:
    shape = _shape_at(logit)
    return _log_likelihood(sample, _best_noise(sample, shape), shape)


def _best_noise(sample: _Sample, shape: float) -> float:
    """The likelihood is concave in λ, so bisect on its slope. The result is never quite 0 or 1."""
    excess = np.expm1(-_log_signal(sample, shape))
    noise = step = 0.5
    while (step := step / 2) > 1e-11:
        noise += math.copysign(step, np.sum(sample.weight * excess / (1 + noise * excess)))
    return noise


def _log_signal(sample: _Sample, shape: float) -> Floats:
    return math.log(shape) + (1 - shape) * sample.surprise


def _log_likelihood(sample: _Sample, noise: float, shape: float) -> float:
    log_density = np.logaddexp(math.log(noise), math.log1p(-noise) + _log_signal(sample, shape))
    return float(np.sum(sample.weight * log_density))
