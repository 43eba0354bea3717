"""The kinds of table, their fields, and the names that people give them."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property


class Holds(Enum):
    NAME = auto()
    TEXT = auto()
    NUMBER = auto()
    MOMENT = auto()
    DURATION = auto()
    PRIORITY = auto()
    YES_NO = auto()
    ANYTHING = auto()


@dataclass(frozen=True)
class Field:
    """Of two columns that fit, it takes the one whose heading comes first in `headings`."""

    name: str
    title: str
    holds: Holds
    headings: str = ""
    is_required: bool = False

    @cached_property
    def ranks(self) -> dict[str, int]:
        keys = [key(heading) for heading in self.headings.split(",")]
        if self.holds == Holds.NAME:
            keys = [each + ending for each in keys for ending in _NUMBERED]
        if self.holds == Holds.MOMENT:
            keys = [each + ending for each in keys for ending in _DATED]
        return {each: rank for rank, each in reversed(list(enumerate(keys))) if each}


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    title: str
    hints: str  # words in the name of its sheet or file
    fields: tuple[Field, ...]
    least_columns: int = 2
    is_strict: bool = False  # a table with any other column is not of this kind

    def field(self, name: str) -> Field:
        return next(each for each in self.fields if each.name == name)


def key(heading: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", heading[:200].casefold()))


_NUMBERED = ("id", "no", "nr", "number", "nummer", "num", "code", "", "ref", "name")
_DATED = ("", "date", "datetime", "time", "at", "on", "datum")

_ORDER = (
    "job, order, work order, production order, prod order, wo, mo, task, auftrag, "
    "fertigungsauftrag, ordre, commande, orden"
)
_JOB = Field("job", "Job", Holds.NAME, _ORDER, True)
_STUFF = "material, component, raw material, ingredient, resource"
_ITEM = "item, part, sku, article, artikel, matiere, product"
_MATERIAL = Field("material", "Material", Holds.NAME, f"{_STUFF}, {_ITEM}", True)
_PARENT = "parent, parent item, parent part, assembly, finished good, finished product"
_AMOUNT = "quantity, qty, amount, menge, quantite, cantidad"
_USED = (
    "quantity per, qty per, quantity per unit, qty per unit, required quantity, required qty, qty required, "
    "quantity required, quantity used, qty used, usage, uses, used, consumption, consumes, required, needs, "
    "requirement, verbrauch, bedarf"
)
_YIELDED = "yields, yield, yielded, produces, produced, output, makes, quantity produced, qty produced"
_UNIT = Field("unit", "Unit", Holds.TEXT, "unit, uom, unit of measure, um, base unit, einheit, me, unite")
_EXPIRES = Field(
    "expires",
    "Expires",
    Holds.MOMENT,
    "expires, expiry, expiration, best before, best before end, use by, bbd, bbe, exp, good "
    "until, valid until, "
    "sled, mhd, haltbar bis, verfall, verfalls, peremption, dlc",
)
_MACHINE = (
    "machine, work center, work centre, workstation, line, press, resource, equipment, maschine, arbeitsplatz"
)
_COUNT = Field("count", "Count", Holds.NUMBER, "count, batches, repeats, repetitions, identical units")
_STARTS = "start, planned start, scheduled start"

JOBS = Kind(
    "jobs",
    "Jobs",
    "job order task auftr",
    (
        Field("job", "Job", Holds.NAME, f"{_ORDER}, id, name, batch, operation, activity", True),
        Field(
            "duration",
            "Duration",
            Holds.DURATION,
            "duration, processing time, process time, proc time, run time, production time, machine time, "
            "operation time, processing, dur, hours, hrs, est hours, estimated hours, std "
            "hours, standard hours, planned hours, run hours, machine hours, work hours, "
            "minutes, mins, days, "
            "dauer, bearbeitungszeit, laufzeit, duree, duracion, time, length",
        ),
        Field(
            "release",
            "Release",
            Holds.MOMENT,
            "release, released, earliest start, earliest, ready, available, available from, not before, "
            "start after, freigabe, fruhester start, start",
        ),
        Field(
            "due",
            "Due",
            Holds.MOMENT,
            "due, deadline, due by, need by, needed by, required by, required, promised, promise, finish by, "
            "latest finish, basic finish, finish, end, ship, delivery, termin, liefertermin, "
            "fallig, falligkeit, echeance",
        ),
        Field("weight", "Weight", Holds.NUMBER, "weight, importance, penalty, gewichtung"),
        Field("priority", "Priority", Holds.PRIORITY, "priority, prio, rank, urgency, prioritat, priorite"),
        _COUNT,
        Field(
            "machines",
            "Machines",
            Holds.TEXT,
            f"machines, allowed machines, eligible machines, {_MACHINE}, machine id, machine no, "
            "machine name",
        ),
        Field("start", "Planned start", Holds.MOMENT, _STARTS),
        Field("running", "Running", Holds.YES_NO, "running"),
        Field("uses", "Uses, as a list", Holds.TEXT, "uses, consumes"),
        Field("yields", "Yields, as a list", Holds.TEXT, "yields, produces"),
        Field("material", "Material used", Holds.NAME, _STUFF),
        Field(
            "quantity", "Quantity used", Holds.NUMBER, f"material quantity, material qty, {_USED}, {_AMOUNT}"
        ),
        Field("product", "Product", Holds.NAME, f"{_PARENT}, {_ITEM}"),
        Field("pieces", "Order quantity", Holds.NUMBER, f"order qty, order quantity, {_AMOUNT}"),
        Field(
            "time_unit", "Unit of the duration", Holds.TEXT, "time unit, duration unit, unit, uom, einheit"
        ),
    ),
)
USES = Kind(
    "uses",
    "Bill of material",
    "use usage bom bill component consum requirement stuckliste",
    (
        _JOB,
        _MATERIAL,
        Field("quantity", "Quantity", Holds.NUMBER, f"{_USED}, {_AMOUNT}", True),
        Field("yielded", "Quantity yielded", Holds.NUMBER, _YIELDED),
        Field("direction", "Used or yielded", Holds.TEXT, "direction, in out, use yield, flow"),
        _UNIT,
    ),
)
RECIPES = Kind(
    "recipes",
    "Bill of material by product",
    "recipe",
    (
        Field("product", "Product", Holds.NAME, f"{_PARENT}, {_ITEM}", True),
        Field("material", "Material", Holds.NAME, f"child, {_STUFF}", True),
        Field("quantity", "Quantity a piece", Holds.NUMBER, f"{_USED}, {_AMOUNT}", True),
        _UNIT,
    ),
)
YIELDS = Kind(
    "yields",
    "Yields",
    "yield output produced",
    (_JOB, _MATERIAL, Field("quantity", "Quantity", Holds.NUMBER, f"{_YIELDED}, {_AMOUNT}", True), _UNIT),
)
DELIVERIES = Kind(
    "deliveries",
    "Deliveries",
    "deliver suppl receipt purchase inbound incoming arrival liefer",
    (
        _MATERIAL,
        _EXPIRES,
        Field(
            "time",
            "Arrival",
            Holds.MOMENT,
            "eta, promise, promised, arrival, arrives, confirmed, delivery, expected, expected "
            "delivery, receipt, "
            "available, date, time, "
            "due, when, day, datum, liefer, liefertermin, termin, livraison, fecha",
            True,
        ),
        Field(
            "quantity",
            "Quantity",
            Holds.NUMBER,
            f"open qty, open quantity, qty due, {_AMOUNT}, order qty, ordered, qty ordered, "
            "delivery qty, delivered",
            True,
        ),
        _UNIT,
    ),
)
STOCK = Kind(
    "stock",
    "Stock",
    "stock inventor hand bestand",
    (
        _MATERIAL,
        Field(
            "initial",
            "On hand",
            Holds.NUMBER,
            "on hand, qty on hand, on hand qty, quantity on hand, on hand quantity, qoh, "
            "opening stock, stock, "
            "in stock, stock qty, stock level, current stock, initial, initial stock, inventory, balance, "
            f"available, bestand, lagerbestand, {_AMOUNT}",
        ),
        Field(
            "capacity",
            "Capacity",
            Holds.NUMBER,
            "capacity, storage capacity, max capacity, kapazitat",
        ),
        _EXPIRES,
        _UNIT,
    ),
)
_OWN_MACHINE = Field("machine", "Machine", Holds.NAME, f"{_MACHINE}, downtime of, machines", True)
SCHEDULE = Kind(
    "schedule",
    "Schedule",
    "schedule",
    (
        _JOB,
        _OWN_MACHINE,
        Field("start", "Start", Holds.MOMENT, _STARTS, True),
        _COUNT,
        Field("pinned", "Pinned", Holds.YES_NO, "pinned, pin, fixed, locked"),
        Field("entry", "Entry", Holds.NUMBER, "entry"),
    ),
)
SCENARIOS = Kind(
    "scenarios",
    "Scenarios",
    "scenario",
    (
        Field("scenario", "Scenario", Holds.NAME, "scenario", True),
        *(replace(each, is_required=False) for each in SCHEDULE.fields),
    ),
)
DOWNTIME = Kind(
    "downtime",
    "Downtime",
    "down maintenance outage",
    (
        _OWN_MACHINE,
        Field("start", "Down from", Holds.MOMENT, "down from, from, start, begin, von", True),
        Field("end", "Down until", Holds.MOMENT, "down until, until, to, end, back at, finish, bis", True),
    ),
)
SHIFTS = Kind(
    "shifts",
    "Shifts",
    "shift week",
    (
        Field("weekday", "Weekday", Holds.TEXT, "weekday, day of week, day", True),
        Field("opens", "From", Holds.ANYTHING, "from, opens, start", True),
        Field("closes", "To", Holds.ANYTHING, "to, closes, end, until", True),
    ),
)
SETTINGS = Kind(
    "settings",
    "Settings",
    "setting",
    (
        Field("setting", "Setting", Holds.TEXT, "setting", True),
        Field("value", "Value", Holds.ANYTHING, "value"),
    ),
)
CLOSED = Kind(
    "closed",
    "Closed days",
    "closed holiday",
    (Field("day", "Day", Holds.MOMENT, "closed, closed day, holiday", True),),
    1,
)
MACHINES = Kind("machines", "Machines", "machine", (_OWN_MACHINE,), 1)


def _own(name: str, title: str, holds: Holds = Holds.NAME, is_required: bool = True) -> Field:
    return Field(name, title, holds, title, is_required)


def _strict(name: str, title: str, *fields: Field) -> Kind:
    """A table as an exported workbook has it."""
    return Kind(name, title, "", fields, len(fields), is_strict=True)


_CREW = _own("crew", "Crew")
_TABLE = _own("table", "Table")
_KIND = _own("kind", "Kind")
OPERATIONS = _strict(
    "operations",
    "Orders, families and holds",
    _JOB,
    _own("order", "Part of order", is_required=False),
    _own("family", "Family", is_required=False),
    _own("hold", "On hold", Holds.YES_NO, False),
)
LINKS = _strict("links", "Links", _JOB, _own("name", "Comes after"), _own("length", "Wait", Holds.DURATION))
DURATIONS = _strict(
    "durations",
    "Durations by machine",
    _JOB,
    _own("name", "On machine"),
    _own("length", "Takes", Holds.DURATION),
)
CREWS = _strict(
    "crews",
    "Crews",
    _CREW,
    _own("size", "Size", Holds.NUMBER),
    _own("time", "Size from", Holds.MOMENT, False),
)
NEEDS = _strict("needs", "Crew needs", _JOB, _CREW, _own("need", "Needed", Holds.NUMBER))
CHANGEOVERS = _strict(
    "changeovers",
    "Changeovers",
    _TABLE,
    _own("source", "From family", is_required=False),
    _own("target", "To family", is_required=False),
    _own("length", "Changeover", Holds.DURATION),
)
CHANGEOVER_MACHINES = _strict(
    "changeover machines", "Machines of the changeover tables", _TABLE, _own("machine", "Used by")
)
SET_UPS = _strict("set-ups", "Set-ups", _OWN_MACHINE, _own("family", "Set up for", is_required=False))
BREAKS = _strict(
    "breaks",
    "Breaks",
    _OWN_MACHINE,
    _own("start", "Break from", Holds.MOMENT),
    _own("end", "Break until", Holds.MOMENT),
)
LEAD_TIMES = _strict(
    "lead times", "Lead times", _MATERIAL, _own("length", "Can be bought in", Holds.DURATION)
)
OWN_HOURS = _strict(
    "own hours",
    "Hours of machines and crews",
    _KIND,
    _own("name", "Hours of"),
    _own("weekday", "Weekday", Holds.TEXT, False),
    _own("opens", "From", Holds.ANYTHING, False),
    _own("closes", "To", Holds.ANYTHING, False),
    _own("day", "Closed day", Holds.MOMENT, False),
)
OWN_COLUMNS = _strict(
    "own columns",
    "Own columns",
    _KIND,
    _own("name", "Row of"),
    _own("number", "Delivery number", Holds.NUMBER, False),
    _own("heading", "Heading"),
    _own("text", "Text", Holds.TEXT, False),
)

# Of two that fit equally well, the earlier one.
KINDS = (
    USES,
    YIELDS,
    DELIVERIES,
    STOCK,
    SCHEDULE,
    SCENARIOS,
    RECIPES,
    JOBS,
    DOWNTIME,
    SHIFTS,
    SETTINGS,
    CLOSED,
    MACHINES,
    OPERATIONS,
    LINKS,
    DURATIONS,
    CREWS,
    NEEDS,
    CHANGEOVERS,
    CHANGEOVER_MACHINES,
    SET_UPS,
    BREAKS,
    LEAD_TIMES,
    OWN_HOURS,
    OWN_COLUMNS,
)

# In a table of jobs, a column may be named after a material.
USE_COLUMN = Field("use", "Uses this material", Holds.NUMBER)
YIELD_COLUMN = Field("yield", "Yields this material", Holds.NUMBER)
