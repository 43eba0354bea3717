"""Headings and fields that several kinds of table have."""

from nrgui.spreadsheets.importing.vocabulary.field import Field, Holds

ORDER = (
    "job, order, work order, production order, prod order, manufacturing order, process order, shop order, "
    "works order, job order, wo, mo, task, wip entity, auftrag, fertigungsauftrag, ordre, commande, orden"
)
STUFF = (
    "component, component item, component part, raw material, ingredient, ingredient variant code sku, "
    "komponente, material"
)
ITEM = "item, part, sku, article, artikel, matiere, product, stock code, inventory id, variant code sku"
PARENT = (
    "parent, parent item, parent part, parent material, assembly, finished good, finished product, "
    "item to manufacture, production item, header material, end item, product variant code sku"
)
AMOUNT = "quantity, qty, menge, quantite, cantidad, amount"
EACH = (
    "quantity per, qty per, quantity per unit, qty per unit, quantity per parent, qty each, per unit, "
    "unit quantity required"
)
USED = (
    "required quantity, qty required, requirement quantity, expected quantity, quantity used, qty used, "
    "usage, uses, used, consumption, consumes, to consume, required, needs, requirement, "
    "component quantity, components quantity, material quantity, verbrauch, bedarf, bedarfsmenge"
)
YIELDED = "yields, yield, yielded, produces, produced, output, makes, quantity produced, qty produced"
MACHINE = (
    "machine, work center, work centre, workstation, work station, wc, production line, maschine, "
    "arbeitsplatz, poste de travail, poste de charge, manufacturing work center"
)
VAGUE_MACHINE = "line, press, resource, equipment, resource group, resource names"
STARTS = "planned start, scheduled start, basic start, from time, start"
STILL_OPEN = (
    "open quantity, remaining quantity, outstanding quantity, pending quantity, quantity due, "
    "quantity left, balance quantity, balance due, quantity to go, open, remaining, outstanding, pending, "
    "offene menge, restmenge"
)

JOB = Field("job", "Job", Holds.NAME, ORDER, is_required=True)
LINE = Field(
    "line",
    "Line of the order",
    Holds.NAME,
    "order line, prod order line, routing reference, order item, position, pos, assembly seq, asm",
)
MATERIAL = Field("material", "Material", Holds.NAME, STUFF, f"{ITEM}, resource", is_required=True)
PRODUCT = Field("product", "Product", Holds.NAME, PARENT, ITEM, is_required=True)
SEQUENCE = Field(
    "sequence",
    "Operation number",
    Holds.TEXT,
    "operation sequence, operation sequence no, operation no, sequence, sequence no, step no, "
    "operation activity, related operation, vorgang, arbeitsgang",
)
OPERATION = Field(
    "operation",
    "Operation",
    Holds.TEXT,
    "operation, operation name, operation code, consumed in operation, process step, routing step",
    "step, activity, process, stage, operation short text, operation description",
    is_shown=True,
)
STATUS = Field(
    "status",
    "Status",
    Holds.TEXT,
    "status, state, system status, order status, job status, operation status, routing status, line status, "
    "work order status, production status, stock status, stock type, inventory status, receipt status, "
    "systemstatus, statut, statut operation, estado",
    is_shared=True,
    is_shown=True,
)
CLOSED_FLAG = Field(
    "closed",
    "Is finished or cancelled",
    Holds.FLAG,
    "job closed, job completed, operation completed, is closed, is completed, cancelled, canceled, "
    "deleted, deletion indicator, deletion flag, delivery completed, completely received, final issue, "
    "issued completed, allocation completed",
    "closed, completed, finished, done, received, actual finish, actual finish date, actual end date, "
    "completed date, completed on, closed date, date finished",
    is_shared=True,
)
UNIT = Field(
    "unit",
    "Unit",
    Holds.TEXT,
    "unit, uom, uom name, unit of measure, units of measure, unit of measure code, um, order unit, einheit, "
    "me, unite",
    "base unit, base unit of measure, basic um, bun, stock uom, ium",
)
EXPIRES = Field(
    "expires",
    "Expires",
    Holds.MOMENT,
    "expires, expiry, expiration, best before, best before end, use by, bbd, bbe, exp, good until, "
    "valid until, sled, sled bbd, shelf life expiration, mhd, haltbar bis, verfall, verfalls, peremption, "
    "dlc",
)
BILL = Field(
    "bill", "Which bill", Holds.TEXT, "bom no, bill no, bom version, bill version, alternative bom", ""
)
COUNT = Field("count", "Count", Holds.NUMBER, "count, batches, repeats, repetitions, identical units")
TIME_UNIT = Field("time_unit", "Unit of a time", Holds.TIME_UNIT, is_shared=True)

# What any column can be told to be, and what one that is named after a thing is.
KEEP = Field("keep", "Keep as my own column", Holds.ANYTHING, is_shared=True)
UNPLANNED = Field("unplanned", "A rule that is not planned", Holds.ANYTHING, is_shared=True)
IGNORE = Field("ignore", "Ignore this column", Holds.ANYTHING, is_shared=True)
USE_COLUMN = Field("use", "Uses this material", Holds.NUMBER, is_shared=True)
YIELD_COLUMN = Field("yield", "Yields this material", Holds.NUMBER, is_shared=True)
MACHINE_COLUMN = Field("time-on", "Time on this machine", Holds.DURATION, is_shared=True)
PART_COLUMN = Field("one-each", "A material of which each piece uses one", Holds.NAME, is_shared=True)
UNUSED = (KEEP, UNPLANNED, IGNORE)
