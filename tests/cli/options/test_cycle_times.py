import pytest

from taktline.errors import InvalidInputError
from taktline_service.cli.options.cycle_times import parse_cycle_times


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("60", [60]),
        ("40:43", [40, 41, 42, 43]),
        ("40:46:2.5", [40, 42.5, 45]),
        ("0.1:0.4", [0.1, 0.2, 0.3, 0.4]),
        ("60, 45,44:45", [44, 45, 60]),
    ],
)
def test_ranges_steps_and_lists_are_read_exactly(text, times):
    assert parse_cycle_times(text, 200) == times


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("80:40", "write 40:80"),
        ("40:80:0", "above 0"),
        ("40-80", "cannot read '40-80'"),
        ("nan", "cannot read"),
        ("", "cannot read"),
        ("1000:2000", "above the limit of 200; give a step, as in 1000:2000:10"),
    ],
)
def test_a_bad_range_is_refused_with_its_cause(text, words):
    with pytest.raises(InvalidInputError, match=words):
        parse_cycle_times(text, 200)
