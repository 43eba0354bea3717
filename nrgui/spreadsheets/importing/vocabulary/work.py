"""The tables that say what is to be done: orders, their operations, and routings by product."""

from nrgui.spreadsheets.importing.vocabulary import shared
from nrgui.spreadsheets.importing.vocabulary.field import Field, Holds, Kind

# With a quantity beside them, these may be for one piece.
MAYBE_PER_PIECE = (
    "run time, run, runtime, run hours, machine time, machine hours, operation time, standard time, "
    "standard hours, production standard, run machine, machine run factor, laufzeit, temps operatoire"
)
DURATION = Field(
    "duration",
    "Duration",
    Holds.DURATION,
    "duration, hours, minutes, mins, processing time, process time, proc time, production time, "
    "total production time, total time, total hours, processing, dur, estimated hours, estimated time, "
    "estimated duration, estimated production hours, planned hours, planned time, planned duration, "
    "expected duration, default duration, time required, expected time required, work hours, dauer, "
    f"bearbeitungszeit, duree, duracion, {MAYBE_PER_PIECE}",
    "seconds, days, time, length, expected capacity need",
    role="time",
)
_HOW = (
    shared.SEQUENCE,
    shared.OPERATION,
    DURATION,
    Field(
        "run",
        "Time for one piece",
        Holds.DURATION,
        "cycle time, cycle, unit time, piece time, duration per, takt, takt time, stuckzeit, zykluszeit",
        role="time",
    ),
    Field("rate", "Pieces in a time", Holds.NUMBER, "", "run rate, production rate, speed", role="time"),
    Field(
        "load_time",
        "Time for one load",
        Holds.DURATION,
        "time per load, load time, duration per load",
        role="time",
    ),
    Field(
        "load",
        "Pieces in one load",
        Holds.NUMBER,
        "pieces per load, quantity per load, units per load, load size",
    ),
    Field(
        "base",
        "Pieces that the time is for",
        Holds.NUMBER,
        "base quantity, process quantity, run units, basismenge",
        "lot size",
    ),
    Field(
        "divisor",
        "Divides the run time, as cavities do",
        Holds.NUMBER,
        "cavities, no of cavities, concurrent capacities, number up",
    ),
    Field("route", "Machines with their times, as a list", Holds.TEXT),
    Field(
        "setup",
        "Set-up time",
        Holds.DURATION,
        "setup, setup time, setup hours, setup duration, estimated setup hours, estimated set hours, "
        "teardown, teardown time, cleanup time, make ready, machine setup time, setup labor, "
        "rustzeit, temps reglage",
        is_shared=True,
    ),
    Field(
        "wait",
        "Wait afterwards",
        Holds.DURATION,
        "wait after, wait, wait time, waiting time, move time, move hours, transport time, cooling time, "
        "drying time, cure time, curing time, post op time, posttime, liegezeit",
        is_shared=True,
    ),
    Field(
        "queue",
        "Wait beforehand",
        Holds.DURATION,
        "wait before, queue time, queue hours, lag",
        is_shared=True,
    ),
    shared.TIME_UNIT,
    Field("pace", "Unit of the run time, such as min/pc", Holds.TEXT),
    Field(
        "machines",
        "Machines",
        Holds.NAME,
        f"machines, allowed machines, eligible machines, {shared.MACHINE}",
        shared.VAGUE_MACHINE,
    ),
    Field(
        "after",
        "Predecessors",
        Holds.TEXT,
        "predecessor, after, comes after, depends on, dependencies, blocked by, preceded by, "
        "previous operation, previous operation no, vorganger",
    ),
    Field(
        "family",
        "Family",
        Holds.NAME,
        "family, setup family, setup group, changeover group, changeover family",
        "product family",
    ),
    Field("crew", "Crew", Holds.NAME, "crew, labor group, labour group, labor pool, skill", "team"),
    Field("tool", "Tool", Holds.NAME, "tool, tooling, mould, mold, die, fixture, werkzeug", is_shared=True),
    Field(
        "need",
        "Needs so many of this crew",
        Holds.NUMBER,
        "crew size, production crew size, no of operators, operators required, operators needed",
        "operators, workers, people, persons, staff, headcount, manning, crew",
        is_shared=True,
    ),
    shared.STATUS,
)

_BILL = (
    Field("uses", "Uses for one piece, as a list", Holds.TEXT),
    Field("material", "Material used", Holds.NAME),
    Field("quantity", "Quantity used for one piece", Holds.NUMBER),
)

JOBS = Kind(
    "jobs",
    "Orders or operations",
    "job order task auftr operation",
    (
        Field(
            "job",
            "Job",
            Holds.NAME,
            shared.ORDER,
            "production, document, id, name, reference, batch",
            is_required=True,
        ),
        shared.LINE,
        Field("row", "Number by which predecessors name it", Holds.NAME),
        *_HOW,
        Field(
            "release",
            "Release",
            Holds.MOMENT,
            "release, earliest start, available from, not before, start after, freigabe, fruhester start",
            "released date, earliest, ready, available, start",
        ),
        Field(
            "due",
            "Due",
            Holds.MOMENT,
            "due, deadline, due by, need by, needed by, required by, required due, promised, promise, "
            "finish by, latest finish, basic finish, termin, liefertermin, fallig, falligkeit, echeance, "
            "eckendtermin, need, production deadline",
            "required, request, requested, ship, delivery, expected delivery, job delivery, "
            "production end, date fin",
        ),
        Field("weight", "Weight", Holds.NUMBER, "weight, importance, penalty, gewichtung", role="weight"),
        Field(
            "priority",
            "Priority",
            Holds.PRIORITY,
            "priority, prio, rank, urgency, prioritat, priorite",
            role="weight",
        ),
        shared.COUNT,
        Field("start", "Planned start", Holds.MOMENT, "", shared.STARTS),
        Field(
            "end",
            "Planned end",
            Holds.MOMENT,
            "",
            "finish, end, to time, planned end, planned finish, scheduled end, scheduled finish",
        ),
        Field("running", "Running", Holds.YES_NO, "running"),
        Field("hold", "On hold", Holds.YES_NO, "on hold, hold, hold flag, held, job held"),
        shared.CLOSED_FLAG,
        Field("uses", "Uses, as a list", Holds.TEXT, "uses, consumes"),
        Field("yields", "Yields, as a list", Holds.TEXT, "yields, produces"),
        Field("material", "Material used", Holds.NAME, f"{shared.STUFF}, components product"),
        Field("quantity", "Quantity used", Holds.NUMBER, f"{shared.USED}, {shared.EACH}"),
        Field("product", "Product", Holds.NAME, shared.PARENT, f"{shared.ITEM}, source", is_shown=True),
        Field(
            "pieces",
            "Order quantity",
            Holds.NUMBER,
            "order quantity, total order quantity, ordered quantity, operation quantity, "
            "production quantity, planned quantity, target quantity, quantity to produce, "
            "quantity to manufacture, quantity to make, make quantity, start quantity, job quantity, "
            "run quantity, input quantity, auftragsmenge, sollmenge, quantite prevue",
            f"{shared.AMOUNT}, pieces, units, batch size, released",
            is_shown=True,
        ),
        Field("pieces_unit", "Unit of the order quantity", Holds.TEXT, is_shown=True),
        Field(
            "done",
            "Quantity done",
            Holds.NUMBER,
            "completed quantity, total completed quantity, quantity done, finished quantity, "
            "produced quantity, manufactured quantity, confirmed quantity, confirmed yield, "
            "delivered quantity, quantity made, gutmenge, quantite realisee",
            "done, completed, produced, built",
        ),
        Field(
            "current", "Operation that it is at", Holds.TEXT, "current operation, current step, at operation"
        ),
        Field(
            "current_done",
            "Quantity done at that operation",
            Holds.NUMBER,
            "quantity done at operation, done at operation, quantity done at current operation, "
            "completed quantity at operation",
        ),
        shared.BILL,
        Field("open", "Quantity still open", Holds.NUMBER, shared.STILL_OPEN),
        Field(
            "progress",
            "Share that is done",
            Holds.SHARE,
            "% completed, % done, progress, progress %",
            is_shown=True,
        ),
    ),
    keeps_columns=True,
)
ROUTINGS = Kind(
    "routings",
    "Routings or rates by product",
    "routing rate speed arbeitsplan",
    (
        Field("product", "Product", Holds.NAME, shared.PARENT, f"{shared.ITEM}, material, routing", True),
        *_HOW,
        *_BILL,
        Field("fixed", "Fixed time, whatever the quantity", Holds.DURATION, "fixed time, fixed duration"),
        Field("scrap", "Scrap, in per cent", Holds.SHARE, "scrap %, waste %, operation scrap %"),
    ),
    least_columns=3,
)

# What it says of a product holds for each order of it.
PRODUCTS = Kind(
    "products",
    "Products, to join to their orders",
    "product article sku",
    (
        ROUTINGS.field("product"),
        *map(JOBS.field, ("family", "machines", "weight", "priority", "crew", "tool", "need", "setup")),
        *_BILL,
    ),
    keeps_columns=True,
)
