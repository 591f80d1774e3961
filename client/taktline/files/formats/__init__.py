"""Turns bytes into sheets of text cells, with no regard to their meaning."""
