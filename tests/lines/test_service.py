import asyncio
import time

import pytest
import sqlalchemy as sa

import taktline
from taktline.v1 import revisions_pb2 as messages
from taktline_service.lines import reading, tables, writing
from tests.support.shared_lines import replica, small_line


class Caller:
    """Makes each call from the fields of its request."""

    def __init__(self, database, name="anna"):
        self._lines, self._name = replica(database), name

    def __getattr__(self, method):
        def call(**fields):
            kind = getattr(messages, f"{method.title().replace('_', '')}Request")
            request = kind(**({} if method == "list_lines" else {"name": "L"}) | fields)
            answer = asyncio.run(getattr(self._lines, method)(self._name, request))
            return getattr(answer, "revision", answer)

        return call

    def propose(self, time=4, **fields):
        return self.propose_revision(**{"request": small_line(time)} | fields)

    def states(self):
        revisions = reversed(self.list_revisions().revisions)
        return [taktline.RevisionState.Name(each.state).removeprefix("REVISION_STATE_") for each in revisions]


@pytest.fixture
def anna(database):
    return Caller(database)


def reason_of(call, **fields):
    with pytest.raises(taktline.ServerError) as caught:
        call(**fields)
    return caught.value.reason


def test_a_revision_holds_its_author_its_note_and_figures_that_the_server_worked_out(anna):
    first = anna.propose(note="first\nbalance", locks=[{"task": "a"}])
    assert (first.number, first.author, first.note, first.station_count) == (1, "anna", "first\nbalance", 2)
    assert abs(first.create_time.seconds - time.time()) < 60
    assert first.evaluation.valid and first.locks[0].task == "a"
    assert anna.get_revision(number=1) == first
    flattered = taktline.Plan.FromString(first.plan.SerializeToString())
    flattered.smoothness, flattered.operator_count = 0, 1
    second = anna.propose_revision(request=first.request, plan=flattered, locks=first.locks)
    assert (second.plan, second.change_count) == (first.plan, 0)


def test_one_based_on_an_older_revision_is_refused_with_who_changed_what(database, anna):
    first = anna.propose()
    Caller(database, "ben").propose(3, base_number=1)
    for stale in ({"base_number": 1}, {"request": first.request, "plan": first.plan}, {"base_number": 0}):
        with pytest.raises(taktline.AbortedError, match=r"Revision 2, proposed by ben on .*: Task a: time: 4 → 3"):
            anna.propose(**stale)
    with pytest.raises(taktline.InvalidInputError, match="its latest is 2"):
        anna.propose(base_number=3)
    assert anna.propose(request=first.request, plan=first.plan, base_number=2).number == 3
    assert anna.propose(name="copy", request=first.request, plan=first.plan).request.line.based_on == "copy@1"


def test_the_highest_approved_revision_whose_date_has_come_is_in_force(anna, monkeypatch):
    for each in (1, 2, 3, 4):
        anna.propose(each)
    assert reason_of(anna.get_approved_revision) == "NO_REVISION_IN_FORCE"
    approval = anna.approve_revision(number=3, effective="2999-03-01T06:00+01:00").approval
    assert (approval.approver, approval.effective_time.ToJsonString()) == ("anna", "2999-03-01T05:00:00Z")
    assert reason_of(anna.get_approved_revision) == "NO_REVISION_IN_FORCE"
    assert reason_of(anna.approve_revision, number=2, effective="2999-04-01") == "REVISION_SUPERSEDED"
    anna.approve_revision(number=2)
    assert reason_of(anna.approve_revision, number=1, effective="2001-01-01") == "REVISION_SUPERSEDED"
    assert anna.states() == ["DRAFT", "IN_FORCE", "SCHEDULED", "DRAFT"]
    for clock, number in ((1, 2), (approval.effective_time.ToMicroseconds(), 3)):  # One replica's is far behind.
        monkeypatch.setattr(reading, "now", lambda clock=clock: clock)
        assert anna.get_approved_revision().number == anna.get_line().line.in_force_number == number
    assert anna.states() == ["DRAFT", "SUPERSEDED", "IN_FORCE", "DRAFT"]


def test_a_plan_that_breaks_a_rule_is_kept_as_a_draft_but_never_approved(anna):
    solved = anna.propose()
    solved.request.options.cycle_time = 8  # The plan itself still says 10.
    without_b = small_line()
    del without_b.starting_plan.placements[1]
    for broken in ({"time": 6}, {"request": solved.request, "plan": solved.plan, "name": "M"}, {"request": without_b}):
        draft = anna.propose(**broken)
        assert draft.evaluation.violations
        with pytest.raises(taktline.FailedPreconditionError, match="breaks a rule") as caught:
            anna.approve_revision(name=draft.name, number=draft.number)
        assert draft.evaluation.violations[0].message in str(caught.value)
    assert anna.states() == ["DRAFT"] * 3


def test_an_approval_never_changes_and_going_back_is_a_new_draft(database, anna):
    anna.propose()
    first = anna.approve_revision(number=1)
    assert anna.approve_revision(number=1) == first
    assert reason_of(anna.approve_revision, number=1, effective="2999-01-01") == "ALREADY_APPROVED"
    assert reason_of(Caller(database, "ben").approve_revision, number=1) == "ALREADY_APPROVED"
    anna.propose(3)
    anna.approve_revision(number=2)
    back = anna.restore_revision(number=1, note="too tight")
    assert (back.number, back.restored_number, back.changes[0]) == (3, 1, "Task a: time: 3 → 4")
    assert not taktline.diff(first, back).changes
    assert anna.states() == ["SUPERSEDED", "IN_FORCE", "DRAFT"]
    first.state = taktline.REVISION_STATE_SUPERSEDED
    assert anna.get_revision(number=1) == first


def test_replicas_that_race_make_one_revision_of_a_repeated_request_and_let_one_rival_win(database, anna):
    async def race(requests):
        calls = (
            replica(database).propose_revision("anna", messages.ProposeRevisionRequest(name="L", **each))
            for each in requests
        )
        return await asyncio.gather(*calls, return_exceptions=True)

    first, *others = asyncio.run(race([{"request": small_line(), "request_id": "key", "base_number": 0}] * 4))
    assert others == [first] * 3
    assert reason_of(anna.propose, time=3, request_id="key") == "REQUEST_ID_REUSED"
    outcomes = asyncio.run(race([{"request": small_line(each), "base_number": 1} for each in (1, 2, 3, 5)]))
    assert sorted(type(each).__name__ for each in outcomes) == ["AbortedError"] * 3 + ["ProposeRevisionResponse"]
    assert anna.get_line().line.latest_number == 2


def test_lists_are_paged_and_limits_are_kept(anna, monkeypatch):
    monkeypatch.setattr(writing, "MAX_LINES", 3)
    monkeypatch.setattr(writing, "MAX_REVISIONS", 3)
    for name in ("Türen 2", "L", "axle", "L", "L"):
        anna.propose(name=name)
    assert reason_of(anna.propose) == "TOO_MANY_REVISIONS"
    assert reason_of(anna.propose, name="M") == "TOO_MANY_LINES"
    assert reason_of(anna.propose, name="TÜREN 2") == "LINE_NAME_TAKEN"
    page = anna.list_lines(page_size=2)
    rest = anna.list_lines(page_token=page.next_page_token)
    assert [(each.name, each.latest_number) for each in (*page.lines, *rest.lines)] == [
        ("axle", 1),
        ("L", 3),
        ("Türen 2", 1),
    ]
    page = anna.list_revisions(page_size=2)
    rest = anna.list_revisions(page_token=page.next_page_token)
    assert [each.number for each in (*page.revisions, *rest.revisions)] == [3, 2, 1]
    assert not (rest.next_page_token or rest.revisions[0].HasField("request") or rest.revisions[0].plan.stations)
    assert reason_of(anna.list_revisions, name="M") == "LINE_NOT_FOUND"
    assert reason_of(anna.get_revision, number=4) == "REVISION_NOT_FOUND"


def test_bad_input_is_refused_by_its_field_and_stores_nothing(anna):
    unplanned, looped = small_line(), small_line()
    unplanned.ClearField("starting_plan")
    looped.line.tasks[0].predecessors.append("b")
    for call, fields, field in [
        *((anna.propose, {"name": name}, "name") for name in ("", "a/b", "..", "a,b", "*", "a ", "a\0", "x" * 101)),
        (anna.propose, {"note": "x" * 2001}, "note"),
        (anna.propose, {"base_number": -1}, "base_number"),
        (anna.propose, {"request": unplanned}, "plan"),
        (anna.propose, {"request": looped}, "request.line"),
        (anna.propose, {"locks": [{"task": "z"}]}, "locks"),
        *((anna.approve_revision, {"effective": date}, "effective") for date in ("1/3/27", "2027-02-30", "0001-01-01")),
        (anna.list_lines, {"page_token": "?"}, "page_token"),
        (anna.list_revisions, {"page_size": -1}, "page_size"),
    ]:
        with pytest.raises(taktline.InvalidInputError) as caught:
            call(**fields)
        assert caught.value.violations[0].field.startswith(field)
    assert not anna.list_lines().lines


def test_what_a_newer_release_stored_is_refused_and_not_shown_in_part(database, anna):
    with_overrun = small_line()
    with_overrun.line.overrun = 10
    revision = anna.propose(request=with_overrun)
    assert revision.features == ["overrun"]
    revision.features.append("made_up_term")
    with pytest.raises(taktline.InvalidInputError, match="does not know made_up_term"):
        taktline.export_revision_work_sheets(revision)
    with database.engine.begin() as connection:
        connection.execute(tables.revisions.update().values(features="made_up_term"))
    for call in (anna.get_revision, anna.approve_revision, anna.restore_revision):
        assert reason_of(call, number=1) == "UNSUPPORTED_FEATURE"
    assert anna.states() == ["DRAFT"]
    with database.engine.begin() as connection:
        connection.execute(sa.update(tables.SCHEMA.versions).values(version_num="99"))
    assert reason_of(anna.list_lines) == reason_of(Caller(database).list_lines) == "NEWER_FORMAT"
