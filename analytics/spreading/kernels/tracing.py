"""Who infected whom, read off one run as it goes."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from ...arrays import Flags, Floats, Ints
from ..outcome import Experiment
from .events import LOGGED
from .pieces import Piece, Setup
from .rules import BEFORE, BY, CONTACT, EXPOSURE, LAW, NONE, transmits
from .tally import STAGE, STEP

Found = tuple[Ints, Ints, Floats]


def traced_events(setup: Setup, piece: Piece) -> Iterator[Found]:
    while not piece.done:
        piece.go_on(setup)
        assert piece.crowd is not None
        crowd = piece.crowd[0]
        sender, receiver, time = crowd.log[: crowd.sizes[LOGGED]].T
        yield sender.astype(np.int32), receiver.astype(np.int32), time.copy()
        crowd.sizes[LOGGED] = 0


def traced_steps(experiment: Experiment, setup: Setup, piece: Piece, random: np.random.Generator) -> Iterator[Found]:
    """The piece's last run. The kernel says only which move took a node, so its sender is drawn here.

    The senders of that step race, each at its hazard ``-log(1 - chance)``. That is the law of the first contact to
    succeed, given that one did. Under a threshold they race at their weights, and new exposures race as equals.
    """
    rules, model, contacts = setup.rules, experiment.process.model, experiment.process.contacts
    count, lane = contacts.node_count, piece.last - piece.first - 1
    told = [number for number, move in enumerate(model.transitions) if transmits(model, move)]
    arcs_into = csr_array((np.arange(len(contacts.receiver)), contacts.receiver, contacts.indptr), (count, count))
    arcs_into = arcs_into.T.tocsr()
    seen = np.zeros((len(rules.moves), count), dtype=bool)

    def marked(plane: Ints) -> Flags:
        return (plane[:count] >> lane) & 1 != 0

    tally = piece.go_on(setup)
    assert piece.board is not None
    while not piece.done:
        stage, now = tally.cursor[STAGE], tally.cursor[STEP] + 1.0
        senders = [marked(piece.board.planes[rules.moves[move, BY]]) for move in told]
        piece.go_on(setup)
        for move, sends in zip(told, senders, strict=True):
            law = rules.moves[move, LAW]
            if law == EXPOSURE:
                sends, seen[move] = sends & ~seen[move], sends | seen[move]
            if not len(moved := np.flatnonzero(marked(piece.board.fired[move]))):
                continue
            arcs = arcs_into[moved].data
            weight = rules.weights[rules.weight_row[stage], arcs]
            speed = (weight > 0) * 1.0 if law == EXPOSURE else weight * rules.sending[stage, contacts.sender[arcs]]
            running = sends[contacts.sender[arcs]] & (speed > 0)
            sender, receiver, speed = contacts.sender[arcs[running]], contacts.receiver[arcs[running]], speed[running]
            if law == CONTACT:
                chance = speed * _own_rate(setup, stage, move, receiver)
                speed = -np.log1p(-np.minimum(chance, np.nextafter(1, 0)))
            order = np.lexsort((random.exponential(size=len(speed)) / speed, receiver))
            winners = order[np.diff(receiver[order], prepend=-1) != 0]
            yield sender[winners], receiver[winners], np.full(len(winners), now)
        piece.board.fired[:] = 0


def _own_rate(setup: Setup, stage: int, move: int, nodes: Ints) -> Floats:
    high, before = setup.rules.high[stage], setup.rules.moves[move, BEFORE]
    rate: Floats = high[move, nodes] - (0 if before == NONE else high[before, nodes])
    return rate
