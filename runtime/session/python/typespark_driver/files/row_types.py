"""What `typespark types` asks beyond the schema of one table or one set of files."""

from __future__ import annotations

import re
from typing import Any, Mapping, Sequence

from ..common.paths import file_name
from ..jvm.context import Context
from .columnar.layout import with_distinct_names
from .columnar.reader import ColumnarFiles
from .shared.location import locate

_MOST_FILES = 200

_FORMATS = {
    "parquet": "parquet|parq|pq",
    "orc": "orc",
    "csv": "csv|tsv|tab|psv|txt",
    "json": "json|jsonl|ndjson",
}


def tables_in(context: Context, database: str) -> list[str]:
    """The names of the tables and views of a database, whose own name arrives quoted."""
    with context.setting("spark.sql.variable.substitute", "false"):
        tables = context.spark.sql(f"SHOW TABLES IN {database}").collect()
    return sorted(table.tableName for table in tables if not table.isTemporary)


def format_of(context: Context, path: str) -> str | None:
    """The format that the extension of the first file says."""
    location = locate(context, path, {"recursivefilelookup": "true"})
    files = location.files_of(location.listing())
    name = file_name(files[0] if files else path).lower()
    known = (each for each, ends in _FORMATS.items() if re.search(rf"\.({ends})(\.\w+)?$", name))
    return next(known, None)


def with_parquet_nullability(
    context: Context, path: str, options: Mapping[str, str], schema: dict[str, Any]
) -> dict[str, Any]:
    """Spark calls every column of a file nullable. This asks the files, unless they are many."""
    files = ColumnarFiles(locate(context, path, options), "parquet").files
    if sum(map(len, files.values())) > _MOST_FILES:
        return schema
    stored = [with_distinct_names(layout.schema).jsonValue() for layout in files]
    return dict(_tightened(schema, stored))


def _tightened(spark_type: Any, stored: Sequence[Any]) -> Any:
    """The type, without the nulls that every one of the stored types forbids."""
    kinds = {each["type"] if isinstance(each, dict) else None for each in (spark_type, *stored)}
    if kinds == {"struct"}:
        by_name = [{field["name"]: field for field in each["fields"]} for each in stored]
        fields = [
            _slot(field, [each.get(field["name"]) for each in by_name], "type", "nullable")
            for field in spark_type["fields"]
        ]
        return {**spark_type, "fields": fields}
    if kinds == {"array"}:
        return _slot(spark_type, stored, "elementType", "containsNull")
    if kinds == {"map"}:
        return _slot(spark_type, stored, "valueType", "valueContainsNull")
    return spark_type


def _slot(holder: dict[str, Any], stored: Sequence[Any], type_key: str, null_key: str) -> Any:
    if not stored or None in stored:
        return holder
    return {
        **holder,
        type_key: _tightened(holder[type_key], [each[type_key] for each in stored]),
        null_key: any(each[null_key] for each in stored),
    }
