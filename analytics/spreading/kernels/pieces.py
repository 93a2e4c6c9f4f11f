"""A piece is a range of runs that can be worked on for a while, put down, and taken up on any thread or machine."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...arrays import Ints
from ...errors import InputError
from ...parallel import Mapper, Progress, in_turn, on_threads, thread_count
from ..model import Model
from ..outcome import Experiment, Outcome
from .common.native import LANES
from .common.rules import CONTACT, LAW, Rules, rules_of
from .common.seeding import Seeding, seeding_of
from .common.summing import among_all, outcome_of
from .common.tally import FIRST, LAST, RUN, STEP, Observables, Tally, new_tally, observables_of, sizes_of
from .continuous.clocks import Clocks, clocks_of
from .continuous.event_queue import EventQueue, new_queue
from .continuous.events import take_events
from .continuous.population import Population, new_population
from .discrete.block import RunBlock, new_block
from .discrete.samplers import Samplers, samplers_of
from .discrete.spare import borrowed, handed_back
from .discrete.steps import take_steps
from .discrete.team import STEPS_LEFT
from .passage.course import NO_COURSE, Cases, new_cases
from .passage.spread import take_courses
from .timed.moments import take_moments
from .timed.state import Memory, new_run_state
from .timed.timing import Timing, needs_timing, timing_of

# Seconds of work before a piece is handed back. Where it pauses has no effect on what it computes.
TURN = 0.2
# On a cluster a piece travels with all its arrays, so it takes this many turns at once.
_TURNS_AWAY = 10
# What one call of a kernel may do: nodes and arcs stepped over, or events.
_VISITS, EVENTS = 10_000_000, 100_000
_PIECES_FOR_A_CLUSTER = 16
_ARCS_TOGETHER = 12_000_000
# Nodes and arcs, times the runs of a block. Each further member adds a bit plane for each move, to be gathered.
_WORTH_A_TEAM, _LARGEST_TEAM = 2_000_000, 4


@dataclass(frozen=True, eq=False)
class Setup:
    """All that pieces share. They only read it."""

    model: Model
    runs: int
    rules: Rules
    method: Samplers | Clocks | Timing
    seeding: Seeding
    observables: Observables
    sizes: Ints

    @classmethod
    def of(cls, experiment: Experiment, runs: int, seed: int) -> "Setup":
        if runs < 1 or seed < 0:
            raise InputError(f"runs must be 1 or more and the seed 0 or more, not {runs} and {seed}")
        rules, discrete = rules_of(experiment, seed), experiment.process.time == "discrete"
        if not discrete and (rules.moves[:, LAW] > CONTACT).any():
            raise InputError("thresholds and exposure curves have no rates, so they run in discrete time only")
        method = (timing_of if needs_timing(experiment) else samplers_of if discrete else clocks_of)(experiment, rules)
        seeding, observables = seeding_of(experiment), observables_of(experiment, runs)
        return cls(experiment.process.model, runs, rules, method, seeding, observables, sizes_of(experiment))

    @property
    def block_size(self) -> int:
        """How many runs move together."""
        return LANES if isinstance(self.method, Samplers) else 1

    @property
    def blocks(self) -> int:
        return -(-self.runs // self.block_size)


@dataclass(eq=False)
class Piece:
    """Its arrays are made where it is first worked on, and all but the tally are dropped when it is done."""

    first: int
    last: int
    traced: bool = False
    owner: int = 0  # which of the setups that are carried out together
    turns: int = 1
    members: int = 1  # the threads that share each of its steps
    tally: Tally | None = None
    block: RunBlock | None = None
    population: tuple[Population, EventQueue] | None = None
    memory: Memory | None = None
    cases: Cases | None = None
    nodes: Ints | None = None  # those that the finished tally has sums of, if not all
    runs_done: float = 0.0

    def go_on(self, setup: Setup) -> Tally:
        """One call of the kernel. A traced piece takes one step, or as many events as its log holds."""
        rules, method, observables = setup.rules, setup.method, setup.observables
        count, lanes = len(rules.indptr) - 1, min(setup.block_size, self.last - self.first)
        tally = self.tally = self.tally or new_tally(observables, setup.sizes, self.first, self.last, lanes)
        if isinstance(method, Samplers):
            block = self.block = self.block or new_block(rules, tally, self.members, -self.traced)
            steps = self.members * _VISITS // (len(rules.receiver) + count + 2000)
            block.signals[STEPS_LEFT] = 1 if self.traced else 1 + steps
            list(on_threads(_work_in_team, (setup, block, tally), range(self.members)))
            now = tally.cursor[STEP]
        elif isinstance(method, Timing) and method.course != NO_COURSE and not self.traced:
            if self.population is None or self.cases is None:
                self.population = new_run_state(rules, method, 0)[0], new_queue(count)
                self.cases = new_cases(count, observables, len(setup.sizes))
            shared = (method.clocks, method.exits, method.course, setup.seeding, observables, setup.sizes)
            take_courses(rules, *shared, *self.population, self.cases, tally, EVENTS)
            now = 0
        elif isinstance(method, Timing):
            if self.population is None or self.memory is None:
                population, self.memory = new_run_state(rules, method, EVENTS * self.traced)
                self.population = population, new_queue(count)
            state = (*self.population, self.memory)
            take_moments(rules, method, setup.seeding, observables, setup.sizes, *state, tally, EVENTS)
            now = min(max(state[0].now[0], 0), observables.times[-1])
        else:
            self.population = self.population or (new_population(method, count, EVENTS * self.traced), new_queue(count))
            take_events(rules, method, setup.seeding, observables, setup.sizes, *self.population, tally, EVENTS)
            now = self.population[0].now[0]
        under_way = min(lanes, tally.cursor[LAST] - tally.cursor[RUN]) * (now and now / observables.times[-1])
        self.runs_done = float(tally.cursor[RUN] - tally.cursor[FIRST] + under_way)
        return tally

    @property
    def done(self) -> bool:
        return self.tally is not None and bool(self.tally.cursor[RUN] == self.last)


def _work_in_team(shared: tuple[Setup, RunBlock, Tally], member: int) -> None:
    setup, block, tally = shared
    assert isinstance(setup.method, Samplers)
    while block.signals[STEPS_LEFT]:
        take_steps(setup.rules, setup.method, setup.seeding, setup.observables, setup.sizes, block, tally, member)
        if block.signals[STEPS_LEFT]:
            # The member that holds the others up may need this core.
            time.sleep(1e-5)


def work(setups: Sequence[Setup], piece: Piece) -> Piece:
    """Give a piece one turn."""
    setup, stop = setups[piece.owner], time.monotonic() + piece.turns * TURN
    lone = isinstance(setup.method, Samplers) and setup.blocks == piece.members == 1
    if lone and piece.tally is None:
        piece.block, piece.tally = borrowed(setup.rules, setup.observables, setup.sizes, setup.runs)
    tally = piece.go_on(setup)
    while not piece.done and time.monotonic() < stop:
        piece.go_on(setup)
    if piece.done:
        if lone and piece.block:
            piece.tally, piece.nodes = handed_back(setup.rules, setup.observables, setup.sizes, piece.block, tally)
        piece.block = piece.population = piece.memory = piece.cases = None
    return piece


def carry_out(setups: Sequence[Setup], mapper: Mapper, progress: Progress) -> list[Outcome]:
    """Give every unfinished piece a turn, round after round."""
    pieces = [piece for owner, setup in enumerate(setups) for piece in _cut(setup, owner, mapper)]
    runs = sum(setup.runs for setup in setups)
    for piece in pieces:
        if mapper is on_threads:
            piece.members = _team_size(setups[piece.owner], len(pieces))
        elif mapper is not in_turn:
            piece.turns = _TURNS_AWAY
    while waiting := [place for place, piece in enumerate(pieces) if not piece.done]:
        for place, piece in zip(waiting, mapper(work, setups, [pieces[place] for place in waiting]), strict=True):
            pieces[place] = piece
            progress(sum(each.runs_done for each in pieces) / runs)
    return [_outcome(setup, [piece for piece in pieces if piece.owner == owner]) for owner, setup in enumerate(setups)]


def _outcome(setup: Setup, pieces: Sequence[Piece]) -> Outcome:
    tallies, nodes = [piece.tally for piece in pieces if piece.tally], pieces[0].nodes
    outcome = outcome_of(setup.model, setup.observables, tallies)
    return outcome if nodes is None else among_all(outcome, nodes, int(setup.sizes[-1]))


def room_for(setup: Setup, mapper: Mapper) -> int:
    """How many such setups to carry out together, so that cores are busy and few copies of a large graph are held."""
    return max(1, min(_pieces_for(mapper) // setup.blocks, _ARCS_TOGETHER // (len(setup.rules.receiver) + 1)))


def _cut(setup: Setup, owner: int, mapper: Mapper) -> list[Piece]:
    blocks = setup.blocks
    count = min(blocks, _pieces_for(mapper))
    limits = [min(setup.runs, blocks * place // count * setup.block_size) for place in range(count + 1)]
    return [Piece(first, last, owner=owner) for first, last in pairwise(limits)]


def _team_size(setup: Setup, pieces: int) -> int:
    """Cores that no piece takes are put to use within the steps, if those are long enough."""
    visits = len(setup.rules.receiver) + len(setup.rules.indptr)
    if setup.block_size == 1 or visits * min(setup.runs, LANES) < _WORTH_A_TEAM:
        return 1
    return max(1, min(thread_count() // pieces, _LARGEST_TEAM))


def _pieces_for(mapper: Mapper) -> int:
    """Each piece has its own arrays by node, so there are no more than can work at once."""
    if mapper is in_turn:
        return 1
    return thread_count() if mapper is on_threads else max(thread_count(), _PIECES_FOR_A_CLUSTER)
