"""95% confidence intervals for a probability. Both allow for what the samples may have missed."""

import numpy as np
from scipy.special import betaincinv, gammaincinv, ndtri, stdtrit

from pals_gui.engines.structure import Floats

Interval = tuple[float, float]

_TAIL = 0.025
_LEAST_ROUNDS = 8
_LEAST_FIND = 16
"""In realisations. One with a likelier cut than the others gains weight at every level."""


def of_count(hits: float, trials: float) -> Interval:
    """Clopper and Pearson's. With no hits it reaches up to 3.7 / trials."""
    low = betaincinv(hits, trials - hits + 1, _TAIL) if hits else 0.0
    high = betaincinv(hits + 1, trials - hits, 1 - _TAIL) if hits < trials else 1.0
    return float(low), float(high)


def of_rounds(values: Floats, by_splitting_alone: Floats, populations: Floats) -> Interval | None:
    """For the mean of unbiased values, or None while too few rounds carry it to tell its variance.

    This is Fay and Feuer's gamma interval for a weighted count. It leaves room for one more independent find
    of splitting, so rounds that agree because they all missed a cut do not make it narrow.
    """
    shares = populations / populations.sum()
    scale = float(shares @ by_splitting_alone)
    if not scale or not values.any():
        return None
    values, alone = values / scale, by_splitting_alone / scale  # so that their squares do not underflow
    rounds = 1 / ((shares * alone) ** 2).sum()
    if rounds < _LEAST_ROUNDS:
        return None

    def variance(of: Floats) -> float:
        spread = (shares**2 @ (of - shares @ of) ** 2) / (1 - shares @ shares)
        return float(spread * (stdtrit(rounds - 1, _TAIL) / ndtri(_TAIL)) ** 2)

    one_find = max(variance(alone), _LEAST_FIND / populations.sum())
    mean, spread = float(shares @ values), variance(values) + one_find**2
    low = gammaincinv(mean**2 / spread, _TAIL) * spread / mean
    high = gammaincinv((mean + one_find) ** 2 / spread, 1 - _TAIL) * spread / (mean + one_find)
    return float(low * scale), float(np.minimum(high * scale, 1))
