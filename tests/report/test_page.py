import re
from html.parser import HTMLParser

from taktline import Conflict, Result
from taktline.report.lettering import visible
from taktline.report.wording import describe_result
from taktline.report.writing import export
from tests.support.plans import AWKWARD_TEXTS, chassis, plan_of
from tests.support.solving import solved


class Page(HTMLParser):
    def __init__(self, line, outcome):
        super().__init__()
        self.html = export(line, outcome, ".html").decode()
        self.tags, self.texts, self.rows = [], [], []
        self.feed(self.html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        if data.strip():
            self.texts.append((self.tags[-1], data))
            if self.tags[-1] in ("td", "bdi") and self.rows:
                self.rows[-1].append(data)

    def of(self, tag):
        return [text for holder, text in self.texts if holder == tag]


def test_the_report_leads_with_the_commands_answer_and_has_a_sheet_per_operator():
    line, result = chassis()
    page = Page(line, result)

    assert page.of("h1") == describe_result(line, result)[:1]
    assert page.of("h2") == [
        *("Who does what", "Figures and proofs", "Loads", "Schedule"),
        *("Work sheets", "Precedence", "Search"),
    ]
    assert page.tags.count("article") == result.operator_count


def test_the_report_fetches_nothing():
    assert set(re.findall(r'(?:href|src)="([^#].*?)"|url\(|@import', Page(*chassis()).html)) == {"data:,"}


def test_users_text_is_shown_and_never_becomes_markup():
    line, result = plan_of(AWKWARD_TEXTS, models=AWKWARD_TEXTS[:2])
    line.name = line.time_unit = line.tasks[0].name = "</title></style><script>alert(1)</script>"
    page = Page(line, result)

    assert not {"script", "img", "r"} & set(page.tags)
    assert {line.name, *map(visible, AWKWARD_TEXTS)} <= {*page.of("bdi"), *page.of("b")}


def test_a_rebalanced_line_shows_its_moves_rules_and_figures_before_and_after(rebalanced):
    rows = Page(*rebalanced).rows

    assert ["Broken rules", "1", "0"] in rows
    assert ["d", "station 1 right", "station 2 right"] in rows or ["d", "station 1 right", "station 2 left"] in rows
    assert ["task d is pinned to station 2", "kept"] in rows


def test_the_cycle_time_shows_its_proof_or_its_bound():
    line = plan_of(list("abcd"))[0]
    result = solved(line, stations=2, generations=3)
    assert "proven the shortest among plans with at most 2 stations" in Page(line, result).of("dd")

    del result.proven[:]
    result.cycle_time_lower_bound = 7.5
    assert [text for text in Page(line, result).of("dd") if "bound" in text or "proven" in text] == [
        "lower bound 7.5 among plans with at most 2 stations"
    ]


def test_a_conflict_is_told_from_running_out_of_time(rebalanced):
    line = rebalanced[0]
    conflict = Page(line, Result(status="STATUS_INFEASIBLE", conflict=Conflict(message="d is stuck", rule_indexes=[0])))
    late = Page(line, Result(status="STATUS_NO_PLAN_FOUND", stop_reason="STOP_REASON_TIME_LIMIT"))

    assert conflict.of("h1") == ["No plan exists: d is stuck."]
    assert ["task d is pinned to station 2", "in the conflict"] in conflict.rows
    assert late.of("h1") == ["No plan was found, though one may exist."]
    assert "svg" not in conflict.tags + late.tags


def test_a_checked_plan_lists_every_broken_rule(broken):
    page = Page(*broken)

    assert {found.message for found in broken[1].violations} <= set(page.of("bdi"))
    assert ["task a is pinned to station 2", "broken"] in page.rows


def test_a_sweep_shows_both_kinds_of_line_side_by_side(swept):
    page = Page(*swept)

    assert page.of("h1") == ["From 2 stations at 6 to 1 station at 12."]
    assert ["5", "no plan exists", "no plan exists"] in page.rows
    assert [(row[0], row[1], row[8], row[15]) for row in page.rows if len(row) == 16] == [
        ("6", "4", "2", "2"),
        ("12", "2", "1", "1"),
    ]


def test_a_long_line_names_every_task_but_draws_only_the_bottlenecks_surroundings():
    line, result = plan_of([f"t{number}" for number in range(760)], models="ABCDEFGH")
    for task in line.tasks:
        task.name = f"Fit part {task.id}"
    page = Page(line, result)

    assert all(f"<b>{task.id}</b> {task.name}<" in page.html for task in line.tasks)
    assert page.tags.count("svg") == 1 + 2 * 8
    station = int(re.search(r'id="bottleneck"><td>(\d+)', page.html)[1])
    assert f"only stations {max(1, station - 3)} to {station + 3}," in page.html
    assert "article" not in page.tags


def test_the_search_comes_last_and_only_there():
    html = Page(*chassis()).html

    assert html.index("seed ") > html.index('id="search"') > html.index('id="precedence"')
