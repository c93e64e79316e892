"""What PySpark's `Catalog` does not say of a table."""

from __future__ import annotations

from typing import Sequence
from urllib.parse import unquote

from ..common.sql_text import quoted
from .context import Context

OWN_CATALOG = "spark_catalog"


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
