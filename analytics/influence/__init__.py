"""The seeds that spread the most, by reverse-reachable sets."""
