from itertools import combinations

import numpy as np
import pytest

from taktline_service.problem.matching import best_matching


def merit(pairs, before, after):
    stays = sum(pair in pairs for pair in zip(before, after, strict=True))
    return stays, len(pairs), sum(old == new for old, new in pairs)


def test_the_matching_is_the_best_of_all_that_keep_the_order():
    rng = np.random.default_rng(0)
    for _ in range(200):
        old, new, tasks = rng.integers(0, 6), rng.integers(1, 6), rng.integers(0, 8)
        before, after = (rng.integers(0, max(length, 1), tasks if old else 0) for length in (old, new))
        pairs = [(one, other) for one, other in enumerate(best_matching(before, after, (old, new))) if other >= 0]
        every = [
            list(zip(olds, news, strict=True))
            for size in range(6)
            for olds in combinations(range(old), size)
            for news in combinations(range(new), size)
        ]
        assert pairs in every
        assert merit(pairs, before, after) == max(merit(each, before, after) for each in every)


@pytest.mark.parametrize(
    ("after", "matched"), [([0, 2, 3], [0, 2, 3]), ([0, 0, 1], [0, -1, 1]), ([0, 1, 2], [0, 1, 2])]
)
def test_stations_keep_their_identity_around_an_inserted_or_removed_one(after, matched):
    assert best_matching(np.arange(3), np.array(after), (3, max(after) + 1)).tolist() == matched
