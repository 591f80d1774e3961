"""What would save a station, as sentences, tables, a report, a workbook or CSV."""

from taktline.report.answer_files import export_tables, plans_csv
from taktline.report.tables import Cell, Table, plan_table, with_unit
from taktline.report.wording import line_conditions, listing
from taktline.v1 import saving_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline.v1.saving_pb2 import Saving, StationSavings

_TITLES = {
    api.SAVING_KIND_REBALANCE: "Rebalanced",
    api.SAVING_KIND_CYCLE_TIME: "Cycle time changed",
    api.SAVING_KIND_DROP_RULE: "Rule dropped",
    api.SAVING_KIND_SHORTEN_TASKS: "Tasks shortened",
}


def describe_savings(line: Line, savings: StationSavings) -> list[str]:
    """Where the line stands, then each way to save a station."""
    sentences = [savings.message or "Nothing was found.", *(saving.message for saving in savings.savings)]
    if len(found(savings)) > 1:
        sentences.append("Each change that was found is enough alone, and has a checked plan.")
    if conditions := line_conditions(line, no_sharing=savings.no_sharing):
        sentences.append(f"Apart from the change itself, plans and proofs hold {listing(conditions)}.")
    return sentences + ["The search was stopped before its end."] * savings.interrupted


def found(savings: StationSavings) -> list[Saving]:
    return [saving for saving in savings.savings if saving.HasField("plan")]


def saving_tables(line: Line, savings: StationSavings) -> list[Table]:
    """The cuts, and who does what in each plan."""
    cuts: list[list[Cell]] = [
        [cut.task, cut.model, cut.from_time, cut.to_time] for saving in savings.savings for cut in saving.cuts
    ]
    tables = [Table("Cuts", ["Task", "Model", with_unit("Now", line), with_unit("Needed", line)], cuts)] * bool(cuts)
    return tables + [plan_table(line, saving.plan, _title(saving)) for saving in found(savings)]


def export_savings(line: Line, savings: StationSavings, ending: str) -> bytes:
    """For ".csv", ".html" or ".xlsx"."""
    if ending == ".csv":
        return plans_csv("saving", [(_title(saving), saving.plan) for saving in found(savings)])
    tables = saving_tables(line, savings)
    return export_tables(line, "Saving a station", describe_savings(line, savings), tables, ending, good=bool(tables))


def _title(saving: Saving) -> str:
    return _TITLES.get(saving.kind, f"Change {saving.kind}")
