"""Reads and writes databases through JDBC."""
