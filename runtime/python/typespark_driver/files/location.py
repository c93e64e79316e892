"""Finds the files that a path means, on the cluster's file system."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable, Mapping, Sequence
from urllib.parse import unquote

from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame, DataFrameReader

from ..context import Context
from ..failure import Failure

_GLOB_CHARACTER = re.compile(r"[*?\[\]{}\\]")


class Hadoop:
    """Hadoop's file API, configured as Spark's readers configure it."""

    def __init__(self, context: Context, options: Mapping[str, str]) -> None:
        self._java_class = context.java_class
        self.path = context.java_class("org.apache.hadoop.fs.Path")
        self.conf: Any = context.spark._jsparkSession.sessionState().newHadoopConf()
        for name, value in options.items():
            self.conf.set(name, value)

    @cached_property
    def codecs(self) -> Any:
        return self._java_class("org.apache.hadoop.io.compress.CompressionCodecFactory")(self.conf)

    def read(self, stream: Any, most_bytes: int) -> bytes:
        bounded = self._java_class("org.apache.commons.io.input.BoundedInputStream")
        utilities = self._java_class("org.apache.commons.io.IOUtils")
        return bytes(utilities.toByteArray(bounded(stream, most_bytes)))

    def file_system(self, path: str) -> Any:
        return self.path(path).getFileSystem(self.conf)

    def qualified(self, path: str) -> str:
        return str(self.file_system(path).makeQualified(self.path(path)).toString())

    def exists(self, path: str) -> bool:
        return bool(self.file_system(path).exists(self.path(path)))

    def is_file(self, path: str) -> bool:
        return bool(self.file_system(path).getFileStatus(self.path(path)).isFile())

    def children(self, folder: str) -> list[str]:
        return _paths(self.file_system(folder).listStatus(self.path(folder)))

    def glob(self, pattern: str) -> list[str]:
        """The folders at the start of the pattern mean themselves, as far as they exist."""
        authority = re.sub(r"(?s)\A([^:/]+:(?://[^/]*)?)?.*", r"\1", pattern)
        ends = (slash.start() for slash in re.finditer(r"(?<=[^/])/", pattern))
        folders = [pattern[:end] for end in ends if end > len(authority)]
        folder = next((each for each in reversed(folders) if self.exists(each)), "")
        escaped = _GLOB_CHARACTER.sub(r"\\\g<0>", folder) + pattern[len(folder) :]
        try:
            return _paths(self.file_system(pattern).globStatus(self.path(escaped)) or [])
        except Py4JJavaError as error:
            if "Illegal file pattern" not in str(error):
                raise
            return []


@dataclass(frozen=True)
class Location:
    """A path that exists, and the options with which Spark reads it."""

    context: Context
    hadoop: Hadoop
    path: str
    roots: Sequence[str]
    options: Mapping[str, str]

    def reader(self) -> DataFrameReader:
        # Globs are already expanded, so a `*` that is left is part of a name.
        return self.context.spark.read.options(**self.options).option("__globPaths__", "false")

    def load(self, reader: DataFrameReader, files: Sequence[str] | None = None) -> DataFrame:
        """Reads all the files, or just these, with every partition column as text."""
        with self.context.setting(
            "spark.sql.sources.partitionColumnTypeInference.enabled", "false"
        ):
            if files is None:
                return reader.load(list(self.roots))
            if len(self.roots) == 1 and not self.hadoop.is_file(self.roots[0]):
                reader = reader.option("basePath", self.options.get("basepath", self.roots[0]))
            return reader.load(list(files))

    def listing(self) -> DataFrame:
        """A DataFrame that opens no file, and has one dummy column before the partition columns."""
        return self.load(self.reader().format("text").schema("_typespark_text STRING"))

    def files_of(self, rows: DataFrame) -> list[str]:
        # PySpark's own `inputFiles` makes a trip to the JVM for each.
        strings = self.context.java_class("org.apache.hadoop.util.StringUtils")
        joined = strings.join("\n", rows._jdf.inputFiles())
        return sorted(self._as_path(uri) for uri in joined.split("\n") if uri)

    def require_no_hidden_rows(self) -> None:
        """For when Spark finds no file: it passes over plain subfolders without a word."""
        for root in self.roots:
            children = self.hadoop.children(root)
            if any(not is_hidden(child) and not self.hadoop.is_file(child) for child in children):
                raise Failure(
                    "PATH_NOT_FOUND",
                    f"{display(root)} has subfolders, but no file of its own to read. "
                    "Pass `recursiveFileLookup: true`, or a glob that reaches the files.",
                )

    def no_files(self) -> Failure:
        return Failure(
            "PATH_NOT_FOUND",
            f"{display(self.path)} holds no file to read, so its columns are unknown. "
            "Check the path, or pass a `schema` to read it as no rows.",
        )

    @staticmethod
    def _as_path(uri: str) -> str:
        return unquote(re.sub(r"^([^:/]+):///", r"\1:/", uri))


def locate(context: Context, path: str, options: Mapping[str, str]) -> Location:
    """A name that exists means itself, whatever its characters. Any other may be a glob."""
    hadoop = Hadoop(context, options)
    literal = without_url_escapes(path, hadoop.exists)
    roots = [hadoop.qualified(literal)] if hadoop.exists(literal) else []
    if roots and is_hidden(roots[0]) and hadoop.is_file(roots[0]):
        raise Failure(
            "INVALID_ARGUMENT",
            f"Spark does not read {display(path)}, because it takes a file whose name starts "
            "with `_` or `.` for a hidden one. Rename the file.",
        )
    if roots and re.fullmatch(r"file:.*:[^/]*", roots[0], re.DOTALL) and hadoop.is_file(roots[0]):
        raise Failure(
            "INVALID_ARGUMENT",
            f"Hadoop cannot open {display(path)}, because its name has a colon. Rename the file.",
        )
    is_glob = not roots and _GLOB_CHARACTER.search(path)
    if is_glob:
        roots = [found for found in hadoop.glob(path) if not is_hidden(found)]
    if not roots:
        problem = "No file matches" if is_glob else "There is no file or folder at"
        advice = "Check the path, which is looked up on the cluster's file system."
        if not hadoop.path(path).isAbsolute():
            advice += " Through a Livy URL, a relative path does not start at the program's folder."
        raise Failure(
            "PATH_NOT_FOUND",
            f"{problem} {display(hadoop.qualified(path))}. {advice}",
        )
    return Location(context, hadoop, path, roots, options)


def without_url_escapes(path: str, exists: Callable[[str], bool]) -> str:
    """Node spells local files as percent-encoded URLs. One that exists as it stands is not one."""
    return unquote(path) if path.startswith("file://") and not exists(path) else path


def display(path: str) -> str:
    """A path for a message."""
    return re.sub(r"^file:/+", "/", path)


def file_name(path: str) -> str:
    return path.rpartition("/")[2]


def is_hidden(path: str) -> bool:
    name = file_name(path)
    return name.startswith(".") or (name.startswith("_") and "=" not in name)


def _paths(statuses: Any) -> list[str]:
    return [status.getPath().toString() for status in statuses]
