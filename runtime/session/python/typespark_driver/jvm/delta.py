"""Whether a session has Delta Lake."""

from __future__ import annotations

from .classes import has_class
from .context import Context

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
