"""Readies a query's columns for any target, and sets Spark up to write them unchanged."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Callable, Iterator, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ..common.data_types import map_parts
from ..common.failure import Failure
from ..common.paths import NULL_PARTITION
from ..common.sql_text import any_true, fail, first_of, literal, quoted, type_name
from ..jvm.context import Context
from ..jvm.dataframes import select

_DAY_MICROS = 86_400_000_000
# The days that the change of calendar in 1582 left out, counted from 1970.
_FIRST_SKIPPED_DAY = -141_437
_LAST_SKIPPED_DAY = -141_428


def with_changes(
    context: Context, rows: DataFrame, change: Callable[[str, T.StructField], str]
) -> DataFrame:
    """Replaces each column by the SQL that `change` makes of it. For use under `write_settings`."""
    columns = [quoted(name) for name in rows.schema.names]
    values = [change(column, field) for column, field in zip(columns, rows.schema)]
    if values == columns:
        return rows
    items = [old if new == old else f"{new} AS {old}" for old, new in zip(columns, values)]
    return select(context, rows, items)


def has_nothing_to_store(
    rows: DataFrame, mode: str, columns: str, partition_by: Sequence[str]
) -> bool:
    """Whether there are no rows, and writing their schema alone would invent columns or types.

    `columns` and `partition_by` are as `CompiledWrite` in `codegen/queries/compile.ts` gives them.
    """
    is_invented = columns == "unknown" or (columns == "partlyKnown" and mode == "append")
    if is_invented and rows.isEmpty():
        return True
    if "" in partition_by:
        raise Failure("INVALID_ARGUMENT", "`partitionBy` names a property that no row has.")
    return False


def storable(context: Context, rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """The rows as they go to a table or to files."""

    def change(value: str, field: T.StructField) -> str:
        typed = _without_void(field.dataType)
        if typed != field.dataType:
            return f"CAST({value} AS {type_name(typed)})"
        return partition_key(value, field) if field.name in partition_by else value

    return with_changes(context, rows, change)


def exact_in_orc(value: str, field: T.StructField) -> str:
    """Refuses the two short spans of time that ORC would store as other times."""
    moves = _moves_in_orc(value, field.dataType)
    if moves is None:
        return value
    message = (
        f"`{field.name}` holds a time in the last second of 1969 or from 5 to 14 October 1582, "
        "which ORC would change. Write Parquet instead."
    )
    return first_of([(moves, fail("INVALID_ROW", literal(message)))], value)


def _moves_in_orc(value: str, kind: T.DataType) -> str | None:
    """Whether a value holds such a time at any depth, or None if its type rules that out."""
    if isinstance(kind, T.TimestampType):
        first, end = _FIRST_SKIPPED_DAY * _DAY_MICROS, (_LAST_SKIPPED_DAY + 1) * _DAY_MICROS
        micros = f"unix_micros({value})"
        return f"({micros} BETWEEN -999000 AND -1 OR {micros} BETWEEN {first} AND {end - 1})"
    if isinstance(kind, T.DateType):
        return f"(unix_date({value}) BETWEEN {_FIRST_SKIPPED_DAY} AND {_LAST_SKIPPED_DAY})"
    if isinstance(kind, T.ArrayType):
        item = _moves_in_orc("v", kind.elementType)
        return item and f"exists({value}, v -> {item})"
    parts: list[tuple[str, T.DataType]] = []
    if isinstance(kind, T.MapType):
        parts.append((f"map_keys({value})", T.ArrayType(kind.keyType)))
        parts.append((f"map_values({value})", T.ArrayType(kind.valueType)))
    elif isinstance(kind, T.StructType):
        parts += [(f"{value}[{literal(field.name)}]", field.dataType) for field in kind]
    tests = [test for part in parts if (test := _moves_in_orc(*part))]
    return any_true(tests) if tests else None


def partition_key(value: str, field: T.StructField) -> str:
    if not isinstance(field.dataType, T.StringType):
        return value
    message = (
        f"The partition column `{field.name}` holds an empty string or {NULL_PARTITION}, which "
        "Spark would store as null. Replace it first, for example with `key || 'none'`."
    )
    becomes_null = f"{value} IN ('', {literal(NULL_PARTITION)})"
    return first_of([(becomes_null, fail("INVALID_ROW", literal(message)))], value)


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


def _without_void(kind: T.DataType) -> T.DataType:
    """Files have no type for a column of nothing but nulls, so it becomes text."""
    return T.StringType() if isinstance(kind, T.NullType) else map_parts(kind, _without_void)
