"""Makes Spark write CSV and JSON that lose nothing, which its defaults do not."""

from __future__ import annotations

import re
from typing import Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import StringType, StructField, TimestampType

from .write_columns import map_columns

_TIMES = {
    "timeZone": "UTC",
    "dateFormat": "yyyy-MM-dd",
    "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
    "timestampNTZFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
}

JSON_OPTIONS = {**_TIMES, "ignoreNullFields": "false"}

# The same pattern in Python and in Java. Some spreadsheets skip spaces, or take full-width signs.
_FORMULA = r"^(?=[\t\r\n]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])"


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


def with_times_as_keys(rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """Readers take a folder's name in the session's time zone. `timeZone` would put it in UTC."""

    def change(value: Column, field: StructField) -> Column:
        is_time_key = isinstance(field.dataType, TimestampType) and field.name in partition_by
        return value.cast("string") if is_time_key else value

    return map_columns(rows, change) if partition_by else rows


def without_formulas(rows: DataFrame, partition_by: Sequence[str]) -> DataFrame:
    """Puts an apostrophe before each text and column name that a spreadsheet would evaluate."""

    def change(value: Column, field: StructField) -> Column:
        is_cell = isinstance(field.dataType, StringType) and field.name not in partition_by
        return F.regexp_replace(value, _FORMULA, "'") if is_cell else value

    names = [name if name in partition_by else re.sub(_FORMULA, "'", name) for name in rows.columns]
    return map_columns(rows, change).toDF(*names)
