"""Moves rows and uploads between a program and Spark."""
