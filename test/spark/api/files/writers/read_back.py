"""Notes in `counts.json` how many rows each tool finds in a partitioned Parquet folder."""

import json
import sys
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl

folder = sys.argv[1]
files = f"{folder}/**/*.parquet"
counts = {
    "pandas": len(pd.read_parquet(folder)),
    "polars": len(pl.read_parquet(files)),
    "duckdb": len(duckdb.read_parquet(files).fetchall()),
}
Path("counts.json").write_text(json.dumps(counts))
