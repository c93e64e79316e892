"""Takes uploads out of a session, for which neither Livy nor Spark has an API."""

from __future__ import annotations

from typing import Sequence

from ..jvm.context import Context
from ..jvm.hadoop import hadoop_path
from ..jvm.jobs import stop_distributing


def remove(context: Context, names: Sequence[str]) -> None:
    """Stops sending these uploads to executors, and deletes them as soon as that is safe."""
    listed = context.uploads()
    for name in names:
        if name in listed:
            copies = [context.file_uri(name), f"file:{context.local_file(name)}"]
            stop_distributing(context, listed[name])
            context.store(__name__)[name] = copies
    sweep(context)


def sweep(context: Context) -> None:
    """Deletes removed uploads, unless a running job's tasks may still have to fetch them."""
    removed = context.store(__name__)
    if not removed or context.spark.sparkContext.statusTracker().getActiveJobsIds():
        return
    while removed:
        for uri in removed.popitem()[1]:
            file_system, path = hadoop_path(context, uri)
            file_system.delete(path, False)
