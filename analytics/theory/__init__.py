"""Quick answers from a degree distribution, and the percolation that checks them."""
