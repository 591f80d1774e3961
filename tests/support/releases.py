"""Servers of other releases than this one. Each function returns the environment that starts such a server."""

import io
import os
import subprocess
import tarfile
from pathlib import Path

from tests.support.servers import chassis

MADE_UP = "made_up_term"
_LATER_RELEASE = f"""
from taktline import _features

_features.FEATURES[{MADE_UP!r}] = lambda line: line.name == {MADE_UP!r}
_features.KNOWN = (*_features.KNOWN, {MADE_UP!r})

from taktline_service import checker
from taktline_service.problem import terms

checker._KNOWN.add({MADE_UP!r})
terms.TERMS.append(terms.TERMS[0]._replace(api_names=({MADE_UP!r},), uses=lambda _: (), faults=lambda *_: ()))
"""


def line_with_made_up_term():
    line = chassis()
    line.name = MADE_UP
    return line


def later_release(folder):
    """This release with one more term, which a line's name puts in force."""
    (folder / "sitecustomize.py").write_text(_LATER_RELEASE)
    return {"PYTHONPATH": str(folder)}


def earlier_release(folder, commit):
    """A commit's source, from the git history, on the libraries that are installed."""
    packages = ("client", "service")
    archive = subprocess.check_output(["git", "archive", commit, *packages], cwd=Path(__file__).parents[2])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return {"PYTHONPATH": os.pathsep.join(str(folder / package) for package in packages)}
