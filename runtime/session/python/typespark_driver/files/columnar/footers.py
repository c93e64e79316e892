"""Finds the layout of each Parquet or ORC file, and opens as few of them as that allows."""

from __future__ import annotations

import re
from typing import Hashable, Sequence

from ...jvm.file_index import FileIndex
from ..shared.location import Location
from .layout import Layout
from .orc_footers import orc_layouts
from .parquet_footers import ParquetFooters, type_settings

_MOST_REMEMBERED = 200_000

# The files of one write by Spark have its id in their names, and all have the same columns.
_SPARK_WRITE = re.compile(r"/part-\d+-([0-9a-f]{8}-[0-9a-f-]{27})(?:_\d+)?[-.]c\d+[^/]*\Z")


def layouts_of(
    location: Location, index: FileIndex, file_format: str, files: Sequence[str]
) -> dict[str, Layout | None]:
    """The layout of each file, or None if its footer cannot be read."""
    first_of_write: dict[str, str] = {}
    stand_ins = {}
    for file in files:
        write = _SPARK_WRITE.search(file)
        stand_ins[file] = first_of_write.setdefault(write[1], file) if write else file
    layouts = _read(location, index, file_format, list(dict.fromkeys(stand_ins.values())))
    return {file: layouts[stand_in] for file, stand_in in stand_ins.items()}


def _read(
    location: Location, index: FileIndex, file_format: str, files: Sequence[str]
) -> dict[str, Layout | None]:
    """A session reads the footer of a file once, unless the file changes."""
    known: dict[Hashable, Layout] = location.context.store("layouts")
    if len(known) > _MOST_REMEMBERED:
        known.clear()
    settings = type_settings(location.context)
    keys = {file: (file, index.versions[file], file_format, settings) for file in files}
    if new := [file for file, key in keys.items() if key not in known]:
        if file_format == "orc":
            layouts = orc_layouts(location, new)
        else:
            layouts = list(ParquetFooters(location, index).layouts(new))
        known.update((keys[file], layout) for file, layout in zip(new, layouts) if layout)
    return {file: known.get(key) for file, key in keys.items()}
