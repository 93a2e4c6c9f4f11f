"""Merges new edges into the stored ones, touching only their own pairs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...analytics.arrays import Column, Flags, Ints
from ...analytics.merging import Merging, merged_edges
from ...analytics.network import Network, pair_codes, places
from ...analytics.parallel import Progress, silent
from ...analytics.temporal.contacts import DatedContacts
from ..connection.batches import assignments, collections, joined, slices, to_column, to_list
from ..connection.database import Transaction, value_of
from ..records import NetworkRecord
from .conditions import Test
from .creating import InPlace, create_edges
from .rows import read_rows
from .tidying import with_weight_and_sign

_PAIRS_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class Growth:
    """An append under way. For each node of the file, its ``internal`` id and whether it ``is_new``."""

    transaction: Transaction
    record: NetworkRecord
    internal: Ints
    is_new: Flags
    notes: list[str]


def add_edges(growth: Growth, new: Network, merging: Merging, progress: Progress) -> tuple[int, int]:
    """Gives the numbers of edges that were created and altered.

    A stored edge merges with a new one as two rows would, since sums, extremes and firsts can be taken in parts.
    """
    stored, ids = _stored(growth, new)
    both = _stacked(stored, new)
    return _write(growth, stored, ids, merged_edges(both, replace(merging, mirrored=())), progress)


def rewrite_edges(growth: Growth, edges: Network) -> None:
    """Give the stored edges of these pairs these values."""
    stored, ids = _stored(growth, edges)
    _write(growth, stored, ids, edges.with_edges(_places(stored, edges) >= 0), silent)


def edges_from_rows(growth: Growth, network: Network, contacts: DatedContacts) -> int:
    """Merge the pairs of these rows anew from all their stored rows. Gives the change in the number of edges."""
    rows = read_rows(growth.transaction, growth.record, network, growth.internal, contacts.properties, Test(), [])
    pairs = merged_edges(contacts.as_edges(network), Merging(weight="max"))
    rows = rows.with_rows(rows.edges_in(pairs) >= 0).in_order(network.directed)
    fresh = merged_edges(rows.as_edges(network), contacts.merging)
    stored, ids = _stored(growth, replace(pairs, edge_properties={**network.edge_properties, **pairs.edge_properties}))
    # What is neither pooled nor in the rows stays as it is stored, or else as the file has it.
    first = merged_edges(_stacked(stored, network), replace(contacts.merging, sign="min", weight="max", mirrored=()))
    at = _places(first, fresh)
    kept = {key: np.where(at >= 0, values[at], np.array(None)) for key, values in first.edge_properties.items()}
    pooled = {key: values for key, values in fresh.edge_properties.items() if key in contacts.merging.properties}
    created, _ = _write(growth, stored, ids, replace(fresh, edge_properties=kept | pooled), silent)
    cancelled = ids[_places(fresh, stored) < 0].tolist()
    growth.transaction.run("MATCH ()-[r]->() WHERE id(r) IN $ids DELETE r", ids=cancelled).consume()
    return created - len(cancelled)


def rated_alike(
    growth: Growth, network: Network, contacts: DatedContacts | None, merging: Merging
) -> tuple[Network, DatedContacts | None, Merging]:
    """A file whose ratings are all 1 or -1 keeps only signs. If just one side did so, its signs become ratings."""
    record, given = growth.record, "rating" in network.edge_properties
    if network.sign is None or (given and merging.properties.get("rating") != "rating"):
        return network, contacts, merging
    stored = value_of(growth.transaction, f"MATCH {record.edge_pattern} RETURN r.rating IS NOT NULL LIMIT 1")
    if given and not stored:
        for each in (record, record.of_rows) if record.timing else (record,):
            growth.transaction.run(f"MATCH {each.edge_pattern} SET r.rating = toFloat(r.sign)").consume()
    elif stored and not given:
        network = replace(network, edge_properties={**network.edge_properties, "rating": network.sign * 1.0})
        merging = replace(merging, properties={**merging.properties, "rating": "rating"})
        if contacts is not None and contacts.sign is not None:
            contacts = replace(contacts, properties={**contacts.properties, "rating": contacts.sign * 1.0})
    return network, contacts, merging


def _stored(growth: Growth, new: Network) -> tuple[Network, Ints]:
    """The stored edges of these pairs, in the same properties, and their internal ids."""
    keys = [*_columns(new)]
    query = (
        "UNWIND range(0, size($sources) - 1) AS i MATCH (a) WHERE id(a) = $sources[i] "
        "MATCH (b) WHERE id(b) = $targets[i] "
        f"CALL (a, b) {{ MATCH (a)-[r:CONTACT]-{'>' * new.directed}(b) RETURN r LIMIT 1 }} "
        f"RETURN {', '.join(['collect(i)', 'collect(id(r))', *collections('r', keys)])}"
    )
    old = np.flatnonzero(~growth.is_new[new.source] & ~growth.is_new[new.target])
    found: list[list[Any]] = [[] for _ in range(2 + len(keys))]
    for part in slices(len(old), _PAIRS_AT_ONCE):
        sources, targets = (growth.internal[ends[old[part]]].tolist() for ends in (new.source, new.target))
        ((at, *lists),) = growth.transaction.run(query, sources=sources, targets=targets, keys=keys)
        for whole, values in zip(found, [old[part][at].tolist(), *lists], strict=True):
            whole += values
    edges, ids = (np.array(values, dtype=np.int64) for values in found[:2])
    columns = {key: to_column(values) for key, values in zip(keys, found[2:], strict=True)}
    raw = replace(new, source=new.source[edges], target=new.target[edges], edge_properties=columns)
    return with_weight_and_sign(growth.record, raw, new.edge_properties, []), ids


def _stacked(stored: Network, new: Network) -> Network:
    if not stored.edge_count:
        return new
    columns = {key: joined([stored.edge_properties[key], values]) for key, values in new.edge_properties.items()}
    own: dict[str, Any] = {
        key: None if getattr(new, key) is None else np.concatenate([getattr(stored, key), getattr(new, key)])
        for key in ("source", "target", "weight", "sign")
    }
    return replace(new, **own, edge_properties=columns)


def _write(growth: Growth, stored: Network, ids: Ints, merged: Network, progress: Progress) -> tuple[int, int]:
    at = _places(stored, merged)
    old, was = np.flatnonzero(at >= 0), _columns(stored)
    columns, differs = _columns(merged), np.zeros(len(old), dtype=bool)
    for key, values in columns.items():
        differs |= np.array(to_list(values[old]), dtype=object) != np.array(to_list(was[key][at[old]]), dtype=object)
    altered = old[differs]
    query = f"UNWIND range(0, size($ids) - 1) AS i MATCH ()-[r]->() WHERE id(r) = $ids[i] {assignments('r', columns)}"
    for part in slices(len(altered), _PAIRS_AT_ONCE):
        lists = [to_list(values[altered[part]]) for values in columns.values()]
        value_of(growth.transaction, query, ids=ids[at[altered[part]]].tolist(), keys=list(columns), columns=lists)
    place = InPlace(growth.transaction, growth.record.any_label)
    create_edges(place, merged.with_edges(at < 0), growth.internal, progress)
    return int((at < 0).sum()), len(altered)


def _places(known: Network, asked: Network) -> Ints:
    return places(*(pair_codes(each.source, each.target, known.directed) for each in (known, asked)))


def _columns(network: Network) -> dict[str, Column]:
    own = {"weight": network.weight, "sign": network.sign}
    return {key: values for key, values in own.items() if values is not None} | dict(network.edge_properties)
