"""Tables that keep Parquet or ORC files beside a log, which says which of the files count."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Iterable, Iterator, Sequence

from py4j.protocol import Py4JJavaError

from ...common.failure import Failure
from ...common.paths import display, enclosing_folders, file_name, is_partition, parent
from ...jvm.hadoop import Hadoop
from ..shared.location import Location


@dataclass(frozen=True)
class LoggedTable:
    format: str
    folder: str

    def __str__(self) -> str:
        return f"{display(self.folder)} holds a table in the {self.format} format"

    @property
    def reader(self) -> str:
        if self.format == "Delta":
            return f"spark.read.delta({display(self.folder)!r})"
        return "`spark.read.table` and its name in the catalog"


def logged_table(hadoop: Hadoop, folders: Iterable[str]) -> LoggedTable | None:
    """The first table whose own folder is one of these."""
    for folder in folders:
        try:
            if table_format := _format_of(hadoop, folder):
                return LoggedTable(table_format, folder)
        except Py4JJavaError as error:
            # Rights on an object store may end at one partition, below where a log would be.
            if "java.nio.file.AccessDeniedException" not in str(error):
                raise
    return None


def _format_of(hadoop: Hadoop, folder: str) -> str | None:
    if hadoop.exists(f"{folder}/_delta_log"):
        return "Delta"
    if hadoop.exists(f"{folder}/.hoodie"):
        return "Hudi"
    metadata = hadoop.children(f"{folder}/metadata") if hadoop.exists(f"{folder}/metadata") else []
    return "Iceberg" if any(".metadata.json" in file_name(file) for file in metadata) else None


def owners_of(folder: str) -> list[str]:
    """The folders that a table may have if this one is, or is part of, that table."""
    top = enclosing_folders(f"{folder}/")[-1]
    # Iceberg keeps its files in `data`.
    return list(dict.fromkeys([folder, top, *([parent(top)] if file_name(top) == "data" else [])]))


class LogCheck:
    """Refuses to read such a table as plain files, though it lets a single file through."""

    def __init__(self, location: Location) -> None:
        self._location = location
        self._checked: set[str] = set()

    def check_root(self) -> None:
        """Comes before the listing, which may fail on the table's own folders."""
        for root in self._location.named_roots:
            if not self._location.hadoop.is_file(root):
                self._check(owners_of(root))

    def check_files(self, files: Sequence[str]) -> None:
        """For a table that a glob or `recursiveFileLookup` reaches into."""
        if len(files) > 1:
            self._check(folder for file in (files[0], files[-1]) for folder in self._above(file))

    def _above(self, file: str) -> Iterator[str]:
        root = next((root for root in self._location.roots if file.startswith(f"{root}/")), None)
        folder = parent(file)
        if root is None:
            yield from owners_of(folder)
        while root is not None and folder.startswith(root):
            if not is_partition(folder):
                yield folder
            folder = parent(folder)

    def _check(self, folders: Iterable[str]) -> None:
        new = [folder for folder in dict.fromkeys(folders) if folder not in self._checked]
        self._checked.update(new)
        if table := logged_table(self._location.hadoop, new):
            raise Failure(
                "MALFORMED_FILE",
                f"{table}, whose files also hold rows that were changed or deleted. Read it with "
                f"{table.reader}, in a session that is set up for {table.format}.",
            )
