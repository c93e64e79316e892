"""Paths on whatever file systems the cluster has."""

from __future__ import annotations

import re
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from typing import Any, Iterator, Mapping

from py4j.protocol import Py4JJavaError

from .classes import java_class
from .context import Context

GLOB_CHARACTER = re.compile(r"[*?\[\]{}\\]")
_DELETES_AT_ONCE = 16


def hadoop_path(context: Context, uri: str) -> tuple[Any, Any]:
    """The JVM's `FileSystem` for a URI, and its `Path` there."""
    path = java_class(context, "org.apache.hadoop.fs.Path")(uri)
    file_system = path.getFileSystem(context.spark.sparkContext._jsc.hadoopConfiguration())
    return file_system, file_system.makeQualified(path)


def make_private(context: Context, file_system: Any, path: Any) -> None:
    """Lets only its owner use a folder."""
    permission = java_class(context, "org.apache.hadoop.fs.permission.FsPermission")
    file_system.setPermission(path, permission("700"))


class Hadoop:
    """Hadoop's file API, configured as Spark's readers configure it."""

    def __init__(self, context: Context, options: Mapping[str, str]) -> None:
        self._java_class = partial(java_class, context)
        gateway: Any = context.spark.sparkContext._gateway
        self._new_array = gateway.new_array
        self.path = java_class(context, "org.apache.hadoop.fs.Path")
        self.conf: Any = context.spark._jsparkSession.sessionState().newHadoopConf()
        for name, value in options.items():
            self.conf.set(name, value)

    @cached_property
    def codecs(self) -> Any:
        return self._java_class("org.apache.hadoop.io.compress.CompressionCodecFactory")(self.conf)

    def read(self, stream: Any, most_bytes: int) -> bytes:
        bounded = self._java_class("org.apache.commons.io.input.BoundedInputStream")
        utilities = self._java_class("org.apache.commons.io.IOUtils")
        # py4j decodes an array of bytes in a Python loop, and text many times faster.
        return str(utilities.toString(bounded(stream, most_bytes), "ISO-8859-1")).encode("latin-1")

    def file_system(self, path: str) -> Any:
        return self.path(path).getFileSystem(self.conf)

    def qualified(self, path: str) -> str:
        return str(self.file_system(path).makeQualified(self.path(path)).toString())

    def exists(self, path: str) -> bool:
        target = self.path(path)
        return bool(target.getFileSystem(self.conf).exists(target))

    def open(self, file: str) -> Any:
        return self.file_system(file).open(self.path(file))

    def touch(self, file: str) -> None:
        """Makes an empty file, unless there is one."""
        if not self.exists(file):
            self.file_system(file).create(self.path(file)).close()

    def is_file(self, path: str) -> bool:
        return bool(self.file_system(path).getFileStatus(self.path(path)).isFile())

    def children(self, folder: str) -> list[str]:
        return self._paths(self.file_system(folder).listStatus(self.path(folder)))

    def modified_at(self, file: str) -> int | None:
        if not self.exists(file):
            return None
        return int(self.file_system(file).getFileStatus(self.path(file)).getModificationTime())

    def files_below(self, folder: str) -> Iterator[str]:
        """At any depth, hidden ones too."""
        if not self.exists(folder):
            return
        found = self.file_system(folder).listFiles(self.path(folder), True)
        while found.hasNext():
            yield found.next().getPath().toString()

    def delete(self, *paths: str) -> None:
        """Files or whole folders, several at a time."""
        with ThreadPoolExecutor(_DELETES_AT_ONCE) as pool:
            list(pool.map(lambda path: self.file_system(path).delete(self.path(path), True), paths))

    def glob(self, pattern: str) -> list[str]:
        """The folders at the start of the pattern mean themselves, as far as they exist."""
        authority = re.sub(r"(?s)\A([^:/]+:(?://[^/]*)?)?.*", r"\1", pattern)
        ends = (slash.start() for slash in re.finditer(r"(?<=[^/])/", pattern))
        folders = [pattern[:end] for end in ends if end > len(authority)]
        folder = next((each for each in reversed(folders) if self.exists(each)), "")
        escaped = without_glob(folder) + pattern[len(folder) :]
        try:
            return self._paths(self.file_system(pattern).globStatus(self.path(escaped)))
        except Py4JJavaError as error:
            if "Illegal file pattern" not in str(error):
                raise
            return []

    def _paths(self, statuses: Any) -> list[str]:
        """In a few trips to the JVM, however many they are."""
        if not statuses:
            return []
        # S3 gives an array of a subclass, for which py4j would find no method.
        count = len(statuses)
        plain = self._new_array(self._java_class("org.apache.hadoop.fs.FileStatus"), count)
        self._java_class("java.lang.System").arraycopy(statuses, 0, plain, 0, count)
        paths = self._java_class("org.apache.hadoop.fs.FileUtil").stat2Paths(plain)
        joined = self._java_class("scala.Predef").genericWrapArray(paths).mkString("\0")
        return list(joined.split("\0"))


def without_glob(path: str) -> str:
    """A glob that matches only this path."""
    return GLOB_CHARACTER.sub(r"\\\g<0>", path)
