"""Turns a command's options into a request, or into all that is wrong with them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from taktline._limits import MAX_TIME
from taktline._takt import shift_minutes
from taktline._terms.equipment import describe_failures, locate_tools
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files import LineFileError
from taktline.files.own.plan_reading import read_plan_options
from taktline.v1.line_pb2 import Line, Takt
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions, SolveRequest, SweepRequest, TradeOffRequest
from taktline_service.cli.options.cycle_times import parse_cycle_times
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.new_tasks import ChangedFile
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.options.saved_settings import for_given_plan, for_sweep, for_trade_off, with_saved
from taktline_service.cli.options.saving import SavingOptions
from taktline_service.cli.options.search import SearchOptions, flag_of
from taktline_service.cli.options.sweep import SweepOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.views.terminal import say

Asked = TypeVar("Asked", bound=SaveStationRequest | StaffRequest | TrainRequest)
AboutPeople = TypeVar("AboutPeople", StaffRequest, TrainRequest)


def build_request(source: LineSource, search: SearchOptions, takt: TaktOptions, outputs: Outputs) -> SolveRequest:
    """Reports the faults of the file, the line, the options and the output paths together."""
    from taktline_service.engines import validate

    faults = _Faults()
    line, plan, saved = faults.read(source, search.starting_plan)
    if saved and plan is None:
        saved.ClearField("max_moves")
        saved.ClearField("renumber_stations")
    options = search.to_message(saved, takt.to_takt(line, saved.takt if saved else None))
    request = SolveRequest(line=line, options=options, starting_plan=plan)
    if faults.starting_line and not faults.plan_file:
        request.starting_line.CopyFrom(faults.starting_line)
    if line is not None:
        with faults.noted():
            validate(request)
    faults.refuse(outputs, *source.inputs, search.starting_plan)
    return request


def build_check(
    source: LineSource,
    plan_path: Path | None,
    cycle_time: float | None,
    takt: TaktOptions,
    no_sharing: bool,
    outputs: Outputs,
    stations: int | None = None,
) -> tuple[EvaluateRequest, SolveOptions]:
    """Also gives the settings to save with the checked plan."""
    from taktline_service.problem import validate_evaluation
    from taktline_service.problem.reading import evaluation_stations

    faults = _Faults()
    line, plan, saved = faults.read(source, plan_path)
    options = faults.settings_for_plan(line, plan, saved, cycle_time)
    if no_sharing and not options.no_sharing and plan and (faults.plan_options if faults.plan_file else saved):
        for placement in plan.placements:
            placement.ClearField("starts")  # they were worked out with sharing
    options.no_sharing |= no_sharing
    if stations is not None:
        options.stations = stations
    unread = bool(faults.found)
    request = EvaluateRequest(line=line, assignment=plan, cycle_time=cycle_time, no_sharing=options.no_sharing)
    if options.HasField("stations"):
        request.stations = options.stations
    elif faults.plan_options:
        request.line.ClearField("stations")  # The plan answers another question than the line's own.
    if given := takt.to_takt(line, _saved_takt(options, saved)):
        request.takt.CopyFrom(given)
    elif options.HasField("takt") and cycle_time is None:
        request.takt.CopyFrom(options.takt)
    if line is not None:
        with faults.noted():
            validate_evaluation(request)
        if plan is None and not unread:
            remedy = f"solve {source.file.name} first" if saved else f"give {source.file.name} a current station column"
            text = f"there is no plan to check: name a plan file, or {remedy}"
            faults.found.append(FieldViolation("assignment", text))
    faults.refuse(outputs, *source.inputs, plan_path)
    if cap := evaluation_stations(request):
        options.stations = cap
    # A search for the shortest cycle time stays one, unless the plan was checked against a new one.
    if request.HasField("takt"):
        options.ClearField("cycle_time")
        options.takt.CopyFrom(request.takt)
    elif cycle_time or not saved or saved.HasField("cycle_time") or saved.HasField("takt"):
        options.ClearField("takt")
        options.cycle_time = cycle_time or request.assignment.cycle_time or request.line.cycle_time
    return request, options


def build_sweep(
    source: LineSource, sweep: SweepOptions, takt: TaktOptions, outputs: Outputs
) -> tuple[SweepRequest, SolveOptions]:
    """Also gives the settings to save with the line."""
    from taktline_service.problem.limits import MAX_SWEEP_CYCLE_TIMES
    from taktline_service.what_if.validation import validate_sweep

    faults, counts = _Faults(), sweep.station_counts(MAX_SWEEP_CYCLE_TIMES)
    line, _, saved = faults.read(source, None)
    options = sweep.to_message(counts[0] if counts and sweep.cycle_times is not None else None)
    if saved:
        options = with_saved(options, for_sweep(saved, compare_sharing=sweep.compare_sharing))
    request = SweepRequest(line=line, options=options, compare_sharing=sweep.compare_sharing)
    demand = takt.to_takt(line, saved.takt if saved else None)
    if sweep.cycle_times is None:
        request.stations[:] = counts
        demand = demand or (saved.takt if saved and saved.HasField("takt") else None)
    if demand and not request.stations:
        text = "the demand and the working time are for a sweep with --stations alone, and not with --cycle-times"
        faults.found.append(FieldViolation("options.takt", text))
    elif demand and _is_only_a_shift(demand):
        request.shift_minutes = shift_minutes(demand)
    elif demand:
        request.options.takt.CopyFrom(demand)
    with faults.noted():
        if sweep.cycle_times is not None:
            request.cycle_times.extend(parse_cycle_times(sweep.cycle_times, MAX_SWEEP_CYCLE_TIMES))
        if line is not None:
            validate_sweep(request)
    faults.refuse(outputs, *source.inputs)
    if saved and saved.HasField("takt"):  # or the line would keep only the cycle time that came of it
        options.MergeFrom(SolveOptions(takt=saved.takt, stations=options.stations or saved.stations or None))
    if request.options.HasField("takt"):
        options.takt.CopyFrom(request.options.takt)
    return request, options


def build_trade_off(source: LineSource, search: SearchOptions, takt: TaktOptions, outputs: Outputs) -> TradeOffRequest:
    from taktline_service.what_if.validation import NO_STARTING_PLAN, validate_trade_off

    faults = _Faults()
    line, plan, saved = faults.read(source, search.starting_plan)
    unread = bool(faults.found)
    options = search.to_message(saved and for_trade_off(saved), takt.to_takt(line, saved.takt if saved else None))
    if search.goal is None:
        options.ClearField("goal")
    request = TradeOffRequest(line=line, options=options, starting_plan=plan)
    if line is not None:
        with faults.noted():
            validate_trade_off(request)
    if NO_STARTING_PLAN in faults.found:
        faults.found.remove(NO_STARTING_PLAN)
        text = f"{NO_STARTING_PLAN.description}: give --from PLAN, or give {source.file.name} a current station column"
        faults.found += [] if unread else [NO_STARTING_PLAN._replace(description=text)]
    faults.refuse(outputs, *source.inputs, search.starting_plan)
    if describe_failures(request.line) and not (search.cycle_time or search.stations or takt != TaktOptions()):
        _keep_stations(request)
    return request


def _keep_stations(request: TradeOffRequest) -> None:
    """No station is built while a tool waits for its repair."""
    from taktline_service.problem.lone_tasks import LoneTasks

    line, plan, options = request.line, request.starting_plan, request.options
    alone = LoneTasks(line, no_sharing=options.no_sharing)
    cycle_time = plan.cycle_time or options.cycle_time or line.cycle_time or MAX_TIME
    benches = dict(zip((task.id for task in line.tasks), alone.benches(cycle_time), strict=True))
    copies = dict.fromkeys(range(1, max(placement.station for placement in plan.placements) + 1), 1)
    for placement in plan.placements:
        copies[placement.station] = max(copies[placement.station], benches.get(placement.task, 1))
    options.ClearField("cycle_time")
    options.ClearField("takt")
    options.stations = sum(copies.values())
    say(f"A tool is out of service, so moves are weighed against the pace of today's {options.stations} stations.")


def build_saving(
    source: LineSource, plan_path: Path | None, options: SavingOptions, takt: TaktOptions, outputs: Outputs
) -> SaveStationRequest:
    from taktline_service.what_if.validation import validate_saving

    return _build_question(SaveStationRequest, validate_saving, source, plan_path, options, takt, outputs)


def build_roster(
    kind: type[AboutPeople],
    source: LineSource,
    plan_path: Path | None,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: Outputs,
) -> AboutPeople:
    from taktline_service.what_if.validation import validate_roster

    return _build_question(kind, validate_roster, source, plan_path, options, takt, outputs)


def _build_question(
    kind: type[Asked],
    check: Callable[[Asked], None],
    source: LineSource,
    plan_path: Path | None,
    options: SavingOptions,
    takt: TaktOptions,
    outputs: Outputs,
) -> Asked:
    faults = _Faults()
    line, plan, saved = faults.read(source, plan_path)
    if faults.found and kind is not SaveStationRequest:
        faults.refuse(outputs, *source.inputs, plan_path)  # or what could not be read would be called missing
    settings = faults.settings_for_plan(line, plan, saved, options.cycle_time)
    request = kind(
        line=line,
        assignment=plan,
        cycle_time=options.cycle_time,
        takt=takt.to_takt(line, _saved_takt(settings, saved)),
        stations=options.stations,
        no_sharing=options.no_sharing or settings.no_sharing,
        time_limit_seconds=options.time_limit,
        seed=options.seed,
        threads=options.threads,
    )
    if not isinstance(request, SaveStationRequest) and _is_only_a_shift(request.takt):
        request.shift_minutes = shift_minutes(request.takt)
        request.ClearField("takt")
    if options.cycle_time is None and not request.HasField("takt"):
        if settings.HasField("takt"):
            request.takt.CopyFrom(settings.takt)
        elif settings.cycle_time and not request.assignment.cycle_time:
            request.cycle_time = settings.cycle_time
    if line is not None:
        with faults.noted():
            check(request)
    faults.refuse(outputs, *source.inputs, plan_path)
    return request


def _is_only_a_shift(takt: Takt) -> bool:
    """With no units, the takt's flags say how long a shift is. A faulty share is left to the takt's validation."""
    has_units = takt.HasField("units_per_day") or takt.HasField("units_per_shift")
    is_share = 1 < takt.availability <= 100 if takt.HasField("availability") else takt.working_minutes > 0
    return is_share and not has_units


def _saved_takt(settings: SolveOptions, saved: SolveOptions | None) -> Takt:
    """What the takt's flags add to: the line's, even where the plan's own cycle time goes before it."""
    return saved.takt if saved and not settings.HasField("takt") else settings.takt


class _Faults:
    def __init__(self) -> None:
        self.found: list[FieldViolation] = []
        self.plan_options: SolveOptions | None = None
        self.plan_file: Path | None = None
        self.starting_line: Line | None = None
        self._locate: Callable[[FieldViolation], FieldViolation] = lambda violation: violation

    @contextmanager
    def noted(self) -> Iterator[None]:
        try:
            yield
        except InvalidInputError as error:
            self.found += [
                self._locate(each) if each.field.startswith("line") else _with_flag(each) for each in error.violations
            ]

    def read(
        self, source: LineSource, plan_path: Path | None
    ) -> tuple[Line | None, Assignment | None, SolveOptions | None]:
        """As much as can be read. A plan file goes before the table's own current stations."""
        line: Line | None
        plan: Assignment | None = None
        saved: SolveOptions | None = None
        try:
            table = source.with_plan(plan_path).read_file()
            line, plan, saved, self._locate = table.line, table.starting_plan, table.options, table.locate
            self.starting_line = table.starting_line if isinstance(table, ChangedFile) else None
        except LineFileError as error:
            self.found += error.violations
            line, self._locate = error.partial, error.locate
        except InvalidInputError as error:
            self.found, line = [*self.found, *error.violations], None
        if plan_path and not (saved and plan and plan_path.resolve() == source.file.resolve()):
            plan = Assignment()  # so that a cap on moves is not also faulted if the file cannot be read
            with self.noted():
                plan, self.plan_file = source.read_plan(plan_path, line), plan_path
        if line and plan:
            locate_tools(line, plan)
        return line, plan, saved

    def settings_for_plan(
        self, line: Line | None, plan: Assignment | None, saved: SolveOptions | None, cycle_time: float | None
    ) -> SolveOptions:
        """What the plan that was read is judged by. A plan file's settings go with its own cycle time."""
        if not (self.plan_file and line and plan):
            return saved or SolveOptions()
        with self.noted():
            self.plan_options = read_plan_options(self.plan_file)
        return for_given_plan(line, saved, plan, self.plan_options if cycle_time is None else None)

    def refuse(self, outputs: Outputs, *inputs: Path | None) -> None:
        if problems := list(dict.fromkeys(self.found)) + outputs.problems(inputs=[path for path in inputs if path]):
            raise InvalidInputError(problems)


def _with_flag(violation: FieldViolation) -> FieldViolation:
    field, description = violation
    if field == "shift_minutes":
        return FieldViolation(field, f"--working-time: {description}")
    if field.startswith(("options.", "stations", "time_limit", "threads", "cycle_time", "takt")):
        return FieldViolation(field, f"{flag_of(field.partition('[')[0])}: {description}")
    return violation
