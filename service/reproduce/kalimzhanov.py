"""Kalimzhanov et al.'s Figures 5 to 9 and Table I: an infection, alertness and signs that change together."""

from . import kalimzhanov_complete, kalimzhanov_real
from .lab import Lab

CITATION = (
    "Kalimzhanov et al. (2021), Co-evolution of Viral Processes and Structural Stability in Signed Social Networks"
)
NOTES = (
    "The paper gives neither the time step nor the length of a run, and both matter. Ours are dt = 0.01 and 40,000 "
    "steps; a long run has ten times as many.",
    "A node's change is judged by all its edges, as in the authors' program, and not by the one edge of equation 12.",
    "The text does not list its pairs (β, κ). Ours are (8, 0), (6, 2), (4, 4), (2, 6) and (0, 8), and “as κ rises” "
    "means along these.",
    "The samples are the ids below 200, 500 and 750, less isolated nodes. That gives the paper's Bitcoin-OTC samples; "
    "for Slashdot it is a guess, which the row of sizes checks. As in the paper, all signs are drawn afresh.",
)
QUICK = "5 runs in place of 100, coarse grids, and a complete graph of 60 nodes for 4,400 steps"


def run(lab: Lab) -> None:
    kalimzhanov_complete.run(lab)
    kalimzhanov_real.run(lab)
