"""Errors, names, SQL text and Arrow framing. It is pure, and needs no session."""
