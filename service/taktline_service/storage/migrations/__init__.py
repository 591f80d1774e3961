"""Alembic's steps: a folder for each part of the database. A released step never changes."""
