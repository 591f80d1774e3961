"""Runs the unit tests of the page's store, which need no browser."""

from pathlib import Path

from tests.deploy.tools import run


def test_the_store_passes_its_unit_tests():
    assert "# fail 0" in run("node", "--test-reporter=tap", Path(__file__).with_name("all.js"))
