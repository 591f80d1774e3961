"""Jobs with and without a made-up term, while newer replicas come and go beside one of an earlier release."""

import signal
import time
from contextlib import ExitStack

import taktline
from benchmarks.load.serving import new_folder, serve
from tests.support.releases import MADE_UP, earlier_release, later_release, line_with_made_up_term
from tests.support.servers import ENDLESS, chassis, job_with_plan, wait_until

PAIRS = 20
_SEARCH = ENDLESS | {"time_limit_seconds": 0.2}
# A replica looks for jobs that lack a workflow as often as jobs expire. Here that is every 3 s.
_SWEEPING_OFTEN = ("--retention-days", str(3 / 86_400))


def rolling_upgrade(database: str, commit: str) -> tuple[bool, str]:
    flags = ("--workers", "1", "--database", database, "--replica-timeout-seconds", "3", *_SWEEPING_OFTEN)
    line = line_with_made_up_term()
    with ExitStack() as stack:
        later = later_release(new_folder(stack))
        servers = [old := serve(stack, *flags, env=earlier_release(new_folder(stack), commit))]
        client = stack.enter_context(taktline.Client(old.address))
        servers.append(serve(stack, *flags, env=later))
        with taktline.Client(servers[-1].address) as newer:
            long = job_with_plan(newer, newer.create_job(line, **ENDLESS).id).id
            with_term, plain = [long], []
            for _ in range(PAIRS):
                with_term.append(newer.create_job(line, **_SEARCH).id)
                plain.append(newer.create_job(chassis(), **_SEARCH).id)

        told = True
        for attempt, ending in ((2, signal.SIGKILL), (3, signal.SIGTERM)):
            servers[-1].process.send_signal(ending)
            wait_until(lambda: client.get_job(long).state != taktline.JOB_STATE_RUNNING)
            time.sleep(8)  # The old replica is alone: it recovers, sweeps and looks for work.
            told &= client.get_job(long).unknown_features == [MADE_UP]
            servers.append(serve(stack, *flags, env=later))
            wait_until(lambda attempt=attempt: client.get_job(long).attempts == attempt)
        client.cancel_job(long)
        plain += [client.create_job(chassis(), **_SEARCH).id for _ in range(2 * PAIRS)]
        wait_until(lambda: not any(list(client.list_jobs(state=state)) for state in ("queued", "running")))
        endings = [entry for server in servers for entry in server.logged("job ended")]
        on_old = {entry["job_id"] for entry in old.logged("job started")}

    succeeded = sorted(entry["job_id"] for entry in endings if entry["state"] == "succeeded")
    failed = sum(entry["state"] == "failed" for entry in endings)
    strayed = len(on_old.intersection(with_term))
    return succeeded == sorted(with_term[1:] + plain) and told and bool(on_old) and not (failed or strayed), (
        f"{len(succeeded)} of {len(with_term) - 1 + len(plain)} jobs succeeded and {failed} failed. {commit} ran "
        f"{len(on_old) - strayed} of {len(plain)} without the term and {strayed} of {len(with_term)} with it, "
        f"and {'said' if told else 'did not say'} what those waited for"
    )
