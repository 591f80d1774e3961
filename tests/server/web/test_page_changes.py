from selenium.webdriver import Keys

DROP = """
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([arguments[0]], "new.csv"));
    dispatchEvent(new DragEvent("drop", {dataTransfer}));
"""


def test_an_export_dropped_on_a_plan_changes_its_tasks_and_compare_names_every_change(page, opened):
    page.wait_for("#job-state", "Done")
    page.lock_station(2)
    page.driver.execute_script(DROP, "task,time:EV,time:FV,predecessors\na,1,1,c\nc,1,1,a\n")
    page.wait_for("#panel-problems", "row")
    page.driver.execute_script(DROP, "task,time:EV,time:FV,predecessors\na,22,20,\nc,40,30,a\nd,30,30,c\ne,5,5,d\n")
    page.wait_for("#task-changes", "Tasks added: e. Tasks dropped: b. Tasks retimed: a.")
    page.run("#take-tasks")
    assert page.plan() == {"1": ["a"], "2": ["c"], "3": ["d", "e"]}
    changeover = page.wait_for("#changeover", "Goes: b (dropped)")
    assert "Changes: a (time on EV: 20 → 22)" in changeover
    assert "station 2" not in changeover
    page["#compare"].click()
    differences = page.wait_for("#differences", "Task a: time on EV 20 22")
    assert all(words in differences for words in ("Task b", "Place of task e", "Lock – station 2"))
    page.press(Keys.ESCAPE)
