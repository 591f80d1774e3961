import pytest

from benchmarks.cases import Case
from benchmarks.outcome import Outcome
from benchmarks.peers import compare, cpsat, didp
from taktline.files import read_line
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest

# 20 s of work, in which longest-first strands a task: 4+3+3 twice is the only way to two stations of 10 s.
ONE_SIDED = "task,predecessors,time\na,,4\nb,,4\nc,a,3\nd,,3\ne,b,3\nf,,3\n"
# The pair waits for a, so d ends at 11 s on model X unless it has a second station.
TWO_SIDED = "task,side,predecessors,sync_with,time:X,time:Y\na,L,,,4,0\nb,L,a,c,3,5\nc,R,,b,3,2\nd,R,c,,4,6\n"
# The times fit one station, but no two of the areas fit 5.
BULKY = "task,predecessors,time,uses:area\na,,1,3\nb,a,1,3\nc,,1,3\n"


def case_of(tmp_path, table, best, limits=None, **options):
    (tmp_path / "line.csv").write_text(table)
    request = SolveRequest(
        line=read_line(tmp_path / "line.csv", limits=limits or {}), options=SolveOptions(time_limit_seconds=20)
    )
    request.options.MergeFrom(SolveOptions(**options))
    return Case("tiny", request, best, best[0])


@pytest.mark.parametrize(
    ("peer", "table", "options", "best"),
    [
        (didp, ONE_SIDED, {"cycle_time": 10}, (2,)),
        (cpsat, ONE_SIDED, {"cycle_time": 10}, (2,)),
        (cpsat, ONE_SIDED, {"stations": 3}, (7,)),
        (cpsat, BULKY, {"cycle_time": 10, "limits": {"area": 5}}, (3,)),
        (cpsat, TWO_SIDED, {"cycle_time": 10}, (2, 3)),
        (cpsat, TWO_SIDED, {"stations": 1}, (11,)),
    ],
)
def test_a_peer_proves_the_optimum_of_a_tiny_line(tmp_path, peer, table, options, best):
    outcome = peer.run(case_of(tmp_path, table, best, **options))
    assert (outcome.value, outcome.bound, outcome.proven) == (best, best[0], True)


def test_every_peer_that_finds_fewer_stations_counts_as_a_loss(tmp_path, capsys):
    case = case_of(tmp_path, ONE_SIDED, (2,), cycle_time=10, time_limit_seconds=1, seed=1)
    compare("tiny", [case], [Outcome([(0.1, (3,))], 2, False, 1)])
    summaries = [row for row in capsys.readouterr().out.splitlines() if row.startswith("= ")]
    assert len(summaries) == 3
    assert all("0 wins, 0 ties, 1 losses" in row and "median 0.00" in row for row in summaries)
