"""A piece is a range of runs that can be worked on for a while, put down, and taken up on any thread or machine."""

import time
from dataclasses import dataclass

from ...arrays import Ints
from ...errors import InputError
from ..outcome import Experiment
from .agenda import Agenda, new_agenda
from .board import Board, new_board
from .clocks import Clocks, clocks_of
from .events import Crowd, new_crowd, take_events
from .native import LANES
from .rules import CONTACT, LAW, Rules, rules_of
from .seeding import Seeding, seeding_of
from .steps import take_steps
from .tally import FIRST, LAST, RUN, STEP, Ledger, Tally, ledger_of, new_tally, sizes_of
from .ways import Ways, ways_of

# Seconds of work before a piece is handed back. Where it pauses has no effect on what it computes.
TURN = 0.2
# What one call of a kernel may do: nodes and arcs stepped over, or events.
_VISITS, EVENTS = 10_000_000, 100_000


@dataclass(frozen=True, eq=False)
class Setup:
    """All that pieces share. They only read it."""

    rules: Rules
    method: Ways | Clocks
    seeding: Seeding
    ledger: Ledger
    sizes: Ints

    @classmethod
    def of(cls, experiment: Experiment, runs: int, seed: int) -> "Setup":
        if runs < 1 or seed < 0:
            raise InputError(f"runs must be 1 or more and the seed 0 or more, not {runs} and {seed}")
        rules, discrete = rules_of(experiment, seed), experiment.process.time == "discrete"
        if not discrete and (rules.moves[:, LAW] > CONTACT).any():
            raise InputError("thresholds and exposure curves have no rates, so they run in discrete time only")
        method = ways_of(experiment, rules) if discrete else clocks_of(experiment, rules)
        return cls(rules, method, seeding_of(experiment), ledger_of(experiment, runs), sizes_of(experiment))

    @property
    def block(self) -> int:
        """How many runs move together."""
        return LANES if isinstance(self.method, Ways) else 1


@dataclass(eq=False)
class Piece:
    """Its arrays are made where it is first worked on, and all but the tally are dropped when it is done."""

    first: int
    last: int
    traced: bool = False
    tally: Tally | None = None
    board: Board | None = None
    crowd: tuple[Crowd, Agenda] | None = None
    runs_done: float = 0.0

    def go_on(self, setup: Setup) -> Tally:
        """One call of the kernel. A traced piece takes one step, or as many events as its log holds."""
        rules, method, ledger = setup.rules, setup.method, setup.ledger
        lanes = min(setup.block, self.last - self.first)
        tally = self.tally = self.tally or new_tally(ledger, setup.sizes, self.first, self.last, lanes)
        if isinstance(method, Ways):
            board = self.board = self.board or new_board(rules, tally, lanes, -self.traced)
            steps = 1 if self.traced else 1 + _VISITS // (len(rules.receiver) + len(rules.indptr) + 2000)
            take_steps(rules, method, setup.seeding, ledger, setup.sizes, board, tally, steps)
            now = tally.cursor[STEP]
        else:
            self.crowd = self.crowd or (new_crowd(method, EVENTS * self.traced), new_agenda(len(rules.indptr) - 1))
            take_events(rules, method, setup.seeding, ledger, setup.sizes, *self.crowd, tally, EVENTS)
            now = self.crowd[0].now[0]
        under_way = min(lanes, tally.cursor[LAST] - tally.cursor[RUN]) * (now and now / ledger.times[-1])
        self.runs_done = float(tally.cursor[RUN] - tally.cursor[FIRST] + under_way)
        return tally

    @property
    def done(self) -> bool:
        return self.tally is not None and bool(self.tally.cursor[RUN] == self.last)


def work(setup: Setup, piece: Piece) -> Piece:
    """Give a piece one turn."""
    stop = time.monotonic() + TURN
    piece.go_on(setup)
    while not piece.done and time.monotonic() < stop:
        piece.go_on(setup)
    if piece.done:
        piece.board = piece.crowd = None
    return piece
