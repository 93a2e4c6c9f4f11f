"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..analytics.arrays import Flags, Floats
from .rows import Cells

# These mean "no value" among numbers. In a column of text, and as an id, they are text.
GAPS = ("", "na", "n/a", "nan", "null", "none", "#n/a", "-", ".", "?")

_PLAIN = r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|(?i:inf|infinity))"
_GROUPED = {mark: rf"[+-]?[1-9][0-9]{{0,2}}(?:[{mark} '’][0-9]{{3}})+" for mark in ",."}
_STYLES = {
    ".": re.compile(rf"{_PLAIN}|{_GROUPED[',']}(?:\.[0-9]+)?"),
    ",": re.compile(rf"{_PLAIN.replace(chr(92) + '.', ',')}|{_GROUPED['.']}(?:,[0-9]+)?"),
}
_EITHER_WAY = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"


@dataclass(frozen=True)
class Reading:
    """``values`` is NaN at gaps and at ``faults``. ``doubt`` is the row of a number that reads two ways."""

    values: Floats
    faults: Flags
    decimal: str = "."
    doubt: int | None = None


def matching(cells: Cells, pattern: str) -> Flags:
    """Which cells match as a whole."""
    return flags(pc.match_substring_regex(cells, f"^(?:{pattern})$"))


def flags(mask: Cells) -> Flags:
    return np.asarray(mask.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def is_gap(cells: Cells) -> Flags:
    return flags(pc.is_in(pc.ascii_lower(cells), pa.array(GAPS)))


def is_number(text: str) -> bool:
    """Whether a cell reads as a number in any style."""
    return any(style.fullmatch(_tidied(text)) for style in _STYLES.values())


def read_numbers(cells: Cells, decimal: str | None = None, separator: str | None = None) -> Reading:
    """Read a column with one decimal mark throughout: the one given, or else the one that the column shows.

    "1,234" alone shows nothing. It has a thousands mark between commas, and a decimal one between semicolons.
    "1.234" is doubted only between semicolons, where decimal commas are the rule.
    """
    if decimal != "," and (plain := _all_plain(cells)) is not None:
        unclear = separator == ";" and decimal is None and matching(cells, r"[+-]?[0-9]{1,3}(\.[0-9]{3})?").all()
        if not unclear:
            return Reading(plain, np.zeros(len(plain), dtype=bool))
    encoded = pc.dictionary_encode(cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells)
    spellings = [_tidied(text) for text in encoded.dictionary.to_pylist()]
    place = encoded.indices.to_numpy()
    fits = {mark: np.array([bool(style.fullmatch(text)) for text in spellings]) for mark, style in _STYLES.items()}
    doubt = None
    if decimal is None:
        lead = int(fits["."].sum()) - int(fits[","].sum())
        decimal = "," if lead < 0 or (lead == 0 and separator == ";") else "."
        unclear_at = next((at for at, text in enumerate(spellings) if re.match(_EITHER_WAY, text)), None)
        if lead == 0 and unclear_at is not None:
            comma = "," in spellings[unclear_at]
            if separator not in (",", ";") if comma else separator == ";":
                doubt = int(np.argmax(place == unclear_at))
    dropped = str.maketrans({"," if decimal == "." else ".": "", " ": "", "'": "", "’": "", decimal: "."})
    values = np.array(
        [float(t.translate(dropped)) if fit else np.nan for t, fit in zip(spellings, fits[decimal], strict=True)]
    )
    faults = ~fits[decimal] & ~is_gap(encoded.dictionary)
    if not any("," in text or "." in text for text in spellings):
        decimal = "."
    return Reading(values[place], faults[place], decimal, doubt)


def _all_plain(cells: Cells) -> Floats | None:
    for attempt in (lambda: cells, lambda: pc.if_else(pa.array(is_gap(cells)), None, cells)):
        try:
            return np.asarray(attempt().cast(pa.float64()).to_numpy(zero_copy_only=False), dtype=np.float64)
        except pa.ArrowInvalid:
            continue
    return None


def _tidied(text: str) -> str:
    """Wide digits, no-break spaces, and the minus as typesetters and accountants write it."""
    if not text.isascii() and all(unicodedata.category(letter) != "No" for letter in text):
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    negative = text.endswith((")", "-")) and re.fullmatch(r"\(([0-9][0-9., ]*)\)|([0-9][0-9., ]*)-", text)
    return f"-{negative[1] or negative[2]}" if negative else text
