"""Any table, as its publisher or a spreadsheet saved it: delimited text, xlsx or Parquet, plain or packed."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..analytics.arrays import Ints
from ..analytics.errors import InputError
from . import limits, words
from .grid import Grid, grid_of, names_columns
from .numerals import GAPS, flags, is_number
from .rows import Cells, split_rows
from .source import File, Source, is_workbook, open_source
from .spreadsheet import FORMULA
from .table import Table
from .text import decoded
from .workbook import sheet_rows

DECIMALS = {"point": ".", "comma": ","}

_UNIT = re.compile(r"[-–%$€£]|[(\[].*[)\]]|m?s|sec|seconds|min|minutes|h|hours|days?|years?|[kc]?m|k?g|count", re.I)


def read_table(
    file: File,
    *,
    header: bool | None = None,
    expect: Iterable[str] = (),
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    skip_rows: int = 0,
    member: str | None = None,
) -> Table:
    """Read a table. Whatever is None is told from the content, and what cannot be told is refused.

    ``expect`` holds column names that the caller knows; a row with one of them is the header.
    """
    source = open_source(file, member)
    if is_parquet(source):
        return parquet_table(source)
    keys = {words.key_of(word) for word in expect}
    return table_of(read_grid(source, keys, encoding, separator, skip_rows), header, keys, decimal)


def is_parquet(source: Source) -> bool:
    return source.data.startswith(b"PAR1") and (source.data.endswith(b"PAR1") or b"\0" in source.data[:200])


def read_grid(
    source: Source,
    expect: Collection[str] = (),
    encoding: str | None = None,
    separator: str | None = None,
    skip_rows: int = 0,
    flag: str = "--member",
) -> Grid:
    if not is_workbook(source.data):
        return grid_of(split_rows(decoded(source, encoding), separator, skip_rows), expect)
    rows = sheet_rows(source, flag)
    rows.blocks = (
        replace(
            block,
            cells=block.cells.filter(pa.array(block.lines > skip_rows)),
            lines=block.lines[block.lines > skip_rows],
        )
        for block in rows.blocks
    )
    return grid_of(rows, expect)


def table_of(
    grid: Grid,
    header: bool | None = None,
    expect: Collection[str] = (),
    decimal: str | None = None,
    flag: str = "header",
) -> Table:
    """Settle whether the first row is a header. ``flag`` names the option that a refusal points to."""
    if not len(grid):
        raise InputError(f"{grid.name} has no rows")
    headings = _commented_headings(grid, expect) if header is None else None
    if headings is None and (_starts_with_header(grid, expect, flag) if header is None else header):
        headings = [column[0].as_py() for column in grid.columns]
        grid = _without_repeated_header(_without_units(grid.sliced(1)), grid.row(0))
        headings[0] = (
            headings[0].removeprefix("#") if words.is_known(headings[0]) and ":" not in headings[0] else headings[0]
        )
    named = [words.name_and_type(_unguarded(heading)) for heading in headings or [""] * len(grid.columns)]
    return Table(
        grid.name,
        [name or str(place + 1) for place, (name, _) in enumerate(named)],
        list(grid.columns),
        grid.lines,
        [kind for _, kind in named],
        has_header=headings is not None,
        separator=grid.separator,
        decimal=DECIMALS.get(decimal or "", decimal),
        remarks=grid.remarks,
        notes=list(grid.notes),
    )


def native_table(name: str, columns: Iterable[tuple[str, Cells]], lines: Ints | None = None) -> Table:
    """A table of typed Arrow columns, which keep their names as they are spelled. Without lines, rows count from 1."""
    pairs = list(columns)
    named = [words.declared(heading) for heading, _ in pairs]
    return Table(
        name,
        [heading for heading, _ in named],
        [cells for _, cells in pairs],
        np.arange(1, len(pairs[0][1]) + 1 if pairs else 1, dtype=np.int32) if lines is None else lines,
        [kind for _, kind in named],
        native=True,
        unit="row" if lines is None else "line",
    )


def parquet_table(source: Source) -> Table:
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(source.data))
        about = file.metadata
        stated = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        limits.check_unpacked(source.name, limits.FILE_BYTES, max(stated, 8 * about.num_rows * about.num_columns))
        content = file.read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{source.name} is a damaged or cut-off Parquet file ({error})") from None
    return native_table(source.name, zip(content.column_names, content.columns, strict=True))


def _unguarded(heading: str) -> str:
    return (
        heading[1:]
        if re.match(f"'{FORMULA}", heading) or (heading[:1] == "'" and words.name_and_type(heading)[1])
        else heading
    )


def _commented_headings(grid: Grid, expect: Collection[str]) -> list[str] | None:
    """The names in a last comment line such as SNAP's "# FromNodeId  ToNodeId"."""
    if not grid.remarks or names_columns(grid.row(0), expect):
        return None
    remark = grid.remarks[-1].lstrip("#% \t")
    for cells in (remark.split(grid.separator), remark.split()):
        keys = [words.key_of(cell) for cell in cells]
        if len(cells) == len(grid.columns) and (words.end_pairs(keys) or keys[0] in words.IDS):
            return cells
    return None


def _starts_with_header(grid: Grid, expect: Collection[str], flag: str) -> bool:
    first = grid.row(0)
    below = [column[1:201].to_pylist() for column in grid.columns[:50]]
    numeric = [_are_numbers(cells) for cells in below]
    worded = [bool(cell) and cell.lower() not in GAPS and not is_number(cell) for cell in first]
    if any(map(is_number, first)) and not names_columns(first, expect):
        return False
    if any(words.key_of(cell) in expect for cell in first) or any(words.name_and_type(cell)[1] for cell in first):
        return True
    ends = words.end_pairs([words.key_of(cell) for cell in first])
    if (ends and names_columns(first)) or any(word and numbers for word, numbers in zip(worded, numeric, strict=False)):
        return True
    # A name that comes again further down is a value.
    values = pa.array([cell for cell in first[:50] if cell], pa.string())
    if any(flags(pc.is_in(pc.utf8_trim_whitespace(column[1:]), values)).any() for column in grid.columns[:50]):
        return sum(map(words.is_known, first)) > 1
    if names_columns(first) or (ends and len(first[ends[0][0]]) == 1):
        return True
    shown = ", ".join(first)[:80]
    raise InputError(
        f"{grid.name}, line {grid.lines[0]}: cannot tell whether {shown!r} is a header or data; "
        f"pass --{flag} or --no-{flag}"
    )


def _are_numbers(cells: list[str]) -> bool:
    """Nearly all, so that a row of units or one bad cell does not hide a column of numbers."""
    filled = [cell.strip() for cell in cells if cell.strip().lower() not in GAPS]
    return bool(filled) and sum(map(is_number, filled)) >= 0.9 * len(filled)


def _without_units(grid: Grid) -> Grid:
    if len(grid) < 2:
        return grid
    row = grid.row(0)
    units = [(cell, column) for cell, column in zip(row, grid.columns, strict=True) if cell]
    in_place = not row[0][:1].isalpha()
    if in_place and all(_UNIT.fullmatch(cell) and _are_numbers(column[1:201].to_pylist()) for cell, column in units):
        return grid.sliced(1).noting(f"Line {grid.lines[0]} of {grid.name} was skipped as a row of units.")
    return grid


def _without_repeated_header(grid: Grid, header: list[str]) -> Grid:
    """Files that were joined end to end repeat their header."""
    if len(header) < 2 or not len(grid) or any(words.name_and_type(cell)[1] for cell in header):
        return grid
    same = np.ones(len(grid), dtype=bool)
    for heading, column in zip(header, grid.columns, strict=True):
        same &= flags(pc.equal(pc.utf8_trim(column, " \ufeff"), heading))
        if not same.any():
            return grid
    note = f"The header of {grid.name} comes again at line {grid.lines[same][0]:,}; repeats skipped: {same.sum():,}."
    columns = [column.filter(pa.array(~same)) for column in grid.columns]
    return replace(grid, columns=columns, lines=grid.lines[~same]).noting(note)
