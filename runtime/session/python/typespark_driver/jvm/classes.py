"""Classes of the JVM. Only this package may use them."""

from __future__ import annotations

from typing import Any

from .context import Context


def java_class(context: Context, name: str) -> Any:
    """Kept, because py4j's search for a class goes through every jar."""
    classes = context.store("classes")
    if name not in classes:
        classes[name] = getattr(context.spark._jvm, name)
    return classes[name]


def has_class(context: Context, name: str) -> bool:
    """Whether Spark's own jars or the session's have it."""
    loader = java_class(context, "org.apache.spark.util.Utils").getContextOrSparkClassLoader()
    return loader.getResource(f"{name.replace('.', '/')}.class") is not None
