"""Swaps new files for old, so that a write that fails leaves things as they were."""

from __future__ import annotations

import time
from contextlib import contextmanager
from typing import Any, Iterator
from uuid import uuid4

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.hadoop import hadoop_path
from ..jvm.jobs import has_running_tasks

_TASK_WAIT_SECONDS = 5


def temporary_name(purpose: str) -> str:
    return f"typespark_{purpose}_{uuid4().hex}"


@contextmanager
def set_aside(context: Context, location: str) -> Iterator[None]:
    """Clears a path for the block, then deletes what was there or, on failure, puts it back."""
    file_system, path = hadoop_path(context, location)
    if not file_system.exists(path):
        yield
        return
    old = hidden_sibling(context, path, "old")
    rename(file_system, path, old)
    try:
        yield
    except BaseException:
        file_system.delete(path, True)
        rename(file_system, old, path)
        raise
    file_system.delete(old, True)


@contextmanager
def tidied_on_failure(context: Context, location: str) -> Iterator[None]:
    """Removes the folder that a failed write leaves, which would block the next try."""
    file_system, path = hadoop_path(context, location)
    existed = file_system.exists(path)
    try:
        yield
    except BaseException:
        if not existed:
            wait_for_tasks(context)
            entries = file_system.listStatus(path) if file_system.exists(path) else []
            if all(entry.getPath().getName() == "_temporary" for entry in entries):
                file_system.delete(path, True)
        raise


def wait_for_tasks(context: Context) -> None:
    """The other tasks of a failed job run on for a moment, and would make the folder again."""
    deadline = time.monotonic() + _TASK_WAIT_SECONDS
    while has_running_tasks(context) and time.monotonic() < deadline:
        time.sleep(0.05)


def hidden_sibling(context: Context, path: Any, purpose: str) -> Any:
    """A new path in the same folder, which Spark skips when it reads that folder."""
    folder = path.getParent().toString().rstrip("/")
    return hadoop_path(context, f"{folder}/_{temporary_name(purpose)}")[1]


def rename(file_system: Any, source: Any, destination: Any) -> None:
    if not file_system.rename(source, destination):
        raise Failure(
            "SPARK_ERROR",
            f"Could not rename {source.toString()} to {destination.toString()}. "
            "Check that Spark may write to the folder that holds them.",
        )
