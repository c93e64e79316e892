"""How a table stores its rows: what a write asks for, and what the table has."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Mapping, Sequence

from pyspark.sql import DataFrame, DataFrameWriter

from ..common.failure import Failure
from ..common.names import loose_name
from ..jvm.catalog import Buckets, Table
from ..jvm.context import Context
from .columns import storable


@dataclass(frozen=True)
class Layout:
    provider: str | None
    partition_by: Sequence[str]
    buckets: Buckets | None
    options: Mapping[str, str] = field(default_factory=dict)

    def writer(self, context: Context, rows: DataFrame) -> DataFrameWriter:
        writer = storable(context, rows, self.partition_by).write.options(**self.options)
        if self.provider:
            writer = writer.format(self.provider)
        if self.buckets:
            writer = writer.bucketBy(self.buckets.number, list(self.buckets.columns))
            if self.buckets.sorted_by:
                writer = writer.sortBy(list(self.buckets.sorted_by))
        return writer.partitionBy(*self.partition_by) if self.partition_by else writer

    def inheriting(self, table: Table, columns: Sequence[str]) -> Layout:
        """With the table's own choices where the write made none, if their columns remain."""

        def kept(names: Sequence[str]) -> list[str]:
            remaining = {loose_name(column): column for column in columns}
            return [remaining[key] for key in map(loose_name, names) if key in remaining]

        definition = table.definition
        buckets = definition.buckets if definition else None
        if buckets and len(kept(buckets.columns)) == len(buckets.columns):
            buckets = Buckets(buckets.number, kept(buckets.columns), kept(buckets.sorted_by))
        else:
            buckets = None
        return replace(
            self,
            provider=table.provider,
            partition_by=self.partition_by or kept(table.partition_columns),
            buckets=self.buckets or buckets,
            options={**(definition.options if definition else {}), **self.options},
        )

    def differs_from(self, table: Table) -> str | None:
        """How the table's partitions or buckets are not what the write asked for."""
        keys = table.partition_columns
        if self.partition_by and not _are_alike(self.partition_by, keys):
            return f"is partitioned by {_listed(keys)}, not by {_listed(self.partition_by)}"
        own = table.definition.buckets if table.definition else None
        if self.buckets is None or (
            own
            and own.number == self.buckets.number
            and _are_alike(own.columns, self.buckets.columns)
        ):
            return None
        asked = f"bucket({self.buckets.number}, {', '.join(self.buckets.columns)})"
        if any(each.sql == asked for each in table.partitioning):
            return None
        return f"does not have {self.buckets.number} buckets by {_listed(self.buckets.columns)}"


def require_provider(table: Table, provider: str | None) -> None:
    if provider and provider.lower() != table.provider:
        raise Failure(
            "SCHEMA_MISMATCH",
            f"{table.name} is in the format {table.provider}, not {provider}, and a write never "
            "changes that. Leave out format(), or drop the table first.",
        )


def has_same_columns(context: Context, rows: DataFrame, table: Table) -> bool:
    schemas = storable(context, rows, []).schema, context.spark.table(table.name).schema
    new, old = ({f.name: f.dataType.simpleString() for f in schema} for schema in schemas)
    return new == old


def _are_alike(these: Sequence[str], those: Sequence[str]) -> bool:
    return list(map(loose_name, these)) == list(map(loose_name, those))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names) or "nothing"
