"""Builds Spark's plan for CSV files."""
