"""Writes a query to a folder of files."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Mapping, NamedTuple, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StringType

from ..common.failure import Failure
from ..files.shared.location import without_url_escapes
from ..files.shared.object_stores import is_in_object_store
from ..files.shared.text_keys import mark_as_text, text_mark
from ..jvm.context import Context
from ..jvm.hadoop import Hadoop, hadoop_path
from .columns import exact_in_orc, has_nothing_to_store, storable, with_changes, write_settings
from .folder_checks import refuse_if_logged_table, require_same_partitioning
from .overwrite import hidden_sibling, rename, set_aside, tidied_on_failure
from .overwrite_checks import refuse_if_read, refuse_if_vital
from .overwrite_in_place import replacing_files
from .text_options import JSON_OPTIONS, as_lines, csv_options, with_times_as_keys, without_formulas

Save = Callable[[str, str], None]
"""Writes to a destination in one of Spark's modes."""


class FileFormat(NamedTuple):
    name: str
    options: Mapping[str, str]
    header: bool = False
    escape_formulas: bool = False


def write(
    context: Context,
    job: Mapping[str, Any],
    path: str,
    file_format: str,
    mode: str,
    partition_by: Sequence[str],
    header: bool,
    escape_formulas: bool,
    columns: str,
    compression: str | None,
) -> None:
    options = {"compression": compression} if compression else {}
    files = FileFormat(file_format, options, header, escape_formulas)
    write_rows(context, context.dataframe(job), path, files, mode, partition_by, columns)


def write_rows(
    context: Context,
    rows: DataFrame,
    path: str,
    files: FileFormat,
    mode: str,
    partition_by: Sequence[str],
    columns: str,
) -> None:
    hadoop = Hadoop(context, {})
    path = without_url_escapes(path, hadoop.exists)
    exists = hadoop.exists(path)
    if exists and mode == "create":
        raise Failure(
            "TARGET_EXISTS",
            f"{path} already exists. Use .overwrite() or .append(), or write somewhere else.",
        )
    if exists:
        refuse_if_logged_table(hadoop, path, mode)
    if exists and mode == "overwrite":
        refuse_if_vital(context, path)
        refuse_if_read(context, rows, path, path)
    keeps_files = mode == "append" or (
        mode == "overwrite" and bool(partition_by) and _overwrites_by_partition(context)
    )

    with write_settings(context):
        if not has_nothing_to_store(rows, mode, columns, partition_by):
            save = _saver(context, rows, files, partition_by)
        elif keeps_files:
            return
        else:
            save = partial(_make_folder, context)

        if not exists:
            save(path, "append" if mode == "append" else "error")
        elif keeps_files:
            require_same_partitioning(context, path, partition_by)
            save(path, mode)
        elif is_in_object_store(folder := hadoop.qualified(path)) and not hadoop.is_file(path):
            with replacing_files(context, folder) as old:
                save(path, "append")
                old.difference_update(
                    text_mark(folder, key) for key in _text_keys(rows, partition_by)
                )
            context.spark.catalog.refreshByPath(path)
        else:
            _replace(context, path, save)


def _saver(
    context: Context,
    rows: DataFrame,
    files: FileFormat,
    partition_by: Sequence[str],
) -> Save:
    hadoop = Hadoop(context, {})
    file_format, chosen, header, escape_formulas = files
    stored = storable(context, rows, partition_by)
    if file_format == "orc":
        stored = with_changes(context, stored, exact_in_orc)
    if file_format in ("csv", "json"):
        stored = with_times_as_keys(context, stored, partition_by)
    if file_format == "text":
        stored = as_lines(context, stored, partition_by)
    if escape_formulas:
        stored = without_formulas(context, stored, partition_by)
    options = {
        "csv": csv_options(header, len(stored.columns) - len(partition_by)),
        "json": JSON_OPTIONS,
    }.get(file_format, {})

    def save(destination: str, spark_mode: str) -> None:
        writer = stored.write.format(file_format).options(**options).options(**chosen)
        with tidied_on_failure(context, destination):
            writer.mode(spark_mode).partitionBy(*partition_by).save(destination)
        for key in _text_keys(rows, partition_by):
            mark_as_text(hadoop, destination, key)

    return save


def _text_keys(rows: DataFrame, partition_by: Sequence[str]) -> list[str]:
    texts = {field.name for field in rows.schema if isinstance(field.dataType, StringType)}
    return [key for key in partition_by if key in texts]


def _make_folder(context: Context, destination: str, spark_mode: str) -> None:
    """Leaves what Spark does for a partitioned write of no rows."""
    file_system, folder = hadoop_path(context, destination)
    file_system.mkdirs(folder)
    file_system.createNewFile(folder.suffix("/_SUCCESS"))


def _overwrites_by_partition(context: Context) -> bool:
    """Then Spark keeps the partitions that get no new rows, and stages the others by itself."""
    mode = context.spark.conf.get("spark.sql.sources.partitionOverwriteMode")
    return str(mode).lower() == "dynamic"


def _replace(context: Context, path: str, save: Save) -> None:
    """Spark's own overwrite deletes the target before it computes the first row."""
    file_system, target = hadoop_path(context, path)
    staged = hidden_sibling(context, target, "new")
    try:
        save(staged.toString(), "error")
        with set_aside(context, path):
            rename(file_system, staged, target)
    finally:
        file_system.delete(staged, True)
    context.spark.catalog.refreshByPath(path)
