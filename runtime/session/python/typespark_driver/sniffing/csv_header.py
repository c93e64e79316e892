"""Tells a CSV file's header from the titles above it and the rows below."""

from __future__ import annotations

import re
from collections import Counter
from itertools import takewhile
from typing import Collection, Sequence

from ..common.names import loose_name
from . import date_forms, number_forms
from .csv_records import Record
from .notation import SPACES

_DATES = date_forms.any_of(
    map(date_forms.with_time, (*date_forms.CLEAR, *date_forms.ORDERED.values()))
)
_VALUE = re.compile(
    f"{number_forms.number('.')}|{number_forms.number(',')}|{_DATES}|(?i:true|false)", re.ASCII
)
_YEAR = re.compile(r"(?:1[89]|20)\d\d")


def find_header(records: Sequence[Record], wanted: Collection[str]) -> int:
    """The header's position among records that are not blank. `wanted` holds loose names."""
    matched = [names_matched(record, wanted) for record in records]
    if max(matched) > 0:
        # A title can be a column's name too, but it is not as wide as the table.
        width = usual_width(records)
        best = [index for index, count in enumerate(matched) if count == max(matched)]
        index = next((index for index in best[:2] if len(records[index].cells) == width), best[0])
        # Where a second header has more of the names, the rows under the first are still rows.
        earlier = (
            above
            for above in range(index - 1)
            if matched[above] * 2 >= matched[index] and _heads_rows(records, above, index)
        )
        return next(earlier, index)
    index = _first_full(records)
    index += _first_after_gap(records[index:])
    if index == 0 or not _could_be_header(records[index]):
        return 0
    if _heads_rows(records, 0, index) and len(records[0].filled) * 2 > usual_width(records):
        return 0
    only_titles = all(len(record.filled) == 1 for record in records[:index])
    return index if only_titles or is_set_apart(records, index) else 0


def is_set_apart(records: Sequence[Record], index: int) -> bool:
    """Whether more than its width says that this record, and none above it, is the header."""
    return _follows_gap(records, index) or _names_values(records[index], records[index + 1 :])


def is_in_doubt(records: Sequence[Record], index: int) -> bool:
    """Whether what is above this header may be a header too, as the first of two in a survey is."""
    if index == 0:
        return False
    is_like_header = len(records[index - 1].filled) > 1 and not _follows_gap(records, index)
    return is_like_header or not is_set_apart(records, index)


def looks_like_a_row(header: Record, rows: Sequence[Record]) -> bool:
    return not _could_be_header(header) and not _names_values(header, rows)


def names_matched(record: Record, wanted: Collection[str]) -> int:
    return len({loose_name(cell) for cell in record.filled} & set(wanted)) if wanted else 0


def usual_width(records: Sequence[Record]) -> int:
    counts = Counter(len(record.cells) for record in records)
    return max(counts, key=lambda width: (counts[width], width))


def _first_full(records: Sequence[Record]) -> int:
    width = usual_width(records)
    most = max(len(record.filled) for record in records if len(record.cells) == width)
    for index, record in enumerate(records):
        # The column of row labels often has no name.
        unnamed = 0 if record.cells[0].strip(SPACES) else 1
        if len(record.filled) + unnamed >= most:
            return index
    return 0


def _first_after_gap(records: Sequence[Record]) -> int:
    """For one title, or some comments, with as many fields as the table."""
    comments = len(list(takewhile(lambda record: record.source.startswith("#"), records)))
    index = max(comments, 1)
    if index >= len(records) or not _follows_gap(records, index):
        return 0
    header = records[index]
    return index if _could_be_header(header) and _names_values(header, records[index + 1 :]) else 0


def _heads_rows(records: Sequence[Record], index: int, last: int) -> bool:
    """Whether a record has several names, and nothing parts it from those down to `last`."""
    record = records[index]
    is_parted = any(_follows_gap(records, below) for below in range(index + 1, last + 1))
    return len(record.filled) > 1 and _could_be_header(record) and not is_parted


def _follows_gap(records: Sequence[Record], index: int) -> bool:
    """Whether a blank line or the last of some comments is just above."""
    above, record = records[index - 1], records[index]
    ends_comments = above.source.startswith("#") and not record.source.startswith("#")
    return ends_comments or (record.line > above.line + 1 and not above.spans_lines)


def _could_be_header(record: Record) -> bool:
    return all(_YEAR.fullmatch(cell) or not _VALUE.fullmatch(cell) for cell in record.filled)


def _names_values(header: Record, rows: Sequence[Record]) -> bool:
    """Whether some column has a word at the top and numbers or dates beneath."""
    for index, name in enumerate(cell.strip(SPACES) for cell in header.cells):
        below = [row.cells[index].strip(SPACES) for row in rows if index < len(row.cells)]
        values = [_VALUE.fullmatch(cell) for cell in below if cell]
        if name and not _VALUE.fullmatch(name) and values and all(values):
            return True
    return False
