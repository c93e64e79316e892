"""Writes the rows of a Parquet folder again with each tool, by default and with common options."""

import sys

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.orc as orc
import pyarrow.parquet as pq

table = pq.read_table(sys.argv[1], coerce_int96_timestamp_unit="ns")
doubles = [field.name for field in table.schema if field.type == pa.float64()]

table.to_pandas(integer_object_nulls=True).to_parquet("pandas.parquet")
orc.write_table(table, "pyarrow.orc")

for name, options in {
    "default": {},
    "version-1": {"version": "1.0", "compression": "gzip", "use_compliant_nested_type": False},
    "pages-2": {"data_page_version": "2.0", "compression": "zstd", "write_page_index": True},
    "for-spark": {"flavor": "spark", "row_group_size": 2, "store_decimal_as_integer": True},
    "split": {"use_dictionary": False, "use_byte_stream_split": doubles, "compression": "lz4"},
}.items():
    pq.write_table(table, f"pyarrow-{name}.parquet", **options)

pl.from_arrow(table).write_parquet("polars.parquet")

duckdb.sql("copy (from 'pyarrow-default.parquet') to 'duckdb.parquet'")
duckdb.sql("copy (from 'pyarrow-default.parquet') to 'duckdb-2.parquet' (parquet_version v2)")
