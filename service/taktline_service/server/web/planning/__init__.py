"""Between what a planner says on the page and what a search needs for it.

A planner's locks and choice of what comes first are no part of a `SolveRequest`. `request_for` adds what makes a
search keep them, and notes that in the job's labels. `as_planned` takes it out of the job again.
"""

from taktline_service.server.web.planning.jobs import as_planned, contents_of_files, request_for

__all__ = ["as_planned", "contents_of_files", "request_for"]
