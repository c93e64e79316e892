"""Checks that new files fit among those that a folder already has."""

from __future__ import annotations

from typing import Any, Sequence
from urllib.parse import unquote

from ..common.failure import Failure
from ..common.paths import is_hidden
from ..files.columnar.table_formats import logged_table, owners_of
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop, hadoop_path


def refuse_if_logged_table(hadoop: Hadoop, path: str, mode: str) -> None:
    """Such a table would not see appended files, and an overwrite would destroy its history."""
    if table := logged_table(hadoop, owners_of(hadoop.qualified(path))):
        raise Failure(
            "UNSAFE_OVERWRITE" if mode == "overwrite" else "TARGET_EXISTS",
            f"{table}, which plain files cannot add to or replace. Nothing was changed. "
            "Use `writeDelta` or `writeTable`, or write somewhere else.",
        )


def require_same_partitioning(context: Context, path: str, partition_by: Sequence[str]) -> None:
    """In a folder with both files and partitions, Spark reads only the partitions."""
    keys = _partition_keys(*hadoop_path(context, path))
    if keys is None or [key.lower() for key in keys] == [key.lower() for key in partition_by]:
        return
    found, given = (
        ", ".join(f"`{key}`" for key in each) or "nothing" for each in (keys, partition_by)
    )
    raise Failure(
        "SCHEMA_MISMATCH",
        f"{path} is partitioned by {found} and this write by {given}, so the old rows and the new "
        "could not be read together. Nothing was written. Make partitionBy match the folder, or "
        "write somewhere else.",
    )


def _partition_keys(file_system: Any, folder: Any) -> list[str] | None:
    """The names of the partition folders above the first file, or nothing if there is no file."""
    for entry in file_system.listStatus(folder):
        name = entry.getPath().getName()
        if is_hidden(name):
            continue
        if entry.isFile():
            return []
        key, equals, _ = name.partition("=")
        below = _partition_keys(file_system, entry.getPath()) if equals else None
        if below is not None:
            return [unquote(key), *below]
    return None
