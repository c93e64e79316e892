"""Works out from its head how one CSV file has to be read."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, Collection, Mapping, Sequence

from ..common.failure import Failure
from ..common.names import distinct_names
from ..common.paths import display, file_name
from .csv_dialect import DELIMITERS, Sheet, find_dialect
from .csv_header import is_in_doubt, looks_like_a_row
from .csv_records import Dialect, Record
from .encoding import Encoding, find_encoding
from .head import Head
from .limits import LONGEST_CSV_LINE, require_few_columns
from .notation import SPACES

# Below this, reading a file in one task costs too little to risk splitting it inside quotes.
_WORTH_SPLITTING = 32 * 1024 * 1024
_RECORDS_NEEDED = 4


@dataclass(frozen=True)
class Layout:
    """Files with the same layout are read by one scan."""

    encoding: Encoding
    dialect: Dialect
    header: tuple[str, ...]
    """The text above each column, or ''."""
    surplus: int
    """How many of the last columns come only from delimiters that end every row."""
    line_break: str | None
    """What ends a record that may span lines. Without it, Spark splits the file at any line."""
    is_padded: bool
    quotes_everything: bool
    is_from_spark: bool
    has_unseen_quotes: bool
    """Whether a quote beyond the head could be out of place where none in the head was."""

    @cached_property
    def names(self) -> list[str]:
        """A distinct name for each column."""
        return distinct_names([name or f"column{i + 1}" for i, name in enumerate(self.header)])

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, because a layout is a key for each of its columns, and a tuple hashes them all."""
        return hash((self.dialect, self.header))


@dataclass(frozen=True)
class CsvFile:
    head: Head
    layout: Layout
    records_above: int
    """How many records that are not blank come before the rows, the header included."""
    starts_with_header: bool
    rows: Sequence[Sequence[str]]
    warning: str | None


def sniff(
    head: Head,
    options: Mapping[str, str],
    wanted: Collection[str],
    read: Callable[[str, int], Head],
) -> CsvFile | None:
    """Nothing for a file that is blank. `read` gives a longer head, if the lines are long."""
    encoding = find_encoding(head, options.get("encoding"))
    sheet = Sheet(head.path, encoding.decode_head(head), head.is_whole, options, wanted)
    _require_short_lines(sheet)
    dialect = find_dialect(sheet)
    records = list(sheet.records(dialect))
    first, start = sheet.table_start(records)
    if len(first) < _RECORDS_NEEDED and not head.is_whole and len(head.data) <= LONGEST_CSV_LINE:
        size = min(len(head.data) * 9, LONGEST_CSV_LINE + 1)
        return sniff(read(head.path, size), options, wanted, read)
    if not first:
        if head.is_whole:
            return None
        raise _line_too_long(head.path)

    top = first[start]
    has_header = options.get("header") != "false"
    table = [record for record in records if record.line >= top.line and record.filled]
    rows = table[1:] if has_header else table
    if "header" not in options and not wanted and looks_like_a_row(top, first[start + 1 :]):
        raise Failure(
            "AMBIGUOUS_FORMAT",
            f'The first row of {display(head.path)} looks like data: "{top.source[:120]}". Pass '
            "`header: false` if it is, or `header: true` if it names the columns.",
        )
    _require_closed_quotes(head.path, dialect, table)
    header = [cell.strip(SPACES) if has_header else "" for cell in top.cells]
    require_few_columns(len(header), head.path)
    surplus = _surplus(rows, len(header))
    is_from_spark = bool(re.match(r"part-\d{5,}-", file_name(head.path)))
    spans_lines = _must_span_lines(head, encoding, records, options, len(header))
    layout = Layout(
        encoding,
        dialect,
        header=(*header, *[""] * surplus),
        surplus=surplus,
        line_break=_line_break(sheet.text, top) if spans_lines else None,
        is_padded=not is_from_spark and _is_padded(table),
        quotes_everything=has_header and all(r.quoted_cells == len(r.cells) for r in table),
        is_from_spark=is_from_spark,
        has_unseen_quotes=not head.is_whole and not any(r.stray_quotes for r in records),
    )
    titles = sum(1 for record in records if record.line < top.line and record.filled)
    doubt = (
        f'Took "{first[0].source[:120]}" in {display(head.path)} for a title, not the header. '
        "Pass `skipLines` to settle that."
    )
    return CsvFile(
        head,
        layout,
        records_above=titles + has_header,
        starts_with_header=has_header and top.line == 1,
        rows=[row.cells for row in rows],
        warning=doubt if is_in_doubt(first, start) else None,
    )


def _require_short_lines(sheet: Sheet) -> None:
    """Before any splitting, which would take long on such a line."""
    first_line = re.split(r"[\r\n]", sheet.text, maxsplit=1)[0]
    if len(first_line) > LONGEST_CSV_LINE:
        raise _line_too_long(sheet.path)
    if '"' not in first_line:
        delimiters = [sheet.options["delimiter"]] if "delimiter" in sheet.options else DELIMITERS
        require_few_columns(max(map(first_line.count, delimiters)) + 1, sheet.path)


def _line_too_long(path: str) -> Failure:
    return Failure(
        "MALFORMED_FILE",
        f"{display(path)} has no complete row in its first {LONGEST_CSV_LINE >> 20} MiB, which is "
        "the limit on the length of a line. Check that it is CSV, and that its quotes are closed.",
    )


def _require_closed_quotes(path: str, dialect: Dialect, table: Sequence[Record]) -> None:
    for record in table:
        if any(cell.count(dialect.quote) % 2 for cell in record.stray_quotes):
            raise Failure(
                "MALFORMED_FILE",
                f"Line {record.line} of {display(path)} opens a quote that is not properly closed, "
                f"so it is unclear where the row ends: {record.source[:120]}\nCorrect the line, "
                "or pass `quote: ''` if quotes mean nothing in this file.",
            )


def _surplus(rows: Sequence[Record], width: int) -> int:
    has_spare = (len(row.cells) == width + 1 and not row.cells[-1].strip(SPACES) for row in rows)
    return int(len(rows) > 1 and all(has_spare))


def _must_span_lines(
    head: Head,
    encoding: Encoding,
    records: Sequence[Record],
    options: Mapping[str, str],
    width: int,
) -> bool:
    if encoding.is_wide or "multiline" in options:
        return encoding.is_wide or options["multiline"] == "true"
    if any(record.spans_lines for record in records):
        return True
    # A late break inside quotes leaves a short row, which gives it away, except in one column.
    could_hide = head.is_compressed or head.file_size < _WORTH_SPLITTING or width == 1
    return could_hide and not head.is_whole


def _line_break(text: str, first: Record) -> str:
    after = text.index(first.source) + len(first.source)
    return "\r" if re.match(r"\r(?!\n)", text[after : after + 2]) else "\n"


def _is_padded(table: Sequence[Record]) -> bool:
    """Whether spaces around fields are layout, as in `id, name`. Otherwise they are data."""
    top = table[0]
    names = top.cells[1:]
    is_spaced = names and not top.quoted_cells and all(name.startswith(" ") for name in names)
    return bool(is_spaced) or any(record.has_space_before_quote for record in table)
