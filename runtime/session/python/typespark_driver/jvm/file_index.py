"""Spark's listing of some files, and scans that are made from it without listing them again."""

from __future__ import annotations

import json
import re
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Iterator, Mapping, Sequence
from urllib.parse import unquote

from pyspark.sql import DataFrame
from pyspark.sql.types import StringType, StructField, StructType

from ..common.paths import NULL_PARTITION
from .classes import java_class
from .context import Context
from .dataframes import java_strings

_PACKAGE = "org.apache.spark.sql.execution.datasources"
_FORMAT_CLASSES = {"parquet": "parquet.ParquetFileFormat", "orc": "orc.OrcFileFormat"}
_FEWEST_LISTING_TASKS = 32
_SIZE_AND_TIME = re.compile(r".*; length=(\d+);.*; modification_time=(\d+)", re.DOTALL)


class FileIndex:
    """The listing behind a DataFrame that has just been loaded from files."""

    def __init__(self, context: Context, rows: DataFrame, options: Mapping[str, str]) -> None:
        self._context = context
        self._listing = rows
        self._options = options
        self._relation = rows._jdf.queryExecution().analyzed().relation()
        self._index = self._relation.location()

    @cached_property
    def paths(self) -> list[str]:
        return list(map(path_of, _uris(self._context, self._index)))

    @cached_property
    def partition_schema(self) -> StructType:
        return StructType.fromJson(json.loads(self._index.partitionSchema().json()))

    @cached_property
    def versions(self) -> dict[str, tuple[int, int]]:
        """The size of each file, and when it was last changed."""
        found = map(_SIZE_AND_TIME.match, self._statuses.mkString("\0").split("\0"))
        return {path: (int(each[1]), int(each[2])) for path, each in zip(self.paths, found) if each}

    def status(self, path: str) -> Any:
        """Hadoop's `FileStatus` for one of the files."""
        return self._statuses.apply(self._positions[path])

    def scan(
        self,
        file_format: str,
        schema: StructType,
        files: Sequence[str] | None,
        options: Mapping[str, str],
        settings: Mapping[str, str],
    ) -> DataFrame:
        """Reads all the files, or just these, into `schema` and then the partition columns.

        A scan takes its settings from the session that it was made with, whenever it runs. So
        giving it a copy of the session changes them for this scan, and for nothing else.
        """
        session = self._context.spark._jsparkSession
        if settings:
            session = session.cloneSession()
            for key, value in settings.items():
                session.conf().set(key, value)
        index = self._index
        if files is not None:
            paths = self._java("org.apache.hadoop.util.StringUtils").stringToPath(
                java_strings(self._context, files)
            )
            roots = self._java("scala.Predef").genericWrapArray(paths).toList()
            index = self._new_index(roots, index.partitionSpec())
        reader = self._java(f"{_PACKAGE}.{_FORMAT_CLASSES[file_format]}")()
        return self._rows(index, self._java_schema(schema), reader, options, session)

    def planned_apart(self, scan: DataFrame, schema: StructType) -> DataFrame:
        """The rows of a scan under other names, planned now and with the scan's own settings.

        This is for settings that the planner reads too. No filter or pruning reaches such a scan.
        """
        spark = self._context.spark
        relation = scan._jdf.queryExecution().analyzed().relation()
        planned = relation.sparkSession().baseRelationToDataFrame(relation).queryExecution().toRdd()
        rows = spark._jsparkSession.internalCreateDataFrame(
            planned, self._java_schema(schema), False
        )
        # The optimiser drops this join. Until then it shows an overwrite that the files are read.
        return DataFrame(rows, spark).join(self._listing.limit(0), how="left_anti")

    def with_partitions(self, folders: Mapping[str, Mapping[str, str]]) -> DataFrame:
        """The same rows, with these text columns for the files in each folder."""
        names = next(iter(folders.values()))
        columns = StructType([StructField(name, StringType()) for name in names])
        partitions = [self._partition(folder, keys) for folder, keys in folders.items()]
        spec = self._java(f"{_PACKAGE}.PartitionSpec")(
            self._java_schema(columns), self._python_utils.toSeq(partitions)
        )
        relation = self._relation
        return self._rows(
            self._new_index(self._index.rootPaths(), spec),
            relation.dataSchema(),
            relation.fileFormat(),
            relation.options(),
            relation.sparkSession(),
        )

    def _partition(self, folder: str, keys: Mapping[str, str]) -> Any:
        text = self._java("org.apache.spark.unsafe.types.UTF8String").fromString
        values = [None if value == NULL_PARTITION else text(value) for value in keys.values()]
        row = self._java("org.apache.spark.sql.catalyst.InternalRow").fromSeq(
            self._python_utils.toSeq(values)
        )
        path = self._java("org.apache.hadoop.fs.Path")(folder)
        return self._java(f"{_PACKAGE}.PartitionPath")(row, path)

    def _new_index(self, roots: Any, partitions: Any) -> Any:
        option = self._java("scala.Option")
        with listing_settings(self._context):
            return self._java(f"{_PACKAGE}.InMemoryFileIndex")(
                self._context.spark._jsparkSession,
                roots,
                self._python_utils.toScalaMap(dict(self._options)),
                option.empty(),
                getattr(self._java(f"{_PACKAGE}.NoopCache$"), "MODULE$"),
                option.apply(partitions),
                option.empty(),
            )

    def _rows(self, index: Any, schema: Any, reader: Any, options: Any, session: Any) -> DataFrame:
        if isinstance(options, dict):
            options = self._python_utils.toScalaMap(options)
        no_buckets = self._java("scala.Option").empty()
        relation = self._java(f"{_PACKAGE}.HadoopFsRelation")(
            index, index.partitionSchema(), schema, no_buckets, reader, options, session
        )
        spark = self._context.spark
        return DataFrame(spark._jsparkSession.baseRelationToDataFrame(relation), spark)

    def _java_schema(self, schema: StructType) -> Any:
        return self._java("org.apache.spark.sql.types.DataType").fromJson(schema.json())

    def _java(self, name: str) -> Any:
        return java_class(self._context, name)

    @property
    def _python_utils(self) -> Any:
        return self._java("org.apache.spark.api.python.PythonUtils")

    @cached_property
    def _statuses(self) -> Any:
        return self._index.allFiles().toIndexedSeq()

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {path: position for position, path in enumerate(self.paths)}


def input_uris(context: Context, rows: DataFrame) -> list[str]:
    """Files as `input_file_name()` spells them. PySpark's `inputFiles` makes a trip for each."""
    return _uris(context, rows._jdf)


def _uris(context: Context, source: Any) -> list[str]:
    strings = java_class(context, "org.apache.hadoop.util.StringUtils")
    return [uri for uri in strings.join("\n", source.inputFiles()).split("\n") if uri]


def path_of(uri: str) -> str:
    return unquote(re.sub(r"^([^:/]+):///", r"\1:/", uri))


@contextmanager
def listing_settings(context: Context) -> Iterator[None]:
    """Lists with every partition column as text, in a way that `FileIndex` can take up."""
    # By default Spark starts a task for each path, which takes far longer than listing it.
    tasks_key = "spark.sql.sources.parallelPartitionDiscovery.parallelism"
    tasks = min(
        int(context.spark.conf.get(tasks_key) or 1),
        max(_FEWEST_LISTING_TASKS, 2 * context.spark.sparkContext.defaultParallelism),
    )
    as_text = context.setting("spark.sql.sources.partitionColumnTypeInference.enabled", "false")
    relations = context.setting("spark.sql.sources.useV1SourceList", "csv,json,orc,parquet,text")
    with as_text, relations, context.setting(tasks_key, str(tasks)):
        yield
