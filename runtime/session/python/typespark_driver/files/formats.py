"""Any of Spark's sources, by its name. Spark alone reads it, and we check nothing."""

from __future__ import annotations

from typing import Any, Sequence

from pyspark.sql import DataFrame

from ..jvm.catalog import is_file_format
from ..jvm.context import Context
from ..rows.private_options import read_options
from .columnar.conform import as_stated
from .shared.location import locate


def describe(context: Context, name: str, paths: Sequence[str], options: str) -> dict[str, Any]:
    return _rows_of(context, name, paths, options).schema.jsonValue()


def read(
    context: Context,
    name: str,
    paths: Sequence[str],
    options: str,
    schema: dict[str, Any] | None,
    label: str,
) -> DataFrame:
    return as_stated(context, _rows_of(context, name, paths, options), schema, label)


def _rows_of(context: Context, name: str, paths: Sequence[str], upload: str) -> DataFrame:
    options = read_options(context, upload)
    if paths and is_file_format(context, name):
        # Hadoop's settings, unlike Spark's options, are case-sensitive.
        folded = {key if "." in key else key.lower(): value for key, value in options.items()}
        location = locate(context, paths, folded)
        return location.reader().format(name).load(list(location.roots))
    reader = context.spark.read.format(name).options(**options)
    return reader.load(list(paths)) if paths else reader.load()
