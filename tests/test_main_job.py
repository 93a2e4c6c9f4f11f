"""The main job on the real Enron network, from the command line."""

from pathlib import Path

import pytest

from tests.data import data_file

SCENARIO = Path(__file__).parents[1] / "examples" / "enron.toml"


def test_from_the_file_to_a_query_over_the_results(cli, name):
    loaded = cli("load", name, data_file("email-enron/email-Enron.txt.gz"), "--json").json()
    assert (loaded["nodes"], loaded["edges"], loaded["negative_edges"]) == (36_692, 183_831, 0)
    assert round(cli("info", name, "--json").json()["largest_eigenvalue"], 4) == 118.4177
    assert round(cli("threshold", name, SCENARIO, "--json").json()["reproduction_number"], 2) == 4047.70

    simulated = cli("simulate", name, SCENARIO, "--as", "flu", "--json").json()
    for profile, mean, deviation in (("A", 16_660, 14), ("B", 4_287, 49)):
        found = simulated["profiles"][profile]["final"]["infected"]["mean"]
        assert found == pytest.approx(mean, abs=4 * deviation * (2 / 64) ** 0.5)

    for method in ("effective-degree", "h-degree", "degree"):
        ranking = cli("rank", name, SCENARIO, "--method", method, "--budget", "5%", "--as", "plan", "--json").json()
        assert [row["rank"] for row in ranking["ranking"]] == list(range(1, 1835))
    assert (ranking["ranking"][0]["id"], ranking["ranking"][0]["score"]) == ("5038", 1383)

    totals = f"MATCH (n:{name}) RETURN sum(n.flu_infected) AS infected, sum(toInteger(n.plan_protected)) AS protected"
    assert cli("query", totals, "--json").json()["rows"] == [
        {"infected": pytest.approx(simulated["final"]["infected"]["mean"]), "protected": 1834}
    ]
    at_risk = f"""MATCH (n:{name}) WHERE n.flu_ever_infected > 0.9 AND NOT n.plan_protected
                  RETURN n.plan_rank AS rank ORDER BY rank LIMIT 3"""
    assert [row["rank"] for row in cli("query", at_risk, "--json").json()["rows"]] == [1835, 1836, 1837]
    assert cli("drop", name).code == 0
