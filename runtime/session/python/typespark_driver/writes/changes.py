"""Runs an UPDATE, a DELETE or a MERGE. `codegen/queries/changes/change.ts` describes the parts."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any, Mapping, Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from ..common.failure import Failure
from ..common.sql_text import first_of, quoted
from ..files.delta_names import existing_name
from ..jvm.catalog import Table, full_name
from ..jvm.context import Context
from ..jvm.dataframes import select
from .columns import partition_key, write_settings
from .conform import conform, exact_casts
from .overwrite import temporary_name
from .tables import find_writable

Clause = Mapping[str, Any]

# Each format reads its source twice: first to find the files to rewrite.
_READ_SOURCE_ONCE = {
    "spark.databricks.delta.merge.materializeSource": "all",
    "spark.sql.optimizer.runtime.rowLevelOperationGroupFilter.enabled": "false",
}


def apply(
    context: Context,
    name: Sequence[str],
    job: Mapping[str, Any] | None,
    on: str | None,
    clauses: Sequence[Clause],
    varies: bool,
) -> None:
    table = _changeable(context, name)
    source = context.dataframe(job) if job else None
    with ExitStack() as scope:
        scope.enter_context(write_settings(context))
        target = context.spark.table(table.name)
        rows = target.crossJoin(source) if source else target
        values = [_values(context, each, rows, target.schema, table) for each in clauses]
        scope.enter_context(exact_casts(context))
        if source is None:
            context.spark.sql(_update_or_delete(table.name, clauses[0], values[0]))
            return
        view = temporary_name("source")
        scope.enter_context(context.view(view, source))
        for key, value in _READ_SOURCE_ONCE.items() if varies else ():
            scope.enter_context(context.setting(key, value))
        # SQL wants the clauses for matched rows first.
        texts = sorted(map(_when, clauses, values), key=lambda text: text.startswith("WHEN NOT"))
        context.spark.sql(f"MERGE INTO {table.name} USING {view} ON {on} {' '.join(texts)}")


def _changeable(context: Context, name: Sequence[str]) -> Table:
    known = existing_name(context, name)
    table = find_writable(context, name, full_name(context, name) if known is name else known)
    if table is None:
        raise Failure("TABLE_NOT_FOUND", f"There is no table {quoted(*name)}.")
    if table.definition:
        raise Failure(
            "INVALID_QUERY",
            f"The rows of {table.name} cannot be changed, since it is a plain {table.provider} "
            "table. Write it as Delta or Iceberg, as with `writeTable(name).format('delta')`.",
        )
    return table


def _values(
    context: Context, clause: Clause, rows: DataFrame, schema: StructType, table: Table
) -> dict[str, str]:
    """For each column that a clause sets, SQL that fits it."""
    given = select(context, rows, [each["value"] for each in clause["values"]]).schema
    values = {}
    for each, field in zip(clause["values"], given):
        wanted, column = schema[each["column"]], quoted(each["column"])
        value = conform(each["value"], field.dataType, wanted.dataType, f"{table.name}.{column}")
        if table.provider == "delta" and wanted.name in table.partition_columns:
            value = partition_key(f"({value})", wanted)
        values[column] = first_of([(each["when"], value)], column) if each["when"] else value
    return values


def _update_or_delete(table: str, clause: Clause, values: Mapping[str, str]) -> str:
    action = (
        f"DELETE FROM {table}" if clause["action"] == "delete" else f"UPDATE {table} {_set(values)}"
    )
    return f"{action} WHERE {clause['when']}"


def _when(clause: Clause, values: Mapping[str, str]) -> str:
    condition = f" AND ({clause['when']})" if clause["when"] else ""
    if clause["action"] == "insert":
        row = f"({', '.join(values)}) VALUES ({', '.join(values.values())})"
        return f"WHEN NOT MATCHED{condition} THEN INSERT {row}"
    action = "DELETE" if clause["action"] == "delete" else f"UPDATE {_set(values)}"
    return f"WHEN MATCHED{condition} THEN {action}"


def _set(values: Mapping[str, str]) -> str:
    return "SET " + ", ".join(f"{column} = {value}" for column, value in values.items())
