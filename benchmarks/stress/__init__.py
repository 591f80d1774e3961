"""Seeded random cases that look for false claims, invalid plans and crashes."""
