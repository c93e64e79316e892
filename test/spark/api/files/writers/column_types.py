"""Writes a file for each kind of column that other tools have and Spark lacks."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from uuid import UUID

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.orc as orc
import pyarrow.parquet as pq

NAIVE, ZONED = pa.timestamp("ns"), pa.timestamp("ns", "Asia/Tokyo")


def save(name, columns, **options):
    pq.write_table(pa.table(columns), f"{name}.parquet", **options)


times = pd.to_datetime(["2024-03-31 02:30:00.123456789", "1969-12-31 23:59:59.999999999", None])
pd.DataFrame(
    {
        "at": times,
        "zoned": times.tz_localize("UTC").tz_convert("Europe/Paris"),
        "limit": [pd.Timestamp.min, pd.Timestamp.max, pd.NaT],
        "kind": pd.Categorical(["a", "b", None]),
        "count": pd.array([1, None, 3], "Int64"),
        "wait": pd.to_timedelta([1, 2, None], "s"),
    },
    index=[7, 5, 6],
).to_parquet("pandas.parquet")

nested_times = {
    "list": pa.array([[-1, None], None], pa.list_(NAIVE)),
    "struct": pa.array([{"at": 10**9, "n": 1}, None], pa.struct({"at": ZONED, "n": pa.int8()})),
    "map": pa.array(
        [[(10**6, [{"at": -(10**6)}])], []], pa.map_(ZONED, pa.list_(pa.struct({"at": NAIVE})))
    ),
    "gaps": pa.array([[None], None], pa.list_(NAIVE)),
    "ratio": [0.5, None],
}
save("nested-times", nested_times)
save("nested-times-by-row", nested_times, use_dictionary=False, use_byte_stream_split=["ratio"])

ancient = {
    "at": [datetime(1899, 12, 30), datetime(1, 1, 1), datetime(1582, 10, 10, 12)],
    "day": [date(1899, 12, 30), date(1, 1, 1), date(1582, 10, 10)],
}
save("ancient", ancient)
save("ancient-int96", ancient, use_deprecated_int96_timestamps=True)
pl.DataFrame(ancient).write_parquet("ancient-polars.parquet")
orc.write_table(pa.table(ancient).slice(0, 2), "ancient.orc")

wide = pa.decimal256(76, 38)
most = "9" * 38 + "." + "9" * 38
save(
    "pyarrow",
    {
        **{f"u{bits}": pa.array([2**bits - 1, None], f"uint{bits}") for bits in (8, 16, 32)},
        "u64": pa.array([2**53 - 1, None], pa.uint64()),
        "uuid": pa.array([UUID(int=2**128 - 2).bytes, None], pa.uuid()),
        "millis": pa.array([time(23, 59, 59, 500_000), None], pa.time32("ms")),
        "nanos": pa.array([10 * 10**9 + 1, None], pa.time64("ns")),
        "json": pa.array(['{"a": 1}', None], pa.json_()),
        "nothing": pa.nulls(2),
        "empty": pa.array([[], None]),
        "pair": pa.array([[1, 2], [3, 4]], pa.list_(pa.int32(), 2)),
        "bytes": pa.array([b"ab", None], pa.binary(2)),
        "wait": pa.array([timedelta(seconds=2), None], pa.duration("ms")),
    },
)
save(
    "wide-decimals",
    {
        "fraction": pa.array([Decimal(most), Decimal(f"-{most}"), Decimal("-0.5"), None], wide),
        "whole": pa.array([0, -(2**128), 10**26, None], pa.decimal256(40, 0)),
    },
)
save("ids", {"id": pa.array([2**53, 2**53 + 1, 2**64 - 1], pa.uint64()), "n": [1, 2, 3]})

duckdb.sql("""
    copy (
        select 1 as id, uuid '01234567-89ab-cdef-0123-456789abcdef' as uuid, time '09:30' as time,
            interval '14 months 2 days 3.5 seconds' as span, 'b'::enum('a', 'b') as kind,
            '[1]'::json as json, [uuid] as uuids, {'at': time} as struct, map {'k': span} as map
    ) to 'duckdb.parquet'
""")
duckdb.sql("""
    copy (select i as id, nullif(i % 2, 0) as odd, [uuid()] as uuids from range(4) t(i))
    to 'duckdb-nulls.parquet'
""")

cases = pa.table(
    {
        "b": [1, 2],
        "B": ["x", "y"],
        "inner": [{"n": 1, "N": 10}, {"n": 2, "N": 20}],
        "Inner": [{"n": 3, "other": [{"k": 1, "K": 2}]}, None],
    }
)
pq.write_table(cases, "cases.parquet")
orc.write_table(cases, "cases.orc")

halves = np.array([1.5, -65504, 2**-24, np.inf, np.nan], "float16")
save("float16", {"id": range(5), "half": halves})
save("split", {"id": [1], "n": [2]}, use_dictionary=False, use_byte_stream_split=["n"])
save("setting", {"${user.name}": [1], "${unset}": [2]})
save("brotli", {"id": [1], "n": [2]}, compression={"id": "snappy", "n": "brotli"})
orc.write_table(pa.table({"id": [1], "at": pa.array([0], ZONED)}), "zoned.orc")
orc.write_table(pa.table({"at": pa.array([-1_500_000_000], NAIVE)}), "fraction.orc")
