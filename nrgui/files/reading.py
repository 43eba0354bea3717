"""Reads a plan file. The shape of the file is checked here, and its values by the engine's validation."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.notices import calendar_notices, moved_notice
from nrgui.core.document.plan import Plan, Scenario
from nrgui.files import json_text, shop_rows
from nrgui.files.clock_fields import read_clock
from nrgui.files.format import FORMAT, VERSION
from nrgui.files.recipe_file import read_recipe
from nrgui.files.rows import ZERO, Fields, RowReader, StandIn
from solvers import Break, Downtime, Entry, InvalidPlan, Job, Material, Objective, Problem, Supply
from solvers.model.calendar import Calendar
from solvers.model.limits import MAX_STEP, size_errors
from solvers.model.validation.review import is_text, row_name, supply_name
from solvers.support.wording import listed, shown

_PLAN_KEYS = (
    "format version name objective clock frozen_until machines downtime breaks crews changeovers set_up_for "
    "materials jobs schedule scenarios"
)
_JOB_KEYS = (
    "id duration release due weight count machine uses yields running "
    "after order durations family crews hold info"
)
_JOB_MAPPINGS = {
    "uses": '{"steel": 2}',
    "yields": '{"steel": 2}',
    "after": '{"Saw job": 0}',
    "durations": '{"Saw": 3}',
    "crews": '{"painters": 1}',
    "info": '{"Customer": "Harbour works"}',
}


def read_plan(path: str | PathLike[str], on_notice: Callable[[str], object] | None = None) -> Plan:
    """Raises `InvalidPlan` with all that is wrong with the file. `on_notice` hears what its calendar did."""
    content = json_text.load(Path(path))
    if not isinstance(content, dict):
        raise InvalidPlan([f"the file is not a plan: it holds {shown(content)}, not an object"])
    _refuse_other_formats(content)
    _refuse_oversize(content)
    reader = _Reader()
    plan = reader.plan(content)
    try:
        plan.validate()
    except InvalidPlan as error:
        reader.errors += error.errors
    if reader.errors:
        raise InvalidPlan(reader.errors)
    active = plan.without_held_entries()
    notices = []
    if plan.clock:
        notices += [*moved_notice(plan.clock, reader.moved), *calendar_notices(plan.problem)]
    if held := sorted({entry.job for entry in plan.schedule} - {entry.job for entry in active.schedule}):
        notices.append(f"Held, and so taken off the schedule: {listed(held)}.")
    try:
        active = replace(active, recipe=read_recipe(Path(path)))
    except InvalidPlan as refusal:
        notices += refusal.errors
    if on_notice:
        for notice in notices:
            on_notice(notice)
    return active


def _refuse_other_formats(content: Fields) -> None:
    """The other keys of such a file may mean anything, so they are not looked at."""
    if content.get("format", FORMAT) != FORMAT or not content.keys() & {"format", "jobs"}:
        raise InvalidPlan(
            [f'the file is not a plan: its format is {shown(content.get("format"))}, not "nrgui"']
        )
    version = content.get("version", VERSION)
    if type(version) is not int or version < 1:
        raise InvalidPlan([f"the plan: version must be a whole number from 1, not {shown(version)}"])
    if version > VERSION:
        raise InvalidPlan(
            [f"the file has version {version}, but this nrgui reads up to {VERSION}; get a newer nrgui"]
        )


def _refuse_oversize(content: Fields) -> None:
    def rows(holder: object, key: str) -> list[object]:
        found = holder.get(key) if isinstance(holder, dict) else None
        return found if isinstance(found, list) else []

    def members(holder: object, key: str) -> dict[str, object]:
        found = holder.get(key) if isinstance(holder, dict) else None
        return found if isinstance(found, dict) else {}

    matrices = [members(table, "times") for table in rows(content, "changeovers")]
    errors = size_errors(
        jobs=len(rows(content, "jobs")),
        machines=len(rows(content, "machines")),
        materials=len(rows(content, "materials")),
        supplies=sum(len(rows(material, "supplies")) for material in rows(content, "materials")),
        links=sum(len(members(job, "after")) for job in rows(content, "jobs")),
        pairs=sum(len(members(times, family)) for times in matrices for family in times),
        crews=len(rows(content, "crews")),
        breaks=len(rows(content, "breaks"))
        + sum(len(rows(crew, "changes")) for crew in rows(content, "crews")),
    )
    if errors:
        raise InvalidPlan(errors)


class _Reader(RowReader):
    def __init__(self) -> None:
        super().__init__()
        self.moved: list[Entry] = []  # to the next working step
        self._running: set[str] = set()
        self._machines: tuple[Any, ...] = ()
        self._first_machine: dict[str, str] = {}

    def plan(self, content: Fields) -> Plan:
        place = "the plan"
        fields = self.fields(place, content, _PLAN_KEYS, format=FORMAT, version=VERSION, jobs=[])
        name = fields.get("name", "")
        if not is_text(name):
            self.errors.append(f"{place}: name must be text, not {shown(name)}")
        self._machines = tuple(self.items(place, fields, "machines", ["M1"]))
        objective = fields.get("objective", Objective.MAKESPAN)
        if "clock" in fields:
            self.clock = self._read_clock(fields["clock"]).for_machines(map(str, self._machines))
        self.mapping(place, fields, "set_up_for", '{"Booth 1": "black"}')
        problem = Problem(
            machines=self._machines,
            downtime=self.rows(place, fields, "downtime", self._downtime),
            breaks=self.rows(place, fields, "breaks", self._break),
            crews=self.rows(place, fields, "crews", partial(shop_rows.read_crew, self)),
            changeovers=self.rows(place, fields, "changeovers", partial(shop_rows.read_table, self)),
            set_up_for=fields.get("set_up_for", {}),
            materials=self.rows(place, fields, "materials", self._material),
            jobs=self.rows(place, fields, "jobs", self._job),
            objective=Objective(objective) if objective in list(Objective) else objective,
            clock=self.clock or Calendar(),
        )
        problem = self.timed(place, problem, frozen_until=fields.get("frozen_until"))
        schedule = self.rows(place, fields, "schedule", self._entry)
        scenarios = self.rows(place, fields, "scenarios", self._scenario)
        return Plan(problem, schedule, name, frozenset(self._running), scenarios)

    def _read_clock(self, row: object) -> Clock:
        if not isinstance(row, dict):
            self.errors.append(f'the plan: clock must be an object with "start" and "step", not {shown(row)}')
            row = {"start": "2000-01-01", "step": 60}
        fields = self.fields(
            "the clock", row, "start step week closed machines crews", start="2000-01-01", step=60
        )
        self.refuse_repeats("the clock, week", fields.get("week"))
        for key in ("machines", "crews"):
            self.mapping("the clock", fields, key, '{"Saw": {"week": {"mon": [["06:00", "14:00"]]}}}')
            fields[key] = {name: self._hours(name, hours) for name, hours in fields.get(key, {}).items()}
        clock, errors = read_clock(fields)
        self.errors += (f"the clock: {error}" for error in errors)
        return clock

    def _hours(self, name: str, row: object) -> Fields:
        place = f"the clock, hours of {shown(name)}"
        if not isinstance(row, dict):
            self.errors.append(f'{place}: they must be an object with "week" or "closed", not {shown(row)}')
            return {}
        self.refuse_repeats(f"{place}, week", row.get("week"))
        return self.fields(place, row, "week closed")

    def _downtime(self, row: Fields, position: int) -> Downtime:
        place, machine, times = self._time_off("downtime of", row, position)
        return self.timed(place, Downtime(machine, 0, 1), **times)

    def _break(self, row: Fields, position: int) -> Break:
        place, machine, times = self._time_off("break of", row, position)
        return self.timed(place, Break(machine, 0, 1), **times)

    def _time_off(self, kind: str, row: Fields, position: int) -> tuple[str, str, Fields]:
        place = row_name(kind, row.get("machine"), position)
        fields = self.fields(place, row, "machine start end", start=ZERO, end=StandIn(MAX_STEP))
        return place, fields.pop("machine", self._any_machine()), fields

    def _material(self, row: Fields, position: int) -> Material:
        place = row_name("material", row.get("id"), position)
        fields = self.fields(place, row, "id unit initial capacity supplies lead_time info", id=place)

        def supply(row: Fields, position: int) -> Supply:
            where = supply_name(place, position)
            given = self.fields(where, row, "time quantity expires info", time=ZERO, quantity=0)
            self.mapping(where, given, "info", '{"Supplier": "Mill"}')
            return self.timed(where, Supply(0, given.pop("quantity"), info=given.pop("info", {})), **given)

        fields["supplies"] = self.rows(place, fields, "supplies", supply)
        self.mapping(place, fields, "info", '{"Supplier": "Mill"}')
        lead_time = fields.pop("lead_time", None)
        return self.timed(place, Material(**fields), lead_time=lead_time)

    def _job(self, row: Fields, position: int) -> Job:
        place = row_name("job", row.get("id"), position)
        required: Fields = {"id": place} if row.get("durations") else {"id": place, "duration": 1}
        fields = self.fields(place, row, _JOB_KEYS, **required)
        for key in _JOB_MAPPINGS.keys() & fields.keys():
            self.mapping(place, fields, key, _JOB_MAPPINGS[key])
        machines = fields.pop("machine", None)
        if machines == []:
            self.errors.append(f"{place}: its list of machines is empty; leave it out to allow any machine")
        if machines is not None:
            fields["machines"] = tuple(machines) if isinstance(machines, list) else (machines,)
        if (named := fields.get("durations") or fields.get("machines")) and isinstance(fields["id"], str):
            allowed = (machine for machine in self._machines if isinstance(machine, str) and machine in named)
            self._first_machine[fields["id"]] = next(allowed, self._any_machine())
        if not isinstance(running := fields.pop("running", False), bool):
            self.errors.append(f"{place}: running must be true or false, not {shown(running)}")
        elif running:
            self._running.add(str(fields["id"]))
        times = {key: fields.pop(key, None) for key in ("release", "due")}
        times["durations"] = fields.pop("durations", {})
        times["duration"] = fields.pop("duration", 0 if times["durations"] else 1)
        times["after"] = fields.pop("after", {})
        return self.timed(place, Job(duration=1, **fields), **times)

    def _entry(self, row: Fields, position: int) -> Entry | None:
        place = row_name("schedule entry of", row.get("job"), position)
        fields = self.fields(place, row, "job machine start count pinned", job=None, start=ZERO)
        if fields["job"] is None:
            return None
        fields.setdefault("machine", self._first_machine.get(str(fields["job"]), self._any_machine()))
        start = self.moment(place, "start", fields.pop("start"))
        if self.clock is None or not isinstance(start, date):
            return Entry(start=start, **fields)
        entry = Entry(start=self.clock.step_from(start), **fields)
        if not self.clock.is_start_of(entry.start, start):
            self.moved.append(entry)
        return entry

    def _scenario(self, row: Fields, position: int) -> Scenario:
        place = row_name("scenario", row.get("name"), position)
        told = len(self.moved)
        fields = self.fields(place, row, "name schedule", name=place)
        schedule = self.rows(place, fields, "schedule", self._entry)
        del self.moved[told:]
        if not is_text(name := fields["name"]):
            self.errors.append(f"{place}: name must be text, not {shown(name)}")
        return Scenario(name if is_text(name) else place, schedule)

    def _any_machine(self) -> str:
        return str(self._machines[0]) if self._machines else "M1"
