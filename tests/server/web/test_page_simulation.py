from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

import taktline
from tests.support.servers import wait_until


def open_line(page, server, client):
    tasks = [
        {"id": "base", "times": [50]},
        {"id": "towbar", "times": [20], "take_rate": 5, "predecessors": ["base"]},
        {"id": "test", "times": [55], "predecessors": ["towbar"]},
    ]
    rules = [{"together": {"tasks": ["base", "towbar"]}}]
    line = taktline.Line(tasks=tasks, rules=rules, overrun=25, costs={"operator": 60_000})
    page.open(server, client.create_job(line, cycle_time=60, seed=1, goal="operators"))


def test_a_plan_is_simulated_with_a_downtime_file_and_buffers(page, server, client, tmp_path):
    open_line(page, server, client)
    page["#simulate"].click()
    page.wait_for("#panel-body", "units a shift on average")

    (tmp_path / "down.csv").write_text("station,MTBF (min),MTTR (min)\n2,20,2\n")
    page["#simulate-downtime"].send_keys(str(tmp_path / "down.csv"))
    page.wait_for("#panel-body", "An hour less of downtime at station 2")

    Select(page["#simulate-flow"]).select_by_visible_text("unpaced")
    page.type("#simulate-units", "400")
    page.type("#simulate-placeBuffers", "2" + Keys.ENTER)
    page.wait_for("#panel-body", "2 after 1")
    assert "the demand of 400" in page.text("#panel-body") and "It costs 120,000 a year" in page.text("#panel-body")
    assert len(page.each("#panel-body svg")) == 3
    page["#simulation-report"].click()
    wait_until(lambda: (path := tmp_path / "simulation.html").exists() and "2 after 1" in path.read_text())


def test_the_launch_order_leads_with_the_take_rates_and_takes_orders(page, server, client, tmp_path):
    open_line(page, server, client)
    page["#launch-order"].click()
    page.wait_for("#panel-body", "With every option on every unit, it would be 985")
    (tmp_path / "day.csv").write_text("order,options\nA,towbar\nB,towbar\nC,\nD,\n")
    page["#launch-orders"].send_keys(str(tmp_path / "day.csv"))
    page.wait_for("#panel-body", "4 units with no overload")
    assert page.each(".order bdi").count("default+towbar") == 2


def test_compare_gives_the_costs_that_are_typed(page, server, client):
    open_line(page, server, client)
    page.type("#cost-station", "1000" + Keys.TAB)
    page["#compare"].click()
    page.wait_for("#differences", "122,000")
