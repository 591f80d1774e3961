"""A revision's files. They show the plan as the server stored it, and say whether it is approved."""

import os
from pathlib import Path

from taktline._features import KNOWN, describe_lack
from taktline._revisions import evaluation_of, stamp
from taktline.files.atomic_write import refusal, save
from taktline.files.own.saved_request import embed_request, request_of
from taktline.report.page import plan_page, work_sheets_page
from taktline.report.plan_workbook import plan_workbook
from taktline.report.view import PlanView
from taktline.report.writing import check_output, check_work_sheets, export
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.revisions_pb2 import Revision


def export_revision(revision: Revision, ending: str) -> bytes:
    """As `export`. The report and the workbook name the revision, and its approver or that it is a draft."""
    line, evaluation = revision.request.line, _whole(revision)
    request = request_of(line, evaluation, revision.request.options)
    match ending.lower():
        case ".html":
            return embed_request(plan_page(line, evaluation, stamp(revision)), request).encode()
        case ".xlsx":
            return plan_workbook(PlanView(line, evaluation, stamp(revision)), request, evaluation)
    return export(line, evaluation, ending)


def export_revision_work_sheets(revision: Revision) -> bytes:
    """As `export_work_sheets`. Each sheet names the revision, and its approver or that it is a draft."""
    return work_sheets_page(revision.request.line, _whole(revision), stamp(revision)).encode()


def write_revision(path: str | os.PathLike[str], revision: Revision, *, work_sheets: bool = False) -> None:
    """Writes a revision as `write_evaluation` does a checked plan, or else its work sheets (.html)."""
    path = Path(path)
    (check_work_sheets if work_sheets else check_output)(path)
    save(path, export_revision_work_sheets(revision) if work_sheets else export_revision(revision, path.suffix))


def _whole(revision: Revision) -> Evaluation:
    if not revision.HasField("request"):
        raise refusal("a revision from a list", "it has no contents; fetch it with get_revision")
    if unknown := [name for name in revision.features if name not in KNOWN]:
        raise refusal(f"revision {revision.number}", describe_lack("this program's Taktline", unknown))
    return evaluation_of(revision)
