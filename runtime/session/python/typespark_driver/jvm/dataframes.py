"""What PySpark's DataFrame cannot do, or does slowly.

Its own `selectExpr` and `toDF`, for one, make a trip to the JVM for each column.
"""

from __future__ import annotations

from typing import Any, Sequence
from uuid import uuid4

from pyspark.sql import DataFrame, DataFrameReader
from pyspark.sql.types import DataType

from .classes import java_class
from .context import Context
from .jobs import settings_on_executors


def select(context: Context, rows: DataFrame, expressions: Sequence[str]) -> DataFrame:
    """`rows.selectExpr(*expressions)`."""
    return DataFrame(rows._jdf.selectExpr(java_strings(context, expressions)), context.spark)


def renamed(context: Context, rows: DataFrame, names: Sequence[str]) -> DataFrame:
    """`rows.toDF(*names)`."""
    return DataFrame(rows._jdf.toDF(java_strings(context, names)), context.spark)


def union(parts: Sequence[DataFrame]) -> DataFrame:
    """One or more parts, in order. In halves, since Spark analyses them all again at each step."""
    half = len(parts) // 2
    return union(parts[:half]).union(union(parts[half:])) if half else parts[0]


def as_source(context: Context, rows: DataFrame, is_empty: bool = False) -> DataFrame:
    """The rows' RDD as a DataFrame with no plan behind it. Unless it is empty, its shuffles run."""
    spark: Any = context.spark
    if is_empty:
        rdd = spark.sparkContext._jsc.emptyRDD().rdd()
    else:
        with settings_on_executors(context):
            rdd = rows._jdf.queryExecution().toRdd()
    source = spark._jsparkSession.internalCreateDataFrame(rdd, rows._jdf.schema(), False)
    return DataFrame(source, spark)


def on_driver(context: Context, rows: DataFrame, most: int | None = None) -> DataFrame:
    """Brings rows into the driver's JVM, reading only as many partitions as it must."""
    # The older date classes have another calendar. A DataFrame picks its classes when it is made.
    with context.setting("spark.sql.datetime.java8API.enabled", "true"):
        table = rows._jdf.toDF()
        taken = table.collectAsList() if most is None else table.takeAsList(most)
        local = context.spark._jsparkSession.createDataFrame(taken, table.schema())
    return DataFrame(local, context.spark)


def from_internal_values(context: Context, rows: Any, schema: DataType) -> DataFrame:
    """`createDataFrame` for an RDD whose dates are days and whose times are microseconds."""
    converter = java_class(context, "org.apache.spark.api.python.SerDeUtil")
    objects = converter.toJavaArray(rows._to_java_object_rdd()).rdd()
    table = context.spark._jsparkSession.applySchemaToPythonRDD(objects, schema.json())
    return DataFrame(table, context.spark)


def from_json_texts(context: Context, reader: DataFrameReader, texts: DataFrame) -> DataFrame:
    """PySpark takes JSON text only as an RDD, which would send every row through Python."""
    encoder = java_class(context, "org.apache.spark.sql.Encoders").STRING()
    return DataFrame(reader._jreader.json(getattr(texts._jdf, "as")(encoder)), context.spark)


def persist_at(context: Context, rows: DataFrame, level: str) -> None:
    """PySpark has names for only some of the storage levels, and other meanings for those."""
    rows._jdf.persist(
        java_class(context, "org.apache.spark.storage.StorageLevel").fromString(level)
    )


def java_strings(context: Context, texts: Sequence[str]) -> Any:
    """A `String[]`."""
    separator = f"<{uuid4().hex}>"
    strings = java_class(context, "java.util.regex.Pattern").compile(separator)
    if not texts:
        # Without a negative limit, `split` drops the empty strings at the end.
        return strings.split(separator)
    return strings.split(separator.join(texts), -1)
