import csv
import sqlite3
from contextlib import closing
from pathlib import Path

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import taktline
from tests.support.servers import wait_until

FORMAT_1 = Path(__file__).parents[2] / "jobs" / "format_1.sql"
MARKUP = "<img src=x onerror=alert(1)>"
ODD = "\"'><i>__proto__"
# At a cycle time of 60 it needs two stations. "Minutes" is the second model's time.
TABLE = [
    ["task", "name", "side", "predecessors", "time:<i>A</i>", "Minutes", "pinned_station"],
    ["frame", MARKUP, "L", "", 40, 40, 1],
    ["axle", "Fit the axle", "R", "", 40, 30, ""],
    [ODD, "", "E", "", 5, 0, ""],
    ["cab", "Fit the cab", "L", "frame", 40, 45, ""],
    ["door", "Hang the door", "R", "axle", 30, 40, ""],
    ["scan", "Scan", "E", "", 10, 10, ""],
]
# Holds back the answer to the next check until `release()` is called.
DELAY_ONE_VERDICT = """
    const real = window.fetch, released = new Promise((resolve) => (window.release = resolve));
    window.fetch = async (path, options) => {
        if (path !== "page/check") return real(path, options);
        window.fetch = real;
        const response = await real(path, options);
        await released;
        return response;
    };
    window.verdicts = [];
    const verdict = document.getElementById("verdict");
    const note = () => verdicts.push(verdict.textContent);
    new MutationObserver(note).observe(verdict, {childList: true});
"""


def places(plan):
    return {
        task.task: f"{station.number}{' LR'[side.side]}".strip()
        for station in plan.stations
        for side in station.sides
        for task in side.tasks
    }


def test_a_planner_goes_from_a_table_to_saved_scenarios_and_finds_them_after_a_restart(page, start_server, tmp_path):
    database = {"TAKTLINE_DATABASE": str(tmp_path / "jobs.sqlite")}
    with closing(sqlite3.connect(database["TAKTLINE_DATABASE"])) as connection:
        connection.executescript(FORMAT_1.read_text())
    flags = ("--workers", "1", "--threads", "1", "--retention-days", "36500")
    server = start_server(*flags, env=database)
    with (table := tmp_path / "<i>line.csv").open("w", newline="") as file:
        csv.writer(file).writerows(TABLE)
    page.driver.get(server.http)
    page.upload(table)
    Select(page["#column-F"]).select_by_value("time:Minutes")
    page.wait_for("#read-status", "models <i>A</i> and Minutes")
    page.type("#cycle-time", "60")
    server.wait_until_ready()
    page.run("#balance")
    assert page.text("#answer").startswith("2 stations and 4 operators") and "proven" in page.text("#figures")
    assert MARKUP in page.task("frame").text.replace("\n", " ") and page.each("#models button")[1] == "<i>A</i>"

    ActionChains(page.driver, duration=0).click_and_hold(page.task("cab")).move_to_element(
        page.operator(1, "L")
    ).perform()
    page.wait_for("#hint", "runs over the cycle time")
    assert [page.operator(*at).get_attribute("class").split()[1] for at in ("1R", "2L")] == ["barred", "fits"]
    ActionChains(page.driver).release().perform()
    page.wait_for("[data-violation=VIOLATION_KIND_OVER_CYCLE]", "station 1 left")
    assert page.place_of("cab") == "1L" and "proven" not in page.text("#figures") and not page.text("#proofs")
    assert page.each(".task.broken", "title") and page.text("#moves").endswith("station 2 left → 1 left")
    page["#undo"].click()
    assert page.place_of("cab") == "2L" and not page.each("[data-violation]") and page.text("#job-state") == "Done"
    page["#redo"].click()
    page.wait_for("[data-violation]")
    page["#undo"].click()

    def save(name):
        page["#save"].click()
        page.type("#scenario-name", name + Keys.ENTER)
        page.wait_for("#scenarios b", name)

    save(MARKUP)
    # With the door locked at station 1 it overloads the axle's operator, and the axle has nowhere else to go.
    page.drag("door", 1, "R")
    page["#lock-task"].click()
    page.run("#reoptimise")
    assert "No plan exists" in page.text("#answer") and "lock on task door" in page.text("#answer")
    assert page.place_of("door") == "1R" and page.each(".task.locked", "dataset.task") == ["door"]
    for _ in range(3):
        page["#undo"].click()
    assert page.text("#job-state") == "Saved" and page.place_of("door") == "2R"

    # The small tasks would fit beside the cab, but its operator is locked without them.
    for task in (ODD, "scan"):
        page.drag(task, 2, "R")
    page.operator(2, "L").find_element("css selector", ".lock").click()
    page.drag("scan", 2, "L")
    page.drag("cab", 1, "L")
    assert (page.place_of("scan"), page.place_of("cab")) == ("2R", "2L")
    page.task("door").click()
    page.type("#task-time-0", "58" + Keys.TAB)
    page.wait_for("#violations", "station 2 right")
    page["#keep-length"].click()
    page.type("#max-moves", "2")
    job_id = page.run("#reoptimise")
    with taktline.Client(server.address) as client:
        job = client.get_job(job_id, include_request=True)
        old = client.get_job(next(each.id for each in client.list_jobs() if each.request_id == "finished"))
    solved = places(job.result.plan)
    assert job.request.options.max_moves == 2 and {solved[ODD][0], solved["scan"][0]} == {"1"}
    assert {task: page.place_of(task) for task in solved} == solved
    assert sorted(page.each(".task.moved", "dataset.task")) == [ODD, "scan"] and "with the locks" in page.text(
        "#figures"
    )
    page["#edit-rules"].click()
    assert page.each("#rule-list bdi") == ["Task frame is pinned to station 1"]
    page.press(Keys.ESCAPE)
    page.drag("axle", 2, "R")
    save("By hand")
    page.drag("scan", 2, "R")
    page["#save"].click()
    page.press(Keys.ENTER)
    page.wait_for("#job-state", "Saved")
    assert page.each("#scenarios b") == ["By hand", MARKUP]
    address = page.address

    server.stop()
    server = start_server(*flags, env=database)
    page.driver.get(f"{server.http}/#{address}")
    page.wait_for("#violations", "station 2 right")
    assert page.place_of("axle") == page.place_of("scan") == "2R" and page.each(".task.locked", "dataset.task") == [
        "cab"
    ]
    page["#compare"].click()
    differences = page.wait_for("#differences", "30 58")
    assert (
        MARKUP in page.each("#differences th") and "Place of task axle station 1 right station 2 right" in differences
    )
    assert len(page.each("#both .task")) == 12 and len(page.each("[data-task]")) == 6
    assert not page.each("main img, main i, dialog img, dialog i")
    page.press(Keys.ESCAPE)
    page["#workbook"].click()
    wait_until((workbook := tmp_path / "By hand-plan.xlsx").exists)
    line = taktline.read_line(workbook)
    assert len(line.rules) == 1 and line.tasks[4].times == [58, 40] and not line.tasks[0].uses
    assert {one.task: one.station for one in taktline.read_plan(workbook).placements}["axle"] == 2
    for ending in ("csv", "json"):
        page[f"#plan-{ending}"].click()
        wait_until((path := tmp_path / f"By hand-plan.{ending}").exists)
        assert {one.task: one.station for one in taktline.read_plan(path).placements}["axle"] == 2
    page["#work-sheets"].click()
    wait_until(
        lambda: (path := tmp_path / "By hand-plan-work-sheets.html").exists() and "Fit the cab" in path.read_text()
    )

    page.driver.get(f"{server.http}/#{old.id}")
    page.wait_for("#verdict", "Keeps every rule")
    assert {task: page.place_of(task) for task in places(old.result.plan)} == places(old.result.plan)
    assert float(page.each("#cycle-time", "value")[0]) == old.result.cycle_time and "NaN" not in page.text("#job")


def test_tasks_move_by_keyboard_and_by_finger_and_no_edit_is_lost_or_misjudged(page, opened):
    assert not page.each("[data-side]") and page.each("[data-station]", "dataset.station") == ["1", "2", "3"]
    page.driver.execute_script(DELAY_ONE_VERDICT)
    page.type("#search", "b" + Keys.ENTER)
    page.press(Keys.SPACE, Keys.ARROW_DOWN, Keys.SPACE)
    assert page.each('[data-station="1"] [data-task]', "dataset.task") == ["b", "a"]
    page.press(Keys.SPACE, Keys.ARROW_UP, Keys.SPACE)
    page.driver.execute_script("release()")
    page.wait_for("#verdict", "Keeps every rule")
    assert page.driver.execute_script("return verdicts") == ["Checking…", "Keeps every rule"]
    ActionChains(page.driver).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()
    page.wait_for("[data-violation]", "predecessor")
    page.press(Keys.SPACE, Keys.ARROW_RIGHT, Keys.ESCAPE, Keys.ARROW_RIGHT, "l")
    assert page.place_of("b") == "1" and page.each(".task.locked", "dataset.task") == ["c"]

    page.resize(390, 900)
    assert page["#overview"].is_displayed()
    page.driver.execute_script("document.getElementById('plan').scrollIntoView()")
    page.wait_for_frame()
    start, end = (page.each(f'[data-task="{task}"]', "getBoundingClientRect()")[0] for task in "bc")
    for kind, x in (("touchStart", start["x"] + 20), ("touchMove", start["x"] + 60), ("touchMove", end["x"] + 20)):
        touch = {"type": kind, "touchPoints": [{"x": x, "y": start["y"] + 20}]}
        page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", touch)
    page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    wait_until(lambda: page.place_of("b") == "2")
    assert page.each("html", "scrollWidth") <= [390] and page["#overview"].is_displayed()

    page.driver.refresh()
    page.task("b")
    assert page.place_of("b") == "1" and "Unsaved edits of chain" in page.text("#unsaved")
    page["#unsaved button"].click()
    page.wait_for("#violations", "station 2")
    assert page.place_of("b") == "2" and not page.text("#unsaved")


def test_a_verdict_fetched_while_a_task_rests_serves_only_that_place(page, opened):
    checks = "return performance.getEntriesByType('resource').filter(({name}) => name.endsWith('check')).length"
    page.type("#search", "b" + Keys.ENTER)
    wait_until(lambda: page.driver.execute_script(checks))
    before = page.driver.execute_script(checks)
    page.press(Keys.SPACE, Keys.ARROW_DOWN)
    wait_until(lambda: page.driver.execute_script(checks) > before)
    page.press(Keys.ARROW_UP, Keys.ARROW_RIGHT, Keys.SPACE)
    page.wait_for("#violations", "station 2")
    assert page.place_of("b") == "2" and "predecessor" not in page.text("#violations")


def test_a_job_opens_with_its_own_settings_and_runs_again_with_changed_ones(page, opened, client, tmp_path):
    fields = page.each("#cycle-time, #goal, #seed, #time-limit", "value")
    assert fields == ["50", "OBJECTIVE_OPERATORS", "5", "7"]
    page["#settings"].click()
    page["#terms summary"].click()
    for selector, text in {"#cycle-time": "42", "[name=EV]": "1", "[name=FV]": "3", "#stations": "3"}.items():
        page.type(selector, text + Keys.TAB)
    page.wait_for("[data-violation]", "3 over the cycle time of 42")
    page.type("#overrun", "20" + Keys.TAB)
    page.wait_for("#verdict", "Keeps every rule")

    page["#edit-rules"].click()
    Select(page["#rule-kind"]).select_by_value("setUp")
    for name, text in {"fromTask": "a", "toTask": "x", "time": "1" + Keys.ENTER}.items():
        page.type(f"#new-rule [name={name}]", text)
    page.wait_for("#panel-problems", "no task “x”")
    page.type("#new-rule [name=toTask]", "b" + Keys.ENTER)
    page.wait_for("#rule-list", "set-up from task a to b takes 1")
    (tmp_path / "set-ups.csv").write_text("from,to,time\na,b,2\n")
    page["#new-set-ups"].send_keys(str(tmp_path / "set-ups.csv"))
    page.wait_for("#rule-list", "set-up from task a to b takes 2")
    page.press(Keys.ESCAPE)

    request = client.get_job(page.run("#balance"), include_request=True).request
    line, options = request.line, request.options
    assert (options.cycle_time, options.stations, options.seed, options.time_limit_seconds) == (42, 3, 5, 7)
    assert (line.overrun, [model.demand_share for model in line.models], line.set_ups[0].times) == (20, [1, 3], [2])


def test_re_optimising_keeps_the_plan_unless_a_better_line_is_asked_for(page, opened):
    def reoptimise(choice, cycle_time, stations):
        for selector, text in {"#cycle-time": cycle_time, "#stations": stations}.items():
            page.type(selector, text + Keys.TAB)
        page[choice].click()
        page.run("#reoptimise")
        assert page.each("#cycle-time, #stations", "value") == [cycle_time, stations]
        return page.text("#answer")

    assert page["#fewest-moves"].is_selected() and "no task will move" in page.text("#nothing-to-move")
    assert reoptimise("#fewest-moves", "70", "").startswith("3 stations") and not page.each(".task.moved")
    assert reoptimise("#best-line", "70", "3").startswith("2 stations") and page.each(".task.moved")
    page["#edit-rules"].click()
    assert not page.each("#rule-list bdi")
    page.press(Keys.ESCAPE)
    assert reoptimise("#fewest-moves", "45", "").startswith("3 stations")
    page.task("b").click()
    page.type("#task-time-0", "30" + Keys.TAB)
    page.run("#reoptimise")
    assert page.text("#answer").startswith("4 stations and 4 operators")


def test_the_launch_order_the_front_and_what_saves_a_station_are_one_click_away(page, opened, tmp_path):
    page["#launch-order"].click()
    page.wait_for("#panel-body", "100 units with no overload")
    page["#launch-csv"].click()
    wait_until(lambda: (path := tmp_path / "launch-order.csv").exists() and path.read_text().count(",EV,") == 50)
    page.press(Keys.ESCAPE)

    page.type("#cycle-time", "70" + Keys.TAB)
    page["#trade-off"].click()
    page.wait_for("#panel-body", "2 plans. It is proven")
    page[".ways li:last-child button"].click()
    page.wait_for("#answer", "2 stations")
    assert page.place_of("d") == "2"

    page["#save-station"].click()
    page.wait_for("#panel-body", "A cycle time of 115")
    wait_until(lambda: not page["#panel-busy"].is_displayed())
    assert "Needed" in page.text("#panel-body table")
    page[".ways button"].click()
    page.wait_for("#answer", "1 station and 1 operator at a cycle time of 115")
    assert page.text("#verdict") == "Keeps every rule" and page.each("#cycle-time", "value") == ["115"]
