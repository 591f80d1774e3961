import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import taktline
from tests.support.postgres import free_port
from tests.support.receivers import Listener, receiver_table
from tests.support.seeds import seeds
from tests.support.servers import wait_until
from tests.support.shared_lines import small_line

pytestmark = pytest.mark.system
JOBS = len(seeds(20, 200))


@pytest.mark.parametrize("database", ["postgresql", "sqlite"][: len(seeds(1, 2))])
def test_every_notice_and_every_end_arrives_through_kill_9_though_half_the_posts_fail(
    database, request, start_server, tmp_path
):
    url = str(tmp_path / "db") if database == "sqlite" else request.getfixturevalue("postgres").new_database()
    coin, ports, in_flight, killed = random.Random(1), [free_port(), free_port()], threading.Event(), threading.Event()
    kills_after = [JOBS // 5, JOBS * 3 // 5]

    def answer(post):
        """Each kill comes while a post is under way, which is then not accepted."""
        if kills_after and len(told()) >= kills_after[0]:
            in_flight.set()
            killed.wait(60)
            return 500
        return coin.choice([200, 500])

    def told():
        return {post.id: post for post in list(listener.posts) if post.status == 200}

    def start(port):
        flags = ["--workers=1", f"--database={url}", "--replica-timeout-seconds=1", "--notice-pause-seconds=0.001"]
        return start_server(*flags, f"--receivers={tmp_path / 'receivers'}", f"--port={port}", "--http-port=0")

    def again_if_cut_off(call, *arguments, **keywords):
        while True:
            try:
                return call(*arguments, **keywords, timeout=120)
            except taktline.UnavailableError:
                assert time.monotonic() < deadline

    def submit():
        ids = set()
        for number in range(JOBS):
            ids.add(again_if_cut_off(client.create_job, small_line(), notify="erp", request_id=str(number)).id)
            if number % (JOBS // 4) == 0:
                revision = again_if_cut_off(client.propose_revision, "L", small_line(), request_id=str(number))
                again_if_cut_off(client.approve_revision, "L", revision.number, notify="erp")
        return ids

    def follow():
        ends = []
        for event in stream:
            ends += [event.job.id] * event.job.HasField("end_time")
            if len(ends) == JOBS:
                return ends

    deadline, addresses = time.monotonic() + 600, [f"127.0.0.1:{port}" for port in ports]
    with ThreadPoolExecutor(2) as threads, Listener(answer) as listener, taktline.Client(addresses) as client:
        (tmp_path / "receivers").write_text(receiver_table("erp", listener.url))
        server = start(ports[0]).wait_until_ready()
        stream = client.watch_jobs(timeout=600)
        next(stream)
        submitting, following = threads.submit(submit), threads.submit(follow)
        for port in (ports[1], ports[0]):
            assert in_flight.wait(300)
            server.process.kill()
            server.process.wait()
            del kills_after[0]
            in_flight.clear()
            killed.set()
            killed.clear()
            server = start(port)
        ids = submitting.result()
        wait_until(lambda: len(told()) == JOBS + 4, 300)
        assert sorted(following.result()) == sorted(ids), "the stream must tell of each end once"

    assert len({(post.id, post.body) for post in listener.posts}) == JOBS + 4
    assert all(post.verified() for post in listener.posts)
    notices = [post.verified() for post in told().values()]
    assert {each["data"]["job"]["id"] for each in notices if each["type"] == "job.succeeded"} == ids
    assert sorted(each["data"]["revision"]["number"] for each in notices if "revision" in each["data"]) == [1, 2, 3, 4]
    print(f"{JOBS} jobs and 4 approvals took {len(listener.posts)} posts")
