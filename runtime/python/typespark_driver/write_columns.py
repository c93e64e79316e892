"""Readies a query's columns for any target, and sets Spark up to write them unchanged."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Callable, Iterator, Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import (
    ArrayType,
    DataType,
    DateType,
    MapType,
    NullType,
    StringType,
    StructField,
    StructType,
    TimestampType,
)

from .context import Context
from .failure import Failure
from .files.partitions import NULL_PARTITION
from .identifiers import quoted

_DAY_MICROS = 86_400_000_000
# The days that the change of calendar in 1582 left out, counted from 1970.
_SKIPPED_DAYS = (-141_437, -141_428)


def columns_of(rows: DataFrame) -> list[tuple[Column, StructField]]:
    return [(F.col(quoted(field.name)), field) for field in rows.schema]


def map_columns(rows: DataFrame, change: Callable[[Column, StructField], Column]) -> DataFrame:
    return rows.select(
        [change(value, field).alias(field.name) for value, field in columns_of(rows)]
    )


def refuse_where(condition: Column, value: Column, failure: Failure) -> Column:
    return F.when(condition, F.raise_error(str(failure))).otherwise(value)


def storable(rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """The rows as they go to a new table or to files."""

    def change(value: Column, field: StructField) -> Column:
        typed = _without_void(field.dataType)
        if typed != field.dataType:
            return value.cast(typed)
        return partition_key(value, field) if field.name in partition_by else value

    return map_columns(rows, change)


def exact_in_orc(value: Column, field: StructField) -> Column:
    """Refuses the two short spans of time that ORC would store as other times."""
    if isinstance(field.dataType, TimestampType):
        micros = F.unix_micros(value)
        days = F.floor(micros / _DAY_MICROS)
        moves = micros.between(-999_000, -1) | days.between(*_SKIPPED_DAYS)
    elif isinstance(field.dataType, DateType):
        moves = F.unix_date(value).between(*_SKIPPED_DAYS)
    else:
        return value
    message = (
        f"`{field.name}` holds a time in the last second of 1969 or from 5 to 14 October 1582, "
        "which ORC would change. Write Parquet instead."
    )
    return refuse_where(moves, value, Failure("INVALID_ROW", message))


def partition_key(value: Column, field: StructField) -> Column:
    if not isinstance(field.dataType, StringType):
        return value
    message = (
        f"The partition column `{field.name}` holds an empty string or {NULL_PARTITION}, which "
        "Spark would store as null. Replace it first, for example with `key || 'none'`."
    )
    return refuse_where(value.isin("", NULL_PARTITION), value, Failure("INVALID_ROW", message))


@contextmanager
def write_settings(context: Context) -> Iterator[None]:
    with ExitStack() as scope:
        scope.enter_context(context.setting("spark.sql.variable.substitute", "false"))
        # By default Spark 3 refuses early dates until told that they are in today's calendar.
        for kind in ("datetime", "int96"):
            key = f"spark.sql.parquet.{kind}RebaseModeInWrite"
            if context.spark.conf.get(key) == "EXCEPTION":
                scope.enter_context(context.setting(key, "CORRECTED"))
        yield


def _without_void(kind: DataType) -> DataType:
    """Files have no type for a column of nothing but nulls, so it becomes text."""
    if isinstance(kind, NullType):
        return StringType()
    if isinstance(kind, ArrayType):
        return ArrayType(_without_void(kind.elementType), kind.containsNull)
    if isinstance(kind, MapType):
        key, value = _without_void(kind.keyType), _without_void(kind.valueType)
        return MapType(key, value, kind.valueContainsNull)
    if isinstance(kind, StructType):
        return StructType(
            [StructField(f.name, _without_void(f.dataType), f.nullable, f.metadata) for f in kind]
        )
    return kind
