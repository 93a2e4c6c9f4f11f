"""Every item's saving in a sampled outbreak, from one dominator tree.

Without a horizon the saving is exact. With one it is a lower bound, since it leaves out those whom a detour
would reach too late. Under replay it is an estimate, as one who is reached later meets others.
"""

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...compiled import kernel
from .dominators import dominator_tree, subtree_spans, subtree_sums
from .doses import dose
from .sampling import FIRST, Reached, World, arrival, fires, forget, nobody, period, sow, spread


@kernel
def margin_sums(world: World, keys: Ints, chosen: Flags) -> tuple[Floats, int]:
    """Each item's margin, added up over these samples; and how many arcs that took."""
    count, arcs = len(world.value), len(world.receiver)
    reached, margins, work = nobody(count), np.zeros(len(chosen)), 0
    indptr = np.zeros(count + 2, dtype=np.int32)
    head, live = np.empty(arcs + count, dtype=np.int32), np.empty(arcs + count, dtype=np.int32)
    held, due, gains = np.empty(arcs, dtype=np.int32), np.empty(arcs), np.zeros(count)
    gains[:] = -1.0
    for key in keys:
        sown, spared = sow(world, key, chosen, reached)
        end = spread(world, key, chosen, reached, FIRST, sown, count + 2)
        # Place 0 is a root with an arc to every seed.
        indptr[1] = sown - 1
        for seed in range(1, sown):
            head[seed - 1] = seed
        blocked, looked = _live_arcs(world, key, chosen, reached, end, indptr, head, live, held, due)
        dominator, order = dominator_tree(indptr[: end + 1], head)
        saved = subtree_sums(dominator, order, world.value[reached.nodes[:end]])
        if world.removes:
            for place in range(1, end):
                margins[reached.nodes[place]] += saved[place]
        else:
            _credit_entries(world, key, reached, sown, indptr, head, live, dominator, order, saved, margins)
        beyond = _credit_chosen(world, key, chosen, reached, end, held[:blocked], due, spared, gains, margins)
        forget(world, reached, FIRST, end)
        work += looked + 10 * end + beyond * arcs // count
    return margins, work


@kernel
def _live_arcs(
    world: World,
    key: int,
    chosen: Flags,
    reached: Reached,
    end: int,
    indptr: Ints,
    head: Ints,
    live: Ints,
    held: Ints,
    due: Floats,
) -> tuple[int, int]:
    """Fill in the graph among the infected, by place; and the arcs that only protection ``held``, with their times."""
    nodes, place, time = reached
    starts, receiver, item, hazard, weakened, recovery, incubation = world[:7]
    discrete, horizon, doses = world.discrete, world.horizon, world.doses
    filled, blocked, looked = indptr[1], 0, 0
    for sender in range(1, end):
        node, now = nodes[sender], time[nodes[sender]]
        span = min(period(key, node, recovery, discrete), horizon - now)
        looked += starts[node + 1] - starts[node]
        for arc in range(starts[node], starts[node + 1]):
            exposed = dose(doses, arc, now, span)
            if not fires(key, arc, exposed * hazard[arc]):
                continue
            other, rate = receiver[arc], hazard[arc]
            if place[other] and chosen[item[arc]]:
                rate = weakened[arc]
                if not fires(key, arc, exposed * rate):
                    continue
            then = arrival(key, arc, rate, other, incubation, discrete, doses, now) if horizon < np.inf else 0.0
            if then <= horizon and place[other]:
                head[filled], live[filled] = place[other], arc
                filled += 1
            elif then <= horizon:
                held[blocked], due[blocked] = arc, then
                blocked += 1
        indptr[sender + 1] = filled
    return blocked, looked


@kernel
def _credit_entries(
    world: World,
    key: int,
    reached: Reached,
    sown: int,
    indptr: Ints,
    head: Ints,
    live: Ints,
    dominator: Ints,
    order: Ints,
    saved: Floats,
    margins: Floats,
) -> None:
    """A node's subtree is saved by an item that stops every arc into it from outside that subtree."""
    first, last = subtree_spans(dominator, order)
    untouched, several = -1, -2
    stopper = np.full(len(order), untouched)
    item, weakened = world.item, world.weakened
    for sender in range(1, len(order)):
        node = reached.nodes[sender]
        span = min(period(key, node, world.recovery, world.discrete), world.horizon - reached.time[node])
        for at in range(indptr[sender], indptr[sender + 1]):
            place, arc = head[at], live[at]
            if stopper[place] != several and not first[place] <= first[sender] < last[place]:
                alone = stopper[place] == untouched or stopper[place] == item[arc]
                exposed = dose(world.doses, arc, reached.time[node], span)
                stopper[place] = item[arc] if alone and not fires(key, arc, exposed * weakened[arc]) else several
    for place in range(sown, len(order)):
        if stopper[place] >= 0:
            margins[stopper[place]] += saved[place]


@kernel
def _credit_chosen(
    world: World,
    key: int,
    chosen: Flags,
    reached: Reached,
    end: int,
    held: Ints,
    due: Floats,
    spared: list[int],
    gains: Floats,
    margins: Floats,
) -> int:
    """Follow the outbreak on past each chosen item that held it. Gives the number of nodes that this visits.

    Many items may guard the same large part. It is measured once, and a search that grows as fast stops early.
    ``gains`` is scratch space by node, below 0 before and after.
    """
    count = len(world.value)
    large, enough = -1.0, max(64, 4 * count // (len(held) + len(spared) + 1))
    visited = 0
    for at in range(len(held) + len(spared)):
        node = int(world.receiver[held[at]]) if at < len(held) else spared[at - len(held)]
        if gains[node] < 0:
            reached.nodes[end], reached.place[node] = node, end
            reached.time[node] = due[at] if at < len(held) else 0.0
            stop = spread(world, key, chosen, reached, end, end + 1, count + 2 if large < 0 else end + enough)
            gains[node] = forget(world, reached, end, stop)
            visited += stop - end
            if stop >= end + enough:
                gains[node] = large = max(large, gains[node])
        elif world.on_nodes:
            continue
        margins[node if world.on_nodes else world.item[held[at]]] += gains[node]
    for arc in held:
        gains[world.receiver[arc]] = -1.0
    for node in spared:
        gains[node] = -1.0
    return visited
