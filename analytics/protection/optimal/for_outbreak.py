"""The plan that leaves the smallest expected outbreak.

Several plans are made in different ways, because each way fails somewhere: message passing where neighbours know
each other, samples where an outbreak is rare, and both where only a whole fence or a whole dismantling helps.
Samples that none of them has seen pick the winner.
"""

from dataclasses import replace

import numpy as np

from ...arrays import Flags, Floats
from ...spreading.start import Start
from ..evaluation import under_plan
from .cavity import Cavity
from .outbreak import Outbreak, Seeding, world_of
from .setting import Found, Setting

# Arcs looked at for one set of margins.
_WORK = 2e6
# A horizon that spares less than this share of an outbreak is left out of the search, which is then much faster.
_SLACK = 0.01
_SIMULATED_RUNS = 200


def smallest_outbreak(setting: Setting) -> Found:
    problem, controls, chain, value = setting.problem, setting.controls, setting.chain, setting.value
    experiment, notes = problem.experiment, []
    if experiment is None:
        notes.append("The scenario has no [initial], so the outbreak starts at one random node and runs to its end.")
    horizon = np.inf if experiment is None else float(experiment.times[-1])
    seeding = _seeding(setting, horizon)
    contacts = setting.process.contacts
    passes, weakened = (
        chain.transmissibility(share * chain.rate, chain.recovery[contacts.sender], horizon)
        * ~seeding.immune[contacts.receiver]
        for share in (1.0, controls.kept)
    )
    guide = Cavity(controls, passes, weakened, seeding.expected, value)

    def sampled(seeds: Seeding, end: float, stream: int, work: float = _WORK) -> Outbreak:
        return Outbreak(
            controls, world_of(controls, chain, seeds, value, end), guide.coupling, [problem.seed, stream], work
        )

    plans = _guided_plans(setting, guide, seeding, passes)
    # With few random seeds, the few nodes next to them would take the credit for whole outbreaks.
    timed = sampled(seeding, horizon, 2)
    crowded = seeding.with_at_least(4 * len(value) / timed.affordable)
    timed, untimed = sampled(crowded, horizon, 2), sampled(crowded, np.inf, 2)
    timed.samples = untimed.samples = timed.affordable
    binds = np.isfinite(horizon) and timed.loss(plans[0]) < (1 - _SLACK) * untimed.loss(plans[0])
    landscape = timed if binds else untimed
    search = setting.search(landscape)
    plans += setting.greedy_plans(search, 12)
    landscape.samples = 3 * landscape.affordable
    plans.append(search.improve(min(plans, key=landscape.loss), problem.limit, setting.effort(2e5, 4, 24)))
    plans = list({plan.tobytes(): setting.topped_up(plan) for plan in plans}.values())

    judge = sampled(seeding, horizon, 3)
    simulated = experiment is not None and (not chain.exact or bool(experiment.changes) or _relapses(setting))
    if simulated:
        notes.append(
            "The search was guided by a plain outbreak with the first rates; simulation chose among its plans."
        )
    elif not chain.exact or _relapses(setting):
        notes.append(
            "The figures are those of a plain outbreak with the same rates; add [initial] to simulate instead."
        )

    def infected(chosen: Flags, referee: Outbreak, stream: int) -> Floats:
        setting.tick()
        if experiment is None or not simulated:
            return referee.infected(chosen)
        from ...spreading.stochastic import simulate

        brief = replace(under_plan(problem, experiment, np.flatnonzero(chosen)), group=None)
        seed = int(np.random.default_rng([problem.seed, stream]).integers(2**53))
        return simulate(brief, _SIMULATED_RUNS, seed, mapper=problem.mapper).ever_infected

    judge.samples = max(judge.samples, 3 * landscape.affordable)
    chosen = min(plans, key=lambda plan: value @ infected(plan, judge, 3))
    # The winner was lucky on the samples that picked it, so its figure comes from yet others.
    report = sampled(seeding, horizon, 4)
    exposure, left = (infected(plan, report, 4) for plan in (search.nothing, chosen))
    explained = sampled(seeding, horizon, 4)
    explained.samples = explained.affordable
    return Found(chosen, explained, float(value @ exposure), float(value @ left), passes, exposure, tuple(notes))


def _guided_plans(setting: Setting, guide: Cavity, seeding: Seeding, passes: Floats) -> list[Flags]:
    problem, controls, search = setting.problem, setting.controls, setting.search(guide)
    rounds = setting.effort(4e6, 12, 40)
    broken = setting.dismantled(passes, 1, rounds)
    plans = [broken, *setting.greedy_plans(search, rounds)]
    contacts = setting.process.contacts
    fence = search.nothing
    fence[controls.arc_item[(seeding.chance[contacts.sender] > 0.5) & (passes > 0)]] = True
    fence &= problem.allowed
    if fence.any():
        fence = search.fill(search.trim(fence, problem.limit, rounds), problem.limit, rounds // 3)
        plans.append(fence)
    best = search.improve(min(plans, key=guide.loss), problem.limit, setting.effort(2e6, 8, 100))
    return [best, broken, fence] if fence.any() else [best, broken]


def _seeding(setting: Setting, horizon: float) -> Seeding:
    process, experiment = setting.process, setting.problem.experiment
    start = experiment.start if experiment else Start.at_random(process, int(not process.protected.all()))
    seeding = Seeding.of(process, start)
    first = process.model.compartments[0]
    unaided = [
        process.node_rate(move) for move in process.model.transitions if move.by is None and move.source == first
    ]
    if not unaided or not np.isfinite(horizon):
        return seeding
    # Those who turn by themselves in the first half of the time stand in as seeds.
    early = -np.expm1(-np.sum(unaided, axis=0) * horizon / 2) * ~seeding.immune
    return replace(seeding, chance=np.maximum(seeding.chance, early))


def _relapses(setting: Setting) -> bool:
    model = setting.process.model
    return any(move.target == model.compartments[0] for move in model.transitions)
