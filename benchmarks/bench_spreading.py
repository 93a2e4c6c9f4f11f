"""The stochastic engine beside graph-tool, CyNetDiff and EoN, on Enron.

Each side has one thread, and its mean time per run counts. A peer makes its runs one after another, so it is timed on a
few. Ours is the whole of ``simulate``, with set-up, curves and per-node results. The two means of the result must agree
within four standard errors. The gain from more threads is a figure of its own, by medians of nine turns.

A single run is timed as the peers are: the median, with the model already built. Ours still includes its curves and
the results of the nodes that it reached, and the time with set-up is shown beside it.
"""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from epigraph.analytics.network import Network
from epigraph.analytics.parallel import in_turn, on_threads, silent, thread_count
from epigraph.analytics.spreading.kernels.pieces import Setup, carry_out
from epigraph.analytics.spreading.outcome import Experiment, record_times
from epigraph.analytics.spreading.process import Process
from epigraph.analytics.spreading.start import Start
from epigraph.analytics.spreading.stochastic import simulate
from epigraph.loaders.networks.reading import read_network

from .harness import CannotRun, Figure, data_file, seconds
from .spreading_peers import Runs, cynetdiff, eon, graph_tool


@dataclass(frozen=True)
class Case:
    """A pair of rates is that of the even ids and that of the odd."""

    name: str
    peer: Callable[[Experiment, int], Runs]
    model: str
    rates: dict[str, float | tuple[float, float]]
    seeds: int
    end: float
    runs: int
    peer_runs: int
    reach: float
    aim: float
    single: float = 1

    def on(self, network: Network) -> Experiment:
        odd = np.array([int(node) % 2 for node in network.ids])
        rates = {name: np.resize(value, 2)[odd] for name, value in self.rates.items()}
        process = Process.on(network, self.model, "continuous" if self.peer is eon else "discrete", rates)
        start = Start.from_seeds(process, np.argsort(-network.degree, kind="stable")[: self.seeds])
        times = record_times(self.end, 201, whole=process.time == "discrete")
        return Experiment(process, start, times, odd if self.peer is graph_tool else None)


def _rates(susceptibility: float | tuple[float, float], recovery: float | tuple[float, float]) -> dict:
    return {"susceptibility": susceptibility, "recovery": recovery}


MIXED = Case("SIS, mixed", graph_tool, "sis", _rates((0.006, 0.009), (0.0001, 0.1)), 1834, 500, 128, 8, 40, 100)
HOT = Case("SIS, hot", graph_tool, "sis", _rates((0.1, 0.3), (0.3, 0.5)), 1834, 50, 128, 12, 15, 40)
CASES = (
    MIXED,
    HOT,
    Case("cascade, p = 0.01", cynetdiff, "cascade", {"susceptibility": 0.01}, 50, 100, 10_000, 2000, 20, 40, 3),
    Case("cascade, p = 0.1", cynetdiff, "cascade", {"susceptibility": 0.1}, 50, 100, 2048, 500, 7, 20),
    Case("continuous SIS", eon, "sis", _rates(0.05, 1), 1834, 10, 128, 5, 150, 500),
    Case("continuous SIR", eon, "sir", _rates(0.1, 1), 50, 100, 512, 15, 150, 500),
)
SIR = Case("SIR", graph_tool, "sir", _rates(0.05, 0.2), 10, 100, 64, 0, 0, 0)
DENSE = Case("continuous SIR, dense graph", eon, "sir", _rates(0.05, 1), 50, 100, 256, 8, 200, 500)
_REFERENDUM = "twitter-referendum/twitterreferendum.csv.gz"


def figures() -> Iterator[Figure]:
    enron = _undirected(pd.read_csv(data_file("email-enron/email-Enron.txt.gz"), sep="\t", comment="#", header=None))
    for case in CASES:
        try:
            yield from beside_peer(case, enron)
        except CannotRun as reason:
            print(f"skipped {case.name}: {reason}")
    for case, at_least in ((replace(HOT, runs=64), 1.6), (SIR, 1.6), (HOT, None), (CASES[-1], None)):
        yield _threads(case, enron, at_least)
    referendum = read_network(data_file(_REFERENDUM)).network
    yield from beside_peer(DENSE, replace(referendum.friendly(), weight=None, sign=None))
    twitter = _undirected(pd.read_csv(data_file("ego-twitter/ego-twitter-undirected.csv.gz"), header=None))
    for case in (replace(MIXED, end=100), replace(HOT, end=20)):
        small, large = (_per_edge(case, network) for network in (enron, twitter))
        detail = f"{small * 1e12:.0f} ps and {large * 1e12:.0f} ps per edge, step and run"
        yield Figure(f"{case.name}: cost per edge, ego-twitter over Enron", large / small, at_most=2, detail=detail)


def beside_peer(case: Case, network: Network) -> Iterator[Figure]:
    experiment, name = case.on(network), f"{case.name} beside {case.peer.__name__}"
    outcome = simulate(experiment, case.runs, seed=1)
    theirs = case.peer(experiment, case.peer_runs)
    ours = seconds(lambda: simulate(experiment, case.runs, seed=1, mapper=in_turn), 1)
    each = statistics.mean(theirs.seconds)
    detail = f"{case.runs:,} runs: {ours:.3g} s and {each * case.runs:.3g} s"
    yield Figure(name, each * case.runs / ours, at_least=case.reach, aim=case.aim, detail=detail)

    # If the two agree they share one deviation, and our many runs measure it better than the peer's few.
    results = outcome.final_infected if case.model == "sis" else outcome.final_size
    error = results.std(ddof=1) * (1 / case.runs + 1 / case.peer_runs) ** 0.5
    gap, detail = results.mean() - np.mean(theirs.results), f"{results.mean():,.1f} and {np.mean(theirs.results):,.1f}"
    yield Figure(f"{name}, results apart", abs(gap) / error, "standard errors", at_most=4, detail=detail)

    setups, peer = [Setup.of(experiment, 1, seed) for seed in range(15)], statistics.median(theirs.seconds)
    one = statistics.median(seconds(lambda own=own: carry_out([own], on_threads, silent), 1) for own in setups)
    whole = seconds(lambda: simulate(experiment, 1, seed=1))
    detail = f"{one * 1e3:.3g} ms ({whole * 1e3:.3g} ms with set-up) and {peer * 1e3:.3g} ms"
    yield Figure(f"{name}, a single run", peer / one, at_least=case.single, detail=detail)


def _threads(case: Case, network: Network, at_least: float | None) -> Figure:
    experiment = case.on(network)
    calls = [partial(simulate, experiment, case.runs, 1, mapper=mapper) for mapper in (in_turn, on_threads)]
    one, every = np.median([[seconds(call, 1) for call in calls] for _ in range(9)], axis=0)
    name = f"{case.name}, {case.runs} runs: {thread_count()} threads over one"
    return Figure(name, one / every, at_least=at_least, detail=f"{every:.3g} s against {one:.3g} s")


def _per_edge(case: Case, network: Network) -> float:
    experiment = replace(case, seeds=network.node_count // 20).on(network)
    return seconds(lambda: simulate(experiment, case.runs, seed=1), 2) / (network.edge_count * case.end * case.runs)


def _undirected(pairs: pd.DataFrame) -> Network:
    ids, ends = np.unique(pairs.to_numpy(), return_inverse=True)
    low, high = np.sort(ends.reshape(-1, 2), axis=1).T
    source, target = np.divmod(np.unique((low * len(ids) + high)[low != high]), len(ids))
    return Network(ids.astype(str).astype(object), source.astype(np.int32), target.astype(np.int32))
