from selenium.webdriver import ActionChains, Keys

from tests.support.servers import wait_until
from tests.support.small_team import PLAN, SKILLS, TASKS, team


def names(page, expected):
    wait_until(lambda: page.each("#plan [data-person]") == expected, 30)


def test_a_matrix_of_levels_is_asked_about_and_someone_is_ticked_absent_before_the_search(page, server, tmp_path):
    (tmp_path / "line.csv").write_text(TASKS)
    (tmp_path / "skills.csv").write_text(SKILLS.replace("x", "U"))
    page.driver.get(server.http)
    page.upload(tmp_path / "line.csv")
    page["#people"].send_keys(str(tmp_path / "skills.csv"))
    assert "--" not in page.wait_for("#read-problems", "not clear what U stands for")
    page.type("#levels", "U=100" + Keys.ENTER)
    page.wait_for("#people-list", "4 present")
    page["#absent-1"].click()
    page.type("#cycle-time", "12")
    page.run("#balance")
    names(page, ["Ann", "Cy"])


def test_each_change_of_people_has_its_verdict_and_a_choice_can_be_taken(page, server, client):
    page.open(server, client.create_job(team(), cycle_time=12, stations=3, starting_plan=PLAN, goal="stations"))
    names(page, ["Ann", "Bo", "Cy"])

    page["#absent-0"].click()
    names(page, ["Di", "Bo", "Cy"])
    page.wait_for("#verdict", "Keeps every rule")
    page["#undo"].click()
    names(page, ["Ann", "Bo", "Cy"])

    ActionChains(page.driver, duration=0).drag_and_drop(page["#plan [data-person=Ann]"], page.operator(2)).perform()
    names(page, ["Bo", "Ann", "Cy"])
    page.wait_for("#beside", "Ann at station 2 cannot do task d")
    page["#undo"].click()

    page.type("#pace-0", "90" + Keys.ENTER)  # or Ann could take c, in as few moves
    page.type("#pace-1", "50" + Keys.ENTER)
    page.wait_for("#verdict", "Breaks 1 rule")
    page["#staff"].click()
    page.wait_for("#panel-body", "Run at 16 (+33.3%) and move no task: 1800 units")
    page.button("Take this plan").click()
    page.wait_for("#verdict", "Keeps every rule")
    assert page.plan()["3"] == ["d", "e", "f"]

    page["#train"].click()
    page.wait_for("#panel-body", "that covers the absence of Cy")
