"""The Python side of a session on the built-in server."""
