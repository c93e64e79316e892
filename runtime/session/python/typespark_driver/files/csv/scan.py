"""Has Spark split CSV files into cells of text."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Callable, Iterable, Sequence

from pyspark.sql import DataFrame

from ...common.sql_text import array, constant, index_or_none, literal, replace_all
from ...sniffing.csv_layout import CsvFile, Layout
from ...sniffing.encoding import BOM
from ...sniffing.limits import LONGEST_CSV_LINE
from ...sniffing.notation import SPACES
from ..shared.parse_value import trimmed
from ..shared.text_files import TextFiles
from .file_numbers import file_number, is_past
from .table import CsvTable

# Spark reads `""` as null unless null is spelled some other way.
_NEVER = "\0typespark\0"
_PREFIX = "_typespark_"
RAGGED = f"{_PREFIX}ragged"
"""The source of a row with too many or too few fields, or else null."""

Position = Callable[[Layout], "int | None"]
"""Where a column is in the files of each layout, if they have it."""


def scans(files: TextFiles, tables: Iterable[CsvTable]) -> list[CsvScan]:
    """As few as can be, because each costs more than all else that is done for a small file."""
    groups: dict[tuple[Layout, bool], list[CsvFile]] = {}
    for table in tables:
        unnamed = replace(table.layout, header=("",) * len(table.layout.header))
        for has_header in (True, False):
            members = [file for file in table.members if file.starts_with_header == has_header]
            if members:
                groups.setdefault((unnamed, has_header), []).extend(members)
    return [CsvScan(files, members) for members in groups.values()]


class CsvScan:
    """Files whose layouts differ in nothing but the names in their headers."""

    def __init__(self, files: TextFiles, members: Sequence[CsvFile]) -> None:
        self._files, self._members = files, members
        self._has_header = members[0].starts_with_header
        self.layout = members[0].layout
        self.layouts = list(dict.fromkeys(file.layout for file in members))
        self.is_whole = all(file.head.is_whole for file in members)
        self._width = len(self.layout.header)
        # In multi-line mode, Spark leaves a carriage return on the cell that ends a row.
        self._has_returns = self.layout.line_break is not None and not self.layout.is_from_spark
        self._pads_rows = files.options.get("padshortrows") == "true"
        self._is_mixed = len(self.layouts) > 1
        self.layout_number = "layout" if self._is_mixed else "0"
        """SQL for the position of a row's layout in `layouts`."""

    def rows(self) -> DataFrame:
        """The rows that are not blank, for the SQL from the other methods.

        They also have `RAGGED` and the partition columns.
        """
        files, paths = self._files, [file.head.path for file in self._members]
        names = [*map(_name, range(self._width)), RAGGED]
        reader = (
            files.location.reader()
            .format("csv")
            .schema(", ".join(f"{name} STRING" for name in names))
            .options(**_reader_options(files, self.layout), header=self._has_header)
        )
        rows = files.load(reader, paths)
        skipped = [0 if self._has_header else file.records_above for file in self._members]
        is_numbered = self._is_mixed or (any(skipped) and len(paths) > 1)
        number = file_number(files.uris(rows, paths)) if is_numbered else "0"
        is_wanted = is_past(number, skipped) if any(skipped) else "spark_partition_id() >= 0"
        # Both forms of `is_wanted` are non-deterministic, so Spark derives no constraints from this
        # filter. Otherwise their number would double for each cell that is later given an alias.
        rows = rows.where(f"IF({self._is_row()}, {is_wanted}, false)")
        if not self._is_mixed:
            return rows
        numbers = {layout: index for index, layout in enumerate(self.layouts)}
        by_file = constant([numbers[file.layout] for file in self._members], "ARRAY<INT>")
        # Spark merges no projection with one that it takes to be random, as it does the name of a
        # file. So the array is made once for a row, and not for each cell that is picked from it.
        cells = array(map(self._written, range(self._width)))
        return rows.selectExpr(
            RAGGED, *files.partition_columns, f"{cells} AS cells", f"{by_file}[{number}] AS layout"
        )

    def cell(self, position: Position) -> str:
        """SQL for a cell as it was read, or null where a file lacks the column."""
        positions = list(map(position, self.layouts))
        if self._is_mixed:
            indexes = constant(list(map(index_or_none, positions)), "ARRAY<INT>")
            return f"get(cells, {indexes}[layout])"
        return "CAST(NULL AS STRING)" if positions[0] is None else self._written(positions[0])

    def cells(self, positions: Sequence[Position]) -> str:
        """SQL for an array of such cells."""
        if not self._is_mixed:
            return array(map(self.cell, positions))
        table = [[index_or_none(at(layout)) for at in positions] for layout in self.layouts]
        return f"transform({constant(table, 'ARRAY<ARRAY<INT>>')}[layout], i -> get(cells, i))"

    def text(self, cell: str) -> str:
        """SQL for the text of a cell, or null if it is spelled as null is."""
        layout, options = self.layout, self._files.options
        cell = _without_return(cell) if self._has_returns and self._pads_rows else cell
        nulls = [""] if layout.quotes_everything and not layout.is_from_spark else []
        nulls += [options["nullvalue"]] if "nullvalue" in options else []
        if not nulls:
            return layout.encoding.text(cell)
        spellings = ", ".join(literal(layout.encoding.as_read(null)) for null in nulls)
        return f"IF({cell} IN ({spellings}), NULL, {layout.encoding.text(cell)})"

    def texts(self, cells: str) -> str:
        """The same for an array of cells."""
        text = self.text("c")
        return cells if text == "c" else f"transform({cells}, c -> {text})"

    def _is_row(self) -> str:
        """Besides finding blank rows, this makes Spark split every field, and so count them."""
        layout, first = self.layout, self._written(0)
        joined = f"concat_ws('', {', '.join([first, *map(_name, range(1, self._width))])})"
        is_filled = f"{first} >= '!' AND {first} < '~' OR {trimmed(joined)} != ''"
        dialect = layout.dialect
        filler = SPACES + layout.encoding.as_read(BOM + dialect.delimiter + dialect.quote)
        # Where Spark wrote a row of empty fields, it was a row of nulls.
        is_nulls = f"{RAGGED} IS NULL" if layout.is_from_spark else "false"
        return f"{is_nulls} OR {is_filled} OR btrim({RAGGED}, {literal(filler)}) != ''"

    def _written(self, index: int) -> str:
        """A cell without the byte-order mark or carriage return that multi-line mode leaves."""
        layout, cell = self.layout, _name(index)
        has_mark = layout.line_break and not self._has_header and layout.encoding.codec == "utf-8"
        if index == 0 and has_mark:
            mark, quote = layout.encoding.as_read(BOM), re.escape(layout.dialect.quote)
            unmarked = replace_all(cell, rf"(?s)\A{mark}(?:{quote}(.*){quote}(?=\r?\z))?", "$1")
            cell = f"IF(startswith({cell}, {literal(mark)}), nullif({unmarked}, ''), {cell})"
        # Any cell can end a short row, so with `padShortRows` it is `text` that removes the return.
        ends_row = index >= self._width - 1 - layout.surplus and not self._pads_rows
        return _without_return(cell) if self._has_returns and ends_row else cell


def _name(index: int) -> str:
    return f"{_PREFIX}{index}"


def _without_return(cell: str) -> str:
    return f"IF(endswith({cell}, '\\r'), nullif(left({cell}, length({cell}) - 1), ''), {cell})"


def _reader_options(files: TextFiles, layout: Layout) -> dict[str, str]:
    dialect, as_read = layout.dialect, layout.encoding.as_read
    padded = str(layout.is_padded).lower()
    guesses = {
        "ignoreleadingwhitespace": padded,
        "ignoretrailingwhitespace": padded,
        # By default it is NUL, which Spark would then drop from a field that has a doubled quote.
        "chartoescapequoteescaping": dialect.escape,
        **({"linesep": layout.line_break} if layout.line_break else {}),
        **({"unescapedquotehandling": "RAISE_ERROR"} if layout.has_unseen_quotes else {}),
        **({"maxcharspercolumn": str(LONGEST_CSV_LINE)} if layout.has_unseen_quotes else {}),
    }
    return {
        **{name: value for name, value in guesses.items() if name not in files.options},
        "sep": as_read(dialect.delimiter).replace("\\", "\\\\"),
        "quote": dialect.quote,
        "escape": dialect.escape,
        "encoding": layout.encoding.charset,
        "multiline": str(layout.line_break is not None).lower(),
        "nullvalue": _NEVER,
        "mode": "PERMISSIVE",
        "columnnameofcorruptrecord": RAGGED,
    }
