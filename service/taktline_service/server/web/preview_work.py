"""What a file worker does for the page's preview of a table."""

import json

from taktline.files import ReadOptions, Upload
from taktline.files.detection.roles import ROLES
from taktline.files.preview import preview_table

_SINGLE_ROLES = ("task", "name", "time", "side", "current_station")


def preview_upload(upload: Upload, options: ReadOptions) -> bytes:
    """JSON, which is null for a file that is no table."""
    preview = preview_table(upload, options)
    view = preview and {
        "sheets": preview.sheets,
        "sheet": preview.sheet,
        "headerRow": preview.header_row,
        "columns": [column._asdict() for column in preview.columns],
        "rows": preview.rows,
        "roles": ROLES,
        "singleRoles": _SINGLE_ROLES,
    }
    return json.dumps(view).encode()
