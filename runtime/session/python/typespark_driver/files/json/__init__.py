"""Builds Spark's plan for JSON files."""
