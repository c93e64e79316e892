"""Sorts files into scans, in each of which Spark reads with one schema and one setup."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Mapping

from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, DataType, MapType, StructField, StructType

from ...common.data_types import holds
from ...common.names import loose_name
from ...jvm.dataframes import renamed
from ...jvm.file_index import FileIndex
from ..shared.location import Location
from .layout import Layout, ReaderSetup, map_fields, raw, with_distinct_names
from .parquet_types import Interval, TimeOfDay, Uuid, WideDecimal

_GREGORIAN = {
    "parquet": {"datetimerebasemode": "CORRECTED", "int96rebasemode": "CORRECTED"},
    "orc": {"orc.proleptic.gregorian.default": "true"},
}


@dataclass
class Scan:
    schema: StructType
    """Without the partition columns. A file need not have every field."""
    setup: ReaderSetup
    files: list[str]

    @property
    def columns(self) -> StructType:
        """The schema with the names by which SQL finds its nested fields."""
        return with_distinct_names(self.schema) if self.setup.case_sensitive else self.schema


def scans_of(files: Mapping[Layout, list[str]], schemas: Mapping[Layout, StructType]) -> list[Scan]:
    """As few scans as will read these columns from the files of each layout."""
    scans: list[Scan] = []
    for layout, schema in schemas.items():
        for scan in scans:
            merged = _merge_structs(scan.schema, schema) if scan.setup == layout.setup else None
            if merged is not None:
                scan.schema = merged
                scan.files += files[layout]
                break
        else:
            scans.append(Scan(schema, layout.setup, list(files[layout])))
    return scans


def open_scan(
    location: Location, index: FileIndex, file_format: str, scan: Scan, reads_all: bool
) -> DataFrame:
    """The raw columns and then the partition columns, named `c0`, `c1` and so on."""
    context = location.context
    schema = map_fields(scan.schema, raw)
    options = {**(_GREGORIAN[file_format] if scan.setup.gregorian else {}), **location.options}
    files = None if reads_all else scan.files
    rows = index.scan(file_format, schema, files, options, _settings(scan))
    columns = [*map_fields(scan.columns, raw), *index.partition_schema]
    names = [f"c{position}" for position in range(len(columns))]
    if not scan.setup.case_sensitive:
        return renamed(context, rows, names)
    fields = [StructField(name, column.dataType) for name, column in zip(names, columns)]
    return index.planned_apart(rows, StructType(fields))


def _settings(scan: Scan) -> dict[str, str]:
    settings = {}
    if scan.setup.case_sensitive:
        settings["spark.sql.caseSensitive"] = "true"
    if scan.setup.by_row and not holds(scan.schema, _needs_vectorized_reader):
        settings["spark.sql.parquet.enableVectorizedReader"] = "false"
        settings["spark.sql.legacy.parquet.nanosAsLong"] = "true"
    return settings


def _needs_vectorized_reader(kind: DataType) -> bool:
    """The other reader works out the type of a list's elements for itself, and refuses these."""
    return isinstance(kind, ArrayType) and holds(
        kind, lambda part: isinstance(part, (Interval, TimeOfDay, Uuid, WideDecimal))
    )


def _merge(a: DataType, b: DataType) -> DataType | None:
    """A type with which Spark reads both as they are, if there is one."""
    if isinstance(a, StructType) and isinstance(b, StructType):
        return _merge_structs(a, b)
    if isinstance(a, ArrayType) and isinstance(b, ArrayType):
        element = _merge(a.elementType, b.elementType)
        return None if element is None else ArrayType(element)
    if isinstance(a, MapType) and isinstance(b, MapType):
        key, value = _merge(a.keyType, b.keyType), _merge(a.valueType, b.valueType)
        return None if key is None or value is None else MapType(key, value)
    return a if a == b else None


def _merge_structs(a: StructType, b: StructType) -> StructType | None:
    fields = {field.name: field for field in a}
    new = [field for field in b if field.name not in fields]
    # `userId` in one file and `user_id` in another may be one column, which a scan cannot say.
    if new and not set(map(loose_name, fields)).isdisjoint(loose_name(each.name) for each in new):
        return None
    for field in b:
        known = fields.setdefault(field.name, field)
        merged = _merge(known.dataType, field.dataType)
        if merged is None:
            return None
        if merged is not known.dataType:
            fields[field.name] = StructField(field.name, merged, True, known.metadata)
    return StructType(list(fields.values()))
