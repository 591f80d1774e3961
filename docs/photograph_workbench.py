"""Remakes workbench.png. Run it from the repository's root: python -m docs.photograph_workbench"""

import base64
from contextlib import ExitStack
from pathlib import Path

import taktline
from benchmarks.load.serving import serve
from tests.support.browser import Page, start_chromium
from tests.support.servers import chassis

line = chassis()
line.time_unit = "s"
with ExitStack() as stack:
    server = serve(stack, "--workers", "1")
    client = stack.enter_context(taktline.Client(server.address))
    job = client.wait_for_job(client.create_job(line, cycle_time=60, seed=1, time_limit_seconds=10).id)
    page = Page(stack.enter_context(start_chromium()))
    page.resize(1360, 1200)
    page.driver.get(f"{server.http}/#{job.id}")
    page.wait_for("#proofs")
    page.lock_station(1)
    # The shortest task of one operator goes to the next station, where it does not fit.
    times = {task.id: max(task.times) for task in line.tasks}
    page.drag(min((each.task for each in job.result.plan.stations[4].sides[0].tasks), key=times.__getitem__), 6, "L")
    page.wait_for("[data-violation]")
    card, last = page["#job"].rect, page["#workbench"].rect
    clip = card | {"height": last["y"] + last["height"] + 8 - card["y"], "scale": 1}
    picture = page.driver.execute_cdp_cmd("Page.captureScreenshot", {"clip": clip})["data"]
Path(__file__).with_name("workbench.png").write_bytes(base64.b64decode(picture))
