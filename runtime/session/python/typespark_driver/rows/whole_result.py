"""Fetches a result in one Spark job, in which the JVM makes the Arrow batches by itself."""

from __future__ import annotations

import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, BinaryIO, Iterator

import pyspark.rdd
import pyspark.util
from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions.captured import unwrap_spark_exception
from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, BinaryType, MapType, StringType, StructType

from ..common.arrow_stream import frame, messages, read_exactly
from ..common.failure import Failure
from ..jvm.context import Context
from ..jvm.projection import renamed
from .result_size import ResultSize

_FEW_ROWS = 10_000
_TASK_BYTES = 64 * 2**20
_CHECK_EVERY = 64
_LONGEST_CHAIN = 16
_REPORT_PATIENCE = "10 seconds"
_OVERFLOW = "typespark: this partition is fetched another way"


def fetch_few(context: Context, rows: DataFrame) -> list[bytes] | None:
    """The frames of a result whose plan promises few rows, or None if it does not."""
    execution = rows._jdf.queryExecution()
    plan = execution.analyzed()
    # Only the optimiser sees through views, and its work is wasted if the answer is no.
    if not (_is_few(plan) or (_reads_few(plan) and _is_few(execution.optimizedPlan()))):
        return None
    return fetch(context, _taken(context, rows) if _limits_a_wide_scan(context, rows) else rows)


def _is_few(plan: Any) -> bool:
    most = (plan.plan() if plan.nodeName() == "WithCTE" else plan).maxRows()
    return bool(most.isDefined() and most.get() <= _FEW_ROWS)


def _reads_few(plan: Any) -> bool:
    leaves = plan.collectLeaves()
    each = map(leaves.apply, range(leaves.size()))
    return all(leaf.nodeName() == "CTERelationRef" or _is_few(leaf) for leaf in each)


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
    *address, server = rows._jdf.collectAsArrowToPython()
    try:
        with _connected(address) as stream:
            frames = _receive(stream)
    except Failure:
        _stop_jobs(context)
        raise
    except EOFError:
        _raise_job_failure(context, server)
        raise
    # The stream of a job that failed ends like any other.
    _raise_job_failure(context, server)
    return frames


@contextmanager
def _connected(address: list[Any]) -> Iterator[BinaryIO]:
    # Spark 4 moved this function, and later made it return the socket beside its stream.
    home: Any = pyspark.util if hasattr(pyspark.util, "_create_local_socket") else pyspark.rdd
    opened = home._create_local_socket(address)
    parts = opened if isinstance(opened, tuple) else (opened,)
    try:
        yield parts[0]
    finally:
        for part in parts:
            part.close()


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

    # Batches arrive as tasks finish, and their true order comes last.
    (count,) = struct.unpack(">i", read_exactly(stream, 4))
    order = struct.iter_unpack(">i", read_exactly(stream, 4 * max(count, 0)))
    return [schema, *(batches[index].result() for (index,) in order)]


def _raise_job_failure(context: Context, server: Any) -> None:
    """Spark never reports an error that Java calls fatal, so this does not wait for ever."""
    patience = context.java_class("scala.concurrent.duration.Duration").create(_REPORT_PATIENCE)
    try:
        with unwrap_spark_exception():
            server.getResult(patience)
    except Py4JJavaError as error:
        if error.java_exception.getClass().getName() != "java.util.concurrent.TimeoutException":
            raise
        raise Failure(
            "SPARK_ERROR",
            "Spark's driver ran out of memory or of stack as it planned the query, and its log "
            "says which. Raise `driverMemory`, or write the query's rows out half way.",
        ) from None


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


def _limits_a_wide_scan(context: Context, rows: DataFrame) -> bool:
    plan = rows._jdf.queryExecution().executedPlan()
    return (
        plan.nodeName() == "CollectLimit"
        # A map would lose the order of its entries in `_taken`.
        and "map<" not in rows.schema.simpleString()
        and plan.child().execute().getNumPartitions()
        > 4 * context.spark.sparkContext.defaultParallelism
    )


def _taken(context: Context, rows: DataFrame) -> DataFrame:
    """Spark's Arrow collector opens every partition of a LIMIT; its plain one stops at enough."""
    # The older date classes would move days of 1582.
    with context.setting("spark.sql.datetime.java8API.enabled", "true"):
        taken = rows._jdf.toDF().collectAsList()
        local = context.spark._jsparkSession.createDataFrame(taken, rows._jdf.schema())
    return DataFrame(local, context.spark)
