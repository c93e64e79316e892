"""Chooses a CSV file's delimiter and escape, by how well each splits its first lines."""

from __future__ import annotations

import re
from itertools import islice
from typing import Collection, Iterable, Mapping, NamedTuple

from ..common.failure import Failure
from ..common.paths import display
from .csv_header import find_header, names_matched
from .csv_records import Dialect, Record, read_records

DELIMITERS = ",;\t|"
_RECORDS_COMPARED = 60
_HINT = re.compile(r'"?sep=(.)"?[,;\t|]*(?:\r|\n|\Z)', re.IGNORECASE)


class Sheet(NamedTuple):
    """The head of a CSV file, with all that is known of it before it is split."""

    path: str
    text: str
    is_whole: bool
    options: Mapping[str, str]
    wanted: Collection[str]
    """The loose names of a schema's fields."""

    def records(self, dialect: Dialect) -> Iterable[Record]:
        return read_records(self.text, dialect, self.is_whole)

    def table_start(self, records: Iterable[Record]) -> tuple[list[Record], int]:
        """The first records that could belong to the table, and where it starts among them."""
        skipped = int(self.options.get("skiplines", 1 if _HINT.match(self.text) else 0))
        candidates = (record for record in records if record.line > skipped and record.filled)
        first = list(islice(candidates, _RECORDS_COMPARED))
        is_stated = "skiplines" in self.options or self.options.get("header") == "false"
        return first, 0 if is_stated or not first else find_header(first, self.wanted)


class _Fit(NamedTuple):
    """How well a delimiter does, with what counts most first."""

    names_matched: int
    makes_a_table: bool
    splits_header: bool
    regularity: float
    width: int


def find_dialect(sheet: Sheet) -> Dialect:
    options = sheet.options
    hint = _HINT.match(sheet.text)
    stated = options.get("delimiter", "").replace("\\t", "\t") or (hint[1] if hint else "")
    quote = options.get("quote", '"')
    escapes = [options.get("escape", quote)]
    if "escape" not in options and quote and f"\\{quote}" in sheet.text:
        escapes.append("\\")
    choices = []
    for delimiter in [stated] if stated else DELIMITERS:
        dialects = [Dialect(delimiter, quote, e, options.get("comment", "")) for e in escapes]
        choices.append(_best_escape(sheet, dialects))
    if stated:
        return choices[0]

    fits = {dialect: _fit(sheet, dialect) for dialect in choices}
    best = max(fits.values())
    winners = [dialect for dialect in choices if fits[dialect] == best]
    if len(winners) > 1 and best.width > 1:
        raise Failure(
            "AMBIGUOUS_FORMAT",
            f"The fields of {display(sheet.path)} could be separated by "
            f"{' or '.join(repr(dialect.delimiter) for dialect in winners)}. Pass its `delimiter`.",
        )
    return winners[0]


def _best_escape(sheet: Sheet, dialects: list[Dialect]) -> Dialect:
    if len(dialects) == 1:
        return dialects[0]
    return min(dialects, key=lambda d: sum(len(row.stray_quotes) for row in sheet.records(d)))


def _fit(sheet: Sheet, dialect: Dialect) -> _Fit:
    records, start = sheet.table_start(sheet.records(dialect))
    if not records:
        return _Fit(0, False, False, 0, 0)
    header, table = records[start], records[start:]
    width = len(header.cells)
    regular = sum(len(row.cells) == width and not row.stray_quotes for row in table) / len(table)
    return _Fit(
        names_matched(header, sheet.wanted),
        makes_a_table=width > 1 and regular > 0.5,
        splits_header=width > 1,
        # In one column, an occasional comma is a bad row, and frequent ones are part of the values.
        regularity=regular if width > 1 else regular > 0.5,
        width=width,
    )
