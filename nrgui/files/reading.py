"""Reads a plan file. The shape of the file is checked here, and its values by the engine's validation."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.document.plan import Plan, Scenario
from nrgui.core.expansion.expansion import expand
from nrgui.core.expansion.notices import calendar_notices, moved_notice
from nrgui.core.garbage import no_garbage_collection
from nrgui.core.shop import (
    NOT_BEGUN,
    REST,
    Delivery,
    Item,
    Machine,
    Order,
    Product,
    Progress,
    SetUp,
    Shop,
    Stop,
    Task,
)
from nrgui.core.shop.changing import changed
from nrgui.core.shop.validation import MAX_ORDERS, MAX_PRODUCTS
from nrgui.files import json_text, shop_rows
from nrgui.files.clock_fields import read_clock
from nrgui.files.format import FORMAT, VERSION
from nrgui.files.import_settings import read_settings
from nrgui.files.rows import ZERO, Fields, RowReader, StandIn
from solvers import Entry, InvalidPlan, Job, Objective, Problem
from solvers.model.limits import MAX_MACHINES, MAX_STEP, size_errors
from solvers.model.problem import Quantity
from solvers.model.validation.review import is_text, row_name, supply_name
from solvers.support.wording import did_you_mean, listed, shown

_PLAN_KEYS = (
    "format version name objective clock frozen_until machines downtime breaks crews changeovers set_up_for "
    "materials jobs schedule scenarios work_centres efficiency changed_over products orders import "
    "not_planned"
)
_JOB_KEYS = (
    "id duration release due weight count machine uses yields running "
    "after order durations family crews hold info progress"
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
    with no_garbage_collection():
        plan = reader.plan(content)
    active = plan.without_held_entries()
    notices: list[str] = []
    if plan.clock:
        notices += [*moved_notice(plan.clock, reader.moved), *calendar_notices(plan.problem)]
    if held := sorted({entry.job for entry in plan.schedule} - {entry.job for entry in active.schedule}):
        notices.append(f"Held, and so taken off the schedule: {listed(held)}.")
    try:
        settings = read_settings(content, plan.shop, Path(path), notices.append)
        active = replace(active, import_settings=settings)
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
        jobs=sum(not members(job, "progress").get("is_finished") for job in rows(content, "jobs")),
        machines=len(rows(content, "machines")),
        materials=len(rows(content, "materials")),
        supplies=sum(len(rows(material, "supplies")) for material in rows(content, "materials")),
        links=sum(len(members(job, "after")) for job in rows(content, "jobs")),
        pairs=sum(len(members(times, family)) for times in matrices for family in times),
        crews=len(rows(content, "crews")),
        breaks=len(rows(content, "breaks"))
        + sum(len(rows(crew, "changes")) for crew in rows(content, "crews")),
    )
    for key, most in (("products", MAX_PRODUCTS), ("orders", MAX_ORDERS)):
        if (size := len(rows(content, key))) > most:
            errors.append(f"the plan has {size:,} {key}; the limit is {most:,}")
    if errors:
        raise InvalidPlan(errors)


class _Reader(RowReader):
    def __init__(self) -> None:
        super().__init__()
        self.moved: list[Entry] = []  # to the next working step
        self._machines: tuple[Any, ...] = ()
        self._jobs: dict[str, Job] = {}
        self._lacks_rows = False

    def plan(self, content: Fields) -> Plan:
        """Raises `InvalidPlan`."""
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
        shop = Shop(
            self.clock,
            Objective(objective) if objective in list(Objective) else objective,
            machines=self._machine_rows(fields),
            downtime=self.rows(place, fields, "downtime", partial(self._stop, "downtime of")),
            breaks=self.rows(place, fields, "breaks", partial(self._stop, "break of")),
            crews=self.rows(place, fields, "crews", partial(shop_rows.read_crew, self)),
            changeovers=self.rows(place, fields, "changeovers", partial(shop_rows.read_table, self)),
            materials=self.rows(place, fields, "materials", self._material),
            products=self.rows(place, fields, "products", partial(self._row_of, Product)),
            orders=self.rows(place, fields, "orders", partial(self._row_of, Order)),
            jobs=self.rows(place, fields, "jobs", self._job),
            not_planned=tuple(self.items(place, fields, "not_planned", [])),
        )
        if not all(map(is_text, shop.not_planned)):
            self.errors.append(f"{place}: not_planned must be a list of headings")
        problem = self._expanded(self.timed(place, shop, frozen_until=fields.get("frozen_until")))
        self._jobs = {job.id: job for job in problem.jobs if isinstance(job.id, str)}
        schedule = self.rows(place, fields, "schedule", self._entry)
        plan = Plan(problem, schedule, name, self.rows(place, fields, "scenarios", self._scenario))
        # With what the rows could not hold, so that it gets its error.
        set_up_for = {**problem.set_up_for, **fields.get("set_up_for", {})}
        try:
            replace(plan, problem=replace(problem, machines=self._machines, set_up_for=set_up_for)).validate()
        except InvalidPlan as error:
            self.errors += error.errors
        if self.errors:
            raise InvalidPlan(self.errors)
        return plan

    def _expanded(self, shop: Shop) -> Problem:
        """Where a row is left out for an error, more errors would only mislead."""
        if self._lacks_rows:
            raise InvalidPlan(self.errors)
        try:
            return expand(shop)
        except InvalidPlan as error:
            raise InvalidPlan([*self.errors, *error.errors]) from None

    def _row_of(self, kind: type, row: Fields, position: int) -> Any:
        found = self.typed(row_name(kind.__name__.lower(), row.get("id"), position), kind, row)
        self._lacks_rows |= found is None
        return found

    def _machine_rows(self, fields: Fields) -> tuple[Machine, ...]:
        def by_name(key: str, kind: Any) -> Any:
            return self.typed(f"the plan, {key}", Mapping[str, kind], fields.get(key, {}), {})

        names = [name for name in self._machines if isinstance(name, str)]
        centres = {
            name: centre for centre, each in by_name("work_centres", tuple[str, ...]).items() for name in each
        }
        efficiency = by_name("efficiency", Quantity)
        set_ups = by_name("changed_over", SetUp)
        self.errors += (
            f"the plan, {key}: there is no machine {shown(name)}{did_you_mean(name, names)}"
            for key, named in (
                ("work_centres", centres),
                ("efficiency", efficiency),
                ("changed_over", set_ups),
            )
            for name in list(named)[:MAX_MACHINES]
            if name not in names
        )
        families = fields.get("set_up_for", {})
        return tuple(
            Machine(
                name, centres.get(name, ""), efficiency.get(name, 100), families.get(name), set_ups.get(name)
            )
            for name in names
        )

    def _read_clock(self, row: object) -> Clock:
        if not isinstance(row, dict):
            self.errors.append(f'the plan: clock must be an object with "start" and "step", not {shown(row)}')
            row = {"start": "2000-01-01", "step": 60}
        fields = self.fields(
            "the clock", row, "start step week closed extra machines crews", start="2000-01-01", step=60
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
        return self.fields(place, row, "week closed extra")

    def _stop(self, kind: str, row: Fields, position: int) -> Stop:
        place = row_name(kind, row.get("machine"), position)
        fields = self.fields(place, row, "machine start end", start=ZERO, end=StandIn(MAX_STEP))
        machine = fields.pop("machine", self._any_machine())
        return self.timed(place, changed(self.clock, Stop(machine, 0, 1), start=0, end=1), **fields)

    def _material(self, row: Fields, position: int) -> Item:
        place = row_name("material", row.get("id"), position)
        fields = self.fields(place, row, "id unit initial capacity supplies lead_time info factors", id=place)

        def supply(row: Fields, position: int) -> Delivery:
            where = supply_name(place, position)
            given = self.fields(where, row, "time quantity expires info is_on_hand", time=ZERO, quantity=0)
            self.mapping(where, given, "info", '{"Supplier": "Mill"}')
            is_on_hand = self.typed(f"{where}, is_on_hand", bool, given.pop("is_on_hand", False), False)
            start = self.clock.origin if self.clock else 0
            delivery = Delivery(start, given.pop("quantity"), None, given.pop("info", {}), is_on_hand)
            return self.timed(where, delivery, **given)

        fields["supplies"] = self.rows(place, fields, "supplies", supply)
        self.mapping(place, fields, "info", '{"Supplier": "Mill"}')
        lead_time = fields.pop("lead_time", None)
        if "factors" in fields:
            fields["factors"] = self.typed(f"{place}, factors", Mapping[str, Quantity], fields["factors"], {})
        return self.timed(place, Item(**fields), lead_time=lead_time)

    def _job(self, row: Fields, position: int) -> Task:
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
        if not isinstance(running := fields.pop("running", False), bool):
            self.errors.append(f"{place}: running must be true or false, not {shown(running)}")
        elif running:
            fields["progress"] = REST
        if row.get("progress") is not None:
            fields["progress"] = self.typed(f"{place}, progress", Progress, row["progress"], NOT_BEGUN)
        times = {key: fields.pop(key, None) for key in ("release", "due")}
        times["durations"] = fields.pop("durations", {})
        times["duration"] = fields.pop("duration", 0 if times["durations"] else 1)
        times["after"] = fields.pop("after", {})
        return self.timed(place, Task(duration=1, **fields), **times)

    def _entry(self, row: Fields, position: int) -> Entry | None:
        place = row_name("schedule entry of", row.get("job"), position)
        fields = self.fields(place, row, "job machine start count pinned", job=None, start=ZERO)
        if fields["job"] is None:
            return None
        if "machine" not in fields:
            fields["machine"] = self._first_machine(str(fields["job"]))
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

    def _first_machine(self, name: str) -> str:
        named = job.allowed_machines if (job := self._jobs.get(name)) else ()
        return next(
            (each for each in self._machines if isinstance(each, str) and each in named), self._any_machine()
        )

    def _any_machine(self) -> str:
        return str(self._machines[0]) if self._machines else "M1"
