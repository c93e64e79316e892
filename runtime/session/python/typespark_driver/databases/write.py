"""The operation behind `writeJdbc`.

Spark commits each partition by itself, and drops a table in order to overwrite it. So the rows go
to a table of our own, and from there into the target in one transaction of the database.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, Mapping, Sequence

from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame
from pyspark.sql.types import MapType, StructType

from ..common.data_types import holds
from ..common.failure import Failure
from ..common.names import loose_name
from ..common.sql_text import quoted, type_name
from ..jvm.context import Context
from ..jvm.dataframes import select
from ..jvm.errors import describe
from ..writes.columns import has_nothing_to_store, storable, write_settings
from ..writes.conform import conform_rows, exact_casts
from ..writes.overwrite import temporary_name, wait_for_tasks
from .database import Database, connect

# Oracle before 12.2 allows no longer name.
_LONGEST_NAME = 30


def write(
    context: Context,
    job: Mapping[str, Any],
    connection: str,
    table: Sequence[str],
    mode: str,
    columns: str,
) -> None:
    rows = context.dataframe(job)
    with write_settings(context), connect(context, connection) as database:
        target = database.find(table)
        if target and mode == "create":
            raise Failure(
                "TARGET_EXISTS",
                f"The table {target} already exists. Use .overwrite() or .append().",
            )
        if not has_nothing_to_store(rows, mode, columns, []):
            if target:
                _refill(database, rows, target, mode)
            else:
                _create(database, storable(context, rows, []), database.connection.quoted(*table))
        elif target and mode == "overwrite":
            database.connection.run(f"DELETE FROM {target}")


def _create(database: Database, rows: DataFrame, target: str) -> None:
    for field in rows.schema:
        if holds(field.dataType, lambda kind: isinstance(kind, (StructType, MapType))):
            raise Failure(
                "UNSUPPORTED_TYPE",
                f"A database has no column type for `{field.name}`, which holds objects or Maps. "
                "Turn it into text with `JSON.stringify`, or give each property a column.",
            )
    _save(database, rows.limit(0), target, "error")
    try:
        _refill(database, rows, target, "append")
    except BaseException:
        database.connection.run(f"DROP TABLE {target}")
        raise


def _refill(database: Database, rows: DataFrame, target: str, mode: str) -> None:
    """Columns match by name. One that the query leaves out gets the database's default."""
    context, connection = database.context, database.connection
    given = set(map(loose_name, rows.columns))
    schema = database.reader(target).load().schema
    wanted = StructType([field for field in schema if loose_name(field.name) in given])
    with exact_casts(context), context.setting("spark.sql.ansi.enabled", "true"):
        fitted = _cast(context, conform_rows(context, rows, wanted, target), wanted)

    names = ", ".join(map(connection.quoted, wanted.names))
    staged = _beside(database, target)
    try:
        connection.run(f"CREATE TABLE {staged} AS SELECT {names} FROM {target} WHERE 1 = 0")
    except Py4JJavaError as error:
        if mode == "overwrite":
            raise Failure(
                "UNSAFE_OVERWRITE",
                f"An overwrite of {target} first puts the rows in a new table beside it, and the "
                f"database refused to make one: {describe(error)['message']}",
            ) from error
        # One partition is one transaction.
        _save(database, fitted.repartition(1), target, "append")
        return
    try:
        _save(database, fitted, staged, "append")
        clearing = [f"DELETE FROM {target}"] if mode == "overwrite" else []
        connection.run(*clearing, f"INSERT INTO {target} ({names}) SELECT {names} FROM {staged}")
    finally:
        wait_for_tasks(context)
        with suppress(Py4JJavaError):
            connection.run(f"DROP TABLE {staged}")


def _cast(context: Context, rows: DataFrame, wanted: StructType) -> DataFrame:
    casts = [
        f"CAST({quoted(f.name)} AS {type_name(f.dataType)}) AS {quoted(f.name)}" for f in wanted
    ]
    return select(context, rows, casts)


def _beside(database: Database, target: str) -> str:
    """A new name in the same schema."""
    own = database.connection.quoted(temporary_name("new")[:_LONGEST_NAME])
    schema, separator, _ = target.rpartition(f"{own[0]}.{own[0]}")
    return f"{schema}{separator[:2]}{own}"


def _save(database: Database, rows: DataFrame, table: str, mode: str) -> None:
    if odd := next((name for name in rows.columns if re.search(r'["`\]]', name)), None):
        raise Failure(
            "INVALID_ARGUMENT",
            f"Spark cannot quote the column name {odd} for a database. Rename it with `select`.",
        )
    writer = rows.write.format("jdbc").options(**database.options).option("dbtable", table)
    writer.mode(mode).save()
