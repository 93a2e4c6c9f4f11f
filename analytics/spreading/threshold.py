"""Will it spread? The model linearised where everyone is susceptible.

With one infected compartment, ``R`` is the spectral radius of D⁻¹M and the growth rate the largest real eigenvalue
of M − D, where M is the rate matrix and D the diagonal of recoveries (Rapti et al. 2015). With several, as in
SEIR, M holds new infections by node and compartment, and D all spontaneous moves among them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from ..arrays import Flags, Floats, Matrix
from ..errors import InputError
from ..spectral import eigenvalue_shares, leading_eigenvalue
from .model import Model
from .process import Process


def reproduction_number(process: Process) -> float:
    """Below 1 an infection dies out; above 1 it grows in the mean field.

    It is infinite when a node that never recovers lies on a cycle of transmission, and 0 without any cycle.
    Raises InputError for a model that has no threshold.

    >>> from epigraph.analytics.network import Network
    >>> triangle = Network.from_pairs([(0, 1), (1, 2), (0, 2)])
    >>> round(reproduction_number(Process.on(triangle, "sis", susceptibility=0.3, recovery=0.2)), 9)
    3.0
    """
    generation = _next_generation(process)
    return np.inf if generation is None else leading_eigenvalue(generation)


def growth_rate(process: Process) -> float:
    """Early on, infections grow as exp(rate × t), or as (1 + rate)^t in discrete time. NaN if all are protected."""
    linear = _linearised(process)
    free = np.flatnonzero(np.tile(~process.protected, linear.stages))
    if not len(free):
        return np.nan
    return leading_eigenvalue((linear.infections - _by_node(linear.outflow)).tocsr()[free][:, free])


def reproduction_shares(process: Process) -> Floats | None:
    """Each node's share of R, adding up to 1; None when R is 0 or infinite.

    Making a set of nodes 1% less susceptible lowers R by their share of 1%. On a clique, a profile's share is its
    term N·β/δ over R.
    """
    generation = _next_generation(process)
    if generation is None or leading_eigenvalue(generation) == 0:
        return None
    shares: Floats = eigenvalue_shares(generation).reshape(-1, process.node_count).sum(axis=0)
    return shares


def missing_threshold(model: Model) -> str | None:
    """Why the model has no epidemic threshold, or None when it has one."""
    if any(move.law != "contact" for move in model.transitions):
        return "its contacts do not act independently"
    if model.compartments[0] in _stages(model):
        return "nodes turn infected with no contact"
    return None


def _stages(model: Model) -> list[str]:
    """The compartments from which a first infection can lead to more."""
    first = model.compartments[0]
    found = set(model.carriers)
    for _ in model.compartments:
        into = [move for move in model.transitions if move.target in found]
        found |= {move.by or move.source for move in into if move.by is None or move.source == first}
    return [name for name in model.compartments if name in found]


@dataclass(frozen=True, eq=False)
class _Linear:
    """``infections`` is indexed by stage × nodes + node; ``outflow[i]`` is D of node i, stage by stage."""

    stages: int
    infections: Matrix
    outflow: Floats
    leaves: Flags


def _linearised(process: Process) -> _Linear:
    model, count = process.model, process.node_count
    if reason := missing_threshold(model):
        raise InputError(f"the {model.name} model has no epidemic threshold, because {reason}; simulate it instead")
    place = {name: at for at, name in enumerate(_stages(model))}
    blocks: list[list[Matrix]] = [[csr_array((count, count)) for _ in place] for _ in place]
    outflow = np.zeros((count, len(place), len(place)))
    leaves = np.zeros((count, len(place)), dtype=bool)
    # In discrete time a spontaneous move is a chance per step, which enters D just as a rate does.
    for move in model.transitions:
        if move.by in place and move.source == model.compartments[0] and move.target in place:
            row, column = place[move.target], place[move.by]
            blocks[row][column] = (blocks[row][column] + process.rate_matrix(move)).tocsr()
        elif move.by is None and move.source in place:
            rate, source = process.node_rate(move), place[move.source]
            outflow[:, source, source] += rate
            if move.target in place:
                outflow[:, place[move.target], source] -= rate
            else:
                leaves[:, source] |= rate > 0
    return _Linear(len(place), block_array(blocks, format="csr"), outflow, leaves)


def _next_generation(process: Process) -> Matrix | None:
    """M·D⁻¹, or None when an entry on one of its cycles is infinite."""
    linear = _linearised(process)
    trapped = _trapped(linear)
    # A stage that is never left gets a stay of any finite length: only where it leads is then used.
    stays = np.linalg.inv(linear.outflow + trapped[:, :, None] * np.eye(linear.stages)).clip(min=0)
    generation = (linear.infections @ _by_node(stays)).tocsr()
    if trapped.any():
        generation.eliminate_zeros()
        _, label = connected_components(generation, connection="strong")
        rows, columns = (linear.infections @ _by_node(stays * trapped[:, :, None])).nonzero()
        if (label[rows] == label[columns]).any():
            return None
    return generation


def _trapped(linear: _Linear) -> Flags:
    """By node and stage: whether the node, once there, comes back to it for ever."""
    reaches = (linear.outflow != 0) | np.eye(linear.stages, dtype=bool)
    for _ in range(linear.stages.bit_length()):
        reaches = reaches @ reaches
    escapes = reaches & (linear.leaves[:, :, None] | ~reaches.transpose(0, 2, 1))
    return ~np.asarray(escapes.any(axis=1))


def _by_node(blocks: Floats) -> Matrix:
    stages = range(blocks.shape[1])
    return block_array([[diags_array(blocks[:, row, column]) for column in stages] for row in stages], format="csr")
