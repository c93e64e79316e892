"""Reads the footers of Parquet and ORC files, with those formats' own libraries."""

from __future__ import annotations

import json
import re
from contextlib import closing
from functools import partial
from typing import Any, Sequence
from uuid import uuid4

from py4j.protocol import Py4JJavaError
from pyspark.errors import ParseException

from ..common.failure import Failure
from ..common.paths import display
from .classes import java_class
from .context import Context
from .hadoop import Hadoop

_TRAILER_BYTES = 8
_DAMAGED_OR_GONE = re.compile(
    r"(FileFormat|InvalidProtocolBuffer|OutOfBounds|EOF|FileNotFound)Exception"
)


def describe_parquet_footers(
    context: Context, hadoop: Hadoop, statuses: Sequence[Any]
) -> list[str]:
    """Reads many at once, and gives each as the text that Java prints for it."""
    reader = java_class(context, "org.apache.parquet.hadoop.ParquetFileReader")
    footers = reader.readAllFootersInParallel(hadoop.conf, statuses, False)
    separator = f"<{uuid4().hex}>"
    utilities = java_class(context, "org.apache.spark.api.python.PythonUtils")
    return list(utilities.toSeq(footers).mkString(separator).split(separator))


def parquet_footer(context: Context, hadoop: Hadoop, file: str, size: int) -> dict[str, Any]:
    """The `FileMetaData` without its row groups."""
    trailer = size - _TRAILER_BYTES
    with closing(hadoop.open(file)) as stream:
        stream.seek(trailer)
        length = int.from_bytes(hadoop.read(stream, 4), "little")
        stream.seek(trailer - length)
        buffered = java_class(context, "java.io.BufferedInputStream")(stream)
        thrift = java_class(context, "org.apache.parquet.format.Util")
        return dict(json.loads(_json_of(context, thrift.readFileMetaData(buffered, True))))


def _json_of(context: Context, value: Any) -> str:
    """The fields of a JVM object at every depth, in one trip."""
    mappers = context.store("json mappers")
    if "fields" not in mappers:
        java, package = partial(java_class, context), "com.fasterxml.jackson"
        accessor = java(f"{package}.annotation.PropertyAccessor")
        visibility = java(f"{package}.annotation.JsonAutoDetect$Visibility")
        mapper = java(f"{package}.databind.ObjectMapper")()
        mapper.setVisibility(accessor.ALL, visibility.NONE)
        mapper.setVisibility(accessor.FIELD, visibility.ANY)
        mapper.disable(java(f"{package}.databind.SerializationFeature").FAIL_ON_EMPTY_BEANS)
        mappers["fields"] = mapper
    return str(mappers["fields"].writeValueAsString(value))


def orc_footer(context: Context, hadoop: Hadoop, file: str) -> tuple[str, bool] | None:
    """The columns as Spark's JSON, and whether ORC's C++ library wrote the file."""
    java = partial(java_class, context)
    orc = java("org.apache.orc.OrcFile")
    try:
        # The options are for one file only, because the reader leaves that file's footer in them.
        reader = orc.createReader(hadoop.path(file), orc.readerOptions(hadoop.conf))
    except Py4JJavaError as error:
        if _DAMAGED_OR_GONE.search(str(error)):
            return None
        raise
    with closing(reader):
        columns, writer = reader.getSchema(), reader.getSoftwareVersion()
    convert = java("org.apache.spark.sql.execution.datasources.orc.OrcUtils").toCatalystSchema
    try:
        return convert(columns).json(), writer.startswith("ORC C++")
    except ParseException as error:
        raise _unknown_orc_type(columns, file) from error


def _unknown_orc_type(columns: Any, file: str) -> Failure:
    types = zip(columns.getFieldNames(), (each.toString() for each in columns.getChildren()))
    unknown = (
        f"`{name}` in {display(file)} has the type {kind}"
        for name, kind in types
        if "timestamp with local time zone" in kind or "uniontype<" in kind
    )
    return Failure(
        "UNSUPPORTED_TYPE",
        f"{next(unknown, f'{display(file)} has a type')} that Spark does not know, so it reads no "
        "column of the file. Write it again as Parquet, or with timestamps that have no zone.",
    )
