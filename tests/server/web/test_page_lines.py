import taktline
from tests.support.servers import wait_until


def propose(page, note):
    page["#propose"].click()
    page.type("#line-name", "Türen 2")
    page.type("#revision-note", note)
    page["#send-proposal"].click()


def work_sheets(page, folder):
    page["#work-sheets"].click()
    [path] = wait_until(lambda: list(folder.glob("*work-sheets.html")))
    text = wait_until(lambda: path.read_text("utf-8"))
    path.unlink()
    return text


def test_a_plan_is_proposed_approved_edited_refused_and_gone_back_to(page, opened, client, tmp_path):
    propose(page, "First")
    page.wait_for("#job-name", "Türen 2, revision 1")
    assert page.text("#job-state") == "Draft"
    page["#history"].click()
    page.button("Approve…").click()
    page["#confirm-approval"].click()
    page.wait_for("#revision-1", "In force")
    page["#panel .close"].click()
    page.driver.refresh()
    page.wait_for("#job-state", "In force")
    assert "Türen 2, revision 1, approved on" in work_sheets(page, tmp_path)

    page.drag("b", 2)
    page.wait_for("#job-state", "Not saved")
    assert "approved" not in work_sheets(page, tmp_path)
    first = client.get_revision("Türen 2")
    first.request.line.tasks[3].times[0] = 31
    client.propose_revision("Türen 2", first.request, first.plan)
    propose(page, "Second")
    page.wait_for("#panel-problems", "30 → 31")
    page.button("Propose it after revision 2").click()
    page.wait_for("#job-name", "Türen 2, revision 3")
    assert not page.text("#unsaved")
    assert taktline.diff(client.get_revision("Türen 2"), client.get_revision("Türen 2", 3)).moved == ["b"]

    page["[aria-label='History of Türen 2']"].click()
    page.wait_for("#revision-3", "It cannot be approved")
    assert not page.each("#approve-3")
    page["#restore-1"].click()
    page.driver.switch_to.alert.accept()
    page.wait_for("#revision-4", "It goes back to revision 1")
    page["#compare-3"].click()
    assert "Türen 2, revision 3" in page.wait_for("#differences")
