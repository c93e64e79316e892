"""The first bytes of a file, which are all that the driver ever reads of it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Head:
    path: str
    data: bytes
    """Decompressed."""
    is_whole: bool
    is_compressed: bool
    file_size: int
