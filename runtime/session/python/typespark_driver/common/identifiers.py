"""Names as Spark SQL takes them, whatever their characters."""

from __future__ import annotations


def quoted(*parts: str) -> str:
    return ".".join("`" + part.replace("`", "``") + "`" for part in parts)
