import pytest

import taktline
from taktline import Plan, Progress, Result, SolveResponse
from taktline._feed import Feed


def event(generation, stations=None):
    best = Result(status=taktline.STATUS_FEASIBLE, station_count=stations, plan=Plan()) if stations else None
    return SolveResponse(progress=Progress(generation=generation), best=best)


def feed_of(*events):
    feed = Feed()
    for each in events:
        feed.put(each)
    return feed


def test_a_slow_reader_gets_the_latest_progress_with_the_latest_plan():
    feed = feed_of(event(1, stations=9), event(2, stations=8), event(3), SolveResponse(result=Result(seed=1)))
    assert list(iter(feed.next, None)) == [event(3, stations=8), SolveResponse(result=Result(seed=1))]


def test_a_feed_cut_short_ends_with_its_best_plan_and_a_bounded_history():
    feed = feed_of(event(0, stations=8), *(event(generation) for generation in range(1, 5000)))
    feed.cut_short(taktline.STOP_REASON_CANCELLED)
    result = feed.result()
    assert (result.station_count, result.stop_reason) == (8, taktline.STOP_REASON_CANCELLED)
    assert len(result.history) <= 400
    assert (result.history[0].generation, result.history[-1].generation) == (0, 4999)


def test_a_feed_cut_short_before_any_plan_says_so():
    feed = feed_of(event(1))
    feed.cut_short(taktline.STOP_REASON_CANCELLED)
    assert feed.result().status == taktline.STATUS_NO_PLAN_FOUND


def test_an_error_comes_after_the_unread_plan():
    feed = feed_of(event(1, stations=8))
    feed.fail(taktline.ServerError("gone"))
    assert feed.next().best.station_count == 8
    with pytest.raises(taktline.ServerError):
        feed.next()
    assert feed.best.station_count == 8
