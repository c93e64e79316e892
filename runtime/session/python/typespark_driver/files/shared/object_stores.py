"""Stores of objects, whose folders are only prefixes, so that no overwrite there is atomic."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from typing import Iterable

from py4j.protocol import Py4JJavaError

from ...common.failure import Failure
from ...common.paths import enclosing_folders, file_name
from ...jvm.hadoop import Hadoop

_RENAME_BY_COPYING = ("s3", "s3a", "s3n", "gs", "wasb", "wasbs", "oss", "cos", "cosn", "obs")
_SCHEMES = (*_RENAME_BY_COPYING, "abfs", "abfss")
_MARK = "_typespark_overwriting"


def is_in_object_store(qualified: str) -> bool:
    return qualified.partition(":")[0] in _SCHEMES


def renames_by_copying(qualified: str) -> bool:
    return qualified.partition(":")[0] in _RENAME_BY_COPYING


def overwrite_mark(folder: str) -> str:
    """An empty file that is there for as long as a folder may hold both old and new rows."""
    return f"{folder}/{_MARK}"


def marks_above(folder: str) -> list[str]:
    """For a partition: files that tell the same to readers of the folders around it."""
    suffix = hashlib.sha256(folder.encode()).hexdigest()[:16]
    return [f"{overwrite_mark(above)}-{suffix}" for above in _above(folder)]


def refuse_if_half_overwritten(hadoop: Hadoop, paths: Iterable[str]) -> None:
    """Looks in each qualified path, and in the partitioned folders that it is a part of."""
    folders = set(filter(is_in_object_store, paths))
    for folder in folders:
        with suppress(Py4JJavaError):
            if any(file_name(child).startswith(_MARK) for child in hadoop.children(folder)):
                raise _half_overwritten(folder)
    for folder in {above for each in folders for above in _above(each)}:
        # A reader's rights may end at its partition.
        with suppress(Py4JJavaError):
            if hadoop.exists(overwrite_mark(folder)):
                raise _half_overwritten(folder)


def _above(folder: str) -> list[str]:
    return enclosing_folders(f"{folder}/")[1:]


def _half_overwritten(folder: str) -> Failure:
    return Failure(
        "MALFORMED_FILE",
        f"An overwrite in {folder} has not finished, so it may hold both old and new rows. "
        "Wait for that write, or run it again if its application has ended.",
    )
