"""Overwrites a folder of an object store, with rights on that prefix alone and no copy of its own.

The new files are written among the old, under names of their own, and then the old are deleted.
"""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Collection, Iterator

from ..common.paths import parent
from ..files.shared.object_stores import overwrite_mark, renames_by_copying
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop
from .overwrite import wait_for_tasks

_COMMIT_ALGORITHM = "mapreduce.fileoutputcommitter.algorithm.version"


@contextmanager
def replacing_files(context: Context, folder: str) -> Iterator[set[str]]:
    """The block appends to a qualified folder. If it fails, what it added goes instead of the old.

    It is given the old files, and takes out of that set any that it writes again.
    """
    hadoop = Hadoop(context, {})
    mark = overwrite_mark(folder)
    before = set(hadoop.files_below(folder))
    old = before - {mark, f"{folder}/_SUCCESS"}
    hadoop.touch(mark)
    try:
        with ExitStack() as scope:
            is_chosen = context.spark.sparkContext.getConf().contains(
                f"spark.hadoop.{_COMMIT_ALGORITHM}"
            )
            if renames_by_copying(folder) and not is_chosen:
                # The first algorithm renames each file twice.
                scope.enter_context(context.setting(_COMMIT_ALGORITHM, "2"))
            yield old
    except BaseException:
        wait_for_tasks(context)
        _delete(hadoop, folder, set(hadoop.files_below(folder)) - before - {mark})
        # An earlier mark is still true.
        if mark not in before:
            hadoop.delete(mark)
        raise
    _delete(hadoop, folder, old)
    hadoop.delete(mark)


def _delete(hadoop: Hadoop, folder: str, files: Collection[str]) -> None:
    """Whole subfolders where nothing in them stays, so that no empty partition is left."""
    kept = set(hadoop.files_below(folder)).difference(files)
    needed = {each for file in kept for each in _path_to(file, folder)}
    doomed = {next(each for each in _path_to(file, folder) if each not in needed) for file in files}
    hadoop.delete(*doomed)


def _path_to(file: str, folder: str) -> list[str]:
    """The subfolders from a folder down to a file, and then the file."""
    return [] if len(file) <= len(folder) else [*_path_to(parent(file), folder), file]
