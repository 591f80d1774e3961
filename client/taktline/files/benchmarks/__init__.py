"""Reads the literature's benchmark files, which are no tables."""
