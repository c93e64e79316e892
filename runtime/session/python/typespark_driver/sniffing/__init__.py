"""Tells from its first bytes how a text file is written. It is pure, and needs no session."""
