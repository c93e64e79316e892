"""The operations behind `spark.read.parquet`, `orc`, `csv`, `json` and `text`.

Option names arrive in lower case. All of this runs on the driver: it looks at the files and builds
a plan, and Spark's own readers and SQL functions do the work on each row.
"""

from __future__ import annotations

from typing import Any, ContextManager, Mapping, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..common.sql_text import type_name
from ..jvm.context import Context
from ..jvm.dataframes import union
from .columnar import reader as columnar
from .csv import inference as csv_inference
from .csv import reader as csv_reader
from .json import inference as json_inference
from .json import reader as json_reader
from .lines import read_lines
from .shared.checked_rows import CheckedRows, as_columns
from .shared.location import Location, locate
from .shared.text_files import TextFiles

_MOST_EXAMPLES = 5
_INFER_TEXT = {"csv": csv_inference.infer, "json": json_inference.infer}
_READ_TEXT = {"csv": csv_reader.read, "json": json_reader.read}


def describe(
    context: Context, format: str, path: str | Sequence[str], options: Mapping[str, str]
) -> dict[str, Any]:
    """Infers the columns. `findings` is for `read`, and spares it inferring anything again."""
    location = locate(context, path, options)
    if format in _INFER_TEXT:
        schema, findings, warnings = _INFER_TEXT[format](TextFiles(location))
    else:
        (schema, findings), warnings = columnar.infer(location, format), []
    return {"schema": schema.jsonValue(), "findings": findings, "warnings": warnings}


def read(
    context: Context,
    format: str,
    path: str | Sequence[str],
    options: Mapping[str, str],
    schema: dict[str, Any],
    skip: bool,
    findings: Mapping[str, Any] | None = None,
) -> DataFrame:
    """The rows, with exactly the columns of the user's schema, or of the one from `describe`."""
    location, wanted = locate(context, path, options), StructType.fromJson(schema)
    if format not in _READ_TEXT:
        return columnar.read(location, format, wanted, findings)
    with _deep_analysis(context):
        parts = [part.good(skip) for part in _checked_rows(location, format, wanted, findings)]
    if parts:
        return union(parts)
    nulls = {field.name: f"CAST(NULL AS {type_name(field.dataType)})" for field in wanted}
    return as_columns(context.spark.range(0), nulls)


def read_text(context: Context, path: str | Sequence[str], options: Mapping[str, str]) -> DataFrame:
    return read_lines(TextFiles(locate(context, path, options)))


def bad_rows(
    context: Context,
    format: str,
    path: str | Sequence[str],
    options: Mapping[str, str],
    schema: dict[str, Any],
    findings: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """How many rows `read` would skip, and what is wrong with the first few."""
    location, wanted = locate(context, path, options), StructType.fromJson(schema)
    count, examples = 0, []
    with _deep_analysis(context):
        parts = [part.bad() for part in _checked_rows(location, format, wanted, findings)]
    for messages in parts:
        found = messages.count()
        count += found
        examples += [row[0] for row in messages.take(min(found, _MOST_EXAMPLES))] if found else []
    return {"count": count, "examples": examples[:_MOST_EXAMPLES]}


def _deep_analysis(context: Context) -> ContextManager[None]:
    """Spark resolves one level of SQL in each pass, and by default gives up after 100."""
    return context.setting("spark.sql.analyzer.maxIterations", "2000")


def _checked_rows(
    location: Location, format: str, schema: StructType, findings: Mapping[str, Any] | None
) -> list[CheckedRows]:
    files = TextFiles(location)
    files.assume((findings or {}).get("options", {}))
    return _READ_TEXT[format](files, schema, findings)
