"""Reads the footers of Parquet files.

The JVM reads many at once and describes them as text, which is enough to tell which files are
alike. Only the first of each kind is then read in full.
"""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Iterator, Mapping, Sequence

from py4j.protocol import Py4JJavaError
from pyspark.sql.types import StructField, StructType

from ...common.data_types import holds
from ...common.failure import Failure
from ...common.paths import display
from ...jvm.context import Context
from ...jvm.file_index import FileIndex
from ...jvm.footers import describe_parquet_footers, parquet_footer
from ..shared.location import Location
from .layout import Layout, ReaderSetup, decoded, has_names_alike, map_leaves, raw
from .parquet_schema import Node, TypeSettings, struct_type, tree_of
from .parquet_types import Nulls, Unreadable

_THREADS = 16
_MOST_FILES_AT_ONCE = 256
_TEXT_AT_ONCE = 8 * 2**20

_SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata"
# These may count early dates in the Julian calendar. Spark then goes by the file or its settings.
_JULIAN_WRITERS = ("parquet-mr", "impala")
# DuckDB pads each run of null flags to this many, which is refused in a page with fewer values.
_DUCKDB_RUN = 256

_ROW_COUNT = re.compile(r"BlockMetaData\{(\d+),")
_COLUMN_CHUNK = re.compile(
    r"ColumnMetaData\{(\w+) \[(.*?)\] (?:optional|required|repeated) (\w+)"
    r".*?\[([A-Z_, ]*)\], -?\d+\}"
)


@dataclass(frozen=True)
class _Kind:
    """What files that share a layout have in common."""

    schema_text: str
    by_row: bool
    unreadable: frozenset[tuple[str, str]]
    """The path of each column that Spark cannot decode, and what it is stored with."""


class ParquetFooters:
    def __init__(self, location: Location, index: FileIndex) -> None:
        self._location = location
        self._context = location.context
        self._hadoop = location.hadoop
        self._index = index
        self._settings = type_settings(location.context)
        self._hadoop.conf.set("parquet.metadata.read.parallelism", str(_THREADS))

    def layouts(self, files: Sequence[str]) -> Iterator[Layout | None]:
        """The layout of each file, or None if it is not Parquet."""
        settled: dict[_Kind, Layout] = {}
        found: dict[_Kind, list[Layout]] = {}
        for file, text in zip(files, self._descriptions(files)):
            if text is None:
                self._require_known_types(file)
                yield None
                continue
            kind = self._kind(text)
            if kind in settled:
                yield settled[kind]
                continue
            layout, known = self._layout(file, kind), found.setdefault(kind, [])
            layout = next((each for each in known if each.schema == layout.schema), layout)
            if layout not in known:
                known.append(layout)
            # The text does not tell a column of nulls from an INT, so the next file may differ.
            if len(known) == 1 and not holds(layout.schema, lambda t: isinstance(t, Nulls)):
                settled[kind] = layout
            yield layout

    def _descriptions(self, files: Sequence[str]) -> Iterator[str | None]:
        start, count = 0, 1
        while batch := files[start : start + count]:
            texts = self._describe(batch)
            yield from texts
            start += len(batch)
            longest = max(len(text or "-") for text in texts)
            count = max(1, min(_TEXT_AT_ONCE // longest, _MOST_FILES_AT_ONCE))

    def _describe(self, files: Sequence[str]) -> list[str | None]:
        statuses = [self._index.status(file) for file in files]
        try:
            return list(describe_parquet_footers(self._context, self._hadoop, statuses))
        except Py4JJavaError:
            return [None] if len(files) == 1 else [self._describe([file])[0] for file in files]

    def _kind(self, text: str) -> _Kind:
        head, _, row_groups = text.rpartition(", blocks: [")
        schema_text = head.partition("{schema: ")[2].rpartition("\n, metadata: {")[0]
        by_row = schema_text.startswith("message duckdb_schema") and any(
            int(count) < _DUCKDB_RUN for count in _ROW_COUNT.findall(row_groups)
        )
        unreadable = set()
        if "BYTE_STREAM_SPLIT" in row_groups or "{BROTLI " in row_groups:
            for codec, path, physical, encodings in set(_COLUMN_CHUNK.findall(row_groups)):
                is_split = "BYTE_STREAM_SPLIT" in encodings
                if codec == "BROTLI" and not self._has_brotli:
                    unreadable.add((path, "Brotli compression"))
                elif is_split and physical not in ("float", "double") and self._is_spark_3:
                    unreadable.add((path, "the BYTE_STREAM_SPLIT encoding"))
                elif is_split:
                    by_row = True
        return _Kind(schema_text, by_row, frozenset(unreadable))

    def _layout(self, file: str, kind: _Kind) -> Layout:
        try:
            footer = self._footer(file)
        except Py4JJavaError:
            # The footer is encrypted, and only Spark's reader is set up with the keys.
            return Layout(self._location.reader().parquet(file).schema, ReaderSetup())
        root = tree_of(iter(footer["schema"]))
        writer = footer["created_by"] or ""
        schema = _spark_schema(footer) or struct_type(root, self._settings)
        if kind.unreadable or "${" in kind.schema_text:
            schema = StructType([self._or_unreadable(field, file, kind) for field in schema])
        gregorian = not writer.startswith(_JULIAN_WRITERS)
        return Layout(schema, ReaderSetup(kind.by_row, holds(schema, has_names_alike), gregorian))

    def _or_unreadable(self, field: StructField, file: str, kind: _Kind) -> StructField:
        causes = (
            cause for path, cause in kind.unreadable if f"{path}, ".startswith(f"{field.name}, ")
        )
        cause = next(causes, None)
        if cause is None and self._names_a_setting(field):
            cause = "a name that holds `${…}`"
        if cause is None:
            return field
        message = (
            f"`{field.name}` in {display(file)} is stored with {cause}, which this Spark cannot "
            "read. Write the file again without that, or leave the column out."
        )
        forms = map_leaves(field.dataType, raw), map_leaves(field.dataType, decoded)
        return StructField(field.name, Unreadable(*forms, message))

    def _names_a_setting(self, field: StructField) -> bool:
        """Hadoop would put the setting's value in the name, and the column would read as null."""
        text = field.json()
        if "${" not in text:
            return False
        self._hadoop.conf.set("typespark.field", text)
        return bool(self._hadoop.conf.get("typespark.field") != text)

    def _footer(self, file: str) -> Mapping[str, Any]:
        return parquet_footer(self._context, self._hadoop, file, self._index.versions[file][0])

    def _require_known_types(self, file: str) -> None:
        """Spark's Parquet library refuses a whole file for a type that it has not heard of."""
        columns: Sequence[Node] = []
        with suppress(Py4JJavaError):
            columns = tree_of(iter(self._footer(file)["schema"])).children
        for column in columns:
            if column.has_unknown_type:
                raise Failure(
                    "UNSUPPORTED_TYPE",
                    f"`{column.name}` in {display(file)} has a newer Parquet type, such as "
                    f"float16, and Spark {self._context.spark.version} reads no column of such a "
                    "file. Write it again with an older type, such as float32, or use Spark 4.",
                )

    @cached_property
    def _is_spark_3(self) -> bool:
        return self._context.spark.version.startswith("3.")

    @cached_property
    def _has_brotli(self) -> bool:
        codec = "org.apache.hadoop.io.compress.BrotliCodec"
        return self._hadoop.conf.getClassByNameOrNull(codec) is not None


def type_settings(context: Context) -> TypeSettings:
    keys = (
        "parquet.binaryAsString",
        "parquet.inferTimestampNTZ.enabled",
        "legacy.parquet.nanosAsLong",
    )
    values = (context.spark.conf.get(f"spark.sql.{key}") for key in keys)
    return TypeSettings(*(str(value).lower() == "true" for value in values))


def _spark_schema(footer: Mapping[str, Any]) -> StructType | None:
    """Spark's own note of the types. Another tool that rewrites the file keeps it, out of date."""
    notes = {note["key"]: note["value"] for note in footer["key_value_metadata"] or []}
    if _SPARK_SCHEMA in notes and (footer["created_by"] or "").startswith("parquet-mr"):
        # A later Spark may have written a type that this one does not know.
        with suppress(Exception):
            return StructType.fromJson(json.loads(notes[_SPARK_SCHEMA]))
    return None
