"""How central each node is, computed on the arrays."""
