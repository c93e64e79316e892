"""Tables and views of the catalog, as they are or as they were."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone
from typing import Any, Sequence

from pyspark.sql import DataFrame

from ..common.sql_text import literal, quoted
from ..jvm.catalog import find_table, full_name
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from ..jvm.input_paths import paths_in_plan
from .columnar.conform import as_stated
from .delta_names import existing_name
from .shared.object_stores import is_in_object_store, refuse_if_half_overwritten

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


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
    parts = existing_name(context, name)
    with context.setting("spark.sql.variable.substitute", "false"):
        if version is None and timestamp is None:
            rows = context.spark.table(quoted(*parts))
        else:
            rows = _as_it_was(context, parts, version, timestamp)
    if stored := list(filter(is_in_object_store, paths_in_plan(context, rows))):
        refuse_if_half_overwritten(Hadoop(context, {}), stored)
    return rows


def _as_it_was(
    context: Context, name: Sequence[str], version: str | None, timestamp: int | None
) -> DataFrame:
    spark = context.spark
    table = find_table(context, name if "/" in name[-1] else full_name(context, name))
    if not table or table.provider != "delta":
        time = f"TIMESTAMP AS OF timestamp_millis({timestamp}L)"
        clause = time if version is None else f"VERSION AS OF {literal(version)}"
        return spark.sql(f"SELECT * FROM {quoted(*name)} {clause}")

    # In SQL, Spark hides Delta's reasons behind one about files.
    reader = spark.read.format("delta")
    if timestamp is not None:
        latest = spark.sql(f"DESCRIBE HISTORY {table.name} LIMIT 1").selectExpr(
            "string(version)", "unix_millis(timestamp)"
        )
        version, committed_at = latest.collect()[0]
        # Delta refuses a time after its latest commit.
        if timestamp < committed_at:
            moment = _EPOCH + timedelta(milliseconds=timestamp)
            return reader.option("timestampAsOf", moment.isoformat()).load(table.location)
    return reader.option("versionAsOf", version).load(table.location)
