import os
import subprocess
import sys
from pathlib import Path

import pytest

AUTOGROUP = Path("/proc/self/autogroup")
WORKER = f"""
import os
from taktline_service.workers.priority import lower_priority
lower_priority()
print(os.nice(0), open("{AUTOGROUP}").read().split()[-1])
"""
SERVER = f"""
import subprocess, sys
subprocess.run([sys.executable, "-c", {WORKER!r}], start_new_session=sys.argv[1] == "True", check=True)
print(open("{AUTOGROUP}").read().split()[-1])
"""


@pytest.mark.skipif(not AUTOGROUP.exists(), reason="needs Linux with autogroups")
@pytest.mark.parametrize("own_session", [True, False])
def test_a_worker_gives_way_and_lowers_no_session_but_its_own(own_session):
    lowered = min(19, os.nice(0) + 5)
    # A new session has an autogroup at niceness 0. The tests' own may have none, and the file is then empty.
    shown = subprocess.check_output([sys.executable, "-c", SERVER, str(own_session)], start_new_session=True)
    worker, workers_session, servers_session = map(int, shown.split())
    assert (worker, workers_session, servers_session) == (lowered, lowered if own_session else 0, 0)
