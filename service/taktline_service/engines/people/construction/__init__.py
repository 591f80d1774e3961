"""Beam search, which fills one operator after another and picks the person for each."""
