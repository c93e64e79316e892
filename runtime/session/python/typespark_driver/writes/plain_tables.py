"""Overwrites a table that is just a folder of files. Spark would delete them before it began."""

from __future__ import annotations

from dataclasses import replace

from pyspark.sql import DataFrame

from ..common.failure import Failure
from ..common.sql_text import literal
from ..files.shared.object_stores import is_in_object_store
from ..jvm.catalog import (
    Definition,
    Table,
    forget_statistics,
    has_partition_elsewhere,
    is_file_format,
    table_location,
)
from ..jvm.context import Context
from ..jvm.errors import describe
from ..jvm.hadoop import Hadoop, hadoop_path
from .folder_checks import refuse_if_logged_table
from .insert import insert
from .layout import Layout
from .overwrite import hidden_sibling, rename, set_aside, temporary_name, wait_for_tasks
from .overwrite_checks import refuse_if_read, refuse_if_vital
from .overwrite_in_place import replacing_files


def overwrite_plain_table(
    context: Context,
    rows: DataFrame,
    table: Table,
    definition: Definition,
    layout: Layout,
    is_alike: bool,
) -> None:
    """`is_alike` says that the new rows need no change to the table's definition."""
    folder, (database, name) = table.location, table.parts[-2:]
    if folder:
        refuse_if_logged_table(Hadoop(context, {}), folder, "overwrite")
    if not folder or not (table.provider == "hive" or is_file_format(context, table.provider)):
        raise Failure(
            "UNSAFE_OVERWRITE",
            f"{table.name} stands for a {table.provider} source, which an overwrite by name would "
            "drop before it had the new rows. Write to that source, as with `writeJdbc`.",
        )
    refuse_if_vital(context, folder)
    refuse_if_read(context, rows, folder, f"the table {table.name}")
    keeps_entry = is_alike and not (
        table.partition_columns and has_partition_elsewhere(context, database, name, folder)
    )

    if keeps_entry and is_in_object_store(folder):
        # It needs no rights beside the table's folder, and copies nothing.
        with replacing_files(context, folder):
            insert(context, rows, table)
    else:
        staged = _stage(context, rows, table, layout, keeps_entry)
        if keeps_entry:
            _swap_files(context, table, staged)
        else:
            _swap_entry(context, table, definition, staged)
    if layout.partition_by:
        # Gathering statistics would be a job, which an abort could stop halfway through the swap.
        with context.setting("spark.sql.hive.gatherFastStats", "false"):
            context.spark.sql(f"MSCK REPAIR TABLE {table.name} SYNC PARTITIONS")
    forget_statistics(context, database, name)
    context.spark.catalog.refreshTable(table.name)


def _stage(
    context: Context, rows: DataFrame, table: Table, layout: Layout, keeps_entry: bool
) -> Table:
    """A table of the new rows, in a hidden folder beside the old ones."""
    folder = hidden_sibling(context, hadoop_path(context, table.location)[1], "new").toString()
    staged = replace(table, parts=[*table.parts[:-1], temporary_name("new")], location=folder)
    try:
        if keeps_entry:
            context.spark.sql(
                f"CREATE TABLE {staged.name} LIKE {table.name} LOCATION {literal(folder)}"
            )
            insert(context, rows, staged)
        else:
            with context.setting("hive.exec.dynamic.partition.mode", "nonstrict"):
                layout.writer(context, rows).option("path", folder).saveAsTable(staged.name)
    except BaseException:
        wait_for_tasks(context)
        _drop(context, staged)
        raise
    return staged


def _swap_files(context: Context, table: Table, staged: Table) -> None:
    try:
        with set_aside(context, table.location):
            _move_files(context, staged, table)
    finally:
        _drop(context, staged)


def _swap_entry(context: Context, table: Table, definition: Definition, staged: Table) -> None:
    """No command gives a table other columns. ALTER TABLE RENAME would lose its partitions."""
    spark = context.spark
    try:
        spark.sql(f"DROP TABLE {table.name}")
    except BaseException:
        _drop(context, staged)
        raise
    location = f"LOCATION {literal(table.location)}" if definition.is_external else ""
    pairs = ", ".join(f"{literal(k)} = {literal(v)}" for k, v in definition.properties.items())
    try:
        with set_aside(context, table.location):
            spark.sql(f"CREATE TABLE {table.name} LIKE {staged.name} {location}")
            if pairs:
                spark.sql(f"ALTER TABLE {table.name} SET TBLPROPERTIES ({pairs})")
            made = replace(table, location=table_location(context, *table.parts[-2:]))
            file_system, empty = hadoop_path(context, made.location)
            file_system.delete(empty, False)
            _move_files(context, staged, made)
    except Exception as error:
        raise Failure(
            "SPARK_ERROR",
            f"Could not put the new {table.name} in place: {describe(error)['message']}\n"
            f"Its rows are in the table {staged.name}.",
        ) from error
    _drop(context, staged)


def _move_files(context: Context, source: Table, target: Table) -> None:
    file_system, files = hadoop_path(context, source.location)
    # A write of no rows may have made no folder.
    file_system.mkdirs(files)
    rename(file_system, files, hadoop_path(context, target.location)[1])


def _drop(context: Context, staged: Table) -> None:
    context.spark.sql(f"DROP TABLE IF EXISTS {staged.name}")
    Hadoop(context, {}).delete(staged.location)
