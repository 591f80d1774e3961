"""The time from dropping a task to its verdict on the screen, in Chromium, with the workers idle and all busy."""

import argparse
import random
import statistics
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from selenium.webdriver import ActionChains

import taktline
from tests.support.browser import Page, start_chromium

from .generator import hidden_plan_line
from .load.serving import serve

_CHASSIS = Path(__file__).parents[1] / "examples" / "chassis.csv"
_ENDLESS: dict[str, Any] = {"algorithm": "paper-ga", "generations": 10**9, "time_limit_seconds": 3600}
# From the pointer's release until the frame that shows the verdict has been drawn.
_STOPWATCH = """
    addEventListener("pointerup", ({timeStamp}) => window.timed = new Promise((resolve) => {
        const look = () => {
            const {className} = document.getElementById("verdict");
            if (className === "checking") requestAnimationFrame(look);
            else setTimeout(() => resolve([performance.now() - timeStamp, className]));
        };
        requestAnimationFrame(look);
    }), true);
"""
_SCROLL = "arguments[0].scrollIntoView({block: 'center', inline: 'center'})"


def lines() -> Iterator[tuple[str, taktline.Line]]:
    chassis = taktline.read_line(_CHASSIS)
    chassis.cycle_time = 60
    yield "chassis", chassis
    yield "1,000 tasks, 4 models", hidden_plan_line(1, stations=72, models=4)
    uncertain = hidden_plan_line(1, stations=72, models=4)
    uncertain.service_level = 95
    for task in uncertain.tasks:
        task.std_dev = max(task.times) / 20
    yield "the same, with a service level", uncertain


@contextmanager
def busy_workers(client: taktline.Client, workers: int) -> Iterator[None]:
    with ExitStack() as searches:
        for _ in range(workers):
            next(iter(searches.enter_context(client.stream(next(lines())[1], **_ENDLESS))))
        yield


def _drop(page: Any, plan: taktline.Plan, rng: random.Random, hold_seconds: float) -> float:
    """Takes a random task to the next station, and undoes that."""
    station = rng.choice(plan.stations[:-1])
    task = page.task(rng.choice([each.task for side in station.sides for each in side.tasks]))
    page.driver.execute_script(_SCROLL, task)
    target = page.operator(station.number + 1, rng.choice("LR"))
    ActionChains(page.driver, duration=0).click_and_hold(task).move_to_element(target).pause(hold_seconds).perform()
    ActionChains(page.driver).release().perform()
    milliseconds, verdict = page.driver.execute_script("return await timed")
    if verdict not in ("valid", "broken"):
        raise RuntimeError(page.text("#verdict"))
    page.driver.execute_script("document.getElementById('undo').click()")
    return float(milliseconds)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workbench", description=__doc__)
    parser.add_argument("--drops", type=int, default=20)
    parser.add_argument("--hold", type=float, default=0.5, help="the seconds for which each task is held")
    parser.add_argument("--workers", type=int, default=2, help="each has one thread, so give the number of cores")
    arguments = parser.parse_args()
    print(f"{'ms':<40}{'median':>9}{'worst':>9}", flush=True)
    with ExitStack() as stack:
        server = serve(stack, "--workers", str(arguments.workers))
        client = stack.enter_context(taktline.Client(server.address))
        page = Page(stack.enter_context(start_chromium()))
        page.resize(1360, 1000)
        page.driver.get(server.http)
        page.driver.execute_script(_STOPWATCH)

        def measure(title: str, plan: taktline.Plan) -> None:
            rng = random.Random(0)
            times = [_drop(page, plan, rng, arguments.hold) for _ in range(arguments.drops)]
            print(f"{title:<40}{statistics.median(times):>9.0f}{max(times):>9.0f}", flush=True)

        for name, line in lines():
            job = client.wait_for_job(client.create_job(line, time_limit_seconds=2).id)
            page.driver.get(f"{server.http}/#{job.id}")
            page.wait_for("#proofs", f"seed {job.result.seed}")
            measure(f"{name}, idle", job.result.plan)
            with busy_workers(client, arguments.workers):
                measure(f"{name}, busy", job.result.plan)


if __name__ == "__main__":
    main()
