"""Selects, renames and unions DataFrames, in ways that stay fast for many columns or parts.

PySpark's own `selectExpr` and `toDF` make a trip to the JVM for each column.
"""

from __future__ import annotations

from typing import Any, Sequence
from uuid import uuid4

from pyspark.sql import DataFrame

from .context import Context


def select(context: Context, rows: DataFrame, expressions: Sequence[str]) -> DataFrame:
    """`rows.selectExpr(*expressions)`."""
    return DataFrame(rows._jdf.selectExpr(java_strings(context, expressions)), context.spark)


def renamed(context: Context, rows: DataFrame, names: Sequence[str]) -> DataFrame:
    """`rows.toDF(*names)`."""
    return DataFrame(rows._jdf.toDF(java_strings(context, names)), context.spark)


def union(parts: Sequence[DataFrame]) -> DataFrame:
    """One or more parts, in order. In halves, since Spark analyses them all again at each step."""
    half = len(parts) // 2
    return union(parts[:half]).union(union(parts[half:])) if half else parts[0]


def java_strings(context: Context, texts: Sequence[str]) -> Any:
    """A `String[]`."""
    separator = f"<{uuid4().hex}>"
    strings = context.java_class("java.util.regex.Pattern").compile(separator)
    if not texts:
        # Without a negative limit, `split` drops the empty strings at the end.
        return strings.split(separator)
    return strings.split(separator.join(texts), -1)
