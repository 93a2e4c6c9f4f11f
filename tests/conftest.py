"""Fixtures for all tests. Those that start Neo4j are in ``neo4j_fixtures``."""

import json
import uuid
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from epigraph.service.cli import run

pytest_plugins = ["tests.neo4j_fixtures"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def name():
    """A network name that no other test uses."""
    return f"net_{uuid.uuid4().hex[:10]}"


@pytest.fixture(scope="session")
def epigraph(neo4j):
    from epigraph.service import connect

    with connect() as client:
        yield client


@dataclass
class Printed:
    code: int
    out: str
    err: str

    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))

    def refusal(self):
        assert (self.code, self.out) == (2, ""), self
        assert self.err.count("error: ") == 1, self.err
        return self.err.splitlines()[-1]


@pytest.fixture
def cli(neo4j, capsys):
    """Runs a command in this process."""

    def call(*arguments):
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Printed(code, *capsys.readouterr())

    return call
