"""A reproduction as a Markdown page."""

import re
from collections.abc import Iterable

from .findings import Reproduction


def markdown(result: Reproduction) -> str:
    rows = [
        (finding.item, finding.claim, finding.paper, finding.ours, finding.outcome, finding.rule, finding.why)
        for finding in result.findings
    ]
    header = ("Where", "Claim", "Paper", "Ours", "Verdict", "Rule", "Why not")
    table = [f"| {' | '.join(map(_literal, row))} |" for row in (header, *rows)]
    table.insert(1, "|---" * len(header) + "|")
    parts = [
        f"# {result.citation}",
        f"{'A quick run' if result.quick else 'A full run'}: {result.summary}.",
        "\n".join(table),
        *_section("Stand-ins", map(_literal, result.stand_ins)),
        *_section("Data", (_literal(f"{title}: {path}") for title, path in result.data.items())),
        *_section("Notes", map(_literal, result.notes)),
        *_section("Scenarios", (f"[{file}]({file})" for file in result.files if file.endswith(".toml"))),
        "## Figures",
        *(f"![{file}]({file})" for file in result.files if file.endswith(".png")),
    ]
    return "\n\n".join(parts) + "\n"


def _section(title: str, items: Iterable[str]) -> list[str]:
    lines = [f"- {item}" for item in items]
    return [f"## {title}", "\n".join(lines)] if lines else []


def _literal(text: str) -> str:
    """Keep text, such as the user's paths, from being read as markup."""
    one_line = " ".join(text.encode(errors="replace").decode().splitlines())
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", one_line)
