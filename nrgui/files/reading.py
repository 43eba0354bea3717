"""Reads a plan file. The shape of the file is checked here, and its values by the engine's validation."""

from collections.abc import Callable
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import Row as Timed
from nrgui.core.clock.given import changed
from nrgui.core.clock.moments import read_iso
from nrgui.core.clock.notices import calendar_notices, moved_notice
from nrgui.core.document.plan import Plan, Scenario
from nrgui.files import json_text
from nrgui.files.clock_fields import read_clock
from nrgui.files.format import FORMAT, VERSION
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Objective, Problem, Supply
from solvers.model.limits import MAX_STEP, size_errors
from solvers.model.validation import is_text, row_name, supply_name
from solvers.support.time_words import TimeWords
from solvers.support.wording import did_you_mean, shown

Row = TypeVar("Row")
Fields = dict[str, Any]

_PLAN_KEYS = (
    "format version name objective clock frozen_until machines downtime materials jobs schedule scenarios"
)
_JOB_KEYS = "id duration release due weight count machine uses yields running"
_MOST_SUGGESTIONS = 200


class _StandIn(int):
    """A step in the place of a moment that is missing."""


_ZERO = _StandIn(0)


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
    if on_notice and plan.clock:
        for notice in (*moved_notice(plan.clock, reader.moved), *calendar_notices(plan.problem)):
            on_notice(notice)
    return plan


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

    errors = size_errors(
        jobs=len(rows(content, "jobs")),
        machines=len(rows(content, "machines")),
        materials=len(rows(content, "materials")),
        supplies=sum(len(rows(material, "supplies")) for material in rows(content, "materials")),
    )
    if errors:
        raise InvalidPlan(errors)


class _Reader:
    """Carries on past each error, with a harmless stand-in, so that all of them are found."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self.moved: list[Entry] = []  # to the next working step
        self._clock: Clock | None = None
        self._running: set[str] = set()
        self._machines: tuple[Any, ...] = ()
        self._first_machine: dict[str, str] = {}

    def plan(self, content: Fields) -> Plan:
        place = "the plan"
        fields = self._fields(place, content, _PLAN_KEYS, format=FORMAT, version=VERSION, jobs=[])
        name = fields.get("name", "")
        if not is_text(name):
            self.errors.append(f"{place}: name must be text, not {shown(name)}")
        self._machines = tuple(self._list(place, fields, "machines", ["M1"]))
        objective = fields.get("objective", Objective.MAKESPAN)
        if "clock" in fields:
            self._clock = self._read_clock(fields["clock"])
        problem = Problem(
            machines=self._machines,
            downtime=self._rows(place, fields, "downtime", self._downtime),
            materials=self._rows(place, fields, "materials", self._material),
            jobs=self._rows(place, fields, "jobs", self._job),
            objective=Objective(objective) if objective in list(Objective) else objective,
            clock=self._clock or TimeWords(),
        )
        problem = self._timed(place, problem, frozen_until=fields.get("frozen_until"))
        schedule = self._rows(place, fields, "schedule", self._entry)
        return Plan(
            problem,
            schedule,
            name,
            frozenset(self._running),
            self._rows(place, fields, "scenarios", self._scenario),
        )

    def _read_clock(self, row: object) -> Clock:
        if not isinstance(row, dict):
            self.errors.append(f'the plan: clock must be an object with "start" and "step", not {shown(row)}')
            row = {"start": "2000-01-01", "step": 60}
        fields = self._fields("the clock", row, "start step week closed", start="2000-01-01", step=60)
        self._refuse_repeats("the clock, week", fields.get("week"))
        clock, errors = read_clock(fields)
        self.errors += (f"the clock: {error}" for error in errors)
        return clock

    def _timed(self, place: str, row: Timed, **times: Any) -> Timed:
        """`row` with these times of the file, or as it is if the clock can make no sense of them."""
        errors_before = len(self.errors)
        times = {key: self._moment(place, key, value) for key, value in times.items()}
        if len(self.errors) > errors_before and not isinstance(row, Job):
            return row  # or its stand-ins might seem to be out of order
        try:
            return changed(self._clock, row, **times)
        except InvalidPlan as refusal:
            self.errors += (f"{place}: {error}" for error in refusal.errors)
            return row

    def _moment(self, place: str, key: str, value: Any) -> Any:
        if isinstance(value, _StandIn):
            return int(value)
        if self._clock is None or value is None or key == "duration":
            return value
        try:
            return read_iso(value)
        except ValueError as fault:
            self.errors.append(f"{place}: {key} {fault}")
            return 0

    def _downtime(self, row: Fields, position: int) -> Downtime:
        place = row_name("downtime of", row.get("machine"), position)
        fields = self._fields(place, row, "machine start end", start=_ZERO, end=_StandIn(MAX_STEP))
        return self._timed(place, Downtime(fields.pop("machine", self._any_machine()), 0, 1), **fields)

    def _material(self, row: Fields, position: int) -> Material:
        place = row_name("material", row.get("id"), position)
        fields = self._fields(place, row, "id unit initial capacity supplies", id=place)

        def supply(row: Fields, position: int) -> Supply:
            where = supply_name(place, position)
            given = self._fields(where, row, "time quantity expires", time=_ZERO, quantity=0)
            return self._timed(where, Supply(0, given.pop("quantity")), **given)

        fields["supplies"] = self._rows(place, fields, "supplies", supply)
        return Material(**fields)

    def _job(self, row: Fields, position: int) -> Job:
        place = row_name("job", row.get("id"), position)
        fields = self._fields(place, row, _JOB_KEYS, id=place, duration=1)
        machines = fields.pop("machine", None)
        if machines == []:
            self.errors.append(f"{place}: its list of machines is empty; leave it out to allow any machine")
        if machines is not None:
            fields["machines"] = tuple(machines) if isinstance(machines, list) else (machines,)
            if isinstance(fields["id"], str):
                allowed = (machine for machine in self._machines if machine in fields["machines"])
                self._first_machine[fields["id"]] = next(allowed, self._any_machine())
        for side in ("uses", "yields"):
            amounts = fields.get(side, {})
            if not isinstance(amounts, dict):
                self.errors.append(f'{place}: {side} must be like {{"steel": 2}}, not {shown(amounts)}')
                del fields[side]
            self._refuse_repeats(f"{place}, {side}", amounts)
        if not isinstance(running := fields.pop("running", False), bool):
            self.errors.append(f"{place}: running must be true or false, not {shown(running)}")
        elif running:
            self._running.add(str(fields["id"]))
        times = {key: fields.pop(key, None) for key in ("duration", "release", "due")}
        return self._timed(place, Job(duration=1, **fields), **times)

    def _entry(self, row: Fields, position: int) -> Entry | None:
        place = row_name("schedule entry of", row.get("job"), position)
        fields = self._fields(place, row, "job machine start count pinned", job=None, start=_ZERO)
        if fields["job"] is None:
            return None
        fields.setdefault("machine", self._first_machine.get(str(fields["job"]), self._any_machine()))
        start = self._moment(place, "start", fields.pop("start"))
        if self._clock is None or not isinstance(start, date):
            return Entry(start=start, **fields)
        entry = Entry(start=self._clock.step_from(start), **fields)
        if not self._clock.is_start_of(entry.start, start):
            self.moved.append(entry)
        return entry

    def _scenario(self, row: Fields, position: int) -> Scenario:
        place, told = row_name("scenario", row.get("name"), position), len(self.moved)
        fields = self._fields(place, row, "name schedule", name=place)
        schedule = self._rows(place, fields, "schedule", self._entry)
        del self.moved[told:]
        if not is_text(name := fields["name"]):
            self.errors.append(f"{place}: name must be text, not {shown(name)}")
        return Scenario(name if is_text(name) else place, schedule)

    def _any_machine(self) -> str:
        return str(self._machines[0]) if self._machines else "M1"

    def _fields(self, place: str, row: Fields, keys: str, **required: object) -> Fields:
        """The known keys of `row`. A null counts as left out. `required` gives each one's stand-in."""
        known = keys.split()
        self._refuse_repeats(place, row)
        for key in row:
            if key not in known:
                hint = did_you_mean(key, known) if len(self.errors) < _MOST_SUGGESTIONS else ""
                hint = hint or f"; the known ones are {', '.join(known)}"
                self.errors.append(f"{place}: unknown key {shown(key)}{hint}")
        fields = {key: value for key, value in row.items() if key in known and value is not None}
        self.errors += (f'{place}: "{key}" is missing' for key in required if key not in fields)
        return required | fields

    def _refuse_repeats(self, place: str, row: object) -> None:
        if isinstance(row, json_text.Ambiguous):
            self.errors += (f"{place}: the key {shown(key)} is repeated" for key in row.repeated)

    def _list(self, place: str, fields: Fields, key: str, default: list[Any]) -> list[Any]:
        items = fields.get(key, default)
        if isinstance(items, list):
            return items
        self.errors.append(f"{place}: {key} must be a list, not {shown(items)}")
        return default

    def _rows(
        self, place: str, fields: Fields, key: str, build: Callable[[Fields, int], Row | None]
    ) -> tuple[Row, ...]:
        rows = []
        for position, item in enumerate(self._list(place, fields, key, [])):
            if not isinstance(item, dict):
                self.errors.append(
                    f"{place}: row {position + 1} of {key} must be an object, not {shown(item)}"
                )
            elif (row := build(item, position)) is not None:
                rows.append(row)
        return tuple(rows)
