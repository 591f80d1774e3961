"""Seeded tests take a few seeds in `make test`, and many in `make stress`, which finds them by this import."""

import os


def seeds(few, many):
    return range(many if os.environ.get("MANY_SEEDS") else few)
