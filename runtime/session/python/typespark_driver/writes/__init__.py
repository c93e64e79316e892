"""Writes a query to files or to a table, so that a failure leaves the target as it was."""
