# Generated from _async_client.py by 'make blocking'. DO NOT EDIT.
"""The client: a method for each thing that a server does."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack

import grpc
from google.protobuf.message import Message

from taktline._attempts import OLDER_REPLICA_TRIES, Attempts
from taktline._channels import Channels
from taktline._connection import DEFAULT_ADDRESS, File, Route, Traceparent
from taktline._features import explain_failure, unmark, was_refused
from taktline._job_kinds import JobRequest, answer_is_withheld
from taktline._job_requests import KindFilter, StateFilter, create_request, list_request
from taktline._requests import (
    evaluate_request,
    plan_request,
    question_request,
    solve_request,
    sweep_request,
    trade_off_request,
)
from taktline._revision_requests import approval, proposal, restoration
from taktline._roster_requests import roster_request
from taktline._scenario_requests import scenario_creation, scenario_update
from taktline._statuses import error_of
from taktline._stream import SolveStream
from taktline._term_keywords import apply_terms
from taktline.errors import ServerError
from taktline.v1.jobs_pb2 import (
    JOB_KIND_SOLVE,
    CancelJobRequest,
    DeleteJobRequest,
    GetJobRequest,
    Job,
    WatchJobRequest,
    WatchJobResponse,
    WatchJobsRequest,
    WatchJobsResponse,
)
from taktline.v1.line_pb2 import Line, Takt
from taktline.v1.plan_pb2 import Assignment, Evaluation, Plan
from taktline.v1.revisions_pb2 import (
    GetApprovedRevisionRequest,
    GetLineRequest,
    GetRevisionRequest,
    ListLinesRequest,
    ListRevisionsRequest,
    Revision,
    SharedLine,
)
from taktline.v1.roster_pb2 import Roster, StaffRequest, TrainingAdvice, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest, StationSavings
from taktline.v1.scenarios_pb2 import DeleteScenarioRequest, GetScenarioRequest, ListScenariosRequest, Lock, Scenario
from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest, SequenceResponse, Unit
from taktline.v1.simulating_pb2 import Distribution, Downtime, Flow, SimulatedOutput, SimulateRequest
from taktline.v1.solving_pb2 import (
    EvaluateResponse,
    Result,
    SolveRequest,
    SweepRequest,
    SweepResult,
    TradeOffPoint,
    TradeOffRequest,
    TradeOffResult,
)

if TYPE_CHECKING:
    from taktline._roster_requests import RosterKeywords
    from taktline._term_keywords import Keywords
    from taktline.files.line_file import TermKeywords


class Client:
    """A connection to a Taktline server at HOST:PORT, or to several replicas in turn.

    Threads may share a `Client`, and the tasks of one event loop an `AsyncClient`.

    `token` is a bearer token. `tls` encrypts, trusting the usual authorities or the PEM file `tls_ca`; `tls_cert`
    and `tls_key` are for mutual TLS. Any of the three files implies `tls`.

    Solving, checking, sweeps, trade-offs and jobs also take the keywords of `with_terms`, such as `overrun=25`.

    `traceparent` is a W3C trace context for the server's logs, or a function that gives one for each call.

    Each `timeout` is in seconds and covers the whole call, with any wait for a worker.
    """

    def __init__(
        self,
        address: str | Sequence[str] = DEFAULT_ADDRESS,
        *,
        token: str | None = None,
        tls: bool = False,
        tls_ca: File | None = None,
        tls_cert: File | None = None,
        tls_key: File | None = None,
        traceparent: Traceparent = None,
    ) -> None:
        self._route = Route(address, token, tls, tls_ca, tls_cert, tls_key, traceparent)
        self._channels = Channels(self._route)

    def solve(
        self, line: Line | SolveRequest, *, timeout: float | None = None, **options: "Unpack[Keywords]"
    ) -> Result:
        """Balances a line. A search that would outlast `timeout` returns its best plan just before."""
        with self.stream(line, timeout=timeout, **options) as events:
            return events.result()

    def stream(
        self, line: Line | SolveRequest, *, timeout: float | None = None, **options: "Unpack[Keywords]"
    ) -> SolveStream:
        """Starts to balance a line, and returns the search's events to iterate over."""
        return SolveStream(self._attempts(timeout), solve_request(*apply_terms(line, options)))

    def evaluate(
        self,
        line: Line,
        plan: Assignment | Plan,
        *,
        cycle_time: float | None = None,
        no_sharing: bool = False,
        timeout: float | None = None,
        takt: Takt | None = None,
        stations: int | None = None,
        restaff: bool = False,
        **terms: "Unpack[TermKeywords]",
    ) -> Evaluation:
        """Works out a plan's schedule and figures, and every rule that it breaks."""
        line, _ = apply_terms(line, terms, options=False)
        request = evaluate_request(line, plan, cycle_time, no_sharing, takt, stations)
        request.restaff = restaff
        response: EvaluateResponse = self._call("Evaluate", request, timeout)
        return response.evaluation

    def sweep(
        self,
        line: Line | SweepRequest,
        cycle_times: Iterable[float] | None = None,
        *,
        compare_sharing: bool = False,
        on_point: Callable[[Result], object] = lambda point: None,
        timeout: float | None = None,
        station_counts: Iterable[int] | None = None,
        shift_minutes: float | None = None,
        **options: "Unpack[Keywords]",
    ) -> SweepResult:
        """Balances a line at each cycle time, or finds the shortest one for each of `station_counts`.

        A sweep that would outlast `timeout` returns the points that are done.
        """
        line, others = apply_terms(line, options)
        request = sweep_request(line, cycle_times, compare_sharing, others, station_counts, shift_minutes)
        result: SweepResult = self._follow("Sweep", request, lambda event: on_point(event.point), timeout)
        return result

    def trade_off(
        self,
        line: Line | TradeOffRequest,
        *,
        on_point: Callable[[TradeOffPoint], object] = lambda point: None,
        timeout: float | None = None,
        **options: "Unpack[Keywords]",
    ) -> TradeOffResult:
        """Weighs moves from `starting_plan` against stations or, with `stations` alone, against the cycle time.

        All points share the time limit. At `timeout` it returns the points that it has found.
        """
        request = trade_off_request(*apply_terms(line, options))
        front: TradeOffResult = self._follow("TradeOff", request, lambda event: on_point(event.point), timeout)
        return front

    def sequence(
        self,
        line: Line | SequenceRequest,
        plan: Assignment | Plan | None = None,
        *,
        cycle_time: float | None = None,
        takt: Takt | None = None,
        units: int | None = None,
        order: Sequence[str] | None = None,
        time_limit_seconds: float | None = None,
        seed: int | None = None,
        timeout: float | None = None,
        stations: int | None = None,
        no_sharing: bool | None = None,
        min_units: int | None = None,
        orders: Sequence[Unit] | None = None,
        keep_order: bool | None = None,
    ) -> LaunchOrder:
        """Finds the launch order with the least overload for a plan and the line's demand, or judges `order`.

        `orders` are the day's real units, each with its options; `keep_order` judges them as they stand.
        A search that would outlast `timeout` returns its best order just before.
        """
        request = plan_request(
            SequenceRequest,
            line,
            plan,
            cycle_time=cycle_time,
            takt=takt,
            units=units,
            min_units=min_units,
            order=order,
            orders=orders,
            keep_order=keep_order,
            stations=stations,
            no_sharing=no_sharing,
            time_limit_seconds=time_limit_seconds,
            seed=seed,
        )
        response: SequenceResponse = self._call("Sequence", request, timeout)
        return response.launch_order

    def simulate(
        self,
        line: Line | SimulateRequest,
        plan: Assignment | Plan | None = None,
        *,
        cycle_time: float | None = None,
        takt: Takt | None = None,
        target: Takt | None = None,
        flow: Literal["paced", "unpaced"] | Flow | None = None,
        distribution: Literal["normal", "lognormal", "exponential"] | Distribution | None = None,
        buffers: Sequence[int] | None = None,
        place_buffers: int | None = None,
        downtime: Sequence[Downtime] | None = None,
        order: Sequence[str] | None = None,
        precision: float | None = None,
        stations: int | None = None,
        no_sharing: bool | None = None,
        time_limit_seconds: float | None = None,
        seed: int | None = None,
        threads: int | None = None,
        on_progress: Callable[[SimulatedOutput], object] = lambda so_far: None,
        timeout: float | None = None,
    ) -> SimulatedOutput:
        """Finds what a plan builds in a shift or a day, and where it loses. At `timeout` it returns its estimate."""
        request = plan_request(
            SimulateRequest,
            line,
            plan,
            cycle_time=cycle_time,
            takt=takt,
            target=target,
            flow=flow,
            distribution=distribution,
            buffers=buffers,
            place_buffers=place_buffers,
            downtime=downtime,
            order=order,
            precision=precision,
            stations=stations,
            no_sharing=no_sharing,
            time_limit_seconds=time_limit_seconds,
            seed=seed,
            threads=threads,
        )
        output: SimulatedOutput = self._follow("Simulate", request, lambda event: on_progress(event.so_far), timeout)
        return output

    def save_station(
        self,
        line: Line | SaveStationRequest,
        plan: Assignment | Plan | None = None,
        *,
        cycle_time: float | None = None,
        takt: Takt | None = None,
        stations: int | None = None,
        no_sharing: bool | None = None,
        time_limit_seconds: float | None = None,
        seed: int | None = None,
        threads: int | None = None,
        on_progress: Callable[[StationSavings], object] = lambda so_far: None,
        timeout: float | None = None,
    ) -> StationSavings:
        """Finds what would save a station, each with a checked plan. At `timeout` it returns what it has found."""
        request = question_request(
            SaveStationRequest,
            line,
            plan,
            cycle_time=cycle_time,
            takt=takt,
            stations=stations,
            no_sharing=no_sharing,
            time_limit_seconds=time_limit_seconds,
            seed=seed,
            threads=threads,
        )
        savings: StationSavings = self._follow("SaveStation", request, lambda event: on_progress(event.so_far), timeout)
        return savings

    def staff(
        self,
        line: Line | StaffRequest,
        plan: Assignment | Plan | None = None,
        *,
        on_progress: Callable[[Roster], object] = lambda so_far: None,
        timeout: float | None = None,
        **options: "Unpack[RosterKeywords]",
    ) -> Roster:
        """Finds who goes where today, and what the line will build. At `timeout` it returns what it has found."""
        request = roster_request(StaffRequest, line, plan, options)
        answer: Roster = self._follow("Staff", request, lambda event: on_progress(event.so_far), timeout)
        return answer

    def train(
        self,
        line: Line | TrainRequest,
        plan: Assignment | Plan | None = None,
        *,
        on_progress: Callable[[TrainingAdvice], object] = lambda so_far: None,
        timeout: float | None = None,
        max_trainings: int | None = None,
        **options: "Unpack[RosterKeywords]",
    ) -> TrainingAdvice:
        """Finds what each absence would cost, and whom to train. At `timeout` it returns what it has found."""
        request = roster_request(TrainRequest, line, plan, options, max_trainings=max_trainings)
        answer: TrainingAdvice = self._follow("Train", request, lambda event: on_progress(event.so_far), timeout)
        return answer

    def create_job(
        self,
        line: Line | JobRequest,
        *,
        request_id: str | None = None,
        labels: Mapping[str, str] | None = None,
        timeout: float | None = None,
        plan: Assignment | Plan | None = None,
        notify: str | None = None,
        scenario_id: str | None = None,
        **options: "Unpack[Keywords]",
    ) -> Job:
        """Stores a search for the server to run. Repeating a `request_id` returns the same job.

        With a request such as `SweepRequest` it stores that question, about `plan` if it needs one.
        `notify` names a receiver that the server tells of the job's end.
        """
        request = create_request(line, plan, options, request_id, labels, notify, scenario_id)
        return self._job("CreateJob", request, timeout)

    def get_job(self, job_id: str, *, include_request: bool = False, timeout: float | None = None) -> Job:
        """Returns a job with its best answer so far."""
        for _ in range(OLDER_REPLICA_TRIES * len(self._route.addresses)):
            job = self._job("GetJob", GetJobRequest(id=job_id, include_request=include_request), timeout)
            if not answer_is_withheld(job):
                break
        return job

    def list_jobs(
        self,
        *,
        state: StateFilter = None,
        labels: Mapping[str, str] | None = None,
        timeout: float | None = None,
        kind: KindFilter = None,
    ) -> Iterator[Job]:
        """Yields the caller's jobs, newest first, with their figures but no plans. `timeout` is for each page."""
        request = list_request(state, labels, kind)
        for page in self._pages("ListJobs", request, timeout):
            for job in page.jobs:
                job = self._completed(job, timeout)
                if request.kind in (0, job.kind):  # An older server passes over that filter.
                    yield job

    def watch_job(
        self, job_id: str, *, after_sequence: int = 0, timeout: float | None = None
    ) -> Generator[WatchJobResponse, None]:
        """Yields a job's events, each once and in order, through any outage. The last holds the ended job."""
        request = WatchJobRequest(id=job_id, after_sequence=after_sequence)
        with closing(self._watch("WatchJob", request, after_sequence > 0, timeout)) as events:
            for event in events:
                request.after_sequence = event.sequence
                if event.HasField("job"):
                    self._completed(event.job, timeout)
                if answer_is_withheld(event.job):
                    event.job.CopyFrom(self.get_job(job_id, timeout=timeout))
                yield event

    def watch_jobs(
        self, *, resume_token: str | None = None, timeout: float | None = None
    ) -> Generator[WatchJobsResponse, None]:
        """Yields each of the caller's jobs when it changes, through any outage, and never ends by itself.

        Without a `resume_token`, it first yields an event with only a token, and then the jobs that have not ended.
        """
        request = WatchJobsRequest(resume_token=resume_token)
        with closing(self._watch("WatchJobs", request, bool(resume_token), timeout)) as events:
            for event in events:
                if event.resume_token != request.resume_token:
                    request.resume_token = event.resume_token
                    yield event

    def wait_for_job(self, job_id: str, *, timeout: float | None = None) -> Job:
        """Waits until a job has ended, in whatever state, and returns it."""
        started = time.monotonic()
        job = self.get_job(job_id, timeout=timeout)
        left = None if timeout is None else timeout - (time.monotonic() - started)
        if not job.HasField("end_time"):
            for event in self.watch_job(job_id, after_sequence=job.sequence, timeout=left):
                job = event.job
        if not job.HasField("end_time"):
            raise ServerError(f"the watch of job {job_id} ended before the job did")
        return job

    def cancel_job(self, job_id: str, *, timeout: float | None = None) -> Job:
        """Ends a job now, and returns it with its best plan."""
        job = self._job("CancelJob", CancelJobRequest(id=job_id), timeout)
        return self.get_job(job_id, timeout=timeout) if answer_is_withheld(job) else job

    def delete_job(self, job_id: str, *, timeout: float | None = None) -> None:
        """Removes a job for good, stopping it if it runs."""
        self._call("DeleteJob", DeleteJobRequest(id=job_id), timeout)

    def create_scenario(
        self,
        name: str,
        line: Line | SolveRequest,
        plan: Plan | None = None,
        *,
        locks: Iterable[Lock] = (),
        job_id: str = "",
        request_id: str | None = None,
        timeout: float | None = None,
        **options: "Unpack[Keywords]",
    ) -> Scenario:
        """Stores a line, its settings and a plan, which may break rules. Repeating a `request_id` returns the same."""
        request = scenario_creation(name, solve_request(*apply_terms(line, options)), plan, locks, job_id, request_id)
        return self._scenario("CreateScenario", request, timeout)

    def get_scenario(self, scenario_id: str, *, timeout: float | None = None) -> Scenario:
        """Returns a whole scenario."""
        return self._scenario("GetScenario", GetScenarioRequest(id=scenario_id), timeout)

    def list_scenarios(self, *, timeout: float | None = None) -> Iterator[Scenario]:
        """Yields the caller's scenarios, newest first, with their figures only. `timeout` is for each page."""
        for page in self._pages("ListScenarios", ListScenariosRequest(page_size=200), timeout):
            yield from page.scenarios

    def update_scenario(self, scenario: Scenario, *, timeout: float | None = None) -> Scenario:
        """Stores the changes made to a scenario, or raises `AbortedError` if it has changed since it was read.

        Of one from a list, only the name and the job's id are stored.
        """
        return self._scenario("UpdateScenario", scenario_update(scenario), timeout)

    def delete_scenario(self, scenario_id: str, *, etag: str = "", timeout: float | None = None) -> None:
        """Removes a scenario for good. With an `etag`, it raises `AbortedError` if the scenario now has another."""
        self._call("DeleteScenario", DeleteScenarioRequest(id=scenario_id, etag=etag), timeout)

    def propose_revision(
        self,
        name: str,
        line: Line | SolveRequest,
        plan: Plan | Assignment | None = None,
        *,
        note: str = "",
        base: int | None = None,
        locks: Iterable[Lock] = (),
        request_id: str | None = None,
        timeout: float | None = None,
        **options: "Unpack[Keywords]",
    ) -> Revision:
        """Adds a draft to a shared line, which may be new. Without `plan`, the starting plan is the plan.

        Raises `AbortedError` unless `base` is the latest revision. The default is the one that the line came from.
        """
        request = proposal(name, solve_request(*apply_terms(line, options)), plan, locks, note, base, request_id)
        return self._revision("ProposeRevision", request, timeout)

    def approve_revision(
        self,
        name: str,
        number: int,
        *,
        effective: date | str | None = None,
        timeout: float | None = None,
        notify: str | None = None,
    ) -> Revision:
        """Approves a revision from a date or a time, by default now. A plan that breaks a rule is refused.

        `notify` names a receiver that the server tells of it.
        """
        return self._revision("ApproveRevision", approval(name, number, effective, notify), timeout)

    def restore_revision(
        self,
        name: str,
        number: int,
        *,
        note: str = "",
        base: int | None = None,
        request_id: str | None = None,
        timeout: float | None = None,
    ) -> Revision:
        """Goes back, by adding a draft with the contents of an earlier revision."""
        return self._revision("RestoreRevision", restoration(name, number, note, base, request_id), timeout)

    def get_revision(self, name: str, number: int | None = None, *, timeout: float | None = None) -> Revision:
        """Returns a whole revision, by default the approved one that is in force now."""
        if number is None:
            return self._revision("GetApprovedRevision", GetApprovedRevisionRequest(name=name), timeout)
        return self._revision("GetRevision", GetRevisionRequest(name=name, number=number), timeout)

    def list_revisions(self, name: str, *, timeout: float | None = None) -> Iterator[Revision]:
        """Yields a line's revisions, the latest first, without their contents. `timeout` is for each page."""
        for page in self._pages("ListRevisions", ListRevisionsRequest(name=name, page_size=200), timeout):
            yield from page.revisions

    def get_line(self, name: str, *, timeout: float | None = None) -> SharedLine:
        """Tells which revision of a shared line is the latest, which is in force, and what the caller may do."""
        response = self._call("GetLine", GetLineRequest(name=name), timeout)
        line: SharedLine = response.line
        return line

    def list_lines(self, *, timeout: float | None = None) -> Iterator[SharedLine]:
        """Yields the shared lines that the caller may read, by name. `timeout` is for each page."""
        for page in self._pages("ListLines", ListLinesRequest(page_size=200), timeout):
            yield from page.lines

    def close(self) -> None:
        """Closes the connection, and cancels the calls that still run. Jobs go on."""
        self._route.closed = True
        self._channels.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _attempts(self, timeout: float | None) -> Attempts:
        return Attempts(self._route, self._channels.rpcs, timeout)

    def _job(self, method: str, request: Message, timeout: float | None) -> Job:
        response = self._call(method, request, timeout)
        job: Job = response.job
        unmark(job.request.line)  # Release 1.0.0 returns it as stored.
        return self._completed(job, timeout)

    def _completed(self, job: Job, timeout: float | None) -> Job:
        """Adds what an older replica does not say."""
        job.kind = job.kind or JOB_KIND_SOLVE
        if was_refused(job):
            stored = self._call("GetJob", GetJobRequest(id=job.id, include_request=True), timeout)
            explain_failure(job, stored.job.request)
        return job

    def _scenario(self, method: str, request: Message, timeout: float | None) -> Scenario:
        response = self._call(method, request, timeout)
        scenario: Scenario = response.scenario
        return scenario

    def _revision(self, method: str, request: Message, timeout: float | None) -> Revision:
        response = self._call(method, request, timeout)
        revision: Revision = response.revision
        return revision

    def _pages(self, method: str, request: Any, timeout: float | None) -> Iterator[Any]:
        while True:
            page = self._call(method, request, timeout)
            yield page
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    def _watch(self, method: str, request: Message, is_resumed: bool, timeout: float | None) -> Generator[Any, None]:
        """After an outage it sends `request` again, in which its caller must keep note of how far it has come."""
        attempts = self._attempts(timeout)
        attempts.persistent = is_resumed
        while True:
            call = attempts.start(method, request)
            try:
                for event in call:
                    attempts.got_through()
                    if event.ListFields():  # A heartbeat has none.
                        yield event
                return
            except grpc.RpcError as failure:
                time.sleep(attempts.pause_after(failure))
            finally:
                call.cancel()

    def _follow(self, method: str, request: Message, on_event: Callable[[Any], object], timeout: float | None) -> Any:
        """Hands on a stream's events, and returns the result that ends it."""
        attempts = self._attempts(timeout)
        while True:
            call, event = attempts.start(method, request), None
            try:
                for received in call:
                    if not received.ListFields():
                        continue  # A heartbeat.
                    event = received
                    if not event.HasField("result"):
                        on_event(event)
            except grpc.RpcError as failure:
                if event is not None:
                    raise error_of(failure, attempts.address) from None
                time.sleep(attempts.pause_after(failure))
                continue
            finally:
                call.cancel()
            if event is None or not event.HasField("result"):
                raise ServerError(f"the stream from {attempts.address} ended with no result")
            return event.result

    def _call(self, method: str, request: Message, timeout: float | None) -> Any:
        attempts = self._attempts(timeout)
        while True:
            try:
                return attempts.start(method, request)
            except grpc.RpcError as failure:
                time.sleep(attempts.pause_after(failure))
