"""Puts uploads on Hadoop's default file system, and adds them to the session."""

from __future__ import annotations

import threading
import uuid
from functools import cached_property
from typing import Any

from pyspark import SparkContext


class Staging:
    def __init__(self, context: SparkContext, local_root: str) -> None:
        self._context = context
        self._local_root = local_root
        self._folder: Any = None
        self._creating = threading.Lock()

    def add(self, kind: str, name: str, source: str) -> None:
        with self._creating:
            self._folder = self._folder or self._create_folder()
        target = self._path(self._folder, name)
        delete_source = overwrite = True
        self._files.copyFromLocalFile(
            delete_source, overwrite, self._path("file", None, source), target
        )

        uri = target.toUri().toString()
        if kind == "jar":
            self._context._jsc.addJar(uri)
        elif kind == "pyfile":
            self._context.addPyFile(uri)
        else:
            self._context.addFile(uri)

    def _create_folder(self) -> Any:
        files = self._files
        if files.getUri().getScheme() == "file":
            root = self._path("file", None, self._local_root)
        else:
            root = self._path(files.getHomeDirectory(), ".livy-sessions")
        folder = self._path(root, str(uuid.uuid4()))
        files.mkdirs(folder)
        files.setPermission(folder, self._hadoop_class("permission.FsPermission")("700"))
        files.deleteOnExit(folder)
        return folder

    # These are kept, because py4j's search for a class goes through every jar.

    @cached_property
    def _path(self) -> Any:
        return self._hadoop_class("Path")

    @cached_property
    def _files(self) -> Any:
        return self._hadoop_class("FileSystem").get(self._context._jsc.hadoopConfiguration())

    def _hadoop_class(self, name: str) -> Any:
        return getattr(self._context._jvm, f"org.apache.hadoop.fs.{name}")
