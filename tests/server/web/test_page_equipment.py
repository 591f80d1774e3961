from selenium.webdriver import Keys

from tests.cli.test_equipment import LINE
from tests.support.servers import wait_until


def solved_on_page(page, server, path, table, typed):
    path.write_text(table)
    page.driver.get(server.http)
    page.upload(path)
    for selector, text in typed.items():
        page.driver.execute_script("arguments[0].closest('details')?.setAttribute('open', '')", page[selector])
        page.type(selector, text)
    page.type("#time-limit", "2" + Keys.ENTER)
    page.wait_for("#report")


def test_a_supervisor_marks_a_tool_as_failed_and_takes_a_temporary_plan(page, server, tmp_path):
    solved_on_page(page, server, tmp_path / "line.csv", LINE, {"#cycle-time": "60", "#stations": "3"})
    page["#failed-tool"].click()
    page.button("Failed at OP20").click()
    page.wait_for("dialog .lead", "none is missing")
    assert page.each("dialog .ways p") == ["1 move: 51.43 units an hour.", "2 moves: 55.38 units an hour."]
    page["dialog .take"].click()
    wait_until(lambda: page.place_of("wheel") == "1")
    page["#failed-tool"].click()
    page.wait_for("dialog .repaired", "Repaired at OP20")


def test_the_page_takes_other_mixes_and_shows_how_far_each_share_may_swing(page, server, tmp_path):
    table = "task,predecessors,time:EV,time:FV\na,,6,3\nb,a,6,3\n"
    typed = {"#cycle-time": "10", "#overrun": "25", "#other-demands": "EV=60, FV=40"}
    solved_on_page(page, server, tmp_path / "line.csv", table, typed)
    page["#share-ranges"].click()
    page.wait_for("dialog table", "0% to 66.6%")
    assert page.each("dialog tbody tr:first-child td") == ["EV", "0% to 66.6%", "", "station 1"]
