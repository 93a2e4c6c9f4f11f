"""Finds the factor on a rate at which a costly, perhaps noisy, figure meets its target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ..arrays import Floats

_STRIDE = np.log(4.0)


@dataclass
class Scale:
    """Factors from ``least`` to ``most``. Those above some ceiling may not be ``allowed``; 1 and all below it are."""

    allowed: Callable[[float], bool]
    least: float
    most: float
    capped: bool = field(default=False, init=False)

    def outwards(self, direction: int) -> Iterator[float]:
        """Logarithms of factors, ever further from 1, ending at the limit on that side."""
        now = 0.0
        while direction * now < direction * (limit := float(np.log(self.most if direction > 0 else self.least))):
            step = direction * min(direction * now + _STRIDE, direction * limit)
            if direction > 0 and not self.allowed(float(np.exp(step))):
                for _ in range(24):
                    middle = (now + step) / 2
                    now, step = (middle, step) if self.allowed(float(np.exp(middle))) else (now, middle)
                self.most, self.capped = float(np.exp(now)), True
                yield now
                return
            yield (now := step)


def solve(miss: Callable[[float], float], scale: Scale, tolerance: float) -> float | None:
    """The factor at which ``miss`` changes sign, or None if it never does. Cache ``miss``: it is asked twice.

    >>> round(solve(lambda factor: factor - 40, Scale(lambda factor: True, 1e-6, 1e6), 1e-9), 6)
    40.0
    """
    tried: dict[float, float] = {}

    def at(power: float) -> float:
        tried[power] = miss(float(np.exp(power)))
        return tried[power]

    if (first := at(0.0)) == 0:
        return 1.0
    # Where the figure is flat the wrong side may look better, so the other is tried before giving up.
    lower = at(-_STRIDE)
    for direction in (-1, 1) if lower * first <= 0 or abs(lower) <= abs(first) else (1, -1):
        before = 0.0
        for power in scale.outwards(direction):
            if at(power) * first <= 0:
                root = brentq(at, before, power, xtol=tolerance)
                near = [other for other in tried if abs(other - root) <= 4 * tolerance]
                return float(np.exp(min(near, key=lambda other: abs(tried[other]), default=root)))
            before = power
    return None


def plausible(
    runs: Callable[[float], Floats], seen: float, scale: Scale, *, rising: bool
) -> tuple[float | None, float | None]:
    """A 95% interval by Neyman's construction: the factors at which a count that was ``seen`` once is at the 97.5% and
    the 2.5% quantile of the runs. None is no bound.
    """

    def beyond(tail: float, factor: float) -> float:
        # Counts are whole, and one that equals the quantile is still inside.
        return float(np.quantile(runs(factor), tail, method="weibull")) - seen + (0.5 if tail > 0.5 else -0.5)

    low, high = (solve(partial(beyond, tail), scale, 5e-3) for tail in ((0.975, 0.025) if rising else (0.025, 0.975)))
    return low, high


def minimise(error: Callable[[float], float], scale: Scale, tolerance: float) -> tuple[float, bool]:
    """The factor with the least error, and whether it is a true minimum rather than a limit of the scale.

    The error is flat wherever nothing spreads or everything does, so each side is scanned until it is far worse.
    """
    scanned = {0.0: error(1.0)}
    for direction in (-1, 1):
        for power in scale.outwards(direction):
            scanned[power] = error(float(np.exp(power)))
            if scanned[power] > 2 * min(scanned.values()):
                break
    powers = sorted(scanned)
    errors = [scanned[power] for power in powers]
    best = int(np.argmin(errors))
    bounds = powers[max(best - 1, 0)], powers[min(best + 1, len(powers) - 1)]
    found = minimize_scalar(
        lambda power: error(float(np.exp(power))), bounds=bounds, method="bounded", options={"xatol": tolerance}
    )
    power, least = (float(found.x), float(found.fun)) if found.fun < errors[best] else (powers[best], errors[best])
    return float(np.exp(power)), least < min(errors[0], errors[-1]) * (1 - 1e-3)
