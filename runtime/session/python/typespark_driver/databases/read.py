"""The operations behind `spark.read.jdbc`."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ..common.failure import Failure
from ..common.names import loose_name
from ..common.sql_text import let, quoted
from ..files.columnar.conform import as_stated
from ..jvm.context import Context
from ..jvm.dataframes import select
from .database import Database, connect

# In these types of PostgreSQL's, text is equal only to the very same text.
_EXACT_TEXT = ("text", "varchar")
_RANGE_TYPES = (T.NumericType, T.DateType, T.TimestampType)
_EXACT_TYPES = (
    T.IntegralType,
    T.DecimalType,
    T.DoubleType,
    T.DateType,
    T.TimestampType,
)


def describe(
    context: Context,
    connection: str,
    table: Sequence[str] | None,
    query: str | None,
    partition_by: Mapping[str, Any] | None,
) -> dict[str, Any]:
    with connect(context, connection) as database:
        return database.reader(_source(database, table, query)).load().schema.jsonValue()


def read(
    context: Context,
    connection: str,
    table: Sequence[str] | None,
    query: str | None,
    partition_by: Mapping[str, Any] | None,
    schema: dict[str, Any] | None,
    label: str,
) -> DataFrame:
    with connect(context, connection) as database:
        source = _source(database, table, query)
        ranges = _ranges(database, source, **partition_by) if partition_by else {}
        rows = database.reader(source).options(**ranges).load()
        types = database.connection.column_types(source)
    exact = [_as_filtered(field, types[field.name], database) for field in rows.schema]
    return as_stated(context, select(context, rows, exact), schema, label)


def _source(database: Database, table: Sequence[str] | None, query: str | None) -> str:
    if table is None:
        # The line break ends a comment.
        return f"({str(query).rstrip().rstrip(';')}\n) typespark_query"
    if name := database.find(table):
        return name
    raise Failure(
        "TABLE_NOT_FOUND",
        f"The database has no table {database.connection.quoted(*table)}. Check its name and its "
        "schema. SQL goes in `query`.",
    )


def _as_filtered(field: T.StructField, own_type: str, database: Database) -> str:
    """A column, behind a function where the database would answer a filter on it in its own way.

    It may ignore case or padding, or compare a float as a double, and Spark's `IS NOT TRUE` loses
    the nulls there. Spark does not test again what it has pushed down, and pushes no lambda.
    """
    column = quoted(field.name)
    is_exact_text = database.is_postgresql and own_type in _EXACT_TEXT
    is_pushed = is_exact_text or isinstance(field.dataType, _EXACT_TYPES)
    return column if is_pushed else f"{let('_value', column, '_value')} AS {column}"


def _ranges(database: Database, source: str, column: str, partitions: int) -> dict[str, str]:
    """Spark's options for reading in parallel. The outer ranges are open, so no row is lost."""
    schema = database.reader(source).load().schema
    fields = [f for f in schema if f.name == column] or [
        f for f in schema if loose_name(f.name) == loose_name(column)
    ]
    if len(fields) != 1 or not isinstance(fields[0].dataType, _RANGE_TYPES):
        raise Failure(
            "INVALID_ARGUMENT",
            "`partitionBy` must name one column of numbers, dates or times with a zone, "
            f"and `{column}` is none.",
        )
    name = database.connection.quoted(fields[0].name)
    extremes = f"(SELECT min({name}) AS low, max({name}) AS high FROM {source}) typespark_range"
    is_number = isinstance(fields[0].dataType, T.NumericType)
    found = database.reader(extremes).load().toDF("low", "high")
    kind = "BIGINT" if is_number else "STRING"
    casts = (f"try_cast({each} AS {kind})" for each in found.columns)
    low, high = found.selectExpr(*casts).collect()[0]
    if low is None or high is None:
        return {}
    bounds = {"lowerBound": str(low), "upperBound": str(high)}
    return {**bounds, "partitionColumn": fields[0].name, "numPartitions": str(partitions)}
