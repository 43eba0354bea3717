"""The tables about materials: bills, deliveries and stock."""

from dataclasses import replace

from nrgui.spreadsheets.importing.vocabulary import shared
from nrgui.spreadsheets.importing.vocabulary.field import Field, Holds, Kind

_QUANTITY = Field("quantity", "Quantity", Holds.NUMBER, shared.USED, shared.AMOUNT, is_required=True)
_ITEM = replace(shared.MATERIAL, vague=f"{shared.MATERIAL.vague}, no")
_OPEN = Field("open", "Quantity still open", Holds.NUMBER, shared.STILL_OPEN)
_FACTOR = Field(
    "factor",
    "Stock units in one of these",
    Holds.NUMBER,
    "uom conversion factor, conversion factor, unit conversion factor, "
    "quantity per unit of measure, pack size",
)
_STOCK_UNIT = Field("stock_unit", "Unit of the stock", Holds.TEXT, "", "stock uom, stock unit, base unit")
_COMPONENT = Field(
    "material",
    "Material",
    Holds.NAME,
    f"{shared.STUFF}, child, child item, components product, bom lines component, mtl part",
    f"{shared.ITEM}, resource",
    is_required=True,
)

USES = Kind(
    "uses",
    "Bill of material",
    "use usage bom bill component consum requirement stuckliste",
    (
        shared.JOB,
        shared.LINE,
        shared.SEQUENCE,
        shared.OPERATION,
        _COMPONENT,
        _QUANTITY,
        Field("each", "Quantity for one piece", Holds.NUMBER, shared.EACH),
        Field(
            "done",
            "Quantity withdrawn",
            Holds.NUMBER,
            "quantity withdrawn, withdrawal quantity, issued quantity, consumed quantity, entnommene menge",
            "withdrawn, issued, consumed",
        ),
        _OPEN,
        Field("yielded", "Quantity yielded", Holds.NUMBER, shared.YIELDED),
        Field("direction", "Used or yielded", Holds.TEXT, "direction, in out, use yield, flow"),
        shared.UNIT,
        _FACTOR,
        shared.STATUS,
        shared.CLOSED_FLAG,
    ),
)
RECIPES = Kind(
    "recipes",
    "Bill of material by product",
    "recipe",
    (
        replace(shared.PRODUCT, vague=f"{shared.ITEM}, production bom, bom, material"),
        shared.SEQUENCE,
        shared.OPERATION,
        replace(_COMPONENT, vague=f"{shared.ITEM}, no"),
        replace(_QUANTITY, headings=f"{shared.EACH}, {shared.USED}, bom lines quantity"),
        Field(
            "base",
            "Pieces that the bill is for",
            Holds.NUMBER,
            "bom quantity, base quantity, batch size, batch quantity, lot size, output quantity, "
            "parent quantity, product quantity, basismenge",
            "batch, per",
        ),
        Field(
            "level", "Level in an indented bill", Holds.TEXT, "level, lvl, bom level, explosion level, stufe"
        ),
        Field("scrap", "Scrap on top, in per cent", Holds.SHARE, "scrap %, component scrap %, waste %"),
        shared.BILL,
        shared.UNIT,
        _FACTOR,
        shared.STATUS,
    ),
)
YIELDS = Kind(
    "yields",
    "Yields",
    "yield output produced",
    (shared.JOB, shared.MATERIAL, replace(_QUANTITY, headings=shared.YIELDED), shared.UNIT),
)
DELIVERIES = Kind(
    "deliveries",
    "Deliveries",
    "deliver suppl receipt purchase inbound incoming arrival liefer",
    (
        _ITEM,
        shared.EXPIRES,
        Field(
            "confirmed",
            "Confirmed arrival",
            Holds.MOMENT,
            "eta, promise, promised, promised receipt, promised delivery, confirmed, confirmed delivery",
        ),
        Field(
            "time",
            "Arrival",
            Holds.MOMENT,
            "arrival, arrives, delivery, expected, expected delivery, expected arrival, expected receipt, "
            "planned receipt, requested delivery, due, liefer, liefertermin, livraison",
            "receipt, available, required, required by, requested, need by, scheduled, planned dates, end, "
            "date, time, when, day, datum, termin, fecha",
            is_required=True,
        ),
        replace(
            _QUANTITY,
            headings="order quantity, ordered, quantity ordered, delivery quantity, scheduled quantity, "
            "release quantity, rec reqd quantity, receipt requirement, bestellmenge",
        ),
        Field(
            "done",
            "Quantity received",
            Holds.NUMBER,
            "received quantity, delivered quantity, gr quantity, goods receipt quantity, "
            "quantity fulfilled received, gelieferte menge",
            "received, delivered",
        ),
        replace(
            _OPEN,
            headings=f"{shared.STILL_OPEN}, still to be delivered, quantity to be delivered, "
            "quantity to receive",
        ),
        shared.UNIT,
        _FACTOR,
        Field("converted", "Quantity in the unit of the stock", Holds.NUMBER, "quantity in stock unit"),
        _STOCK_UNIT,
        shared.STATUS,
        shared.CLOSED_FLAG,
        Field("element", "Stock, delivery or other", Holds.TEXT, is_shown=True),
    ),
    keeps_columns=True,
)
FREE_STOCK = "unrestricted, unrestricted use, unrestricted stock, frei verwendbar"
STOCK = Kind(
    "stock",
    "Stock",
    "stock inventor hand bestand buffer",
    (
        _ITEM,
        Field(
            "initial",
            "On hand",
            Holds.NUMBER,
            "on hand, on hand balance, physical inventory, available physical, "
            "onhand quantity, quantity on hand, qoh, opening stock, stock, in stock, "
            "stock quantity, stock level, current stock, total stock, initial, initial stock, inventory, "
            "actual quantity, balance quantity, available quantity, available stock, free stock, bestand, "
            f"lagerbestand, {FREE_STOCK}",
            f"balance, available, {shared.AMOUNT}",
        ),
        Field(
            "blocked",
            "Of that, not available",
            Holds.NUMBER,
            "blocked, blocked stock, blocked quantity, quarantine, quarantined, quality inspection, "
            "in quality insp, in inspection, restricted use, restricted use stock, quantity on hold, "
            "gesperrt",
            is_shared=True,
        ),
        Field("capacity", "Capacity", Holds.NUMBER, "capacity, storage capacity, max capacity, kapazitat"),
        Field(
            "lead_time",
            "Lead time",
            Holds.DURATION,
            "lead time, leadtime, purchase lead time, lead time calculation, planned delivery time, "
            "delivery lead time, wiederbeschaffungszeit, planlieferzeit",
        ),
        Field("incoming", "Quantity that is on its way", Holds.NUMBER),
        Field("time", "When that arrives", Holds.MOMENT),
        shared.EXPIRES,
        shared.UNIT,
        shared.STATUS,
        Field(
            "closed",
            "Is blocked",
            Holds.FLAG,
            "",
            "blocked, on hold, quarantine, non nettable",
            is_shared=True,
        ),
    ),
    keeps_columns=True,
)
