"""Where a table is, and how it is laid out."""

from __future__ import annotations

from typing import Sequence
from urllib.parse import unquote

from ..common.sql_text import quoted
from .classes import java_class
from .context import Context

OWN_CATALOG = "spark_catalog"
_PLAIN_FORMATS = ("parquet", "orc", "csv", "json")


def partition_columns(context: Context, table: str) -> list[str]:
    return [
        column.name for column in context.spark.catalog.listColumns(table) if column.isPartition
    ]


def is_in_own_catalog(context: Context, parts: Sequence[str]) -> bool:
    manager = context.spark._jsparkSession.sessionState().catalogManager()
    named = len(parts) > 2 or manager.isCatalogRegistered(parts[0])
    return (parts[0] if named else context.spark.catalog.currentCatalog()) == OWN_CATALOG


def table_location(context: Context, database: str, name: str) -> str:
    """Where a table's files are, or would be."""
    state = context.spark._jsparkSession.sessionState()
    catalog = state.catalog()
    table = state.sqlParser().parseTableIdentifier(quoted(database, name))
    exists = catalog.tableExists(table)
    uri = catalog.getTableMetadata(table).location() if exists else catalog.defaultTablePath(table)
    return unquote(uri.toString())


def folder_of_plain_table(context: Context, parts: Sequence[str]) -> str | None:
    """The folder of a table whose rows are simply all the files there, in Spark's own catalog."""
    if not is_in_own_catalog(context, parts):
        return None
    state = context.spark._jsparkSession.sessionState()
    catalog = state.catalog()
    table = state.sqlParser().parseTableIdentifier(quoted(*parts[-2:]))
    if not catalog.tableExists(table) or catalog.isTempView(table):
        return None
    metadata = catalog.getTableMetadata(table)
    provider = metadata.provider()
    is_plain = provider.isDefined() and provider.get().lower() in _PLAIN_FORMATS
    return unquote(metadata.location().toString()).rstrip("/") if is_plain else None


def has_partition_elsewhere(context: Context, database: str, name: str, folder: str) -> bool:
    catalog = context.spark._jsparkSession.sharedState().externalCatalog()
    nothing = java_class(context, "scala.Option").empty()
    partitions = catalog.listPartitions(database, name, nothing).iterator()
    while partitions.hasNext():
        if not unquote(partitions.next().location().toString()).startswith(f"{folder}/"):
            return True
    return False
