"""Release 1.1.0 saved these files after `--units-per-day demand`, as a number of units."""

from pathlib import Path

import pytest

SAVED = Path(__file__).parents[2] / "compatibility/saved_by_1.1.0"


@pytest.mark.parametrize("name", ["takt.xlsx", "takt.html"])
def test_a_takt_saved_as_a_number_stays_one_until_it_is_told_to_follow(run, name):
    asked = ("check", SAVED / name, "--demand", "EV=230,FV=230")
    kept, following = run(*asked), run(*asked, "--units-per-day", "demand")

    assert kept.exit_code == 0 and "÷ 400 units" in kept.stdout
    assert following.exit_code == 1 and "÷ 460 units" in following.stdout
