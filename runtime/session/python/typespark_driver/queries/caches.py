"""Rows that a query has asked Spark to keep."""

from __future__ import annotations

from typing import Any, Mapping, NamedTuple

from pyspark.sql import DataFrame

from ..jvm.context import Context
from ..jvm.dataframes import persist_at
from ..jvm.input_paths import add_hidden_inputs, hidden_inputs
from ..jvm.planner import could_be_broadcast
from . import plans


class _Kept(NamedTuple):
    rows: DataFrame
    input_paths: frozenset[str]
    is_eager: bool = False


def keep(context: Context, job: Mapping[str, Any], key: str) -> None:
    """Analyses a job that ends in `persist`, after which `open_kept` gives its rows."""
    forget(context, key)
    context.dataframe(job)


def checkpoint(context: Context, job: Mapping[str, Any], key: str) -> None:
    """Computes rows for `open_kept`, into Spark's checkpoint folder or else onto the executors."""
    rows = plans.cut(context, context.dataframe(job))
    has_folder = context.spark.sparkContext.getCheckpointDir() is not None
    _kept(context)[key] = _Kept(
        rows.checkpoint() if has_folder else rows.localCheckpoint(), frozenset()
    )


def persist(
    context: Context, rows: DataFrame, key: str, level: str, cut: bool, eager: bool
) -> DataFrame:
    """The rows that are kept under this key. If there are none yet, these become them."""
    if key in _kept(context):
        return open_kept(context, key)
    cached = plans.cut(context, rows) if cut else rows
    persist_at(context, cached, level)
    dry_run = plans.current_dry_run(context)
    if dry_run:
        dry_run.cleanup.callback(cached.unpersist)
        return cached
    _kept(context)[key] = _Kept(cached, frozenset(hidden_inputs(context)), eager)
    # Eager rows last for one action, so a cache of what is made from them must be filled in it.
    is_due = eager or context.scratch.get("reads_eager_rows")
    # A cut hides Spark's estimate of the size, and it learns the real one by computing the rows.
    if is_due or (cut and could_be_broadcast(context, rows)):
        cached.count()
    return cached


def open_kept(context: Context, key: str) -> DataFrame:
    kept = _kept(context)[key]
    add_hidden_inputs(context, kept.input_paths)
    if kept.is_eager:
        context.scratch["reads_eager_rows"] = True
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
