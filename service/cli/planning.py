"""The options that ``rank`` and ``compare`` share. Each defaults to None, and is passed on under its own name."""

from typing import Annotated

import typer

TargetOption = Annotated[
    str | None, typer.Option("--target", metavar="nodes|edges", help="Protect nodes (the default), or cut edges.")
]
ObjectiveOption = Annotated[
    str | None,
    typer.Option(
        "--objective", metavar="GOAL", help="What to lower: steady, outbreak or reproduction. By default the model's."
    ),
]
CostOption = Annotated[
    str | None, typer.Option("--cost", metavar="PROPERTY", help="What each one costs. The budget is then a total cost.")
]
ValueOption = Annotated[
    str | None, typer.Option("--value", metavar="PROPERTY", help="How much each node's health counts.")
]
ExcludeOption = Annotated[
    list[str] | None, typer.Option("--exclude", metavar="ID", help="A node that cannot be chosen. Repeat for more.")
]
EligibleOption = Annotated[
    str | None, typer.Option("--eligible", metavar="PROPERTY", help="Choose only where this property is true.")
]
EfficacyOption = Annotated[
    float | None, typer.Option("--efficacy", metavar="SHARE", help="The share of infections stopped: 1 unless given.")
]
