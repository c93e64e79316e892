"""Statements of kind `sql`, which lose what Livy's lose: rows past a limit, NaN and fractions."""

from __future__ import annotations

import datetime
import decimal
import math
from typing import Any

from pyspark.sql import Row, SparkSession

MOST_ROWS = 1000


def run_sql(spark: SparkSession, code: str) -> dict[str, Any]:
    result = spark.sql(code)
    rows = [[to_json(value) for value in row] for row in result.take(MOST_ROWS)]
    return {"schema": result.schema.jsonValue(), "data": rows}


def describe_sql_error(error: Exception) -> tuple[str, list[str]]:
    """Spark's message, and the frames of the JVM's trace."""
    cause: Any = getattr(error, "_origin", None) or getattr(error, "java_exception", None)
    if cause is None:
        return str(error), []
    return cause.getMessage(), [frame.toString() for frame in cause.getStackTrace()]


def to_json(value: object) -> object:
    if isinstance(value, Row):
        return {"values": [to_json(field) for field in value]}
    if isinstance(value, dict):
        return {str(key): to_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [to_json(item) for item in value]
    if isinstance(value, (bytes, bytearray)):
        return memoryview(value).cast("b").tolist()
    if isinstance(value, datetime.datetime):
        return value.astimezone(datetime.timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")
    if isinstance(value, (float, decimal.Decimal)):
        return float(value) if math.isfinite(value) else None
    return value if value is None or isinstance(value, (int, str)) else str(value)
