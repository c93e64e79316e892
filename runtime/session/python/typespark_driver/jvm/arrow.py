"""Rows as Arrow batches, which the JVM makes and reads by itself, with no pyarrow."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Any, BinaryIO, Iterator
from unittest import mock

import pyspark.rdd
import pyspark.util
from py4j.protocol import Py4JJavaError
from pyspark import RDD
from pyspark.errors.exceptions.captured import unwrap_spark_exception
from pyspark.serializers import NoOpSerializer
from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..common.failure import Failure
from .classes import java_class
from .context import Context
from .jobs import settings_on_executors

_REPORT_PATIENCE = "10 seconds"


def batch_rdd(context: Context, rows: DataFrame) -> RDD[bytes]:
    """The rows as Arrow batch messages with no schema."""
    # This already runs the query's shuffles.
    with settings_on_executors(context):
        batches = rows._jdf.toArrowBatchRdd().toJavaRDD()
    return RDD(batches, context.spark.sparkContext, NoOpSerializer())


def from_batch_rdd(context: Context, batches: Any, schema: str) -> DataFrame:
    batches._bypass_serializer = True
    data_type = java_class(context, "org.apache.spark.sql.types.DataType").fromJson(schema)
    # Only the helper that Spark keeps for R takes its batches as an RDD.
    rows = java_class(context, "org.apache.spark.sql.api.r.SQLUtils").toDataFrame(
        batches._jrdd, data_type, context.spark._jsparkSession
    )
    return DataFrame(rows, context.spark)


def from_batch_file(context: Context, path: str, schema: str) -> DataFrame:
    """Reads the whole of a file on the driver's disk now."""
    utilities = java_class(context, "org.apache.spark.sql.api.python.PythonSQLUtils")
    batches, spark = utilities.readArrowStreamFromFile(path), context.spark
    return DataFrame(utilities.toDataFrame(batches, schema, spark._jsparkSession), spark)


def map_batches(rows: DataFrame, change: Any, schema: StructType) -> DataFrame:
    """`mapInArrow`, for which PySpark demands pandas and then never uses it."""
    with mock.patch("pyspark.sql.pandas.functions.require_minimum_pandas_version", create=True):
        return rows.mapInArrow(change, schema)


@contextmanager
def arrow_result(context: Context, rows: DataFrame) -> Iterator[BinaryIO]:
    """Runs a query. Its batches arrive as tasks finish, and their true order comes last."""
    *address, server = rows._jdf.collectAsArrowToPython()
    try:
        with _connected(address) as stream:
            yield stream
    except EOFError:
        _raise_job_failure(context, server)
        raise
    # The stream of a job that failed ends like any other.
    _raise_job_failure(context, server)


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


def _raise_job_failure(context: Context, server: Any) -> None:
    """Spark never reports an error that Java calls fatal, so this does not wait for ever."""
    patience = java_class(context, "scala.concurrent.duration.Duration").create(_REPORT_PATIENCE)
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
