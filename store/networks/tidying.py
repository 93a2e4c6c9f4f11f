"""Makes a simple graph of what Cypher users may have left: odd ids and values, self-loops and repeats."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...analytics.arrays import Column, Flags, Floats, Ints
from ...analytics.errors import InputError, listed
from ...analytics.network import Network, pair_codes
from ...analytics.remedies import remedy
from ...analytics.subgraphs.conditions import distinct
from ..connection.batches import to_list
from ..records import NetworkRecord


def text_ids(record: NetworkRecord, values: Sequence[Any]) -> list[str]:
    """Whole numbers count as their digits. Raises InputError for any other id that is not text, and for twins."""
    key = " or ".join(dict.fromkeys(record.union.id_properties)) if record.union else record.id_property
    if not set(map(type, values)) <= {str, int}:
        odd = next(value for value in values if type(value) not in (str, int))
        has = f"no {key!r}" if odd is None or odd == {} else f"the {key!r} {odd}, which is neither text nor whole"
        raise InputError(f"a node of {record.name!r} has {has}; give it an id in Cypher, or delete it")
    ids = list(map(str, values))
    if len(set(ids)) < len(ids):
        twin, count = Counter(ids).most_common(1)[0]
        raise InputError(f"{count:,} nodes of {record.name!r} have the {key} {twin!r}; ids must be unique")
    return ids


def simple(record: NetworkRecord, raw: Network, keys: Collection[str], notes: list[str]) -> Network:
    """The network with its edges in order, each once, and with weight and sign taken from their properties.

    Of the edge properties, only ``keys`` remain.
    """
    loops = raw.source == raw.target
    codes = pair_codes(raw.source, raw.target, raw.directed)
    rank = _type_ranks(record, raw)
    order = np.argsort(codes) if rank is None else np.lexsort((rank, codes))
    if loops.any():
        notes.append(f"{loops.sum():,} stored self-loop(s) were left out.")
        order = order[~loops[order]]
    network = with_weight_and_sign(record, raw.with_edges(order), keys, notes)
    repeats = np.diff(codes[order], prepend=-1) == 0
    rivals = repeats & (False if rank is None else np.diff(rank[order], prepend=0) != 0)
    if rivals.any() and keys:
        notes.append(
            f"{rivals.sum():,} time(s) a pair is joined by a further type of relationship. Its properties and type are "
            f"those of the one that comes first among {listed(record.relationships)}."
        )
    return _merged(record, network, repeats, rivals, notes) if repeats.any() else network


def _type_ranks(record: NetworkRecord, raw: Network) -> Ints | None:
    if record.union is None or record.union.type_key not in raw.edge_properties:
        return None
    types, which = distinct(raw.edge_properties[record.union.type_key])
    return np.array([record.relationships.index(name) for name in types])[which]


def check_weight_and_sign(network: Network) -> None:
    for word, values, rule in (("weight", network.weight, "0 or more"), ("sign", network.sign, "above or below 0")):
        if values is not None:
            bad = ~np.isfinite(values) | (values < 0 if word == "weight" else values == 0)
            if bad.any():
                edge = int(np.argmax(bad))
                raise InputError(
                    f"{edge_words(network, edge)} has the {word} {values[edge]:g}; it must be a number {rule}"
                )


def with_weight_and_sign(record: NetworkRecord, network: Network, keys: Collection[str], notes: list[str]) -> Network:
    """With these two taken from their properties, of which only ``keys`` remain."""
    weight = _numbers(network, record.weight_property, record.weighted, notes)
    sign = _numbers(network, record.sign_property, record.signed, notes)
    if sign is not None:
        sign = np.sign(sign)
    others = {key: column for key, column in network.edge_properties.items() if key in keys}
    network = replace(
        network, weight=weight, sign=None if sign is None else sign.astype(np.int8), edge_properties=others
    )
    check_weight_and_sign(network)
    return network


def _numbers(network: Network, key: str | None, promised: bool, notes: list[str]) -> Floats | None:
    column = network.edge_properties.get(key or "")
    if column is None and not promised:
        return None
    values = np.full(network.edge_count, np.nan) if column is None else column
    if values.dtype.kind in "Ob":
        for edge, value in enumerate(values.tolist()):
            if value is not None and type(value) not in (int, float):
                raise InputError(f"{edge_words(network, edge)} has {value!r} for {key!r}, which is not a number")
    numbers = values.astype(np.float64)
    gaps = np.isnan(numbers)
    if gaps.any():
        if promised:
            raise InputError(
                f"{edge_words(network, int(np.argmax(gaps)))} has no {key!r}, which every edge of this network needs; "
                "set it in Cypher"
            )
        notes.append(f"{gaps.sum():,} edge(s) have no {key} while others do, and count as having 1.")
        numbers[gaps] = 1
    return numbers


def _merged(record: NetworkRecord, network: Network, repeats: Flags, rivals: Flags, notes: list[str]) -> Network:
    """Repeats must agree in all that is read, or the choice among them would be a guess.

    ``rivals`` are of another type than the repeat before them, and need agree only in weight and sign.
    """
    columns: dict[str, Column | None] = {"sign": network.sign, **network.edge_properties}
    if not record.sum_repeats:
        columns["weight"] = network.weight
    for key, column in columns.items():
        if column is not None:
            later = np.flatnonzero(repeats if key in ("weight", "sign") else repeats & ~rivals)
            for edge, one, other in zip(
                later.tolist(), to_list(column[later - 1]), to_list(column[later]), strict=True
            ):
                if one != other:
                    summable = key == "weight" and record.attached
                    fix = f"attach with {remedy(sum_repeats=True)}" if summable else "keep one in Cypher"
                    raise InputError(
                        f"{edge_words(network, edge)} is stored twice, with {one!r} and {other!r} for {key!r}; {fix}"
                    )
    merged = network.with_edges(~repeats)
    if not record.sum_repeats:
        notes.append(f"{repeats.sum():,} relationship(s) repeat a pair, which counts as one edge.")
        return merged
    notes.append(f"{repeats.sum():,} relationship(s) repeat a pair, and add to its weight.")
    weight = np.ones(network.edge_count) if network.weight is None else network.weight
    return replace(merged, weight=np.add.reduceat(weight, np.flatnonzero(~repeats)))


def edge_words(network: Network, edge: int) -> str:
    return f"the edge from {network.ids[network.source[edge]]!r} to {network.ids[network.target[edge]]!r}"
