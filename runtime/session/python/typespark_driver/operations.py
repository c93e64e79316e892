"""Finds the function behind each operation of `runtime/session/operations.ts`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

# The module that holds each group of operations.
_MODULES = {
    "batch": "session.batch",
    "broadcasts": "functions.broadcasts",
    "caches": "queries.caches",
    "changes": "writes.changes",
    "executor_probe": "functions.executor_probe",
    "expressions": "queries.expressions",
    "files": "files.operations",
    "formats": "files.formats",
    "functions": "functions.operations",
    "jdbc": "databases.read",
    "plans": "queries.plans",
    "push": "rows.push",
    "queries": "queries.user_sql",
    "results": "rows.results",
    "row_types": "files.row_types",
    "session": "session.operations",
    "tables": "files.tables",
    "uploads": "rows.uploads",
    "write_files": "writes.files",
    "write_format": "writes.formats",
    "write_jdbc": "databases.write",
    "write_table": "writes.tables",
}


def find_operation(name: str) -> Any:
    """It takes a `Context`, then the DataFrames of a view's inputs, then keyword arguments."""
    group, _, function = name.partition(".")
    return getattr(import_module(f".{_MODULES[group]}", __package__), function)
