"""Fetches a result in one Spark job, in which the JVM makes the Arrow batches by itself."""

from __future__ import annotations

import struct
from concurrent.futures import ThreadPoolExecutor
from typing import BinaryIO

from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, BinaryType, MapType, StringType, StructType

from ..common.arrow_stream import frame, messages, read_exactly
from ..common.failure import Failure
from ..jvm.arrow import arrow_result
from ..jvm.context import Context
from ..jvm.dataframes import on_driver, renamed
from ..jvm.planner import has_at_most, limits_many_partitions
from .result_size import ResultSize

_FEW_ROWS = 10_000
_TASK_BYTES = 64 * 2**20
_CHECK_EVERY = 64
_LONGEST_CHAIN = 16
_OVERFLOW = "typespark: this partition is fetched another way"


def fetch_few(context: Context, rows: DataFrame) -> list[bytes] | None:
    """The frames of a result whose plan promises few rows, or None if it does not."""
    if not has_at_most(rows, _FEW_ROWS):
        return None
    # Spark's Arrow collector opens every partition of a LIMIT, and its plain one stops at enough.
    # But that one loses the order of a map's entries.
    stops_early = limits_many_partitions(context, rows) and "map<" not in rows.schema.simpleString()
    return fetch(context, on_driver(context, rows) if stops_early else rows)


def fetch_guarded(context: Context, rows: DataFrame) -> list[bytes] | None:
    """The frames of a result, or None if a partition looks too large for one task to hold."""
    try:
        return fetch(context, _guarded(context, rows))
    except Exception as error:
        if _OVERFLOW in str(error):
            return None
        raise


def fetch(context: Context, rows: DataFrame) -> list[bytes]:
    """The frame of the schema, then a frame for each batch, in the order of the rows."""
    with arrow_result(context, rows) as stream:
        try:
            return _receive(stream)
        except Failure:
            _stop_jobs(context)
            raise


def _receive(stream: BinaryIO) -> list[bytes]:
    incoming = messages(stream)
    schema = frame(next(incoming))
    size = ResultSize()
    # Spark's scheduler waits while it writes to this socket, so others do the compressing.
    with ThreadPoolExecutor(4) as pool:
        batches = []
        for batch in incoming:
            size.add(batch)
            batches.append(pool.submit(frame, batch))

    (count,) = struct.unpack(">i", read_exactly(stream, 4))
    order = struct.iter_unpack(">i", read_exactly(stream, 4 * max(count, 0)))
    return [schema, *(batches[index].result() for (index,) in order)]


def _stop_jobs(context: Context) -> None:
    spark_context = context.spark.sparkContext
    group = spark_context.getLocalProperty("spark.jobGroup.id")
    if group is not None:
        spark_context.cancelJobGroup(group)


def _guarded(context: Context, rows: DataFrame) -> DataFrame:
    """Fails a task early if it is on course to run out of memory, which would end the session."""
    names = [f"c{index}" for index in range(len(rows.schema))]
    widths = [f"{8 * len(names)}L"]
    for name, field in zip(names, rows.schema):
        if isinstance(field.dataType, (StringType, BinaryType)):
            widths.append(f"coalesce(octet_length({name}), 0)")
        elif isinstance(field.dataType, (ArrayType, MapType, StructType)):
            widths.append(f"coalesce(octet_length(cast({name} AS STRING)), 0)")
    # Each of these counts its own evaluations in the task: the first rows, the second checks.
    counter = f"(monotonically_increasing_id() & {2**33 - 1})"
    return renamed(context, rows, names).where(
        f"CASE WHEN {counter} % {_CHECK_EVERY} > 0 THEN true "
        f"WHEN {counter} * {_sum(widths)} < {_TASK_BYTES // _CHECK_EVERY} THEN true "
        f"ELSE raise_error('{_OVERFLOW}') IS NULL END"
    )


def _sum(terms: list[str]) -> str:
    """A long chain of `+` overflows Spark's stack, and a nested one fills its parser's cache."""
    if len(terms) <= _LONGEST_CHAIN:
        return f"({' + '.join(terms)})"
    return f"aggregate(array({', '.join(terms)}), 0L, (total, term) -> total + term)"
