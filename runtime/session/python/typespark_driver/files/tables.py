"""Tables and views of the catalog, as they are or as they were."""

from __future__ import annotations

from typing import Any, Sequence

from pyspark.sql import DataFrame

from ..common.sql_text import literal, quoted
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from ..jvm.input_paths import paths_in_plan
from .columnar.conform import as_stated
from .delta_names import existing_name
from .shared.object_stores import is_in_object_store, refuse_if_half_overwritten


def describe(
    context: Context, name: Sequence[str], version: str | None = None, timestamp: int | None = None
) -> dict[str, Any]:
    return _rows_of(context, name, version, timestamp).schema.jsonValue()


def open_table(
    context: Context,
    name: Sequence[str],
    schema: dict[str, Any] | None,
    label: str,
    version: str | None = None,
    timestamp: int | None = None,
) -> DataFrame:
    return as_stated(context, _rows_of(context, name, version, timestamp), schema, label)


def _rows_of(
    context: Context, name: Sequence[str], version: str | None, timestamp: int | None
) -> DataFrame:
    table = quoted(*existing_name(context, name))
    if version is not None:
        table += f" VERSION AS OF {literal(version)}"
    elif timestamp is not None:
        table += f" TIMESTAMP AS OF timestamp_millis({int(timestamp)}L)"
    with context.setting("spark.sql.variable.substitute", "false"):
        rows = context.spark.sql(f"SELECT * FROM {table}")
    if stored := list(filter(is_in_object_store, paths_in_plan(context, rows))):
        refuse_if_half_overwritten(Hadoop(context, {}), stored)
    return rows
