"""The SQLite or PostgreSQL database that jobs, scenarios and shared lines are kept in."""
