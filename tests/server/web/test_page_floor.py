from pathlib import Path

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import taktline
from taktline.v1.plan_pb2 import LEG_OUT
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


def saved(page, folder, name):
    """The placements of the scenario's plan, as downloaded after a reload."""
    page["#save"].click()
    page.type("#scenario-name", name + Keys.ENTER)
    page.wait_for("#job-state", "Saved")
    page.driver.refresh()
    page.wait_for("#verdict", "Keeps every rule")
    page["#plan-csv"].click()
    wait_until((path := folder / f"{name}-plan.csv").exists)
    return taktline.read_plan(path).placements


def drag(page, task, target):
    ActionChains(page.driver, duration=0).drag_and_drop(page.task(task), page[target]).perform()


def test_a_joint_task_moves_with_its_partner_and_only_tasks_can_be_locked(page, server, tmp_path):
    balanced(page, server, "bus.csv", {"#cycle-time": "60", "#crew": "4"})
    assert len(page.each("#plan .echo")) == 6
    assert all(words in page.wait_for("#schedule", "cabin") for words in ("Machine runs", "Space blocked"))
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
    assert sum(len(each.joint_placements) for each in saved(page, tmp_path, "Bus")) == 6


def test_a_u_keeps_its_legs_through_a_drag_an_undo_a_reload_and_a_scenario(page, server, tmp_path):
    def way_out():
        return page.each("[data-leg=out] [data-task]", "task")

    balanced(page, server, "cell.csv", {"#cycle-time": "62", "#shape": "U", "#crossing": "1"})
    solved = way_out()
    assert "pack" in solved
    page.wait_for("#schedule", "An operator's loop")
    page.task("pack").send_keys(Keys.SPACE)
    wait_until(lambda: page.each('[data-station="1"][data-leg=out].fits'))
    assert page.each('[data-station="1"][data-leg=in].barred')
    page.press(Keys.ESCAPE)
    drag(page, "pack", '[data-station="1"][data-leg=in]')
    page.wait_for("#verdict", "Breaks")
    page.wait_for("#schedule", "breaks a rule")
    page["#undo"].click()
    page.wait_for("#verdict", "Keeps every rule")
    page.driver.refresh()
    wait_until(lambda: way_out() == solved)
    page.lock_station(1)
    page.run("#reoptimise")
    page.wait_for("#verdict", "Keeps every rule")
    assert way_out() == solved
    assert {each.task for each in saved(page, tmp_path, "Cell") if each.leg == LEG_OUT} == set(solved)


def test_a_team_of_another_size_is_found_saved_and_taken(page, server, tmp_path):
    balanced(page, server, "cell.csv", {"#cycle-time": "62", "#shape": "U"})
    page["#team-sizes"].click()
    page.type("#teams-from", "1")
    page.type("#teams-to", "1" + Keys.ENTER)
    wait_until(lambda: page.text("#teams-workbook") and len(page.each("#panel .length")) == 1)
    assert page.each("#panel .length")[0] == "128 units a shift"
    page["#teams-workbook"].click()
    wait_until((path := tmp_path / "team-sizes.xlsx").exists)
    assert taktline.read_line(path).shape == taktline.SHAPE_U

    page["#panel .take"].click()
    page.wait_for("#answer", "1 station and 1 operator at a cycle time of 224 s")
    page.wait_for("#verdict", "Keeps every rule")
    page.wait_for("#schedule", "224 of 224")
