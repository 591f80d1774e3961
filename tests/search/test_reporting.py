import pytest

import taktline
from taktline._requests import solve_request
from taktline_service.solver import Stop, solve
from tests.support.servers import ENDLESS, chassis


def test_progress_describes_the_last_plan_sent_and_a_stop_gives_the_best_found(monkeypatch):
    # As on a very long line, where plans are found much faster than they can be written.
    monkeypatch.setattr("taktline_service.search.reporting._WRITING_SHARE", 1e-9)
    monkeypatch.setattr("taktline_service.search.reporting._EVENT_SECONDS", 0)
    events, stop = [], Stop()

    def listen(event):
        events.append(event)
        if event.progress.generation == 40:
            stop.request(taktline.STOP_REASON_CANCELLED)

    result = solve(solve_request(chassis(), ENDLESS | {"seed": 1}), stop=stop, listener=listen)
    [sent] = [event.best for event in events if event.HasField("best")]
    for progress in (event.progress for event in events):
        assert (progress.station_count, progress.operator_count) == (sent.station_count, sent.operator_count)
        assert progress.smoothness == pytest.approx(sent.smoothness)
    assert (result.station_count, result.smoothness) < (sent.station_count, sent.smoothness)
    assert result.history[-1].smoothness == pytest.approx(result.smoothness)
