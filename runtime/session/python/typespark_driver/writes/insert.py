"""Puts rows into a table whose definition stays as it is."""

from __future__ import annotations

from pyspark.sql import DataFrame

from ..jvm.catalog import Table
from ..jvm.context import Context
from .columns import storable
from .conform import conform_rows, exact_casts


def insert(context: Context, rows: DataFrame, table: Table, overwrite: bool = False) -> None:
    """Columns match by name. Only a table that has transactions is safe to `overwrite` this way."""
    schema = context.spark.table(table.name).schema
    any_partition = context.setting("hive.exec.dynamic.partition.mode", "nonstrict")
    all_partitions = context.setting("spark.sql.sources.partitionOverwriteMode", "STATIC")
    with exact_casts(context), any_partition, all_partitions:
        fitted = conform_rows(context, rows, schema, table.name)
        storable(context, fitted, table.partition_columns).write.insertInto(table.name, overwrite)
