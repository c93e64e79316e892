"""The files of a CSV or JSON source, before anything is known of their content."""

from __future__ import annotations

from dataclasses import replace
from typing import Mapping, Sequence

from pyspark.sql import DataFrame, DataFrameReader
from pyspark.sql.types import StructField

from ...common.failure import Failure
from ...common.names import find_columns, loose_name
from ...common.paths import display
from ...jvm.file_index import input_uris, path_of
from .head import read_heads
from .location import Location
from .partitions import partition_types, partition_value


class TextFiles:
    def __init__(self, location: Location) -> None:
        listing = location.listing()
        paths = location.files_of(listing)
        if not paths:
            location.require_no_hidden_rows()
        self.location = location
        self.heads = read_heads(location.hadoop, paths)
        self.partitions = partition_types(location, paths, listing.columns[1:])
        self.partition_columns = [f"_typespark_p{index}" for index in range(len(self.partitions))]
        self._filled = {head.path for head in self.heads if head.file_size}

    @property
    def options(self) -> Mapping[str, str]:
        return self.location.options

    def assume(self, options: Mapping[str, str]) -> None:
        """Goes on as if the user had passed these options too."""
        self.location = replace(self.location, options={**self.options, **options})

    def load(self, reader: DataFrameReader, paths: Sequence[str]) -> DataFrame:
        """Reads some of the files, into the reader's columns and then `partition_columns`."""
        rows = self.location.load(reader, None if self._filled <= set(paths) else paths)
        for name, column in zip(self.partitions, self.partition_columns):
            rows = rows.withColumnRenamed(name, column)
        return rows

    def uris(self, rows: DataFrame, paths: Sequence[str]) -> list[str]:
        """What `input_file_name()` gives for each of these paths, in rows from `load`."""
        by_path = {path_of(uri): uri for uri in input_uris(self.location.context, rows)}
        return [by_path.get(path, path) for path in paths]

    def partition_fields(self, columns: Sequence[str]) -> list[StructField]:
        """The partition columns that the files do not repeat among their own."""
        taken = set(map(loose_name, columns))
        return [
            StructField(name, data_type)
            for name, data_type in self.partitions.items()
            if loose_name(name) not in taken
        ]

    def partition_values(self, fields: Sequence[StructField]) -> dict[str, str]:
        """SQL for each of these fields that is a partition column."""
        names = list(self.partitions)
        positions = find_columns(fields, names, display(self.location.path))
        return {
            field.name: partition_value(
                self.partition_columns[position], names[position], field.dataType
            )
            for field in fields
            if (position := positions.get(field.name)) is not None
        }

    def no_columns(self) -> Failure:
        if not self.heads:
            return self.location.no_files()
        return Failure(
            "MALFORMED_FILE",
            f"{display(self.location.path)} is empty, so its columns are unknown. Pass a `schema` "
            "to read it as no rows.",
        )
