"""The page keeps what the planner said, and nothing else."""

import csv

import openpyxl
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import taktline
from tests.support.browser import Page, start_firefox
from tests.support.servers import ENDLESS, chassis, wait_until


def test_a_new_role_and_a_corrected_file_keep_what_was_chosen_and_typed(page, server, client, tmp_path):
    table, arcs = tmp_path / "line.csv", tmp_path / "arcs.csv"
    table.write_text("task,time:EV,time:FV,Trial\na,10,10,12\nb,20,20,23\nc,5,5,7\n")
    arcs.write_text("from,to\na,c\n")
    page.driver.get(server.http)
    page.upload(table)
    page["#terms summary"].click()
    page.type("[name=EV]", "30" + Keys.TAB + "70")
    Select(page["#column-D"]).select_by_value("uses:Trial")
    page.wait_for("#notes", "Trial has no effect")
    page["#arcs"].send_keys(str(arcs))
    page.wait_for("#notes", "Arcs: 1.")

    table.write_text("task,Trial,time:EV,time:FV\na,12,10,10\nb,23,21,20\nc,7,5,5\n")
    page.upload(table)
    page.wait_for("#kept", "“Trial” as use of Trial and arcs.csv")
    page.type("#cycle-time", "40,5")
    request = client.get_job(page.run("#balance"), include_request=True).request
    tasks = [(task.times[0], task.uses["Trial"], task.predecessors) for task in request.line.tasks]
    assert tasks == [(10, 12, []), (21, 23, []), (5, 7, ["a"])]
    assert [model.demand_share for model in request.line.models] == [30, 70] and request.options.cycle_time == 40.5


def test_a_shift_in_the_wrong_unit_shows_as_it_is_typed_and_its_errors_are_one(page, server):
    page.resize(1280, 800)
    page.driver.get(server.http)
    page["#example"].click()
    page.wait_for("#read-status", "58 tasks")
    page["#takt summary"].click()
    page.type("#units", "4" + Keys.BACKSPACE + "450")
    page.type("#working-time", "7.5")
    assert "7.5 min ÷ 450 units = 1 s" in page.text("#takt-words")
    page.press(Keys.ENTER)
    problems = page.wait_for("#question-problems", "57 more problems like it")
    assert "--" not in problems and len(page.each("#question-problems > p")) == 1
    page.button("Set parallel benches").click()
    wait_until(lambda: page.driver.switch_to.active_element == page["#parallel"])
    page["#as-hours"].click()
    assert "450 min ÷ 450 units = 60 s" in page.text("#takt-words") and not page.text("#question-problems")
    Select(page["#time-unit"]).select_by_value("min")
    page.wait_for("#takt-words", "= 1 min")


def test_typing_loses_no_click_no_move_and_no_decimal_and_esc_takes_it_back(page, opened):
    page.drag("b", 2)
    Select(page["#task-position"]).select_by_value("0")
    page.type("#task-time-0", "99" + Keys.ESCAPE + Keys.TAB)
    assert page.each("#task-time-0", "value") == ["25"]
    # The verdict on this time changes what stands around the button while it is pressed.
    page.type("#task-time-0", "2,5")
    ActionChains(page.driver, duration=0).click_and_hold(page["#lock-task"]).pause(0.3).release().perform()
    page.wait_for("#verdict", "Keeps every rule")
    assert page.each(".task.locked", "title") == ["b: 1.25"]
    page.type("#task-time-0", "30")
    page["#undo"].click()
    assert page.each("#task-time-0", "value") == ["2,5"]

    page.type("#cycle-time", "soon" + Keys.ENTER)
    page.wait_for("#check-problems", "Cycle time cannot be “soon”")
    page.type("#cycle-time", "60" + Keys.ENTER)
    page.wait_for("#answer", "cycle time of 60")
    assert (page.place_of("b"), page.address, page.text("#job-state")) == ("2", opened.id, "Not saved")


def test_a_conflict_names_the_lock_and_freeing_it_gives_a_plan_with_no_cap_in_its_workbook(page, opened, tmp_path):
    page.lock_station(1)
    page.type("#cycle-time", "42" + Keys.TAB)
    page.wait_for("#locked-fault", "lock on station 1")
    page.run("#reoptimise")
    assert "involves the lock on station 1" in page.text("#answer") and page.is_in_sight("#conflict button")
    page.button("Free station 1").click()
    page.wait_for("#answer", "3 stations and 3 operators at a cycle time of 42")
    page.run("#reoptimise")
    assert page.text("#answer").startswith("4 stations") and "at most" not in page.text("#proofs")
    page["#workbook"].click()
    wait_until((workbook := tmp_path / "chain-plan.xlsx").exists)
    assert not taktline.read_line(workbook).HasField("stations")

    # With stations alone, the plan is taken at the shortest cycle time that it fits.
    page.type("#stations", "4" + Keys.TAB)
    page.type("#cycle-time", Keys.TAB)
    page.task("c").click()
    page.type("#task-time-0", "70" + Keys.TAB)
    page.wait_for("#answer", "cycle time of 70")
    assert page.text("#verdict") == "Keeps every rule"
    page.run("#reoptimise")
    assert "at a cycle time of 70" in page.text("#answer")


def test_a_scenario_outlives_its_job_and_a_second_of_its_name_needs_a_second_look(page, opened, client, tmp_path):
    for name in ("Week 1", "Week 2"):
        page["#save"].click()
        page.type("#scenario-name", name + Keys.ENTER)
        page.wait_for("#scenarios b", name)
    page["#save"].click()
    page.type("#scenario-name", "week 1" + Keys.ENTER)
    page.wait_for("#same-name", "“Week 1” already")
    wait_until(lambda: not page["#panel-busy"].is_displayed())
    page.press(Keys.ESCAPE)
    assert [each.name.lower() for each in client.list_scenarios()].count("week 1") == 1

    client.delete_job(opened.id)
    page["#workbook"].click()
    wait_until((tmp_path / "Week 2-plan.xlsx").exists)

    page.resize(1280, 800)
    page.driver.execute_script("window.fetch = () => Promise.reject(new TypeError())")
    page["#report"].click()
    page.wait_for("#trouble", "cannot be reached")
    assert page.is_in_sight("#trouble")
    page["#toast .close"].click()


def test_a_search_names_its_scenario_and_a_job_of_another_kind_is_not_taken_for_one(page, opened, client):
    sweep = client.create_job(taktline.SweepRequest(line=chassis(), cycle_times=[1]))
    page["#save"].click()
    page.type("#scenario-name", "Traced" + Keys.ENTER)
    page.wait_for("#job-state", "Saved")
    scenario_id = page.address.removeprefix("scenario/")
    job_id = page.run("#reoptimise")
    assert client.get_job(job_id).scenario_id == scenario_id
    wait_until(lambda: page.each(f"#open-{job_id}"))
    assert not page.each(f"#open-{sweep.id}")
    page.driver.execute_script(f"location.hash = '{sweep.id}'")
    page.wait_for("#trouble", "is a sweep job")
    page["#toast .close"].click()
    client.delete_scenario(scenario_id)


def test_a_running_search_a_files_faults_and_the_columns_under_a_title_are_in_sight(page, server, client, tmp_path):
    page.resize(1280, 800)
    job = client.create_job(chassis(), **ENDLESS)
    page.driver.get(server.http)
    page.wait_for("#running", "The search for chassis")
    assert page.is_in_sight("#running a")
    client.delete_job(job.id)

    book = openpyxl.Workbook()
    for row in (["Final assembly, hall 3: work content by operation, week 51"], ["Task", "Time", "Predecessors"]):
        book.active.append(row)
    book.active.append(["a", 5, "z"])
    book.active.merge_cells("A1:C1")
    book.save(tmp_path / "line.xlsx")
    page.upload(tmp_path / "line.xlsx")
    assert page.is_in_sight("#read-problems")
    assert page.each("#preview-table", "scrollWidth") == page.each("#preview-table", "clientWidth")


def test_on_a_phone_the_chart_follows_a_far_move_and_nothing_is_cut_off(page, server, client, tmp_path):
    models = [{"name": "Heavy", "demand_share": 3}, {"name": "Light", "demand_share": 1}]
    tasks = [{"id": f"t{at}", "times": [12, 2]} for at in range(8)]
    line = taktline.Line(
        name="far", models=models, tasks=tasks, overrun=20, rules=[{"pin": {"task": "t7", "station": 40}}]
    )
    page.resize(390, 800)
    page.open(server, client.create_job(line, cycle_time=10, stations=40, time_limit_seconds=1, goal="stations"))
    captions = page.each("#plan .station-head span")
    assert len(captions) < 20 and any(each.endswith("empty") for each in captions)
    assert page.each("#figures dd", "scrollHeight") == page.each("#figures dd", "clientHeight")
    assert min(page.each(".station:not(.gap, .spare) .lock", "offsetWidth")) >= 36

    page["#launch-order"].click()
    page.wait_for("#panel-body", "Overload by operator")
    marked = len(page.each(".order .overloaded"))
    page["#launch-csv"].click()
    wait_until(lambda: (path := tmp_path / "launch-order.csv").exists() and path.read_text())
    rows = list(csv.DictReader((tmp_path / "launch-order.csv").read_text("utf-8-sig").splitlines()))
    assert list(rows[0]) == ["unit", "model", "launch", "overload"]
    assert marked == sum(float(row["overload"]) > 0 for row in rows) > 0
    page.press(Keys.ESCAPE)

    page["#trade-off"].click()
    page.wait_for(".take")
    assert page.is_in_sight(".take")
    page.press(Keys.ESCAPE)

    page["#plan [data-task]"].click()
    Select(page["#task-operator"]).select_by_value("41")
    page.wait_for("#hint", "now at station 41")
    assert 0 < page.each('[data-station="41"]', "getBoundingClientRect().x")[0] < 390


def test_saving_a_station_has_the_time_limit_and_a_longer_cycle_keeps_the_shift(page, opened):
    page["#takt summary"].click()
    page.type("#working-time", "450")
    page.type("#units", "540" + Keys.TAB)
    page.driver.execute_script("""
        const real = fetch;
        window.fetch = (path, options) => real(path, path === "v1/save-station" ? (window.asked = options) : options);
    """)
    page["#save-station"].click()
    page.wait_for("#panel-body", "That cycle builds 385 units a day, instead of 540.")
    assert page.driver.execute_script("return JSON.parse(asked.body).timeLimitSeconds") == 7
    page[".take"].click()
    page.wait_for("#answer", "2 stations")
    assert page.each("#units, #working-time", "value") == ["385", "450"] and "385 units" in page.text("#hint")
    page["#undo"].click()
    assert not page.text("#hint")


@pytest.mark.system
def test_the_main_flow_passes_in_firefox(server, tmp_path):
    (table := tmp_path / "fox.csv").write_text("task,predecessors,time\na,,20\nb,a,25\nc,b,40\nd,c,30\n")
    with start_firefox(tmp_path) as driver:
        page = Page(driver)
        driver.get(server.http)
        page.upload(table)
        page.type("#cycle-time", "50,5")
        page.run("#balance")
        assert page.text("#answer").startswith("3 stations and 3 operators at a cycle time of 50.5")
        page.drag("b", 2)
        page.wait_for("#violations", "station 2")
        page["#lock-task"].click()
        page.run("#reoptimise")
        assert page.plan() == {"1": ["a"], "2": ["b"], "3": ["c"], "4": ["d"]}
        page["#save"].click()
        page.type("#scenario-name", "Fox" + Keys.ENTER)
        page.wait_for("#job-state", "Saved")
        driver.refresh()
        page.wait_for("#verdict", "Keeps every rule")
        assert page.each(".task.locked", "dataset.task") == ["b"]
        page["#plan-csv"].click()
        wait_until(lambda: (path := tmp_path / "Fox-plan.csv").exists() and "4,,1,d" in path.read_text())
