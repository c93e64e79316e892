"""Stores of objects, whose folders are only prefixes, so that no overwrite there is atomic."""

from __future__ import annotations

from typing import Iterable

from ...common.failure import Failure
from ...common.paths import enclosing_folders
from ...jvm.hadoop import Hadoop

_RENAME_BY_COPYING = ("s3", "s3a", "s3n", "gs", "wasb", "wasbs", "oss", "cos", "cosn", "obs")
_SCHEMES = (*_RENAME_BY_COPYING, "abfs", "abfss")


def is_in_object_store(qualified: str) -> bool:
    return qualified.partition(":")[0] in _SCHEMES


def renames_by_copying(qualified: str) -> bool:
    return qualified.partition(":")[0] in _RENAME_BY_COPYING


def overwrite_mark(folder: str) -> str:
    """An empty file that is there for as long as a folder may hold both old and new rows."""
    return f"{folder}/_typespark_overwriting"


def refuse_if_half_overwritten(hadoop: Hadoop, paths: Iterable[str]) -> None:
    """Looks at each qualified path, and at the top of the partition folders that it is among."""
    tops = {enclosing_folders(f"{path}/")[-1] for path in paths if is_in_object_store(path)}
    for folder in tops:
        if hadoop.exists(overwrite_mark(folder)):
            raise Failure(
                "MALFORMED_FILE",
                f"An overwrite of {folder} has not finished, so it may hold both old and new rows. "
                "Wait for that write, or run it again if its application has ended.",
            )
