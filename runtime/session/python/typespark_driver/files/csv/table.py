"""The CSV files of a source that share a layout."""

from __future__ import annotations

from functools import partial
from typing import Collection, Iterable, NamedTuple, Sequence

from ...sniffing.csv_layout import CsvFile, Layout, sniff
from ...sniffing.notation import SPACES
from ..shared.head import read_head
from ..shared.text_files import TextFiles


class CsvTable(NamedTuple):
    layout: Layout
    members: Sequence[CsvFile]

    @property
    def path(self) -> str:
        return self.members[0].head.path

    def values(self, position: int, null: str | None) -> set[str]:
        """What the heads hold in a column, in the rows that have no field too many."""
        width = len(self.layout.header)
        rows = (row for file in self.members for row in file.rows if position < len(row) <= width)
        return {row[position].strip(SPACES) for row in rows if row[position] != null} - {""}


def find_tables(files: TextFiles, wanted: Collection[str] = ()) -> list[CsvTable]:
    groups: dict[Layout, list[CsvFile]] = {}
    for head in files.heads:
        file = sniff(head, files.options, wanted, partial(read_head, files.location.hadoop))
        if file:
            groups.setdefault(file.layout, []).append(file)
    return [CsvTable(layout, members) for layout, members in groups.items()]


def by_delimiter(tables: Iterable[CsvTable]) -> dict[str, list[CsvTable]]:
    """Files with one delimiter are taken to write numbers and dates in one way."""
    families: dict[str, list[CsvTable]] = {}
    for table in tables:
        families.setdefault(table.layout.dialect.delimiter, []).append(table)
    return families
