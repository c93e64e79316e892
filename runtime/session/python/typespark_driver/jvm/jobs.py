"""The state of Spark's scheduler, and what it sends along with each task."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Iterator

from .context import Context


def is_running(context: Context) -> bool:
    """Python outlives the JVM for a moment, in which any exception at all may be raised."""
    try:
        return not context.spark.sparkContext._jsc.sc().isStopped()
    except Exception:
        return False


def has_running_tasks(context: Context) -> bool:
    tracker = context.spark.sparkContext._jsc.sc().statusTracker()
    return any(executor.numRunningTasks() for executor in tracker.getExecutorInfos())


def adopt_thread(context: Context, group: str) -> None:
    """Has this thread's jobs run in the session, and in a group by which they can be cancelled."""
    session = context.spark._jsparkSession
    session.setActiveSession(session)
    context.spark.sparkContext.setJobGroup(group, "typespark")


def stop_distributing(context: Context, uri: str) -> None:
    added = context.spark.sparkContext._jsc.sc().addedFiles()
    # From Spark 3.5 there is a map for each Spark Connect session, and a default one.
    (added.apply("default") if added.contains("default") else added).remove(uri)


@contextmanager
def settings_on_executors(context: Context) -> Iterator[None]:
    """Spark sends SQL settings along with a DataFrame's jobs, but not with an RDD's."""
    spark_context = context.spark.sparkContext._jsc
    entries = context.spark._jsparkSession.conf().getAll().iterator()
    keys = []
    while entries.hasNext():
        entry = entries.next()
        key = entry._1()
        if key.startswith("spark.sql."):
            spark_context.setLocalProperty(key, entry._2())
            keys.append(key)
    try:
        yield
    finally:
        for key in keys:
            spark_context.setLocalProperty(key, None)
