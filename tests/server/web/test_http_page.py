"""Runs the ERP's round of docs/http.md."""

import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.description import erp_server
from tests.support.receivers import SECRET
from tests.support.servers import wait_until
from tests.support.web import ERP, Http

ROOT = Path(__file__).parents[3]


def block(language, replacements):
    [text] = re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / "http.md").read_text(), re.DOTALL)
    for old, new in replacements.items():
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.system
def test_the_erp_is_told_of_its_job_proposes_the_plan_and_fetches_it_once_approved(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    (tmp_path / "receivers").write_text(block("toml", {"9000": port, "whsec_...": SECRET}))
    with erp_server(tmp_path, "--receivers", "receivers") as server:
        http, fetched = Http(server, ERP), tmp_path / "door-1.csv"
        places = {"9000": port, "http://127.0.0.1:8080": server.http, "examples/": f"{ROOT.as_posix()}/examples/"}
        env = os.environ | {"TAKTLINE_TOKEN": ERP, "NOTICE_SECRET": SECRET, "no_proxy": "127.0.0.1"}
        with subprocess.Popen([sys.executable, "-c", block("python", places)], cwd=tmp_path, env=env) as erp:
            try:
                wait_until(lambda: erp.poll() is not None or http("GET /v1/lines/door").status == 200)
                assert http("POST /v1/lines/door/revisions/1/approve").status == 200
                plan = wait_until(lambda: fetched.exists() and fetched.read_bytes())
            finally:
                erp.kill()
        assert b"glass" in plan and plan == http("GET /v1/lines/door/approved/plan.csv").content
