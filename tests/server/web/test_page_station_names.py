from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

TODAY = "task,predecessors,time,current station\na,,9,OP10\nb,a,6,OP20\nc,b,6,OP20\nd,c,9,OP30\n"


def test_the_page_reads_shows_and_takes_the_names_of_stations(page, server, tmp_path):
    (tmp_path / "line.csv").write_text(TODAY)
    page.driver.get(server.http)
    page.upload(tmp_path / "line.csv")
    page.wait_for("#notes", "taken as names")
    Select(page["#preview-stations"]).select_by_value("numbers")
    page.wait_for("#notes", "leaves 27 of 30 empty")
    Select(page["#preview-stations"]).select_by_value("")
    page.wait_for("#notes", "taken as names")
    page.type("#cycle-time", "10")
    page["#renumber"].click()
    page.run("#balance")
    new = page.text("#renumbering").removeprefix("New station: ").removesuffix(".")
    assert new in ("OP10+1", "OP20+1") and page.text("#moves").endswith(f"station OP20 → {new}")
    names = sorted(["OP10", "OP20", "OP30", new])
    assert page.each("#plan .station-head span") == [*(f"Station {name}" for name in names), "New"]

    page["#save"].click()
    assert "started from is" in page.text("#no-start")
    page.press(Keys.ESCAPE)

    page["#edit-rules"].click()
    page.type("#new-rule [name=task]", "d")
    page.type("#new-rule [name=station]", "OP99" + Keys.ENTER)
    page.wait_for("#panel-problems", "no station “OP99”")
    for station in ("OP10", "op30+1"):
        page.type("#new-rule [name=station]", station + Keys.ENTER)
        page.wait_for("#rule-list", f"Task d is pinned to station {station.upper()}")
    assert len(page.each("#rule-list li")) == 1
    page.press(Keys.ESCAPE)
    page.wait_for("#violations", "pinned to station OP30+1, but is at station OP30")
