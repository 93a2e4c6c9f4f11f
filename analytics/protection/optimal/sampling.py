"""Outbreaks on sampled graphs.

A sample draws one infectious period for each node and one waiting time for each arc. An arc is live when it fires
within its sender's period, and the outbreak is all that live arcs reach from the seeds by the horizon. Every draw
is a hash of the sample's key and of what is drawn, so no graph is stored and all plans meet the same luck.
Under replay the waiting time is spent on dated tries, so which arcs are live depends on when their sender fell ill.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...compiled import inlined, kernel
from ...spreading.kernels.common.chance import keyed
from ...spreading.kernels.common.native import at
from ...spreading.kernels.timed.draws import stay_draw
from ...spreading.stays import MEMORYLESS
from .doses import Doses, dose, dosed_at

_ARC, _PERIOD, _LATENCY, _SEED, _DRAW = range(5)
# The place of the first seed.
FIRST = 1


class World(NamedTuple):
    """Arcs are those of the contacts. Each has a ``hazard``, or a ``weakened`` one when its ``item`` is chosen.

    ``recovery`` and ``incubation`` have a row for each node: a hazard, or 1 over a mean, and the stay's law and shape.
    Each of ``seeds`` starts infected with its ``chance``, as do ``draws[d]`` nodes of ``pool[pools[d]:pools[d + 1]]``.
    With ``removes`` a chosen node is never a seed.
    """

    indptr: Ints
    receiver: Ints
    item: Ints
    hazard: Floats
    weakened: Floats
    recovery: Floats
    incubation: Floats
    value: Floats
    seeds: Ints
    chance: Floats
    pool: Ints
    pools: Ints
    draws: Ints
    discrete: bool
    horizon: float
    on_nodes: bool
    removes: bool
    doses: Doses


class Reached(NamedTuple):
    """``nodes`` lists the infected from place 1 on. ``place`` (0 for the others) and ``time`` are by node."""

    nodes: Ints
    place: Ints
    time: Floats


@inlined
def _uniform(key: int, kind: int, index: int) -> float:
    """From 0 up to 1, by SplitMix64's finaliser."""
    bits = np.uint64(key) + np.uint64(index * 8 + kind) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def _wait(luck: float, hazard: float, discrete: bool) -> float:
    wait: float = -np.log1p(-luck) / hazard
    return max(1.0, np.ceil(wait)) if discrete else wait


@inlined
def _stay(luck: float, node: int, stays: Floats, discrete: bool) -> float:
    if stays[node, 1] == MEMORYLESS:
        return _wait(luck, stays[node, 0], discrete)
    length: float = stay_draw(keyed(int(luck * 2.0**53), 1), int(stays[node, 1]), stays[node, 2], 0.0) / stays[node, 0]
    return max(1.0, np.floor(length + 0.5 + 1e-9)) if discrete else length


@inlined
def period(key: int, node: int, recovery: Floats, discrete: bool) -> float:
    return _stay(_uniform(key, _PERIOD, node), node, recovery, discrete)


@inlined
def _surely_fails(luck: float, exposure: float) -> bool:
    return luck * (2 + exposure) > 2 * exposure


@inlined
def fires(key: int, arc: int, exposure: float) -> bool:
    """With chance 1 − exp(−exposure). Two rational bounds settle nearly every draw without a logarithm."""
    luck = _uniform(key, _ARC, arc)
    if _surely_fails(luck, exposure):
        return False
    return bool(luck < (1 - luck) * exposure * (1 + exposure / 2) or -np.log1p(-luck) < exposure)


@inlined
def delay(key: int, arc: int, hazard: float, receiver: int, incubation: Floats, discrete: bool) -> float:
    """From when an arc's sender turns infectious to when its receiver does."""
    wait = _wait(_uniform(key, _ARC, arc), hazard, discrete)
    return wait + _stay(_uniform(key, _LATENCY, receiver), receiver, incubation, discrete) if len(incubation) else wait


@inlined
def arrival(
    key: int, arc: int, hazard: float, receiver: int, incubation: Floats, discrete: bool, doses: Doses, now: float
) -> float:
    """When a live arc's receiver turns infectious, if its sender did at ``now``."""
    if not len(doses.first):
        return now + delay(key, arc, hazard, receiver, incubation, discrete)
    then = dosed_at(doses, arc, now, -np.log1p(-_uniform(key, _ARC, arc)) / hazard)
    return then + _stay(_uniform(key, _LATENCY, receiver), receiver, incubation, discrete) if len(incubation) else then


@kernel
def nobody(count: int) -> Reached:
    return Reached(np.zeros(count + 2, dtype=np.int32), np.zeros(count, dtype=np.int32), np.zeros(count))


@kernel
def sow(world: World, key: int, chosen: Flags, reached: Reached) -> tuple[int, list[int]]:
    """Infect the seeds. Gives the next free place, and the nodes that only their protection kept from being seeds."""
    nodes, place, time = reached
    end, spared, turn = 1, [0][:0], 0
    # The draws come first, while their pools are sure to hold enough.
    for draw, wanted in enumerate(world.draws):
        pool, last = world.pool[world.pools[draw] : world.pools[draw + 1]], end + wanted
        while end < last:
            turn += 1
            node = pool[int(_uniform(key, _DRAW, turn) * len(pool))]
            if world.removes and chosen[node]:
                spared.append(node)
            elif not place[node]:
                nodes[end], place[node], time[node] = node, end, 0.0
                end += 1
    for seed, node in enumerate(world.seeds):
        if not place[node] and _uniform(key, _SEED, node) < world.chance[seed]:
            if world.removes and chosen[node]:
                spared.append(node)
            else:
                nodes[end], place[node], time[node] = node, end, 0.0
                end += 1
    return end, spared


@kernel
def _flood(world: World, key: int, chosen: Flags, reached: Reached, first: int, end: int, most: int) -> int:
    """As :func:`spread` on a static network, but in any order, so the times are upper bounds.

    Whoever is in time by these is in time. At the first who is not, it stops and gives the next free place, negated.
    """
    nodes, place, time = reached
    indptr, receiver, item, hazard, weakened, recovery, incubation = world[:7]
    discrete, horizon = world.discrete, world.horizon
    while first < end < most:
        node, first = nodes[first], first + 1
        span, listed = period(key, node, recovery, discrete), end
        # The arcs that may fire are listed in the free places, without branches: a wrong guess costs more than a draw.
        for arc in range(indptr[node], indptr[node + 1]):
            nodes[at(listed)] = arc
            idle = _surely_fails(_uniform(key, _ARC, arc), span * hazard[at(arc)])
            listed += (place[at(receiver[at(arc)])] | idle) == 0
        for candidate in range(end, listed):
            arc = nodes[candidate]
            other = receiver[arc]
            rate = weakened[arc] if chosen[item[arc]] else hazard[arc]
            if fires(key, arc, span * rate):
                then = time[node] + delay(key, arc, rate, other, incubation, discrete) if horizon < np.inf else 0.0
                if then > horizon:
                    return -end
                nodes[end], place[other], time[other] = other, end, then
                end += 1
    return end


@kernel
def spread(world: World, key: int, chosen: Flags, reached: Reached, first: int, end: int, most: int) -> int:
    """Go on from the nodes in places ``first`` up to ``end``, until place ``most``. Gives the next free place.

    Without a horizon any order will do. With one this is Dijkstra's algorithm.
    """
    nodes, place, time = reached
    indptr, receiver, item, hazard, weakened, recovery, incubation = world[:7]
    discrete, horizon, doses = world.discrete, world.horizon, world.doses
    if horizon == np.inf:
        return _flood(world, key, chosen, reached, first, end, most)
    queue = [(time[node], node) for node in nodes[first:end]]
    while queue and end < most:
        now, node = heapq.heappop(queue)
        if now > time[node]:
            continue
        span = min(period(key, node, recovery, discrete), horizon - now)
        for arc in range(indptr[node], indptr[node + 1]):
            other = receiver[arc]
            if place[other] and (place[other] < first or time[other] <= now):
                continue
            rate = weakened[arc] if chosen[item[arc]] else hazard[arc]
            if fires(key, arc, dose(doses, arc, now, span) * rate):
                then = arrival(key, arc, rate, other, incubation, discrete, doses, now)
                if then <= horizon and (not place[other] or then < time[other]):
                    if not place[other]:
                        nodes[end], place[other] = other, end
                        end += 1
                    time[other] = then
                    heapq.heappush(queue, (then, other))
    return end


@kernel
def forget(world: World, reached: Reached, first: int, end: int) -> float:
    """Clear these places, and give the value that was in them."""
    total, place, value = 0.0, reached.place, world.value
    for node in reached.nodes[first:end]:
        place[node] = 0
        total += value[node]
    return total


@kernel
def outbreaks(world: World, keys: Ints, chosen: Flags) -> Floats:
    """In how many of these samples each node is infected."""
    count = len(world.value)
    reached, times = nobody(count), np.zeros(count)
    # Most outbreaks end well before the horizon and need no order. Once two more have not than have, stop trying.
    hope = 0 if len(world.doses.first) else 2
    for key in keys:
        sown = sow(world, key, chosen, reached)[0]
        end = _flood(world, key, chosen, reached, FIRST, sown, count + 2) if hope else -sown
        if hope:
            hope += 1 if end > 0 else -1
        if end < 0:
            forget(world, reached, sown, -end)
            end = spread(world, key, chosen, reached, FIRST, sown, count + 2)
        for node in reached.nodes[1:end]:
            times[node] += 1
        forget(world, reached, FIRST, end)
    return times
