"""Gives the task table's columns their roles."""
