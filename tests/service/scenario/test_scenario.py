"""From what a user writes to the arrays that are simulated."""

import codecs
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epigraph.analytics.errors import InputError
from epigraph.analytics.network import Network, id_order
from epigraph.service.core.documents import read_document
from epigraph.service.core.messages import count_of, parsed
from epigraph.service.scenario.resolved import resolve
from epigraph.service.scenario.schema import Scenario

NETWORK = replace(
    Network.from_pairs([(0, 1), (1, 2), (1, 3), (2, 3), (3, 4), (4, 5)], sign=[1, 1, 1, 1, 1, -1]),
    node_properties={
        "age": np.array([5, 10, 17, 18, 70, 40]),
        "group": np.array(list("ABABAB"), dtype=object),
        "risk": np.array([0.1, np.nan, 0.3, np.nan, 0.5, np.nan]),
        "status": np.array(["susceptible"] * 4 + ["recovered", "infected"], dtype=object),
    },
    edge_properties={
        "place": np.array(["home", "school", "school", "home", "work", None], dtype=object),
        "there": np.array([0.1, 0.2, 0.3, 0.4, 0.5, np.nan]),
        "back": np.array([0.0, 0.6, 0.7, 0.8, 0.9, np.nan]),
    },
)
BASE = {"model": "sir", "steps": 10, "rates": {"susceptibility": 0.5, "recovery": 0.2}, "initial": {"nodes": [0]}}


def resolved(seed=1, **keys):
    return resolve(NETWORK, parsed(Scenario, BASE | keys), seed)


def rates(**more):
    return {"rates": BASE["rates"] | more}


def test_profiles_override_everyones_rates_and_need_values_only_for_their_own_nodes():
    process = resolved(profile_by="group", profiles={"A": {"recovery": {"property": "risk", "scale": 2}}}).process
    assert process.rates["recovery"].tolist() == [0.2, 0.2, 0.6, 0.2, 1.0, 0.2]


def test_a_rate_that_every_profile_overrides_is_noted():
    own = {"A": {"recovery": 0.1}}
    assert resolved(profile_by="group", profiles=own).notes == ()
    [note] = resolved(profile_by="group", profiles=own | {"B": {"recovery": 0.3}}).notes
    assert "its own recovery" in note


def test_a_value_on_a_limit_belongs_to_the_band_above():
    profiles = resolved(profile_by={"property": "age", "bands": [10, 18, 30, 50]}).profiles
    assert profiles.names == ("under 10", "10 to 18", "18 to 30", "30 to 50", "50 up")
    assert profiles.group.tolist() == [0, 1, 1, 2, 4, 3]


def test_a_random_split_has_exact_sizes_and_follows_the_seed():
    splits = [resolved(seed, profile_by={"random": {"x": 0.5, "y": 0.5}}).profiles for seed in (1, 1, 2)]
    assert [split.sizes for split in splits] == [[3, 3]] * 3
    assert splits[0].group.tolist() == splits[1].group.tolist() != splits[2].group.tolist()


def test_uniform_rates_are_the_draws_of_abbas_experiment():
    drawn = {name: {"uniform": [0, 1]} for name in ("infectivity", "recovery", "waning")}
    process = resolved(7, model="sirs", rates=drawn).process
    assert np.array_equal([process.rates[name] for name in drawn], np.random.default_rng(7).uniform(size=(3, 6)))


def test_edge_weights_by_direction_and_category():
    both = resolved(**rates(weight={"property": "there", "reverse": "back"})).process.rate_matrix().toarray()
    assert (both[1, 0], both[0, 1], both[2, 1], both[1, 2], both[5, 4]) == (0.05, 0, 0.1, 0.3, 0)
    values = {"home": 2, "school": 1, "work": 0}
    by_place = resolved(**rates(weight={"property": "place", "values": values})).process.rate_matrix().toarray()
    assert (by_place[0, 1], by_place[2, 1], by_place[4, 3]) == (1, 0.5, 0)


def test_seeds_combine_and_avoid_the_protected():
    found = resolved(initial={"nodes": [0, 1], "top_degree": 1, "random": 2}, protected={"nodes": [1]})
    assert found.start.expected(found.process)[:, 1] == pytest.approx([1, 0, 2 / 3, 1, 2 / 3, 2 / 3])
    assert "'1' did not start" in found.notes[0]


def test_a_state_per_node():
    assert resolved(initial={"state_by": "status"}).start.state.tolist() == [0, 0, 0, 0, 2, 1]
    assert resolved(initial={"states": {"2": "recovered"}, "nodes": ["3"]}).start.state.tolist() == [0, 0, 2, 1, 0, 0]


def test_interventions_add_up_in_order_of_time():
    steps = [
        {"at": 5, "scale": {"susceptibility": 0.5}, "profiles": ["B"], "cut": {"edges": [[3, 2]]}},
        {"at": 2, "cut": {"where": {"place": "school"}}, "protect": {"nodes": [4]}},
    ]
    first, second = resolved(profile_by="group", interventions=steps).changes
    assert (first.at, second.at) == (2, 5)
    assert sorted(zip(*first.process.rate_matrix().nonzero(), strict=True)) == [(0, 1), (1, 0), (2, 3), (3, 2)]
    assert second.process.rate_matrix().data.tolist() == [0.5, 0.25]


def test_a_model_of_ones_own():
    moves = [
        {"from": "S", "to": "I", "by": "I", "rate": ["contact", "1 - mask"]},
        {"from": "I", "to": "S", "rate": "healing"},
    ]
    own = {"compartments": ["S", "I"], "infected": "I", "transitions": moves}
    process = resolved(model=own, rates={"contact": 0.5, "mask": 0.2, "healing": 0.1}).process
    assert process.rate_matrix()[1, 0] == 0.4


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"stepz": 3}, "unknown key 'stepz'"),
        ({"initial": {"node": [1]}}, "unknown key 'initial.node'"),
        ({"model": "sirx"}, "no model 'sirx'"),
        (rates(waning=0.1), "the sir model has no rate 'waning'"),
        (rates(recovry=0.1), "did you mean 'recovery'"),
        ({"rates": {"susceptibility": 0.1}}, "needs the rate 'recovery'"),
        (rates(recovery=-1), "rates.recovery: should be greater than or equal to 0"),
        (rates(recovery=True), "expected a number, not true"),
        (rates(recovery=float("nan")), "rates.recovery"),
        (rates(recovery=1.5), "recovery at node '0' is 1.5"),
        (rates(infectivity=3), "infectivity × weight × susceptibility from '0' to '1' is 1.5"),
        (rates(recovery={"property": "risk"}), "node '1' has no value for 'risk'"),
        (rates(recovery={"property": "group"}), "'A', which is not a number"),
        (rates(recovery={"uniform": [1, 0]}), "in that order"),
        (rates(recovery={"property": "age", "reverse": "x"}), "reverse is for the weight"),
        (rates(weight={"property": "place", "values": {"home": 1}}), "'school', 'work'"),
        ({"profile_by": "group", "profiles": {"C": {"recovery": 0.1}}}, "no node has the profile 'C'"),
        ({"profile_by": "group", "profiles": {"A": {"weight": 1}}}, "weight belongs to edges"),
        ({"profile_by": "group", "rates": {}, "profiles": {"A": {"recovery": 0.1}}}, "'B' has no recovery"),
        ({"profiles": {"A": {"recovery": 0.1}}}, "needs profile_by"),
        ({"profile_by": "risk"}, "node '1' has no 'risk'"),
        ({"profile_by": {"random": {"A": 0.5, "B": 0.4}}}, "add up to 0.9"),
        ({"initial": {"nodes": ["07"]}}, "no node has the id '07'"),
        ({"initial": {"random": 7}}, "only 6"),
        ({"initial": {"random": 0.05}}, 'a share such as "5%"'),
        ({"initial": {"random": 6}, "protected": {"nodes": [1]}}, "only 5 nodes are free"),
        ({"initial": {"run": "old", "random": 1}}, "cannot be combined"),
        ({"initial": {"states": {"1": "exposed"}}}, "no compartment 'exposed'"),
        ({"until": 3}, "discrete time takes steps"),
        ({"time": "continuous"}, "continuous time takes until"),
        ({"exposure_curve": [0.1]}, "takes no exposure_curve"),
        ({"interventions": [{"at": 10, "protect": {"random": 1}}]}, "too late"),
        ({"interventions": [{"at": 1.5, "protect": {"random": 1}}]}, "between two steps"),
        ({"interventions": [{"at": 1, "scale": {"susceptibility": 3}}]}, "after the intervention at 1"),
        ({"cut": {"edges": [[0, 5]]}}, "no edge from '0' to '5'"),
        ({"cut": {"where": {"place": "pub"}}}, "no edge has 'pub'"),
        ({"cut": {"where": {"place": "work", "there": 0.1}}}, "none would be cut"),
        ({"cut": {"where": {"place": []}}}, "none would be cut"),
    ],
)
def test_a_wrong_scenario_is_refused_with_its_cause(keys, cause):
    with pytest.raises(InputError) as refusal:
        resolved(**keys)
    assert cause in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", ['model = "sí"\r\nsteps = 3\r\n', '\n{"model": "sí", "steps": 3}'])
def test_scenario_files_as_editors_save_them(tmp_path, text, encoding):
    (tmp_path / "s").write_bytes(codecs.encode(text, encoding))
    assert read_document(tmp_path / "s") == {"model": "sí", "steps": 3}


def test_a_repeated_json_key_is_refused(tmp_path):
    (tmp_path / "s.json").write_text('{"steps": 3, "steps": 4}')
    with pytest.raises(InputError, match="'steps' appears twice"):
        read_document(tmp_path / "s.json")


@given(st.integers(0, 100), st.integers(1, 10**9))
def test_shares_round_down_exactly_but_never_to_nothing(percent, total):
    assert count_of(f"{percent}%", total) == max(percent * total // 100, min(percent, 1))


@given(st.lists(st.text("019a-²", max_size=4), unique=True), st.randoms())
def test_id_order_does_not_depend_on_the_order_given(ids, random):
    shuffled = random.sample(ids, len(ids))
    ordered = [ids[at] for at in id_order(ids)]
    assert ordered == [shuffled[at] for at in id_order(shuffled)]
    numbers = [int(node) for node in ordered if node.isascii() and node.isdigit()]
    assert numbers == sorted(numbers)


@given(st.lists(st.text("0019", max_size=20), unique=True))
def test_numbers_keep_their_order_among_other_ids(ids):
    assert id_order(ids).tolist() == [at for at in id_order([*ids, "x"]) if at < len(ids)]
