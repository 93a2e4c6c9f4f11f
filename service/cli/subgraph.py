"""The ``--subgraph`` option of every analysis. Pass its value on as ``subgraph=``; the request reads the terms."""

from typing import Annotated

import typer

SubgraphOption = Annotated[
    list[str] | None,
    typer.Option(
        "--subgraph",
        metavar="TERM",
        help="Analyse only a part: 'age>=65', 'group=A,B', 'edge.setting=school', 'around=7,12:2', 'largest' or "
        "'cypher=MATCH … RETURN n'. Repeat it to combine terms.",
    ),
]
