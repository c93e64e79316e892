"""Parquet and ORC, whose files state their own columns.

Spark would take the types of one file for those of all. Here, files that differ get scans of their
own, and the rows of each are brought to one schema.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Collection, Mapping, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ...common.data_types import fields_within
from ...common.failure import Failure
from ...common.names import loose_name, spellings_of
from ...common.paths import display, is_hidden
from ...common.sql_text import type_name
from ...jvm.dataframes import renamed, select, union
from ...jvm.file_index import FileIndex
from ..shared.location import Location
from ..shared.partitions import partition_types
from .common_type import Candidate, common_fields, limited_to
from .conform import Conformer
from .footers import layouts_of
from .layout import Layout, stored_name, with_distinct_names
from .scans import Scan, open_scan, scans_of
from .table_formats import LogCheck

_FORMAT_NAMES = {"parquet": "Parquet", "orc": "ORC"}


def infer(location: Location, file_format: str) -> tuple[T.StructType, dict[str, Any]]:
    """The columns, and the findings for `read`."""
    files = ColumnarFiles(location, file_format)
    return files.schema(), {"partitions": list(files.partitions)}


def read(
    location: Location, file_format: str, schema: T.StructType, findings: Mapping[str, Any] | None
) -> DataFrame:
    """With `findings` the schema is from `infer`, and without them it is the user's."""
    # Spark then converts a key once for each folder, not each row. It would not rescale a decimal.
    typed_keys = [
        field
        for field in schema
        if field.name in (findings or {}).get("partitions", ())
        and not isinstance(field.dataType, T.DecimalType)
    ]
    return ColumnarFiles(location, file_format, typed_keys).rows(schema, findings is None)


class ColumnarFiles:
    def __init__(
        self, location: Location, file_format: str, typed_keys: Sequence[T.StructField] = ()
    ) -> None:
        self._location = location
        self._context = location.context
        self._format = file_format
        log_check = LogCheck(location)
        log_check.check_root()
        self._index = FileIndex(location.context, location.listing(typed_keys), location.options)
        paths = sorted(path for path in self._index.paths if not is_hidden(path))
        log_check.check_files(paths)
        if not paths:
            location.require_no_hidden_rows()
        self.partitions = partition_types(location, paths, self._index.partition_schema.names)
        self.files = self._by_layout(paths)

    def schema(self) -> T.StructType:
        """The columns of the first file, or with `mergeSchema` of all, in types that fit all."""
        if not self.files:
            raise self._location.no_files()
        scans = self._scans(None)
        stored = common_fields([self._candidates(scan, len(scans) == 1) for scan in scans])
        first = next((layout for layout in self.files if layout.schema), next(iter(self.files)))
        if not self._merges_schemas:
            stored = limited_to(stored, first.schema)

        keys = {name.lower(): T.StructField(name, kind) for name, kind in self.partitions.items()}
        fields = list(stored)
        # Polars also keeps a partition column in the files, where text is known to be text.
        for position, field in enumerate(first.schema):
            if key := keys.pop(field.name.lower(), None):
                kind = field.dataType if field.dataType == T.StringType() else key.dataType
                fields.insert(position, T.StructField(key.name, kind))
        return with_distinct_names(T.StructType([*fields, *keys.values()]))

    def rows(self, schema: T.StructType, is_stated: bool) -> DataFrame:
        """A schema that the user stated is matched by looser names, and must fit some file."""
        context = self._context
        if not self.files:
            nulls = [f"CAST(NULL AS {type_name(field.dataType)})" for field in schema]
            return renamed(context, select(context, context.spark.range(0), nulls), schema.names)

        scans = self._scans(self._wanted_names(schema))
        keys = self._index.partition_schema
        text_keys = [key.name for key in keys if isinstance(key.dataType, T.StringType)]
        known = {stored_name(field) for scan in scans for field in fields_within(scan.columns)}
        conformer = Conformer(schema, is_stated, text_keys, known)
        owners = [f"{display(scan.files[0])} or a file like it" for scan in scans]
        values = [
            conformer.values(T.StructType([*scan.columns, *keys]), owner)
            for scan, owner in zip(scans, owners if scans[1:] else [display(self._location.path)])
        ]
        if is_stated:
            conformer.require_fit()
        parts = [
            select(context, self._open(scan, len(scans) == 1), each)
            for scan, each in zip(scans, values)
        ]
        return renamed(context, union(parts), schema.names)

    @property
    def _merges_schemas(self) -> bool:
        default = self._context.spark.conf.get(f"spark.sql.{self._format}.mergeSchema")
        return str(self._location.options.get("mergeschema", default)).lower() == "true"

    def _by_layout(self, paths: Sequence[str]) -> dict[Layout, list[str]]:
        layouts = layouts_of(self._location, self._index, self._format, paths)
        files: dict[Layout, list[str]] = {}
        for path, layout in layouts.items():
            if layout is not None:
                files.setdefault(layout, []).append(path)
        damaged = [path for path, layout in layouts.items() if layout is None]
        if damaged and not files:
            # If the trouble is with permissions or the network, this says so.
            self._location.hadoop.open(damaged[0]).close()
            raise Failure(
                "MALFORMED_FILE",
                f"{display(damaged[0])} is not a complete {_FORMAT_NAMES[self._format]} file. Use "
                "the reader for its format, or leave other files out with `pathGlobFilter`.",
            )
        if damaged:
            # Spark fails on these, unless a filter skips their folder or it is told to ignore them.
            next(iter(files.values())).extend(damaged)
        return files

    def _wanted_names(self, schema: T.StructType) -> Collection[str] | None:
        """The loose names of the columns to read, or None for all of them."""
        # ORC may find a column by its position.
        if self._format == "orc":
            return None
        wanted = [set(map(loose_name, [stored_name(f), *spellings_of(f)])) for f in schema]
        names = {*self.partitions, *(name for layout in self.files for name in layout.schema.names)}
        present = set(map(loose_name, names))
        # The error for a column that is missing looks among the others for a near miss.
        is_missing = any(spellings.isdisjoint(present) for spellings in wanted)
        return None if is_missing else set().union(*wanted)

    def _scans(self, wanted: Collection[str] | None) -> list[Scan]:
        keys = {name.lower() for name in self.partitions}

        def is_read(field: T.StructField) -> bool:
            is_wanted = wanted is None or loose_name(field.name) in wanted
            return is_wanted and field.name.lower() not in keys

        schemas = {each: T.StructType(list(filter(is_read, each.schema))) for each in self.files}
        return scans_of(self.files, schemas)

    def _open(self, scan: Scan, reads_all: bool) -> DataFrame:
        return open_scan(self._location, self._index, self._format, scan, reads_all)

    def _candidates(self, scan: Scan, reads_all: bool) -> list[tuple[T.StructField, Candidate]]:
        @lru_cache(maxsize=None)
        def rows() -> DataFrame:
            return self._open(scan, reads_all)

        def occurs(condition: str) -> bool:
            with self._context.setting("spark.sql.variable.substitute", "false"):
                return not rows().where(condition).isEmpty()

        return [
            (field, Candidate(field.dataType, f"c{position}", occurs))
            for position, field in enumerate(scan.columns)
        ]
