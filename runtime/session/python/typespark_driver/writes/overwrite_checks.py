"""Refuses an overwrite that would destroy more than an earlier result."""

from __future__ import annotations

import os
import re

from pyspark.sql import DataFrame

from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.hadoop import hadoop_path
from ..jvm.input_paths import input_paths


def refuse_if_vital(context: Context, location: str) -> None:
    """A path such as `.` or `..` is a slip, and no folder of results."""
    file_system, path = hadoop_path(context, location)
    vital = {
        **({"a whole file system": path} if path.isRoot() else {}),
        "the working directory": file_system.getWorkingDirectory(),
        "the home directory": file_system.getHomeDirectory(),
    }
    target = _real(path.toString())
    for what, folder in vital.items():
        # An object store names a home that it need not have.
        if _is_within(_real(folder.toString()), target) and file_system.exists(folder):
            raise Failure(
                "UNSAFE_OVERWRITE",
                f"Overwriting {location} would delete everything in it, and it holds {what}. "
                "Name a folder for the result alone.",
            )


def refuse_if_read(context: Context, rows: DataFrame, location: str, target: str) -> None:
    """The result would replace the only copy of what it was made from."""
    folder = _real(hadoop_path(context, location)[1].toString())
    inputs = map(_real, input_paths(context, rows))
    if any(_is_within(path, folder) or _is_within(folder, path) for path in inputs):
        raise Failure(
            "UNSAFE_OVERWRITE",
            f"The query reads {target}, so it cannot overwrite it. Nothing was changed. "
            "Write somewhere else.",
        )


def _real(qualified: str) -> str:
    """One spelling for a local path, whichever links lead to it."""
    local = re.fullmatch(r"file:(?://[^/]*)?(/.*)", qualified, re.DOTALL)
    return f"file:{os.path.realpath(local[1])}" if local else qualified


def _is_within(path: str, folder: str) -> bool:
    return f"{path}/".startswith(f"{folder.rstrip('/')}/")
