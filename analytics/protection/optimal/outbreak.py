"""The expected value of all who are ever infected, and every item's margin on it, from sampled graphs."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...parallel import on_threads
from ...spreading.process import Process
from ...spreading.start import Start
from .chain import Chain
from .links import Controls
from .sampling import World, outbreaks
from .savings import margin_sums

# Samples are added up in this many pieces however many threads there are, so that one seed gives one plan.
_PIECES = 8
# Arcs looked at for one set of margins, as a rule and on the largest networks.
_WORK, _WORK_AT_MOST = 2e6, 1.2e7
_FEWEST_SAMPLES, _MOST_SAMPLES = 16, 4096


@dataclass(frozen=True, eq=False)
class SeedChances:
    """By node: its ``chance`` of starting infected, and else of being ``catching``. Then draws from ``pools``.

    A node that may well be immune stands in as one that is so much less susceptible.
    """

    chance: Floats
    catching: Floats
    pools: tuple[Ints, ...]
    draws: tuple[int, ...]

    @classmethod
    def of(cls, process: Process, start: Start) -> "SeedChances":
        model = process.model
        first = model.compartments[0]
        carriers = [model.index(name) for name in model.carriers if name != first]
        fixed = Start(start.state, chances=start.chances).expected(process)
        chance = fixed[:, carriers].sum(axis=1)
        draws = [draw for draw in start.draws if draw.state in carriers]
        pools = tuple(start.candidates(draw, process) for draw in draws)
        catching = np.divide(fixed[:, 0], 1 - chance, out=np.ones(len(chance)), where=chance < 1 - 1e-12).clip(0, 1)
        return cls(chance, catching, pools, tuple(draw.count for draw in draws))

    @property
    def immune(self) -> Flags:
        return np.asarray((self.catching == 0) & (self.chance == 0))

    @property
    def expected(self) -> Floats:
        """Each node's chance of being a seed of either kind."""
        chance = self.chance.copy()
        for pool, count in zip(self.pools, self.draws, strict=True):
            chance[pool] += count / max(len(pool), 1)
        return chance

    def with_at_least(self, seeds: float) -> "SeedChances":
        """With more random seeds, if all together are fewer than this, but no more than 2% of a pool."""
        drawn = sum(self.draws)
        factor = (seeds - self.chance.sum()) / drawn if drawn else 1.0
        pairs = zip(self.pools, self.draws, strict=True)
        draws = tuple(max(count, min(int(count * factor), len(pool) // 50)) for pool, count in pairs)
        return SeedChances(self.chance, self.catching, self.pools, draws)


def world_of(controls: Controls, chain: Chain, seeding: SeedChances, value: Floats, horizon: float) -> World:
    contacts = controls.links.contacts
    rate = chain.rate * seeding.catching[contacts.receiver]
    seeds = np.flatnonzero(seeding.chance)
    return World(
        contacts.indptr,
        contacts.receiver,
        controls.arc_item,
        chain.hazard(rate),
        chain.hazard(controls.kept * rate),
        chain.stay_table(chain.recovery, chain.infectious),
        np.empty((0, 3)) if chain.incubation is None else chain.stay_table(chain.incubation, chain.latent),
        value,
        seeds,
        seeding.chance[seeds],
        np.concatenate([np.empty(0, dtype=np.int64), *seeding.pools]),
        np.cumsum([0, *map(len, seeding.pools)]),
        np.array(seeding.draws, dtype=np.int64),
        chain.discrete,
        float(min(horizon, chain.doses.horizon)),
        controls.on_nodes,
        controls.removes,
        chain.doses,
    )


class OutbreakLandscape:
    """Margins come from fresh samples each time, as many as a fixed amount of work allows.

    The loss comes from ``samples`` others that stay the same, so plans are compared on luck that did not pick them.
    ``affordable`` is how many that work allows when the outbreak reaches everyone. ``care`` multiplies the work.
    """

    def __init__(self, controls: Controls, world: World, coupling: Floats, seed: int, care: float = 1.0) -> None:
        self.controls, self.coupling, self._world = controls, coupling, world
        self.horizon = world.horizon
        self._random = np.random.default_rng(seed)
        self._held_out = self._random.integers(2**63, size=4 * _MOST_SAMPLES)
        self._care, self._losses = care, dict[tuple[int, bytes], float]()
        self.affordable = self.samples = self._last = _affordable((len(world.receiver) + 10 * len(world.value)) / care)

    @property
    def plenty(self) -> int:
        """How many samples to compare plans on: more where outbreaks are small, but one of the plans may let it out."""
        return 2 * min(self._last, 4 * self.affordable)

    def infected(self, chosen: Flags) -> Floats:
        """Each node's chance of ever being infected."""
        keys = self._held_out[: self.samples]
        pieces = on_threads(_outbreaks, (self._possible(chosen), chosen), np.array_split(keys, _PIECES))
        return sum(pieces, np.zeros(len(self._world.value))) / len(keys)

    def loss(self, chosen: Flags) -> float:
        if (key := (self.samples, np.packbits(chosen).tobytes())) not in self._losses:
            self._losses[key] = float(self._world.value @ self.infected(chosen))
        return self._losses[key]

    def suit(self, plans: list[Flags]) -> None:
        """Take as many samples as can be afforded of outbreaks under these plans."""
        self.samples = self.affordable
        self.samples = max(self.enough_for(max(map(self.infected, plans), key=np.sum)), 2 * self.affordable)

    def enough_for(self, infected: Floats) -> int:
        """How many samples the usual work buys when each node is infected with this chance."""
        return _affordable((float(infected @ (np.diff(self._world.indptr) + 10)) + 100) / self._care)

    def margins(self, chosen: Flags) -> Floats:
        keys, shared = self._random.integers(2**63, size=_MOST_SAMPLES), (self._possible(chosen), chosen)
        total, work, done, wanted = np.zeros(len(chosen)), 0, 0, min(self.affordable, _FEWEST_SAMPLES)
        # The first few samples tell what one costs under this plan.
        while done < wanted:
            batch = keys[done : wanted if done > _FEWEST_SAMPLES else min(wanted, 8 * _FEWEST_SAMPLES)]
            for sums, arcs in on_threads(_margins, shared, np.array_split(batch, _PIECES)):
                total, work = total + sums, work + arcs
            done += len(batch)
            wanted = _affordable((work / done + 300) / self._care)
            if wanted < 1.25 * done:
                break
        self._last = done
        return total / done

    def _possible(self, chosen: Flags) -> World:
        """No draw asks for more seeds than its pool has left."""
        world = self._world
        if not world.removes:
            return world
        free = np.append(0, np.cumsum(~chosen[world.pool]))[world.pools]
        return world._replace(draws=np.minimum(world.draws, np.diff(free)))


def _affordable(work_each: float) -> int:
    """On a network of millions of arcs even the fewest samples are too many, and message passing leads."""
    fewest = np.clip(_WORK_AT_MOST / work_each, 4, _FEWEST_SAMPLES)
    return int(np.clip(_WORK / work_each, fewest, _MOST_SAMPLES))


def _outbreaks(shared: tuple[World, Flags], keys: Ints) -> Floats:
    return outbreaks(shared[0], keys, shared[1])


def _margins(shared: tuple[World, Flags], keys: Ints) -> tuple[Floats, int]:
    return margin_sums(shared[0], keys, shared[1])
