"""Builds Spark's plan for Parquet and ORC files."""
