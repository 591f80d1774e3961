"""Finds the tables of a file, and makes one list of tasks."""
