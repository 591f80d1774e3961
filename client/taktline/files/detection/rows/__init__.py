"""Tells the tasks from the other rows of their table."""
