"""Branch, bound and remember: a complete search of a one-sided line, one station's load at a time."""
