"""Rows that a query has asked Spark to keep."""

from __future__ import annotations

from pyspark.sql import DataFrame

from .context import Context


def open_cached(context: Context, rows: DataFrame, key: str, level: str) -> DataFrame:
    """The first DataFrame seen under this key, since a later plan need not match it."""
    kept: dict[str, DataFrame] = context.store("caches")
    if key not in kept:
        # PySpark has names for only some of the levels, and other meanings for those.
        levels = context.java_class("org.apache.spark.storage.StorageLevel")
        rows._jdf.persist(levels.fromString(level))
        kept[key] = rows
    return kept[key]


def release(context: Context, key: str) -> None:
    rows = context.store("caches").pop(key, None)
    if rows is not None:
        rows.unpersist()
