"""``optimal`` on Enron and ego-twitter at a budget of 5%, with rates from U(0,1).

A cold solve is Epigraph's own compiled steady state, from everyone infected, timed in the same run. Set
``EPIGRAPH_BENCH_FULL`` to put Enron through the whole contest of ``protection_contest`` as well.
"""

import os
from collections.abc import Iterator
from functools import partial

from epigraph.analytics.protection.methods import choose
from epigraph.analytics.spreading.steady import steady_state

from .harness import Figure, seconds
from .protection_contest import OBJECTIVES, contest, network_named, problem_of
from .protection_experiment import abbas_experiment


def figures() -> Iterator[Figure]:
    for objective in OBJECTIVES:
        # Compiles the kernels.
        choose("optimal", problem_of(network_named("karate"), objective))
    enron = network_named("email-enron")
    problem = problem_of(enron, "steady")
    steady_state(problem_of(network_named("karate"), "steady").applied(enron.source[:0]))
    cold = seconds(lambda: steady_state(problem.applied(enron.source[:0])))
    ours = seconds(lambda: choose("optimal", problem), repeats=2)
    yield Figure(
        "email-enron, steady", ours / cold, "cold solves", at_most=30, detail=f"{ours:.1f} s over {cold:.2f} s"
    )
    yield from abbas_experiment("email-enron", enron, 0.05, 3, 17.2, eigen=False)
    for name, objectives in (("email-enron", OBJECTIVES[1:]), ("ego-twitter", OBJECTIVES)):
        for objective in objectives:
            took = seconds(partial(choose, "optimal", problem_of(network_named(name), objective)), repeats=1)
            yield Figure(f"{name}, {objective}", took, "s", at_most=120)
    if os.environ.get("EPIGRAPH_BENCH_FULL"):
        yield from contest("email-enron", known=False, runs=64)
