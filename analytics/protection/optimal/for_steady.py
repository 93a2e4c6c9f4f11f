"""The plan that leaves the fewest infected where the mean field settles."""

import numpy as np

from ...arrays import Flags, Floats
from ...errors import InputError
from ...spreading.endemic import Endemic, is_endemic
from ...spreading.start import Start
from ...spreading.steady import steady_state
from ..evaluation import reachable
from .for_reproduction import UNDER_ONE, lowered
from .reproduction import Reproduction
from .setting import Found, Setting
from .steady import Steady


def lowest_steady(setting: Setting) -> Found:
    problem, process = setting.problem, setting.process
    model = process.model
    if not any(move.target == model.compartments[0] for move in model.transitions):
        raise InputError(
            f"in the {model.name} model nobody can be infected twice, so it has no steady level to lower; "
            "use the objective 'outbreak'"
        )
    among = reachable(process, problem.experiment.start if problem.experiment else None)
    own = is_endemic(model)
    crowding = Endemic.of(process).crowding if own else np.ones(process.node_count)
    landscape = Steady(setting.controls, setting.chain, np.where(among, crowding, np.inf), setting.value)
    search, notes = setting.search(landscape), []

    broken = setting.dismantled(setting.generation, 2, setting.effort(4e6, 9, 40))
    threshold = Reproduction(setting.controls, setting.generation, 12)
    threshold.margins(broken)
    if own and threshold.estimate < 1.25 and threshold.loss(broken := lowered(setting)) <= UNDER_ONE:
        plans = [broken]
        notes.append("The budget is enough to end the infection, so the plan is the one found to lower R most.")
    else:
        plans = [broken, *setting.greedy_plans(search, setting.effort(4e6, 20, 60))]
        best = search.improve(min(plans, key=landscape.loss), problem.limit, setting.effort(8e6, 20, 400))
        plans = [best] if own else [best, *plans]
    if not own:
        notes.append(f"The search was guided by SIS with the same rates; the {model.name} model chose among its plans.")

    def infected(chosen: Flags) -> Floats:
        setting.tick()
        protected = problem.applied(np.flatnonzero(chosen))
        if own:
            return Endemic.of(protected).solve(among & ~protected.protected)
        states = steady_state(protected, Start.from_seeds(protected, among))
        return np.asarray(states[:, [model.index(name) for name in model.infected]].sum(axis=1))

    plans = [setting.topped_up(plan) for plan in plans]
    losses = [float(setting.value @ infected(plan)) for plan in plans]
    exposure = infected(search.nothing)
    before = float(setting.value @ exposure)
    if before == 0:
        notes = ["The infection dies out by itself, so the plan only lowers R."]
    chosen = plans[int(np.argmin(losses))]
    return Found(chosen, landscape, before, min(losses), setting.generation, exposure, tuple(notes))
