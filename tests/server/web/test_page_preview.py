import openpyxl
from selenium.webdriver.support.select import Select

import taktline
from tests.support.servers import wait_until

TITLES = ["Task", "Name", "Time", "Duration", "Predecessors"]
TASKS = [[1, "Frame", 10, 11, None], [2, "Axle", 20, 23, 1], [3, "Trial fit", 5, 7, 1], [4, "Scan", 8, 9, 2]]


def export(path, titles, tasks):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in {"Hall 1": tasks[:2], "Hall 2": tasks}.items():
        sheet = book.create_sheet(name)
        for row in (["Week 51"], [], titles, *rows):
            sheet.append(row)
    book.save(path)
    return path


def test_drop_downs_settle_a_refused_table_and_the_mapping_serves_the_next_export(page, server, tmp_path):
    page.driver.get(server.http)
    page.upload(export(tmp_path / "week51.xlsx", TITLES, TASKS))
    assert "several sheets" in page.text("#read-problems") and "Trial fit" in page.text("#preview")
    Select(page["#preview-sheet"]).select_by_value("Hall 2")
    page.wait_for("#read-problems", "Duration")
    Select(page["#column-D"]).select_by_value("time")
    page.wait_for("#notes", "Total work: 50.")
    page["#save-mapping"].click()
    wait_until((saved := tmp_path / "week51-mapping.json").exists)
    page["#row-6"].click()
    page.wait_for("#notes", "Total work: 43.")
    Select(page["#preview-last"]).select_by_value("5")
    page.wait_for("#notes", "Total work: 34.")

    page.upload(export(tmp_path / "week52.xlsx", TITLES, [*TASKS, [5, "Label", 2, 3, 4]]))
    page["#mapping"].send_keys(str(saved))
    page.wait_for("#notes", "Total work: 53.")
    page.upload(export(tmp_path / "week53.xlsx", [*TITLES[:3], "Planned", TITLES[4]], TASKS))
    assert "no longer match" in page.text("#read-problems")


def test_a_list_with_no_precedence_is_kept_freed_or_given_its_arcs(page, server, tmp_path):
    (tmp_path / "tasks.txt").write_text("task  time\n1     10\n2     20\n3     5\n4     8\n")
    (tmp_path / "arcs.dot").write_text("digraph { 1 -> {2 3} -> 4 }")
    page.driver.get(server.http)
    page.upload(tmp_path / "tasks.txt")
    page.wait_for("#notes", "Arcs: 3.")
    page["#arcs"].send_keys(str(tmp_path / "arcs.dot"))
    page.wait_for("#notes", "Arcs: 4.")
    page["#drop-arcs"].click()
    page.wait_for("#notes", "Arcs: 3.")
    Select(page["#preview-order"]).select_by_value("free")
    page.wait_for("#notes", "Arcs: 0.")


def test_a_guess_stands_at_the_head_until_a_button_settles_it_and_unused_cells_are_listed(page, server, tmp_path):
    (tmp_path / "shirt.csv").write_text("Keep a and b together\nTask,SAM\na,0.5\nb,0.8\nc,0.6\n")
    page.driver.get(server.http)
    page.upload(tmp_path / "shirt.csv")
    assert "read as minutes" in page.text("#guesses") and "Keep a and b together" in page.text("#unused")
    page.button("Take the times as seconds").click()
    wait_until(lambda: "minutes" not in page.text("#guesses"))
    assert page.each("#time-unit", "value") == ["s"] and "--" not in page.text("#reading")

    page.type("#cycle-time", "1,2")
    page.run("#balance")
    assert "cycle time of 1.2 s" in page.text("#answer") and "order of its rows" in page.text(".guess")
    assert "--" not in page.text("#job") and "order of its rows" not in page.text("#proofs")
    page.button("That is right").click()
    assert not page.text(".guess")


def test_times_that_make_sense_only_as_minutes_are_questioned_beside_the_plan(page, server, client):
    line = taktline.Line(tasks=[{"id": task, "times": [0.6]} for task in "abc"])
    page.open(server, client.create_job(line, takt=taktline.Takt(units_per_day=450, working_minutes=450)))
    assert "may be minutes" in page.text(".guess") and "--" not in page.text("#job")
    page.button("Take the times as minutes").click()
    page.wait_for("#answer", "cycle time of 1 min")
    assert not page.text(".guess")
