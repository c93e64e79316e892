"""Marks the partition columns that were written from text, since `zip=1` could be a number.

The mark is an empty file beside the partition folders. Spark and other tools pass over it, as they
do over `_SUCCESS`.
"""

from __future__ import annotations

import re
from typing import Iterable

from ...jvm.hadoop import Hadoop


def mark_as_text(hadoop: Hadoop, folder: str, column: str) -> None:
    hadoop.touch(text_mark(folder, column))


def is_marked_as_text(hadoop: Hadoop, folders: Iterable[str], column: str) -> bool:
    return any(hadoop.exists(text_mark(folder, column)) for folder in folders)


def text_mark(folder: str, column: str) -> str:
    # Spark would read a file with `=` in its name, whatever it starts with.
    escaped = re.sub(r"\W", lambda found: f"-{ord(found[0]):x}-", column.lower())
    return f"{folder}/_text_key_{escaped}"
