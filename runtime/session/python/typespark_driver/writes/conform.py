"""Fits values to a table by name. Spark matches nested fields by position, and cuts 1.5 to 1."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Iterator, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ..common.failure import Failure
from ..common.names import loose_name
from ..common.sql_text import fail, first_of, literal, named_struct, quoted, type_name
from ..jvm.context import Context
from ..jvm.dataframes import select

_TIMES = (T.DateType, T.TimestampType, T.TimestampNTZType)
_FAMILIES = (T.NumericType, _TIMES, T.StringType)


@contextmanager
def exact_casts(context: Context) -> Iterator[None]:
    """The settings under which Spark casts what `conform` gives."""
    # Dates and times with no zone are read as UTC, so they convert in UTC.
    in_utc = context.setting("spark.sql.session.timeZone", "UTC")
    no_overflow = context.setting("spark.sql.storeAssignmentPolicy", "ANSI")
    with in_utc, no_overflow:
        yield


def conform_rows(context: Context, rows: DataFrame, wanted: T.StructType, table: str) -> DataFrame:
    values = _by_name([(quoted(field.name), field) for field in rows.schema], wanted, table)
    return select(context, rows, [f"{sql} AS {quoted(name)}" for name, sql in values.items()])


def _by_name(
    given: Sequence[tuple[str, T.StructField]], wanted: T.StructType, path: str
) -> dict[str, str]:
    """A value for each wanted field: the one of its name, or else the only one spelled like it."""
    unused = {field.name: (value, field) for value, field in given}
    found = {field.name: unused.pop(field.name) for field in wanted if field.name in unused}
    missing = []
    for field in wanted:
        if field.name not in found:
            alike = [name for name in unused if loose_name(name) == loose_name(field.name)]
            if len(alike) == 1:
                found[field.name] = unused.pop(alike[0])
            else:
                missing.append(field.name)
    if missing or unused:
        problems = [
            *([f"the query has nothing for {_listed(missing)}"] if missing else []),
            *([f"there is no place for {_listed(list(unused))}"] if unused else []),
        ]
        raise Failure(
            "SCHEMA_MISMATCH",
            f"Cannot write to {path}: {', and '.join(problems)}. "
            f"Select exactly {_listed(wanted.names)}, with null where there is no value.",
        )
    return {
        f.name: conform(
            found[f.name][0], found[f.name][1].dataType, f.dataType, f"{path}.`{f.name}`"
        )
        for f in wanted
    }


def conform(value: str, given: T.DataType, wanted: T.DataType, path: str) -> str:
    """SQL that Spark can cast to the wanted type with no loss, unless it overflows."""
    if given == wanted:
        return value
    if isinstance(given, T.NullType):
        return f"CAST({value} AS {type_name(wanted)})"
    if isinstance(given, T.StructType) and isinstance(wanted, T.StructType):
        members = _by_name([(f"({value}).{quoted(f.name)}", f) for f in given], wanted, path)
        return first_of([(f"({value}) IS NOT NULL", named_struct(members))])
    if isinstance(given, T.ArrayType) and isinstance(wanted, T.ArrayType):
        item = conform("_item", given.elementType, wanted.elementType, f"{path}[]")
        return f"transform({value}, _item -> {item})"
    if isinstance(given, T.MapType) and isinstance(wanted, T.MapType):
        key = conform("_key", given.keyType, wanted.keyType, f"{path}.keys()")
        item = conform("_item", given.valueType, wanted.valueType, f"{path}[]")
        keyed = f"transform_keys({value}, (_key, _item) -> {key})"
        return f"transform_values({keyed}, (_key, _item) -> {item})"
    if not any(isinstance(given, kinds) and isinstance(wanted, kinds) for kinds in _FAMILIES):
        raise Failure(
            "SCHEMA_MISMATCH",
            f"Cannot write {given.simpleString()} values to {path}, which is "
            f"{wanted.simpleString()}. Convert them first.",
        )
    if isinstance(wanted, T.IntegralType) and isinstance(given, T.FractionalType):
        return first_of(
            [(f"({value}) % 1 != 0", _loses(path, "a number that is not whole"))], value
        )
    if isinstance(wanted, T.DateType):
        has_time = f"date_trunc('day', {value}) != ({value})"
        return first_of([(has_time, _loses(path, "a Date that is not at midnight UTC"))], value)
    return value


def _loses(path: str, what: str) -> str:
    message = f"{path} cannot hold {what}, so nothing was written. Round it first."
    return fail("INVALID_ROW", literal(message))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
