"""Writes to any of Spark's sinks, by its name."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from ..jvm.catalog import is_file_format
from ..jvm.context import Context
from ..rows.private_options import read_options
from . import files
from .columns import has_nothing_to_store, write_settings
from .layout import Layout


def write(
    context: Context,
    job: Mapping[str, Any],
    name: str,
    path: str | None,
    options: str,
    mode: str,
    partition_by: Sequence[str],
    columns: str,
    compression: str | None,
) -> None:
    """A folder of files gets the care that Parquet does. Any other sink has its own modes."""
    chosen = {
        **read_options(context, options),
        **({"compression": compression} if compression else {}),
    }
    path = path or chosen.pop("path", None)
    rows = context.dataframe(job)
    if path and is_file_format(context, name):
        file_format = files.FileFormat(name.lower(), chosen)
        files.write_rows(context, rows, path, file_format, mode, partition_by, columns)
        return
    with write_settings(context):
        if has_nothing_to_store(rows, mode, columns, partition_by) and mode == "append":
            return
        writer = Layout(name, partition_by, None, chosen).writer(context, rows)
        writer.mode("error" if mode == "create" else mode).save(path)
