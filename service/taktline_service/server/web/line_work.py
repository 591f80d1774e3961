"""What a file worker does to export a revision."""

from taktline.report.revision_files import export_revision, export_revision_work_sheets
from taktline.v1.revisions_pb2 import Revision
from taktline_service.server.web.file_work import WORK_SHEETS_ENDING


def revision_file(stored: bytes, ending: str) -> bytes:
    revision = Revision.FromString(stored)
    return export_revision_work_sheets(revision) if ending == WORK_SHEETS_ENDING else export_revision(revision, ending)
