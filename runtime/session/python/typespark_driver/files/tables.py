"""Tables and views of the catalog. Each name arrives quoted."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..jvm.context import Context
from .columnar.conform import conform


def describe(context: Context, table: str) -> dict[str, Any]:
    return context.spark.table(table).schema.jsonValue()


def open_table(context: Context, table: str, schema: dict[str, Any], label: str) -> DataFrame:
    return conform(context, context.spark.table(table), StructType.fromJson(schema), label)
