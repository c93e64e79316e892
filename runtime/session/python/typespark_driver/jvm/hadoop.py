"""Paths on whatever file systems the cluster has."""

from __future__ import annotations

from typing import Any

from .context import Context


def hadoop_path(context: Context, uri: str) -> tuple[Any, Any]:
    """The JVM's `FileSystem` for a URI, and its `Path` there."""
    path = context.java_class("org.apache.hadoop.fs.Path")(uri)
    file_system = path.getFileSystem(context.spark.sparkContext._jsc.hadoopConfiguration())
    return file_system, file_system.makeQualified(path)
