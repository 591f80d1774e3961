"""The files that Taktline writes: workbooks, reports, plans and the template."""
