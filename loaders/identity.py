"""Columns of ids. An id is text: "007" and "7" differ, and "NA" is a name."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..analytics.arrays import Ints, Texts
from .numerals import flags, matching
from .rows import Cells
from .table import Table

_FLOATED = r"-?[0-9]+\.0"


def id_cells(table: Table, place: int) -> Cells:
    """A column of ids. Raises InputError, with the line, at an empty one."""
    cells = table.cells(place)
    if (empty := flags(pc.is_null(cells)) | flags(pc.equal(cells, ""))).any():
        raise table.fault(int(empty.argmax()), f"{table.title(place)} has no id")
    if table.native or table.types[place] or not len(cells):
        return cells
    # A column with a gap comes out of pandas this way, and would no longer match its neighbours.
    if matching(cells[:1], _FLOATED).all() and matching(cells, _FLOATED).all():
        table.note(f"In {table.name}, every id in {table.title(place)} ends in '.0', which was taken off.")
        return pc.utf8_slice_codeunits(cells, 0, -2)
    return cells


def positions_of(*columns: Cells) -> tuple[Texts, list[Ints]]:
    """The distinct ids of several columns, and each column as positions among them."""
    chunks = [chunk for column in columns for chunk in getattr(column, "chunks", [column])]
    encoded = pc.dictionary_encode(pa.chunked_array(chunks, pa.string()))
    if not len(encoded):
        return np.empty(0, dtype=object), [np.empty(0, dtype=np.int32) for _ in columns]
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    ids = np.asarray(encoded.chunks[-1].dictionary.to_numpy(zero_copy_only=False), dtype=object)
    return ids, np.split(codes, np.cumsum([len(column) for column in columns[:-1]], dtype=np.int64))


def shared(one: Cells, other: Cells) -> float:
    """The share of one column's distinct values that the other holds too."""
    distinct = pc.unique(one)
    return float(flags(pc.is_in(distinct, pc.unique(other))).mean()) if len(distinct) else 0.0


def note_mangled(table: Table, ids: Texts) -> None:
    """Ids that a spreadsheet has visibly damaged cannot be restored, but the user should hear of them."""
    damaged = matching(pa.array(ids, pa.string()), r"[0-9][.,][0-9]+E\+[0-9]{2}|#(N/A|REF!|VALUE!|NAME\?|DIV/0!)")
    if damaged.any():
        example = ids[damaged.argmax()]
        table.note(f"Ids such as {example!r} look damaged by a spreadsheet; different nodes may have become one.")
