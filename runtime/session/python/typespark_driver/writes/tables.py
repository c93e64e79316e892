"""Creates, overwrites or appends to a table."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any, Iterator, Mapping, Sequence

from pyspark.errors import IllegalArgumentException
from pyspark.sql import DataFrame

from ..common.failure import Failure
from ..common.paths import display, is_hidden
from ..common.sql_text import quoted
from ..files.delta_names import delta_folder, require_delta
from ..jvm.catalog import (
    Buckets,
    Table,
    find_table,
    full_name,
    is_in_own_catalog,
    is_temporary_view,
    table_location,
)
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from .columns import has_nothing_to_store, storable, write_settings
from .folder_checks import refuse_if_logged_table
from .insert import insert
from .layout import Layout, has_same_columns, require_provider
from .overwrite import set_aside, temporary_name, tidied_on_failure
from .overwrite_checks import refuse_if_read
from .plain_tables import overwrite_plain_table

_CODEC_SETTINGS = (
    "spark.sql.parquet.compression.codec",
    "spark.sql.orc.compression.codec",
    "spark.sql.avro.compression.codec",
    "spark.sql.iceberg.compression-codec",
)


def write(
    context: Context,
    job: Mapping[str, Any],
    name: Sequence[str],
    mode: str,
    partition_by: Sequence[str],
    columns: str,
    compression: str | None,
    provider: str | None,
    buckets: Mapping[str, Any] | None,
) -> None:
    bucketed = Buckets(buckets["count"], buckets["columns"]) if buckets else None
    layout = Layout(provider, partition_by, bucketed)
    rows = context.dataframe(job)
    with write_settings(context):
        if (layout.provider or "").lower() == "delta":
            require_delta(context)
        folder = delta_folder(context, name)
        parts = ["delta", folder] if folder else full_name(context, name)
        table = find_writable(context, name, parts)
        if table and mode == "create":
            raise Failure(
                "TARGET_EXISTS",
                f"The table {table.name} already exists. Use .overwrite() or .append().",
            )
        if has_nothing_to_store(rows, mode, columns, layout.partition_by):
            if mode == "append":
                return
            rows, layout = _without_rows(context, parts, table), replace(layout, partition_by=[])
        if table:
            require_provider(table, layout.provider)
        if compression and not table and layout.provider != "iceberg":
            layout = replace(layout, options={**layout.options, "compression": compression})
        with _compressed(context, compression):
            if table and mode == "append":
                _append(context, rows, table, layout)
            elif table:
                _overwrite(context, rows, table, layout)
            elif folder:
                _create_delta(context, rows, folder, layout)
            else:
                _create(context, rows, parts, layout, mode)


def find_writable(context: Context, name: Sequence[str], parts: Sequence[str]) -> Table | None:
    """The table that a name means, if there is one. A view would be read in its place."""
    is_temporary = is_temporary_view(context, name)
    table = None if is_temporary else find_table(context, parts)
    if is_temporary or (table and table.definition and table.definition.is_view):
        raise Failure(
            "TARGET_EXISTS",
            f"{quoted(*name)} is a view, and nothing was written. Write to the table or the source "
            "behind it, or to a table of another name.",
        )
    return table


def _without_rows(context: Context, parts: Sequence[str], table: Table | None) -> DataFrame:
    """No rows with the columns that a table has now."""
    if not table:
        raise Failure(
            "INVALID_QUERY",
            f"Cannot create {quoted(*parts)}: the query has no rows, so the columns that its "
            "function gives are not known. State them with `udf(fn, type)`.",
        )
    return context.spark.createDataFrame([], context.spark.table(table.name).schema)


@contextmanager
def _compressed(context: Context, codec: str | None) -> Iterator[None]:
    """An insert takes no options, so the codec goes in each format's setting that accepts it."""
    with ExitStack() as scope:
        for key in _CODEC_SETTINGS if codec else ():
            with suppress(IllegalArgumentException):
                scope.enter_context(
                    context.setting(key, "uncompressed" if codec == "none" else str(codec))
                )
        yield


def _append(context: Context, rows: DataFrame, table: Table, layout: Layout) -> None:
    if difference := layout.differs_from(table):
        raise Failure(
            "SCHEMA_MISMATCH",
            f"{table.name} {difference}. Leave that option out: an append follows the table.",
        )
    insert(context, rows, table)


def _overwrite(context: Context, rows: DataFrame, table: Table, layout: Layout) -> None:
    """The table takes the query's columns, and keeps all else that the write does not name."""
    is_alike = not layout.differs_from(table) and has_same_columns(context, rows, table)
    kept = layout.inheriting(table, rows.columns)
    if table.definition:
        overwrite_plain_table(context, rows, table, table.definition, kept, is_alike)
    elif is_alike:
        insert(context, rows, table, overwrite=True)
    elif table.provider == "delta":
        # By name, Delta would replace the table's properties along with its columns.
        writer = kept.writer(context, rows).option("overwriteSchema", "true")
        writer.option("partitionOverwriteMode", "static").mode("overwrite").save(table.location)
        context.spark.catalog.refreshTable(table.name)
    elif table.provider == "iceberg" and not layout.partition_by and not layout.buckets:
        _replace_iceberg(context, rows, table)
    else:
        replace(kept, provider=table.provider or None).writer(context, rows).mode(
            "overwrite"
        ).saveAsTable(table.name)


def _replace_iceberg(context: Context, rows: DataFrame, table: Table) -> None:
    """One commit, which keeps the history. Only SQL can name partitions such as `days(at)`."""
    kept = [each.sql for each in table.partitioning if set(each.columns) <= set(rows.columns)]
    partitions = f"PARTITIONED BY ({', '.join(kept)})" if kept else ""
    view = temporary_name("rows")
    with context.view(view, storable(context, rows, [])):
        context.spark.sql(f"REPLACE TABLE {table.name} USING iceberg {partitions} AS TABLE {view}")


def _create_delta(context: Context, rows: DataFrame, folder: str, layout: Layout) -> None:
    hadoop = Hadoop(context, {})
    # A write that failed leaves an empty log, beside files that no commit will ever name.
    is_foreign = hadoop.exists(folder) and not hadoop.exists(f"{folder}/_delta_log")
    if is_foreign and not all(map(is_hidden, hadoop.files_below(folder))):
        raise Failure(
            "TARGET_EXISTS",
            f"{display(folder)} holds files that are no Delta table, and a new table there would "
            "hide their rows. Write somewhere else.",
        )
    replace(layout, provider="delta").writer(context, rows).save(folder)


def _create(
    context: Context, rows: DataFrame, parts: Sequence[str], layout: Layout, mode: str
) -> None:
    if not is_in_own_catalog(context, parts):
        layout.writer(context, rows).saveAsTable(quoted(*parts))
        return
    location = table_location(context, parts[-2], parts[-1])
    # Without Hive a table is forgotten when its session ends, but its folder stays.
    is_left_over = mode == "overwrite" and Hadoop(context, {}).exists(location)
    if is_left_over:
        refuse_if_read(context, rows, location, f"the table {quoted(*parts)}")
        refuse_if_logged_table(Hadoop(context, {}), location, mode)
    cleared = set_aside(context, location) if is_left_over else nullcontext()
    with cleared, tidied_on_failure(context, location):
        layout.writer(context, rows).saveAsTable(quoted(*parts))
