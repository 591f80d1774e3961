"""The options that commands share, and how they become a request."""
