"""Infers the columns of JSON files from every row."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import types as T

from ...common.failure import Failure
from ...common.names import distinct_names
from ...common.paths import display
from ...jvm.dataframes import from_json_texts
from ...sniffing.limits import require_few_fields
from ..shared.text_files import TextFiles
from .keys import JsonKeys
from .scan import JsonScan, parser_options

_INFERENCE_OPTIONS = ("primitivesasstring", "dropfieldifallnull", "infertimestamp")


def infer(files: TextFiles) -> tuple[T.StructType, dict[str, Any], list[str]]:
    scan = JsonScan(files)
    records = scan.records()
    if records is None:
        raise files.no_columns()
    found = _spark_schema(files, records.where("damage IS NULL").selectExpr("coalesce(record, '')"))
    if not found.fields:
        raise Failure(
            "MALFORMED_FILE",
            f"{display(files.location.path)} holds no JSON object with a key, so its columns are "
            f"unknown. It starts: {scan.sample[:80]!r}. Give JSON Lines or an array of objects, "
            "or pass a `schema` to read an empty array as no rows.",
        )
    require_few_fields(found, files.location.path)
    fields = _tidy_fields(found, JsonKeys(scan.sample))
    return T.StructType(fields + files.partition_fields(found.names)), {}, []


def _spark_schema(files: TextFiles, records: DataFrame) -> T.StructType:
    context, options = files.location.context, files.options
    reader = context.spark.read.options(
        **parser_options(options),
        **{name: options[name] for name in _INFERENCE_OPTIONS if name in options},
        # Reading reports the rows that this passes over.
        mode="DROPMALFORMED",
    )
    with context.setting("spark.sql.caseSensitive", "true"):
        return from_json_texts(context, reader, records).schema


def _tidy_fields(struct: T.StructType, keys: JsonKeys) -> list[T.StructField]:
    """In the order of the file where Spark sorts them, and under names that it can tell apart."""
    fields = sorted(_without_repeats(struct), key=lambda field: keys.rank(field.name))
    return [
        T.StructField(
            name,
            _tidy(field.dataType, keys),
            metadata={} if name == field.name else {"spellings": [field.name]},
        )
        for name, field in zip(distinct_names([field.name for field in fields]), fields)
    ]


def _without_repeats(struct: T.StructType) -> list[T.StructField]:
    """Where one object has a key twice, Spark finds two fields, and would fill only the second."""
    types: dict[str, T.DataType] = {}
    for field in struct:
        known = types.setdefault(field.name, field.dataType)
        if known != field.dataType:
            are_numbers = all(t in (T.LongType(), T.DoubleType()) for t in (known, field.dataType))
            types[field.name] = T.DoubleType() if are_numbers else T.StringType()
    return [T.StructField(name, data_type) for name, data_type in types.items()]


def _tidy(data_type: T.DataType, keys: JsonKeys) -> T.DataType:
    if isinstance(data_type, T.StructType):
        return T.StructType(_tidy_fields(data_type, keys))
    if isinstance(data_type, T.ArrayType):
        return T.ArrayType(_tidy(data_type.elementType, keys))
    # A whole number too long for 64 bits is an id, which a JavaScript number would round.
    return T.StringType() if isinstance(data_type, T.DecimalType) else data_type
