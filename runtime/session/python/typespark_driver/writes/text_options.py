"""Makes Spark write CSV and JSON that lose nothing, which its defaults do not."""

from __future__ import annotations

import re
from typing import Sequence

from pyspark.sql import DataFrame
from pyspark.sql.types import StringType, StructField, TimestampType

from ..common.failure import Failure
from ..common.sql_text import fail, first_of, literal, replace_all
from ..jvm.context import Context
from ..jvm.dataframes import renamed
from .columns import with_changes

_TIMES = {
    "timeZone": "UTC",
    "dateFormat": "yyyy-MM-dd",
    "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
    "timestampNTZFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
}

JSON_OPTIONS = {**_TIMES, "ignoreNullFields": "false"}

# The same pattern in Python and in Java. Some spreadsheets skip spaces, or take full-width signs.
_FORMULA = r"^(?=[\t\r\n]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])"
_LINE_BREAK = r"[\r\n]"


def csv_options(header: bool, column_count: int) -> dict[str, str]:
    return {
        **_TIMES,
        "header": str(header).lower(),
        "escape": '"',
        "ignoreLeadingWhiteSpace": "false",
        "ignoreTrailingWhiteSpace": "false",
        "lineSep": "\n",
        "emptyValue": '""',
        # A row that is one null would be an empty line, which writers and readers drop.
        "nullValue": '""' if column_count == 1 else "",
    }


def with_times_as_keys(context: Context, rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """Readers take a folder's name in the session's time zone. `timeZone` would put it in UTC."""

    def change(value: str, field: StructField) -> str:
        is_time_key = isinstance(field.dataType, TimestampType) and field.name in partition_by
        return f"CAST({value} AS STRING)" if is_time_key else value

    return with_changes(context, rows, change)


def without_formulas(context: Context, rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """Puts an apostrophe before each text and column name that a spreadsheet would evaluate."""

    def change(value: str, field: StructField) -> str:
        is_cell = isinstance(field.dataType, StringType) and field.name not in partition_by
        return replace_all(value, _FORMULA, "'") if is_cell else value

    names = [name if name in partition_by else re.sub(_FORMULA, "'", name) for name in rows.columns]
    return renamed(context, with_changes(context, rows, change), names)


def as_lines(context: Context, rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """Refuses what would not read back as the one string that it was."""
    fields = [field for field in rows.schema if field.name not in partition_by]
    if len(fields) != 1 or not isinstance(fields[0].dataType, StringType):
        raise Failure(
            "UNSUPPORTED_TYPE",
            "A text file holds one string for each row. Make that with `select`, or write CSV.",
        )
    message = (
        "A line of a text file cannot be null or hold a line break. Leave it out, or write JSON."
    )

    def change(value: str, field: StructField) -> str:
        is_no_line = f"{value} IS NULL OR {value} RLIKE {literal(_LINE_BREAK)}"
        checked = first_of([(is_no_line, fail("INVALID_ROW", literal(message)))], value)
        return value if field.name in partition_by else checked

    return with_changes(context, rows, change)
