"""The network in memory: what loaders make, the store saves and pulls, and every analysis reads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from .arrays import Column, Flags, Floats, Ints, Matrix, Texts
from .errors import InputError, listed, suggestion


@dataclass(frozen=True, eq=False)
class Network:
    """A simple graph as parallel arrays. Nodes are known by position inside, and by text id outside.

    Edge ``e`` joins ``source[e]`` to ``target[e]``; things spread in that direction, or both ways when the network
    is undirected. There are no self-loops and no repeats, and an undirected pair appears once. ``weight`` and
    ``sign`` (+1 friendly, -1 hostile) are None when the network has none.

    >>> Network.from_pairs([(0, 1), (1, 2)]).degree.tolist()
    [1, 2, 1]
    """

    ids: Texts
    source: Ints
    target: Ints
    directed: bool = False
    weight: Floats | None = None
    sign: Ints | None = None
    node_properties: Mapping[str, Column] = field(default_factory=dict)
    edge_properties: Mapping[str, Column] = field(default_factory=dict)

    @classmethod
    def from_pairs(
        cls,
        pairs: ArrayLike,
        nodes: int | None = None,
        *,
        directed: bool = False,
        weight: ArrayLike | None = None,
        sign: ArrayLike | None = None,
    ) -> "Network":
        """Build from distinct pairs of positions. The ids are "0", "1", and so on."""
        ends = np.asarray(pairs, dtype=np.int32).reshape(-1, 2)
        count = int(ends.max(initial=-1)) + 1 if nodes is None else nodes
        return cls(
            ids=np.array([str(node) for node in range(count)], dtype=object),
            source=ends[:, 0].copy(),
            target=ends[:, 1].copy(),
            directed=directed,
            weight=None if weight is None else np.asarray(weight, dtype=np.float64),
            sign=None if sign is None else np.asarray(sign, dtype=np.int8),
        )

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        return len(self.source)

    @cached_property
    def adjacency(self) -> Matrix:
        """The 0/1 matrix, with ``A[u, v] = 1`` for an edge from u to v. Weights and signs are ignored."""
        sender, receiver, _ = self.arcs()
        return csr_array((np.ones(len(sender)), (sender, receiver)), shape=(self.node_count, self.node_count))

    @cached_property
    def degree(self) -> Ints:
        """Edges at each node, of any sign; in a directed network, those that leave it."""
        leaving = np.bincount(self.source, minlength=self.node_count)
        return leaving if self.directed else leaving + np.bincount(self.target, minlength=self.node_count)

    def arcs(self) -> tuple[Ints, Ints, Ints]:
        """Sender, receiver and edge of every way to pass: the edges as stored, then reversed if undirected."""
        edge = np.arange(self.edge_count, dtype=np.int32)
        if self.directed:
            return self.source, self.target, edge
        return np.concatenate([self.source, self.target]), np.concatenate([self.target, self.source]), np.tile(edge, 2)

    @cached_property
    def _position(self) -> dict[str, int]:
        return {node: position for position, node in enumerate(self.ids.tolist())}

    def positions(self, ids: Iterable[str]) -> Ints:
        """Where the given ids stand. Raises InputError, naming those that no node has."""
        wanted = list(ids)
        if unknown := [node for node in wanted if node not in self._position]:
            raise InputError(f"no node has the id {listed(unknown)}")
        return np.array([self._position[node] for node in wanted], dtype=np.int32)

    def node_column(self, name: str) -> Column:
        """A node property, or the ids under the name ``id``."""
        return _column({**self.node_properties, "id": self.ids}, name, "node")

    def edge_column(self, name: str) -> Column:
        """An edge property, ``weight`` and ``sign`` included."""
        own = {key: values for key, values in (("weight", self.weight), ("sign", self.sign)) if values is not None}
        return _column({**self.edge_properties, **own}, name, "edge")

    def node_numbers(self, name: str, among: Flags | slice = slice(None)) -> Floats:
        """A property of all nodes or some, as numbers. Raises InputError, naming a node, unless all are finite."""
        column = self.node_column(name)[among]
        if (bad := _first_non_number(column)) is not None:
            raise InputError(f"node {self.ids[among][bad]!r} has {_instead_of_number(column[bad])} for {name!r}")
        return column.astype(np.float64)

    def edge_numbers(self, name: str) -> Floats:
        """An edge property as numbers. Raises InputError, naming an edge, unless every edge has a finite one."""
        column = self.edge_column(name)
        if (bad := _first_non_number(column)) is not None:
            ends = f"{self.ids[self.source[bad]]!r} to {self.ids[self.target[bad]]!r}"
            raise InputError(f"the edge from {ends} has {_instead_of_number(column[bad])} for {name!r}")
        return column.astype(np.float64)

    def with_edges(self, keep: Flags | Ints) -> "Network":
        """The same nodes with only these edges, in the order given."""
        return replace(
            self,
            source=self.source[keep],
            target=self.target[keep],
            weight=None if self.weight is None else self.weight[keep],
            sign=None if self.sign is None else self.sign[keep],
            edge_properties={name: values[keep] for name, values in self.edge_properties.items()},
        )

    def with_nodes(self, keep: Flags | Ints) -> "Network":
        """Only these nodes, in the order given, with the edges among them in their old order."""
        kept = np.arange(self.node_count)[keep]
        position = np.full(self.node_count, -1, dtype=np.int32)
        position[kept] = np.arange(len(kept))
        moved = replace(
            self,
            ids=self.ids[kept],
            source=position[self.source],
            target=position[self.target],
            node_properties={name: values[kept] for name, values in self.node_properties.items()},
        )
        return moved.with_edges((moved.source >= 0) & (moved.target >= 0))

    def friendly(self) -> "Network":
        """Without the hostile edges, which carry nothing."""
        return self if self.sign is None else self.with_edges(self.sign > 0)

    def edge_order(self) -> Ints:
        """The order that sorts edges by their ends, whichever way round an undirected pair is stored."""
        return np.argsort(pair_codes(self.source, self.target, self.directed))

    def in_id_order(self) -> "Network":
        """Nodes in :func:`id_order` and edges in :meth:`edge_order`.

        Analyses get their network in this form, so a seed or a tie never depends on how it was stored.
        """
        renumbered = self.with_nodes(id_order(self.ids.tolist()))
        return renumbered.with_edges(renumbered.edge_order())


def id_order(ids: Sequence[str]) -> Ints:
    """The order that sorts ids: whole numbers by value first, then all other text by code point.

    >>> id_order(["10", "b", "9", "007", "7"]).tolist()
    [3, 4, 2, 0, 1]
    """
    digits, lengths = "".join(ids), np.fromiter(map(len, ids), np.int64, len(ids))
    if digits.isascii() and digits.isdigit() and lengths.min() > 0 and lengths.max() < 19:
        values = np.fromiter(map(int, ids), np.int64, len(ids))
        # Of equal numbers, leading zeros sort first, but "0" comes before "00".
        return np.lexsort((np.where(values, -lengths, lengths), values)).astype(np.int32)

    def key(node: str) -> tuple[int, int, str, str]:
        if node.isascii() and node.isdigit():
            digits = node.lstrip("0")
            return 0, len(digits), digits, node
        return 1, 0, "", node

    keys = [key(node) for node in ids]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int32)


def pair_codes(source: Ints, target: Ints, directed: bool) -> Ints:
    """One number for each edge, which sorts as its ends do and ignores which way an undirected pair is stored."""
    if not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return source.astype(np.int64) << 32 | target


def places(known: Ints, values: Ints) -> Ints:
    """Where each value stands among the distinct numbers ``known``; -1 for a stranger."""
    if not len(known):
        return np.full(len(values), -1, dtype=np.int32)
    low, width = known.min(), int(np.ptp(known)) + 1
    if width <= 8 * (len(known) + len(values)):
        table = np.full(width + 2, -1, dtype=np.int32)
        table[known - low + 1] = np.arange(len(known))
        found: Ints = table.take(values - low + 1, mode="clip")
        return found
    order = np.argsort(known).astype(np.int32)
    nearest = order.take(np.searchsorted(known, values, sorter=order), mode="clip")
    return np.where(known[nearest] == values, nearest, np.int32(-1))


def _column(columns: Mapping[str, Column], name: str, owner: str) -> Column:
    if name not in columns:
        raise InputError(f"no {owner} has the property {name!r}; {suggestion(name, columns)}")
    return columns[name]


def _first_non_number(column: Column) -> int | None:
    if column.dtype == object:
        good = np.array([isinstance(value, int | float) and np.isfinite(float(value)) for value in column], dtype=bool)
    else:
        good = np.isfinite(column)
    return None if good.all() else int(np.argmin(good))


def _instead_of_number(value: object) -> str:
    if value is None or value != value:
        return "no value"
    return f"{value!r}, which is not a number," if isinstance(value, str) else f"{value}, which is not a finite number,"
