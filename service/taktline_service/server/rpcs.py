"""The gRPC server: our RPCs, health checking and reflection."""

from collections.abc import AsyncIterator
from contextlib import aclosing

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from taktline._connection import LEAST_PING_INTERVAL_MS, MAX_REQUEST_BYTES, SOLVE_ID_KEY
from taktline.errors import ServerError
from taktline.v1 import changes_pb2_grpc, jobs_pb2_grpc, revisions_pb2_grpc, scenarios_pb2_grpc, solving_pb2_grpc
from taktline.v1.roster_pb2 import StaffRequest, StaffResponse, TrainRequest, TrainResponse
from taktline.v1.saving_pb2 import SaveStationRequest, SaveStationResponse
from taktline.v1.sequencing_pb2 import SequenceRequest, SequenceResponse
from taktline.v1.simulating_pb2 import SimulateRequest, SimulateResponse
from taktline.v1.solving_pb2 import (
    EvaluateRequest,
    EvaluateResponse,
    SolveRequest,
    SolveResponse,
    StopSolveRequest,
    StopSolveResponse,
    SweepRequest,
    SweepResponse,
    TradeOffRequest,
    TradeOffResponse,
)
from taktline_service import metrics
from taktline_service.jobs.service import Jobs
from taktline_service.lines.service import Lines
from taktline_service.scenarios.service import Scenarios
from taktline_service.server.access import Access
from taktline_service.server.balancer import Balancer
from taktline_service.server.change_rpcs import ChangeService
from taktline_service.server.interceptor import CallInterceptor, caller, metadata_value
from taktline_service.server.job_rpcs import JobService
from taktline_service.server.line_rpcs import LineService
from taktline_service.server.receiving import Context
from taktline_service.server.request_memory import RequestMemory
from taktline_service.server.scenario_rpcs import ScenarioService
from taktline_service.server.services import SERVICES, Servicers
from taktline_service.server.settings import Settings
from taktline_service.server.tls import rpc_credentials

_SERVICES = [service.full_name for service in SERVICES]
_OPTIONS = [
    # Otherwise a second server on the same port would silently take half of the calls.
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", MAX_REQUEST_BYTES),
    # Otherwise the window grows, and whole requests arrive before their callers are known or it is their turn.
    ("grpc.http2.bdp_probe", 0),
    # Finds a caller who has vanished, so that its search stops. To nginx, a ping is also a sign of life.
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
    # Allows the SDK's own pings.
    ("grpc.keepalive_permit_without_calls", 1),
    ("grpc.http2.min_ping_interval_without_data_ms", LEAST_PING_INTERVAL_MS // 2),
    # Makes clients look for new replicas. With no grace period set, running calls are never cut off.
    ("grpc.max_connection_age_ms", 300_000),
]


class BalancerService(solving_pb2_grpc.BalancerServiceServicer):
    def __init__(self, balancer: Balancer) -> None:
        self._balancer = balancer

    async def Solve(self, request: SolveRequest, context: Context) -> AsyncIterator[SolveResponse]:
        solve_id = metadata_value(context, SOLVE_ID_KEY)
        key = (caller.get(), solve_id) if solve_id else None
        async with aclosing(self._balancer.solve(request, context.time_remaining(), key)) as events:
            async for event in events:
                yield event

    async def StopSolve(self, request: StopSolveRequest, context: Context) -> StopSolveResponse:
        return StopSolveResponse(found=self._balancer.stop((caller.get(), request.solve_id)))

    async def Sweep(self, request: SweepRequest, context: Context) -> AsyncIterator[SweepResponse]:
        async with aclosing(self._balancer.sweep(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def SaveStation(self, request: SaveStationRequest, context: Context) -> AsyncIterator[SaveStationResponse]:
        async with aclosing(self._balancer.save_station(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def TradeOff(self, request: TradeOffRequest, context: Context) -> AsyncIterator[TradeOffResponse]:
        async with aclosing(self._balancer.trade_off(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def Simulate(self, request: SimulateRequest, context: Context) -> AsyncIterator[SimulateResponse]:
        async with aclosing(self._balancer.simulate(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def Staff(self, request: StaffRequest, context: Context) -> AsyncIterator[StaffResponse]:
        async with aclosing(self._balancer.staff(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def Train(self, request: TrainRequest, context: Context) -> AsyncIterator[TrainResponse]:
        async with aclosing(self._balancer.train(request, context.time_remaining())) as events:
            async for event in events:
                yield event

    async def Evaluate(self, request: EvaluateRequest, context: Context) -> EvaluateResponse:
        return EvaluateResponse(evaluation=await self._balancer.evaluate(request))

    async def Sequence(self, request: SequenceRequest, context: Context) -> SequenceResponse:
        return SequenceResponse(launch_order=await self._balancer.sequence(request, context.time_remaining()))


def build_servicers(balancer: Balancer, jobs: Jobs, scenarios: Scenarios, lines: Lines) -> Servicers:
    return {
        "BalancerService": BalancerService(balancer),
        "ChangeService": ChangeService(),
        "JobService": JobService(jobs),
        "ScenarioService": ScenarioService(scenarios),
        "LineService": LineService(lines),
    }


class RpcServer:
    def __init__(self, settings: Settings, access: Access, memory: RequestMemory, servicers: Servicers) -> None:
        self._settings = settings
        self._server = grpc.aio.server(interceptors=[CallInterceptor(access, memory)], options=_OPTIONS)
        self._health = health.aio.HealthServicer()
        solving_pb2_grpc.add_BalancerServiceServicer_to_server(servicers["BalancerService"], self._server)
        jobs_pb2_grpc.add_JobServiceServicer_to_server(servicers["JobService"], self._server)
        scenarios_pb2_grpc.add_ScenarioServiceServicer_to_server(servicers["ScenarioService"], self._server)
        revisions_pb2_grpc.add_LineServiceServicer_to_server(servicers["LineService"], self._server)
        changes_pb2_grpc.add_ChangeServiceServicer_to_server(servicers["ChangeService"], self._server)
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._server)
        reflection.enable_server_reflection([*_SERVICES, health.SERVICE_NAME, reflection.SERVICE_NAME], self._server)
        for method in (method.name for service in SERVICES for method in service.methods):
            metrics.call_seconds.labels(method)
            for code in ("OK", "INTERNAL", "UNAVAILABLE", "RESOURCE_EXHAUSTED"):
                metrics.calls.labels(method, code)

    async def start(self) -> str:
        """Starts to listen, not yet ready, and returns the address."""
        host, port = self._settings.host, self._settings.port
        if ":" in host and not host.startswith("["):
            host = f"[{host}]"
        credentials = rpc_credentials(self._settings)
        try:
            if credentials is None:
                port = self._server.add_insecure_port(f"{host}:{port}")
            else:
                port = self._server.add_secure_port(f"{host}:{port}", credentials)
        except RuntimeError:
            raise ServerError(
                f"cannot listen on {host}:{port}: the port is taken or not allowed, or the host is not this machine"
            ) from None
        await self.set_ready(False)
        await self._server.start()
        return f"{host}:{port}"

    async def set_ready(self, ready: bool) -> None:
        status = health_pb2.HealthCheckResponse.SERVING if ready else health_pb2.HealthCheckResponse.NOT_SERVING
        for service in ("", *_SERVICES):
            await self._health.set(service, status)

    async def stop(self) -> None:
        """Turns unready for good, and gives open calls the drain time to end."""
        await self._health.enter_graceful_shutdown()
        await self._server.stop(self._settings.drain_seconds)
