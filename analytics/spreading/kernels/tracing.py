"""Who infected whom, read off one run as it goes."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Flags, Floats, Ints
from ..outcome import Experiment
from .common.rules import BY, CONTACT, EXPOSURE, LAW, stages_of, transmits
from .common.tally import STAGE, STEP
from .continuous.population import LOGGED
from .discrete.samplers import arcs_into
from .pieces import Piece, Setup

Found = tuple[Ints, Ints, Floats]


def traced_events(setup: Setup, piece: Piece) -> Iterator[Found]:
    while not piece.done:
        piece.go_on(setup)
        assert piece.population is not None
        population = piece.population[0]
        sender, receiver, time = population.log[: population.sizes[LOGGED]].T
        yield sender.astype(np.int32), receiver.astype(np.int32), time.copy()
        population.sizes[LOGGED] = 0


def traced_steps(experiment: Experiment, setup: Setup, piece: Piece, random: np.random.Generator) -> Iterator[Found]:
    """The piece's last run. The kernel says only which move took a node, so its sender is drawn here.

    The senders of that step race, each at its hazard ``-log(1 - chance)``. That is the law of the first contact to
    succeed, given that one did. Under a threshold they race at their weights, and new exposures race as equals.
    """
    processes, _ = stages_of(experiment)
    rules, model, contacts = setup.rules, experiment.process.model, experiment.process.contacts
    count, lane = contacts.node_count, piece.last - piece.first - 1
    told = [number for number, move in enumerate(model.transitions) if transmits(model, move)]
    into = arcs_into(contacts)
    seen = np.zeros((len(rules.moves), count), dtype=bool)

    def marked(plane: Ints) -> Flags:
        return ((plane[:count] >> lane) & 1).astype(bool)

    tally = piece.go_on(setup)
    assert piece.block is not None
    while not piece.done:
        stage, now = tally.cursor[STAGE], tally.cursor[STEP] + 1.0
        senders = [marked(piece.block.planes[rules.moves[move, BY]]) for move in told]
        piece.go_on(setup)
        for move, sends in zip(told, senders, strict=True):
            law = rules.moves[move, LAW]
            if law == EXPOSURE:
                sends, seen[move] = sends & ~seen[move], sends | seen[move]
            if not len(moved := np.flatnonzero(marked(piece.block.fired[0, move]))):
                continue
            arcs = into[moved].data
            process = processes[stage]
            weight = process.contacts.weight[arcs]
            speed = np.sign(weight) if law == EXPOSURE else weight * process.rates["infectivity"][contacts.sender[arcs]]
            running = sends[contacts.sender[arcs]] & (speed > 0)
            sender, receiver, speed = contacts.sender[arcs[running]], contacts.receiver[arcs[running]], speed[running]
            if law == CONTACT:
                chance = speed * process.node_rate(model.transitions[move])[receiver]
                speed = -np.log1p(-np.minimum(chance, np.nextafter(1, 0)))
            order = np.lexsort((random.exponential(size=len(speed)) / speed, receiver))
            winners = order[np.diff(receiver[order], prepend=-1) != 0]
            yield sender[winners], receiver[winners], np.full(len(winners), now)
        piece.block.fired[:] = 0
