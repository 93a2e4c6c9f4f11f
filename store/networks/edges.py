"""Reads relationships as a few long lists."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...analytics.arrays import Column, Ints
from ...analytics.network import pair_codes, places
from ...analytics.parallel import Mapper, in_turn, on_threads
from ..connection.batches import collections, joined, slices, to_column
from ..connection.database import Database, Transaction, reading
from ..connection.names import accessors
from ..records import NetworkRecord, Pulled
from .conditions import Test, test_of

_VALUES_AT_ONCE = 80_000
# One number carries both ends: the source's place in its slice, above the target's internal id.
_SHIFT = 44
_MOST_NODES_AT_ONCE = 2 ** (63 - _SHIFT)


@dataclass(frozen=True, eq=False)
class Relationships:
    """As stored, with any self-loops and repeats. ``columns`` lacks the properties that none of them has."""

    source: Ints
    target: Ints
    columns: Mapping[str, Column] = field(default_factory=dict)
    internal_ids: Ints | None = None


@dataclass(frozen=True, eq=False)
class _Scan:
    read: Callable[..., Sequence[Any]]
    record: NetworkRecord
    nodes: Ints
    keys: Sequence[str]
    test: Test
    derived: Mapping[str, str]
    with_ids: bool = False


def relationships_among(
    reader: Database | Transaction,
    record: NetworkRecord,
    nodes: Ints,
    keys: Sequence[str],
    test: Test,
    derived: Mapping[str, str] | None = None,
    with_ids: bool = False,
) -> Relationships:
    """Those between these internal ids that pass ``test``. Their ends are given as places in ``nodes``.

    ``derived`` has the Cypher for those of ``keys`` that are computed from ``r``.
    """
    scan = _Scan(reading(reader), record, nodes, keys, test, record.derived("r") | dict(derived or {}), with_ids)
    return _scan(scan, on_threads if isinstance(reader, Database) else in_turn)


def relationships_of(transaction: Transaction, pulled: Pulled) -> tuple[Ints, Ints]:
    """The internal id of each relationship behind the pulled edges, and the edge that it stands for."""
    network, record = pulled.network, pulled.record
    # The conditions on a dated network were about its rows.
    test = test_of(record, "r", pulled.subgraph.edges if pulled.subgraph and not record.timing else ())
    found = relationships_among(transaction, record, pulled.internal_ids, (), test, with_ids=True)
    wanted = pair_codes(network.source, network.target, network.directed)
    edges = places(wanted, pair_codes(found.source, found.target, network.directed))
    assert found.internal_ids is not None
    return found.internal_ids[edges >= 0], edges[edges >= 0]


def _scan(scan: _Scan, mapper: Mapper) -> Relationships:
    degree = 1 + scan.record.edges / max(scan.record.nodes, 1)
    size = min(int(_VALUES_AT_ONCE / degree / max(len(scan.keys) - 1, 1)) + 1, _MOST_NODES_AT_ONCE)
    parts = list(mapper(_read_slice, scan, slices(len(scan.nodes), size)))
    source = np.concatenate([part.source for part in parts])
    target = places(scan.nodes, np.concatenate([part.target for part in parts]))
    inside = target >= 0
    columns = {
        key: joined([part.columns.get(key, np.full(len(part.source), None)) for part in parts])[inside]
        for key in scan.keys
        if any(key in part.columns for part in parts)
    }
    ids = [part.internal_ids for part in parts if part.internal_ids is not None]
    return Relationships(source[inside], target[inside], columns, np.concatenate(ids)[inside] if ids else None)


def _read_slice(scan: _Scan, part: slice) -> Relationships:
    def read(columns: list[str]) -> Any:
        ends = [f"collect(i * {2**_SHIFT} + id(b))", "collect(id(r))" if scan.with_ids else "collect(null)"]
        query = (
            "UNWIND range(0, size($sources) - 1) AS i MATCH (a) WHERE id(a) = $sources[i] "
            f"MATCH (a)-[r:{scan.record.any_type}]->(b) WHERE {scan.test.cypher} "
            f"RETURN {', '.join([*ends, *columns])}"
        )
        return scan.read(query, sources=scan.nodes[part].tolist(), keys=list(scan.keys), **scan.test.parameters)[0]

    # A plain collect skips gaps, so a property that no edge has costs no bytes. Only a partial one needs markers.
    packed, ids, *lists = read([f"collect({access})" for access in accessors("r", scan.keys, scan.derived)])
    present = [bool(values) for values in lists]
    if any(0 < len(values) < len(packed) for values in lists):
        packed, ids, *lists = read(collections("r", scan.keys, scan.derived))
    codes = np.array(packed, dtype=np.int64)
    return Relationships(
        source=((codes >> _SHIFT) + part.start).astype(np.int32),
        target=codes & (2**_SHIFT - 1),
        columns={key: to_column(values) for key, values, has in zip(scan.keys, lists, present, strict=True) if has},
        internal_ids=np.array(ids, dtype=np.int64) if scan.with_ids else None,
    )
