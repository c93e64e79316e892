"""Lets Python end when the JVM does."""

from __future__ import annotations

import logging
from contextlib import contextmanager
from typing import Iterator


@contextmanager
def without_logging() -> Iterator[None]:
    """Turns Python's logging off for a block or a function.

    When py4j cannot reach the JVM it logs the exception in hand. To print a Java exception it asks
    the JVM, fails, and logs again, so that the process spins for ever after its session has gone.
    """
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)
