"""How each move is drawn in discrete time. The choice rests on the rates of a stage, never on a model's name.

It takes no notice of who is protected, so plans that differ only in that share their random numbers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Flags, Floats, Ints
from ..outcome import Experiment
from .rules import BY, CONTACT, DRAW, EXPOSURE, LAW, SOURCE, SPONTANEOUS, THRESHOLD, Rules, leads_to, plain, stages_of
from .sending import MOST_POINTS, stretch_table

ALONE, TRY_ALL, SCATTER, LEAP, PRESS, EXPOSE = range(6)
# The chances up to which skipping failures is quicker than trying every arc.
_SCATTER_UP_TO, _LEAP_UP_TO = 0.04, 0.04
# A higher ceiling is as exact, and this one keeps its reciprocal finite.
_LOWEST_CEILING = 1e-30


class Ways(NamedTuple):
    """By stage and move, unless said otherwise."""

    way: Ints
    once: Flags  # a sender sends in one step of a run at most, so its numbers need not depend on which
    ceiling: Floats
    bits: Ints
    table: Floats
    sender: NDArray[np.uint32]  # by arc
    zeros: Floats  # by node
    totals: Floats  # by stage and node: all that can press on it; no nodes without a threshold move
    curves: Floats  # by stage: the exposure curve


def ways_of(experiment: Experiment, rules: Rules) -> Ways:
    processes, _ = stages_of(experiment)
    contacts, moves, shape = experiment.process.contacts, rules.moves.tolist(), rules.highest.shape
    count, returns = contacts.node_count, leads_to(experiment.process.model).diagonal()
    longest = max(len(process.exposure_curve) for process in processes)
    ways = Ways(
        way=np.zeros(shape, dtype=np.int64),
        once=np.zeros(shape, dtype=bool),
        ceiling=np.zeros(shape),
        bits=np.zeros(shape, dtype=np.int64),
        table=np.zeros((*shape, MOST_POINTS)),
        sender=plain(contacts.sender, np.int32).view(np.uint32),
        zeros=np.zeros(count),
        totals=np.zeros((shape[0], count if THRESHOLD in rules.moves[:, LAW] else 0)),
        curves=np.zeros((shape[0], longest)),
    )
    heaviest = rules.weights.max(axis=1, initial=0.0)[rules.weight_row] * rules.sending.max(axis=1, initial=0.0)
    for stage, process in enumerate(processes):
        for number, move in enumerate(moves):
            place = stage, number
            if move[LAW] == THRESHOLD:
                ways.way[place], ways.once[place] = PRESS, True
                amounts = rules.sending[stage][contacts.sender] * process.contacts.weight
                ways.totals[stage] = np.bincount(contacts.receiver, amounts, count)
            elif move[LAW] == EXPOSURE:
                ways.way[place], ways.once[place] = EXPOSE, True
                ways.curves[stage] = np.pad(process.exposure_curve, (0, longest - len(process.exposure_curve)), "edge")
            elif move[LAW] == CONTACT:
                shared = [other for other, row in enumerate(moves) if row[DRAW] == move[DRAW]]
                exits = [other for other, row in enumerate(moves) if (row[LAW], row[SOURCE]) == (SPONTANEOUS, move[BY])]
                once = bool(exits) and not returns[move[BY]] and rules.high[stage, exits[-1]].min(initial=1.0) >= 1
                ceiling = max(float(heaviest[stage] * rules.highest[stage, shared[-1]]), _LOWEST_CEILING)
                ways.way[place], ways.once[place], ways.ceiling[place] = TRY_ALL, once, ceiling
                if once and ceiling <= _LEAP_UP_TO:
                    ways.way[place] = LEAP
                elif ceiling <= _SCATTER_UP_TO:
                    ways.way[place] = SCATTER
                    ways.bits[place], ways.table[place] = stretch_table(ceiling)
    return ways
