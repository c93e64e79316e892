"""Ends a plan, so that Spark's work on a long query does not grow with all that came before."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Any, Iterator, NamedTuple

from pyspark.sql import DataFrame

from .context import Context
from .input_paths import hide_inputs
from .partition_reader import settings_on_executors


class DryRun(NamedTuple):
    parts: list[DataFrame]
    """What would have been computed behind each cut."""
    cleanup: ExitStack


def view(context: Context, rows: DataFrame) -> DataFrame:
    return rows


def cut(context: Context, rows: DataFrame) -> DataFrame:
    """The same rows, as a source. Their shuffles run now, and the rest when they are read.

    Unlike a checkpoint it keeps the RDD's lineage, so Spark can still make up for a lost executor.
    """
    spark: Any = context.spark
    dry_run = current_dry_run(context)
    if dry_run:
        dry_run.parts.append(rows)
        rdd = spark.sparkContext._jsc.emptyRDD().rdd()
    else:
        hide_inputs(context, rows)
        with settings_on_executors(context):
            rdd = rows._jdf.queryExecution().toRdd()
    source = spark._jsparkSession.internalCreateDataFrame(rdd, rows._jdf.schema(), False)
    return DataFrame(source, spark)


@contextmanager
def dry_run(context: Context) -> Iterator[DryRun]:
    """Within it, analysing a job starts no Spark job: each cut gives a source with no rows."""
    with ExitStack() as cleanup:
        context.scratch["dry_run"] = DryRun([], cleanup)
        cleanup.callback(context.scratch.pop, "dry_run")
        yield context.scratch["dry_run"]


def current_dry_run(context: Context) -> DryRun | None:
    return context.scratch.get("dry_run")
