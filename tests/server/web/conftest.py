import pytest

from tests.support.browser import Page, start_chromium


@pytest.fixture(scope="session")
def chromium():
    with start_chromium() as driver:
        yield driver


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
