"""Paths as text: partition folders such as `year=2024`, and names that Spark passes over."""

from __future__ import annotations

import re
from typing import Collection
from urllib.parse import unquote

NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def display(path: str) -> str:
    """A path for a message."""
    return re.sub(r"^file:/+", "/", path)


def file_name(path: str) -> str:
    return path.rpartition("/")[2]


def parent(path: str) -> str:
    return path.rpartition("/")[0]


def is_hidden(path: str) -> bool:
    name = file_name(path)
    return name.startswith(".") or (name.startswith("_") and "=" not in name)


def is_partition(folder: str) -> bool:
    return "=" in file_name(folder)


def keys_above(file: str, bases: Collection[str]) -> dict[str, str]:
    """The name and value in each partition folder between a base and a file, outermost first."""
    keys = []
    folder = "" if file in bases else parent(file)
    while folder and folder not in bases:
        name, equals, value = file_name(folder).partition("=")
        if equals:
            keys.append((unquote(name), unquote(value)))
        folder = parent(folder)
    return dict(reversed(keys))


def enclosing_folders(file: str) -> list[str]:
    """The folder of a file, and those above it as far as the first that is not a partition."""
    folders = [parent(file)]
    while is_partition(folders[-1]):
        folders.append(parent(folders[-1]))
    return folders
