"""Speed and quality targets, each a ratio measured in one run. See docs/benchmarks.md."""
