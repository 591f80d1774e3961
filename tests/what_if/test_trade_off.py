"""The front of moves against stations or the cycle time: its points, its proofs, and each way to ask for it."""

import asyncio
import io
import random

import openpyxl
import pytest
from google.protobuf.json_format import MessageToDict

import taktline
from benchmarks.stress.trade_off import find_front, front_faults
from taktline.report.renumbering import describe_renumbering
from taktline.report.trade_off_table import describe_trade_off
from taktline.report.wording import describe_result
from taktline.v1.line_pb2 import Line
from taktline_service.problem.reading import search_of
from taktline_service.solver import solve
from taktline_service.what_if.trade_off import TradeOff
from tests.support.random_lines import random_line, random_rules, random_starting_plan
from tests.support.random_terms import add_some_terms
from tests.support.solving import solved
from tests.support.web import Http


def chain(*times):
    names = "abcdefgh"[: len(times)]
    tasks = [{"id": names[at], "times": [time], "predecessors": names[:at][-1:]} for at, time in enumerate(times)]
    return taktline.Line(time_unit="s", tasks=tasks)


def placed(*stations):
    return taktline.Assignment(
        placements=[{"task": t, "station": at} for t, at in zip("abcdefgh", stations, strict=False)]
    )


LINE, TODAY = chain(4, 4, 4, 4, 4, 4), placed(1, 1, 1, 1, 2, 3)


def figures(front):
    return [(point.moves, point.value) for point in front.points]


def test_tiny_fronts_are_complete_and_equal_those_of_brute_force():
    sizes = set()
    for seed in range(6, 20):
        rng = random.Random(seed)
        line = random_line(rng, rng.randint(4, 6))
        line.rules.extend(random_rules(rng, line, seed % 3 == 0))
        if seed % 5 == 0:
            add_some_terms(rng, line)
        options = {"seed": seed, "threads": 1, "stations": 3 if seed % 2 else None, "renumber_stations": seed % 4 < 2}
        request = taktline.TradeOffRequest(line=line, options=options, starting_plan=random_starting_plan(rng, line))
        if front := find_front(request):
            assert front.complete, seed
            assert list(front_faults(search_of(request), front, is_tiny=True)) == [], seed
            sizes.add(len(front.points))
    assert max(sizes) >= 3


def test_a_stopped_trade_off_keeps_its_points_and_claims_no_more():
    trade_off = TradeOff(taktline.TradeOffRequest(line=LINE, starting_plan=TODAY))
    for done, step in enumerate(trade_off.steps()):
        trade_off.record(taktline.Result(stop_reason=taktline.STOP_REASON_CANCELLED) if done else solve(step.request))
    front = trade_off.result()
    assert (figures(front), front.complete, front.stop_reason) == ([(0, 16)], False, taktline.STOP_REASON_CANCELLED)
    assert "since the search was stopped" in describe_trade_off(LINE, front)[1]


def test_a_server_streams_the_front_and_it_is_written_in_every_format(client):
    points = []
    front = client.trade_off(LINE, starting_plan=TODAY, on_point=points.append)
    assert describe_trade_off(LINE, front) == [
        "No moves: 16 s; 1 move: 12 s; 3 moves: 8 s.",
        "Proven: the front is complete. No plan beats a point, and no point is missing.",
        "Proofs and bounds hold among plans with at most 3 stations.",
    ]
    assert {(point.moves, point.value) for point in points} >= set(figures(front))
    assert taktline.export(LINE, front, ".csv").decode("utf-8-sig").splitlines()[2] == "1,12,3,3,1,12,yes"
    assert b"<svg" in taktline.export(LINE, front, ".html")
    book = openpyxl.load_workbook(io.BytesIO(taktline.export(LINE, front, ".xlsx")))
    assert book["Moves by point"].max_row == 1 + 1 + 3


def test_the_asyncio_client_weighs_moves_against_stations(server):
    async def ask():
        async with taktline.AsyncClient(server.address) as other:
            return await other.trade_off(LINE, starting_plan=TODAY, cycle_time=12, renumber_stations=True)

    assert figures(asyncio.run(ask())) == [(1, 3), (2, 2)]


def test_the_front_is_served_over_http(server):
    request = MessageToDict(taktline.TradeOffRequest(line=LINE, starting_plan=TODAY))
    front = Http(server)("POST /v1/trade-off", request).json["result"]
    assert [point["value"] for point in front["points"]] == [16, 12, 8]


def test_a_cap_that_leaves_no_plan_is_named(client):
    front = client.trade_off(LINE, starting_plan=TODAY, cycle_time=8, stations=2)
    assert (front.complete, figures(front), list(front.conflict.rule_indexes)) == (True, [], [])
    assert "at least 3 stations" in describe_trade_off(LINE, front)[0]


def test_a_trade_off_without_todays_plan_is_refused_with_its_other_faults(client):
    with pytest.raises(taktline.InvalidInputError) as refusal:
        client.trade_off(LINE, stations=0)
    assert [fault.field for fault in refusal.value.violations] == ["starting_plan", "options.stations"]


def test_a_result_says_where_a_station_is_inserted():
    line, today = (
        chain(8, 8, 8),
        taktline.Assignment(placements=[{"task": "a", "station": 1}, {"task": "c", "station": 2}]),
    )
    result = solved(line, today, cycle_time=8, renumber_stations=True)
    assert describe_result(line, result)[1].startswith("New station between 1 and 2, as station 2.")


@pytest.mark.parametrize(
    ("inserted", "removed", "words"),
    [
        ([1], [], "New station at the start of the line, as station 1."),
        ([3, 4], [], "2 new stations at the end of the line, as stations 3 to 4."),
        ([2], [1], "New station between 2 and 3, as station 2. Today's station 1 is removed."),
        ([], [], "No station is inserted or removed."),
    ],
)
def test_inserted_and_removed_stations_are_named_by_todays_numbers(inserted, removed, words):
    result = taktline.Result(plan={"stations": [{}] * 4}, renumbering={"inserted": inserted, "removed": removed})
    assert describe_renumbering(Line(), result)[0].startswith(words)


def nothing_after(seconds, setting_out=0):
    return taktline.Result(history=[{"elapsed_seconds": setting_out}, {"elapsed_seconds": seconds}])


def test_searches_that_run_over_are_charged_to_the_time_limit():
    trade_off = TradeOff(taktline.TradeOffRequest(line=LINE, starting_plan=TODAY, options={"time_limit_seconds": 6}))
    assert [trade_off.record(nothing_after(3)) for _ in trade_off.steps()] == [None, None]
    assert trade_off.result().stop_reason == taktline.STOP_REASON_TIME_LIMIT


def test_a_search_gets_more_time_than_setting_out_takes():
    trade_off = TradeOff(taktline.TradeOffRequest(line=LINE, starting_plan=TODAY, options={"time_limit_seconds": 30}))
    limits = []
    for step in trade_off.steps():
        limits.append(step.request.options.time_limit_seconds)
        trade_off.record(nothing_after(limits[-1], setting_out=2))
    assert min(limits[2:]) >= 6


def test_a_point_found_at_a_loose_cycle_time_is_tightened_even_with_no_time_left():
    trade_off = TradeOff(taktline.TradeOffRequest(line=LINE, starting_plan=TODAY, options={"time_limit_seconds": 30}))
    found = False
    for step in trade_off.steps():
        if not (found or step.request.options.HasField("cycle_time")):
            trade_off.record(nothing_after(0))
            continue
        result = solve(step.request, resume_from=step.resume_from)
        result.history[-1].elapsed_seconds, found = 30, True
        trade_off.record(result)
    assert figures(trade_off.result()) == [(0, 16)]


def test_a_first_search_for_few_moves_does_not_start_from_a_rebuilt_plan():
    line, today = chain(4, 4, 4, 4), placed(2, 2, 2, 2)
    trade_off = TradeOff(taktline.TradeOffRequest(line=line, starting_plan=today, options={"stations": 4}))
    for step in trade_off.steps():
        if step.request.options.HasField("cycle_time"):
            break
        trade_off.record(solve(step.request))
    assert (figures(trade_off.result()), step.request.options.cycle_time) == ([(0, 16), (3, 4)], 8)
    assert step.resume_from is None
