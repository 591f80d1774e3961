"""The line as every method sees it, and the rules that all of them share: timing, fit and groups."""
