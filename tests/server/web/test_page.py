import csv
from importlib.resources import files
from pathlib import Path

import openpyxl
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

import taktline
from taktline import SolveOptions, write_result
from tests.support.plans import plan_of
from tests.support.servers import CHASSIS, ENDLESS, chassis, first_plan, wait_until
from tests.support.web import ERP

DATA = Path(__file__).parents[2] / "data"
# The search may end before a test has looked twice, so the browser keeps notes.
RECORD_WHILE_SEARCHING = """
    [window.progressSeen, window.curvesSeen] = [new Set(), new Set()];
    window.contradictions = new Set();
    const text = (id) => document.getElementById(id)?.textContent ?? "";
    new MutationObserver(() => {
        if (text("job-state") === "Done" && !text("proofs").includes("The search")) contradictions.add(text("proofs"));
        const sizes = ["answer", "convergence"].map((id) => text(id).match(/(\\d+) stations(?:,| and) (\\d+) op/));
        if (sizes.every(Boolean) && `${sizes[0].slice(1)}` !== `${sizes[1].slice(1)}`) contradictions.add(`${sizes}`);
        if (text("job-state") !== "Searching") return;
        progressSeen.add(text("progress"));
        curvesSeen.add(text("convergence"));
    }).observe(document.body, {subtree: true, childList: true, characterData: true});
"""


def test_the_chassis_workbook_shows_progress_while_it_runs_and_ends_on_seven_stations(page, server, tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(CHASSIS.read_text().splitlines()):
        book.active.append([int(cell) if cell.isdecimal() else cell for cell in row])
    book.save(tmp_path / "chassis.xlsx")
    page.driver.get(server.http)
    page.upload(tmp_path / "chassis.xlsx")
    assert "58 tasks, two-sided, models EV and FV" in page.text("#read-status")
    page.driver.execute_script(RECORD_WHILE_SEARCHING)
    page.type("#cycle-time", "60" + Keys.ENTER)

    page.wait_for("#job-state", "Done")
    page.wait_for("#proofs", "The search")
    assert page.driver.execute_script("return [...contradictions]") == []
    assert "among plans with this few stations" in page.text("#figures") and "83.8%" in page.text("#figures")
    progress, curves = page.driver.execute_script("return [[...progressSeen], [...curvesSeen]]")
    assert len([text for text in progress if "generation" in text]) > 1 and any(curves)
    assert page.text("#answer").startswith("7 stations and 14 operators")
    assert len(page.each("[data-task]")) == 58 and len(page.each("[data-station][data-side]")) == 14
    page["#models button:last-child"].click()
    assert len(page.each("#plan .bar [data-task]")) == 41
    page["#report"].click()
    wait_until(lambda: (path := tmp_path / "chassis-plan.html").exists() and "7 stations" in path.read_text())


def test_a_table_with_a_loop_shows_the_message_with_its_row_and_column(page, server):
    page.driver.get(server.http)
    page.upload(DATA / "refuse_cycle.csv")
    problem = page.text("#read-problems")
    assert "loop" in problem and "row " in problem and "column C" in problem
    assert not page["#balance"].is_enabled()


def test_a_doubtful_column_is_settled_by_a_button_and_a_task_over_the_cycle_time_is_located(page, server):
    page.driver.get(server.http)
    page.upload(DATA / "refuse_two_time_columns.csv")
    assert page.text("#read-problems button") == "Read ‘Standard time’ as time"
    page["#read-problems button"].click()
    page.wait_for("#read-status", "8 tasks")
    page.type("#cycle-time", "40" + Keys.ENTER)
    page.wait_for("#question-problems", "row 6, column C")


def test_the_example_is_balanced_by_keyboard_at_phone_width(page, server, client):
    page.resize(375, 740)
    page.driver.get(server.http)
    page.press(Keys.TAB, Keys.TAB, Keys.ENTER)
    page.wait_for("#read-status", "58 tasks")
    page.press(Keys.ENTER)
    page.wait_for("#answer", "at a cycle time of 60 s")
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 375
    client.cancel_job(page.address)


def test_a_waiting_job_is_stopped_before_it_has_a_plan(page, server, client):
    with client.stream(chassis(), **ENDLESS) as stream:
        first_plan(stream)
        page.driver.get(f"{server.http}/#{client.create_job(chassis(), **ENDLESS).id}")
        page.wait_for("#job-name", "58 tasks")
        assert page.text("#answer").startswith("Waiting")
        page["#stop"].click()
        page.wait_for("#answer", "Stopped before a plan was found")
    assert not page.text("#report")


def test_a_line_with_no_plan_says_why(page, server):
    page.driver.get(server.http)
    page.upload(DATA / "clean.csv")
    page.type("#stations", "1")
    page.type("#cycle-time", "60" + Keys.ENTER)
    page.wait_for("#answer", "No plan exists")
    assert not page.text("#plan")


def test_a_dropped_template_is_read_and_a_columns_role_can_be_changed(page, server):
    page.driver.get(server.http)
    page.driver.execute_script("""
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([await (await fetch("page/template.xlsx")).blob()], "line.xlsx"));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    """)
    page.wait_for("#tasks thead", "Name")
    Select(page["#column-B"]).select_by_value("ignore")
    wait_until(lambda: "Name" not in page.text("#tasks thead"))


def test_with_a_token_an_earlier_job_is_followed_through_an_outage_and_downloaded(page, token_server, relay, tmp_path):
    with taktline.Client(token_server.address, token=ERP) as client:
        job = client.create_job(chassis(), **ENDLESS)
        page.driver.get(relay.url)
        page.wait_for("#sign-in", "needs a token")
        page.type("#token", "bad-0123456789abcdef" + Keys.ENTER)
        page.wait_for("#token-problem", "does not know")
        page.type("#token", ERP + Keys.ENTER)
        page.wait_for(f"#open-{job.id}")
        page[f"#open-{job.id}"].click()
        page.wait_for("#convergence svg")
        relay.cut()
        page.wait_for("#progress", "connection is lost")
    page.wait_for("#progress", "generation")
    page["#stop"].send_keys(Keys.ENTER)
    page.wait_for("#proofs", "The search was stopped")
    page["#workbook"].click()
    wait_until((tmp_path / "chassis-plan.xlsx").exists)
    assert {line for line in relay.sent.decode().splitlines() if ERP in line} == {f"Authorization: Bearer {ERP}"}

    page[f"#delete-{job.id}"].click()
    page.driver.switch_to.alert.accept()
    wait_until(lambda: not page.text(f"#open-{job.id}"))
    assert page.text("#welcome")


def test_the_packaged_example_is_the_chassis_line():
    assert files("taktline_service.server.web").joinpath("static/chassis.csv").read_bytes() == CHASSIS.read_bytes()


def test_a_saved_workbook_brings_its_plan_and_settings(page, server, client, tmp_path):
    line, result = plan_of(list("abcd"))
    options = SolveOptions(cycle_time=40, goal="OBJECTIVE_STATIONS", no_sharing=True, max_moves=1)
    write_result(tmp_path / "plan.xlsx", line, result, options=options)
    page.driver.get(server.http)
    page.upload(tmp_path / "plan.xlsx")
    page["#balance"].click()

    page.wait_for("#job-state", "Done")
    request = client.get_job(page.address, include_request=True).request
    request.options.ClearField("time_limit_seconds")
    assert (request.options, len(request.starting_plan.placements)) == (options, 4)
