"""Fetches a result a few partitions at a time, so that the driver never holds much of it."""

from __future__ import annotations

from functools import partial
from itertools import islice
from typing import Callable, Iterable, Iterator, Sequence, TypeVar

from pyspark import StorageLevel
from pyspark.sql import DataFrame

from ..common.arrow_stream import frame
from ..jvm.arrow import batch_rdd
from ..jvm.context import Context
from ..jvm.jobs import settings_on_executors
from .result_size import ResultSize

T = TypeVar("T")

# The most compressed bytes that one job brings to the driver.
_JOB_BYTES = 64 * 2**20
_MOST_PARTITIONS = 8


class PartitionReader:
    """Spark's own `toLocalIterator` holds a whole partition, however large it is."""

    def __init__(self, context: Context, rows: DataFrame) -> None:
        self._context = context
        self._spark_context = context.spark.sparkContext
        self._batches = batch_rdd(context, rows)
        self._count = self._batches.getNumPartitions()

    def within_limit(self) -> list[bytes]:
        """Every frame, or RESULT_TOO_LARGE as soon as that is certain."""
        size = ResultSize()
        frames = []
        for partition in range(self._count):
            [(more, size)] = self._run(partial(_all_within, size), [partition])
            frames += more
        return frames

    def chunks(self) -> Iterator[list[bytes]]:
        """Runs of frames, in order. A job runs only when the frames before it are used up."""
        step = min(self._spark_context.defaultParallelism, _MOST_PARTITIONS)
        for start in range(0, self._count, step):
            # A partition that was computed again for each slice might come in another order.
            self._batches.persist(StorageLevel.DISK_ONLY)
            try:
                yield from self._slices(range(start, min(start + step, self._count)))
            finally:
                self._batches.unpersist(blocking=True)

    def _slices(self, partitions: range) -> Iterator[list[bytes]]:
        firsts = self._run(partial(_slice, 0, _JOB_BYTES // len(partitions)), partitions)
        ready: list[bytes] = []
        for partition in partitions:
            frames, is_last = firsts.pop(0)
            ready += frames
            taken = len(frames)
            while not is_last:
                yield ready
                [(ready, is_last)] = self._run(partial(_slice, taken, _JOB_BYTES), [partition])
                taken += len(ready)
        yield ready

    def _run(self, read: Callable[[Iterable[bytes]], T], partitions: Sequence[int]) -> list[T]:
        with settings_on_executors(self._context):
            return self._spark_context.runJob(
                self._batches, lambda batches: [read(batches)], list(partitions)
            )


def _all_within(size: ResultSize, batches: Iterable[bytes]) -> tuple[list[bytes], ResultSize]:
    frames = []
    for batch in batches:
        size.add(batch)
        frames.append(frame(batch))
    return frames, size


def _slice(start: int, most_bytes: int, batches: Iterable[bytes]) -> tuple[list[bytes], bool]:
    """The frames of some batches, and whether they are the last."""
    frames: list[bytes] = []
    for batch in islice(batches, start, None):
        if most_bytes <= 0:
            return frames, False
        frames.append(frame(batch))
        most_bytes -= len(frames[-1])
    return frames, True
