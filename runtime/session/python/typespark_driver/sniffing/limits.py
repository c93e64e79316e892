"""How much a text file may ask of the driver and of one task."""

from __future__ import annotations

from pyspark.sql.types import StructType

from ..common.data_types import fields_within
from ..common.failure import Failure
from ..common.paths import display

MOST_COLUMNS = 4_096
MOST_FIELDS = 8_192
LONGEST_CSV_LINE = 8 * 1024 * 1024
LARGEST_JSON_DOCUMENT = 256 * 1024 * 1024


def require_few_columns(count: int, path: str) -> None:
    if count > MOST_COLUMNS:
        raise Failure(
            "MALFORMED_FILE",
            f"{display(path)} has more than {MOST_COLUMNS:,} columns, which is the limit. "
            "Check that each row is on a line of its own, or split the file.",
        )


def require_few_fields(schema: StructType, path: str) -> None:
    require_few_columns(len(schema), path)
    if len(fields_within(schema)) > MOST_FIELDS:
        raise Failure(
            "MALFORMED_FILE",
            f"{display(path)} would be read as more than {MOST_FIELDS:,} fields at all depths, "
            "which is the limit. Pass a `schema` with fewer, and with `t.map` for an object whose "
            "keys are data.",
        )
