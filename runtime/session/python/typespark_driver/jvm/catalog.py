"""Where a table is, and how it is laid out."""

from __future__ import annotations

from typing import Sequence
from urllib.parse import unquote

from ..common.sql_text import quoted
from .context import Context

OWN_CATALOG = "spark_catalog"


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
