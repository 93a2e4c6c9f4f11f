"""The interval that every reported mean carries."""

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
