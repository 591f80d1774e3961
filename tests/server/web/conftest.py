import pytest

import taktline
from tests.support.browser import Page, start_chromium


@pytest.fixture(scope="session")
def chromium():
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def opened(page, server, client):
    """A one-sided line, a chain with a and b at station 1, c at 2 and d at 3, made outside the page."""
    times = {"a": [20, 20], "b": [25, 0], "c": [40, 30], "d": [30, 30]}
    tasks = [
        {"id": task, "times": times[task], "predecessors": list("abcd"[at - 1 : at])} for at, task in enumerate("abcd")
    ]
    line = taktline.Line(name="chain", models=[{"name": "EV"}, {"name": "FV"}], tasks=tasks)
    job = client.create_job(line, cycle_time=50, time_limit_seconds=7, seed=5, goal="operators")
    page.open(server, job)
    return job


@pytest.fixture
def page(chromium, tmp_path):
    """Fails a test in which a call fails, a script throws, or the content security policy blocks something."""
    chromium.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page = Page(chromium)
    page.resize(1360, 1000)
    yield page
    log, trouble = chromium.get_log("browser"), page.text("#trouble")
    # Unsaved edits would be offered to the next test.
    chromium.execute_script("addEventListener('pagehide', () => sessionStorage.clear())")
    chromium.get("about:blank")
    assert not trouble
    faults = [entry for entry in log if entry["level"] == "SEVERE"]
    assert [entry for entry in faults if entry["source"] not in ("network", "intervention")] == []
