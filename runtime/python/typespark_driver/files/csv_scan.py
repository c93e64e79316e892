"""Has Spark split CSV files into cells of text."""

from __future__ import annotations

import re
from functools import reduce
from typing import Sequence

from pyspark.sql import DataFrame

from .csv_layout import CsvFile, Layout
from .encoding import BOM
from .limits import LONGEST_CSV_LINE
from .notation import SPACES
from .parse_value import trimmed
from .sql_text import literal, replace_all
from .text_files import TextFiles

# Spark reads `""` as null unless null is spelled some other way.
_NEVER = "\0typespark\0"
_PREFIX = "_typespark_"


def scan(files: TextFiles, layout: Layout, members: Sequence[CsvFile]) -> DataFrame:
    """The rows that are not blank.

    Each cell is `r0`, `r1`… as read and `t0`, `t1`… as text. `ragged` is the source of a row with
    too many or too few fields, and `p0`, `p1`… are the partition columns.
    """
    parts = [_below_titles(files, file) for file in members if _has_titles(file)]
    for has_header in (True, False):
        paths = [
            file.head.path
            for file in members
            if not _has_titles(file) and file.starts_with_header == has_header
        ]
        parts += [_read(files, layout, paths, has_header)] if paths else []
    cells = (f"{_text(files, layout, index)} AS t{index}" for index in range(len(layout.header)))
    return reduce(DataFrame.union, parts).selectExpr("*", *cells)


def _has_titles(file: CsvFile) -> bool:
    return file.records_above > 0 and not file.starts_with_header


def _below_titles(files: TextFiles, file: CsvFile) -> DataFrame:
    # Spark cannot skip lines. But a file that is read alone starts the first partition, in which
    # these ids count from zero.
    rows = _read(files, file.layout, [file.head.path], has_header=False)
    numbered = rows.selectExpr("*", "monotonically_increasing_id() AS position")
    return numbered.where(f"position >= {file.records_above}").drop("position")


def _read(files: TextFiles, layout: Layout, paths: Sequence[str], has_header: bool) -> DataFrame:
    names = [*(f"r{index}" for index in range(len(layout.header))), "ragged"]
    reader = (
        files.location.reader()
        .format("csv")
        .schema(", ".join(f"{_PREFIX}{name} STRING" for name in names))
        .options(**_reader_options(files, layout), header=has_header)
    )
    rows = files.load(reader, paths, names)
    cells = [_as_written(files, layout, index, has_header) for index in range(len(layout.header))]
    rows = rows.selectExpr(*cells, "ragged", *files.partition_columns)
    # Besides dropping blank rows, this makes Spark split every field, or it would not count them.
    joined = f"concat_ws('', {', '.join(names[:-1])})"
    is_filled = f"r0 >= '!' AND r0 < '~' OR {trimmed(joined)} != ''"
    filler = SPACES + layout.encoding.as_read(BOM + layout.dialect.delimiter + layout.dialect.quote)
    # Where Spark wrote a row of empty fields, it was a row of nulls.
    is_kept = "true" if layout.is_from_spark else is_filled
    is_row = f"IF(ragged IS NULL, {is_kept}, {is_filled} OR btrim(ragged, {literal(filler)}) != '')"
    # Spark derives constraints from a deterministic filter, and doubles them for each alias above.
    return rows.where(f"IF(spark_partition_id() < 0, false, {is_row})")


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
        "columnnameofcorruptrecord": f"{_PREFIX}ragged",
    }


def _as_written(files: TextFiles, layout: Layout, index: int, has_header: bool) -> str:
    """A cell without the byte-order mark or carriage return that multi-line mode leaves."""
    cell = f"r{index}"
    if layout.line_break is None:
        return cell
    if index == 0 and not has_header and layout.encoding.codec == "utf-8":
        mark, quote = layout.encoding.as_read(BOM), re.escape(layout.dialect.quote)
        unmarked = replace_all(cell, rf"(?s)\A{mark}(?:{quote}(.*){quote}(?=\r?\z))?", "$1")
        cell = f"IF(startswith({cell}, {literal(mark)}), nullif({unmarked}, ''), {cell})"
    could_end_row = (
        files.options.get("padshortrows") == "true"
        or index >= len(layout.header) - 1 - layout.surplus
    )
    if could_end_row and not layout.is_from_spark:
        stripped = f"nullif(left({cell}, length({cell}) - 1), '')"
        cell = f"IF(endswith({cell}, '\\r'), {stripped}, {cell})"
    return f"{cell} AS r{index}"


def _text(files: TextFiles, layout: Layout, index: int) -> str:
    text = layout.encoding.text(f"r{index}")
    nulls = [""] if layout.quotes_everything and not layout.is_from_spark else []
    nulls += [files.options["nullvalue"]] if "nullvalue" in files.options else []
    if not nulls:
        return text
    spellings = ", ".join(literal(layout.encoding.as_read(null)) for null in nulls)
    return f"IF(r{index} IN ({spellings}), NULL, {text})"
