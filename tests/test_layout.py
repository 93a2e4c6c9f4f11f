"""The rules that keep the four folders apart, and commands quick to start."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imports(part):
    for path in (ROOT / part).rglob("*.py"):
        package = ".".join(("epigraph", *path.relative_to(ROOT).parts[:-1]))
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield path, resolve_name("." * node.level + (node.module or ""), package)


@pytest.mark.parametrize(
    ("part", "barred"),
    [
        ("analytics", ("epigraph.loaders", "epigraph.store", "epigraph.service", "neo4j", "fastapi", "pathlib")),
        ("loaders", ("epigraph.store", "epigraph.service", "neo4j")),
        ("store", ("epigraph.loaders", "epigraph.service")),
        ("service", ("neo4j", "graphdatascience")),
    ],
)
def test_data_goes_one_way(part, barred):
    assert [(path.name, name) for path, name in imports(part) if name.startswith(barred)] == []


def test_help_loads_no_heavy_library():
    script = "import sys; from epigraph.service.cli import run; run(['--help']); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()
    assert {"numpy", "pandas", "pydantic", "neo4j", "numba", "fastapi"}.isdisjoint(loaded)
