"""Stored scenarios: a line, its settings and a plan, under a name."""
