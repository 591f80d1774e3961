import pytest

import taktline
from tests.support.servers import ENDLESS, QUICK, chassis, job_with_plan
from tests.support.web import ERP, MES


def test_a_caller_that_fills_the_queue_neither_shuts_out_nor_holds_up_another(start_server, tmp_path):
    (tokens := tmp_path / "tokens").write_text(f"erp:{ERP}\nmes:{MES}\n")
    server = start_server("--workers", "1", "--tokens", str(tokens), "--max-waiting-jobs", "4").wait_until_ready()
    with taktline.Client(server.address, token=ERP) as erp, taktline.Client(server.address, token=MES) as mes:

        def fill(client, count, refusal):
            ids = [client.create_job(chassis(), **QUICK).id for _ in range(count)]
            with pytest.raises(taktline.BusyError, match=refusal):
                client.create_job(chassis(), **QUICK)
            return ids

        running = job_with_plan(erp, erp.create_job(chassis(), **ENDLESS).id)
        many, few = fill(erp, 4, "limit of 4 waiting jobs"), fill(mes, 2, "your share of 2")
        erp.cancel_job(running.id)
        erp.wait_for_job(many[-1], timeout=60)
    started = [entry["job_id"] for entry in server.logged("job started")]
    assert started == [running.id, few[0], many[0], few[1], *many[1:]]
