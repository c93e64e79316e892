"""The most that `toArray` returns. docs/moving-rows.md states the same figures."""

from __future__ import annotations

from ..common.arrow_stream import row_count
from ..common.failure import Failure

MOST_ROWS = 5_000_000
MOST_BYTES = 256 * 2**20


class ResultSize:
    """A running total of Arrow batches, before compression."""

    def __init__(self) -> None:
        self.rows = 0
        self.bytes = 0

    def add(self, batch: bytes) -> None:
        """Fails once the total is past the limit."""
        self.rows += row_count(batch)
        self.bytes += len(batch)
        if self.rows > MOST_ROWS or self.bytes > MOST_BYTES:
            passed = f"{MOST_ROWS:,} rows" if self.rows > MOST_ROWS else f"{MOST_BYTES >> 20} MiB"
            raise Failure(
                "RESULT_TOO_LARGE",
                f"The result has more than {passed}, the most that toArray() holds in memory. "
                "Loop over `query.pull()`, write the rows to files, or `take` fewer.",
            )
