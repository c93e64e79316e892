"""Runs users' JavaScript in Node on the executors."""
