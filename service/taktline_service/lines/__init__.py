"""Named lines that a team shares, each a list of revisions that only grows."""
