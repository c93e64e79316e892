"""SQL that the user wrote, and what Spark makes of a query."""

from __future__ import annotations

from contextlib import ExitStack, nullcontext
from typing import Any, ContextManager, Mapping

from pyspark.sql import DataFrame

from ..common.failure import Failure
from ..common.sql_text import quoted
from ..jvm.context import Context
from ..jvm.dataframes import renamed
from ..jvm.planner import is_command_result, plan_text
from .plans import dry_run

Job = Mapping[str, Any]


def describe(context: Context, job: Job, key: str, is_query: bool) -> dict[str, Any]:
    """The schema of a job. Analysing a command runs it, so its result is kept under `key`."""
    with dry_run(context) if is_query else _views_outlasting(context, job):
        rows = context.dataframe(job)
    ran = is_command_result(rows)
    if ran:
        context.store("commands")[key] = rows
    return {"schema": rows.schema.jsonValue(), "ran": ran}


def execute(context: Context, job: Job) -> None:
    with _views_outlasting(context, job):
        rows = context.dataframe(job)
    if not is_command_result(rows):
        raise Failure(
            "INVALID_QUERY",
            "This SQL is a query, and `execute` would throw its rows away. Use `spark.sql`, with "
            "an action such as `toArray()`.",
        )


def create_view(context: Context, job: Job, name: str) -> None:
    context.dataframe(job).createOrReplaceTempView(quoted(name))


def _views_outlasting(context: Context, job: Job) -> ContextManager[None]:
    """A temporary view keeps only its text by default, and the views of a job go with the job."""
    if not job["views"]:
        return nullcontext()
    return context.setting("spark.sql.legacy.storeAnalyzedPlanForView", "true")


def open_sql(
    context: Context, *subqueries: DataFrame, sql: str, views: list[str], columns: list[str]
) -> DataFrame:
    """The rows of some SQL. It may give two columns one name, so they are named again."""
    with ExitStack() as scope:
        for name, rows in zip(views, subqueries):
            scope.enter_context(context.view(name, rows))
        return renamed(context, context.spark.sql(sql), columns)


def open_command(context: Context, key: str, columns: list[str]) -> DataFrame:
    rows: DataFrame = context.store("commands")[key]
    return renamed(context, rows, columns)


def forget_command(context: Context, key: str) -> None:
    context.store("commands").pop(key, None)


def explain(context: Context, job: Job) -> str:
    """The plan of a job, followed by that of each part that Spark plans by itself."""
    # By default a long list of pushed filters or read columns is cut short.
    with context.setting("spark.sql.maxMetadataStringLength", "100000"), dry_run(context) as run:
        whole = context.dataframe(job)
        plans = map(plan_text, [whole, *run.parts[::-1]])
        return "\n\n-- The rows of a Scan ExistingRDD above:\n".join(plans)
