"""Questions that take several searches: a sweep of cycle times, a trade-off, and what would save a station."""
