"""Tables and views of the catalog. Each name arrives quoted."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from ..jvm.input_paths import paths_in_plan
from .columnar.conform import conform
from .shared.object_stores import is_in_object_store, refuse_if_half_overwritten


def describe(context: Context, table: str) -> dict[str, Any]:
    return _rows_of(context, table).schema.jsonValue()


def open_table(context: Context, table: str, schema: dict[str, Any], label: str) -> DataFrame:
    return conform(context, _rows_of(context, table), StructType.fromJson(schema), label)


def _rows_of(context: Context, table: str) -> DataFrame:
    rows = context.spark.table(table)
    if stored := list(filter(is_in_object_store, paths_in_plan(context, rows))):
        refuse_if_half_overwritten(Hadoop(context, {}), stored)
    return rows
