"""SIS on a clique of several profiles (Rapti et al. 2015): I_k′ = β_k (N_k − I_k) ΣI − δ_k I_k.

``susceptibility`` is β and ``recovery`` δ. As in the paper, a node counts itself among its contacts.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from ..arrays import Floats
from ..errors import InputError


@dataclass(frozen=True, eq=False)
class FixedPoint:
    """Infected counts by profile, and the eigenvalues of the Jacobian there, largest first. They are all real."""

    infected: Floats
    eigenvalues: Floats

    @property
    def stable(self) -> bool:
        return bool(self.eigenvalues[0] < 0)


@dataclass(frozen=True, eq=False)
class Clique:
    """One entry per profile. Sizes and recoveries are above 0.

    >>> clique = Clique(np.array([1000.0, 1000.0]), np.array([1 / 90_000, 9e-5]), np.array([0.1, 0.01]))
    >>> clique.fixed_points()[-1].infected.round(6).tolist()
    [100.0, 900.0]
    """

    size: Floats
    susceptibility: Floats
    recovery: Floats

    @classmethod
    def settling_at(cls, size: Floats, share: Floats, recovery: Floats) -> "Clique":
        """The clique whose profiles end with these shares infected: β_k = δ_k c_k / ((1 − c_k) Σ c_l N_l)."""
        if not share.any() or (share >= 1).any():
            raise InputError("infected shares must be below 1, which no finite rate reaches, and not all 0")
        return cls(size, recovery * share / ((1 - share) * (share @ size)), recovery)

    @property
    def terms(self) -> Floats:
        """N·β/δ of each profile. They add up to R."""
        return self.size * self.susceptibility / self.recovery

    def fixed_points(self) -> list[FixedPoint]:
        """Nobody infected; and, when R is above 1, the one endemic state."""

        def per_infected(total: float) -> Floats:
            return self.size * self.susceptibility / (self.susceptibility * total + self.recovery)

        points = [np.zeros(len(self.size))]
        if per_infected(0).sum() > 1:
            total = brentq(
                lambda guess: per_infected(guess).sum() - 1, 0, 2 * self.size.sum(), xtol=1e-300, maxiter=2000
            )
            points.append(per_infected(total) * total)
        return [FixedPoint(point, np.sort(np.linalg.eigvals(self._jacobian(point)).real)[::-1]) for point in points]

    def trajectory(self, infected: Floats, times: Floats) -> Floats:
        """Infected counts by time and profile, from ``infected`` at time 0."""
        solution = solve_ivp(
            lambda _, now: self.susceptibility * (self.size - now) * now.sum() - self.recovery * now,
            (0, times[-1]),
            infected,
            method="LSODA",
            t_eval=times,
            jac=lambda _, now: self._jacobian(now),
            rtol=1e-9,
            atol=1e-12,
        )
        if not solution.success:
            raise InputError("the rates differ too much in size for the equations to be solved")
        return np.clip(solution.y.T, 0, self.size)

    def _jacobian(self, infected: Floats) -> Floats:
        open_to_it = self.susceptibility * (self.size - infected)
        return np.asarray(open_to_it[:, None] - np.diag(self.susceptibility * infected.sum() + self.recovery))
