"""The part of typespark that runs on the Spark driver.

An operation named `module.function` is that function of this package, called with a `Context` and
keyword arguments. Modules are imported on first use and pickled by value, so executors need none
of them installed, but code that runs there must do its relative imports at the top of its module.
"""
