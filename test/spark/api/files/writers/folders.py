"""Writes folders whose files differ, and partitioned folders as each tool names them."""

from decimal import Decimal
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.orc as orc
import pyarrow.parquet as pq


def save(name, *files):
    """Each file is a dictionary of columns, and may be given as a folder's name and that."""
    for number, file in enumerate(files):
        subfolder, columns = file if isinstance(file, tuple) else ("", file)
        folder = Path(name, subfolder)
        folder.mkdir(parents=True, exist_ok=True)
        write = orc.write_table if name.endswith("orc") else pq.write_table
        write(pa.table(columns), f"{folder}/{number}.data")


for name in ("numbers", "numbers-orc"):
    save(name, ("year=2023", {"n": [1]}), ("year=2024", {"n": [2.5], "extra": ["x"]}))
save("whole", {"n": [1]}, {"n": [2.0, None]})
save("kinds", {"id": [1], "n": [1]}, {"id": [2], "n": ["two"]})
save(
    "nulls",
    {"id": [1], "note": pa.nulls(1), "home": pa.nulls(1), "tags": [[]]},
    {"id": [2], "note": pa.array([None], pa.float64()), "home": [{"zip": None}], "tags": [[None]]},
    {"id": [3], "note": ["a"], "home": [{"zip": "007"}], "tags": [["b"]]},
)
save("null-then-int", {"n": pa.nulls(1)}, {"n": pa.array([5], pa.int32())})
save(
    "units",
    {"at": pa.array([10**9], pa.timestamp("ns")), "Price": [Decimal("1.5")], "l": [[{"a": 1}]]},
    {
        "at": pa.array([2000], pa.timestamp("ms", "UTC")),
        "price": [Decimal("10.25")],
        "l": [[{"a": 0.5}]],
    },
)
save("one-odd", *({"n": [2.5 if number == 31 else 1]} for number in range(40)))

keys = pa.table({"id": [1, 2, 3, 4, 5], "città": ["Zürich", "", None, "a b/c+%", "1.10"]})
pq.write_to_dataset(keys, "keys-pyarrow", partition_cols=["città"])
pl.from_arrow(keys).write_parquet("keys-polars", partition_by="città")
duckdb.sql("copy keys to 'keys-duckdb' (format parquet, partition_by (città))")
duckdb.sql("copy keys to 'keys-csv' (format csv, partition_by (città))")
pl.DataFrame({"zip": ["1"], "id": [1]}).write_parquet("zip-polars", partition_by="zip")
