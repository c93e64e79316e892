"""The Spark jobs of a statement, which form a job group named by its id."""

from __future__ import annotations

from pyspark import SparkContext

# A job lists every stage behind it, so in a long loop all of them are too many to ask about.
_MOST_JOBS = 5
_MOST_STAGES = 50


class Jobs:
    def __init__(self, context: SparkContext) -> None:
        self._context = context

    def begin(self, statement: int) -> None:
        self._context.setJobGroup(str(statement), f"Job group for statement {statement}")

    def cancel(self, statement: int) -> None:
        self._context.cancelJobGroup(str(statement))

    def progress(self, statement: int) -> float:
        # The JVM's tracker, because PySpark's wrapper makes a call for every field of a stage.
        tracker = self._context._jsc.statusTracker()
        latest = sorted(tracker.getJobIdsForGroup(str(statement)))[-_MOST_JOBS:]
        jobs = filter(None, map(tracker.getJobInfo, latest))
        ids = sorted({stage for job in jobs for stage in job.stageIds()})
        stages = list(map(tracker.getStageInfo, ids[-_MOST_STAGES:]))
        tasks: int = sum(stage.numTasks() for stage in stages if stage)
        done: int = sum(stage.numCompletedTasks() for stage in stages if stage)
        return done / tasks if tasks else 0.0
