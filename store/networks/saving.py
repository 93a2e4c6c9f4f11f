"""Loads a network under a hidden label, then swaps it in with one transaction."""

import uuid
from collections.abc import Mapping
from contextlib import nullcontext
from itertools import pairwise
from typing import Any

import numpy as np

from ...analytics.errors import ConflictError, InputError, LimitError
from ...analytics.network import Network
from ...analytics.parallel import Progress
from ...analytics.remedies import remedy
from ...analytics.temporal.contacts import DatedContacts
from ..connection.database import Database, Transaction, value_of
from ..connection.names import check_network_name, check_property_key, quoted
from ..connection.schema import rebuilt_index
from ..records import NetworkRecord
from ..runs.fingerprint import edge_digest
from . import catalog
from .creating import create_edges, create_nodes
from .dropping import discard
from .rows import check_rows, create_rows, timing_of
from .staging import Stage, staged
from .tidying import check_weight_and_sign

LONGEST_ID = 2000  # Characters, so that any id fits Neo4j's index.
_STORABLE = (str, int, float, type(None), np.integer, np.floating, np.bool_)
INDEXED_FROM = 10_000  # Nodes. Fewer are scanned in a moment.


def check_name(database: Database, name: str, replace: bool) -> None:
    check_network_name(name)
    database.transact(lambda transaction: _claim(transaction, name, replace))


def save(
    database: Database,
    name: str,
    network: Network,
    contacts: DatedContacts | None,
    replace: bool,
    source: Mapping[str, Any],
    progress: Progress,
) -> NetworkRecord:
    check_name(database, name, replace)
    check_storable(network, contacts)
    record = NetworkRecord(
        name=name,
        token=uuid.uuid4().hex,
        directed=bool(network.directed),
        label=name,
        nodes=network.node_count,
        edges=network.edge_count,
        created=catalog.now(),
        source=source,
        weighted=network.weight is not None,
        signed=network.sign is not None,
        timing=None if contacts is None else timing_of(contacts),
        digests=(edge_digest(network),) if contacts is None and can_double(network) else (),
    )
    edges = 0.85 * network.edge_count / max(network.edge_count + (contacts.row_count if contacts else 0), 1)
    with staged(database) as stage:
        internal = create_nodes(stage, network, lambda share: progress(0.1 * share))
        create_edges(stage, network, internal, lambda share: progress(0.1 + edges * share))
        if contacts and record.timing:
            create_rows(
                stage,
                record.timing,
                network,
                contacts,
                internal,
                lambda share: progress(0.1 + edges + (0.85 - edges) * share),
            )
        with rebuilt_index(database, name) if network.node_count >= INDEXED_FROM else nullcontext():
            stage.transact(lambda transaction: _swap(transaction, stage, record, replace))
    return record


def check_replacing(old: NetworkRecord | None, replace: bool) -> None:
    if old is not None and not replace:
        raise ConflictError(
            f"the network {old.name!r} exists; replace it with {remedy(replace=True)}, or choose another name"
        )


def _claim(transaction: Transaction, name: str, replace: bool) -> NetworkRecord | None:
    old = catalog.lock(transaction, name)
    check_replacing(old, replace)
    if (old is None or old.attached) and value_of(transaction, f"MATCH (n:{quoted(name)}) RETURN true LIMIT 1"):
        raise ConflictError(
            f"the database has nodes labelled {name!r} that Epigraph did not load; choose another name, or attach them"
        )
    return old


def can_double(network: Network) -> bool:
    """Whether its edges hold anything that appending them again could add to."""
    return network.weight is not None or bool(network.edge_properties)


def check_storable(network: Network, contacts: DatedContacts | None) -> None:
    """Raise whatever :func:`save` would raise about the content. It needs no database."""
    ids = network.ids.tolist()
    if not ids:
        raise InputError("the network has no nodes")
    if len(longest := max(ids, key=len)) > LONGEST_ID:
        raise LimitError(f"the id that starts {longest[:40]!r} is longer than {LONGEST_ID:,} characters")
    if len(set(ids)) < len(ids):
        raise InputError(f"two nodes have the id {next(a for a, b in pairwise(sorted(ids)) if a == b)!r}")
    check_weight_and_sign(network)
    if contacts is not None:
        check_rows(network, contacts)
    for owner, columns, taken in (
        ("a node", network.node_properties, ("id",)),
        ("an edge", network.edge_properties, ("weight", "sign")),
        ("a row's", contacts.properties if contacts else {}, ("time", "end", "weight", "sign")),
    ):
        for key, column in columns.items():
            check_property_key(key)
            if key in taken:
                raise InputError(f"{key!r} cannot name {owner} property, because Epigraph uses it; rename the column")
            for kind in set(map(type, column)) if column.dtype == object else {column.dtype.type}:
                if not issubclass(kind, _STORABLE):
                    raise InputError(f"the property {key!r} holds a {kind.__name__}; use text, numbers or booleans")


def _swap(transaction: Transaction, stage: Stage, record: NetworkRecord, replace: bool) -> None:
    old = _claim(transaction, record.name, replace)
    arriving = value_of(transaction, f"MATCH (n:{stage.label}) RETURN collect(id(n))")
    edges = value_of(transaction, f"MATCH (:{stage.label})-[r]->() RETURN count(r)")
    if (len(arriving), edges) != (record.nodes, record.edges + (record.timing.rows if record.timing else 0)):
        raise ConflictError("the network was edited while it was loading, so nothing was changed")
    if old is not None:
        discard(transaction, old, stage)
    stage.reveal(transaction, arriving, record.label)
    catalog.create(transaction, record)
    stage.database.before_change(transaction)
