from pathlib import Path

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from tests.support.servers import wait_until

EXAMPLES = Path(__file__).parents[3] / "examples"


def balanced(page, server, name, typed):
    page.driver.get(server.http)
    page.upload(EXAMPLES / name)
    for selector, text in typed.items():
        page.driver.execute_script("arguments[0].closest('details')?.setAttribute('open', '')", page[selector])
        if page[selector].tag_name == "select":
            Select(page[selector]).select_by_visible_text(text)
        else:
            page.type(selector, text)
    page.type("#time-limit", "0.5" + Keys.TAB)
    page.run("#balance")
    page.wait_for("#verdict", "Keeps every rule")


def drag(page, task, target):
    ActionChains(page.driver, duration=0).drag_and_drop(page.task(task), page[target]).perform()


def test_a_joint_task_moves_with_its_partner_and_only_tasks_can_be_locked(page, server):
    balanced(page, server, "bus.csv", {"#cycle-time": "60", "#crew": "4"})
    assert len(page.each("#plan .echo")) == 6
    page.driver.save_screenshot("/tmp/fp/bus.png")
    drag(page, "floor", '[data-station="3"][data-operator="1"]')
    page.wait_for("#verdict", "Breaks")
    assert "floor" in page.each('[data-station="3"][data-operator="2"] .echo', "echoed")
    page["#undo"].click()
    page.wait_for("#verdict", "Keeps every rule")

    page.task("floor").click()
    page.wait_for("#task-notes", "takes 2 operators · occupies cabin · with station 1, operator")
    page["#lock-station"].click()
    page["#reoptimise"].click()
    page.wait_for("body", "lock single tasks")
    page["#lock-station"].click()
    page["#lock-task"].click()
    page.run("#reoptimise")
    page.wait_for("#verdict", "Keeps every rule")
    assert page.each("#plan [data-task].locked", "task") == ["floor"]


def test_a_u_keeps_its_legs_through_a_drag_an_undo_and_a_reload(page, server):
    def way_out():
        return page.each("[data-leg=out] [data-task]", "task")

    balanced(page, server, "cell.csv", {"#cycle-time": "62", "#shape": "U", "#crossing": "1"})
    assert "pack" in (solved := way_out())
    page.driver.save_screenshot("/tmp/fp/cell.png")
    drag(page, "pack", '[data-station="1"][data-leg=in]')
    page.wait_for("#verdict", "Breaks")
    page["#undo"].click()
    page.wait_for("#verdict", "Keeps every rule")
    page.driver.refresh()
    wait_until(lambda: way_out() == solved)
    page.run("#reoptimise")
    page.wait_for("#verdict", "Keeps every rule")
    assert way_out() == solved
