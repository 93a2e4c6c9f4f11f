"""Each landscape's loss and margins, against the plain computation that they stand for."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import block_diag, csr_array

from epigraph.analytics.protection.evaluation import Trial
from epigraph.analytics.protection.optimal.cavity import Cavity
from epigraph.analytics.protection.optimal.components import strongest_component
from epigraph.analytics.protection.optimal.dominators import dominator_tree
from epigraph.analytics.protection.optimal.outbreak import OutbreakLandscape, SeedChances, world_of
from epigraph.analytics.protection.optimal.sampling import nobody, outbreaks, sow, spread
from epigraph.analytics.protection.optimal.savings import margin_sums
from epigraph.analytics.protection.optimal.setting import Setting
from epigraph.analytics.protection.optimal.steady import Steady
from epigraph.analytics.protection.problem import ProtectionProblem
from epigraph.analytics.spreading.endemic import Endemic
from tests.data import from_networkx

from .cases import flags, outbreak_problem, random_network, steady_loss, unequal

CONTROLS = [("nodes", 1.0), ("nodes", 0.6), ("edges", 1.0), ("edges", 0.6)]


def flipped_one_by_one(loss, chosen):
    return np.array([abs(loss(chosen ^ flags(len(chosen), [item])) - loss(chosen)) for item in range(len(chosen))])


def world(problem):
    setting, experiment = Setting.of(problem), problem.experiment
    seeding = SeedChances.of(problem.process, experiment.start)
    return world_of(setting.controls, setting.chain, seeding, setting.value, experiment.times[-1])


@given(st.integers(2, 30), st.floats(1, 3), st.integers(0, 10**6))
def test_dominators_equal_networkx(nodes, density, seed):
    graph = nx.gnm_random_graph(nodes, int(nodes * density), seed=seed, directed=True)
    graph = nx.convert_node_labels_to_integers(graph.subgraph(nx.descendants(graph, 0) | {0}), ordering="sorted")
    rows = nx.to_scipy_sparse_array(graph, nodelist=range(len(graph)))
    dominator, _ = dominator_tree(rows.indptr.astype(np.int32), rows.indices.astype(np.int32))
    assert dict(enumerate(dominator.tolist())) == {**nx.immediate_dominators(graph, 0), 0: 0}


@pytest.mark.parametrize(("target", "efficacy"), CONTROLS)
@pytest.mark.parametrize("directed", [False, True])
def test_one_tree_gives_every_saving_in_a_sample_exactly(target, efficacy, directed):
    network = random_network(30, 90 if directed else 50, 1, directed)
    value = np.random.default_rng(0).uniform(0, 3, 30)
    keys = {"target": target, "efficacy": efficacy, "value": value}
    problem = outbreak_problem(network, unequal(network, "sir"), 0, [0, 1], np.inf, **keys)
    sampled, samples, chosen = world(problem), np.arange(50) * 7919, flags(problem.size, [3, 8, 12, 20])
    exact = flipped_one_by_one(lambda plan: value @ outbreaks(sampled, samples, plan), chosen)
    assert exact[chosen].any()
    assert margin_sums(sampled, samples, chosen)[0] == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize(("model", "time"), [("sir", "discrete"), ("seir", "discrete"), ("seir", "continuous")])
@pytest.mark.parametrize("horizon", [3.0, 12.0, 25.0, 1000.0])
def test_outbreaks_found_in_any_order_are_those_found_in_order_of_time(model, time, horizon):
    network = random_network(30, 70, 1)
    sampled = world(outbreak_problem(network, unequal(network, model, time), 0, [0, 1], horizon, efficacy=0.6))
    chosen = flags(30, [3, 8])
    for key in range(0, 10**6, 7919):
        reached = nobody(30)
        spread(sampled, key, chosen, reached, 1, sow(sampled, key, chosen, reached)[0], 32)
        assert outbreaks(sampled, np.array([key]), chosen).tolist() == (reached.place > 0).tolist()


def test_with_a_horizon_savings_are_a_lower_bound():
    network = random_network(30, 50, 1)
    sampled = world(outbreak_problem(network, unequal(network, "si"), 0, [0, 1], 8.0))
    samples, none = np.arange(50) * 7919, flags(30)
    exact = flipped_one_by_one(lambda plan: outbreaks(sampled, samples, plan).sum(), none)
    found = margin_sums(sampled, samples, none)[0]
    assert (found <= exact).all()
    assert found.sum() > 0.7 * exact.sum()


@pytest.mark.parametrize(
    ("model", "time", "horizon", "seeds", "control"),
    [
        ("sir", "discrete", 1000.0, [0], 0),
        ("sir", "continuous", 1000.0, 2, 1),
        ("sir", "discrete", 4.0, 2, 2),
        ("seir", "discrete", 9.0, [0, 5], 3),
        ("seir", "continuous", 8.0, 3, 0),
        ("si", "continuous", 3.0, [0], 2),
        ("si", "discrete", 5.0, 1, 1),
        ("cascade", "discrete", 3.0, 3, 0),
    ],
)
def test_sampled_outbreaks_are_those_of_the_simulator(model, time, horizon, seeds, control):
    network, (target, efficacy) = random_network(25, 80, 2, directed=True), CONTROLS[control]
    process = unequal(network, model, time)
    problem = outbreak_problem(network, process, 0, seeds, horizon, target=target, efficacy=efficacy)
    plan, runs = np.array([3, 8, 12]), 16_000
    (simulated,) = Trial.of(problem, problem.experiment).losses([plan], runs)

    def errors_off(problem):
        landscape = OutbreakLandscape(Setting.of(problem).controls, world(problem), np.empty(0), 1)
        landscape.samples = runs
        return abs(landscape.loss(flags(problem.size, plan)) - simulated.mean()) / (simulated.std() * (2 / runs) ** 0.5)

    assert errors_off(problem) < 4
    assert errors_off(replace(problem, process=process.scaled("infectivity", 0.9))) > 4


def test_a_sender_keeps_one_infectious_period_for_all_its_arcs():
    """Both leaves of a star are infected with chance 1/3 when they share the period, and 1/4 when they do not."""
    network = from_networkx(nx.star_graph(2))
    process = unequal(network, "sir", "continuous")
    process = replace(process, rates={name: np.ones(3) for name in process.rates})
    sampled = world(outbreak_problem(network, process, 0, [0], np.inf))
    sizes = [
        outbreaks(sampled, np.array([key]), flags(3)).sum()
        for key in np.random.default_rng(0).integers(2**62, size=4000)
    ]
    assert np.mean(np.equal(sizes, 3)) == pytest.approx(1 / 3, abs=0.025)


@pytest.mark.parametrize(("target", "efficacy"), CONTROLS)
def test_message_passing_is_exact_on_a_tree(target, efficacy):
    network = from_networkx(nx.balanced_tree(2, 2))
    problem = ProtectionProblem(network, 0, unequal(network, "cascade"), target=target, efficacy=efficacy)
    setting, seeded = Setting.of(problem), np.linspace(0.1, 0.4, 7)
    passes, contacts = setting.chain.rate, problem.process.contacts
    landscape = Cavity(setting.controls, passes, (1 - efficacy) * passes, seeded, np.ones(7))

    def exact(chosen):
        process = problem.applied(np.flatnonzero(chosen))
        chance = process.rate_matrix().toarray()

        def infected(node, without):
            others = [other for other in contacts.receiver[contacts.sender == node] if other != without]
            escape = np.prod([1 - chance[node, other] * infected(other, node) for other in others])
            return 0 if process.protected[node] else 1 - (1 - seeded[node]) * escape

        return sum(infected(node, None) for node in range(7))

    chosen = flags(problem.size, [1])
    assert landscape.loss(chosen) == pytest.approx(exact(chosen), rel=1e-3)
    assert landscape.margins(chosen) == pytest.approx(flipped_one_by_one(exact, chosen), rel=0.01)


def test_margins_stay_finite_before_a_fenced_crowd():
    graph = nx.circulant_graph(1500, range(1, 9))
    graph.add_edge(0, 1500)
    network = from_networkx(graph)
    setting = Setting.of(ProtectionProblem(network, 1, unequal(network, "cascade")))
    passes = np.full(len(setting.chain.rate), 0.9)
    margins = Cavity(setting.controls, passes, 0 * passes, flags(1501, [1500]) * 1.0, np.ones(1501)).margins(
        flags(1501, [0])
    )
    assert np.isfinite(margins).all()
    assert margins[0] > 1000


@pytest.mark.parametrize(("target", "efficacy"), CONTROLS)
@pytest.mark.parametrize(("time", "directed"), [("discrete", False), ("continuous", True)])
def test_steady_margins_are_close_to_solving_again(target, efficacy, time, directed):
    network = random_network(50, 240 if directed else 120, 3, directed)
    value = np.random.default_rng(0).uniform(0.5, 2, 50)
    problem = ProtectionProblem(
        network, 0, unequal(network, "sirs", time), target=target, efficacy=efficacy, value=value
    )
    setting, chosen = Setting.of(problem), flags(problem.size, [2, 9, 30])
    landscape = Steady(setting.controls, setting.chain, Endemic.of(problem.process).crowding, value)
    exact = flipped_one_by_one(lambda plan: steady_loss(problem, np.flatnonzero(plan)), chosen)
    assert np.abs(landscape.margins(chosen) - exact).sum() < 0.05 * exact.sum()
    assert landscape.loss(chosen) == pytest.approx(steady_loss(problem, [2, 9, 30]), rel=1e-4)


def test_an_infection_that_a_plan_ended_comes_back_without_it():
    network = from_networkx(nx.star_graph(12))
    problem = ProtectionProblem(network, 0, unequal(network, "sis"))
    setting = Setting.of(problem)
    landscape = Steady(setting.controls, setting.chain, np.ones(13), np.ones(13))
    assert landscape.loss(flags(13, [0])) == 0
    assert landscape.loss(flags(13)) == pytest.approx(steady_loss(problem, []), rel=1e-4)


@given(st.integers(1, 12), st.integers(0, 10**6))
def test_the_strongest_component_has_the_leading_eigenvalue(components, seed):
    random = np.random.default_rng(seed)
    blocks = [
        random.random((size, size)) * (random.random((size, size)) < 0.5) for size in random.integers(2, 7, components)
    ]
    blocks = [block - np.diag(block.diagonal()) for block in blocks]
    matrix = csr_array(block_diag(blocks).toarray())
    expected = max(np.abs(np.linalg.eigvals(block)).max() for block in blocks)
    assert strongest_component(matrix) == pytest.approx(expected, abs=1e-7)
