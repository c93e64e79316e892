"""The part of typespark that runs on the Spark driver. docs/architecture.md describes its packages.

Modules are imported on first use and pickled by value, so executors need none of them installed,
but code that runs there must do its relative imports at the top of its module.
"""
