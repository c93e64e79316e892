"""Turns the files of Arrow frames that Node uploaded into a DataFrame.

No executor opens a staged file by its URI, so this needs neither pyarrow nor a shared file system.
"""

from __future__ import annotations

import json
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Iterator, Mapping, Sequence

from pyspark.sql import DataFrame

from ..common.arrow_stream import is_batch, messages, unframe
from ..jvm.arrow import from_batch_file, from_batch_rdd
from ..jvm.context import Context
from ..jvm.dataframes import select, union
from .whole_upload import Upload, read_on_driver, read_on_executor

# Up to this size the rows are part of the plan, which lets Spark broadcast them and fold over them.
_PLAN_BYTES = 256 * 2**10
# Up to this size the driver holds them, which spares each task a Python worker.
_DRIVER_BYTES = 16 * 2**20


def open_rows(context: Context, key: str, segments: Sequence[Mapping[str, Any]]) -> DataFrame:
    """Each segment has columns of its own, which its `widen` takes to the final ones."""
    # Opened once, so that later actions need not read the files again.
    opened: dict[str, DataFrame] = context.store("pushed")
    if key not in opened:
        small = sum(segment["bytes"] for segment in segments) <= _DRIVER_BYTES
        read = _read_on_driver if small else _read_on_executors
        parts = []
        for segment in segments:
            rows = read(context, segment["files"], json.dumps(segment["schema"]))
            parts.append(select(context, rows, segment["widen"]) if segment["widen"] else rows)
        opened[key] = union(parts)
    return opened[key]


def forget(context: Context, key: str) -> None:
    context.store("pushed").pop(key, None)


def _read_on_driver(context: Context, files: Sequence[Upload], schema: str) -> DataFrame:
    # A file is far faster than py4j at handing bytes to the JVM.
    with TemporaryDirectory() as folder:
        path = Path(folder, "batches")
        with path.open("wb") as stream:
            for file in files:
                stream.writelines(_batches(read_on_driver(context, file)))
        in_plan = path.stat().st_size <= _PLAN_BYTES
        threshold = str(2 * _PLAN_BYTES if in_plan else 0)
        with context.setting("spark.sql.execution.arrow.localRelationThreshold", threshold):
            rows = from_batch_file(context, str(path), schema)
    # Otherwise each batch, however small, would be a task.
    return rows if in_plan else rows.coalesce(max(2, context.spark.sparkContext.defaultParallelism))


def _read_on_executors(context: Context, files: Sequence[Upload], schema: str) -> DataFrame:
    uploads = context.spark.sparkContext.parallelize(files, len(files))
    return from_batch_rdd(context, uploads.flatMap(_uploaded_batches), schema)


def _uploaded_batches(file: Upload) -> Iterator[bytes]:
    return _batches(read_on_executor(file))


def _batches(content: bytes) -> Iterator[bytes]:
    for stream in unframe(BytesIO(content)):
        yield from filter(is_batch, messages(BytesIO(stream)))
