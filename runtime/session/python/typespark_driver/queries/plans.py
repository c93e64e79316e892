"""Ends a plan, so that Spark's work on a long query does not grow with all that came before."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Iterator, NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql.functions import expr

from ..jvm.context import Context
from ..jvm.dataframes import as_source, renamed, select
from ..jvm.input_paths import hide_inputs
from ..jvm.planner import partition_count

# `monotonically_increasing_id` has the number of the partition above this many bits.
_PLACE_BITS = 33
# The chance that none of the numbers goes to a given partition is e to the minus this.
_TRIES_PER_PARTITION = 50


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
    dry_run = current_dry_run(context)
    if dry_run:
        dry_run.parts.append(rows)
    else:
        hide_inputs(context, rows)
    return as_source(context, rows, is_empty=dry_run is not None)


def cut_in_place(context: Context, rows: DataFrame) -> DataFrame:
    """A cut after a shuffle that leaves each row in its partition and its place there."""
    source = cut(context, rows)
    count = partition_count(source)
    if count == 0:
        return source
    names = [f"_{position}" for position in range(len(rows.columns))]
    numbered = select(
        context, renamed(context, source, names), ["*", "monotonically_increasing_id() AS place"]
    )
    keys = ", ".join(f"{key}L" for key in _partition_keys(context, count))
    key = expr(f"array({keys})[CAST(shiftright(place, {_PLACE_BITS}) AS INT)]")
    placed = numbered.repartition(count, key).sortWithinPartitions("place").drop("place")
    return cut(context, renamed(context, placed, rows.columns))


def _partition_keys(context: Context, count: int) -> list[int]:
    """For each of so many partitions, a number that Spark's hash sends to it."""
    numbers = context.spark.range(count * _TRIES_PER_PARTITION)
    least = numbers.groupBy(expr(f"pmod(hash(id), {count})")).min("id")
    return [key for _, key in sorted(least.collect())]


@contextmanager
def dry_run(context: Context) -> Iterator[DryRun]:
    """Within it, analysing a job starts no Spark job: each cut gives a source with no rows."""
    with ExitStack() as cleanup:
        context.scratch["dry_run"] = DryRun([], cleanup)
        cleanup.callback(context.scratch.pop, "dry_run")
        yield context.scratch["dry_run"]


def current_dry_run(context: Context) -> DryRun | None:
    return context.scratch.get("dry_run")
