"""Finds the files that a path means, on the cluster's file system."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, Collection, Mapping, Sequence
from urllib.parse import unquote

from pyspark.sql import DataFrame, DataFrameReader
from pyspark.sql.types import StringType, StructField, StructType

from ...common.failure import Failure
from ...common.paths import display, file_name, is_hidden, keys_above, parent
from ...jvm.context import Context
from ...jvm.file_index import FileIndex, input_uris, listing_settings, path_of
from ...jvm.hadoop import GLOB_CHARACTER, Hadoop, without_glob
from .object_stores import refuse_if_half_overwritten

_ENCODED_KEY = re.compile(r"%[C-F][0-9A-F]%[89AB][0-9A-F]", re.IGNORECASE)


@dataclass(frozen=True)
class Location:
    """A path that exists, and the options with which Spark reads it."""

    context: Context
    hadoop: Hadoop
    path: str
    roots: Sequence[str]
    options: Mapping[str, str]
    named_roots: Sequence[str]
    """One root for each path that the user gave, of which a glob may have thousands."""

    def reader(self) -> DataFrameReader:
        # Globs are already expanded, so a `*` that is left is part of a name.
        return self.context.spark.read.options(**self.options).option("__globPaths__", "false")

    @cached_property
    def bases(self) -> Collection[str]:
        """The folders below which names such as `year=2024` are partition columns."""
        base = self.options.get("basepath")
        return {self.hadoop.qualified(base)} if base else set(self.roots)

    def load(self, reader: DataFrameReader, files: Sequence[str] | None = None) -> DataFrame:
        """Reads all the files, or just these. Partition columns not in the schema are text."""
        if files is not None and len(self.roots) == 1 and not self.hadoop.is_file(self.roots[0]):
            reader = reader.option("basePath", self.options.get("basepath", self.roots[0]))
        paths = list(self.roots if files is None else files)
        if len(paths) > 1:
            # With globs off, Spark reads every path again for each one that looks like a glob.
            reader, paths = reader.option("__globPaths__", "true"), list(map(without_glob, paths))
        with listing_settings(self.context):
            try:
                rows = reader.load(paths)
            except Exception as error:
                if "empty partition column value" not in str(error).lower():
                    raise
            else:
                if not self._has_encoded_keys(rows):
                    return rows
            return self._with_own_partitions(reader.option("recursiveFileLookup", True).load(paths))

    def _has_encoded_keys(self, rows: DataFrame) -> bool:
        """Other tools spell `ü` as `%C3%BC` in a folder's name, which Spark takes for `Ã¼`."""
        folders = set(map(parent, self.files_of(rows)))
        return self.options.get("recursivefilelookup") != "true" and any(
            keys_above(f"{folder}/", self.bases)
            for folder in folders
            if _ENCODED_KEY.search(folder)
        )

    def _with_own_partitions(self, rows: DataFrame) -> DataFrame:
        """For folder names that Spark would misread or refuse."""
        index = FileIndex(self.context, rows, self.options)
        folders = {
            parent(file): keys for file in index.paths if (keys := keys_above(file, self.bases))
        }
        if len({tuple(keys) for keys in folders.values()}) > 1:
            raise Failure(
                "MALFORMED_FILE",
                f"The partition folders in {display(self.path)} do not all name the same columns. "
                "Read them apart, or pass `recursiveFileLookup: true`.",
            )
        return index.with_partitions(folders) if folders else rows

    def listing(self, typed_keys: Sequence[StructField] = ()) -> DataFrame:
        """A DataFrame that opens no file, and has one dummy column before the partition columns."""
        schema = StructType([StructField("_typespark_dummy", StringType()), *typed_keys])
        return self.load(self.reader().format("parquet").schema(schema))

    def files_of(self, rows: DataFrame) -> list[str]:
        return sorted(map(path_of, input_uris(self.context, rows)))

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


def locate(context: Context, path: str | Sequence[str], options: Mapping[str, str]) -> Location:
    """Each path must exist. What two of them both name is read once."""
    hadoop = Hadoop(context, options)
    paths = [path] if isinstance(path, str) else path
    found = [_roots_of(hadoop, each) for each in paths]
    roots = list(dict.fromkeys(root for each in found for root in each))
    shown = paths[0] if len(paths) == 1 else f"{paths[0]} and the other paths"
    return Location(context, hadoop, shown, roots, options, [each[0] for each in found])


def _roots_of(hadoop: Hadoop, path: str) -> list[str]:
    """A name that exists means itself, whatever its characters. Any other may be a glob."""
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
    is_glob = not roots and GLOB_CHARACTER.search(path)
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
    refuse_if_half_overwritten(hadoop, set(map(_folder_of, roots)) if is_glob else roots)
    return roots


def _folder_of(match: str) -> str:
    """A glob may match thousands of files, and asking whether each is one would be a request."""
    return parent(match) if "." in file_name(match) else match


def without_url_escapes(path: str, exists: Callable[[str], bool]) -> str:
    """Node spells local files as percent-encoded URLs. One that exists as it stands is not one."""
    return unquote(path) if path.startswith("file://") and not exists(path) else path
