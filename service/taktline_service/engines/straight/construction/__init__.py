"""Builds plans station by station, with beam search."""
