"""The plan that lowers R most, and the cheapest that brings it under 1."""

import numpy as np

from ...arrays import Flags
from ...errors import InputError
from ...spreading.threshold import reproduction_number
from .reproduction import Reproduction
from .setting import Found, Setting

_STEPS = 12
# An R of 1 must not pass for less by rounding.
UNDER_ONE = 1 - 1e-9


def lowest_reproduction(setting: Setting) -> Found:
    before = reproduction_number(setting.process)
    chosen = setting.topped_up(lowered(setting))
    return _found(setting, chosen, before)


def lowered(setting: Setting) -> Flags:
    """The best of a greedy plan and two dismantled ones, improved by swaps."""
    search = setting.search(_landscape(setting))
    rounds = setting.effort(2e7, 24, 100)
    plans = setting.greedy_plans(search, rounds)
    plans += [setting.dismantled(setting.generation, steps, rounds) for steps in (1, 4)]
    best = min(plans, key=search.landscape.loss)
    return search.improve(best, setting.problem.limit, setting.effort(4e6, 16, 150))


def cheapest_containment(setting: Setting) -> Found:
    """Add until R is under 1. Then cut the budget by ever smaller steps, swapping each time until R is under 1 again."""
    problem = setting.problem
    before = reproduction_number(setting.process)
    landscape = _landscape(setting, exact=bool((setting.chain.recovery == 0).any()))
    search = setting.search(landscape)
    chosen = search.nothing
    if before <= UNDER_ONE:
        return _found(setting, chosen, before, "R is under 1 already, so nothing needs protecting.")
    if (least := _left_by(setting, problem.allowed)) > UNDER_ONE:
        raise InputError(f"R cannot be brought under 1: it is {least:g} with everything protected that may be")
    while (free := problem.allowed & ~chosen).any():
        margins = search.margins(chosen)
        if landscape.estimate < 1 and landscape.loss(chosen) <= UNDER_ONE:
            break
        chosen[search.best(chosen, free, margins, search.spent(chosen) / 16)] = True

    step, swaps = search.spent(chosen) / 16, setting.effort(1e6, 4, 30)
    for _ in range(40):
        if not chosen.any():
            break
        cheapest = float(problem.costs[chosen].min())
        limit = max(search.spent(chosen) - max(step, 0.999 * cheapest), 0.0)
        trial = search.improve(search.trim(chosen, limit, 4), limit, swaps, UNDER_ONE)
        if landscape.loss(trial) <= UNDER_ONE:
            chosen = trial
        elif step <= cheapest:
            break
        else:
            step /= 3
    return _found(setting, chosen, before)


def _left_by(setting: Setting, chosen: Flags) -> float:
    return reproduction_number(setting.problem.applied(np.flatnonzero(chosen)))


def _landscape(setting: Setting, exact: bool = False) -> Reproduction:
    own = (lambda chosen: _left_by(setting, chosen)) if exact or not setting.chain.exact else None
    return Reproduction(setting.controls, setting.generation, _STEPS, own)


def _found(setting: Setting, chosen: Flags, before: float, *notes: str) -> Found:
    after = _left_by(setting, chosen)
    if np.isinf(before):
        notes += ("R is infinite while a node that never recovers lies on a cycle, so no savings are given.",)
    if setting.problem.value is not None:
        notes += ("R does not depend on whose health counts most, so the values play no part.",)
    return Found(chosen, _landscape(setting), before, after, setting.generation, notes=notes)
