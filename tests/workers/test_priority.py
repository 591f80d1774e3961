import os
import subprocess
import sys
from pathlib import Path

import pytest

AUTOGROUP = Path("/proc/self/autogroup")
SCRIPT = f"""
import os
from taktline_service.workers.priority import lower_priority
lower_priority()
print(os.nice(0), open("{AUTOGROUP}").read().split()[-1])
"""


@pytest.mark.skipif(not AUTOGROUP.exists(), reason="needs Linux with autogroups")
@pytest.mark.parametrize("own_session", [True, False])
def test_a_worker_gives_way_and_lowers_no_session_but_its_own(own_session):
    before, lowered = AUTOGROUP.read_text(), str(min(19, os.nice(0) + 5))
    shown = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True, start_new_session=own_session)
    assert shown.split() == [lowered, lowered if own_session else before.split()[-1]]
    assert AUTOGROUP.read_text() == before
