"""SQL that tells which of a scan's files a row is from, so that one scan can read unlike files."""

from __future__ import annotations

from math import isqrt
from typing import Sequence
from zlib import crc32

from ...common.sql_text import concat, constant, fail, let, literal
from ..shared.checked_rows import FILE

_ROW_BITS = 2**33 - 1


def file_number(uris: Sequence[str]) -> str:
    """The position of the row's file among these. Spark searches a map one key at a time."""
    buckets: list[dict[str, int]] = [{} for _ in range(4 * isqrt(len(uris)))]
    for number, uri in enumerate(uris):
        buckets[crc32(uri.encode()) % len(buckets)][uri] = number
    table = constant(buckets, "ARRAY<MAP<STRING, INT>>")
    bucket = f"{table}[CAST(crc32(CAST(input_file_name() AS BINARY)) % {len(buckets)} AS INT)]"
    unknown = concat(FILE, literal(" was added after its folder was listed. Run the query again."))
    return f"coalesce(try_element_at({bucket}, input_file_name()), {fail('SPARK_ERROR', unknown)})"


def is_past(number: str, counts: Sequence[int]) -> str:
    """Whether this has been evaluated `counts[number]` times before, for the file of that number.

    Spark cannot skip lines or number the rows of a file. But each of these ids counts its own
    evaluations in the task, so with one for each file they number the rows of its first block.
    """
    counter = "monotonically_increasing_id()"
    if len(counts) == 1:
        is_late = f"({counter} & {_ROW_BITS}) >= {counts[0]}"
    else:
        chosen = f"CAST(elt(n + 1, {', '.join([counter] * len(counts))}) AS BIGINT)"
        late = f"({chosen} & {_ROW_BITS}) >= {constant(counts, 'ARRAY<INT>')}[n]"
        is_late = let("n", number, late)
    return f"(input_file_block_start() > 0 OR {is_late})"
