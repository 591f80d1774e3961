"""Finds precedence that is not a column of the task table."""
