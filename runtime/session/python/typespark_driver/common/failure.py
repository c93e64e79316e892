"""The one exception whose code and message reach the user unchanged."""

from __future__ import annotations


class Failure(Exception):
    """Becomes a TypesparkError with this code, whether raised on the driver or on an executor."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        # Only text survives the trip from an executor through the JVM.
        return f"[typespark:{self.code}] {self.message} [/typespark]"
