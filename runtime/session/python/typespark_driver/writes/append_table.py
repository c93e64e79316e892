"""Appends by name. Spark matches nested fields by position, and cuts 1.5 to 1 without a word."""

from __future__ import annotations

from typing import Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql import types as T

from ..common.failure import Failure
from ..common.names import loose_name
from ..common.sql_text import quoted
from ..jvm.catalog import partition_columns
from ..jvm.context import Context
from .columns import storable

_TIMES = (T.DateType, T.TimestampType, T.TimestampNTZType)
_FAMILIES = (T.NumericType, _TIMES, T.StringType)


def append(context: Context, rows: DataFrame, table: str, partition_by: Sequence[str]) -> None:
    spark = context.spark
    keys = partition_columns(context, table)
    if partition_by and list(map(loose_name, partition_by)) != list(map(loose_name, keys)):
        raise Failure(
            "SCHEMA_MISMATCH",
            f"{table} is partitioned by {_listed(keys) or 'nothing'}, not by "
            f"{_listed(partition_by)}. Leave out partitionBy: an append follows the table.",
        )
    schema = spark.table(table).schema
    # Dates and times with no zone are read as UTC, so they convert in UTC.
    in_utc = context.setting("spark.sql.session.timeZone", "UTC")
    no_overflow = context.setting("spark.sql.storeAssignmentPolicy", "ANSI")
    any_partition = context.setting("hive.exec.dynamic.partition.mode", "nonstrict")
    with in_utc, no_overflow, any_partition:
        given = [(F.col(quoted(field.name)), field) for field in rows.schema]
        values = _by_name(given, schema, table)
        named = [value.alias(name) for value, name in zip(values, schema.names)]
        storable(context, rows.select(named), keys).write.insertInto(table)


def _by_name(
    given: Sequence[tuple[Column, T.StructField]], wanted: T.StructType, path: str
) -> list[Column]:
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
            f"Cannot append to {path}: {', and '.join(problems)}. "
            f"Select exactly {_listed(wanted.names)}, with null where there is no value.",
        )
    return [
        _conform(found[f.name][0], found[f.name][1].dataType, f.dataType, f"{path}.`{f.name}`")
        for f in wanted
    ]


def _conform(value: Column, given: T.DataType, wanted: T.DataType, path: str) -> Column:
    """Spark casts what this returns, and fails on overflow."""
    if given == wanted:
        return value
    if isinstance(given, T.NullType):
        return F.lit(None).cast(wanted)
    if isinstance(given, T.StructType) and isinstance(wanted, T.StructType):
        members = _by_name([(value.getField(f.name), f) for f in given], wanted, path)
        named = [member.alias(name) for member, name in zip(members, wanted.names)]
        return F.when(value.isNotNull(), F.struct(*named))
    if isinstance(given, T.ArrayType) and isinstance(wanted, T.ArrayType):
        elements = given.elementType, wanted.elementType
        return F.transform(value, lambda element: _conform(element, *elements, f"{path}[]"))
    if isinstance(given, T.MapType) and isinstance(wanted, T.MapType):
        keys, values = (given.keyType, wanted.keyType), (given.valueType, wanted.valueType)
        keyed = F.transform_keys(value, lambda key, _: _conform(key, *keys, f"{path}.keys()"))
        return F.transform_values(keyed, lambda _, item: _conform(item, *values, f"{path}[]"))
    if not any(isinstance(given, kinds) and isinstance(wanted, kinds) for kinds in _FAMILIES):
        raise Failure(
            "SCHEMA_MISMATCH",
            f"Cannot append {given.simpleString()} values to {path}, which is "
            f"{wanted.simpleString()}. Convert them with `select` first.",
        )
    if isinstance(wanted, T.IntegralType) and isinstance(given, T.FractionalType):
        return _refuse_where(value % 1 != 0, value, _loses(path, "a number that is not whole"))
    if isinstance(wanted, T.DateType):
        has_time = F.date_trunc("day", value) != value
        return _refuse_where(has_time, value, _loses(path, "a Date that is not at midnight UTC"))
    return value


def _refuse_where(condition: Column, value: Column, failure: Failure) -> Column:
    return F.when(condition, F.raise_error(str(failure))).otherwise(value)


def _loses(path: str, what: str) -> Failure:
    return Failure(
        "INVALID_ROW", f"{path} cannot hold {what}, so nothing was appended. Round it first."
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
