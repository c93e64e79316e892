"""Reads CSV files as a schema's columns."""

from __future__ import annotations

from typing import Any, Container, Mapping, Sequence

from pyspark.sql.types import AtomicType, BinaryType, StringType, StructField, StructType

from ...common.failure import Failure
from ...common.names import find_columns, loose_name, no_column, property_of, spellings_of
from ...common.paths import display
from ...common.sql_text import type_name
from ...sniffing.csv_layout import Layout
from ...sniffing.notation import Sample, find_notation, marks_shown, stated_notation
from ..shared.checked_rows import CheckedRows
from ..shared.text_files import TextFiles
from .rows import checked_rows
from .table import CsvTable, by_delimiter, find_tables

_NO_HEADER = " If the file has no header, pass `header: false`."


def read(
    files: TextFiles, schema: StructType, findings: Mapping[str, Any] | None
) -> list[CheckedRows]:
    for field in schema:
        _require_flat(field)
    # Inference found the header without names to go by, and this must find the same one.
    names = (name for field in schema for name in spellings_of(field))
    tables = find_tables(files, set(map(loose_name, names)) if findings is None else ())
    partitions = files.partition_values(schema.fields)
    known = {name for table in tables for name in table.layout.names}
    positions = {
        table.layout: _positions(files, table, schema, partitions, known) for table in tables
    }
    somewhere = {name for each in positions.values() for name in each}
    needed = [
        field
        for field in schema
        if field.name not in partitions and not (field.nullable and field.name in somewhere)
    ]
    for table in tables:
        for field in needed:
            if field.name not in positions[table.layout]:
                advice = "" if positions[table.layout] else _NO_HEADER
                raise no_column(field, table.layout.names, display(table.path), advice)

    parts = []
    for delimiter, family in by_delimiter(tables).items():
        found = (findings or {}).get("choices", {}).get(delimiter, {})
        samples = {field.name: _sample(files, field, family, positions, found) for field in schema}
        stated, marks = stated_notation(files.options), marks_shown(list(samples.values()))
        notations = {
            name: find_notation(sample, stated, delimiter, marks)
            for name, sample in samples.items()
        }
        parts += checked_rows(files, family, schema, positions, partitions, notations)
    return parts


def _require_flat(field: StructField) -> None:
    if not isinstance(field.dataType, AtomicType) or isinstance(field.dataType, BinaryType):
        raise Failure(
            "UNSUPPORTED_TYPE",
            f"CSV cannot hold `{property_of(field)}`, which is {type_name(field.dataType)}. "
            "Read it as t.string, and convert it in a `select`.",
        )


def _positions(
    files: TextFiles,
    table: CsvTable,
    schema: StructType,
    partitions: Mapping[str, str],
    known: Container[str],
) -> dict[str, int]:
    header, owner = table.layout.header, display(table.path)
    if files.options.get("header") == "false":
        own = [field.name for field in schema if field.name not in partitions]
        named = {name: position for position, name in enumerate(table.layout.names)}
        if named.keys() >= set(own):
            return {name: named[name] for name in own}
        if len(own) != len(header) - table.layout.surplus:
            raise Failure(
                "SCHEMA_MISMATCH",
                f"{owner} has {len(header)} columns and the schema has {len(own)}. Without a "
                "header they are matched by position, so the schema must list every column.",
            )
        return {name: position for position, name in enumerate(own)}
    # Of `Name` and `name`, the second is `name_2`. A schema that says `name` still means it.
    names = set(table.layout.names)
    wanted = {name for field in schema for name in spellings_of(field)}
    columns = [
        real if real in wanted and real not in names and given not in wanted else given
        for real, given in zip(header, table.layout.names)
    ]
    return find_columns(schema, columns, owner, known)


def _sample(
    files: TextFiles,
    field: StructField,
    tables: Sequence[CsvTable],
    positions: Mapping[Layout, Mapping[str, int]],
    findings: Mapping[str, str],
) -> Sample:
    values: set[str] = set()
    name = field.name
    for table in [] if isinstance(field.dataType, StringType) else tables:
        position = positions[table.layout].get(field.name)
        if position is not None:
            values |= table.values(position, files.options.get("nullvalue"))
            name = table.layout.names[position]
    what = f"Column `{name}` of {display(files.location.path)}"
    return Sample(what, field.dataType, values, findings.get(field.name))
