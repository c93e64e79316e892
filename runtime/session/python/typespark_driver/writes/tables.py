"""Creates, replaces or appends to a table."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from pyspark.sql import DataFrame

from ..common.failure import Failure
from ..common.sql_text import quoted
from ..files.shared.object_stores import is_in_object_store
from ..jvm.catalog import (
    OWN_CATALOG,
    folder_of_plain_table,
    has_partition_elsewhere,
    is_in_own_catalog,
    partition_columns,
    table_location,
)
from ..jvm.context import Context
from ..jvm.errors import describe
from ..jvm.hadoop import hadoop_path
from .append_table import append
from .columns import has_nothing_to_store, storable, write_settings
from .overwrite import rename, set_aside, temporary_name, tidied_on_failure
from .overwrite_checks import refuse_if_read, refuse_if_vital
from .overwrite_in_place import replacing_files


def write(
    context: Context,
    job: Mapping[str, Any],
    name: Sequence[str],
    mode: str,
    partition_by: Sequence[str],
    columns: str,
) -> None:
    rows = context.dataframe(job)
    catalog = context.spark.catalog
    with write_settings(context):
        # In full, so that a temporary view of the same name is not taken for the table.
        parts = list(name) if len(name) > 1 else [catalog.currentDatabase(), *name]
        table = quoted(*parts)
        exists = catalog.tableExists(table)
        if exists and catalog.getTable(table).tableType == "VIEW":
            raise Failure("TARGET_EXISTS", f"{table} is a view. Write to a table of another name.")
        if exists and mode == "create":
            raise Failure(
                "TARGET_EXISTS",
                f"The table {table} already exists. Use .overwrite() or .append().",
            )
        if has_nothing_to_store(rows, mode, columns, partition_by):
            if mode == "append":
                return
            rows, partition_by = _without_rows(context, table, exists)
        if exists and mode == "append":
            append(context, rows, table, partition_by)
        elif not is_in_own_catalog(context, parts):
            # Catalogs such as Iceberg's replace a table in one commit, and keep its history.
            _save(
                context, rows, table, "overwrite" if mode == "overwrite" else "error", partition_by
            )
        elif exists and (folder := _folder_to_refill(context, rows, parts, partition_by)):
            _refill(context, rows, table, folder, partition_by)
        elif mode == "overwrite":
            _replace(context, rows, parts[-2], parts[-1], partition_by)
        else:
            _create(context, rows, parts[-2], parts[-1], partition_by)


def _without_rows(context: Context, table: str, exists: bool) -> tuple[DataFrame, list[str]]:
    """No rows with the columns that a table has now, and its partition columns."""
    if not exists:
        raise Failure(
            "INVALID_QUERY",
            f"Cannot create {table}: the query has no rows, so the columns that its function gives "
            "are not known. State them with `udf(fn, type)`.",
        )
    spark = context.spark
    return spark.createDataFrame([], spark.table(table).schema), partition_columns(context, table)


def _save(
    context: Context, rows: DataFrame, table: str, mode: str, partition_by: Sequence[str]
) -> None:
    stored = storable(context, rows, partition_by)
    stored.write.mode(mode).partitionBy(*partition_by).saveAsTable(table)


def _create(
    context: Context, rows: DataFrame, database: str, name: str, partition_by: Sequence[str]
) -> None:
    with tidied_on_failure(context, table_location(context, database, name)):
        _save(context, rows, quoted(OWN_CATALOG, database, name), "error", partition_by)


def _folder_to_refill(
    context: Context, rows: DataFrame, parts: Sequence[str], partition_by: Sequence[str]
) -> str | None:
    """The folder of a table in an object store, if the new rows need no change to the table."""
    folder = folder_of_plain_table(context, parts)
    if folder is None or not is_in_object_store(folder):
        return None
    table = quoted(*parts)
    schemas = storable(context, rows, partition_by).schema, context.spark.table(table).schema
    new, old = ({f.name: f.dataType.simpleString() for f in schema} for schema in schemas)
    if new != old or partition_columns(context, table) != list(partition_by):
        return None
    is_spread = bool(partition_by) and has_partition_elsewhere(
        context, parts[-2], parts[-1], folder
    )
    return None if is_spread else folder


def _refill(
    context: Context, rows: DataFrame, table: str, folder: str, partition_by: Sequence[str]
) -> None:
    """Needs no rights beside the table's folder, and copies nothing."""
    refuse_if_vital(context, folder)
    refuse_if_read(context, rows, folder, f"the table {table}")
    with replacing_files(context, folder):
        append(context, rows, table, partition_by)
    if partition_by:
        with context.setting("spark.sql.hive.gatherFastStats", "false"):
            context.spark.sql(f"MSCK REPAIR TABLE {table} DROP PARTITIONS")
    context.spark.catalog.refreshTable(table)


def _replace(
    context: Context, rows: DataFrame, database: str, name: str, partition_by: Sequence[str]
) -> None:
    """Spark's own overwrite drops the table before it computes the first row."""
    spark = context.spark
    staged_name = temporary_name("new")
    table, staged = (quoted(OWN_CATALOG, database, each) for each in (name, staged_name))
    refuse_if_read(context, rows, table_location(context, database, name), f"the table {table}")
    _create(context, rows, database, staged_name, partition_by)

    try:
        spark.sql(f"DROP TABLE IF EXISTS {table}")
    except BaseException:
        spark.sql(f"DROP TABLE {staged}")
        raise
    try:
        _take_over(context, database, name, staged_name)
    except Exception as error:
        raise Failure(
            "SPARK_ERROR",
            f"Could not put the new {table} in place: {describe(error)['message']}\n"
            f"Its rows are in the table {staged}.",
        ) from error
    if partition_by:
        # Gathering statistics would be a job, which an abort could stop halfway through the swap.
        with context.setting("spark.sql.hive.gatherFastStats", "false"):
            spark.catalog.recoverPartitions(table)
    spark.sql(f"DROP TABLE {staged}")
    spark.catalog.refreshTable(table)


def _take_over(context: Context, database: str, name: str, staged: str) -> None:
    """Gives a new table the files of another. ALTER TABLE RENAME would lose their partitions."""
    location = table_location(context, database, name)
    file_system, folder = hadoop_path(context, location)
    _, files = hadoop_path(context, table_location(context, database, staged))
    # Without Hive a table is forgotten when its session ends, but its folder stays.
    with set_aside(context, location):
        context.spark.sql(f"CREATE TABLE {quoted(database, name)} LIKE {quoted(database, staged)}")
        file_system.delete(folder, False)
        rename(file_system, files, folder)
