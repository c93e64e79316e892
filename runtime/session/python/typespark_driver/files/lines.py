"""Reads files as lines of text."""

from __future__ import annotations

from typing import Sequence

from pyspark.sql import DataFrame

from ..common.sql_text import concat, fail, first_of, literal, replace_all
from ..jvm.dataframes import union
from ..sniffing.encoding import BOM, Encoding, find_encoding
from .shared.checked_rows import FILE
from .shared.text_files import TextFiles

_LINE_BREAK = r"\r\n|\r|\n"


def read_lines(files: TextFiles) -> DataFrame:
    """One column, `value`. A line ends at \\n, \\r\\n or \\r, and the last one need not."""
    groups: dict[tuple[Encoding, bool], list[str]] = {}
    for head in files.heads:
        encoding = find_encoding(head, files.options.get("encoding"))
        if encoding.decode_head(head):
            has_mark = head.data[:4].decode(encoding.codec, "ignore").startswith(BOM)
            groups.setdefault((encoding, has_mark), []).append(head.path)
    parts = [_read(files, *kind, paths) for kind, paths in groups.items()]
    return (
        union(parts) if parts else files.location.context.spark.range(0).selectExpr("'' AS value")
    )


def _read(files: TextFiles, encoding: Encoding, has_mark: bool, paths: Sequence[str]) -> DataFrame:
    reader = files.location.reader().format("text").schema("_typespark_text STRING")
    rows = files.load(reader.option("wholetext", encoding.is_wide), paths)
    # Spark 4 would fail on a bad byte, where Spark 3 leaves the mark that `is_undecodable` finds.
    with files.location.context.setting("spark.sql.legacy.codingErrorAction", "true"):
        decoded = f"decode(CAST(_typespark_text AS BINARY), {literal(encoding.charset)})"
        rows = rows.selectExpr(f"{decoded} AS read")
    text = encoding.text("read")
    damage = fail("MALFORMED_FILE", concat(FILE, literal(f" {encoding.complaint}.")))
    unmarked = f"ltrim({literal(BOM)}, {text})" if has_mark else text
    value = first_of([(encoding.is_undecodable("read", text), damage)], unmarked)
    if encoding.is_wide:
        closed = replace_all(value, rf"(?:{_LINE_BREAK})\z", "")
        value = f"explode(split({closed}, {literal(_LINE_BREAK)}, -1))"
    return rows.selectExpr(f"{value} AS value")
