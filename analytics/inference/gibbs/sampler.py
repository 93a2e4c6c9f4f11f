"""Several chains from unlike starts, run until they agree or the effort is spent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress, cycle
from math import ceil

import numpy as np

from ...arrays import Floats, Matrix
from ...parallel import Mapper, Progress, on_threads, silent
from ..evidence import open_nodes
from ..histories import states_at
from ..model import INFECTIOUS, SUSCEPTIBLE
from ..posterior import Inquiry, Posterior
from .chain import EarlierHistories, GibbsChain, Stretch
from .hubs import costs_of
from .redraw import SEEDED
from .sweeps import LOOSE_SWEEPS

CHAINS = 4
# Beyond these, chains are said to disagree: R̂ of a total, and the standard error of a node's chance.
MOST_DISAGREEMENT, MOST_ERROR = 1.25, 0.1
# The work of one stretch of one chain, in the units of costs_of, and the rounds that it may come to.
_WORK, _FEWEST_ROUNDS, _MOST_ROUNDS = 1.2e6, 16, 1024
_MOST_BLOCKS, _MOST_KEPT_CELLS = 32, 30_000_000


@dataclass(frozen=True)
class _Lengths:
    """A stretch is ``blocks`` of ``rounds``. A chain runs 4 stretches, or up to ``most``; a quarter are dropped."""

    blocks: int
    rounds: int
    most: int


def _lengths(inquiry: Inquiry, effort: float, warm: bool) -> _Lengths:
    model = inquiry.model
    affordable = _WORK / (costs_of(model)[open_nodes(inquiry.likelihood)].sum() + 2 * model.node_count)
    rounds = effort * np.clip(affordable, _FEWEST_ROUNDS / (8 if warm else 1), _MOST_ROUNDS)
    blocks = _MOST_BLOCKS * (1 if inquiry.unknown is None else 4)
    blocks = int(np.clip(min(_MOST_KEPT_CELLS // (3 * CHAINS * model.node_count), rounds), 2, blocks))
    return _Lengths(blocks, max(round(rounds / blocks), 1), 18 if affordable >= _FEWEST_ROUNDS / 4 else 4)


def sampled(
    inquiry: Inquiry,
    seed: int,
    *,
    effort: float = 1.0,
    earlier: EarlierHistories | None = None,
    mapper: Mapper = on_threads,
    progress: Progress = silent,
) -> Posterior:
    """One seed gives one answer, on any number of threads or machines."""
    lengths = _lengths(inquiry, effort, earlier is not None)
    starts = [((seed, number), earlier and _share(earlier, number)) for number in range(CHAINS)]
    chains, found = zip(*mapper(_begin, (inquiry, inquiry.model.pairs()), starts), strict=True)
    if not any(found):
        raise chains[0].rejoin(inquiry).failure()
    leaders = cycle(compress(chains, found))
    for chain in compress(chains, np.logical_not(found)):
        chain.rejoin(inquiry).follow(next(leaders).rejoin(inquiry))
    sweeps = (LOOSE_SWEEPS + 1) * CHAINS * lengths.blocks * lengths.rounds
    stretches, length = list[Sequence[Stretch]](), 4
    while True:
        while len(stretches) < length:
            progress(len(stretches) / 4 * 0.6 if length == 4 else 0.6 + 0.4 * len(stretches) / lengths.most)
            chains, latest = zip(*mapper(_run, (inquiry, lengths, not stretches), chains), strict=True)
            stretches.append(latest)
        posterior = _summed(inquiry, stretches[length // 4 :], length * sweeps)
        if not posterior.doubts or length >= lengths.most:
            return posterior if all(found) else _with_shared_starts(posterior, sum(found))
        length += length // 4 * 2


def _with_shared_starts(posterior: Posterior, own: int) -> Posterior:
    words = f"Only {own} of {CHAINS} chains found a history that fits; the others began from theirs."
    if own > 1:
        return replace(posterior, cautions=(*posterior.cautions, words))
    return replace(posterior, doubts=(*posterior.doubts, words))


def _share(earlier: EarlierHistories, number: int) -> EarlierHistories:
    """Samples come chain by chain, so each new chain carries on another of the old ones."""
    count = len(earlier.histories)
    own = slice(count * number // CHAINS, ceil(count * (number + 1) / CHAINS))
    return EarlierHistories(earlier.histories[own], earlier.steps, earlier.rates[own])


def _begin(
    shared: tuple[Inquiry, Matrix], start: tuple[tuple[int, int], EarlierHistories | None]
) -> tuple[GibbsChain, bool]:
    chain = GibbsChain(*shared, *start)
    return chain, chain.find_possible()


def _run(plan: tuple[Inquiry, _Lengths, bool], chain: GibbsChain) -> tuple[GibbsChain, Stretch]:
    """On a cluster it is a copy of the chain that runs, so that comes back too."""
    inquiry, lengths, tuning = plan
    return chain, chain.rejoin(inquiry).run(lengths.blocks, lengths.rounds, tuning)


def _summed(inquiry: Inquiry, stretches: Sequence[Sequence[Stretch]], sweeps: int) -> Posterior:
    every = [stretch for chain in zip(*stretches, strict=True) for stretch in chain]
    tallies = np.array([stretch.tally for stretch in every]).reshape(CHAINS, len(stretches), -1, 5)
    mean = tallies.mean(axis=(0, 1))
    # Stretches of one chain are alike if it is slow, and four chains alone say little of their spread.
    error = np.maximum(
        tallies.mean(axis=1).std(axis=0, ddof=1) / CHAINS**0.5, tallies.std(axis=(0, 1), ddof=1) / len(every) ** 0.5
    )
    histories, rates = (np.concatenate([getattr(each, name) for each in every]) for name in ("histories", "rates"))
    states = states_at(histories, inquiry.step)
    totals = np.column_stack([(states != SUSCEPTIBLE).sum(axis=1), (states == INFECTIOUS).sum(axis=1), rates])
    worst = max(disagreement(total.reshape(CHAINS, -1)) for total in totals.T)
    doubts = []
    if worst > MOST_DISAGREEMENT:
        subject = "the size of the outbreak" + (" or its rates" if rates.size else "")
        doubts.append(f"Chains from unlike starts disagree on {subject} (R-hat {worst:.2f}; 1 is agreement).")
    if (unsettled := int((error[:, :SEEDED].max(axis=1) > MOST_ERROR).sum())) > len(mean) // 100:
        doubts.append(f"Chains from unlike starts disagree on the state of {unsettled:,} of {len(mean):,} nodes.")
    cautions = []
    if 0 < unsettled <= len(mean) // 100:
        cautions.append(f"Sampling left an error of over {MOST_ERROR:.0%} in the chances of {unsettled:,} nodes.")
    if error[:, SEEDED].max() > MOST_ERROR:
        cautions.append("Chains from unlike starts disagree on the sources, so do not trust those.")
    thinning = len(stretches) // 3
    return Posterior(
        "gibbs",
        state=mean[:, :SEEDED].clip(0, 1),
        source=mean[:, SEEDED],
        infector=sum((stretch.infector for stretch in every[1:]), every[0].infector) / len(every),
        histories=histories[::thinning],
        error=error[:, :SEEDED],
        source_error=error[:, SEEDED],
        rates=rates[::thinning],
        sweeps=sweeps,
        disagreement=worst,
        doubts=tuple(doubts),
        cautions=tuple(cautions),
    )


def disagreement(chains: Floats) -> float:
    """R̂ (Gelman and Rubin 1992) of chains × samples, with each chain cut in two so that a drift shows too.

    >>> round(disagreement(np.array([[1.0, 2] * 50, [1.0, 2] * 50])), 1), disagreement(np.array([[0.0] * 4, [1.0] * 4]))
    (1.0, 99.0)
    """
    half = chains.shape[1] // 2
    halves = np.concatenate([chains[:, :half], chains[:, -half:]])
    within, between = halves.var(axis=1).mean(), halves.mean(axis=1).var(ddof=1)
    return 1.0 if between == 0 else float(np.sqrt(1 + between / within) if between < 9800 * within else 99.0)
