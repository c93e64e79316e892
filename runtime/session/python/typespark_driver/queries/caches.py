"""Rows that a query has asked Spark to keep."""

from __future__ import annotations

from typing import Any, Mapping, NamedTuple

from pyspark.sql import DataFrame

from ..jvm.context import Context
from ..jvm.input_paths import add_hidden_inputs, hidden_inputs
from . import plans


class _Kept(NamedTuple):
    rows: DataFrame
    input_paths: frozenset[str]


def keep(context: Context, job: Mapping[str, Any], key: str) -> None:
    """Analyses a job that ends in `persist`, after which `open_kept` gives its rows."""
    forget(context, key)
    context.dataframe(job)


def persist(context: Context, rows: DataFrame, key: str, level: str, cut: bool) -> DataFrame:
    """The rows that are kept under this key. If there are none yet, these become them."""
    if key in _kept(context):
        return open_kept(context, key)
    cached = plans.cut(context, rows) if cut else rows
    # PySpark has names for only some of the levels, and other meanings for those.
    cached._jdf.persist(
        context.java_class("org.apache.spark.storage.StorageLevel").fromString(level)
    )
    dry_run = plans.current_dry_run(context)
    if dry_run:
        dry_run.cleanup.callback(cached.unpersist)
        return cached
    _kept(context)[key] = _Kept(cached, frozenset(hidden_inputs(context)))
    # A cut hides Spark's estimate of the size, and it learns the real one by computing the rows.
    if cut and _could_be_broadcast(context, rows):
        cached.count()
    return cached


def open_kept(context: Context, key: str) -> DataFrame:
    kept = _kept(context)[key]
    add_hidden_inputs(context, kept.input_paths)
    return kept.rows


def evict(context: Context, key: str) -> None:
    """Frees the memory. An action that was already on its way computes the rows again."""
    if key in _kept(context):
        _kept(context)[key].rows.unpersist()


def forget(context: Context, key: str) -> None:
    evict(context, key)
    _kept(context).pop(key, None)


def _kept(context: Context) -> dict[str, _Kept]:
    return context.store("caches")


def _could_be_broadcast(context: Context, rows: DataFrame) -> bool:
    settings = context.spark._jsparkSession.sessionState().conf()
    estimate = rows._jdf.queryExecution().optimizedPlan().stats().sizeInBytes()
    # py4j turns Scala's BigInt into an int on some versions of Spark, and not on others.
    return int(str(estimate)) <= int(settings.autoBroadcastJoinThreshold())
