"""``python -m benchmarks [AREA…]`` runs the ``figures()`` of each ``bench_AREA`` module, by default of all."""

import importlib
import pkgutil
import sys
import time
from pathlib import Path

from .harness import CannotRun


def main(wanted: list[str]) -> int:
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    areas = [name.removeprefix("bench_") for name in modules if name.startswith("bench_")]
    if unknown := set(wanted) - set(areas):
        print(f"no benchmark {', '.join(sorted(unknown))}; choose from {', '.join(areas)}", file=sys.stderr)
        return 2
    missed = 0
    for area in wanted or areas:
        print(f"\n== {area}", flush=True)
        began = time.perf_counter()
        try:
            for figure in importlib.import_module(f"benchmarks.bench_{area}").figures():
                print(figure, flush=True)
                missed += figure.missed
        except CannotRun as reason:
            print(f"skipped: {reason}")
        print(f"({time.perf_counter() - began:.0f} s)")
    print(f"\n{missed} targets missed")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
