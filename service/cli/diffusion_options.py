"""The options that the commands on observed data share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def reading(*names: str, text: str, metavar: str | None = None) -> Any:
    """An option that says how to read a file."""
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Reading the file", show_default=False)


Counts = Annotated[
    str | None,
    typer.Option(metavar="KIND", help="What the values are: new (per row), cumulative, or current (infected then)."),
]
Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Save the scenario, as TOML or .json.")]
TimeColumn = Annotated[str | None, reading("--time", metavar="COLUMN", text="The times, by name or number from 1.")]
ValueColumn = Annotated[str | None, reading("--value", metavar="COLUMN", text="The counts.")]
Dates = Annotated[str | None, reading("--dates", metavar="ORDER", text="dmy, mdy or ymd, for dates like 01/02/2024.")]
Header = Annotated[bool | None, reading("--header/--no-header", text="Whether the first row names the columns.")]
Encoding = Annotated[str | None, reading("--encoding", text="Such as cp1252.")]
Decimal = Annotated[str | None, reading("--decimal", metavar="MARK", text="point or comma.")]
SkipRows = Annotated[int | None, reading("--skip-rows", text="Lines to skip at the top.")]
Member = Annotated[str | None, reading("--member", text="The file in an archive, or the sheet in a workbook.")]
