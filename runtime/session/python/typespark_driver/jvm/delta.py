"""Whether a session has Delta Lake, and a folder a Delta table."""

from __future__ import annotations

from .classes import has_class
from .context import Context
from .hadoop import Hadoop

_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension"
_CATALOG = "spark.sql.catalog.spark_catalog"


def what_delta_lacks(context: Context) -> str | None:
    """The first thing that the session needs for Delta Lake and does not have."""
    spark = context.spark
    if not has_class(context, _EXTENSION):
        return (
            "The cluster has no Delta Lake jars. Add the delta-spark and delta-storage that fit "
            f"Spark {spark.version}, with the option `jars` or the setting spark.jars.packages."
        )
    if "delta" not in (spark.conf.get("spark.sql.extensions", None) or "").lower():
        return f"The session's spark.sql.extensions does not name {_EXTENSION}."
    if not spark.conf.get(_CATALOG, None):
        return f"The session's {_CATALOG} is not org.apache.spark.sql.delta.catalog.DeltaCatalog."
    return None


def has_delta_table(context: Context, folder: str) -> bool:
    """Whether anything was committed there. To Delta's catalog, any file makes a table."""
    hadoop = Hadoop(context, {})
    signs = f"{0:020}.json", "_last_checkpoint"
    return any(hadoop.exists(f"{folder}/_delta_log/{name}") for name in signs)
