"""Reads the footers of ORC files."""

from __future__ import annotations

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import Any, Sequence

from py4j.protocol import Py4JJavaError
from pyspark.errors import ParseException
from pyspark.sql.types import StructType

from ...common.failure import Failure
from ..shared.location import Location, display
from .layout import Layout, ReaderSetup, has_names_alike, holds

_THREADS = 8
_DAMAGED_OR_GONE = re.compile(
    r"(FileFormat|InvalidProtocolBuffer|OutOfBounds|EOF|FileNotFound)Exception"
)


def orc_layouts(location: Location, files: Sequence[str]) -> list[Layout | None]:
    """The layout of each file, or None if it is not ORC."""
    with ThreadPoolExecutor(_THREADS) as pool:
        footers = list(pool.map(partial(_footer, location), files))
    layouts = {footer: _layout(*footer) for footer in set(footers) if footer is not None}
    return [layouts[footer] if footer else None for footer in footers]


def _footer(location: Location, file: str) -> tuple[str, bool] | None:
    """The columns as Spark's JSON, and whether ORC's C++ library wrote the file."""
    java = location.context.java_class
    orc, hadoop = java("org.apache.orc.OrcFile"), location.hadoop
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
        raise _unknown_type(columns, file) from error


def _layout(schema_json: str, is_from_cpp: bool) -> Layout:
    schema = StructType.fromJson(json.loads(schema_json))
    case_sensitive = holds(schema, has_names_alike)
    return Layout(schema, ReaderSetup(case_sensitive=case_sensitive, gregorian=is_from_cpp))


def _unknown_type(columns: Any, file: str) -> Failure:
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
