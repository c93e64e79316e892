"""Overwrites a folder of an object store, with rights on that prefix alone and no copy of its own.

The new files are written among the old, under names of their own, and then the old are deleted.
"""

from __future__ import annotations

import re
from contextlib import contextmanager, nullcontext, suppress
from typing import Collection, ContextManager, Iterator

from py4j.protocol import Py4JJavaError

from ..common.failure import Failure
from ..common.paths import parent
from ..files.shared.object_stores import marks_above, overwrite_mark, renames_by_copying
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from .overwrite import wait_for_tasks

_COMMIT_ALGORITHM = "mapreduce.fileoutputcommitter.algorithm.version"
# Spark puts the id of a write in the name of each of its files.
_WRITE_ID = re.compile(r"/part-\d+-([\da-f-]{36})[^/]*$")


@contextmanager
def replacing_files(context: Context, folder: str) -> Iterator[set[str]]:
    """The block appends to a qualified folder. If it fails, what it added goes instead of the old.

    It is given the old files, and takes out of that set any that it writes again.
    """
    hadoop = Hadoop(context, {})
    mark, success = overwrite_mark(folder), f"{folder}/_SUCCESS"
    # Spark would commit what the tasks of a killed write left there, along with the new rows.
    hadoop.delete(f"{folder}/_temporary")
    before, finished_at = set(hadoop.files_below(folder)), hadoop.modified_at(success)
    old = before - {mark, success}
    _mark(hadoop, folder)
    try:
        with _one_copy(context, folder):
            yield old
    except BaseException:
        wait_for_tasks(context)
        now = set(hadoop.files_below(folder))
        # If another write has finished meanwhile, the new files may be its only copy.
        if before <= now and hadoop.modified_at(success) == finished_at:
            _delete(hadoop, folder, now - before - {mark}, now)
            # An earlier mark is still true.
            if mark not in before:
                _unmark(hadoop, folder)
        else:
            _mark(hadoop, folder)
        raise
    now = set(hadoop.files_below(folder))
    if len({found[1] for file in now - before if (found := _WRITE_ID.search(file))}) > 1:
        _mark(hadoop, folder)
        raise Failure(
            "UNSAFE_OVERWRITE",
            f"Another write added files to {folder} during this overwrite, so the folder now holds "
            "the rows of both. Overwrite it again when nothing else writes there.",
        )
    _delete(hadoop, folder, old & now, now)
    _unmark(hadoop, folder)


def _one_copy(context: Context, folder: str) -> ContextManager[None]:
    """Hadoop's first commit algorithm renames each file twice."""
    is_chosen = context.spark.sparkContext.getConf().contains(f"spark.hadoop.{_COMMIT_ALGORITHM}")
    if is_chosen or not renames_by_copying(folder):
        return nullcontext()
    return context.setting(_COMMIT_ALGORITHM, "2")


def _mark(hadoop: Hadoop, folder: str) -> None:
    hadoop.touch(overwrite_mark(folder))
    # A writer's rights may end at its partition.
    with suppress(Py4JJavaError):
        for mark in marks_above(folder):
            hadoop.touch(mark)


def _unmark(hadoop: Hadoop, folder: str) -> None:
    with suppress(Py4JJavaError):
        hadoop.delete(*marks_above(folder))
    hadoop.delete(overwrite_mark(folder))


def _delete(hadoop: Hadoop, folder: str, files: Collection[str], present: set[str]) -> None:
    """Whole subfolders where nothing in them stays, so that no empty partition is left."""
    needed = {each for file in present.difference(files) for each in _path_to(file, folder)}
    doomed = {next(each for each in _path_to(file, folder) if each not in needed) for file in files}
    hadoop.delete(*doomed)


def _path_to(file: str, folder: str) -> list[str]:
    """The subfolders from a folder down to a file, and then the file."""
    return [] if len(file) <= len(folder) else [*_path_to(parent(file), folder), file]
