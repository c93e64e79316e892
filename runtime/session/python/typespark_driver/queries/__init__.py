"""Cuts and caches plans, and describes users' SQL."""
