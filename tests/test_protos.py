import subprocess
import sys
from pathlib import Path

from google.protobuf import any_pb2, descriptor_pb2, descriptor_pool, duration_pb2, message_factory
from google.rpc import error_details_pb2, status_pb2

PROTOS = Path(__file__).parents[1] / "protos"


def test_a_client_with_only_our_protos_reads_the_error_details(tmp_path):
    protoc = [sys.executable, "-m", "grpc_tools.protoc"]  # in this process, it would clash with OR-Tools
    subprocess.run([*protoc, f"-I{PROTOS}", f"-o{tmp_path / 'set'}", *PROTOS.rglob("*.proto")], check=True)
    pool = descriptor_pool.DescriptorPool()
    for known in (any_pb2, duration_pb2):
        pool.AddSerializedFile(known.DESCRIPTOR.serialized_pb)
    for file in descriptor_pb2.FileDescriptorSet.FromString((tmp_path / "set").read_bytes()).file:
        if file.package == "google.rpc":
            pool.Add(file)

    for sent in (
        status_pb2.Status(code=3, message="bad", details=[{"type_url": "x", "value": b"y"}]),
        error_details_pb2.ErrorInfo(reason="QUEUE_FULL", domain="taktline"),
        error_details_pb2.RetryInfo(retry_delay={"seconds": 2}),
        error_details_pb2.BadRequest(field_violations=[{"field": "line", "description": "has no tasks"}]),
    ):
        ours = message_factory.GetMessageClass(pool.FindMessageTypeByName(sent.DESCRIPTOR.full_name))
        assert str(ours.FromString(sent.SerializeToString())) == str(sent)


def test_python_is_bounded_to_the_versions_that_the_readme_names():
    root = PROTOS.parent
    assert 'requires-python = ">=3.11,<3.15"' in (root / "pyproject.toml").read_text()
    assert "Python 3.11 to 3.14" in (root / "README.md").read_text()
