"""The intervals that reported means and shares carry."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .arrays import Floats


def margin(deviation: ArrayLike, samples: int) -> Floats:
    """Half the width of the 95% Student interval of a mean, given the sample standard deviation.

    It is NaN for a single sample, which says nothing about spread.
    """
    factor = float(stdtrit(samples - 1, 0.975)) / samples**0.5 if samples > 1 else np.nan
    return np.asarray(deviation, dtype=np.float64) * factor


def share_interval(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's 95% interval of a share, which keeps a width at none and at all."""
    pull = 1.959963984540054**2
    centre = (hits + pull / 2) / (trials + pull)
    half = (pull * (hits * (trials - hits) / trials + pull / 4)) ** 0.5 / (trials + pull)
    return 0.0 if hits == 0 else centre - half, 1.0 if hits == trials else centre + half
