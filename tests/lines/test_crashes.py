import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import taktline
from taktline.v1.revisions_pb2 import GetRevisionRequest, ListRevisionsRequest
from tests.support.servers import wait_until
from tests.support.shared_lines import replica, small_line


def test_eight_writers_and_kill_9_lose_nothing_acknowledged_and_number_no_two_alike(start_server, url, database):
    servers = [start_server("--workers", "1", "--database", url) for _ in range(2)]
    acknowledged, approved = [], []

    def write(writer):
        """Half of them name a base, and all move on to the other replica when theirs dies."""
        with taktline.Client([server.address for server in servers]) as client, suppress(taktline.UnavailableError):
            for turn in count(1):
                with suppress(taktline.AbortedError, taktline.NotFoundError, taktline.FailedPreconditionError):
                    base = client.get_line("L").latest_number if writer % 2 else None
                    line, note = small_line(round(1 + writer / 10 + turn / 1000, 3)), f"{writer}/{turn}"
                    acknowledged.append(revision := client.propose_revision("L", line, note=note, base=base))
                    assert base is None or revision.number == base + 1
                    if writer % 4 == 0:
                        approved.append(client.approve_revision("L", revision.number))

    with ThreadPoolExecutor(8) as threads:
        writers = [threads.submit(write, writer) for writer in range(8)]
        try:
            for server in servers:
                enough = len(acknowledged) + 20
                wait_until(lambda enough=enough: len(acknowledged) >= enough or any(each.done() for each in writers))
                server.process.kill()
        finally:
            for server in servers:
                server.process.kill()
        for writer in writers:
            writer.result()

    async def read():
        lines = replica(database)
        listed = (await lines.list_revisions("", ListRevisionsRequest(name="L", page_size=500))).revisions
        requests = (GetRevisionRequest(name="L", number=each.number) for each in reversed(listed))
        return [(await lines.get_revision("", request)).revision for request in requests]

    stored = asyncio.run(read())
    assert [each.number for each in stored] == list(range(1, len(stored) + 1))
    assert len({each.note for each in stored}) == len(stored)
    assert len({each.number for each in acknowledged}) == len(acknowledged) >= 40
    for revision in acknowledged:
        kept = stored[revision.number - 1]
        assert (kept.note, kept.request, kept.plan) == (revision.note, revision.request, revision.plan)
    assert approved and all(stored[each.number - 1].approval == each.approval for each in approved)
