"""What Spark's planner knows of a DataFrame."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame

from .context import Context


def plan_text(rows: DataFrame) -> str:
    return str(rows._jdf.queryExecution().simpleString()).rstrip()


def is_command_result(rows: DataFrame) -> bool:
    return bool(rows._jdf.queryExecution().commandExecuted().nodeName() == "CommandResult")


def partition_count(rows: DataFrame) -> int:
    return int(rows._jdf.queryExecution().toRdd().getNumPartitions())


def could_be_broadcast(context: Context, rows: DataFrame) -> bool:
    settings = context.spark._jsparkSession.sessionState().conf()
    estimate = rows._jdf.queryExecution().optimizedPlan().stats().sizeInBytes()
    # py4j turns Scala's BigInt into an int on some versions of Spark, and not on others.
    return int(str(estimate)) <= int(settings.autoBroadcastJoinThreshold())


def has_at_most(rows: DataFrame, count: int) -> bool:
    """Whether the plan promises no more than so many rows."""

    def is_few(plan: Any) -> bool:
        most = (plan.plan() if plan.nodeName() == "WithCTE" else plan).maxRows()
        return bool(most.isDefined() and most.get() <= count)

    def reads_few(plan: Any) -> bool:
        leaves = plan.collectLeaves()
        each = map(leaves.apply, range(leaves.size()))
        return all(leaf.nodeName() == "CTERelationRef" or is_few(leaf) for leaf in each)

    execution = rows._jdf.queryExecution()
    plan = execution.analyzed()
    # Only the optimiser sees through views, and its work is wasted if the answer is no.
    return is_few(plan) or (reads_few(plan) and is_few(execution.optimizedPlan()))


def limits_many_partitions(context: Context, rows: DataFrame) -> bool:
    plan = rows._jdf.queryExecution().executedPlan()
    many = 4 * context.spark.sparkContext.defaultParallelism
    is_limit = plan.nodeName() == "CollectLimit"
    return bool(is_limit and plan.child().execute().getNumPartitions() > many)


def is_projection(rows: DataFrame, source: DataFrame) -> bool:
    """Whether each of some rows is computed from one row of another DataFrame, and that alone."""
    plan = rows._jdf.queryExecution().analyzed()
    below = source._jdf.queryExecution().analyzed()
    return bool(plan.nodeName() == "Project" and plan.child().equals(below))


def is_deterministic(rows: DataFrame) -> bool:
    return bool(rows._jdf.queryExecution().analyzed().deterministic())
