"""The SQLite or PostgreSQL database that jobs and scenarios share."""
