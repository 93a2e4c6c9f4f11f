"""Compiled code is kept, is never stale, and is not needed."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

KERNEL = """
from epigraph.analytics.compiled import kernel
from .helper import STEP

@kernel
def moved(place):
    return place + STEP
"""


def run(folder, cache):
    script = "from own.moving import moved; print(moved(1), sum(moved.stats.cache_hits.values()))"
    environment = os.environ | {"EPIGRAPH_CACHE": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_a_changed_helper_is_compiled_again_and_no_folder_is_needed(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "moving.py").write_text(KERNEL)
    helper = tmp_path / "own" / "helper.py"
    # An update that turns a package into a module may leave its folder behind.
    helper.with_suffix("").mkdir()
    helper.write_text("STEP = 1\n")
    assert [run(tmp_path, tmp_path / "cache") for _ in range(2)] == [["2", "0"], ["2", "1"]]
    helper.write_text("STEP = 5\n")
    assert run(tmp_path, tmp_path / "cache") == ["6", "0"]
    assert run(tmp_path, helper / "no folder can be made in a file") == ["6", "0"]


def test_processes_that_start_together_compile_a_kernel_once(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "moving.py").write_text(KERNEL)
    (tmp_path / "own" / "helper.py").write_text("STEP = 1\n")
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(run, [tmp_path] * 2, [tmp_path / "cache"] * 2)) == [["2", "0"], ["2", "1"]]
