import json
from urllib.parse import urlencode

from selenium.webdriver import Keys

import taktline
from tests.support.servers import wait_until
from tests.support.web import Http

TABLE = """task,predecessors,time:EV,time:FV,zone,uses:area,needs,std_dev
a,,30,20,front,2,lift,1
b,a,25,20,rear,2,,1
c,b,100,90,rear,1,,0
"""


def test_the_form_sets_every_term_and_a_saved_report_fills_it_in_again(page, server, client, tmp_path):
    files = {"line.csv": TABLE, "walks.csv": "from,to,time\nfront,rear,3\n", "set-ups.csv": "from,to,time\na,b,2\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    page.driver.get(server.http)
    page.upload(tmp_path / "line.csv")
    assert "without a service level" in page.text("#notes")
    page["#walking"].send_keys(str(tmp_path / "walks.csv"))
    page["#set-ups"].send_keys(str(tmp_path / "set-ups.csv"))
    page["#takt summary"].click()
    typed = {"#overrun": "10", "#service-level": "95", "[name=area]": "3", "[name=lift]": "1", "[name=EV]": "100"}
    typed |= {"[name=FV]": "300", "#working-time": "450", "#availability": "92"}
    for selector, text in typed.items():
        page.type(selector, text)
    page["#units-from-demand"].click()
    page["#parallel"].click()
    wait_until(lambda: "no effect" not in page.text("#notes"))
    page.type("#time-limit", "1" + Keys.ENTER)

    page.wait_for("#proofs", "450 min × 92% ÷ 400 units = 62.1 s")
    page.wait_for("#report")

    def asked():
        return client.get_job(page.address, include_request=True).request

    first = asked()
    terms = {"overrun": 10, "service_level": 95, "parallel": True, "limits": {"area": 3}, "tools": {"lift": 1}}
    terms |= {"walking": tmp_path / "walks.csv", "set_ups": tmp_path / "set-ups.csv", "demand": {"EV": 100, "FV": 300}}
    assert first.line == taktline.read_line(tmp_path / "line.csv", **terms)

    page["#report"].click()
    wait_until((tmp_path / "line-plan.html").exists)
    page.upload(tmp_path / "line-plan.html")
    assert {selector: page[selector].get_property("value") for selector in typed} == typed
    page["#service-level"].clear()
    page["[name=area]"].clear()
    page["#balance"].click()
    page.wait_for("#proofs", "62.1 s")
    second = asked()
    assert not second.line.HasField("service_level") and second.line.rules == first.line.rules[1:]
    assert (second.line.walks, second.options.takt) == (first.line.walks, first.options.takt)

    page.wait_for("#report")
    page.type("[name=EV]", "160" + Keys.TAB)
    page.wait_for("#answer", "at a cycle time of 54")
    assert page["#units"].get_property("value") == "460"

    page["#launch-order"].click()
    page.wait_for("#panel-body", "460 units with")
    page.type("#launch-units", "12" + Keys.ENTER)
    page.wait_for("#panel-body", "12 units with")


def test_further_files_must_be_in_the_body(server):
    options = json.dumps({"files": {"walking": {"name": "walks.csv", "size": 1000}}})
    response = Http(server)(f"POST /page/read?{urlencode({'options': options})}", TABLE)
    assert response.status == 400 and "larger than the body" in response.json["message"]
